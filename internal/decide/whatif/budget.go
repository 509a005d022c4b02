package whatif

import (
	"context"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// BudgetAnswer says what more money would buy.
type BudgetAnswer struct {
	Unspent lang.Number
	// Extra is the least addition to the limit that allows more profit than the selection has.
	// It is nil where none was found, as always under minimize, and 0 where an unproven selection can be improved as it is.
	Extra *Figure
	// Unsure says that Extra is nil, but the search has not proven that more budget gains nothing.
	Unsure bool
	// Raised is the best selection with that addition.
	Raised Outcome
	// Places is what moving the budget block's own cap and minimum is worth, if it has either.
	Places []Place
	Status engine.Status
}

// Budget finds the least extra budget that raises the profit.
func (s *Solver) Budget(ctx context.Context) (BudgetAnswer, error) {
	budget := s.program.Model.Budget
	answer := BudgetAnswer{Unspent: budget.Limit.Sub(s.answer.Cost), Status: s.best.Status}
	var err error
	switch {
	case s.plain:
		err = s.extraBudget(ctx, &answer)
	case !s.minimize:
		err = s.loosenBudget(ctx, &answer)
	}
	if err != nil || budget.Cap == lang.NoCap && budget.Min == 0 {
		return answer, err
	}
	group, err := s.places(ctx, lang.NoGroup)
	answer.Places, answer.Status = group.Places, Weakest(answer.Status, group.Status)
	return answer, err
}

// loosenBudget needs any higher limit that gains, to search below. It tries a near one first,
// since the model without its budget is another problem, and may be a harder one.
func (s *Solver) loosenBudget(ctx context.Context, answer *BudgetAnswer) error {
	const nearParts = 256
	instance, total := s.program.Instance, measure.TotalCost(s.program.Instance)
	var solution engine.Solution
	for _, limit := range []int64{instance.Budget + instance.Budget/nearParts + 1, total} {
		instance.Budget = min(limit, total)
		var err error
		if solution, err = s.solveOne(ctx, s.relaxed(instance), 2); err != nil {
			return err
		}
		if s.improves(solution) || limit >= total {
			break
		}
	}
	side, err := s.side(ctx, s.gaugeOf(measure.BudgetLimit()), solution)
	answer.Extra, answer.Raised, answer.Unsure = side.Extra, side.Outcome, side.Unsure
	answer.Status = Weakest(answer.Status, side.Status)
	return err
}

// extraBudget takes two solves, where [Solver.loosen] takes a dozen.
func (s *Solver) extraBudget(ctx context.Context, answer *BudgetAnswer) error {
	instance := s.program.Instance
	target := engine.Constraint{Terms: make([]engine.Term, len(instance.Elements)), Min: s.best.Profit + 1, Max: engine.NoMax}
	for i, e := range instance.Elements {
		target.Terms[i] = engine.Term{Element: i, Weight: e.Profit}
	}
	richer := withRows(instance, target)
	richer.Budget, richer.Minimize = measure.TotalCost(instance), true
	reached, err := s.solveOne(ctx, variant{instance: richer, ceiling: noCeiling, auxiliary: true}, 1)
	if err != nil || !found(reached) {
		answer.Unsure, answer.Status = reached.Missing, Weakest(answer.Status, reached.Status)
		return err
	}
	if s.best.Status == engine.Optimal { // so nothing better fits the limit
		reached = goal{minimize: true}.bounded(reached, -instance.Budget-1)
	}
	extra := s.overLimit(reached.Cost)
	answer.Extra = &Figure{Value: extra, Low: s.overLimit(reached.Bound), High: extra}

	instance.Budget = max(instance.Budget, reached.Cost)
	raised := s.relaxed(instance)
	raised.known = &reached
	outcomes, err := s.outcomes(ctx, raised)
	if err != nil {
		return err
	}
	answer.Raised, answer.Status = outcomes[0], Weakest(answer.Status, reached.Status, outcomes[0].Status)
	return nil
}

// overLimit returns what a cost of the instance needs beyond the model's limit.
func (s *Solver) overLimit(cost int64) lang.Number {
	if cost <= s.program.Instance.Budget {
		return lang.Number{}
	}
	return s.program.Cost(cost).Sub(s.program.Model.Budget.Limit)
}
