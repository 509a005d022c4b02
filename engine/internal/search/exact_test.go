package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

// mustFind solves a problem with every method switched on, and holds the answer to the optimum.
func mustFind(t *testing.T, p *linear.Problem, optimum int64) {
	t.Helper()
	options := exact()
	options.eager = true
	got, err := Solve(t.Context(), p, options)
	best := Selection{Profit: None}
	if len(got.Selections) > 0 {
		best = got.Selections[0]
	}
	if err != nil || best.Profit != optimum || got.Rest > optimum {
		t.Fatalf("got %d and at most %d, %v; want %d", best.Profit, got.Rest, err, optimum)
	}
	if best.Counts != nil && !searchtest.Allows(p.Rows, best.Counts) {
		t.Fatalf("%v breaks a row", best.Counts)
	}
}

func TestTheSearchAgreesWithBruteForce(t *testing.T) {
	searchtest.Check(t, 1000, func(rng *rand.Rand) bool {
		p := searchtest.Any(rng)
		mustFind(t, p, searchtest.Optimum(p))
		return true
	})
}

// exhaustive tries both halves of each range, and knows only what single rows force.
func exhaustive(s *linear.State, best int64) int64 {
	most := s.Taken
	for _, j := range s.Open() {
		most += max(s.Profit[j], 0) * s.Ranges[j].Width()
	}
	if most <= best || len(s.Open()) == 0 {
		return max(best, most)
	}
	j, mark := slices.Min(s.Open()), s.Mark()
	for _, half := range s.Ranges[j].Halves() {
		if s.Decide(linear.Decision{Variable: j, Min: half.Low, Max: half.High}) {
			best = exhaustive(s, best)
		}
		s.Undo(mark)
	}
	return best
}

// Rounding solves most small problems before any split, so this also lets a tree search by itself.
func TestSplitsMissNothingAmongIdenticalBins(t *testing.T) {
	searchtest.Check(t, 150, func(rng *rand.Rand) bool {
		p := searchtest.Bins(rng, 6+rng.IntN(2), 3+rng.IntN(2))
		state, optimum, options := linear.NewState(p), None, exact()
		if state.Propagate() {
			optimum = exhaustive(state, None)
		}
		mustFind(t, p, optimum)
		options.eager = true
		s := newSearch(t.Context(), p, options)
		s.near.due = unlimited
		tree := s.newTree(p, None, unlimited)
		if !tree.state.Propagate() || !tree.prepare(tree) {
			return false
		}
		tree.top = tree.state.Mark()
		tree.branchOut(unlimited / 2)
		if optimum != None && (s.pool.best.Counts == nil || s.pool.best.Profit != optimum) {
			t.Fatalf("the tree found %d, want %d", s.pool.best.Profit, optimum)
		}
		return tree.families != nil
	})
}

func TestListsAgreeWithBruteForce(t *testing.T) {
	searchtest.Check(t, 400, func(rng *rand.Rand) bool {
		p, options := searchtest.Any(rng), exact()
		for j, profit := range p.Profit {
			p.Idle[j] = profit <= 0
		}
		options.eager, options.Keep = true, 1+rng.IntN(12)
		options.Accept = func(counts []int64) bool { return !hasNeedless(p, counts) }
		var want, profits []int64
		searchtest.Each(p, func(counts []int64, profit int64) {
			if options.Accept(counts) {
				want = append(want, profit)
			}
		})
		slices.Sort(want)
		slices.Reverse(want)
		got, err := Solve(t.Context(), p, options)
		for _, selection := range got.Selections {
			profits = append(profits, selection.Profit)
		}
		if want = want[:min(len(want), options.Keep)]; err != nil || !slices.Equal(profits, want) {
			t.Fatalf("got %v, %v; want %v", profits, err, want)
		}
		return len(want) > 1
	})
}

func hasNeedless(p *linear.Problem, counts []int64) bool {
	fewer := slices.Clone(counts)
	for j, count := range counts {
		fewer[j]--
		if p.Idle[j] && count > 0 && searchtest.Allows(p.Rows, fewer) {
			return true
		}
		fewer[j]++
	}
	return false
}

// counted is a context that ends once it has been asked so many times, which bounds the work of a search.
type counted struct {
	context.Context
	left int
}

