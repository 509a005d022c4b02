package tree

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// core returns the problem of the node's most doubtful elements, and the fates that made it.
//
// Small elements have small losses, and cannot make up for a wrong choice of a far larger one.
// So open elements that cost more than a whole core of the typical size join it, up to half as many.
func (n *node) core(target int64, size int) (*problem.Problem, []problem.Fate) {
	gap := n.guide.Gap(target)
	fates := n.prices.Fix(n.guide.Base.In, -1)
	costs := []int64{0}
	for _, e := range leastKeys(n.keys, size) {
		fates[e] = problem.Open
		costs = append(costs, n.Cost[e])
	}
	slices.Sort(costs)
	typical := float64(costs[len(costs)/2])
	var large []int32
	for e, cost := range n.Cost {
		if float64(cost) > typical*float64(size) && n.prices.Loss[e] <= gap && fates[e] != problem.Open {
			large = append(large, int32(e))
		}
	}
	keys := make([]float64, len(large))
	for i, e := range large {
		keys[i] = n.keys[e]
	}
	for _, i := range leastKeys(keys, size/2) {
		fates[large[i]] = problem.Open
	}
	core, _ := n.Restrict(fates, n.prices.Tighten(n.Problem, gap)) // the base fits
	return core, fates
}

// leastKeys returns the indexes of the k least finite keys, the first of equals preferred.
func leastKeys(keys []float64, k int) []int32 {
	if k == 0 {
		return nil
	}
	// Find the k-th least key, by keeping up to 2k low ones and halving them when full.
	low, limit := make([]float64, 0, min(2*k, len(keys))), math.MaxFloat64
	for i, key := range keys {
		if key < limit {
			low = append(low, key)
		}
		if len(low) == 2*k || i == len(keys)-1 && len(low) > k {
			slices.Sort(low)
			low, limit = low[:k], low[k-1]
		}
	}
	ties := len(low) // becomes how many keys equal to the limit are wanted
	for _, key := range low {
		if key < limit {
			ties--
		}
	}
	least := make([]int32, 0, len(low))
	for e, key := range keys {
		if key == limit && ties > 0 {
			ties--
		} else if key >= limit {
			continue
		}
		least = append(least, int32(e))
	}
	return least
}
