package whatif

import (
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// ErrTooLarge is returned where a change takes the model's numbers beyond what the engine holds.
var ErrTooLarge = errors.New("the numbers are too large to solve for")

// change edits a model, and returns the rules that it has made or tightened. It finds its subject by
// address, since it also edits the widened model in which a conflict is sought, whose indexes differ.
type change func(*lang.Model) (*lang.Model, []measure.Rule)

// variant is the model after a change, with what is known of it before solving.
type variant struct {
	model   *lang.Model
	program *lower.Program // the model lowered, if that is at hand
	change  change         // set where the variant may have no selection, and the user is to hear why
	// onlyGains and onlyLoses are set where the change can move the best objective only one way.
	onlyGains, onlyLoses bool
	// starts are selections at hand. The best of those that fit is kept unless beaten, and the first wins a tie.
	starts []lower.Answer
	known  *lower.Answer // one that is sure to fit and has the variant's totals, in place of starts
	bound  *lang.Number  // no selection has a better objective; nil where nothing is known
	// auxiliary marks a model that is only a step towards the answer, so neither the
	// choice of method nor a report of its objective applies.
	auxiliary bool
}

// changed returns the variant after a change that may gain or lose.
func (s *Solver) changed(c change) variant {
	model, _ := c(s.model)
	return variant{model: model, change: c, starts: []lower.Answer{s.best}}
}

// tightened returns the variant after a change that allows only selections that the model allows.
func (s *Solver) tightened(c change) variant {
	v := s.changed(c)
	v.onlyLoses, v.bound = true, &s.best.Bound
	return v
}

// relaxed returns a variant that allows every selection that the model allows.
func (s *Solver) relaxed(model *lang.Model) variant {
	return variant{model: model, onlyGains: true, starts: []lower.Answer{s.best}}
}

// outcomes solves some variants side by side, and compares each with the model's own selection.
func (s *Solver) outcomes(ctx context.Context, n int, variantAt func(int) variant) ([]Outcome, error) {
	job := batch.Job[Outcome]{Tasks: n, Progress: s.progress.expect(n)}
	job.Do = func(ctx context.Context, i int, _ *Outcome, options engine.Options) (Outcome, engine.Status, error) {
		v := variantAt(i)
		answer, err := solve(ctx, v, options)
		if err != nil {
			return Outcome{}, 0, err
		}
		outcome, err := s.within(options).outcome(ctx, v, answer)
		return outcome, outcome.Proof(), err
	}
	job.Merge = func(first, second Outcome) Outcome {
		if s.beats(first.Answer, second.Answer) || second.Missing {
			return first
		}
		return second
	}
	results, _, err := job.Run(ctx, s.options)
	outcomes := slices.Repeat([]Outcome{unanswered()}, n)
	for i, result := range results {
		if result != nil {
			outcomes[i] = *result
		}
	}
	return outcomes, err
}

// outcomeOf is [Solver.outcomes] for one variant.
func (s *Solver) outcomeOf(ctx context.Context, v variant) (Outcome, error) {
	answer, err := s.solveOne(ctx, v, 1)
	if err != nil {
		return Outcome{}, err
	}
	return s.outcome(ctx, v, answer)
}

// outcome describes the answer to a variant.
func (s *Solver) outcome(ctx context.Context, v variant, answer lower.Answer) (Outcome, error) {
	switch {
	case answer.Status == engine.Infeasible:
		return s.blocked(ctx, v)
	case answer.Missing:
		return Outcome{Answer: answer}, nil
	}
	if element := endless(v.model, answer); element != nil {
		return Outcome{Answer: lower.Answer{Status: answer.Status}, Endless: element}, nil
	}
	answer, err := closer(ctx, v.model, s.best, answer)
	return s.compare(v, answer), err
}

// solveOne gives a variant one of so many parts of the time.
func (s *Solver) solveOne(ctx context.Context, v variant, parts int) (lower.Answer, error) {
	ctx, release := timeshare.Of(ctx, parts)
	defer release()
	s.progress.count(0, 1)
	defer s.progress.count(1, 0)
	return solve(ctx, v, s.options)
}

// solve lowers a variant and calls the engine, unless what is known settles it or the time is up.
func solve(ctx context.Context, v variant, options engine.Options) (lower.Answer, error) {
	g, start := goalOf(v.model), v.start()
	settled := found(start) && v.bound != nil && g.Gain(start.Objective, *v.bound).Sign() <= 0
	if settled {
		start.Status, start.Bound = engine.Optimal, start.Objective
		return start, nil
	}
	if ctx.Err() != nil {
		return g.bounded(g.better(unsolved(v.model), start), v.bound), nil
	}
	if v.model.Budget.Limit.Sign() < 0 && !v.model.Budget.Unlimited {
		return lower.Answer{Status: engine.Infeasible}, nil
	}
	program := v.program
	if program == nil {
		var diags lang.Diagnostics
		program, diags = lower.Lower(v.model)
		if slices.ContainsFunc(diags, func(d lang.Diagnostic) bool { return d.Code == lang.CodeInfeasible }) {
			return lower.Answer{Status: engine.Infeasible}, nil
		}
	}
	if program == nil {
		return lower.Answer{}, ErrTooLarge
	}
	if found(start) {
		// The empty selection is a start too, and so must not be nil.
		entries := append([]int{}, start.Selected...)
		options.Start, options.StartCounts, _ = program.Start(entries, start.Units)
	}
	if v.auxiliary {
		options.Method, options.Progress = engine.Auto, nil
	}
	solution, err := engine.Solve(ctx, program.Instance, options)
	return g.bounded(program.Answer(solution), v.bound), err
}

// withLimit returns the variant with another limit on the budget. Where that changes
// nothing else, it shares the solver's instance, since lowering takes as long as an easy solve.
func (s *Solver) withLimit(limit lang.Number) variant {
	v := variant{model: edit.Move(s.model, limit, measure.BudgetLimit())}
	isOwnModel := s.model == s.program.Model
	if isOwnModel && !s.Minimize && s.best.Units == nil && found(s.best) {
		program := *s.program
		program.Model, program.Instance.Budget = v.model, program.Budget(limit)
		v.program = &program
	}
	return v
}

// start returns the best of the variant's starts that fits it, in the variant's numbers. It may be Missing.
func (v variant) start() lower.Answer {
	if v.known != nil {
		return *v.known
	}
	g, best := goalOf(v.model), lower.Answer{Missing: true}
	for _, answer := range v.starts {
		if !found(answer) {
			continue
		}
		answer = totalled(v.model, answer)
		if g.beats(answer, best) && broken(v.model, answer) == nil {
			best = answer
		}
	}
	return best
}
