package engine

import (
	"cmp"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

// drawBins makes elements with a few options, most of which use room in a bin. The rule for the
// options is a row or a group, and a bin bounds a weight, the cost or the count. Some have side rules.
func drawBins(seed uint64) Instance {
	rng := rand.New(rand.NewPCG(seed, 5))
	instance := Instance{Budget: []int64{20, 1000, 1000}[rng.IntN(3)], Minimize: rng.IntN(3) == 0, Groups: []Group{{Cap: NoCap}}}
	bins, asGroups := make([]Constraint, 2+rng.IntN(2)), rng.IntN(2) == 0
	for len(instance.Elements) < 9 {
		once := Constraint{Min: rng.Int64N(3) - 1, Max: 1}
		if asGroups {
			instance.Groups = append(instance.Groups, Group{Min: int(max(once.Min, 0)), Cap: 1})
		}
		for range 1 + rng.IntN(3) {
			i, e := len(instance.Elements), Element{Cost: rng.Int64N(9), Profit: rng.Int64N(12) - 2, Group: len(instance.Groups) - 1}
			e.Required = rng.IntN(30) == 0
			instance.Elements, once.Terms = append(instance.Elements, e), append(once.Terms, Term{i, 1})
			if bin := rng.IntN(3*len(bins)) / 2; bin < len(bins) || rng.IntN(2) == 0 {
				bin %= len(bins)
				bins[bin].Terms = append(bins[bin].Terms, Term{i, []int64{rng.Int64N(9), e.Cost, 4}[(seed+uint64(bin))%3]})
			}
		}
		if !asGroups {
			instance.Constraints = append(instance.Constraints, once)
		}
	}
	for _, bin := range bins {
		instance.Constraints = append(instance.Constraints, Constraint{bin.Terms, NoMin, 4 + rng.Int64N(10)})
	}
	if rng.IntN(3) == 0 {
		instance.Constraints = append(instance.Constraints, drawAnyRow(rng, instance))
	}
	if rng.IntN(6) == 0 {
		instance.Groups[0].Cap = 2 + rng.IntN(3)
	}
	return instance
}

func TestBinsAgreeWithBruteForce(t *testing.T) {
	recognized := 0
	repeat(t, 10, func(t *rapid.T, seed uint64) {
		instance := drawBins(seed)
		settled := instance.encoded().Settle()
		_, isTree := settled.AsTree()
		if _, isBins := settled.AsBins(); isTree || !isBins {
			return
		}
		recognized++
		all := allSelections(instance)
		var start Solution
		if len(all) > 0 {
			start = all[seed%uint64(len(all))]
		}
		for _, options := range []Options{{}, {Epsilon: drawEpsilon(t)}, {Start: start.Selected}} {
			got, err := Solve(t.Context(), instance, options)
			if err = cmp.Or(err, judge(instance, got, all, options.Epsilon)); err != nil || got.Status == Stopped {
				t.Fatalf("seed %d, %+v: status %v: %v", seed, options, got.Status, err)
			}
		}
	})
	if recognized < 200 {
		t.Errorf("only %d instances were bins", recognized)
	}
}

func TestForestsAgreeWithBruteForce(t *testing.T) {
	repeat(t, 5, func(t *rapid.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 8))
		instance, names := Instance{Budget: rng.Int64N(40)}, rng.Perm(9)
		for k, i := range names {
			e := Element{Cost: rng.Int64N(9), Profit: rng.Int64N(12) - 3, Required: rng.IntN(20) == 0}
			instance.Elements = append(instance.Elements, e)
			if other := names[rng.IntN(k+1)]; other < i {
				instance.Constraints = append(instance.Constraints, Constraint{[]Term{{other, -1}, {i, 1}}, NoMin, 0})
			} else if other > i {
				instance.Constraints = append(instance.Constraints, Constraint{[]Term{{i, 1}, {other, -1}}, NoMin, 0})
			}
		}
		options := Options{Epsilon: []float64{0, 0, 0.2}[seed%3]}
		got, err := Solve(t.Context(), instance, options)
		if err = cmp.Or(err, judge(instance, got, allSelections(instance), options.Epsilon)); err != nil || got.Status == Stopped {
			t.Fatalf("seed %d: status %v: %v", seed, got.Status, err)
		}
	})
}
