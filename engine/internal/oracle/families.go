package oracle

import (
	"math"
	"math/rand/v2"
)

// NearTies makes a case of up to 400 elements whose profits have 15 or 16 digits, and whose ratios
// of profit to cost differ only in the last two. Floating point can hardly tell them apart.
func NearTies(seed uint64, n int) Case {
	rng := rand.New(rand.NewPCG(seed, 1))
	ratio := []int64{1e14, 1e15, 1e14 + rng.Int64N(9e14)}[rng.IntN(3)]
	return fill(rng, drawTree(rng, n), n, func() (cost, profit int64) {
		cost = 1 + rng.Int64N(9)
		return cost, ratio*cost + rng.Int64N(20)
	})
}

// Awkward makes a case on which the relaxation's bound is weak. Costs are up to about span, and
// profits up to three times that. The seed's remainder by five picks the family.
func Awkward(seed uint64, n int, span int64) Case {
	rng := rand.New(rand.NewPCG(seed, 2))
	fee := 1 + span/(4+rng.Int64N(12))
	slope := 1 + rng.Int64N(2)
	power := []float64{0.5, 1.3, 2}[rng.IntN(3)]
	unit, odd := 2+rng.Int64N(2+span/8), 1+rng.IntN(4)
	round := func(value int64) int64 {
		if rng.IntN(n) < odd {
			return value
		}
		return value - value%unit
	}
	families := []func(c int64) (cost, profit int64){
		// A curve: convex or concave.
		func(c int64) (int64, int64) {
			return c, 1 + int64(float64(span)*math.Pow(float64(c)/float64(span), power))
		},
		// A fee for each element.
		func(c int64) (int64, int64) { return c, max(1, slope*c-fee) },
		// A bonus in tiers.
		func(c int64) (int64, int64) { return c, slope*c + fee*(1+rng.Int64N(3)) },
		// Round costs but for a few.
		func(c int64) (int64, int64) {
			c = round(c)
			return c, slope * c
		},
		// Round profits but for a few.
		func(c int64) (int64, int64) { return c, round(c) },
	}
	draw := families[seed%uint64(len(families))]
	return fill(rng, drawTree(rng, n), n, func() (cost, profit int64) { return draw(1 + rng.Int64N(span)) })
}
