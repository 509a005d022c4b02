package limits

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/oracle"
)

// draw makes a problem in one of the oracle's styles, with limits on some groups and perhaps losses.
func draw(seed uint64, n int, span int64) Problem {
	c, rng := oracle.Draw(seed, n, span), rand.New(rand.NewPCG(seed, 1))
	p, losses := Problem{Settled: rng.Int64N(span) - span/2}, float64(rng.IntN(3)*rng.IntN(2))/4
	costs := make([]int64, len(c.Groups))
	for _, item := range c.Items {
		if rng.Float64() < losses {
			item.Profit = -item.Profit
		}
		p.Elements, costs[item.Group] = append(p.Elements, Element{item.Cost, item.Profit, item.Group}), costs[item.Group]+item.Cost
	}
	p.Groups = make([]Group, len(c.Groups))
	for g, group := range slices.Backward(c.Groups) {
		p.Groups[g] = Group{int(group.Parent), int(group.Min), int(group.Cap), int64(float64(costs[g]) * (0.3 + rng.Float64()))}
		costs[group.Parent] += costs[g]
	}
	p.Groups[0].Limit = c.Budget
	return p
}

// wards makes districts of wards, all with limits that bind. Its profits follow its costs.
func wards(seed uint64, districts, each, n int, profitOf func(cost int64, rng *rand.Rand) int64) Problem {
	rng := rand.New(rand.NewPCG(seed, 2))
	const span = 1e6
	share := func(groups int, part float64) int64 { return int64(span / 2 * part * float64(n) / float64(groups)) }
	p := Problem{Groups: []Group{{Cap: n, Limit: share(1, 0.3)}}}
	for range districts {
		p.Groups = append(p.Groups, Group{Cap: n, Limit: share(districts, 0.28+rng.Float64()/10)})
	}
	for w := range districts * each {
		p.Groups = append(p.Groups, Group{Parent: 1 + w/each, Cap: n, Limit: share(districts*each, 0.3+rng.Float64()/5)})
	}
	for range n {
		cost := 1 + rng.Int64N(span)
		p.Elements = append(p.Elements, Element{cost, profitOf(cost, rng), 1 + districts + rng.IntN(districts*each)})
	}
	return p
}

func (p Problem) admits(in []bool) bool {
	loads := make([]load, len(p.Groups))
	for e, element := range p.Elements {
		if in[e] {
			loads[element.Group] = loads[element.Group].plus(load{1, element.Cost})
		}
	}
	for g, group := range slices.Backward(p.Groups) {
		if loads[g].count < group.Min || loads[g].count > group.Cap || loads[g].cost > group.Limit {
			return false
		}
		loads[group.Parent] = loads[group.Parent].plus(loads[g])
	}
	return true
}

func within(divisor int64) Options {
	return Options{Progress: func(_, _ int64) {}, Tolerance: func(objective int64) int64 {
		if divisor == 0 {
			return 0
		}
		return max(objective, -objective) / divisor
	}}
}

func drawWithTable(t *rapid.T) (Problem, Table) {
	size := rapid.SampledFrom([]struct {
		n    int
		span int64
	}{{8, 1e17}, {14, 1e15}, {28, 100}, {50, 12}}).Draw(t, "size")
	p := draw(rapid.Uint64().Draw(t, "seed"), size.n, size.span)
	table, err := p.Tabulate(context.Background(), 0)
	if err != nil {
		t.Fatal(err)
	}
	return p, table
}

func mustBeNear(t *rapid.T, s *solver, best []bool) {
	_, optimum := s.Totals(best)
	_, profit := s.Totals(s.best)
	if s.err != nil || !s.admits(s.best) || profit != s.profit || s.bound < optimum || s.bound-profit > s.Tolerance(profit) {
		t.Fatalf("got profit %d, said to be %d, with bound %d and %v; the optimum is %d", profit, s.profit, s.bound, s.err, optimum)
	}
}

func TestMaximizeAgreesWithTheTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, table := drawWithTable(t)
		for _, divisor := range []int64{0, 1000, 20} {
			s := newSolver(context.Background(), p, within(divisor))
			if (s == nil) != (table.Richest() == nil) {
				t.Fatalf("feasible is %v", s != nil)
			}
			if s != nil {
				s.open()
				s.run(widest)
				mustBeNear(t, s, table.Richest())
			}
		}
	})
}

// Prices only guide: with random ones, and lists so narrow that every rule for cutting is used, the answer is the same.
func TestWrongPricesCostOnlyTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, table := drawWithTable(t)
		s := newSolver(context.Background(), p, within(rapid.SampledFrom([]int64{0, 0, 100}).Draw(t, "divisor")))
		if s == nil {
			return
		}
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "prices"), 3))
		for width := 1; s.goesOn(); width *= 2 {
			if s.price(); !s.goesOn() {
				break
			}
			s.root.walk(func(n *node) {
				n.markup.Cost = 2 * rng.Float64() * n.markup.Cost
				n.markup.Count += rng.NormFloat64() * s.typicalCost / 10
			})
			s.chargeAll()
			s.pass(width)
			s.pass(width)
		}
		mustBeNear(t, s, table.Richest())
	})
}

func TestMinimizeAgreesWithTheTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, table := drawWithTable(t)
		target := p.Settled
		if len(table.states) > 0 {
			target += table.states[rapid.IntRange(0, len(table.states)-1).Draw(t, "state")].profit + rapid.Int64Range(0, 1).Draw(t, "above")
		}
		for _, options := range []Options{within(0), within(50)} {
			got, err := p.Minimize(context.Background(), target, 0, options)
			if err != nil || (got.In == nil) != (table.Cheapest(target) == nil) {
				t.Fatalf("got %+v, %v", got, err)
			}
			if got.In == nil {
				continue
			}
			least, _ := p.Totals(table.Cheapest(target))
			if cost, profit := p.Totals(got.In); !p.admits(got.In) || profit < target || got.Bound > least || cost-got.Bound > options.Tolerance(cost) {
				t.Fatalf("got cost %d and profit %d with bound %d; the least cost for %d is %d", cost, profit, got.Bound, target, least)
			}
		}
	})
}

// Even costs cannot meet odd limits, so the relaxation is loose and every choice ties.
// Only thinning keeps the lists from doubling with each element.
func TestThinningKeepsAHardProblemSmall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	const unit = 1e15
	p := Problem{Groups: []Group{{Cap: 120, Limit: 93 * unit}, {Cap: 120, Limit: 51 * unit}}}
	for e := range 120 {
		cost := 2*unit*(1+rng.Int64N(4)) + rng.Int64N(unit/1000)
		p.Elements = append(p.Elements, Element{cost, cost, e % 2})
	}
	options := within(200)
	options.MemoryLimit = 64 << 20
	s := newSolver(context.Background(), p, options)
	s.open()
	s.run(widest)
	if s.err != nil || !p.admits(s.best) || s.profit < 92*unit || s.bound-s.profit > s.profit/200 {
		t.Errorf("got profit %d with bound %d and %v", s.profit, s.bound, s.err)
	}
}

// countdown is a context that ends after it has been asked so many times.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestAStopLeavesASelectionAndATrueBound(t *testing.T) {
	p := wards(1, 3, 4, 240, func(cost int64, rng *rand.Rand) int64 { return cost/2 + rng.Int64N(cost) })
	whole, _ := p.Maximize(context.Background(), math.MaxInt64, within(0))
	cost, _ := p.Totals(whole.In)
	least, _ := p.Minimize(context.Background(), whole.Bound, 0, within(0))
	if least.Bound > cost {
		t.Fatalf("the least cost is said to be %d, but %d is enough", least.Bound, cost)
	}
	stops := map[error]int{}
	for step := range 60 {
		left := step * step / 8
		ctx, options := countdown{context.Background(), &left}, within(0)
		if step%2 == 1 {
			left, options.MemoryLimit = 1<<30, int64(step*step*300)
		}
		last := [2]int64{-1, 1 << 62}
		options.Progress = func(profit, bound int64) {
			if profit < last[0] || bound > last[1] {
				t.Errorf("progress went from %v to %d and %d", last, profit, bound)
			}
			last = [2]int64{profit, bound}
		}
		before := left
		got, err := p.Maximize(ctx, math.MaxInt64, options)
		_, profit := p.Totals(got.In)
		stops[err]++
		if !p.admits(got.In) || got.Bound < whole.Bound || profit < whole.Bound/10*9 || last != [2]int64{profit, got.Bound} {
			t.Errorf("step %d: got profit %d with bound %d after progress of %v; the optimum is %d", step, profit, got.Bound, last, whole.Bound)
		}
		left, options.Progress = before, within(0).Progress
		got, err = p.Minimize(ctx, whole.Bound, 0, options)
		if got.Bound > least.Bound || got.In == nil && err == nil || got.In != nil && !p.admits(got.In) {
			t.Errorf("step %d: got bound %d and %v; the least cost is %d", step, got.Bound, err, least.Bound)
		}
	}
	if stops[context.Canceled] < 5 || stops[halt.ErrMemory] < 5 {
		t.Errorf("the solves ended with %v", stops)
	}
}

// Work is counted, so this holds on any machine. Each would take far more with no prices.
func TestTypicalProblemsTakeLittleWork(t *testing.T) {
	for name, p := range map[string]Problem{
		"many small groups":  wards(1, 8, 8, 1200, func(cost int64, rng *rand.Rand) int64 { return cost/2 + rng.Int64N(cost) }),
		"a few large groups": wards(2, 2, 3, 5000, func(_ int64, rng *rand.Rand) int64 { return rng.Int64N(1e6) }),
	} {
		s := newSolver(context.Background(), p, within(0))
		s.open()
		s.run(widest)
		if s.profit != s.bound || s.work > 5e6 {
			t.Errorf("%s: got profit %d with bound %d after work of %d", name, s.profit, s.bound, s.work)
		}
	}
}
