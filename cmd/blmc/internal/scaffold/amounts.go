package scaffold

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table"
)

// part is the cost or the profit, while its column is looked for.
type part struct {
	flag, given string // the flag is also the part's name
	evidence    func(*survey) (int, Reason)
	scale       string
	choice      *Choice
	column      **survey
}

func (p part) isOpen() bool { return p.choice.Reason == "" }

func (p part) take(s *survey, reason Reason) { *p.column, *p.choice = s, Choice{s.Name(), reason} }

// candidate is a column that could play a part.
type candidate struct {
	*survey
	evidence int
	reason   Reason
	score    int // the evidence, less what makes the column a poorer choice than another
}

// chooseAmounts settles the cost and the profit where the evidence is good, and otherwise asks.
func (d *draft) chooseAmounts() lang.Diagnostics {
	cost := part{flagCost, d.request.Cost, costEvidence, sizeScale, &d.Cost, &d.cost}
	profit := part{flagProfit, d.request.Profit, profitEvidence, priorityScale, &d.Profit, &d.profit}
	for _, p := range []part{cost, profit} {
		column, diagnostics := d.named(p.flag, p.given)
		switch {
		case diagnostics != nil:
			return diagnostics
		case column != nil:
			p.take(d.surveyOf(column), Given)
		case p.given != "":
			p.choice.Reason = EachOne
		}
	}
	costIsTied := d.chooseByEvidence(cost)
	profitIsTied := d.chooseByEvidence(profit)
	if !costIsTied {
		d.reconsiderValue(cost, profit)
		d.chooseByElimination(cost, profit)
	}
	if cost.isOpen() {
		return d.askForCost(cost, costIsTied)
	}
	if diagnostics := d.checkCells(cost); diagnostics != nil {
		return diagnostics
	}
	if profit.isOpen() && (profitIsTied || slices.ContainsFunc(d.candidates(profit), candidate.isPlausible)) {
		return d.ask(d.partQuestion(profit, profitIsTied))
	}
	if profit.isOpen() {
		d.Profit.Reason = NoProfit
	}
	d.noteRivals(cost)
	d.noteRivals(profit)
	return d.checkCells(profit)
}