func (c *counted) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func solveSoon(t *testing.T, p *linear.Problem, options Options) []Selection {
	t.Helper()
	got, err := Solve(&counted{t.Context(), 3000}, p, options)
	if err != nil {
		t.Fatalf("the search did not end: %v", err)
	}
	return got.Selections
}

// placements puts up to 20 of 30 people in four teams, in very many ways whose profits differ only in
// the last digit. It also returns the part of the optimum that is owed to the other digits.
func placements(unit int64) (p *linear.Problem, large int64) {
	var profit []int64
	rows := slices.Repeat([]linear.Row{searchtest.AtMost(5)}, 4)
	for person := range int64(30) {
		own, once := (1000+37*person)*unit/3, searchtest.AtMost(1)
		for team := range int64(4) {
			term := searchtest.Term(len(profit), 1)
			once.Terms, rows[team].Terms = append(once.Terms, term), append(rows[team].Terms, term)
			profit = append(profit, own+(person*person+team*(person+1))%7/3)
		}
		if rows = append(rows, once); person >= 10 {
			large += own
		}
	}
	return linear.New(profit, nil, make([]bool, len(profit)), rows), large
}

func TestTiesAmongLargeProfitsAreProven(t *testing.T) {
	small, large := placements(100)
	last := solveSoon(t, small, exact())[0].Profit - large
	for _, unit := range []int64{1e9, 1e12, 7e13} {
		p, large := placements(unit)
		if got := solveSoon(t, p, exact())[0].Profit; got != large+last {
			t.Errorf("unit %d: got %d, want %d", unit, got, large+last)
		}
	}
}

// teams has ten teams with a limit each and one count across them, which is solved by parts. Some
// further columns are worth nothing, and take a little of a budget.
func teams(worthless int) *linear.Problem {
	var profit []int64
	rows := slices.Repeat([]linear.Row{searchtest.AtMost(1900)}, 10)
	rows = append(rows, searchtest.AtMost(8), searchtest.AtMost(18900))
	for j := range 80 {
		i := int64(j)
		cost := searchtest.Term(j, 100+i*i*37%891)
		profit = append(profit, 100+(i*i*53+i*11)%887)
		rows[j%10].Terms, rows[11].Terms = append(rows[j%10].Terms, cost), append(rows[11].Terms, cost)
		if j%3 == 0 {
			rows[10].Terms = append(rows[10].Terms, searchtest.Term(j, 1))
		}
	}
	for j := range worthless {
		profit, rows[11].Terms = append(profit, 0), append(rows[11].Terms, searchtest.Term(80+j, 5))
	}
	return linear.New(profit, nil, append(make([]bool, 80), slices.Repeat([]bool{true}, worthless)...), rows)
}

func TestWorthlessColumnsDoNotSlowAList(t *testing.T) {
	options := exact()
	options.Keep, options.Accept = 3, func(counts []int64) bool { return !slices.Contains(counts[80:], 1) }
	for k, got := range solveSoon(t, teams(40), options) {
		if want := []int64{23845, 23826, 23820}[k]; got.Profit != want {
			t.Errorf("selection %d has the profit %d, want %d", k+1, got.Profit, want)
		}
	}
}

// Splits that move one of these columns by a step at a time would never end.
func TestWideColumnsAreNotSearchedStepByStep(t *testing.T) {
	term, wide := searchtest.Term, int64(1e12)
	rows := []linear.Row{
		{Terms: []linear.Entry{term(0, 1000), term(1, -1000), term(2, 7)}, Min: 7, Max: 7},
		searchtest.AtMost(wide+1, term(0, 1), term(1, 1)),
	}
	got := solveSoon(t, linear.New([]int64{3, 2, -1}, []int64{wide, wide, 5}, make([]bool, 3), rows), exact())
	if want := 5*wide/2 - 1; got[0].Profit != want {
		t.Errorf("got %d, want %d", got[0].Profit, want)
	}
}

func TestALargeSearchThatIsStoppedEarlyStillGuesses(t *testing.T) {
	p := resources(1, largeSize/4+1, 4, 1000)
	for looks := range 6 {
		got, err := Solve(&counted{t.Context(), looks}, p, exact())
		if err == nil || len(got.Selections) == 0 || !searchtest.Allows(p.Rows, got.Selections[0].Counts) {
			t.Errorf("after %d looks at the context: %d selections, %v", looks, len(got.Selections), err)
		}
	}
}
