package bins

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/oracle"
)

// draw makes a problem whose items and bins are often alike, or the same.
func draw(seed uint64, items, bins int) Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	span := []int64{4, 12, 60, 1000, 1e9}[rng.IntN(5)]
	often := func() float64 { return []float64{0, 0, 0.3, 1}[rng.IntN(4)] }
	required, weightVaries, profitVaries := often(), often(), often()
	barred, doubled, twinned, sameBins := often()/4, often()/4, often()/2, often()
	p, total := Problem{Settled: rng.Int64N(9) - 4}, int64(0)
	var weight, profit int64
	for item := range int32(items) {
		if item == 0 || rng.Float64() >= twinned {
			weight = rng.Int64N(span) + rng.Int64N(2)*span/2
			profit = []int64{weight, weight + span/10, rng.Int64N(span), rng.Int64N(span) - span/4}[seed%4]
		}
		p.Required, total = append(p.Required, rng.Float64() < required), total+weight
		for bin := int32(0); bin < int32(bins); bin++ {
			place := Place{item, bin, weight, profit}
			if rng.Float64() < weightVaries {
				place.Weight = rng.Int64N(span)
			}
			if rng.Float64() < profitVaries {
				place.Profit = rng.Int64N(span) - span/4
			}
			if rng.Float64() >= barred {
				p.Places = append(p.Places, place)
			}
			if rng.Float64() < doubled {
				bin--
			}
		}
	}
	mean := float64(total) / float64(bins) * (0.5 + 0.3*rng.Float64() + 0.4*required)
	for bin := range bins {
		p.Capacities = append(p.Capacities, int64(mean*(0.6+0.8*rng.Float64())))
		if bin > 0 && rng.Float64() < sameBins {
			p.Capacities[bin] = p.Capacities[bin-1]
		}
	}
	return p
}

// bestByTrial tries every choice for each item, and remembers the best for each state of the bins.
func bestByTrial(p Problem) int64 {
	type rooms [4]int64
	var full rooms
	copy(full[:], p.Capacities)
	states := map[rooms]int64{full: p.Settled}
	for item, isRequired := range p.Required {
		next := map[rooms]int64{}
		keep := func(left rooms, profit int64) {
			if old, isKnown := next[left]; !isKnown || profit > old {
				next[left] = profit
			}
		}
		places := slices.DeleteFunc(slices.Clone(p.Places), func(place Place) bool { return int(place.Item) != item })
		for left, profit := range states {
			if !isRequired {
				keep(left, profit)
			}
			for _, place := range places {
				after := left
				if after[place.Bin] -= place.Weight; after[place.Bin] >= 0 {
					keep(after, profit+place.Profit)
				}
			}
		}
		states = next
	}
	best := int64(None)
	for _, profit := range states {
		best = max(best, profit)
	}
	return best
}

// profitOf returns None for a choice of places that is no packing.
func profitOf(p Problem, in []bool) int64 {
	rooms, uses, profit := slices.Clone(p.Capacities), make([]int, len(p.Required)), p.Settled
	for k, chosen := range in {
		if place := p.Places[k]; chosen {
			rooms[place.Bin] -= place.Weight
			uses[place.Item]++
			profit += place.Profit
		}
	}
	for item, count := range uses {
		if count > 1 || count == 0 && p.Required[item] {
			return None
		}
	}
	if in == nil || slices.Min(rooms) < 0 {
		return None
	}
	return profit
}

func exactly() Options {
	return Options{Enough: func(profit int64) int64 { return profit }, Floor: None, Persist: true}
}

func drawSmall(seed uint64) Problem {
	bins := 1 + int(seed/4%4)
	return draw(seed, int(seed/16)%(14-2*bins)+2, bins)
}

func TestAgreesWithTrial(t *testing.T) {
	for seed := range uint64(700) {
		p, options := drawSmall(seed), exactly()
		best, slack := bestByTrial(p), int64(seed%3/2*(seed%7))
		options.Enough = func(profit int64) int64 { return profit + slack }
		if seed%5 == 0 && best != None {
			if options.Floor = best + int64(seed%3) - 1; options.Floor > best {
				best = None
			}
		}
		got, err := Solve(t.Context(), p, options)
		profit := profitOf(p, got.In)
		if err != nil || got.Bound < best || got.Bound > profit+slack || (best == None) != (got.Bound == None) {
			t.Fatalf("seed %d: profit %d, bound %d, error %v; want %d", seed, profit, got.Bound, err, best)
		}
	}
}

