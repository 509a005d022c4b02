package supply

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// bestByTable returns the most profit for each budget, by the textbook table.
func bestByTable(kinds []Kind, budget int64) []int64 {
	best := make([]int64, budget+1)
	for _, kind := range kinds {
		for room := budget; room >= kind.Cost; room-- {
			for copies := int64(1); copies <= min(kind.Copies, room/kind.Cost); copies++ {
				best[room] = max(best[room], best[room-copies*kind.Cost]+copies*kind.Profit)
			}
		}
	}
	return best
}

func TestTheUsefulCopiesEarnAsMuchAsAll(t *testing.T) {
	var before, after int64
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		span := []int64{12, 30, 100, 300, 50_000}[seed%5]
		budget, isAll := rng.Int64N(min(20*span, 120_000)), seed%3 > 0
		kinds := make([]Kind, 1+rng.IntN(12))
		for k := range kinds {
			cost := 1 + rng.Int64N(span)
			kinds[k] = Kind{cost, max(1, cost+rng.Int64N(span/6)-span/12), 1 + rng.Int64N(3)}
			if rng.IntN(3) > 0 {
				kinds[k].Copies = max(1, budget/cost+rng.Int64N(2))
			}
		}
		want := bestByTable(kinds, budget)
		for k, copies := range Useful(kinds, budget, isAll) {
			before, after = before+kinds[k].Copies, after+copies
			kinds[k].Copies = copies
		}
		// Where other things share the budget, any part of it may be what is left for the kinds.
		if got := bestByTable(kinds, budget); got[budget] != want[budget] || !isAll && !slices.Equal(got, want) {
			t.Fatalf("seed %d: the useful copies earn %d, and all %d", seed, got[budget], want[budget])
		}
	}
	if 4*after > 3*before {
		t.Errorf("%d of %d copies were kept", after, before)
	}
}
