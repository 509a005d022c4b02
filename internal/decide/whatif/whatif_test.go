package whatif

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

func TestElementAgreesWithBruteForce(t *testing.T) {
	eachTrial(t, func(t trial) {
		for i, it := range t.items {
			a, err := t.solver.Element(t.ctx, []int{i}, 0)
			if err != nil || a.Selected != slices.Contains(t.solver.best.Selected, i) {
				t.Fatalf("element %d: %+v, %v", i, a, err)
			}
			t.mustGiveReasons(a)
			if it.required || it.excluded {
				if a.Other.Found() || a.Flip != nil || (a.Other.Obstacle.Argument() == "required") != it.required {
					t.Fatalf("element %d is fixed, yet: %+v", i, a)
				}
				t.mustDescribe(*a.Freed, t.without(measure.Rule{Kind: measure.Choice, Index: i, IsMin: it.required}))
				continue
			}
			t.mustDescribe(a.Other, t.forcing(i, !a.Selected), measure.Rule{Kind: measure.Choice, Index: i, IsMin: !a.Selected})
			if (a.Flip != nil) != (a.Other.Found() && a.ReadBy == "") {
				t.Fatalf("element %d: %+v", i, a)
			}
			if a.Flip != nil {
				t.mustFlip(i, *a.Flip)
			}
		}
	})
}

func (t trial) mustGiveReasons(a ElementAnswer) {
	want := slices.DeleteFunc(t.broken(toggled(t.solver.best.Selected, a.Entry)), func(r measure.Rule) bool {
		return r.Kind == measure.Count || r.Kind == measure.Choice || r == measure.BudgetLimit()
	})
	for _, r := range a.Reasons { // a share of a negative whole can break both its bounds
		before := len(want)
		want = slices.DeleteFunc(want, func(w measure.Rule) bool { return w.Kind == r.Kind && w.Index == r.Index })
		if len(want) == before {
			t.Fatalf("%+v is no reason for element %d of %+v", r, a.Entry, t.puzzle)
		}
	}
	if len(want) > 0 {
		t.Fatalf("element %d lacks the reasons %v in %+v", a.Entry, want, t.puzzle)
	}
}

// mustFlip checks that with that profit or cost, the best selections with and without the element tie.
func (t trial) mustFlip(i int, flip Figure) {
	margin, changed := t.forcing(i, false).optimum()-t.forcing(i, true).optimum(), t.clone()
	number, it := &changed.items[i].profit, &changed.items[i]
	if t.minimize {
		number, margin = &it.cost, -margin
	}
	*number += margin
	t.mustHold("the flip", flip, *number)
	if it.cost >= 0 && changed.forcing(i, false).optimum() != changed.forcing(i, true).optimum() {
		t.Fatalf("the choices of element %d do not tie in %+v", i, changed)
	}
}

func TestTiesAreExplainedByOneSwap(t *testing.T) {
	p := puzzle{limit: 2000, items: slices.Repeat([]item{{cost: 100, profit: 100}}, 40), groups: []bounds{{cap: lang.NoCap}}}
	program := p.program()
	var start []int
	for i := range 20 {
		start = append(start, 2*i)
	}
	best, _ := engine.Solve(t.Context(), program.Instance, engine.Options{Start: start})
	for i := range p.items {
		a, err := New(program, best, engine.Options{}, func(int, int) {}).Element(t.Context(), []int{i}, 0)
		if err != nil || len(a.Other.Add) != 1 || len(a.Other.Drop) != 1 || a.Other.Gain.Value.Sign() != 0 {
			t.Fatalf("element %d: %+v, %v", i, a.Other, err)
		}
	}
}

// Here profit equals cost, so every selection that spends the whole budget ties.
func TestTiesAreExplainedByFewSwaps(t *testing.T) {
	p, rng := puzzle{groups: []bounds{{cap: lang.NoCap}}}, rand.New(rand.NewPCG(1, 0))
	var start []int
	for i := range 2000 {
		cost := 100 * (1 + rng.Int64N(1e6))
		p.items = append(p.items, item{cost: cost, profit: cost})
		if i%2 == 0 {
			start, p.limit = append(start, i), p.limit+cost
		}
	}
	program := p.program()
	best, _ := engine.Solve(t.Context(), program.Instance, engine.Options{Start: start})
	a, err := New(program, best, engine.Options{}, func(int, int) {}).Element(t.Context(), []int{1}, 0)
	_, profit, _ := p.totals(a.Other.Selected)
	if swaps := len(a.Other.Add) + len(a.Other.Drop); err != nil || swaps > 65 || p.forcing(1, true).broken(a.Other.Selected) != nil || profit != p.limit || !a.Other.Gain.Proven() {
		t.Errorf("%d swaps give a profit of %d, not %d; error %v", swaps, profit, p.limit, err)
	}
}

