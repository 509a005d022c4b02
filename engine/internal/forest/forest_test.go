package forest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// draw makes trees in which an element's parent is one of the last few on the way up from the one before.
func draw(seed uint64, n int, span int64, reach int) Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	p, total := Problem{Settled: rng.Int64N(9) - 4}, int64(0)
	for e := range n {
		element := Element{Cost: rng.Int64N(span), Profit: rng.Int64N(span), Parent: int32(e - 1)}
		element.Profit = []int64{element.Profit, element.Profit - span/3, element.Cost + element.Profit/4}[seed%3]
		for up := rng.IntN(reach); up > 0 && element.Parent != NoParent; up-- {
			element.Parent = p.Elements[element.Parent].Parent
		}
		p.Elements, total = append(p.Elements, element), total+element.Cost
	}
	p.Budget = rng.Int64N(total + 1)
	return p
}

// bestByTable is the textbook table over every budget, from the leaves up.
func bestByTable(p Problem) int64 {
	best := make([][]int64, len(p.Elements)+1) // of the elements from a position on
	best[len(p.Elements)] = make([]int64, p.Budget+1)
	for e, element := range slices.Backward(p.Elements) {
		end := e + 1
		for end < len(p.Elements) && int(p.Elements[end].Parent) >= e {
			end++
		}
		best[e] = slices.Clone(best[end])
		for room := element.Cost; room <= p.Budget; room++ {
			best[e][room] = max(best[e][room], element.Profit+best[e+1][room-element.Cost])
		}
	}
	return p.Settled + best[0][p.Budget]
}

func mustBeFeasible(t *testing.T, p Problem, in []bool) (profit int64) {
	left := p.Budget
	for e, element := range p.Elements {
		if !in[e] {
			continue
		}
		left, profit = left-element.Cost, profit+element.Profit
		if left < 0 || element.Parent != NoParent && !in[element.Parent] {
			t.Fatalf("element %d breaks a rule", e)
		}
	}
	return p.Settled + profit
}

func TestAgreesWithTheTable(t *testing.T) {
	for seed := range uint64(400) {
		p := draw(seed, int(seed%251), []int64{3, 12, 40}[seed/3%3], 1+int(seed/9%4))
		best, slack := bestByTable(p), int64(seed%4/3*(seed%11))
		// Large numbers change nothing but the scale.
		scale := []int64{1, 1e14}[seed%7/6]
		p.Budget, p.Settled = p.Budget*scale+scale-1, p.Settled*scale
		for e := range p.Elements {
			p.Elements[e].Cost *= scale
			p.Elements[e].Profit *= scale
		}
		got, err := Solve(t.Context(), p, Options{Enough: func(profit int64) int64 { return profit + slack }})
		profit := mustBeFeasible(t, p, got.In)
		if err != nil || got.Bound < best*scale || got.Bound > profit+slack && scale == 1 {
			t.Fatalf("seed %d: profit %d, bound %d, error %v; want %d", seed, profit, got.Bound, err, best*scale)
		}
	}
}

func TestAStopLeavesATrueAnswer(t *testing.T) {
	stopped := 0
	for seed := range uint64(200) {
		p := draw(seed, 200, 20, 2)
		ctx, cancel := context.WithCancel(t.Context())
		reports, best := seed%4, bestByTable(p)
		got, err := Solve(ctx, p, Options{Enough: func(profit int64) int64 { return profit }, Progress: func(_, bound int64) {
			if bound < best {
				t.Fatalf("seed %d: the bound %d denies %d", seed, bound, best)
			}
			if reports--; reports == 0 {
				cancel()
			}
		}})
		cancel()
		if profit := mustBeFeasible(t, p, got.In); got.Bound < best || err == nil && profit < best {
			t.Fatalf("seed %d: profit %d, bound %d, error %v; want %d", seed, profit, got.Bound, err, best)
		}
		if err != nil {
			stopped++
		}
	}
	if stopped < 20 {
		t.Errorf("only %d solves were stopped", stopped)
	}
}

func BenchmarkLargeForests(b *testing.B) {
	for _, reach := range []int{1, 2, 3, 5} {
		p := draw(0, 50_000, 100, reach)
		b.Run(fmt.Sprint("reach", reach), func(b *testing.B) {
			for b.Loop() {
				_, _ = Solve(b.Context(), p, Options{Enough: func(profit int64) int64 { return profit }})
			}
		})
	}
}
