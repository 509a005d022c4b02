package report

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// FrontierJSON is the document of frontier.
type FrontierJSON struct {
	TotalsJSON
	LeastBudget      *lang.Number `json:"least_budget"`
	LeastBudgetRange *doubtJSON   `json:"least_budget_range,omitzero" layout:"line"`
	// These are there only where a target is varied.
	Target             string       `json:"target,omitzero"`
	HighestTarget      *lang.Number `json:"highest_target,omitzero"`
	HighestTargetRange *doubtJSON   `json:"highest_target_range,omitzero" layout:"line"`
	Points             []pointJSON  `json:"points" layout:"line"`
}

type pointJSON struct {
	Target *lang.Number `json:"target,omitzero"`
	Budget *lang.Number `json:"budget"`
	Profit *lang.Number `json:"profit"`
	Cost   *lang.Number `json:"cost"`
	Status string       `json:"status"`
	proofJSON
	Current bool `json:"current"`
}

// JSON returns the document. Its points are exactly those asked for.
func (f Frontier) JSON() FrontierJSON {
	document := FrontierJSON{TotalsJSON: f.Current.WithStatus(f.Status, f.Stop).totalsJSON()}
	if f.Target != nil {
		document.Target, document.LeastBudget = f.TargetAddress(), NullUnless(f.Current.Solution.Status == engine.Optimal, f.Current.Answer.Cost)
	}
	if f.Edge != nil && f.Target != nil {
		document.HighestTarget, document.HighestTargetRange = figureJSON(*f.Edge)
	} else if f.Edge != nil {
		document.LeastBudget, document.LeastBudgetRange = figureJSON(*f.Edge)
	}
	for _, p := range f.Points {
		bound := NullUnless(p.Status != engine.Infeasible, p.Bound)
		point := pointJSON{nil, &p.At, NullUnless(p.Found(), p.Profit), NullUnless(p.Found(), p.Cost), StatusName(p.Status), proofJSON{UpperBound: bound}, p.Current}
		if f.Target != nil {
			point.Target, point.Budget, point.proofJSON = &p.At, document.Budget, proofJSON{LowerBound: bound}
		}
		if !p.Added {
			document.Points = append(document.Points, point)
		}
	}
	return document
}
