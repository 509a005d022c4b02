package engine

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

func instanceOf(c oracle.Case) Instance {
	instance := Instance{Budget: c.Budget}
	for _, item := range c.Items {
		instance.Elements = append(instance.Elements, Element{
			Cost: item.Cost, Profit: item.Profit, Group: item.Group,
			Required: item.Fate == problem.Take, Excluded: item.Fate == problem.Leave,
		})
	}
	for _, group := range c.Groups {
		instance.Groups = append(instance.Groups, Group{int(group.Parent), int(group.Min), int(group.Cap)})
	}
	return instance
}

type fataler interface {
	Fatalf(format string, args ...any)
}

// mustMatch solves a case and holds the answer against a known optimum, which is -1 if there is none.
func mustMatch(t fataler, c oracle.Case, options Options, optimum int64) Solution {
	got, err := Solve(context.Background(), instanceOf(c), options)
	if err != nil || (got.Status == Infeasible) != (optimum < 0) {
		t.Fatalf("%+v: got %+v, %v; the optimum is %d", options, got, err, optimum)
	}
	if optimum < 0 {
		return got
	}
	in := make([]bool, len(c.Items))
	for _, i := range got.Selected {
		in[i] = true
	}
	if c.Profit(in) != got.Profit || got.Bound < optimum || got.Status > Approximate || (got.Status == Optimal) != (got.Bound == got.Profit) {
		t.Fatalf("%+v: got %+v, whose true profit is %d; the optimum is %d", options, got, c.Profit(in), optimum)
	}
	owed := new(big.Rat).SetInt64(got.Bound)
	if options.Epsilon > 0 {
		owed.Sub(owed, new(big.Rat).Mul(owed, epsilon.Exact(options.Epsilon)))
	}
	if owed.Cmp(new(big.Rat).SetInt64(got.Profit)) > 0 {
		t.Fatalf("%+v: %+v misses the guarantee", options, got)
	}
	for _, i := range got.Selected {
		if in[i] = false; c.Items[i].Profit == 0 && c.Profit(in) >= 0 {
			t.Fatalf("%+v: element %d is needless in %+v", options, i, got)
		}
		in[i] = true
	}
	return got
}

func drawEpsilon(t *rapid.T) float64 {
	return rapid.SampledFrom([]float64{1e-4, 0.003, 0.02, 0.1, 0.5, 0.999}).Draw(t, "epsilon")
}

// repeat checks a property on many more cases than rapid's default, from seeds that rapid draws.
func repeat(t *testing.T, times uint64, property func(t *rapid.T, seed uint64)) {
	rapid.Check(t, func(t *rapid.T) {
		first := rapid.Uint64().Draw(t, "seed") * times
		for i := range times {
			property(t, first+i)
		}
	})
}

func TestMethodsAgreeWithBruteForce(t *testing.T) {
	repeat(t, 30, func(t *rapid.T, seed uint64) {
		n := rapid.IntRange(0, 12).Draw(t, "n")
		span := rapid.SampledFrom([]int64{1, 4, 30, 1000, 1e15, ceiling / 11 * 10 / int64(n+1)}).Draw(t, "span")
		c := oracle.Draw(seed, n, span)
		optimum := c.Optimum()
		mustMatch(t, c, Options{}, optimum)
		mustMatch(t, c, Options{Epsilon: drawEpsilon(t)}, optimum)
		mustMatch(t, c, Options{Method: Reference, Epsilon: max(0.1, drawEpsilon(t))}, optimum)
		if span <= 30 {
			mustMatch(t, c, Options{Method: Reference}, optimum)
		}
	})
}

func TestFastMethodAgreesWithReference(t *testing.T) {
	repeat(t, 3, func(t *rapid.T, seed uint64) {
		n := 17 + int(seed*7919%110)
		c := oracle.Draw(seed, n, rapid.SampledFrom([]int64{5, 40, 3000 / int64(n)}).Draw(t, "span"))
		want, err := Solve(context.Background(), instanceOf(c), Options{Method: Reference})
		if err != nil {
			t.Fatal(err)
		}
		if want.Status == Infeasible {
			want.Profit = -1
		}
		mustMatch(t, c, Options{}, want.Profit)
		mustMatch(t, c, Options{Epsilon: drawEpsilon(t)}, want.Profit)
	})
}

