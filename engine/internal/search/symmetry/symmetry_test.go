package symmetry

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

// profitsWith lists the profits of the state's selections that hold a column.
func profitsWith(s *linear.State, j int32) (profits []int64) {
	searchtest.Each(s.Problem, func(counts []int64, profit int64) {
		if counts[j] > 0 && searchtest.Holds(s, counts) {
			profits = append(profits, profit)
		}
	})
	slices.Sort(profits)
	return profits
}

func TestEquivalentColumnsAreInEquallyGoodSelections(t *testing.T) {
	searchtest.Check(t, 300, func(rng *rand.Rand) bool {
		p := searchtest.Bins(rng, 3, 3)
		if rng.IntN(2) == 0 { // a stray rule breaks some of the symmetry
			pair := rng.Perm(len(p.Profit))
			p = p.WithRows([]linear.Row{searchtest.AtMost(1, searchtest.Term(pair[0], 1), searchtest.Term(pair[1], 1))})
		}
		s := linear.NewState(p)
		if !s.Propagate() {
			return false
		}
		families := Find(s, searchtest.Never)
		searchtest.Narrow(s, rng, rng.IntN(3))
		j := int32(rng.IntN(len(p.Profit)))
		equivalents, want := families.Equivalents(s, j), profitsWith(s, j)
		for _, other := range equivalents {
			if got := profitsWith(s, other); !slices.Equal(got, want) {
				t.Fatalf("column %d is in selections worth %v, and column %d in %v", j, want, other, got)
			}
		}
		return len(equivalents) > 0
	})
}

func TestBinsItemsAndSingleColumnsAreFound(t *testing.T) {
	// Item i in bin b is column 3i + b. The last two columns are alike, and share only the last row.
	term, atMost := searchtest.Term, searchtest.AtMost
	var rows []linear.Row
	for k := range 3 {
		rows = append(rows, atMost(1, term(3*k, 1), term(3*k+1, 1), term(3*k+2, 1)))
		rows = append(rows, atMost(7, term(k, 4), term(3+k, 4), term(6+k, 5)))
	}
	rows = append(rows, atMost(1, term(9, 1), term(10, 1)))
	s := linear.NewState(linear.New(slices.Repeat([]int64{1}, 11), nil, make([]bool, 11), rows))
	s.Propagate()
	families := Find(s, searchtest.Never)
	expect := func(j int32, want ...int32) {
		t.Helper()
		if got := slices.Sorted(slices.Values(families.Equivalents(s, j))); !slices.Equal(got, want) {
			t.Errorf("column %d has the equivalents %v, want %v", j, got, want)
		}
	}
	expect(0, 1, 2, 3, 4, 5)
	expect(9, 10)
	s.Decide(linear.Decision{Variable: 8, Min: 1, Max: 1})
	expect(0, 1, 3, 4)
	// A split on the first item's row sets it apart from the second.
	s.Decide(linear.Decision{Variable: 11, Min: 1, Max: 1})
	expect(0, 1)
}

// Every column here has two conflicts of each of two kinds, so colours tell none apart.
func TestColumnsThatOnlyLookAlikeAreNotSwapped(t *testing.T) {
	searchtest.Check(t, 300, func(rng *rand.Rand) bool {
		n := 4 + rng.IntN(6)
		var rows []linear.Row
		for weight := range int64(2) {
			ring := rng.Perm(n)
			for k, j := range ring {
				next := ring[(k+1)%n]
				rows = append(rows, searchtest.AtMost(1+weight, searchtest.Term(j, 1+weight), searchtest.Term(next, 1+weight)))
			}
		}
		s := linear.NewState(linear.New(slices.Repeat([]int64{1}, n), nil, make([]bool, n), rows))
		s.Propagate()
		families, tested := Find(s, searchtest.Never), false
		for j := range int32(n) {
			for _, other := range families.Equivalents(s, j) {
				if tested = true; !slices.Equal(profitsWith(s, j), profitsWith(s, other)) {
					t.Fatalf("columns %d and %d are not in equally good selections", j, other)
				}
			}
		}
		return tested
	})
}
