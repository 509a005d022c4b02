package scaffold

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// noteUnused names each column that looks like a status, a link, a scale or an order, and has no part in the model.
// A model that ignores one of those may well select the wrong rows.
func (d *draft) noteUnused() lang.Diagnostics {
	if d.request.Status != None && !d.isTestReport() {
		d.noteOtherStatuses()
		d.noteUnknownStatuses()
	}
	if d.request.Requires != None && d.request.Blocks != None {
		d.noteOtherLinks()
	}
	if scales := d.unused((*survey).looksLikeScale); len(scales) > 0 {
		d.note("%s like a scale, and %s. To use one, name it in --profit or --cost.", looks(scales), notUsed(scales))
	}
	d.noteOrders()
	d.noteArgument("required", func(s *survey) bool {
		return s.name.isJust("mandatory required") && hasSomeTicks(s.Column)
	})
	if d.isRoadmap() {
		d.noteArgument("earliest", func(s *survey) bool {
			return s.name.has("earliest") && s.words > 0 && !s.holdsDates()
		})
	}
	return nil
}

// noteArgument says how to use a column that has no flag, but would fit one of the element's arguments.
func (d *draft) noteArgument(argument string, fits func(*survey) bool) {
	for _, column := range d.unused(fits) {
		value := cellOf("each.value", column.Name())
		if argument == "required" && hasEmptyCell(column) {
			value = "coalesce(" + value + ", false)"
		}
		d.note("%q is not used. To use it, add %s = %s to the element.", column.Name(), argument, value)
	}
}

func (d *draft) noteOrders() {
	orders := d.unused((*survey).looksLikeOrder)
	if len(orders) == 0 {
		return
	}
	advice := ""
	if i := slices.IndexFunc(orders, func(column *table.Column) bool {
		return d.surveyOf(column).holdsAmounts() && !nameOf(column.Name()).has(costWords().strong)
	}); i >= 0 {
		advice = fmt.Sprintf(" To go by one whose smallest number is the best, pass %v --reverse-profit.",
			Flag{flagProfit, orders[i].Name()})
	}
	d.note("%s like an order, and %s.%s", looks(orders), notUsed(orders), advice)
}

func (d *draft) isUsed(column *table.Column) bool {
	return d.isTaken(column) || d.isKey(column) || slices.Contains(d.explained, column)
}

// unused returns the columns that pass a test and have no part, and sees to it that none is named twice.
func (d *draft) unused(test func(*survey) bool) (columns []*table.Column) {
	for _, s := range d.surveys {
		if !d.isUsed(s.Column) && test(s) {
			columns = append(columns, s.Column)
		}
	}
	d.explained = append(d.explained, columns...)
	return columns
}

// looks starts a sentence on some columns: `"Risk" looks`, or `"Risk" and "Size" look`.
func looks(columns []*table.Column) string {
	const most = 20
	names := text.ListOf(columns, most, func(column *table.Column) string { return strconv.Quote(column.Name()) })
	if len(columns) == 1 {
		return names + " looks"
	}
	return names + " look"
}

func notUsed(columns []*table.Column) string {
	if len(columns) == 1 {
		return "is not used"
	}
	return "are not used"
}

func (s *survey) looksLikeScale() bool {
	if s.name.isForeign() || !s.hasFewWords() || holdsTicks(s.Column) {
		return false
	}
	values, _ := s.Dictionary()
	isNamed := listed("priority moscow severity urgency impact risk value size effort complexity", s.name.head)
	isMeasurement := s.garbled > 0 && len(values) == s.words // such as "4.8 oz"
	return isNamed && !isMeasurement || len(values) > 1 && s.hasKnownScale()
}

func (d *draft) noteOtherStatuses() {
	candidates := d.statusCandidates()
	others := d.unused(func(s *survey) bool { return slices.Contains(candidates, s) })
	switch {
	case len(others) == 0:
		d.noteMissingStatus()
	case d.status.Column != nil:
		d.note("%s like a status too, and %s. Choose with --status, or drop more rows with --where.",
			looks(others), notUsed(others))
	case newStatus(candidates[0]).count(d.table.Len()) == d.table.Len():
		d.note("%s like a status, and %s, since every row would be finished.", looks(others), notUsed(others))
	default:
		values, _ := candidates[0].Dictionary()
		d.note("%s like a status, and %s, so finished rows may be selected. "+
			"To leave them out, pass %v --finished WORD. Its words are %s.",
			looks(others), notUsed(others), Flag{flagStatus, candidates[0].Name()}, quotedList(values))
		d.doubt(finishedQuestion(candidates[0].Column))
	}
}

