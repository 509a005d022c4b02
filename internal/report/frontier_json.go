package report

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// FrontierJSON is the document of frontier.
type FrontierJSON struct {
	TotalsJSON
	LeastBudget      *lang.Number `json:"least_budget"`
	LeastBudgetRange *doubtJSON   `json:"least_budget_range,omitzero" layout:"line"`
	// These are there only where a target is varied: the highest for a min, and the lowest for a max.
	Target             string       `json:"target,omitzero"`
	HighestTarget      *lang.Number `json:"highest_target,omitzero"`
	HighestTargetRange *doubtJSON   `json:"highest_target_range,omitzero" layout:"line"`
	LowestTarget       *lang.Number `json:"lowest_target,omitzero"`
	LowestTargetRange  *doubtJSON   `json:"lowest_target_range,omitzero" layout:"line"`
	Vary               string       `json:"vary,omitzero"` // var.NAME or changes
	// Binding has the rules that hold the selection back, where no looser bound would gain.
	Binding []ruleJSON                `json:"binding,omitzero" layout:"line"`
	Points  jsonout.Stream[pointJSON] `json:"points" layout:"line"`
}

type pointJSON struct {
	Target    *lang.Number `json:"target,omitzero"`
	Value     *lang.Number `json:"value,omitzero"`   // of what --vary moves
	Changes   *lang.Number `json:"changes,omitzero"` // the same, under --vary changes
	Budget    *lang.Number `json:"budget"`
	Profit    *lang.Number `json:"profit"`
	Cost      *lang.Number `json:"cost"`
	Penalty   *lang.Number `json:"penalty"`
	Objective *lang.Number `json:"objective"`
	Status    string       `json:"status"`
	proofJSON
	Current        bool `json:"current"`
	DifferenceJSON      // from the last point that has a selection, or else from nothing
}

// Asked returns the points that were asked for, which leaves out a current one that was not.
func (f Frontier) Asked() []whatif.Point {
	return slices.DeleteFunc(slices.Clone(f.Points), func(p whatif.Point) bool { return p.Added })
}

// JSON returns the document. Its points are exactly those asked for.
func (f Frontier) JSON() FrontierJSON {
	r := f.Current
	document := FrontierJSON{TotalsJSON: r.WithStatus(f.Status, f.Stop).totalsJSON()}
	var edge *lang.Number
	var edgeRange *doubtJSON
	if f.Edge != nil {
		edge, edgeRange = figureJSON(*f.Edge)
	}
	switch {
	case f.Axis.Kind == whatif.BudgetAxis:
		document.LeastBudget, document.LeastBudgetRange = edge, edgeRange
	case f.Axis.Kind != whatif.TargetAxis:
		document.Vary = f.Axis.Name
	case f.Axis.IsMin():
		document.HighestTarget, document.HighestTargetRange = edge, edgeRange
	default:
		document.LowestTarget, document.LowestTargetRange = edge, edgeRange
	}
	if f.Axis.Kind == whatif.TargetAxis {
		isCheapest := f.Goal.Minimize && r.Solution.Status == engine.Optimal && !r.HasPenalties()
		document.Target, document.LeastBudget = f.Axis.Name, NullUnless(isCheapest, r.Answer.Cost)
	}
	for _, metric := range f.Binding {
		document.Binding = append(document.Binding,
			r.ruleJSON(measure.Rule{Kind: metric.Kind, Index: metric.Index, IsMin: metric.Max == nil}))
	}
	points := f.Asked()
	step := whatif.Steps(points)
	document.Points = jsonout.Range(len(points), func(i int) pointJSON { return f.pointJSON(points[i], step(i)) })
	return document
}

func (f Frontier) pointJSON(p whatif.Point, step measure.Difference) pointJSON {
	point := pointJSON{Status: StatusName(p.Status), Current: p.Current, DifferenceJSON: NewDifferenceJSON(step)}
	if p.Found() {
		point.Profit, point.Cost = &p.Profit, &p.Cost
		point.Penalty, point.Objective = &p.Penalty, &p.Objective
	}
	if bound := NullUnless(p.Status != engine.Infeasible && !p.Skipped, p.Bound); f.Goal.Minimize {
		point.LowerBound = bound
	} else {
		point.UpperBound = bound
	}
	budget := f.Current.Model.Budget
	if p.Model != nil {
		budget = p.Model.Budget
	}
	point.Budget = NullUnless(!budget.Unlimited && (p.Model != nil || f.Axis.Kind != whatif.VariableAxis), budget.Limit)
	switch f.Axis.Kind {
	case whatif.BudgetAxis:
		point.Budget = &p.At
	case whatif.TargetAxis:
		point.Target = &p.At
	case whatif.VariableAxis:
		point.Value = &p.At
	case whatif.ChangesAxis:
		point.Value, point.Changes = &p.At, &p.At
	}
	return point
}
