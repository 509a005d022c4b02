package cuts

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// drawPoint returns the relaxation's point, or one that need not meet any row.
func drawPoint(s *linear.State, rng *rand.Rand) []float64 {
	point, lp := make([]float64, len(s.Ranges)), simplex.NewSparse(s)
	lp.Solve(s, math.Inf(-1), 1<<20)
	lp.Point(point)
	if rng.IntN(2) == 0 {
		for j, r := range s.Ranges {
			point[j] = float64(r.Low) + float64(r.Width())*float64(rng.IntN(5))/4
		}
	}
	return point
}

func TestNoCutLosesASelection(t *testing.T) {
	eachSide := func(f *Finder, find func(row int32, sign int64)) {
		for i, sum := range f.state.Sums {
			if sum.Most > sum.Max {
				find(int32(i), 1)
			}
			if sum.Least < sum.Min {
				find(int32(i), -1)
			}
		}
	}
	for name, find := range map[string]func(f *Finder, rng *rand.Rand){
		"rounded rows": func(f *Finder, _ *rand.Rand) { eachSide(f, f.roundRow) },
		"covers":       func(f *Finder, _ *rand.Rand) { eachSide(f, f.cover) },
		"combinations": func(f *Finder, rng *rand.Rand) {
			for range 8 {
				var multiples []linear.Price
				denominator := float64(2 + rng.IntN(6))
				for i := range int32(len(f.state.Rows)) {
					whole := rng.IntN(2) * (rng.IntN(9) - 4)
					multiples = append(multiples, linear.Price{Row: i, Value: float64(whole) / denominator})
				}
				f.FromCombination(multiples)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			searchtest.Check(t, 800, func(rng *rand.Rand) bool {
				s := linear.NewState(searchtest.Any(rng))
				if !s.Propagate() {
					return false
				}
				searchtest.Narrow(s, rng, rng.IntN(2))
				f := NewFinder(s, drawPoint(s, rng))
				find(f, rng)
				found := f.Deepest(100)
				if len(found) == 0 {
					return false
				}
				searchtest.Each(s.Problem, func(counts []int64, _ int64) {
					if searchtest.Holds(s, counts) && !searchtest.Allows(found, counts) {
						t.Fatalf("%+v cuts off %v", found, counts)
					}
				})
				return true
			})
		})
	}
}

// One of two offers must meet a need of 10. A tenth of the first one's flag would let it do so.
func TestAFlagPaysForTheWholeNeed(t *testing.T) {
	term, atMost := searchtest.Term, searchtest.AtMost
	rows := []linear.Row{
		{Terms: []linear.Entry{term(0, 1), term(1, 1), term(2, 1), term(3, 1)}, Min: 10, Max: linear.Infinity},
		atMost(0, term(1, 1), term(0, -99)), atMost(0, term(3, 1), term(2, -99)),
	}
	s := linear.NewState(linear.New([]int64{-50, -1, -50, -2}, []int64{1, 99, 1, 99}, make([]bool, 4), rows))
	s.Propagate()
	f := NewFinder(s, []float64{0.1, 9.9, 0, 0})
	f.FromRows(searchtest.Never)
	if found := f.Deepest(1); len(found) != 1 || searchtest.Allows(found, []int64{0, 99, 0, 99}) {
		t.Errorf("got %+v, want a cut that asks for one of the flags", found)
	}
}
