package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// BoundAnswer says what a constraint or a limit costs.
type BoundAnswer struct {
	measure.Reading             // under the model's own selection
	Dropped         Outcome     // the best selection without it
	Sides           []Loosening // for the min and for the max, where it has them
	// Kept is set for a soft bound that the selection passes: the best selection that keeps to it.
	Kept   *Outcome
	Status engine.Status
}

// Constraint drops a constraint, and finds the least loosening of each of its bounds that gains anything.
func (s *Solver) Constraint(ctx context.Context, i int) (BoundAnswer, error) {
	return s.bounds(ctx, measure.ConstraintOf(s.model, i))
}

// unsolvedBounds returns what is known of a constraint or a limit without a solve.
func (s *Solver) unsolvedBounds(metric measure.Metric) BoundAnswer {
	answer := BoundAnswer{Reading: s.read(metric), Dropped: unanswered(), Status: engine.Stopped}
	for _, rule := range sidesOf(metric) {
		answer.Sides = append(answer.Sides, Loosening{Rule: rule, Unsure: true, Status: engine.Stopped})
	}
	return answer
}

func sidesOf(metric measure.Metric) (rules []measure.Rule) {
	if metric.Min != nil {
		rules = append(rules, measure.Rule{Kind: metric.Kind, Index: metric.Index, IsMin: true})
	}
	if metric.Max != nil {
		rules = append(rules, measure.Rule{Kind: metric.Kind, Index: metric.Index})
	}
	return rules
}

func (s *Solver) bounds(ctx context.Context, metric measure.Metric) (BoundAnswer, error) {
	answer, rules := BoundAnswer{Reading: s.read(metric)}, sidesOf(metric)
	free := s.relaxed(edit.Lift(s.model, rules...))
	dropped, err := s.solveOne(ctx, free, 2)
	if err != nil {
		return answer, err
	}
	if answer.Dropped, err = s.outcome(ctx, free, dropped); err != nil {
		return answer, err
	}
	answer.Status = batch.Weakest(s.best.Status, dropped.Status)
	if metric.Penalty != nil && answer.Passed() != nil {
		half, release := timeshare.Of(ctx, 2)
		defer release()
		kept, err := s.outcomeOf(half, s.tightened(hardening(metric.Address)))
		if err != nil {
			return answer, err
		}
		answer.Kept, answer.Status = &kept, batch.Weakest(answer.Status, kept.Proof())
	}
	for k, rule := range rules {
		share, release := timeshare.Of(ctx, len(rules)-k)
		side, err := s.side(share, gaugeOf(s.model, rule), dropped)
		release()
		if err != nil {
			return answer, err
		}
		answer.Sides, answer.Status = append(answer.Sides, side), batch.Weakest(answer.Status, side.Status)
	}
	return answer, nil
}

// hardening is the change that forbids passing a soft constraint's bounds.
func hardening(address string) change {
	return func(model *lang.Model) (*lang.Model, []measure.Rule) {
		i := slices.IndexFunc(model.Constraints, func(c lang.Constraint) bool { return c.Address == address })
		return edit.Harden(model, i), sidesOf(measure.ConstraintOf(model, i))
	}
}

// Constraints answers [Solver.Constraint] for several constraints.
// The outcomes have their totals and their differences, but do not list their selections.
func (s *Solver) Constraints(ctx context.Context, constraints []int) ([]BoundAnswer, engine.Status, error) {
	ask := func(ctx context.Context, s *Solver, i int) (BoundAnswer, engine.Status, error) {
		answer, err := s.Constraint(ctx, i)
		answer.shed()
		return answer, answer.Status, err
	}
	return each(ctx, s, constraints, ask, func(i int) BoundAnswer {
		return s.unsolvedBounds(measure.ConstraintOf(s.model, i))
	})
}

func (a *BoundAnswer) shed() {
	a.Dropped.shed()
	for i := range a.Sides {
		a.Sides[i].Outcome.shed()
	}
	if a.Kept != nil {
		a.Kept.shed()
	}
}

// question is one that is asked of each instance of a block, with a solver that has its share of the limits.
type question[S, A any] func(ctx context.Context, s *Solver, subject S) (A, engine.Status, error)

// each asks a question of several subjects side by side. For one that there was no time for, it calls unasked.
func each[S, A any](
	ctx context.Context, s *Solver, subjects []S, ask question[S, A], unasked func(S) A,
) ([]A, engine.Status, error) {
	job := batch.Job[A]{Tasks: len(subjects), Progress: s.progress.expect(len(subjects))}
	job.Do = func(ctx context.Context, k int, _ *A, options engine.Options) (A, engine.Status, error) {
		return ask(ctx, s.within(options), subjects[k])
	}
	// The second try of a subject may have had almost no time, and the first had its full share.
	job.Merge = func(first, _ A) A { return first }
	results, status, err := job.Run(ctx, s.options)
	answers := make([]A, len(results))
	for k, result := range results {
		if result == nil {
			answers[k] = unasked(subjects[k])
		} else {
			answers[k] = *result
		}
	}
	return answers, status, err
}
