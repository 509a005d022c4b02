package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/blm-lang/blmc/engine/internal/limits"
)

// solveAsTree answers an instance with Constraints, Minimize or negative profits on a tree DP,
// or reports false if it is no tree.
func (instance Instance) solveAsTree(ctx context.Context, options Options) (solution Solution, isTree bool, err error) {
	f, isTree := instance.fold()
	switch {
	case !isTree:
		return Solution{}, false, nil
	case f.infeasible:
		return Solution{Status: Infeasible}, true, nil
	}
	run := foldedSolve{ctx: ctx, Options: options, folded: f, minimize: instance.Minimize}
	found, err := run.solve()
	if err != nil || found.status == Infeasible {
		return Solution{Status: Infeasible}, true, err
	}
	solution.Missing = found.in == nil
	if !solution.Missing {
		solution = instance.solution(f.selection(found.in))
	}
	solution.Status, solution.Bound = found.status, instance.signed(found.bound)
	return solution, true, nil
}

// foldedSolve is one solve of a folded instance. It deals in scores, as goal.go defines them.
type foldedSolve struct {
	Options
	folded
	ctx      context.Context
	minimize bool
}

// outcome is a choice of the open elements, and a bound on the score.
type outcome struct {
	in     []bool // nil if there is none yet
	bound  int64
	status Status // Infeasible, or the one to give if the bound is not good enough
}

// solve uses the solver for plain trees wherever the instance can be turned into one.
func (run foldedSolve) solve() (outcome, error) {
	if !run.hasLimits() {
		if solve := run.plainSolver(); solve != nil {
			return solve(run)
		}
	}
	if run.Method == Reference {
		return run.solveByTable()
	}
	if pieces := run.pieces(); pieces != nil {
		return run.solvePieces(pieces)
	}
	first, isDone, err := run.solveLoosened()
	if isDone {
		return first, err
	}
	found := run.solveNested(first.bound)
	if first.in != nil && (found.in == nil || run.scoreOf(first.in) > run.scoreOf(found.in)) {
		found.in = first.in
	}
	return found, nil
}

// plainSolver returns the way to solve the instance, less its limits, as a plain tree. It is nil if there is none.
func (run foldedSolve) plainSolver() func(foldedSolve) (outcome, error) {
	if run.minimize {
		if run.hasLosses() {
			return nil
		}
		return foldedSolve.solveComplement
	}
	plain, ok := run.withoutLosses()
	if !ok {
		return nil
	}
	return func(run foldedSolve) (outcome, error) {
		return run.refine(NoMin, func(int64) shifted { return plain })
	}
}

// solveNested runs the DP that takes limits and losses, given a bound on the score.
func (run foldedSolve) solveNested(bound int64) outcome {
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
	found := outcome{result.In, result.Bound, Stopped}
	switch {
	case errors.Is(err, limits.ErrMemory):
		found.status = OutOfMemory
	case err == nil && result.In == nil:
		found.status = Infeasible
	}
	return found
}

// solveByTable is the reference method for limits and losses. It is exact at any ε.
func (run foldedSolve) solveByTable() (outcome, error) {
	const defaultMemory = 1 << 30
	table, err := run.Tabulate(run.ctx, cmp.Or(run.MemoryLimit, defaultMemory))
	switch {
	case errors.Is(err, limits.ErrMemory):
		return outcome{}, ErrTooLarge
	case err != nil:
		return run.solveNested(NoMax), nil // as the context has ended, this stops at its first selection
	}
	in := table.Richest()
	if run.minimize {
		in = table.Cheapest(run.target)
	}
	if in == nil {
		return outcome{status: Infeasible}, nil
	}
	return outcome{in, run.scoreOf(in), Stopped}, nil
}

// tolerance returns how far above a score its bound may stay.
func (run foldedSolve) tolerance(score int64) int64 {
	if run.Epsilon == 0 {
		return 0
	}
	return enough(score, exactly(run.Epsilon)) - score
}

func (run foldedSolve) report(score, bound int64) {
	if run.minimize {
		score, bound = -score, -bound
	}
	if run.Progress != nil {
		run.Progress(score, bound)
	}
}
