package engine

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// planted returns a case that is hard to solve and whose optimum is known: profit equals cost,
// values have 15 digits, and the budget is the cost of a hidden selection.
func planted(n int, large int) oracle.Case {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(large)))
	c := oracle.Case{Groups: []problem.Group{{Cap: int32(n)}, {Cap: int32(n / 4)}}}
	for i := range n {
		cost := 1 + rng.Int64N(1e11)
		if i < large {
			cost = 1e14 + rng.Int64N(9e14)
		}
		c.Items = append(c.Items, problem.Item{Cost: cost, Profit: cost, Group: i % 2})
		if i%4 < 2 {
			c.Budget += cost
		}
	}
	return c
}

func TestEpsilonHoldsWhereTheRelaxationIsLoose(t *testing.T) {
	for _, large := range []int{3, 10, 30, 200} {
		c := planted(200, large)
		for _, epsilon := range []float64{0.1, 1e-3, 1e-5} {
			mustMatch(t, c, Options{Epsilon: epsilon}, c.Budget)
		}
	}
	// No three of these fit, and the relaxation takes nearly three.
	c := planted(300, 0)
	for i := range c.Items {
		c.Items[i].Cost += 1e15
		c.Items[i].Profit += 1e15
	}
	c.Budget = 3e15
	mustMatch(t, c, Options{Epsilon: 1e-6}, 2e15)
}

func TestAStopAtAnyPointLeavesATrueAnswer(t *testing.T) {
	stopped := 0
	for seed := range uint64(60) {
		c := oracle.Draw(seed, 70, 60)
		want, _ := Solve(context.Background(), instanceOf(c), Options{})
		for asks := 0; asks < 300 && want.Status != Infeasible; asks += 1 + asks/8 {
			ctx := oracle.Impatient(asks)
			got, err := Solve(ctx, instanceOf(c), Options{Method: Method(seed % 2)})
			if err != nil || got.Bound < want.Profit || (got.Status == Stopped) != (got.Profit < got.Bound) {
				t.Fatalf("seed %d after %d: got %+v, %v; the optimum is %d", seed, asks, got, err, want.Profit)
			}
			if got.Status == Stopped {
				stopped++
			}
		}
	}
	if stopped < 100 {
		t.Errorf("only %d solves were stopped", stopped)
	}
}

func TestMemoryLimitLeavesATrueAnswerAndProgressOnlyImproves(t *testing.T) {
	c := planted(80, 80)
	lastProfit, lastBound := int64(-1), int64(ceiling)
	got, err := Solve(context.Background(), instanceOf(c), Options{MemoryLimit: 4 << 20, Progress: func(profit, bound int64) {
		if profit < lastProfit || bound > lastBound || bound < c.Budget {
			t.Errorf("progress went from %d to %d, with bounds %d and %d", lastProfit, profit, lastBound, bound)
		}
		lastProfit, lastBound = profit, bound
	}})
	if err != nil || got.Status != OutOfMemory || got.Bound != c.Budget || got.Profit != lastProfit {
		t.Errorf("got %+v, %v after progress to %d", got, err, lastProfit)
	}
}

func TestALargeSolveStoppedAtOnceStillAnswers(t *testing.T) {
	instance := Instance{Budget: 1000, Groups: []Group{{Min: 2, Cap: NoCap}}}
	for i := range int64(120_000) {
		instance.Elements = append(instance.Elements, Element{Cost: 1 + i%7, Profit: 3})
	}
	got, err := Solve(oracle.Impatient(0), instance, Options{})
	if err != nil || got.Status != Stopped || got.Bound < 3000 || len(got.Selected) < 2 {
		t.Errorf("got status %d, bound %d and %d elements, %v", got.Status, got.Bound, len(got.Selected), err)
	}
}
