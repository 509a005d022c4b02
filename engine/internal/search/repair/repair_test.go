package repair

import (
	"math/rand/v2"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func TestSmallProblemsAreRepaired(t *testing.T) {
	tried, repaired := 0, 0
	searchtest.Check(t, 400, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		s, values := linear.NewState(p), make([]int64, len(p.Profit))
		if searchtest.Optimum(p) == searchtest.None || !s.Propagate() {
			return false
		}
		for j, r := range s.Ranges {
			values[j] = r.Low + rng.Int64N(r.Width()+1)
		}
		tried++
		if !Repair(s, values, func() bool { return s.Work > 1<<17 }) {
			return false
		}
		repaired++
		if !searchtest.Allows(p.Rows, values) || !searchtest.Holds(s, values) {
			t.Fatalf("%v is no selection", values)
		}
		return true
	})
	if repaired < tried*9/10 {
		t.Errorf("only %d of %d were repaired", repaired, tried)
	}
}

// Eight bins of 100 are cut into four items each, so every bin must be filled to the brim.
func TestAPerfectPackingIsFound(t *testing.T) {
	const bins = 8
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([]linear.Row, bins)
	columns := 0
	for b := range bins {
		rows[b].Min, rows[b].Max = -linear.Infinity, 100
		first, second := 10+rng.Int64N(30), 10+rng.Int64N(30)
		for _, size := range []int64{first, 50 - first, second, 50 - second} {
			once := linear.Row{Min: 1, Max: 1}
			for b := range bins {
				once.Terms = append(once.Terms, searchtest.Term(columns, 1))
				rows[b].Terms = append(rows[b].Terms, searchtest.Term(columns, size))
				columns++
			}
			rows = append(rows, once)
		}
	}
	s := linear.NewState(linear.New(make([]int64, columns), nil, make([]bool, columns), rows))
	s.Propagate()
	values := make([]int64, columns)
	if !Repair(s, values, func() bool { return s.Work > 1<<25 }) || !searchtest.Allows(rows, values) {
		t.Errorf("no packing after %d work", s.Work)
	}
}