// Small problems seldom get past the first guess. Here each way to search a node is all that there is,
// with a target that only the optimum reaches, and from prices that are anything but right.
func TestTheOptimumSurvivesEachMoveAtAnyPrices(t *testing.T) {
	for name, move := range map[string]func(w *worker, n *node, l *layout) []*node{
		"branch": func(w *worker, n *node, l *layout) []*node { return w.branch(n, l) },
		"fix": func(w *worker, n *node, l *layout) []*node {
			if r := w.relax(n, l, n.prices); n.bound < w.target || w.fix(n, l, r) {
				return []*node{n}
			}
			return w.branch(n, l)
		},
		"cover": func(w *worker, n *node, l *layout) []*node {
			if r := w.relax(n, l, n.prices); n.bound < w.target || w.coverAll(n, l, r) {
				return nil
			}
			return w.branch(n, l)
		},
		"visit": func(w *worker, n *node, _ *layout) []*node { return w.visit(n) },
	} {
		for seed := range uint64(300) {
			p := drawSmall(seed)
			best, w := bestByTrial(p), newWorker(t.Context(), newModel(p), exactly(), seed)
			root := w.root()
			if best != None {
				w.target = (best - w.Settled) / w.step
			}
			if w.guessPrices(root); seed%3 == 0 {
				for item, price := range root.prices {
					root.prices[item] = []float64{price, price, -price, price * 1e30, math.NaN()}[w.random.IntN(5)]
				}
			}
			for stack := []*node{root}; len(stack) > 0; {
				n := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				if l := w.prepare(n); l != nil {
					stack = append(stack, move(w, n, l)...)
				}
			}
			if (w.best.choice == nil) != (best == None) || best != None && w.outerProfit(w.best.profit) != best {
				t.Fatalf("%s, seed %d: got %d, want %d", name, seed, w.outerProfit(w.best.profit), best)
			}
		}
	}
}

// Shuffling the items and the bins sends the search down another path.
func TestTheOptimumDoesNotDependOnOrderOrProcessors(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(20) {
		p := draw(seed, 16, 5)
		runtime.GOMAXPROCS(1)
		alone, _ := Solve(t.Context(), p, exactly())
		runtime.GOMAXPROCS(4)
		if shared, _ := Solve(t.Context(), p, exactly()); !slices.Equal(alone.In, shared.In) {
			t.Fatalf("seed %d: the packing depends on the processors", seed)
		}
		slices.Reverse(p.Capacities)
		slices.Reverse(p.Required)
		for k := range p.Places {
			place := &p.Places[k]
			place.Item, place.Bin = int32(len(p.Required))-1-place.Item, int32(len(p.Capacities))-1-place.Bin
		}
		if got, _ := Solve(t.Context(), p, exactly()); got.Bound != alone.Bound || profitOf(p, got.In) != got.Bound {
			t.Fatalf("seed %d: %d in one order, and %d in another", seed, alone.Bound, got.Bound)
		}
	}
}

func TestAStopAtAnyPointLeavesATrueAnswer(t *testing.T) {
	stops := map[bool]int{}
	for seed := range uint64(20) {
		p := draw(seed, 16, 5)
		want, _ := Solve(t.Context(), p, exactly())
		for asks := 0; asks < 2000; asks += 1 + asks {
			ctx, options := oracle.Impatient(asks), exactly()
			if asks > 1000 {
				options.MemoryLimit = 1
			}
			got, err := Solve(ctx, p, options)
			isTrue := got.Bound >= want.Bound && (got.In == nil || profitOf(p, got.In) != None)
			if !isTrue || err == nil && got.Bound != profitOf(p, got.In) {
				t.Fatalf("seed %d after %d: got %+v, %v; the optimum is %d", seed, asks, got, err, want.Bound)
			}
			if err != nil {
				stops[errors.Is(err, halt.ErrMemory)]++
			}
		}
	}
	if stops[true] == 0 || stops[false] < 20 {
		t.Errorf("too few solves were stopped: %v", stops)
	}
}

// No bin holds three of these jobs, although their sizes add up to less than the bins do.
func ExampleSolve() {
	p := Problem{Capacities: slices.Repeat([]int64{100}, 6), Required: slices.Repeat([]bool{true}, 14)}
	for job := range int32(14) {
		for bin := range int32(6) {
			p.Places = append(p.Places, Place{Item: job, Bin: bin, Weight: 34 + int64(job)})
		}
	}
	result, _ := Solve(context.Background(), p, exactly())
	fmt.Println(result.Bound == None)
	// Output: true
}
