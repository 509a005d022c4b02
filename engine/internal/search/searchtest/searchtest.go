// Package searchtest makes small random problems, and solves them by brute force. Each part of the
// search that rules selections out is held to that, on problems smaller than those it is used for.
package searchtest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// None is below the profit of every selection.
const None = -linear.Infinity

// Check tries a property on so many seeded problems. The property reports whether the problem put it
// to the test, which a tenth of them must. BLMC_ROUNDS multiplies their number.
func Check(t *testing.T, count int, property func(rng *rand.Rand) bool) {
	t.Helper()
	rounds, _ := strconv.Atoi(os.Getenv("BLMC_ROUNDS"))
	rounds = max(rounds, 1)
	seed, tested := 0, 0
	defer func() {
		if t.Failed() {
			t.Logf("at seed %d", seed)
		}
	}()
	for ; seed < rounds*count; seed++ {
		if property(rand.New(rand.NewPCG(uint64(seed), 1))) {
			tested++
		}
	}
	if tested < seed/10 {
		t.Errorf("only %d of %d problems tested anything", tested, seed)
	}
}

// Never is for a search that is never halted.
func Never() bool { return false }

// Allows reports whether a choice meets every row.
func Allows(rows []linear.Row, counts []int64) bool {
	return !slices.ContainsFunc(rows, func(row linear.Row) bool {
		var sum int64
		for _, term := range row.Terms {
			sum += term.Weight * counts[term.Index]
		}
		return sum < row.Min || sum > row.Max
	})
}

// Each visits every selection of a problem. The slice is reused.
func Each(p *linear.Problem, visit func(counts []int64, profit int64)) {
	counts := make([]int64, len(p.Profit))
	for profit := p.Settled; ; {
		if Allows(p.Rows, counts) {
			visit(counts, profit)
		}
		j := 0
		for ; j < len(counts) && counts[j] == p.Upper[j]; j++ {
			counts[j], profit = 0, profit-counts[j]*p.Profit[j]
		}
		if j == len(counts) {
			return
		}
		counts[j], profit = counts[j]+1, profit+p.Profit[j]
	}
}

// Selections maps each that reaches the target, in the first problem's columns, to its profit.
// A nil problem has none.
func Selections(p *linear.Problem, target int64) (all map[string]int64, best int64) {
	all, best = map[string]int64{}, None
	if p != nil {
		Each(p, func(counts []int64, profit int64) {
			best = max(best, profit)
			if profit >= target {
				all[fmt.Sprint(p.Answer(counts))] = profit
			}
		})
	}
	return all, best
}

// Optimum returns the greatest profit, or None.
func Optimum(p *linear.Problem) int64 {
	_, best := Selections(p, linear.Infinity)
	return best
}

// Holds reports whether a choice lies within a state's ranges.
func Holds(s *linear.State, counts []int64) bool {
	for j, count := range counts {
		if s.Ranges[j].Clamp(count) != count {
			return false
		}
	}
	return true
}

// Narrow makes up to so many random decisions that break no row. The state must be propagated.
func Narrow(s *linear.State, rng *rand.Rand, decisions int) {
	for ; decisions > 0 && len(s.Open()) > 0; decisions-- {
		j := s.Open()[rng.IntN(len(s.Open()))]
		half := s.Ranges[j].Halves()[rng.IntN(2)]
		s.Try(linear.Decision{Variable: j, Min: half.Low, Max: half.High})
	}
}

// Collector is a linear.Seeker that wants every selection that reaches a target.
type Collector struct {
	State  *linear.State
	Target int64
	Found  map[string]int64
}

// Collect sets a target a little below the optimum, and returns what reaches it.
func Collect(p *linear.Problem, rng *rand.Rand, span int64) (*Collector, map[string]int64) {
	target := max(Optimum(p), -span) - rng.Int64N(2)*rng.Int64N(span)
	want, _ := Selections(p, target)
	return &Collector{linear.NewState(p), target, map[string]int64{}}, want
}

// Wanted implements linear.Seeker.
func (c *Collector) Wanted() int64 { return c.Target }

// Halted implements linear.Seeker.
func (c *Collector) Halted() bool { return false }

// Offer implements linear.Seeker.
func (c *Collector) Offer() {
	if c.State.Taken >= c.Target {
		c.Found[fmt.Sprint(c.State.Selection())] = c.State.Taken
	}
}
