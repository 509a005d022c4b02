package fold

import (
	"cmp"
	"context"
	"errors"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/tree/reference"
)

// Solve returns a selection that is close enough to its bound, unless it returns an error.
func (t *Tree) Solve(ctx context.Context, options Options) (Outcome, error) {
	if t.isInfeasible {
		return infeasible(), nil
	}
	found, err := solving{ctx: ctx, Options: options, folded: t.folded}.solve()
	if found.In != nil {
		found.In = t.settled.selection(found.In)
	}
	return found, err
}

// solving is one solve of a tree. Its outcomes are choices of the open elements.
type solving struct {
	Options
	folded
	ctx context.Context
}

// solve uses the solver for plain trees wherever the instance can be turned into one.
func (run solving) solve() (Outcome, error) {
	if !run.hasLimits() {
		if solve := run.plainSolver(); solve != nil {
			return solve(run)
		}
	}
	if run.ByReference {
		return run.solveByTable()
	}
	if pieces := run.pieces(); pieces != nil {
		return run.solvePieces(pieces)
	}
	first, isDone, err := run.solveLoosened()
	if isDone {
		return first, err
	}
	found, err := run.solveByLimits(first.Bound)
	if first.In != nil && (found.In == nil || run.scoreOf(first.In) > run.scoreOf(found.In)) {
		found.In = first.In
	}
	return found, err
}

// plainSolver returns the way to solve the instance, less its limits, as a plain tree. It is nil if there is none.
func (run solving) plainSolver() func(solving) (Outcome, error) {
	if run.minimize {
		if run.hasLosses() {
			return nil
		}
		return solving.solveComplement
	}
	plain, ok := run.withoutLosses()
	if !ok {
		return nil
	}
	return func(run solving) (Outcome, error) {
		return run.refine(Infeasible, func(int64) plainTree { return plain })
	}
}

// solveByLimits runs the DP that takes limits and losses, given a bound on the score.
func (run solving) solveByLimits(bound int64) (Outcome, error) {
	options := limits.Options{MemoryLimit: run.MemoryLimit, Tolerance: run.tolerance, Progress: run.report}
	var result limits.Result
	var err error
	if run.minimize {
		options.Tolerance = func(cost int64) int64 { return run.tolerance(-run.spent - cost) }
		options.Progress = func(cost, bound int64) { run.report(-run.spent-cost, -run.spent-bound) }
		result, err = run.Minimize(run.ctx, run.target, -run.spent-min(bound, -run.spent), options)
		result.Bound = -run.spent - result.Bound
	} else {
		result, err = run.Maximize(run.ctx, bound, options)
	}
	if err == nil && result.In == nil {
		return infeasible(), nil
	}
	return Outcome{result.In, result.Bound}, err
}

// solveByTable is the reference method for limits and losses. It is exact at any ε.
func (run solving) solveByTable() (Outcome, error) {
	const defaultMemory = 1 << 30
	table, err := run.Tabulate(run.ctx, cmp.Or(run.MemoryLimit, defaultMemory))
	switch {
	case errors.Is(err, halt.ErrMemory):
		return Outcome{}, reference.ErrTooLarge
	case err != nil:
		return run.solveByLimits(Unbounded) // as the context has ended, this stops at its first selection
	}
	in := table.Richest()
	if run.minimize {
		in = table.Cheapest(run.target)
	}
	if in == nil {
		return infeasible(), nil
	}
	return Outcome{in, run.scoreOf(in)}, nil
}

// tolerance returns how far above a score its bound may stay.
func (run solving) tolerance(score int64) int64 {
	if run.Epsilon == 0 {
		return 0
	}
	return epsilon.Tolerance(score, epsilon.Exact(run.Epsilon))
}