func TestStartIsKeptWhileItMeetsTheGuarantee(t *testing.T) {
	repeat(t, 10, func(t *rapid.T, seed uint64) {
		c := oracle.Draw(seed, 10, 4)
		instance, optimum := instanceOf(c), c.Optimum()
		c.Each(func(in []bool, profit int64) {
			var start []int
			for i := range in {
				if in[i] {
					start = append(start, i)
				}
			}
			if profit < optimum-1 || start == nil {
				return
			}
			want := instance.adopt(t.Context(), start, nil).Selected
			if got := mustMatch(t, c, Options{Start: start}, optimum); slices.Equal(got.Selected, want) != (profit == optimum) {
				t.Fatalf("from %v with profit %d, got %+v", start, profit, got)
			}
			if got := mustMatch(t, c, Options{Start: start, Epsilon: 0.25}, optimum); 4*profit >= 3*optimum && !slices.Equal(got.Selected, want) {
				t.Fatalf("under ε, from %v with profit %d, got %+v", start, profit, got)
			}
		})
	})
}

func TestAnswerIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(40) {
		instance := instanceOf(oracle.Draw(seed, 34, 1e11))
		var selections [2][]int
		for i, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			got, err := Solve(context.Background(), instance, Options{})
			if err != nil {
				t.Fatal(err)
			}
			selections[i] = got.Selected
		}
		if !slices.Equal(selections[0], selections[1]) {
			t.Errorf("seed %d: %v on one core, %v on four", seed, selections[0], selections[1])
		}
	}
}

func TestInvalidInputIsAnError(t *testing.T) {
	for want, instance := range map[string]Instance{
		"the budget is negative":                        {Budget: -1},
		"element 0 has a negative cost":                 {Elements: []Element{{Cost: -1}}},
		"the costs or the profits sum to 2^62 or more":  {Elements: []Element{{Profit: 1 << 61}, {Profit: 1 << 61}}},
		"element 0 is in group 1, which does not exist": {Elements: []Element{{Group: 1}}},
		"element 0 is both required and excluded":       {Elements: []Element{{Required: true, Excluded: true}}},
		"group 1 does not come after its parent, 1":     {Groups: []Group{{}, {Parent: 1}}},
		"group 0 has a negative bound":                  {Groups: []Group{{Cap: -2}}},
	} {
		if _, err := Solve(context.Background(), instance, Options{}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCheckAgreesWithTheOracle(t *testing.T) {
	repeat(t, 20, func(t *rapid.T, seed uint64) {
		c := oracle.Draw(seed, 5, 9)
		in := rapid.SliceOfN(rapid.Bool(), 5, 5).Draw(t, "in")
		selected := slices.DeleteFunc([]int{0, 1, 2, 3, 4}, func(i int) bool { return !in[i] })
		if err := instanceOf(c).Check(selected); (err == nil) != (c.Profit(in) >= 0) {
			t.Fatalf("Check(%v) = %v", selected, err)
		}
	})
}

func TestReferenceRefusesALargeTable(t *testing.T) {
	instance := Instance{Budget: 4, Elements: []Element{{Cost: 3, Profit: 1e15}, {Cost: 3, Profit: 1e15 + 1}}}
	if _, err := Solve(context.Background(), instance, Options{Method: Reference}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

// These cases are too large for an oracle, and large enough for splits, surveys and races.
// Reversing the elements and scaling the values sends the search down another path.
func TestOptimumDoesNotDependOnOrderOrScale(t *testing.T) {
	for seed := range uint64(250) {
		c := oracle.Draw(seed, 150, 20_000)
		want, _ := Solve(context.Background(), instanceOf(c), Options{})
		if want.Status == Infeasible {
			continue
		}
		slices.Reverse(c.Items)
		c.Budget = 7*c.Budget + 6
		for i := range c.Items {
			c.Items[i].Cost *= 7
			c.Items[i].Profit *= 1e10
		}
		if got := mustMatch(t, c, Options{}, want.Profit*1e10); got.Profit != want.Profit*1e10 {
			t.Fatalf("seed %d: profit %d, and %d before", seed, got.Profit, want.Profit)
		}
	}
}
