package engine

import (
	"math/rand/v2"
	"testing"
)

// heldChains makes idle elements that each require one of the few before, in a shuffled order.
// Some are held in by a constraint with weights of both signs, which no single element decides.
func heldChains(seed uint64, n int, isHeld func(rng *rand.Rand, depth int) bool) Instance {
	rng := rand.New(rand.NewPCG(seed, 6))
	instance, names := Instance{Budget: int64(n), Elements: make([]Element, n)}, rng.Perm(n)
	weights := make([]int64, n)
	for depth, i := range names {
		if isHeld(rng, depth) {
			weights[i] = []int64{2, 2, -1}[rng.IntN(3)]
		}
		if depth > 0 || seed%5 == 4 {
			other := names[(depth+n-1-rng.IntN(1+min(depth, int(seed%3))))%n]
			terms := []Term{{i, 1}, {other, -1}}
			if other < i {
				terms[0], terms[1] = terms[1], terms[0]
			}
			instance.Constraints = append(instance.Constraints, Constraint{terms, NoMin, 0})
		}
	}
	balance := Constraint{Max: NoMax}
	for i, weight := range weights {
		balance.Terms, balance.Min = append(balance.Terms, Term{i, weight}), balance.Min+weight
	}
	if balance.Min -= int64(seed % 2); seed%4 < 2 {
		balance.Max = balance.Min + int64(seed%2)
	}
	instance.Constraints = append(instance.Constraints, balance)
	return instance
}

func TestTidyingLeavesNothingNeedlessInLongChains(t *testing.T) {
	for seed := range uint64(60) {
		instance := heldChains(seed, 90, func(rng *rand.Rand, _ int) bool { return rng.IntN(12) == 0 })
		got := instance.tidied(t.Context(), instance.solution(everything(90)))
		if err := instance.check(got.Selected, nil); err != nil || hasNeedlessCopy(instance, got) {
			t.Fatalf("seed %d: %v is infeasible or has a needless element: %v", seed, got.Selected, err)
		}
	}
}

func TestTidyingAChainTakesLinearWork(t *testing.T) {
	const n = 20_000
	for seed := range uint64(12) {
		instance := heldChains(seed, n, func(_ *rand.Rand, depth int) bool { return depth%(n/4) == n/4-1 })
		d := newDraft(instance, instance.links(), instance.amounts(everything(n), nil))
		tidying := newTidying(t.Context(), d)
		for hasDropped := true; hasDropped; {
			hasDropped = tidying.pass()
		}
		if d.work > 40*few*n {
			t.Errorf("seed %d: %d steps for each element", seed, d.work/n)
		}
	}
}
