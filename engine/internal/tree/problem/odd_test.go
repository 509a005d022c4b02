package problem

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOddFindsTheFewValuesThatAreNotRound(t *testing.T) {
	values := []int64{745}
	for i := range int64(60) {
		values = append(values, 100*(7+i*i))
	}
	values = append(values, 130)
	if unit, odd := Odd(values); unit != 100 || !slices.Equal(odd, []int32{0, 61}) {
		t.Errorf("got %d and %v", unit, odd)
	}
	if unit, odd := Odd(values[1:61]); len(odd) > 0 {
		t.Errorf("with all values round, got %d and %v", unit, odd)
	}
	if got := (&Problem{Budget: 9999, Cost: values}).Spendable().Budget; got != 9975 {
		t.Errorf("%d can be spent, want 9975", got)
	}
}

func TestSpendableKeepsEveryTotalWithinBudget(t *testing.T) {
	rng, lowered := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		p, unit := &Problem{Budget: rng.Int64N(600)}, 2+rng.Int64N(20)
		totals := make([]bool, p.Budget+1)
		totals[0] = true
		for range 12 {
			cost := unit*rng.Int64N(9) + rng.Int64N(unit)*(rng.Int64N(6)/5)
			p.Cost = append(p.Cost, cost)
			for total := p.Budget; total >= cost; total-- {
				totals[total] = totals[total] || totals[total-cost]
			}
		}
		budget := p.Spendable().Budget
		if slices.Contains(totals[budget+1:], true) {
			t.Fatalf("%v: a total lies between %d and %d", p.Cost, budget, p.Budget)
		}
		if budget < p.Budget {
			lowered++
		}
	}
	if lowered < 200 {
		t.Errorf("only %d budgets were lowered", lowered)
	}
}