// candidates returns the columns without a part whose cells could play this one, the likeliest first.
func (d *draft) candidates(p part) (found []candidate) {
	for _, s := range d.surveys {
		if !d.isTaken(s.Column) && !text.SameName(s.Name(), d.table.Key()) {
			if c, isFit := p.judge(s); isFit {
				found = append(found, c)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return b.score - a.score })
	return found
}

// judge weighs a column for a part, and reports whether its cells could play it at all.
func (p part) judge(s *survey) (candidate, bool) {
	const (
		sparse      = 300 // most rows have no amount, or 0
		inWords     = 100 // numbers say more than High and Low
		unclearWay  = 110 // a priority in numbers may run either way, and so says less than one in words
		unexplained = slight
	)
	c := candidate{survey: s}
	c.evidence, c.reason = p.evidence(s)
	c.score = c.evidence
	hasNumbers := s.amounts > 0 || s.garbled > 0
	grades, isGraded := s.gradesOn(p.scale)
	if c.evidence < good && (len(grades) < 2 || s.name.has(qualifiers+" "+keyWords+" risk confidence")) {
		isGraded = false // the words are a scale of something else, or are so by chance
	}
	isUnreadable := s.fault != nil && 2*s.garbled > s.words && !listed(labelWords, s.name.head)
	switch {
	case isGraded || s.hasFewWords() && s.name.head == "priority" && p.flag == flagProfit:
		c.score = max(c.evidence-inWords, unexplained)
		if c.reason == ByName {
			c.reason = ByScale
		}
	case c.evidence == certain && (hasNumbers || s.fault != nil && s.words <= mostStrays):
	case isUnreadable: // it is taken only so that the error says why
		return c, c.evidence >= good
	case !s.mayBeAmounts():
		return c, false
	case s.isSparse():
		c.score -= sparse
	case s.name.head == "priority":
		c.score -= unclearWay
	case s.isUnexplained():
		c.score = max(c.score, unexplained)
		if s.name.has("total") || s.parts != nil {
			c.score++
		}
	}
	return c, true
}

// isPlausible reports whether a candidate is likelier than having no such column at all.
func (c candidate) isPlausible() bool { return c.score >= slight }

// chooseByEvidence takes the best candidate whose evidence is good. It reports whether there are two alike instead.
func (d *draft) chooseByEvidence(p part) (isTied bool) {
	if !p.isOpen() {
		return false
	}
	candidates := d.candidates(p)
	sure := matching(candidates, func(c candidate) bool { return c.evidence >= good })
	if len(sure) == 0 {
		return false
	}
	best := sure[0]
	for _, other := range sure[1:] {
		if other.score == best.score && !d.haveSameCells(best.Column, other.Column) {
			return true
		}
	}
	// Among many columns of statistics, a weak word such as "minutes" or "goals" is no better than the others.
	const manyColumns = 4
	isWeak := best.evidence <= weak && best.reason == ByName && best.name.head != "priority"
	if isWeak && len(matching(candidates, candidate.isUnexplained)) >= manyColumns {
		return false
	}
	p.take(best.survey, best.reason)
	return false
}

func (d *draft) haveSameCells(a, b *table.Column) bool {
	for row := range d.table.Len() {
		if a.Text(row) != b.Text(row) {
			return false
		}
	}
	return true
}

// noteRivals names the columns that came close to the one that was guessed.
func (d *draft) noteRivals(p part) {
	if p.given != "" || *p.column == nil {
		return
	}
	chosen, _ := p.judge(*p.column)
	var names []string
	for _, c := range d.candidates(p) {
		isOtherMeasure := chosen.unit.Dimension == lang.Money && c.isMeasured()
		isClose := c.evidence >= good && chosen.score-c.score < notTheHead
		if isClose && c.holdsAmounts() && !c.isSparse() && !isOtherMeasure {
			names = append(names, c.Name())
		}
	}
	if len(names) > 0 {
		d.note("The %s could also be in %s. Choose with --%[1]s.", p.flag, quotedList(names))
	}
}

// reconsiderValue makes a "value" the cost where no other column can be: it is a player's
// price beside points or goals, or all that a JSON object of timings has.
func (d *draft) reconsiderValue(cost, profit part) {
	value := d.profit
	// Minutes played are weaker evidence of a price than a value beside total points.
	costIsWeak := d.Cost.Reason == ByName && d.cost.name.has("minute")
	if !cost.isOpen() && !costIsWeak || d.Profit.Reason != ByName || !value.name.has("value") {
		return
	}
	isPrice := value.unit.Dimension == lang.Money || value.name.has("market")
	hasOtherProfit := slices.ContainsFunc(d.candidates(profit), func(c candidate) bool {
		return c.evidence >= good && (isPrice || c.name.has("total"))
	})
	isTimings := len(d.table.Columns()) == 2 && d.table.Columns()[0].Name() == "key"
	if hasOtherProfit || isTimings {
		d.profit, d.Profit = nil, Choice{}
		cost.take(value, ByName)
		d.chooseByEvidence(profit)
	}
}

// chooseByElimination takes a cost whose name says nothing, if the profit is known,
// no other column could be the cost, and its numbers could be story points.
func (d *draft) chooseByElimination(cost, profit part) {
	if !cost.isOpen() || *profit.column == nil {
		return
	}
	left := matching(d.candidates(cost), func(c candidate) bool { return c.isPlausible() || c.isNamedForYear() })
	if len(left) == 1 && left[0].isUnexplained() && left[0].holdsStoryPoints() {
		cost.take(left[0].survey, ByElimination)
	}
}

func (d *draft) askForCost(cost part, isTied bool) lang.Diagnostics {
	header := d.table.Columns()[0].HeaderRange()
	if d.request.Table.HeaderRow == 0 && slices.ContainsFunc(d.candidates(cost), candidate.isNamedByData) {
		return noHeader(header)
	}
	q := d.partQuestion(cost, isTied)
	switch {
	case d.isTestReport():
		q.Why = "The report gives no test a time above 0. Use that of a run which records its times."
	case len(d.table.Columns()) == 1:
		q.Why = "The table has only one column. If that is wrong, pass --delimiter or --header-row."
	case len(q.Answers) == 1:
		q.Why = "No column holds numbers, durations, sizes or money."
	}
	if d.likelierPlace != nil {
		q.Why += fmt.Sprintf(" If these are not the rows, try %v.", *d.likelierPlace)
	}
	return d.ask(q)
}

func noHeader(at lang.Range) lang.Diagnostics {
	return problem(at, "The table seems to have no header", "Its first row holds numbers where the names of columns "+
		"should be. Add a row of names above it. If these are the names, say which is the cost with --cost.")
}

// isNamedByData reports whether a column is named by a number that is not a year.
func (s *survey) isNamedByData() bool {
	_, _, err := quantity.Parse(strings.ReplaceAll(s.Name(), ",", ""))
	return err == nil && !s.isNamedForYear()
}

func (d *draft) partQuestion(p part, isTied bool) Question {
	q := Question{
		Text: fmt.Sprintf("Which column holds the %s?", p.flag),
		Why:  "No column's name or cells make that clear.",
		at:   d.table.Columns()[0].HeaderRange(),
	}
	if isTied {
		q.Why = "Several are equally likely."
	}
	candidates := d.candidates(p)
	candidates = candidates[:min(len(candidates), mostAnswers-1)]
	noneAt := 0
	for i, c := range candidates {
		q.Answers = append(q.Answers, Answer{Flag{p.flag, c.Name()}, sample(c.Column)})
		if c.isPlausible() || c.evidence >= good || c.isNamedForYear() && p.flag == flagCost {
			noneAt = i + 1
		}
	}
	if noneAt > 0 {
		q.at = candidates[0].HeaderRange()
	}
	q.Answers = slices.Insert(q.Answers, noneAt, Answer{Flag{p.flag, None}, "each row counts 1"})
	return q
}

// checkCells makes sure that the column of a part can be read, as words of a scale or as numbers.
func (d *draft) checkCells(p part) lang.Diagnostics {
	s := *p.column
	if s == nil {
		return nil
	}
	if isScale, diagnostics := d.grade(p); isScale {
		return diagnostics
	}
	switch {
	case p.given == "" && d.request.Table.HeaderRow == 0 && s.isNamedByData():
		return noHeader(s.HeaderRange())
	case s.fault == nil:
		return nil
	case isBareClock(s.fault):
		return d.ask(Question{
			Text: fmt.Sprintf("What does %s in %q mean?", s.Text(s.faultyRow), s.Name()),
			Why:  "It can be read in two ways.",
			Answers: []Answer{
				{Flag{flagUnit, "h"}, "hours and minutes"},
				{Flag{flagUnit, "m"}, "minutes and seconds"},
			},
			at: s.Range(s.faultyRow),
		})
	case errors.Is(s.fault, table.ErrDecimalMark) && d.request.Table.Decimal == "" && !hasBothMarks(s):
		return d.ask(markQuestion(s))
	}
	return problem(s.Range(s.faultyRow), fmt.Sprintf("Cannot read the column %q as numbers", s.Name()), s.fault.Error())
}

// hasBothMarks reports whether a column has both 1.5 and 2,5, which no flag can make right.
func hasBothMarks(s *survey) bool {
	cells, _ := s.Dictionary()
	has := func(mark string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, mark) })
	}
	return has(".") && has(",")
}

// markQuestion asks about a cell such as 1.200. Amounts seldom have three decimals, so thousands come first.
func markQuestion(s *survey) Question {
	cell := s.Text(s.faultyRow)
	written, other := ".", ","
	if strings.Contains(cell, ",") {
		written, other = other, written
	}
	return Question{
		Text: "Which is the decimal mark?",
		Why:  fmt.Sprintf("Nothing in the table shows how to read %s in %q.", cell, s.Name()),
		Answers: []Answer{
			{Flag{flagDecimal, other}, "it is " + strings.ReplaceAll(cell, written, "")},
			{Flag{flagDecimal, written}, "it has three decimals"},
		},
		at: s.Range(s.faultyRow),
	}
}
