package engine

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// drawPlan makes a small instance with units, options, soft bounds and running sums.
func drawPlan(seed uint64) Instance {
	rng := rand.New(rand.NewPCG(seed, 4))
	instance := Instance{Budget: rng.Int64N(60), Minimize: rng.IntN(3) == 0}
	if rng.IntN(2) == 0 {
		instance.Groups = []Group{{Min: rng.IntN(2), Cap: []int{NoCap, 2}[rng.IntN(2)]}}
	}
	add := func(e Element) int {
		instance.Elements = append(instance.Elements, e)
		return len(instance.Elements) - 1
	}
	bound := func(least, most int64, terms ...Term) {
		instance.Constraints = append(instance.Constraints, Constraint{terms, least, most})
	}
	var flags []Term
	for range 1 + rng.IntN(4) {
		unit := Element{Cost: rng.Int64N(6), Profit: max(rng.Int64N(12)-3, -rng.Int64N(2)), Required: rng.IntN(9) == 0}
		copies, least, fixed := 1+rng.Int64N(5), 1+rng.Int64N(2)*rng.Int64N(3), rng.Int64N(2)*rng.Int64N(5)
		if rng.IntN(4) == 0 {
			unit.Group, unit.Copies = NoGroup, copies
			add(unit)
			continue
		}
		flag := add(Element{Cost: unit.Cost*least + fixed, Profit: unit.Profit * least, Required: unit.Required})
		flags = append(flags, Term{flag, 1})
		if rng.IntN(2) == 0 {
			extra := add(Element{Cost: unit.Cost, Profit: unit.Profit, Group: NoGroup, Copies: copies})
			bound(NoMin, 0, Term{flag, -copies}, Term{extra, 1})
		}
	}
	if rng.IntN(3) == 0 {
		bound(rng.Int64N(2), 1, flags[:rng.IntN(len(flags)+1)]...)
	}
	chosen := len(instance.Elements)
	for range rng.IntN(3) {
		var terms []Term
		for i := range chosen {
			terms = append(terms, Term{i, rng.Int64N(4) - rng.Int64N(2)*int64(seed%2)})
		}
		if rng.IntN(4) == 0 {
			sum := add(Element{Derived: true, Group: NoGroup, Copies: 5 + rng.Int64N(30)})
			bound(0, 0, append(terms, Term{sum, -1})...)
			terms = []Term{{sum, 1}}
		}
		limits, sign := [2]int64{NoMin, rng.Int64N(12)}, int64(-1)
		if rng.IntN(2) == 0 {
			limits, sign = [2]int64{rng.Int64N(12), NoMax}, 1
		}
		if rng.IntN(2) == 0 {
			penalty := Element{Derived: true, Group: NoGroup, Copies: 1 + rng.Int64N(20), Profit: -rng.Int64N(4)}
			if instance.Minimize {
				penalty.Cost, penalty.Profit = -penalty.Profit, 0
			}
			terms = append(terms, Term{add(penalty), sign * (1 + rng.Int64N(2))})
		}
		bound(limits[0], limits[1], terms...)
	}
	return instance
}

// completed tries every value of each derived element, and keeps the least that breaks no constraint ending in it.
func completed(instance Instance, held amounts) (Solution, bool) {
	held = slices.Clone(held)
	for i, e := range instance.Elements {
		breaks := func(c Constraint) bool {
			return len(c.Terms) > 0 && c.Terms[len(c.Terms)-1].Element == i && (c.sum(held) < c.Min || c.sum(held) > c.Max)
		}
		if e.Derived {
			for held[i] = 0; held[i] < e.most() && slices.ContainsFunc(instance.Constraints, breaks); {
				held[i]++
			}
		}
	}
	s := instance.solutionOf(held)
	return s, instance.check(s.Selected, s.Counts) == nil
}

// hasNeedlessCopy tries one copy fewer of each idle element, less all that is then without what it requires.
func hasNeedlessCopy(instance Instance, s Solution) bool {
	return slices.ContainsFunc(s.Selected, func(first int) bool {
		held := instance.amounts(s.Selected, s.Counts)
		if held[first]--; instance.Elements[first].Derived {
			return false
		}
		for drop := first; instance.isIdle(drop); held[drop] = 0 {
			broken := slices.IndexFunc(instance.Constraints, func(c Constraint) bool {
				return instance.dependent(c) != noElement && c.sum(held) > 0
			})
			if broken < 0 {
				fewer, isFeasible := completed(instance, held)
				return isFeasible && instance.score(fewer) >= instance.score(s)
			}
			drop = instance.dependent(instance.Constraints[broken])
		}
		return false
	})
}

// allSelections lists by brute force those with no needless copy, the best first.
func allSelections(instance Instance) []Solution {
	var all []Solution
	held := make(amounts, len(instance.Elements))
	var extend func(i int)
	extend = func(i int) {
		switch {
		case i == len(held):
			if s, isFeasible := completed(instance, held); isFeasible && !hasNeedlessCopy(instance, s) {
				all = append(all, s)
			}
		case instance.Elements[i].Derived:
			extend(i + 1)
		default:
			for held[i] = 0; held[i] <= instance.Elements[i].most(); held[i]++ {
				extend(i + 1)
			}
		}
	}
	extend(0)
	slices.SortStableFunc(all, func(a, b Solution) int { return cmp.Compare(instance.score(b), instance.score(a)) })
	return all
}

