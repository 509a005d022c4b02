// Package oracle makes random instances for the engine's tests, and solves them by plain means.
package oracle

import (
	"math"
	"math/rand/v2"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Case is an instance. Its first group is the root.
type Case struct {
	Budget int64
	Items  []problem.Item
	Groups []problem.Group
}

// Draw makes a case of n elements with costs up to span and profits up to 1.1 times that, in a random one
// of many styles.
func Draw(seed uint64, n int, span int64) Case {
	rng := rand.New(rand.NewPCG(seed, 0))
	groups := drawTree(rng, n)
	profitOf := drawProfits(rng, span)
	return fill(rng, groups, n, func() (cost, profit int64) {
		cost = 1 + rng.Int64N(span)
		return cost, profitOf(cost)
	})
}

// fill puts n drawn elements into a tree, and sets the budget and the bounds.
// Most cases are feasible, as the bounds are drawn around a hidden selection.
func fill(rng *rand.Rand, groups []problem.Group, n int, draw func() (cost, profit int64)) Case {
	c := Case{Groups: groups}
	zeros := chance(rng)
	copies := 2 * chance(rng)
	settled := chance(rng) / 2
	share := 0.1 + 0.8*rng.Float64()
	hidden := make([]bool, n)
	for i := range n {
		cost, profit := draw()
		item := problem.Item{Cost: cost, Profit: max(profit, 0), Group: rng.IntN(len(c.Groups))}
		switch {
		case rng.Float64() < zeros:
			*[]*int64{&item.Cost, &item.Profit}[rng.IntN(2)] = 0
		case i > 0 && rng.Float64() < copies:
			item = c.Items[rng.IntN(i)]
		}
		item.Fate, hidden[i] = problem.Open, rng.Float64() < share
		if rng.Float64() < settled {
			item.Fate = problem.As(hidden[i])
		}
		c.Items = append(c.Items, item)
		if hidden[i] {
			c.Budget += item.Cost
		}
	}
	c.Budget = int64(float64(c.Budget) * (0.5 + 0.5*rng.Float64()))
	minimums, caps := 3*chance(rng), 0.3+rng.Float64()
	for g, count := range c.counts(hidden) {
		c.Groups[g].Cap = int32(n)
		if rng.Float64() < caps {
			c.Groups[g].Cap = max(0, count-1+rng.Int32N(4))
		}
		if rng.Float64() < minimums {
			c.Groups[g].Min = min(c.Groups[g].Cap, max(0, count-rng.Int32N(3+count/3)))
		}
	}
	return c
}

func chance(rng *rand.Rand) float64 { return []float64{0, 0, 0.1, 0.3}[rng.IntN(4)] }

func drawTree(rng *rand.Rand, n int) []problem.Group {
	groups := make([]problem.Group, 1+rng.IntN(2+n/2)*rng.IntN(3)/2)
	shape := rng.IntN(4)
	for g := 1; g < len(groups); g++ {
		groups[g].Parent = int32([]int{0, g - 1, (g - 1) / 2, rng.IntN(g)}[shape])
	}
	return groups
}

func drawProfits(rng *rand.Rand, span int64) func(cost int64) int64 {
	styles := []func(int64) int64{
		func(int64) int64 { return 1 + rng.Int64N(span) },
		func(c int64) int64 { return c - span/10 + rng.Int64N(1+span/5) },
		func(c int64) int64 { return c/2 + span/10 + rng.Int64N(2+span/200) },
		func(c int64) int64 { return c + span/10 },
		func(c int64) int64 { return c - span/10 },
		func(c int64) int64 { return c },
		func(c int64) int64 { return c - c%3 },
		func(c int64) int64 { return int64(math.Sqrt(float64(c) * float64(span))) },
		func(c int64) int64 { return int64(float64(c) * float64(c) / float64(span)) },
	}
	return styles[rng.IntN(len(styles))]
}

func (c Case) counts(in []bool) []int32 {
	counts := make([]int32, len(c.Groups))
	for i, item := range c.Items {
		if in[i] {
			counts[item.Group]++
		}
	}
	for g := len(counts) - 1; g > 0; g-- {
		counts[c.Groups[g].Parent] += counts[g]
	}
	return counts
}

// Problem returns the case as a problem, or false if that already shows it infeasible.
func (c Case) Problem() (*problem.Problem, bool) {
	return problem.Build(c.Budget, c.Groups, len(c.Items), func(i int) problem.Item { return c.Items[i] })
}

// Profit returns a selection's profit, or -1 if it is not feasible.
func (c Case) Profit(in []bool) int64 {
	var cost, profit int64
	for i, item := range c.Items {
		if item.Fate == problem.As(!in[i]) {
			return -1
		}
		if in[i] {
			cost, profit = cost+item.Cost, profit+item.Profit
		}
	}
	if cost > c.Budget {
		return -1
	}
	for g, count := range c.counts(in) {
		if count < c.Groups[g].Min || count > c.Groups[g].Cap {
			return -1
		}
	}
	return profit
}

// Each visits every feasible selection. The slice is reused.
func (c Case) Each(visit func(in []bool, profit int64)) {
	in := make([]bool, len(c.Items))
	for mask := range 1 << len(in) {
		for i := range in {
			in[i] = mask>>i&1 == 1
		}
		if profit := c.Profit(in); profit >= 0 {
			visit(in, profit)
		}
	}
}

// Optimum is brute force. It returns -1 if nothing is feasible.
func (c Case) Optimum() int64 {
	best := int64(-1)
	c.Each(func(_ []bool, profit int64) { best = max(best, profit) })
	return best
}

// Small returns count cases that are small enough for [Case.Each], with values of every size.
func Small(count int) []Case {
	cases := make([]Case, count)
	for i := range cases {
		n := 4 + i%9
		cases[i] = Draw(uint64(i), n, []int64{4, 30, 1000, 1e6, 1 << 62 / 11 * 10 / int64(n)}[i%5])
	}
	return cases
}
