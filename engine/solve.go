package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/tree/reference"
)

// ErrTooLarge is returned where the reference method's table would not fit in memory.
var ErrTooLarge = reference.ErrTooLarge

// ErrNotTree is returned where the reference method is given constraints that do not fit the tree.
var ErrNotTree = errors.New("the reference method takes only rules that fit the tree of groups")

// Solve returns the best selection. When the context ends or memory runs out it returns the best
// so far, with a bound and no error.
//
// An element with no profit or a loss, or under Minimize with no cost, is selected only where it
// is needed: dropping it, with the other such elements that require it, would break a rule or make
// the selection worse through its derived elements. The same goes for each of its copies.
//
// An error means that the instance or the options are invalid, or is [ErrTooLarge] or [ErrNotTree].
func Solve(ctx context.Context, instance Instance, options Options) (Solution, error) {
	if err := errors.Join(instance.validate(), options.validate()); err != nil {
		return Solution{}, err
	}
	options.Progress = instance.onlyForward(options.Progress)
	run := solving{ctx: ctx, instance: instance, Options: options}
	if options.Start != nil {
		run.start = instance.adopt(ctx, options.Start, options.StartCounts)
	}
	solution, err := run.solve()
	if err != nil || solution.Status == Infeasible || solution.Missing {
		return solution, err
	}
	err = instance.check(solution.Selected, solution.Counts)
	if err == nil && instance.signed(solution.Bound) < instance.score(solution) {
		err = errors.New("it beats its bound")
	}
	if err != nil {
		return Solution{}, fmt.Errorf("internal fault: an answer with cost %d, profit %d and bound %d failed its check: %w",
			solution.Cost, solution.Profit, solution.Bound, err)
	}
	return solution, nil
}

func (options Options) validate() error {
	if !(options.Epsilon >= 0 && options.Epsilon < 1) {
		return fmt.Errorf("epsilon is %v, and must be from 0 to below 1", options.Epsilon)
	}
	if options.Method < Auto || options.Method > Search || options.MemoryLimit < 0 || options.Differ < 0 {
		return errors.New("the method is unknown, or the memory limit or Differ is negative")
	}
	return nil
}

// adopt makes a tidy solution of a caller's selection, or returns nil if that is not feasible.
func (instance Instance) adopt(ctx context.Context, selected []int, counts []int64) *Solution {
	if instance.checkForm(selected, counts) != nil {
		return nil
	}
	s := instance.solutionOf(instance.withDerived(instance.amounts(selected, counts)))
	if instance.check(s.Selected, s.Counts) != nil {
		return nil
	}
	s = instance.tidied(ctx, s)
	return &s
}

// solving is one call of Solve.
type solving struct {
	Options
	ctx      context.Context
	instance Instance
	start    *Solution // Options.Start, if it is feasible
}

// solve runs the method, and prefers the start to its answer wherever the guarantee allows.
func (run solving) solve() (Solution, error) {
	instance, exact := run.instance, epsilon.Exact(run.Epsilon)
	found, err := run.within(run.Epsilon)
	if err != nil || found.Status == Infeasible || found.Missing && run.start == nil {
		return found, err
	}
	meets := func(s Solution) bool { return instance.signed(found.Bound) <= epsilon.Enough(instance.score(s), exact) }
	if start := run.start; start != nil {
		// The start may meet the guarantee although this bound is too loose to show it.
		beaten := instance.score(found) > epsilon.Enough(instance.score(*start), exact)
		if !found.Missing && !beaten && !meets(*start) && meets(found) {
			if finer, err := run.within(run.Epsilon / 16); err == nil {
				found.Bound = instance.signed(min(instance.signed(found.Bound), instance.signed(finer.Bound)))
			}
		}
		if found.Missing || meets(*start) || instance.score(*start) >= instance.score(found) {
			found = found.holding(*start)
		}
	}
	found.Status = verdict(instance.score(found), instance.signed(found.Bound), exact, max(found.Status, Stopped))
	return found, nil
}

// within runs the method that suits the instance. The Status is Infeasible, or the one to give if
// the bound is not good enough.
func (run solving) within(allowed float64) (Solution, error) {
	instance, options := run.instance, run.Options
	options.Epsilon = allowed
	options.Start, options.StartCounts = nil, nil
	// Under ε the start stays out of the method, so that an unchanged instance repeats its answer.
	if run.start != nil && allowed == 0 {
		options.Start, options.StartCounts = run.start.Selected, run.start.Counts
	}
	found, err := instance.dispatch(run.ctx, options)
	if found.Missing && err == nil {
		if least := instance.adopt(run.ctx, instance.required(), nil); least != nil {
			return found.holding(*least), nil
		}
	}
	if err != nil || found.Status == Infeasible || found.Missing {
		return found, err
	}
	found = instance.tidied(run.ctx, found)
	if !instance.Minimize && found.Profit < found.Bound {
		found = instance.tidied(run.ctx, instance.toppedUp(found))
	}
	return found, nil
}
