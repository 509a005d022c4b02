package engine

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/fold"
	"github.com/blm-lang/blmc/engine/internal/tree/rank"
)

// lister lists up to n selections, and returns Stopped or OutOfMemory if it could not finish.
type lister func(n int) ([]Solution, Status, error)

// rankPlainTree is the lister of an instance that needs no folding.
func (instance Instance) rankPlainTree(
	ctx context.Context, first Solution, n int, options Options,
) ([]Solution, Status, error) {
	whole, _ := instance.problem() // the first selection shows that it is feasible
	ranked, err := rank.Best(ctx, whole, instance.marks(first.Selected), first.Bound, rank.Options{
		Count: n, Epsilon: epsilon.Exact(options.Epsilon), ByReference: options.Method == Reference,
		MemoryLimit: options.MemoryLimit, Progress: options.Progress,
	})
	return instance.allListed(ctx, fold.Ranking(ranked), err, options.Method)
}

func (instance Instance) allListed(
	ctx context.Context, ranking fold.Ranking, err error, method Method,
) ([]Solution, Status, error) {
	list := make([]Solution, len(ranking.Selections))
	for k, selected := range ranking.Selections {
		list[k] = instance.listed(instance.solution(selected), ranking.Rest, method)
	}
	cut, err := cutBy(ctx, err)
	return list, cut, err
}

// lister returns nil unless the instance folds into a tree whose dynamic program can list its selections.
// It also reports whether that tree has limits on groups.
func (instance Instance) lister(ctx context.Context, first Solution, options Options) (best lister, hasLimits bool) {
	t, isTree := instance.encoded().Settle().AsTree()
	if !isTree {
		return nil, false
	}
	start := fold.Outcome{In: instance.marks(first.Selected), Bound: instance.signed(first.Bound)}
	list := t.Lister(ctx, start, instance.foldOptions(options))
	if list == nil {
		return nil, false
	}
	return func(n int) ([]Solution, Status, error) {
		ranking, err := list(n)
		return instance.allListed(ctx, ranking, err, options.Method)
	}, t.HasLimits()
}

// rankAsTree lists the selections of an instance that folds on a tree DP, and by the search where neither DP can.
// It returns Stopped or OutOfMemory if it could not finish.
func (instance Instance) rankAsTree(
	ctx context.Context, first Solution, n int, options Options,
) ([]Solution, Status, error) {
	if best, _ := instance.lister(ctx, first, options); best != nil {
		return best(n)
	}
	list, cut := instance.rankBySearch(ctx, []Solution{first}, n, options)
	return list, cut, nil
}

// rankDiffering lists selections that differ. The rows that ask for that fit no tree, but the search is poor
// at limits on groups. So under limits it first sifts the DP's list of the best, for as long as a longer
// one yields more.
func (instance Instance) rankDiffering(
	ctx context.Context, first Solution, n int, options Options,
) ([]Solution, Status, error) {
	const growth, alwaysTried = 4, 64
	list, quiet := []Solution{first}, options
	quiet.Progress = nil
	best, hasLimits := instance.lister(ctx, first, quiet)
	isDone, cut := false, Optimal
	for length, yields := growth*min(n, alwaysTried), true; hasLimits && yields && !isDone; length *= growth {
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
