package whatif

import (
	"context"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// BudgetAnswer says what more money would buy.
type BudgetAnswer struct {
	Unspent lang.Number
	// Loosening is the least addition to the limit that allows a better selection. None is
	// sought where there is no limit, or under minimize unless money could avoid a penalty.
	Loosening
	// Binding names what holds the selection back where no extra budget gains.
	Binding []measure.Metric
	// Places is what moving the budget block's own cap and minimum is worth, if it has either.
	Places []Place
}

// Budget finds the least extra budget that improves the selection.
func (s *Solver) Budget(ctx context.Context) (answer BudgetAnswer, err error) {
	budget := s.model.Budget
	answer.Unspent = budget.Limit.Sub(s.best.Cost)
	switch {
	case budget.Unlimited || s.Minimize && s.best.Penalty.Sign() == 0:
	case HasOnlyCounts(s.model):
		answer.Loosening, err = s.extraBudget(ctx)
	default:
		answer.Loosening, err = s.loosenBudget(ctx)
	}
	answer.Rule, answer.Status = measure.BudgetLimit(), batch.Weakest(answer.Status, s.best.Status)
	if answer.Extra == nil && !answer.Unsure && !s.Minimize {
		answer.Binding = binding(ctx, edit.Lift(s.model, measure.BudgetLimit()), s.best)
	}
	if err != nil || budget.Cap == lang.NoCap && budget.Min == 0 {
		return answer, err
	}
	group, err := s.places(ctx, lang.NoGroup)
	answer.Places, answer.Status = group.Places, batch.Weakest(answer.Status, group.Status)
	return answer, err
}

// loosenBudget needs any higher limit that gains, to search below. It tries a near one first,
// since the model without its budget is another problem, and may be a harder one.
func (s *Solver) loosenBudget(ctx context.Context) (Loosening, error) {
	const nearParts = 256
	g, limit := gaugeOf(s.model, measure.BudgetLimit()), s.model.Budget.Limit
	near := limit.Add(limit.Quo(measure.Whole(nearParts), limit.Decimal().Decimals(), lang.Down)).Add(g.grain)
	looser, err := s.solveOne(ctx, s.relaxed(edit.Move(s.model, near, g.Rule)), 2)
	if err == nil && !s.improves(looser) {
		looser, err = s.solveOne(ctx, s.relaxed(g.lifted()), 2)
	}
	if err != nil {
		return Loosening{}, err
	}
	return s.side(ctx, g, looser)
}

// extraBudget takes two solves, where [Solver.loosen] takes a dozen. The first finds the cheapest selection with more
// profit. It is put in the engine's numbers, which solves it on the tree only if
// the target's weights are its own profits.
func (s *Solver) extraBudget(ctx context.Context) (Loosening, error) {
	richer := s.program.Instance
	target := engine.Constraint{Min: s.solution.Profit + 1, Max: engine.NoMax}
	richer.Budget, richer.Minimize = 0, true
	for i, e := range richer.Elements {
		target.Terms = append(target.Terms, engine.Term{Element: i, Weight: e.Profit})
		richer.Budget += e.Cost
	}
	richer.Constraints = []engine.Constraint{target}
	reached, err := engine.Solve(ctx, richer,
		engine.Options{Epsilon: s.options.Epsilon, MemoryLimit: s.options.MemoryLimit})
	if err != nil || reached.Status == engine.Infeasible || reached.Missing {
		return Loosening{Unsure: reached.Missing, Status: batch.Weakest(reached.Status)}, err
	}
	if s.best.Status == engine.Optimal { // so nothing better fits the limit
		reached.Bound = max(reached.Bound, s.program.Instance.Budget+1)
	}
	if reached.Bound == reached.Cost {
		reached.Status = engine.Optimal
	}
	limit := s.model.Budget.Limit
	beyondLimit := func(cost int64) lang.Number {
		if cost <= s.program.Instance.Budget {
			return lang.Number{}
		}
		return gauge{}.typable(s.program.Cost(cost)).Sub(limit)
	}
	extra := beyondLimit(reached.Cost)
	l := Loosening{Extra: &Figure{extra, beyondLimit(reached.Bound), extra}, To: limit.Add(extra)}

	raised := s.withLimit(l.To)
	raised.onlyGains, raised.starts = true, []lower.Answer{s.program.Answer(reached)}
	l.Outcome, err = s.outcomeOf(ctx, raised)
	l.Status = batch.Weakest(reached.Status, l.Outcome.Status)
	return l, err
}

// LeastBudget finds the cheapest selection that meets every rule but the budget's limit, and its cost.
// The answer is infeasible if no limit would do.
func (s *Solver) LeastBudget(ctx context.Context) (lower.Answer, Figure, error) {
	if s.Minimize && found(s.best) && !s.model.HasPenalties() {
		return s.best, between(s.best.Cost, s.best.Bound), nil
	}
	return s.cheapest(ctx, s.model)
}

// cheapest is [Solver.LeastBudget] for any variant of the model.
func (s *Solver) cheapest(ctx context.Context, model *lang.Model) (lower.Answer, Figure, error) {
	if impossibleCount(model) != nil {
		return lower.Answer{Status: engine.Infeasible}, Figure{}, nil
	}
	free := edit.Seeking(edit.WithoutPenalties(edit.Lift(model, measure.BudgetLimit())), true)
	v := variant{model: free, starts: []lower.Answer{{}, s.best}, bound: &lang.Number{}}
	options := engine.Options{MemoryLimit: s.options.MemoryLimit, Epsilon: s.options.Epsilon}
	if HasOnlyCounts(model) { // which takes no search, and so is proven even when the time is up
		ctx, options = context.WithoutCancel(ctx), engine.Options{}
	}
	answer, err := solve(ctx, v, options)
	cost := between(answer.Cost, answer.Bound)
	if found(answer) && s.program.Rounded {
		cost = cost.Plus(s.admitting(gaugeOf(model, measure.BudgetLimit()), answer.Cost, answer).Sub(answer.Cost))
	}
	return answer, cost, err
}

// Shortfall is what a budget that affords no selection lacks.
type Shortfall struct {
	Least  Figure       // the least budget that has a selection
	Bought lower.Answer // the best selection at that budget
}

// Shortfall returns nil unless a higher limit was found that gives the model a selection.
func (s *Solver) Shortfall(ctx context.Context) (*Shortfall, error) {
	cheapest, cost, err := s.LeastBudget(ctx)
	if err != nil || !found(cheapest) {
		return nil, err
	}
	v := variant{model: edit.Move(s.model, cost.Value, measure.BudgetLimit()), starts: []lower.Answer{cheapest}}
	bought, err := s.solveOne(ctx, v, 1)
	return &Shortfall{cost, bought}, err
}
