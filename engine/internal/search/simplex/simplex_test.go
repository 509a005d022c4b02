package simplex_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

const plenty = 1 << 40

func drawSolved(t *testing.T, rng *rand.Rand) (*linear.State, *simplex.Sparse) {
	n := 10 + rng.IntN(100)
	shape := searchtest.Shape{Columns: n, Wide: rng.IntN(n), Long: rng.IntN(5), Short: rng.IntN(n), Span: 1000}
	s := linear.NewState(shape.Draw(rng))
	lp := simplex.NewSparse(s)
	if !s.Propagate() || lp.Solve(s, math.Inf(-1), plenty) != simplex.Solved {
		t.Fatal("a problem with a selection was not solved")
	}
	return s, lp
}

// A broken simplex would only make the search slow, so no test of answers would notice it.
func TestBothFormsReachTheBound(t *testing.T) {
	searchtest.Check(t, 150, func(rng *rand.Rand) bool {
		s, sparse := drawSolved(t, rng)
		forms, steps := []simplex.Relaxation{sparse.Copy(nil), sparse.Tableau(s)}, 0
		for alive := true; alive && len(s.Open()) > 0 && steps < 60; steps++ {
			for _, lp := range forms {
				alive = solve(t, s, lp)
			}
			searchtest.Narrow(s, rng, 1)
		}
		return steps > 3
	})
}

func TestAPresolvedProblemStartsNearTheBest(t *testing.T) {
	var warm, cold int64
	searchtest.Check(t, 100, func(rng *rand.Rand) bool {
		s, lp := drawSolved(t, rng)
		searchtest.Narrow(s, rng, 1)
		p := s.Presolve(true, searchtest.Never)
		if p == nil {
			return false
		}
		a, b := linear.NewState(p), linear.NewState(p)
		defer func() { warm, cold = warm+a.Work, cold+b.Work }()
		return solve(t, a, lp.Presolved(a)) && solve(t, b, simplex.NewSparse(b))
	})
	if warm > cold*3/4 {
		t.Errorf("it took %d work from the earlier basis, and %d from none", warm, cold)
	}
}

// solve reports whether the relaxation has a point. One within the rows whose profit equals the bound
// proves that the point and the prices are both the best.
func solve(t *testing.T, s *linear.State, lp simplex.Relaxation) bool {
	outcome, bound := lp.Solve(s, math.Inf(-1), plenty), linear.NewBound(s.Problem)
	if outcome == simplex.Infeasible {
		if !bound.Refutes(s, lp.Prices(nil)) {
			t.Fatalf("%T: the prices do not show that there is no point", lp)
		}
		return false
	}
	above := make([]float64, len(s.Ranges)) // by column: how far the point is from its low end
	lp.Point(above)
	profit := float64(s.Taken)
	for j, r := range s.Ranges {
		if above[j] -= float64(r.Low); r.Width() == 0 {
			above[j] = 0
		}
		if above[j] < -1e-6 || above[j] > float64(r.Width())+1e-6 {
			t.Fatalf("%T: column %d is outside its range", lp, j)
		}
		profit += above[j] * float64(s.Profit[j])
	}
	for i, row := range s.Rows {
		sum := float64(s.Sums[i].Taken)
		for _, term := range row.Terms {
			sum += above[term.Index] * float64(term.Weight)
		}
		if sum < float64(row.Min)-1e-3 || sum > float64(row.Max)+1e-3 {
			t.Fatalf("%T: row %d sums to %g, outside %d to %d", lp, i, sum, row.Min, row.Max)
		}
	}
	bound.Compute(s, lp.Prices(nil))
	if math.Abs(bound.Room(0)-profit) > 0.05*float64(s.Step) {
		t.Fatalf("%T: the point has profit %g, and the bound is %g", lp, profit, bound.Room(0))
	}
	return true
}