// noteMissingStatus covers the export of a tracker in a language that is not known. Its status is
// one of the columns that repeat a few words.
func (d *draft) noteMissingStatus() {
	key, err := d.table.Column(d.Key.Column)
	isTracker := err == nil && isTicket(key.Text(int(d.kept[0])))
	hasKnownName := slices.ContainsFunc(d.surveys, func(s *survey) bool { return s.name.has(nameWords) })
	hasKnownAmount := d.Cost.Reason == ByName || d.Profit.Reason == ByName
	if d.status.Column != nil || hasKnownName || hasKnownAmount && !isTracker {
		return
	}
	suspects := d.unused(func(s *survey) bool {
		values, _ := s.Dictionary()
		repeats := len(values) > 1 && len(values) < s.words
		return s.hasFewWords() && repeats && !s.looksLikeScale() && !s.name.has(groupWords+" "+otherOwners)
	})
	if len(suspects) > 0 {
		d.note("No status was found, so finished rows may be selected. %s like one, with a few words that repeat. "+
			"Pass --status COLUMN --finished WORD, or for a scale --profit COLUMN.", looks(suspects))
		d.doubt(finishedQuestion(suspects[0]))
	}
}

// noteUnknownStatuses names the statuses that stay in the model, though they may mean finished.
func (d *draft) noteUnknownStatuses() {
	if d.status.Column == nil || d.status.form != byWord {
		return
	}
	isGiven := len(d.request.Finished) > 0
	values, _ := d.status.Dictionary()
	doubtful := matching(values, func(cell string) bool {
		return !slices.Contains(d.status.finished, cell) && (meansFinished(cell) || !isGiven && !meansOpen(cell))
	})
	if len(doubtful) == 0 {
		return
	}
	d.note("Rows with the %s %s stay. If that is wrong, pass --finished for each word that means finished.",
		d.status.Name(), text.ListOf(doubtful, mostStatuses, strconv.Quote))
	if !isGiven {
		d.doubt(finishedQuestion(d.status.Column))
	}
}

func (d *draft) noteOtherLinks() {
	var index keyIndex
	if key, err := d.table.Column(d.Key.Column); err == nil {
		index = d.indexOf(key)
	}
	others := matching(d.table.Columns(), func(column *table.Column) bool {
		return !d.isUsed(column) && hasNames(column) && d.looksLikeLinks(column, index)
	})
	if len(others) == 0 {
		return
	}
	d.explained = append(d.explained, others...)
	// A parent or a related row is seldom a dependency, so any other column is the better example.
	isLoose := func(column *table.Column) bool {
		return nameOf(column.Name()).has("parent epic related relates duplicate subtask")
	}
	likely := slices.DeleteFunc(slices.Clone(others), isLoose)
	if d.links.hasDependencies() {
		d.note("%s like links too, and %s. Choose with --requires, --blocks and --conflicts.",
			looks(others), notUsed(others))
		return
	}
	first := slices.Concat(likely, others)[0].Name()
	d.note("%s like links to other rows, and %s. If a row needs those that it names, pass %v; "+
		"if they need it, --blocks; if it rules them out, --conflicts.",
		looks(others), notUsed(others), Flag{flagRequires, first})
	for _, column := range likely {
		d.doubt(Question{
			Text: fmt.Sprintf("What does %q say of the rows that it names?", column.Name()),
			Why:  "It holds " + sample(column) + ".",
			Answers: []Answer{
				{Flag{flagRequires, column.Name()}, "the row needs them"},
				{Flag{flagBlocks, column.Name()}, "they need the row"},
				{Flag{flagConflicts, column.Name()}, "the row rules them out"},
			},
		})
	}
}

const linkWords = "parent related relates duplicate link predecessor successor dependency dependencies blocked blocker"

// looksLikeLinks judges a column by its cells: most of what they name are the keys of other rows.
func (d *draft) looksLikeLinks(column *table.Column, index keyIndex) bool {
	name := nameOf(column.Name())
	isNamed := name.has(linkWords)
	if d.isLinkName(needsNames+","+isNeededNames+","+excludesNames, column) || isNamed && name.isJust(name.head) {
		return true
	}
	if index.rows == nil || !hasEmptyCell(column) && !isNamed {
		return false // some row needs nothing, whereas a column of small numbers is full, and only happens to hold keys
	}
	r := index.read(column)
	if r.known == 0 || !r.namesRows() {
		return false
	}
	for row := range d.table.Len() {
		for _, key := range index.names(column.Text(row), r.notation) {
			if other, found := index.rows[key]; found && other == row {
				return false // such as the row's own address
			}
		}
	}
	isMeasure := max(name.evidence(costWords()), name.evidence(profitWords())) >= slight || name.has(unlikelyWords)
	return isNamed || !d.surveyOf(column).holdsAmounts() && !d.surveyOf(column).holdsDates() || !isMeasure
}
