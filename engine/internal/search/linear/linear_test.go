package linear_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func TestPresolveKeepsWhatItPromises(t *testing.T) {
	searchtest.Check(t, 1000, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		want, optimum := searchtest.Selections(p, searchtest.None)
		s := linear.NewState(p)
		var whole, part *linear.Problem
		if s.Propagate() {
			whole, part = s.Presolve(true, searchtest.Never), s.Presolve(false, searchtest.Never)
		}
		if whole != nil {
			whole = whole.MergeRequirements().MergeConflicts(searchtest.Never)
			searchtest.Each(whole, func(counts []int64, _ int64) {
				if back := whole.Nearest(whole.Answer(counts)); !slices.Equal(back, counts) {
					t.Fatalf("%v came back as %v", counts, back)
				}
			})
		}
		if got, _ := searchtest.Selections(whole, searchtest.None); !maps.Equal(got, want) {
			t.Fatalf("%d selections became %d", len(want), len(got))
		}
		got, best := searchtest.Selections(part, searchtest.None)
		for selection, profit := range got {
			if was, found := want[selection]; !found || was != profit {
				t.Fatalf("%s with profit %d is new", selection, profit)
			}
		}
		if best != optimum {
			t.Fatalf("the optimum %d became %d", optimum, best)
		}
		return len(got) < len(want)
	})
}

func TestAFlagThatAddsNothingJoinsItsUnits(t *testing.T) {
	term, atMost := searchtest.Term, searchtest.AtMost
	for fixedCost, want := range [][]int64{{10, 4}, {1, 9, 4}} {
		rows := []linear.Row{
			atMost(0, term(1, 1), term(0, -9)),
			atMost(40, term(0, 3+int64(fixedCost)), term(1, 3), term(2, 7)),
		}
		s := linear.NewState(linear.New([]int64{5, 5, 11}, []int64{1, 9, 4}, make([]bool, 3), rows))
		s.Propagate()
		if got := s.Presolve(true, searchtest.Never).Upper; !slices.Equal(got, want) {
			t.Errorf("with a fixed cost of %d, the columns run to %v, want %v", fixedCost, got, want)
		}
	}
}

func TestOptionsRequireTogether(t *testing.T) {
	term, atMost := searchtest.Term, searchtest.AtMost
	rows := []linear.Row{
		atMost(1, term(0, 1), term(1, 1)), atMost(0, term(0, 1), term(2, -1)), atMost(0, term(1, 1), term(2, -1)),
	}
	merged := linear.New([]int64{3, 3, -1}, nil, make([]bool, 3), rows).MergeRequirements()
	if len(merged.Rows) != 1 || len(merged.Rows[0].Terms) != 3 || merged.Rows[0].Max != 0 {
		t.Errorf("got the rows %+v", merged.Rows)
	}
}

// Each of these rows lowers one column to just below the other, which would go on for 10^15 steps.
func TestPropagationEndsOnWideColumns(t *testing.T) {
	term, atMost := searchtest.Term, searchtest.AtMost
	rows := []linear.Row{atMost(-1, term(0, 1), term(1, -1)), atMost(-1, term(1, 1), term(0, -1))}
	s := linear.NewState(linear.New([]int64{1, 1}, []int64{1e15, 1e15}, make([]bool, 2), rows))
	if s.Propagate(); s.Narrowed() > 1000 {
		t.Errorf("it took %d steps", s.Narrowed())
	}
}

func TestDecisionsLeadAnotherStateToTheSamePoint(t *testing.T) {
	searchtest.Check(t, 300, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		s, other := linear.NewState(p), linear.NewState(p)
		if !s.Propagate() || !other.Propagate() {
			return false
		}
		searchtest.Narrow(s, rng, 2)
		mark, ranges, sums := s.Mark(), slices.Clone(s.Ranges), slices.Clone(s.Sums)
		searchtest.Narrow(s, rng, 3)
		for _, d := range s.Decisions(linear.Mark{}, mark) {
			other.Decide(d)
		}
		s.Undo(mark)
		if !slices.Equal(other.Ranges, ranges) || !slices.Equal(s.Ranges, ranges) || !slices.Equal(s.Sums, sums) {
			t.Fatalf("%v was repeated as %v, and restored as %v", ranges, other.Ranges, s.Ranges)
		}
		return true
	})
}

