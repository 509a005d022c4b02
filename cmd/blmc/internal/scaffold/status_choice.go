package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// statusEvidence says how much a column looks like a status, or 0. Its cells count in any language of the header.
func statusEvidence(s *survey) int {
	const byCellsAlone, byEnding, byName = 1, 2, 3
	if s.name.isForeign() || s.name.has("sprint epic") {
		return 0
	}
	endsWith := func(word string) bool { return listed(endWords, word) || listed(endFillers, word) }
	isEnding := s.name.has(endWords) && areAll(s.name.words, endsWith)
	if isEnding || s.name.isJust("progress") || s.name.core == "actual finish" {
		if newStatus(s).form != byWord {
			return byEnding
		}
	}
	values, _ := s.Dictionary()
	if s.Kind() != table.Text || len(values) == 0 || len(values) > mostStatuses || s.holdsDates() {
		return 0
	}
	hasFinished, hasOpen := slices.ContainsFunc(values, meansFinished), slices.ContainsFunc(values, meansOpen)
	rank := rankIn(statusWords, s.name.head)
	isSurelyNamed := rank >= 0 && rank < rankIn(statusWords, "outcome")
	switch {
	case rank >= 0 && (hasFinished || hasOpen), isSurelyNamed && !s.holdsPlaces():
		return byName + len(statusWords) - 2*rank - min(len(s.name.words)-1, 1)
	case hasFinished && hasOpen:
		return byCellsAlone
	}
	return 0
}

// statusCandidates returns the columns that look like a status, the likeliest first.
func (d *draft) statusCandidates() []*survey {
	found := matching(d.surveys, func(s *survey) bool { return !d.isTaken(s.Column) && statusEvidence(s) > 0 })
	slices.SortStableFunc(found, func(a, b *survey) int { return statusEvidence(b) - statusEvidence(a) })
	return found
}

// chooseStatus takes a column where some rows are finished and some are not, or else where all are plainly open.
func (d *draft) chooseStatus() lang.Diagnostics {
	if d.request.Status != "" || len(d.request.Finished) > 0 {
		return d.takeGivenStatus()
	}
	if d.isTestReport() {
		return nil
	}
	for _, wantsFinished := range []bool{true, false} {
		for _, column := range d.statusCandidates() {
			s := newStatus(column)
			values, _ := s.Dictionary()
			finished := s.count(d.table.Len())
			isPlainlyOpen := finished == 0 && (s.form != byWord || slices.ContainsFunc(values, meansOpen))
			isMixed := finished > 0 && finished < d.table.Len()
			if wantsFinished && isMixed || !wantsFinished && isPlainlyOpen {
				d.status, d.Status = s, Choice{s.Name(), ByName}
				d.learnEndings()
				return nil
			}
		}
	}
	return nil
}

// learnEndings takes a status that a team has made up as finished, if all its rows have a date of completion.
func (d *draft) learnEndings() {
	for _, column := range d.statusCandidates() {
		dates := newStatus(column)
		if d.status.form != byWord || dates.form != byDate || dates.count(d.table.Len()) == d.table.Len() {
			continue
		}
		values, codes := d.status.Dictionary()
		lacksDate := make([]bool, len(values))
		for row, code := range codes {
			if code >= 0 && !dates.isFinished(row) {
				lacksDate[code] = true
			}
		}
		for code, value := range values {
			if !lacksDate[code] && !meansOpen(value) && !slices.Contains(d.status.finished, value) {
				d.status.finished = append(d.status.finished, value)
			}
		}
	}
}

func (d *draft) takeGivenStatus() lang.Diagnostics {
	column, diagnostics := d.named(flagStatus, d.request.Status)
	reason := Given
	switch {
	case d.request.Status == "":
		column, diagnostics = d.columnOfFinishedWords()
		reason = ByCells
	case diagnostics == nil && column == nil && len(d.request.Finished) > 0:
		diagnostics = misuse("The flag --finished contradicts --status none", "Give only one of them.")
	case column != nil && column.Several():
		diagnostics = misuse("A row may have several values for "+text.Quote(column.Name()), fmt.Sprintf(
			"To leave out the rows that have one of them, pass %v.", Flag{"where", lacking(column, "done")}))
	}
	if column == nil || diagnostics != nil {
		return diagnostics
	}
	d.status, d.Status = newStatus(d.surveyOf(column)), Choice{column.Name(), reason}
	values, _ := column.Dictionary()
	if len(d.request.Finished) > 0 {
		return d.takeFinishedWords()
	}
	switch {
	case len(values) == 0: // nothing is finished yet, and anything that is filled in later will be
		d.status.form = byDate
	case d.status.form == byWord && len(d.status.finished) == 0 && !slices.ContainsFunc(values, meansOpen):
		return d.ask(finishedQuestion(column))
	}
	return nil
}

// lacking returns the selector for the rows whose list in a column does not have a value.
func lacking(column *table.Column, value string) string {
	return fmt.Sprintf("%[1]s is null or %[1]s not has '%s'", selectorName(column.Name()), value)
}

// finishedWords returns what --finished lists. A value may list several, unless it is a cell as it is.
func (d *draft) finishedWords(column *table.Column) []string {
	return wordsFor(column, d.request.Finished)
}

func (d *draft) columnOfFinishedWords() (*table.Column, lang.Diagnostics) {
	for _, s := range slices.Concat(d.statusCandidates(), d.surveys) {
		values, _ := s.Dictionary()
		isCell := func(word string) bool { return slices.ContainsFunc(values, sameWord(word)) }
		if slices.ContainsFunc(d.finishedWords(s.Column), isCell) {
			return s.Column, nil
		}
	}
	return nil, misuse("No cell is "+quotedList(d.request.Finished),
		"Check the spelling in --finished, and name its column with --status.")
}

func (d *draft) takeFinishedWords() lang.Diagnostics {
	values, _ := d.status.Dictionary()
	d.status.form, d.status.finished = byWord, nil
	var absent []string
	for _, word := range d.finishedWords(d.status.Column) {
		cells := matching(values, sameWord(word))
		d.status.finished = append(d.status.finished, cells...)
		if len(cells) > 0 {
			continue
		}
		if advice := text.DidYouMean(word, values); advice != "" {
			return misuse(fmt.Sprintf("No %s is %s", d.Status.Column, text.Quote(word)), strings.TrimSpace(advice))
		}
		absent = append(absent, word)
	}
	if len(absent) > 0 {
		d.note("No row has the %s %s yet. The column holds %s.",
			d.Status.Column, quotedList(absent), quotedList(values))
	}
	return nil
}

func finishedQuestion(column *table.Column) Question {
	values, _ := column.Dictionary()
	// Without knowing the language, the best sign of an ending is that it is not known to be open.
	values = slices.Concat(
		matching(values, meansFinished),
		matching(values, func(cell string) bool { return !meansFinished(cell) && !meansOpen(cell) }),
		matching(values, meansOpen),
	)
	return Question{
		Text:    fmt.Sprintf("Which values of %q mean that a row is finished?", column.Name()),
		Why:     "Finished rows are left out, and a dependency on one is met.",
		Form:    SomeOf,
		Shared:  []Flag{{flagStatus, column.Name()}},
		Answers: answersFor(flagFinished, values[:min(len(values), mostStatuses)]),
		at:      column.HeaderRange(),
	}
}
