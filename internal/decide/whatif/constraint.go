package whatif

import (
	"context"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
)

// BoundAnswer says what a constraint or a limit costs.
type BoundAnswer struct {
	measure.Reading             // under the model's own selection
	Dropped         Outcome     // the best selection without it
	Sides           []Loosening // for the min and for the max, where it has them
	Status          engine.Status
}

// Constraint drops a constraint, and finds the least loosening of each of its bounds that gains anything.
func (s *Solver) Constraint(ctx context.Context, i int) (BoundAnswer, error) {
	return s.bounds(ctx, measure.ConstraintOf(s.program.Model, i))
}

func (s *Solver) bounds(ctx context.Context, q measure.Metric) (BoundAnswer, error) {
	var rules []measure.Rule
	if q.Min != nil {
		rules = append(rules, measure.Rule{Kind: q.Kind, Index: q.Index, IsMin: true})
	}
	if q.Max != nil {
		rules = append(rules, measure.Rule{Kind: q.Kind, Index: q.Index})
	}
	answer := BoundAnswer{Reading: measure.Of(s.program.Model, s.answer).Read(q)}
	free := s.relaxed(measure.Lift(s.program, s.program.Instance, rules...))
	dropped, err := s.solveOne(ctx, free, 2)
	if err != nil {
		return answer, err
	}
	answer.Dropped, err = s.outcome(ctx, free, dropped)
	answer.Status = Weakest(s.best.Status, dropped.Status)
	for k := 0; k < len(rules) && err == nil; k++ {
		share, release := timeshare.Of(ctx, len(rules)-k)
		var side Loosening
		side, err = s.side(share, s.gaugeOf(rules[k]), dropped)
		release()
		answer.Sides, answer.Status = append(answer.Sides, side), Weakest(answer.Status, side.Status)
	}
	return answer, err
}

// side loosens one bound. It takes the best selection without that bound, or without it and others.
func (s *Solver) side(ctx context.Context, g gauge, solution engine.Solution) (Loosening, error) {
	free := variant{instance: measure.Lift(s.program, s.program.Instance, g.Rule), onlyGains: true, auxiliary: true, ceiling: s.ceiling(solution)}
	if g.isRatio() { // no move of the bound helps a mean of nothing, or a share of nothing or of less
		free.instance = withRows(free.instance, engine.Constraint{Terms: g.under, Min: 1, Max: engine.NoMax})
	}
	if s.improves(solution) && free.instance.Check(solution.Selected) != nil {
		free.known = s.bestIfFeasible(free.instance)
		var err error
		solution, err = s.solveOne(ctx, free, 2)
		if err != nil {
			return Loosening{}, err
		}
	}
	if !s.improves(solution) {
		none := Loosening{Rule: g.Rule, Unsure: s.ceiling(solution) > s.score(s.best)}
		if none.Unsure {
			none.Status = solution.Status
		}
		return none, nil
	}
	return s.loosen(ctx, g, free, solution)
}

// Groups answers [Solver.Group] for several groups. The outcomes have totals, but do not list their selections.
func (s *Solver) Groups(ctx context.Context, groups []int) ([]GroupAnswer, engine.Status, error) {
	return each(ctx, groups, func(ctx context.Context, g int) (GroupAnswer, engine.Status, error) {
		answer, err := s.Group(ctx, g)
		for i := range answer.Places {
			answer.Places[i].shed()
		}
		if answer.Limit != nil {
			answer.Limit.shed()
		}
		return answer, answer.Status, err
	})
}

// Constraints answers [Solver.Constraint] for several constraints, as [Solver.Groups] does.
func (s *Solver) Constraints(ctx context.Context, constraints []int) ([]BoundAnswer, engine.Status, error) {
	return each(ctx, constraints, func(ctx context.Context, i int) (BoundAnswer, engine.Status, error) {
		answer, err := s.Constraint(ctx, i)
		answer.shed()
		return answer, answer.Status, err
	})
}

// shed lets go of what would take too much memory, a thousand times over.
func (o *Outcome) shed() { o.Selected, o.Counts = nil, nil }

func (a *BoundAnswer) shed() {
	a.Dropped.shed()
	for i := range a.Sides {
		a.Sides[i].Outcome.shed()
	}
}

// each gives every question an equal share of the time, and then what is left to those that needed more.
func each[A any](ctx context.Context, subjects []int, ask func(context.Context, int) (A, engine.Status, error)) ([]A, engine.Status, error) {
	answers, statuses := make([]A, len(subjects)), make([]engine.Status, len(subjects))
	for k, subject := range subjects {
		share, release := timeshare.Of(ctx, len(subjects)-k)
		var err error
		answers[k], statuses[k], err = ask(share, subject)
		release()
		if err != nil {
			return nil, 0, err
		}
	}
	for k, subject := range subjects {
		if statuses[k] != engine.Stopped || ctx.Err() != nil {
			continue
		}
		answer, status, err := ask(ctx, subject)
		if err != nil {
			return nil, 0, err
		}
		if status != engine.Stopped {
			answers[k], statuses[k] = answer, status
		}
	}
	return answers, Weakest(statuses...), nil
}