func TestABoundKeepsWhatReachesTheTarget(t *testing.T) {
	searchtest.Check(t, 1000, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		s, optimum := linear.NewState(p), searchtest.Optimum(p)
		if optimum == searchtest.None || !s.Propagate() {
			return false
		}
		bound, target, before := searchtest.Bound(s, rng), optimum-rng.Int64N(2)*rng.Int64N(9), s.Narrowed()
		if bound.Value() < optimum || bound.RulesOut(s, target) {
			t.Fatalf("the bound %d rules out %d, but the optimum is %d", bound.Value(), target, optimum)
		}
		bound.Narrow(s, target, true)
		fits := s.Propagate()
		searchtest.Each(p, func(counts []int64, profit int64) {
			if profit >= target && (!fits || !searchtest.Holds(s, counts)) {
				t.Fatalf("%v with profit %d was lost", counts, profit)
			}
		})
		return s.Narrowed() > before
	})
}

// oneOfEach has pairs of columns of which exactly one is chosen, with profits too large for the margin.
func oneOfEach(rng *rand.Rand) *linear.Problem {
	var profit []int64
	var rows []linear.Row
	for k := range 4 {
		base := 1e14 + rng.Int64N(1e15)
		profit = append(profit, base+rng.Int64N(3), base+rng.Int64N(3))
		one := searchtest.AtMost(1, searchtest.Term(2*k, 1), searchtest.Term(2*k+1, 1))
		one.Min = 1
		rows = append(rows, one)
	}
	return linear.New(profit, nil, make([]bool, len(profit)), rows)
}

func TestLargeProfitsAreBoundedExactly(t *testing.T) {
	searchtest.Check(t, 200, func(rng *rand.Rand) bool {
		p := oneOfEach(rng)
		s, optimum, bound := linear.NewState(p), searchtest.Optimum(p), linear.NewBound(p)
		s.Propagate()
		var prices []linear.Price
		for i := range int32(len(p.Rows)) {
			prices = append(prices, linear.Price{Row: i, Value: float64(max(p.Profit[2*i], p.Profit[2*i+1]))})
		}
		bound.Compute(s, prices)
		if bound.RulesOut(s, optimum) || !bound.RulesOut(s, optimum+1) {
			t.Fatalf("the bound does not tell the optimum, %d, from one more", optimum)
		}
		presolved := s.Presolve(true, searchtest.Never)
		rebased := presolved.Rebased(prices)
		want, _ := searchtest.Selections(p, searchtest.None)
		got, _ := searchtest.Selections(rebased, searchtest.None)
		if !maps.Equal(got, want) || slices.Min(rebased.Profit) < -2 {
			t.Fatalf("the profits %v became %v", p.Profit, rebased.Profit)
		}
		return bound.Room(optimum+1) >= 0
	})
}

func TestOnlyNeedlessCopiesAreDropped(t *testing.T) {
	searchtest.Check(t, 500, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		s, j := linear.NewState(p), int32(rng.IntN(len(p.Profit)))
		if !s.Propagate() {
			return false
		}
		searchtest.Narrow(s, rng, rng.IntN(4))
		most, passedOver := s.MostNeeded(j), false
		searchtest.Each(p, func(counts []int64, _ int64) {
			if searchtest.Holds(s, counts) && counts[j] > most {
				fewer := slices.Clone(counts)
				fewer[j]--
				if passedOver = true; !searchtest.Allows(p.Rows, fewer) {
					t.Fatalf("%v needs more than %d of column %d", counts, most, j)
				}
			}
		})
		return passedOver
	})
}
