package whatif

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/internal/fault"
)

// workers is how many variants are solved at once. It does not follow the machine,
// so that each one's share of the memory limit, and hence its answer, is the same everywhere.
const workers = 2

// variant is the instance after a change, with what is known of it before solving.
type variant struct {
	instance engine.Instance
	changed  []measure.Rule // the rules that the change has made or tightened
	// onlyGains and onlyLoses are set where the change can move the best score only one way.
	onlyGains, onlyLoses bool
	known                *engine.Solution // a feasible selection, if one is at hand; it wins ties
	ceiling              int64            // no selection has a higher score
	// auxiliary marks an instance that is only a step towards the answer, so neither the
	// choice of method nor a report of its profit applies.
	auxiliary bool
}

// tightened returns a variant that allows only selections that the model allows.
func (s *Solver) tightened(instance engine.Instance, changed ...measure.Rule) variant {
	return variant{instance: instance, changed: changed, onlyLoses: true, known: s.bestIfFeasible(instance), ceiling: s.ceiling(s.best)}
}

// relaxed returns a variant that allows every selection that the model allows.
func (s *Solver) relaxed(instance engine.Instance) variant {
	return variant{instance: instance, onlyGains: true, known: &s.best, ceiling: noCeiling}
}

func (s *Solver) bestIfFeasible(instance engine.Instance) *engine.Solution {
	if !found(s.best) || instance.Check(s.best.Selected) != nil {
		return nil
	}
	return &s.best
}

// outcomes solves variants and compares each with the model's own selection.
func (s *Solver) outcomes(ctx context.Context, variants ...variant) ([]Outcome, error) {
	solutions, err := s.solveAll(ctx, len(variants), func(i int) variant { return variants[i] })
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(variants))
	for i, solution := range solutions {
		share, release := timeshare.Of(ctx, len(variants)-i)
		outcomes[i], err = s.outcome(share, variants[i], solution)
		release()
		if err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

func (s *Solver) outcome(ctx context.Context, v variant, solution engine.Solution) (Outcome, error) {
	switch {
	case solution.Status == engine.Infeasible:
		return s.blocked(ctx, v)
	case solution.Missing:
		return Outcome{Answer: s.program.Answer(solution)}, nil
	}
	solution, err := s.closer(ctx, v, solution)
	return s.compare(v, solution), err
}

// solveAll first gives each of n variants an equal share of the time and memory, so that a hard one
// cannot starve the rest. Those that needed more then get all that is left, one after another.
func (s *Solver) solveAll(ctx context.Context, n int, variantAt func(int) variant) ([]engine.Solution, error) {
	s.count(0, n)
	solutions, err := s.solveInShares(ctx, n, variantAt)
	if err != nil || n == 1 {
		return solutions, err
	}
	for i, first := range solutions {
		if !cutShort(first) || ctx.Err() != nil {
			continue
		}
		// It starts afresh: where the clock stopped the first try must not decide a tie.
		v := variantAt(i)
		solutions[i], err = solve(ctx, v, s.options)
		if err != nil {
			return nil, err
		}
		if g := (goal{v.instance.Minimize}); cutShort(solutions[i]) {
			solutions[i] = g.bounded(g.better(solutions[i], first), g.ceiling(first))
		} else {
			s.count(1, 0)
		}
	}
	return solutions, nil
}

// solveOne gives a variant one of so many parts of the time.
func (s *Solver) solveOne(ctx context.Context, v variant, parts int) (engine.Solution, error) {
	ctx, release := timeshare.Of(ctx, parts)
	defer release()
	s.count(0, 1)
	defer s.count(1, 0)
	return solve(ctx, v, s.options)
}

func (s *Solver) solveInShares(ctx context.Context, n int, variantAt func(int) variant) ([]engine.Solution, error) {
	options := s.options
	if n > 1 {
		options.MemoryLimit -= options.MemoryLimit / workers * (workers - 1)
		options.Progress = nil
	}
	solutions, errs := make([]engine.Solution, n), make([]error, workers)
	var taken atomic.Int64
	work := func() (err error) {
		defer fault.Recover(&err)
		for i := int(taken.Add(1)) - 1; i < n && err == nil; i = int(taken.Add(1)) - 1 {
			share, release := timeshare.Of(ctx, (n-i+workers-1)/workers)
			solutions[i], err = solve(share, variantAt(i), options)
			release()
			if !cutShort(solutions[i]) {
				s.count(1, 0)
			}
		}
		return err
	}
	var running sync.WaitGroup
	for worker := range workers {
		running.Go(func() { errs[worker] = work() })
	}
	running.Wait()
	return solutions, cmp.Or(errs...)
}

// solve calls the engine, unless what is known settles the variant or the time is up.
func solve(ctx context.Context, v variant, options engine.Options) (engine.Solution, error) {
	g := goal{v.instance.Minimize}
	if v.known != nil {
		if g.score(*v.known) >= v.ceiling || ctx.Err() != nil {
			solution := *v.known
			solution.Status, solution.Bound = engine.Stopped, g.signed(g.loosest(v.instance))
			return g.bounded(solution, v.ceiling), nil
		}
		options.Start = v.known.Selected
		if options.Start == nil {
			options.Start = []int{} // the empty selection is a start too
		}
	}
	if v.auxiliary {
		options.Method, options.Progress = engine.Auto, nil
	}
	if slices.ContainsFunc(v.instance.Constraints, isOpen) {
		v.instance.Constraints = slices.DeleteFunc(slices.Clone(v.instance.Constraints), isOpen)
	}
	solution, err := engine.Solve(ctx, v.instance, options)
	return g.bounded(solution, v.ceiling), err
}

func isOpen(row engine.Constraint) bool { return row.Min == engine.NoMin && row.Max == engine.NoMax }

// withRows returns an instance with more rows after its own.
func withRows(instance engine.Instance, rows ...engine.Constraint) engine.Instance {
	instance.Constraints = slices.Concat(instance.Constraints, rows)
	return instance
}
