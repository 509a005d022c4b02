package fold

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/tree/rank"
)

// Ranking is distinct selections, and a bound on the score of all others.
type Ranking struct {
	Selections [][]int // ascending indexes into the instance
	Rest       int64   // Infeasible if there is no other
}

// Lister lists up to n selections, the first of which it was given. With the context's error or
// halt.ErrMemory, the ranking is true but may be short.
type Lister func(n int) (Ranking, error)

// HasLimits reports whether some group has a limit on its cost.
func (t *Tree) HasLimits() bool { return t.hasLimits() }

// Lister goes on from the best selection of a feasible tree. It returns nil unless one of the dynamic
// programs has the same needless elements as the instance, and a tolerance that is no wider.
func (t *Tree) Lister(ctx context.Context, best Outcome, options Options) Lister {
	run := solving{ctx: ctx, Options: options, folded: t.folded}
	first := Outcome{make([]bool, len(t.Elements)), best.Bound}
	for e, i := range t.settled.origin {
		first.In[e] = best.In[i]
	}
	rank := run.ranker()
	if rank == nil {
		return nil
	}
	return func(n int) (Ranking, error) {
		ranked, err := rank(first, n)
		ranking := Ranking{Rest: ranked.Rest}
		for _, in := range ranked.Selections {
			selected := []int{}
			for i, chosen := range t.settled.selection(in) {
				if chosen {
					selected = append(selected, i)
				}
			}
			ranking.Selections = append(ranking.Selections, selected)
		}
		return ranking, err
	}
}

// ranker lists up to n choices of the open elements, the given one first, and bounds the score of the rest.
type ranker func(first Outcome, n int) (limits.Ranking, error)

func (run solving) ranker() ranker {
	if run.minimize {
		return nil
	}
	if plain, ok := run.withoutLosses(); ok && !run.hasLimits() && (run.Epsilon == 0 || plain.offset >= 0) {
		return func(first Outcome, n int) (limits.Ranking, error) { return run.rankPlain(plain, first, n) }
	}
	needy := run.underMinimum()
	if slices.ContainsFunc(run.Elements, func(e limits.Element) bool { return e.Profit <= 0 && needy[e.Group] }) {
		return nil
	}
	return run.rankByLimits
}

func (run solving) rankPlain(plain plainTree, first Outcome, n int) (limits.Ranking, error) {
	whole, _ := plain.problem() // the first selection shows that it is feasible
	list, err := rank.Best(run.ctx, whole, first.In, first.Bound-plain.offset, rank.Options{
		Count: n, Epsilon: epsilon.Exact(run.Epsilon), MemoryLimit: run.MemoryLimit, ByReference: run.ByReference,
		Progress: func(profit, bound int64) { run.report(profit+plain.offset, bound+plain.offset) },
	})
	ranking := limits.Ranking{Rest: Infeasible}
	if list.Rest >= 0 {
		ranking.Rest = list.Rest + plain.offset
	}
	for _, selected := range list.Selections {
		in := make([]bool, len(plain.Elements))
		for _, e := range selected {
			in[e] = true
		}
		ranking.Selections = append(ranking.Selections, in)
	}
	return ranking, err
}

func (run solving) rankByLimits(first Outcome, n int) (limits.Ranking, error) {
	options := limits.Options{MemoryLimit: run.MemoryLimit, Tolerance: run.tolerance, Progress: func(_, _ int64) {}}
	ranking, err := run.Top(run.ctx, n, limits.Result{In: first.In, Bound: first.Bound}, options)
	others := slices.DeleteFunc(ranking.Selections, func(in []bool) bool { return slices.Equal(in, first.In) })
	if len(others) == n { // under ε, they may all beat the first
		others, ranking.Rest = others[:n-1], max(ranking.Rest, run.scoreOf(others[n-1]))
	}
	ranking.Selections = append([][]bool{first.In}, others...)
	for _, in := range others {
		run.report(run.scoreOf(in), max(run.scoreOf(in), ranking.Rest))
	}
	return ranking, err
}
