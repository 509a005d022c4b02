package scaffold

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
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
	case isUnreadable: // a column that is clearly named is taken all the same, so that the error says why
		c.score -= notTheHead
		return c, c.evidence > weak || isBareClock(s.fault) && c.evidence >= good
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
		isClose := c.evidence >= good && chosen.score-c.score < notTheHead && !d.haveSameCells(c.Column, chosen.Column)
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
