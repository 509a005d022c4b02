package engine

import (
	"context"
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

// The search, which is held to brute force elsewhere, shares nothing with the DPs' rankings.
func TestFoldedRankingsAgreeWithTheSearch(t *testing.T) {
	ctx, onDP := context.Background(), 0
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			span := rapid.SampledFrom([]int64{5, 1000, 1e15}).Draw(t, "span")
			instance := drawFolding(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 22).Draw(t, "size"), span)
			n, epsilon := rapid.IntRange(2, 40).Draw(t, "n"), rapid.SampledFrom([]float64{0, 0, 0.05}).Draw(t, "epsilon")
			top := func(options Options) []Solution {
				best, _ := Solve(ctx, instance, options)
				list, status, err := Top(ctx, instance, best, n, options)
				if err != nil || status > Approximate && status != Infeasible {
					t.Fatalf("%+v: got %v, %v", instance, status, err)
				}
				return list
			}
			got, want := top(Options{Epsilon: epsilon}), top(Options{Method: Search})
			if len(got) != len(want) {
				t.Fatalf("%+v: got %d selections, want %d", instance, len(got), len(want))
			}
			seen := map[string]bool{}
			for k, s := range got {
				score, key := instance.score(want[k]), fmt.Sprint(s.Selected)
				if seen[key] || instance.signed(s.Bound) < score || epsilon == 0 && instance.score(s) != score {
					t.Fatalf("%+v: selection %d is %+v, want %+v", instance, k, s, want[k])
				}
				seen[key] = true
				if len(instance.adopt(ctx, s.Selected, nil).Selected) < len(s.Selected) {
					t.Fatalf("%+v: selection %d, %v, holds a needless element", instance, k, s.Selected)
				}
			}
			if len(got) > 1 && got[1].Method == Auto && !instance.isPlainTree() {
				onDP++
			}
		}
	})
	if onDP < 100 {
		t.Errorf("only %d rankings ran on a DP", onDP)
	}
}
