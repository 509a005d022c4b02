package parts

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func TestRewritingByPartsMissesNothing(t *testing.T) {
	searchtest.Check(t, 800, func(rng *rand.Rand) bool {
		span := searchtest.Span(rng)
		p := searchtest.Shape{
			Columns: 9, Wide: rng.IntN(2), Knapsacks: 2 + rng.IntN(2), Long: rng.IntN(3), Short: rng.IntN(4), Span: span,
		}.Draw(rng)
		c, want := searchtest.Collect(p, rng, span)
		if !c.State.Propagate() {
			return false
		}
		split, optimum := Find(c.State, searchtest.Bound(c.State, rng), c), searchtest.Optimum(p)
		if split == nil {
			return false
		}
		if split.Bound() < optimum {
			t.Fatalf("the bound %d is below the optimum %d", split.Bound(), optimum)
		}
		for _, all := range []bool{false, true} {
			r, ok := split.Rewrite(c.Target, all, c)
			if !ok || r != nil && len(r.Profit) > 11 {
				return false
			}
			got, best := rewrittenSelections(t, p, r, c.Target)
			if all && !maps.Equal(got, want) || len(want) > 0 && best != optimum {
				t.Fatalf("%d selections up to %d became %d up to %d", len(want), optimum, len(got), best)
			}
		}
		return split.Lost > 0
	})
}

// rewrittenSelections lists those that reach the target, and holds each to the first problem's rows.
func rewrittenSelections(t *testing.T, p *linear.Problem, r *Rewritten, target int64) (map[string]int64, int64) {
	all, best := map[string]int64{}, searchtest.None
	if r == nil {
		return all, best
	}
	searchtest.Each(r.Problem, func(counts []int64, profit int64) {
		counts, best = r.Selection(counts), max(best, profit)
		if !searchtest.Allows(p.Rows, counts) {
			t.Fatalf("%v breaks a row", counts)
		}
		if profit >= target {
			all[fmt.Sprint(counts)] = profit
		}
	})
	return all, best
}