func TestGroupAgreesWithBruteForce(t *testing.T) {
	eachTrial(t, func(t trial) {
		for g, before := range t.groups {
			ask := t.solver.Group
			if g == 0 {
				ask = t.solver.places
			}
			a, err := ask(t.ctx, g-1)
			if err != nil || (a.Limit != nil) != (before.limit != nil) {
				t.Fatal(a, err)
			}
			if a.Limit != nil {
				t.mustValue(*a.Limit)
			}
			want := map[Move][2]int{}
			counts, _ := t.byGroup(t.solver.best.Selected)
			if before.cap != lang.NoCap {
				want[RaiseCap] = [2]int{before.min, before.cap + 1}
				want[LowerCap] = [2]int{min(before.min, before.cap-1), before.cap - 1}
			} else if counts[g] > before.min {
				want[LowerCap] = [2]int{before.min, counts[g] - 1}
			}
			if before.min > 0 {
				want[LowerMin] = [2]int{before.min - 1, before.cap}
			}
			if before.min > 0 && before.min != before.cap {
				want[RaiseMin] = [2]int{before.min + 1, before.cap}
			}
			if len(a.Places) != len(want) {
				t.Fatalf("group %+v has the places %+v", before, a.Places)
			}
			for _, place := range a.Places {
				changed := t.clone()
				changed.groups[g].min, changed.groups[g].cap = want[place.Move][0], want[place.Move][1]
				t.mustDescribe(place.Outcome, changed, measure.Rule{Kind: measure.Count, Index: g - 1, IsMin: place.Move == RaiseMin})
			}
		}
	})
}

func TestConstraintAgreesWithBruteForce(t *testing.T) {
	eachTrial(t, func(t trial) {
		var all []int
		for i := range t.sums {
			all = append(all, i)
		}
		answers, _, err := t.solver.Constraints(t.ctx, all)
		if err != nil {
			t.Fatal(err)
		}
		for _, a := range answers {
			t.mustValue(a)
		}
	})
}

// The shares of these selections differ only past the 25th digit, so the weights of a probe lose bits.
func TestSharesThatAlmostTieAreToldApart(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p := puzzle{limit: 400, groups: []bounds{{cap: lang.NoCap}}, sums: []quota{{name: "label", share: true, members: []int32{0, 1, 2, 3}}}}
		for range 8 {
			p.items = append(p.items, item{cost: 100, profit: rapid.Int64Range(1, 9).Draw(rt, "profit")})
			p.sums[0].amounts = append(p.sums[0].amounts, 999_999_999_999_990+rapid.Int64Range(0, 3).Draw(rt, "amount"))
		}
		if rapid.Bool().Draw(rt, "min") {
			p.sums[0].min = big.NewRat(90, 1)
		} else {
			p.sums[0].max = big.NewRat(10, 1)
		}
		program := p.program()
		best, _ := engine.Solve(t.Context(), program.Instance, engine.Options{})
		solver := New(program, best, engine.Options{}, func(int, int) {})
		a, err := solver.Constraint(t.Context(), 0)
		if err != nil {
			rt.Fatal(err)
		}
		trial{rt, p, solver, t.Context(), true}.mustValue(a)
	})
}

func TestBudgetAgreesWithBruteForce(t *testing.T) {
	eachTrial(t, func(t trial) {
		a, err := t.solver.Budget(t.ctx)
		cost, _, _ := t.totals(t.solver.best.Selected)
		if err != nil || !t.unlimited && a.Unspent.Cmp(decimal(t.limit-cost)) != 0 || t.minimize && a.Extra != nil {
			t.Fatalf("got %+v, %v in %+v", a, err, t.puzzle)
		}
		if !t.minimize {
			t.mustLoosen(a.Loosening, decimal(t.limit))
		}
	})
}

func TestConflictsAreInfeasibleAndMinimal(t *testing.T) {
	conflicts := 0
	eachTrialOf(t, true, func(t trial) {
		if t.solver.best.Status != engine.Infeasible {
			return
		}
		why, err := t.solver.Infeasibility(t.ctx)
		if err != nil {
			t.Fatal(err)
		}
		t.mustConflict(why, t.puzzle)
		conflicts++
	})
	if conflicts == 0 {
		t.Error("no puzzle was infeasible")
	}
}

func TestSpread(t *testing.T) {
	for _, c := range []struct {
		from, to string
		steps    int
		want     string
	}{
		{"0", "100", 5, "[0 25 50 75 100]"},
		{"0", "1", 5, "[0 0.25 0.5 0.75 1]"},
		{"0", "100", 4, "[0 33 67 100]"},
		{"0", "1", 4, "[0 0.33 0.67 1]"},
		{"59.5", "60", 2, "[59.5 60]"},
		{"0", "3e30", 4, "[0 1000000000000000000000000000000 2000000000000000000000000000000 3000000000000000000000000000000]"},
		{"0", "50", 5, "[0 12.5 25 37.5 50]"},
		{"0", "2001", 5, "[0 500.25 1000.5 1500.75 2001]"},
		{"0", "2001", 9, "[0 250 500 750 1000.5 1251 1501 1751 2001]"},
		{"7", "7", 9, "[7]"},
		{"1", "7", 1, "[7]"},
	} {
		from, _ := lang.ParseNumber(c.from)
		to, _ := lang.ParseNumber(c.to)
		if got := fmt.Sprint(Spread(from, to, c.steps)); got != c.want {
			t.Errorf("%d steps from %s to %s: got %s, want %s", c.steps, c.from, c.to, got, c.want)
		}
	}
}
