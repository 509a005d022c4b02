package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// A weigher suggests weights by which to split a node, given how much of each element its fractional
// optimum holds, or returns nil. Any whole-number weights split a node soundly. A weigher only
// guesses which will help, so floating point is safe in it.
type weigher func(n *node, fractions []float64) []int8

// countWeights counts all elements. Where profit is cost plus a constant, the
// budget seldom buys k + 1, and under a cap of k the bound is exact.
func countWeights(n *node, _ []float64) []int8 { return slices.Repeat([]int8{1}, n.Len()) }

// stepWeights applies where the elements lie on a few parallel lines: profit = slope × cost + weight × step.
// A fee for each element gives weights of −1, and bonuses of 5, 10 and 20 give 1, 2 and 4. A selection's
// profit then follows from its cost and its weight, so with the weight whole the bound is exact.
// An element between two lines gets the weight of the higher, which keeps that bound true of it.
func stepWeights(n *node, _ []float64) []int8 {
	const doubtful, spread, slack = 16, 200, 1e-6
	slope, found := commonSlope(n.Problem, leastKeys(n.keys, doubtful))
	if !found {
		return nil
	}
	height := func(e int) float64 { return float64(n.Profit[e]) - slope*float64(n.Cost[e]) }
	var sample []int
	for e := 0; e < n.Len(); e += 1 + n.Len()/spread {
		sample = append(sample, e)
	}
	slices.SortFunc(sample, func(a, b int) int { return cmp.Compare(height(a), height(b)) })
	rounding := slack * max(-height(sample[0]), height(sample[len(sample)-1]))
	var step float64
	for i := 2; i < len(sample); i++ {
		// Three elements of one height make a line. The step divides the heights of all lines.
		if a, b := sample[i-2], sample[i]; height(b)-height(a) <= rounding && n.Cost[a] != n.Cost[b] {
			for rest := math.Abs(height(b)); rest > rounding; {
				step, rest = rest, math.Abs(math.Remainder(step, rest))
			}
		}
	}
	if step == 0 {
		return nil
	}
	weights := make([]int8, n.Len())
	for e := range weights {
		weights[e] = int8(min(max(math.Ceil(height(e)/step-slack), -math.MaxInt8), math.MaxInt8))
	}
	return weights
}

// commonSlope returns the slope that most pairs of the sampled elements have between them, if many do.
func commonSlope(p *problem.Problem, sample []int32) (slope float64, found bool) {
	pairs, most := map[float64]int{}, 0
	for i, a := range sample {
		for _, b := range sample[:i] {
			if p.Cost[a] == p.Cost[b] {
				continue
			}
			between := float64(p.Profit[a]-p.Profit[b]) / float64(p.Cost[a]-p.Cost[b])
			pairs[between]++
			if pairs[between] > most {
				slope, most = between, pairs[between]
			}
		}
	}
	return slope, most > len(sample)/2
}

// tierWeights counts the elements on one line of an earlier split by stepWeights. That split's bound
// is reached only at its limit exactly. If the limit is odd and the core has only weights of 2 and 4,
// no round gets there. This split forces the count of such a tier to be whole, which brings in another.
// It seldom lowers the bound, so it is kept to a few levels, and to nodes where many elements tie.
func tierWeights(n *node, fractions []float64) []int8 {
	const deepest = 3
	if len(n.rows) == 0 || len(n.rows) > deepest || n.losingAtMost(0) < n.Len()/4 {
		return nil
	}
	for _, row := range n.rows {
		lightest, heaviest := int(slices.Min(row.Weight)), int(slices.Max(row.Weight))
		if heaviest-lightest < 2 {
			continue // the row is itself a count
		}
		counts := make([]float64, heaviest-lightest+1)
		for e, weight := range row.Weight {
			counts[int(weight)-lightest] += fractions[e]
		}
		for tier := heaviest; tier >= lightest; tier-- {
			if !isWhole(counts[tier-lightest]) {
				return counting(n, func(e int) bool { return int(row.Weight[e]) == tier })
			}
		}
	}
	return nil
}

// exchange is the fraction of a swap, of a cheap element for an expensive one, on which a fractional
// optimum spends the last of the budget. Adding an element is a swap for one that costs nothing.
type exchange struct {
	cheap, expensive int64   // their costs
	room             float64 // what it spends
}

// widestExchange returns the exchange that is furthest in cost from being whole or absent.
func widestExchange(n *node, fractions []float64) (widest exchange) {
	var partial []int
	for e, fraction := range fractions {
		if !isWhole(fraction) {
			partial = append(partial, e)
		}
	}
	slices.SortFunc(partial, func(a, b int) int { return cmp.Compare(n.Cost[b], n.Cost[a]) })
	var above, furthest float64 // above is the count of the elements seen so far
	for i, e := range partial {
		above += fractions[e]
		x := exchange{expensive: n.Cost[e]}
		if i+1 < len(partial) {
			x.cheap = n.Cost[partial[i+1]]
		}
		width := float64(x.expensive - x.cheap)
		x.room = (above - math.Floor(above)) * width
		if distance := min(x.room, width-x.room); distance > furthest {
			widest, furthest = x, distance
		}
	}
	return widest
}

// concaveWeights counts the elements that could be swapped for the exchange's expensive one within
// its room. Where profit is concave in cost, that whole swap is the best use of the room.
func concaveWeights(n *node, fractions []float64) []int8 {
	x := widestExchange(n, fractions)
	return counting(n, func(e int) bool { return n.Cost[e] >= x.expensive-int64(x.room) })
}

// convexWeights counts the elements that are too expensive to replace the exchange's cheap one within
// its room. Where profit is convex in cost, the most expensive of the others is the best use of the room.
func convexWeights(n *node, fractions []float64) []int8 {
	x := widestExchange(n, fractions)
	return counting(n, func(e int) bool { return n.Cost[e] > x.cheap+int64(x.room) })
}

// counting returns the weights that count a set of elements.
func counting(n *node, member func(e int) bool) []int8 {
	weights := make([]int8, n.Len())
	for e := range weights {
		if member(e) {
			weights[e] = 1
		}
	}
	return weights
}

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-7 }
