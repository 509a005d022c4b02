package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
)

// Top returns the n best distinct selections, best first, or all of them if there are fewer.
// It goes on from best, which [Solve] returned for the same instance and options, and which stays
// first among its ties. It is an error if some selection beats the Bound of best. As in Solve, no
// selection holds a needless element or copy. Any two differ in an element that is not derived, or in its count.
//
// With Options.Differ, each selection is instead the best that differs so much from all before it.
//
// The Bound of the k-th solution bounds what the k-th selection could be, and its Status says
// how the two compare. The status returned is that of the whole list: at [Stopped] and
// [OutOfMemory] the list may also be short. Options.Start is not used, and Options.Progress is
// called once for each selection after the first.
func Top(ctx context.Context, instance Instance, best Solution, n int, options Options) ([]Solution, Status, error) {
	if n < 1 {
		return nil, 0, fmt.Errorf("%d selections were asked for", n)
	}
	if best.Status == Infeasible || best.Missing {
		return nil, best.Status, nil
	}
	if err := errors.Join(instance.validate(), options.validate()); err != nil {
		return nil, 0, err
	}
	if err := instance.check(best.Selected, best.Counts); err != nil {
		return nil, 0, err
	}
	first, err := instance.confirm(ctx, best, options)
	if err != nil {
		return nil, 0, err
	}
	list, cut := []Solution{first}, first.Status
	wanted := n
	n = min(n, instance.mostListed(first, options))
	switch {
	case cut > Approximate:
	case n == 1:
		cut = Optimal
	case options.Method == Search || instance.hasUngrouped():
		list, cut = instance.rankBySearch(ctx, list, n, options)
	case options.Differ > 0:
		list, cut, err = instance.rankDiffering(ctx, first, n, options)
	case instance.isPlainTree():
		list, cut, err = instance.rankPlainTree(ctx, first, n, options)
	default:
		list, cut, err = instance.rankAsTree(ctx, first, n, options)
	}
	if err != nil {
		return nil, 0, err
	}
	if cut == Optimal && len(list) == n && n < wanted {
		cut = OutOfMemory
	}
	return instance.ranking(list, wanted, cut, options)
}

// mostListed returns how many selections like the first fit in half of the memory. The other half is for finding them.
func (instance Instance) mostListed(first Solution, options Options) int {
	const perSelection, perEntry = 128, 8
	if options.MemoryLimit == 0 {
		return math.MaxInt
	}
	entries := len(first.Selected) + len(first.Counts)
	if !instance.isPlainTree() || options.Method == Search || options.Differ > 0 {
		entries += len(instance.Elements) // the other solvers hand each one over with an entry for every element
	}
	return int(max(1, options.MemoryLimit/2/int64(perSelection+perEntry*entries)))
}

// confirm solves again from what the caller calls the best, since all that follows rests on its
// bound. It returns that selection, with the Status Stopped or OutOfMemory if the list ends there.
func (instance Instance) confirm(ctx context.Context, best Solution, options Options) (Solution, error) {
	first := *instance.adopt(ctx, best.Selected, best.Counts)
	bound := max(instance.score(first), instance.signed(best.Bound))
	first.Status = best.Status
	first.Bound = instance.signed(bound)
	first.Method = best.Method
	if best.Status > Approximate {
		return first, nil
	}
	options.Start, options.StartCounts = first.Selected, first.Counts
	options.Progress = nil
	again, err := Solve(ctx, instance, options)
	if err == nil && instance.score(again) > bound {
		err = fmt.Errorf("the solution to go on from is not the best: another has cost %d and profit %d",
			again.Cost, again.Profit)
	}
	first.Status = again.Status
	return first, err
}

// ranking checks and orders a list, and says what is proven of each selection and of them all.
// The list was cut short for the given reason, unless that is Optimal.
func (instance Instance) ranking(list []Solution, n int, cut Status, options Options) ([]Solution, Status, error) {
	status, exact := Optimal, epsilon.Exact(options.Epsilon)
	if len(list) < n {
		status = cut
	}
	for k := range list {
		s := &list[k]
		if err := instance.check(s.Selected, s.Counts); err != nil {
			return nil, 0, fmt.Errorf("internal fault: selection %d of a ranking failed its check: %w", k+1, err)
		}
		s.Status = verdict(instance.score(*s), instance.signed(s.Bound), exact, max(cut, Stopped))
		status = max(status, s.Status)
	}
	if options.Differ == 0 {
		byScore := func(a, b Solution) int { return cmp.Compare(instance.score(b), instance.score(a)) }
		slices.SortStableFunc(list[1:], func(a, b Solution) int {
			return cmp.Or(byScore(a, b), cmp.Compare(a.Cost, b.Cost), cmp.Compare(b.Profit, a.Profit))
		})
		slices.SortStableFunc(list, byScore) // under ε, others may beat the first
	}
	return list, status, nil
}

// listed gives a ranked selection its bound. Rest bounds the score of all that are not listed.
func (instance Instance) listed(s Solution, rest int64, method Method) Solution {
	s.Bound, s.Method = instance.signed(max(instance.score(s), rest)), method
	return s
}
