package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits"
)

// rankAsTree lists the selections of an instance that folds on a tree DP, and by the search where neither DP can.
// It returns Stopped or OutOfMemory if it could not finish.
func (instance Instance) rankAsTree(ctx context.Context, first Solution, n int, options Options) ([]Solution, Status, error) {
	if f, isTree := instance.fold(); isTree {
		if best := instance.lister(ctx, f, first, options); best != nil {
			return best(n)
		}
	}
	list, cut := instance.rankBySearch(ctx, []Solution{first}, n, options)
	return list, cut, nil
}

// rankDiffering lists selections that differ. The rows that ask for that fit no tree, but the search is poor
// at limits on groups. So under limits it first sifts the DP's list of the best, for as long as a longer one yields more.
func (instance Instance) rankDiffering(ctx context.Context, first Solution, n int, options Options) ([]Solution, Status, error) {
	const growth, alwaysTried = 4, 64
	list, quiet := []Solution{first}, options
	quiet.Progress = nil
	var best func(int) ([]Solution, Status, error)
	if f, isTree := instance.fold(); isTree && f.hasLimits() {
		best = instance.lister(ctx, f, first, quiet)
	}
	isDone, cut := false, Optimal
	for length, yields := growth*min(n, alwaysTried), true; best != nil && yields && !isDone; length *= growth {
		all, status, err := best(length)
		if err != nil {
			return nil, 0, err
		}
		sifted := instance.sift(first, all[1:], n, options.Differ)
		yields, cut = len(sifted) > len(list) || length < alwaysTried, status
		isDone = cut != Optimal || len(sifted) == n || len(all) < length
		if cut == Optimal || len(sifted) > len(list) {
			list = sifted
		}
	}
	for _, s := range list[1:] {
		if options.Progress != nil {
			options.Progress(s.Profit, s.Bound)
		}
	}
	if !isDone {
		list, cut = instance.rankBySearch(ctx, list, n, options)
	}
	return list, cut, nil
}

// sift goes down a ranking, and keeps up to n selections that each have so many elements which each earlier one lacks.
func (instance Instance) sift(first Solution, others []Solution, n, least int) []Solution {
	list, marks := []Solution{first}, [][]bool{instance.marks(first.Selected)}
	for _, next := range others {
		tooAlike := func(earlier []bool) bool { return instance.countLacking(earlier, next.Selected) < least }
		if len(list) < n && !slices.ContainsFunc(marks, tooAlike) {
			list, marks = append(list, next), append(marks, instance.marks(next.Selected))
		}
	}
	return list
}

// lister returns a function that lists the n best selections on a tree DP, or nil if neither DP can.
func (instance Instance) lister(ctx context.Context, f folded, first Solution, options Options) func(n int) ([]Solution, Status, error) {
	rank := foldedSolve{ctx: ctx, Options: options, folded: f, minimize: instance.Minimize}.ranker()
	if rank == nil {
		return nil
	}
	marks, start := instance.marks(first.Selected), outcome{in: make([]bool, len(f.origin)), bound: instance.signed(first.Bound)}
	for e, i := range f.origin {
		start.in[e] = marks[i]
	}
	return func(n int) ([]Solution, Status, error) {
		ranking, cut, err := rank(start, n)
		list := make([]Solution, len(ranking.Selections))
		for k, in := range ranking.Selections {
			list[k] = instance.listed(instance.solution(f.selection(in)), ranking.Rest, options.Method)
		}
		return list, cut, err
	}
}

// ranker lists up to n choices of the open elements, the given one first, and bounds the score of the rest.
type ranker func(first outcome, n int) (limits.Ranking, Status, error)

// ranker returns nil unless one of the DPs has the same needless elements as the instance, and
// a tolerance that is no wider.
func (run foldedSolve) ranker() ranker {
	if run.minimize {
		return nil
	}
	if plain, ok := run.withoutLosses(); ok && !run.hasLimits() && (run.Epsilon == 0 || plain.offset >= 0) {
		return func(first outcome, n int) (limits.Ranking, Status, error) { return run.rankPlain(plain, first, n) }
	}
	needy := run.underMinimum()
	if slices.ContainsFunc(run.Elements, func(e limits.Element) bool { return e.Profit <= 0 && needy[e.Group] }) {
		return nil
	}
	return run.rankNested
}

func (run foldedSolve) rankPlain(plain shifted, first outcome, n int) (limits.Ranking, Status, error) {
	options, start := run.Options, plain.solution(marked(first.in))
	options.Progress = func(profit, bound int64) { run.report(profit+plain.offset, bound+plain.offset) }
	start.Bound = first.bound - plain.offset
	list, cut, err := plain.rankTree(run.ctx, start, n, options)
	ranking := limits.Ranking{Rest: NoMin}
	for _, s := range list {
		ranking.Selections = append(ranking.Selections, plain.marks(s.Selected))
		if s.Bound > s.Profit {
			ranking.Rest = s.Bound + plain.offset
		}
	}
	return ranking, cut, err
}

func (run foldedSolve) rankNested(first outcome, n int) (limits.Ranking, Status, error) {
	options := limits.Options{MemoryLimit: run.MemoryLimit, Tolerance: run.tolerance, Progress: func(_, _ int64) {}}
	ranking, err := run.Top(run.ctx, n, limits.Result{In: first.in, Bound: first.bound}, options)
	others := slices.DeleteFunc(ranking.Selections, func(in []bool) bool { return slices.Equal(in, first.in) })
	if len(others) == n { // under ε, they may all beat the first
		others, ranking.Rest = others[:n-1], max(ranking.Rest, run.scoreOf(others[n-1]))
	}
	ranking.Selections = append([][]bool{first.in}, others...)
	for _, in := range others {
		run.report(run.scoreOf(in), max(run.scoreOf(in), ranking.Rest))
	}
	switch {
	case errors.Is(err, limits.ErrMemory):
		return ranking, OutOfMemory, nil
	case err != nil:
		return ranking, Stopped, nil
	}
	return ranking, Optimal, nil
}