func TestPlansAgreeWithBruteForce(t *testing.T) {
	repeat(t, 15, func(t *rapid.T, seed uint64) {
		instance := drawPlan(seed)
		all := allSelections(instance)
		var start Solution
		if len(all) > 0 {
			start = all[seed/7%uint64(len(all))]
		}
		for _, options := range []Options{
			{}, {Method: Search}, {Epsilon: drawEpsilon(t)}, {Start: start.Selected, StartCounts: start.Counts},
		} {
			got, err := Solve(t.Context(), instance, options)
			if err = cmp.Or(err, judge(instance, got, all, options.Epsilon)); err != nil || got.Status == Stopped {
				t.Fatalf("seed %d, %+v: status %v: %v", seed, options, got.Status, err)
			}
		}
	})
}

func TestTopOfPlansAgreesWithBruteForce(t *testing.T) {
	repeat(t, 15, func(t *rapid.T, seed uint64) {
		options := Options{Differ: []int{0, 0, 0, 1, 2}[seed%5]}
		mustRankAsBruteForce(t, drawPlan(seed), []int{2, 5, 20, 300}[seed/5%4], options)
	})
}

func TestAStartMayLeaveOutWhatIsDerived(t *testing.T) {
	instance := Instance{
		Budget: 100,
		Elements: []Element{
			{Cost: 1, Profit: 2, Copies: 9, Group: NoGroup},
			{Profit: -2, Copies: 9, Group: NoGroup, Derived: true},
		},
		Constraints: []Constraint{{Terms: []Term{{0, 1}, {1, -1}}, Min: NoMin, Max: 3}},
	}
	got, err := Solve(t.Context(), instance, Options{Start: []int{0}, StartCounts: []int64{7}})
	if want := "[0 1] [7 4] 6"; err != nil || fmt.Sprint(got.Selected, got.Counts, got.Profit) != want {
		t.Errorf("got %+v, %v; want %s", got, err, want)
	}
}

func TestInvalidCopiesAreRefused(t *testing.T) {
	derived := Element{Derived: true, Group: NoGroup}
	for name, instance := range map[string]Instance{
		"negative":       {Elements: []Element{{Copies: -1}}},
		"in a group":     {Elements: []Element{{Copies: 2}}},
		"too costly":     {Elements: []Element{{Cost: 1 << 40, Copies: 1 << 40, Group: NoGroup}}},
		"derived profit": {Elements: []Element{{Derived: true, Profit: 1, Group: NoGroup}}},
		"too heavy": {
			Elements:    []Element{{Copies: 1 << 40, Group: NoGroup}},
			Constraints: []Constraint{{Terms: []Term{{0, -1 << 40}}}},
		},
		"two derived traded": {
			Elements:    []Element{derived, derived},
			Constraints: []Constraint{{Terms: []Term{{0, 1}, {1, 1}}, Min: 1, Max: NoMax}},
		},
	} {
		if _, err := Solve(t.Context(), instance, Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestUnitsStayOnTheTree(t *testing.T) {
	for name, edit := range map[string]func(instance *Instance){
		"any number":       func(*Instance) {},
		"a fixed cost":     func(instance *Instance) { instance.Elements[0].Cost += 4 },
		"a least quantity": func(instance *Instance) { instance.Elements[1] = Element{Cost: 15, Profit: 21} },
		"a cap":            func(instance *Instance) { instance.Groups = []Group{{Cap: 1}} },
		"plenty of both":   func(instance *Instance) { instance.Budget = 29 },
		"a required flag":  func(instance *Instance) { instance.Elements[1].Required = true },
		"options": func(instance *Instance) {
			instance.Constraints = append(instance.Constraints, Constraint{[]Term{{0, 1}, {1, 1}}, 1, 1})
		},
		"a limit": func(instance *Instance) {
			instance.Constraints = append(instance.Constraints, Constraint{[]Term{{0, 3}, {2, 3}}, NoMin, 10})
		},
		"a target": func(instance *Instance) {
			instance.Minimize = true
			instance.Constraints = append(instance.Constraints, Constraint{[]Term{{0, 1}, {1, 2}, {2, 1}, {3, 2}}, 9, NoMax})
		},
	} {
		instance := Instance{
			Budget: 41,
			Elements: []Element{
				{Cost: 3, Profit: 5}, {Cost: 5, Profit: 7},
				{Cost: 3, Profit: 5, Copies: 9, Group: NoGroup}, {Cost: 5, Profit: 7, Copies: 6, Group: NoGroup},
			},
			Constraints: []Constraint{{[]Term{{0, -9}, {2, 1}}, NoMin, 0}, {[]Term{{1, -6}, {3, 1}}, NoMin, 0}},
		}
		edit(&instance)
		for _, method := range []Method{Auto, Reference} {
			got, err := Solve(t.Context(), instance, Options{Method: method})
			if err = cmp.Or(err, judge(instance, got, allSelections(instance), 0)); err != nil || got.Method != method {
				t.Errorf("%s: got %+v: %v", name, got, err)
			}
		}
	}
}
