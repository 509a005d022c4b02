package page

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

type budgetSection struct {
	Limit, Cost, Unspent, Percent string
	Everything                    string // what all elements would cost, or ""
	Bounds                        string
	Parts                         []budgetPart
	Unlimited                     bool // the bar is then the cost of the selection
	Apart                         bool // each part is one element
}

// budgetPart is a stretch of the bar that shows the budget.
type budgetPart struct {
	Width         string // a percentage
	Name, Caption string
}

func newBudgetSection(r report.Result, all bool) budgetSection {
	const mostParts = 150 // beyond which they are too thin to see
	budget, cost := r.Model.Budget, r.Answer.Cost
	if budget.Unlimited {
		budget.Limit = cost
	}
	selected, _ := r.Counts(all)
	s := budgetSection{
		Limit:      r.FormatCost(budget.Limit),
		Cost:       r.FormatCost(cost),
		Unspent:    r.FormatCost(budget.Limit.Sub(cost)),
		Percent:    figure.Percent(cost, budget.Limit).String(),
		Everything: costOfEverything(r),
		Bounds:     countRule(budget.Bounds),
		Unlimited:  budget.Unlimited,
		Apart:      selected <= mostParts && cost.Sign() > 0,
	}
	if !s.Apart {
		s.Parts = []budgetPart{{Width: s.Percent, Caption: s.Cost}}
		return s
	}
	addPart := func(name, caption string, amount lang.Number) {
		width := amount.Shift(2).Quo(budget.Limit, 3, lang.Nearest)
		s.Parts = append(s.Parts, budgetPart{width.String(), name, caption + ": " + r.FormatCost(amount)})
	}
	rows := slices.SortedStableFunc(r.Listed(all), func(a, b measure.Row) int { return b.Cost.Cmp(a.Cost) })
	unlisted := cost
	for _, row := range rows {
		addPart(title(row.Element), title(row.Element), row.Cost)
		unlisted = unlisted.Sub(row.Cost)
	}
	if unlisted.Sign() > 0 {
		addPart("", "Other", unlisted)
	}
	return s
}

// costOfEverything is that of all elements together, or "" where options or units leave it open.
func costOfEverything(r report.Result) string {
	var total lang.Number
	for i := range r.Model.Elements {
		element := &r.Model.Elements[i]
		if element.Option != nil || element.Units != nil {
			return ""
		}
		total = total.Add(element.Cost)
	}
	return r.FormatCost(total)
}

// countRule words the budget block's bounds as a sentence, or "" if it has none.
func countRule(b lang.Bounds) string {
	switch least, most := figure.Whole(b.Min), figure.Whole(b.Cap); {
	case b.Cap == lang.NoCap && b.Min == 0:
		return ""
	case b.Cap == lang.NoCap:
		return "At least " + least + " must be selected."
	case b.Min == 0:
		return "At most " + most + " may be selected."
	case b.Min == b.Cap:
		return "Exactly " + most + " must be selected."
	default:
		return "From " + least + " to " + most + " must be selected."
	}
}

// title is what a reader would call an element: its description, or else its key or name.
func title(e *lang.Element) string {
	if described := e.Description(); described != "" {
		return view.VisibleLines(described)
	}
	if _, err := lang.ParseNumber(e.Address.Key); err == nil || e.Address.Keyed && e.Address.Key == "" {
		return text.Visible(e.Address.Name + " " + e.Address.Key) // a bare number names nothing
	}
	return text.Visible(report.ShortName(e))
}

type alternativeSection struct {
	Proof string
	Rows  []alternativeRow
}

type alternativeRow struct {
	Rank                  int
	Profit, Cost, Penalty string
	Shortfall             string
	Proven                bool
	Add, Drop, Move       []string
}

func newAlternativeSection(r report.Report, all bool) *alternativeSection {
	const mostNamed = 20
	if !r.HasRanking() {
		return nil
	}
	titled := func(e *lang.Element, choice string) string { return strings.TrimSuffix(title(e)+": "+choice, ": ") }
	added := func(row measure.Row) string { return titled(row.Element, report.ChoiceOf(row).String()) }
	moved := func(u measure.Update) string { return titled(u.After.Element, report.MoveOf(u)) }
	s := &alternativeSection{Proof: r.Ranking.Proof()}
	for k := range r.Ranking.Selections {
		a := r.Ranking.Alternative(k).Shown(all)
		s.Rows = append(s.Rows, alternativeRow{
			Rank:      a.Rank,
			Profit:    figure.Number(a.Profit),
			Cost:      r.FormatCost(a.Cost),
			Penalty:   figure.Cost(r.Objective().Unit, a.Penalty),
			Shortfall: r.Ranking.Shortfall(a),
			Proven:    a.Status == engine.Optimal,
			Add:       report.FirstNames(a.Add, mostNamed, added),
			Drop:      report.FirstNames(a.Drop, mostNamed, added),
			Move:      report.FirstNames(a.Update, mostNamed, moved),
		})
	}
	return s
}
