package relax

import (
	"context"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// eachRelaxed visits the feasible small cases, each with its relaxation.
func eachRelaxed(t *testing.T, visit func(c oracle.Case, r *Relaxation)) {
	for i, c := range oracle.Small(1500) {
		var r *Relaxation
		if p, ok := c.Problem(); ok {
			r, _ = Solve(context.Background(), p)
		}
		if (r == nil) != (c.Optimum() < 0) {
			t.Fatalf("case %d: the relaxation and brute force differ on feasibility", i)
		}
		if r != nil {
			visit(c, r)
		}
	}
}

// holds reports whether a restriction of the case still allows a selection.
func holds(p *problem.Problem, in []bool) bool {
	posed := p.Pose(in)
	for g, count := range p.Counts(posed.In) {
		if count < p.Groups[g].Min || count > p.Groups[g].Cap {
			return false
		}
	}
	return posed.Cost <= p.Budget && slices.Equal(p.Answer(posed.In), in)
}

func TestBaseIsFeasibleAndOneElementShortOfTheBound(t *testing.T) {
	eachRelaxed(t, func(c oracle.Case, r *Relaxation) {
		if _, err := r.Rank(context.Background(), r.Prices()); err != nil {
			t.Fatal(err)
		}
		richest := slices.Max(append([]int64{0}, r.Profit...))
		if c.Profit(r.Answer(r.Base.In)) != r.Base.Profit || r.Bound < c.Optimum() || r.Bound-r.Base.Profit > richest {
			t.Fatalf("%+v: base %+v, bound %d, optimum %d", c, r.Base, r.Bound, c.Optimum())
		}
	})
}

func TestNoSelectionLosesLessThanItsElementsLosses(t *testing.T) {
	eachRelaxed(t, func(c oracle.Case, r *Relaxation) {
		prices := r.Prices()
		c.Each(func(in []bool, profit int64) {
			for e, loss := range prices.Loss {
				if in[r.Origin(e)] != r.Base.In[e] && profit > r.BoundAfter(loss) {
					t.Fatalf("%+v: %v has profit %d, above %d for element %d", c, in, profit, r.BoundAfter(loss), e)
				}
			}
		})
	})
}

func TestEveryOptimumSurvivesFixingAndTightening(t *testing.T) {
	fixed, tightened := 0, 0
	eachRelaxed(t, func(c oracle.Case, r *Relaxation) {
		optimum, prices := c.Optimum(), r.Prices()
		bounds := prices.Tighten(r.Problem, r.Gap(optimum))
		p, _ := r.Restrict(prices.Fix(r.Base.In, r.Gap(optimum)), bounds)
		fixed, tightened = fixed+count(p.Len() < r.Len()), tightened+count(!slices.Equal(bounds, r.Groups))
		c.Each(func(in []bool, profit int64) {
			if profit == optimum && !holds(p, in) {
				t.Fatalf("%+v: the optimum %v is cut off", c, in)
			}
		})
	})
	if fixed < 100 || tightened < 100 {
		t.Errorf("only %d cases were fixed and %d tightened", fixed, tightened)
	}
}

func TestAffordableSettlesExactlyWhatNoSelectionChanges(t *testing.T) {
	eachRelaxed(t, func(c oracle.Case, r *Relaxation) {
		p, _ := Affordable(r.Problem)
		seen := make([][2]bool, len(c.Items))
		c.Each(func(in []bool, _ int64) {
			if !holds(p, in) {
				t.Fatalf("%+v: %v is cut off", c, in)
			}
			for i := range in {
				seen[i][count(in[i])] = true
			}
		})
		for e := range p.Len() {
			if seen[p.Origin(e)] != [2]bool{true, true} {
				t.Fatalf("%+v: element %d is left open, with only one choice", c, p.Origin(e))
			}
		}
	})
}

func TestTheGreedyPassForDeepTreesFindsAsHeavyASelection(t *testing.T) {
	for seed := range uint64(600) {
		c := oracle.Draw(seed, 1+int(seed%90), 50)
		p, ok := c.Problem()
		if !ok {
			continue
		}
		for _, price := range []Price{{1, 0}, {0, 1}, {1, 1}, {2, 3}} {
			want, got := newGreedy(p).best(price), newGreedy(p).bestInDeepTree(price)
			c.Budget = 1 << 40 // a pass looks only at the groups' bounds
			if price.weight(got.Cost, got.Profit) != price.weight(want.Cost, want.Profit) || c.Profit(p.Answer(got.In)) != got.Profit {
				t.Fatalf("seed %d at %v: got %+v, want %+v", seed, price, got, want)
			}
		}
	}
}

func TestTwoCoresChooseAsOneDoes(t *testing.T) {
	const wards, size = 3000, 10
	c := oracle.Case{Budget: 1 << 40, Groups: []problem.Group{{Parent: -1, Min: 4000, Cap: 9000}}}
	for ward := range int32(wards) {
		outer := len(c.Groups)
		c.Groups = append(c.Groups, problem.Group{Min: ward % 3, Cap: 3 + ward%4}, problem.Group{Parent: int32(outer), Min: ward % 2, Cap: 2})
		for range size {
			random := scramble(uint64(len(c.Items)))
			c.Items = append(c.Items, problem.Item{Cost: 1 + int64(random%9), Profit: 1 + int64(random>>8%9), Group: outer + int(random>>20%2)})
		}
		c.Items[len(c.Items)-1].Group = outer + 1
	}
	p, _ := c.Problem()
	two, one := newGreedy(p), newGreedy(p)
	if two.half == p.Root() {
		t.Fatal("the problem is too small to share")
	}
	one.half = p.Root()
	for _, price := range []Price{{Profit: 1}, {Cost: 1}, {Profit: 3, Cost: 2}} {
		if !slices.Equal(two.best(price).In, one.best(price).In) {
			t.Errorf("at %v the selections differ", price)
		}
	}
}

func TestOnlyALongChainCountsAsDeep(t *testing.T) {
	for depth, want := range map[int]bool{20: false, 2000: true} {
		c := oracle.Case{Budget: 1}
		for g := range depth {
			c.Groups = append(c.Groups, problem.Group{Parent: int32(g - 1), Cap: int32(depth - g)})
			c.Items = append(c.Items, problem.Item{Group: g}, problem.Item{Group: g})
		}
		if p, _ := c.Problem(); isDeep(p) != want {
			t.Errorf("a chain of %d: got %v", depth, !want)
		}
	}
}
