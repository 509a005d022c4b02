package page

import (
	"slices"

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
	Everything                    string // what all elements would cost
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

func newBudgetSection(r report.Result) budgetSection {
	const mostParts = 150 // beyond which they are too thin to see
	budget, elements := r.Model.Budget, r.Model.Elements
	if budget.Unlimited {
		budget.Limit = r.Answer.Cost
	}
	var everything lang.Number
	for i := range elements {
		everything = everything.Add(elements[i].Cost)
	}
	s := budgetSection{
		Limit: figure.Cost(budget.Unit, budget.Limit), Cost: figure.Cost(budget.Unit, r.Answer.Cost),
		Unspent: figure.Cost(budget.Unit, budget.Limit.Sub(r.Answer.Cost)), Percent: figure.Percent(r.Answer.Cost, budget.Limit).String(),
		Everything: figure.Cost(budget.Unit, everything), Bounds: countRule(budget.Bounds),
		Unlimited: budget.Unlimited, Apart: len(r.Answer.Selected) <= mostParts && r.Answer.Cost.Sign() > 0,
	}
	if !s.Apart {
		s.Parts = []budgetPart{{Width: s.Percent, Caption: s.Cost}}
		return s
	}
	costliestFirst := func(a, b int) int { return elements[b].Cost.Cmp(elements[a].Cost) }
	for _, i := range slices.SortedStableFunc(slices.Values(r.Answer.Selected), costliestFirst) {
		e := &elements[i]
		width := e.Cost.Shift(2).Quo(budget.Limit, 3, lang.Nearest)
		s.Parts = append(s.Parts, budgetPart{width.String(), title(e), title(e) + ": " + figure.Cost(budget.Unit, e.Cost)})
	}
	return s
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
	Rank                    int
	Profit, Shortfall, Cost string
	Proven                  bool
	Add, Drop               []string
}

func newAlternativeSection(r report.Report) *alternativeSection {
	if !r.HasRanking() {
		return nil
	}
	titles := func(rows []measure.Row) []string {
		return report.FirstNames(rows, 20, func(row measure.Row) string { return title(row.Element) })
	}
	s := &alternativeSection{Proof: r.Ranking.Proof()}
	for k := range r.Ranking.Selections {
		a := r.Ranking.Alternative(k)
		s.Rows = append(s.Rows, alternativeRow{
			Rank: a.Rank, Profit: figure.Number(a.Profit), Shortfall: r.Ranking.Shortfall(a), Cost: figure.Cost(r.Model.Budget.Unit, a.Cost),
			Proven: a.Status == engine.Optimal, Add: titles(a.Add), Drop: titles(a.Drop),
		})
	}
	return s
}
