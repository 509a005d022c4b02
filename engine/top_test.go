package engine

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// distinctSelections finds by brute force the selections with no needless element, and their profits in falling order.
func distinctSelections(c oracle.Case) (selections map[string]bool, profits []int64) {
	selections = map[string]bool{}
	c.Each(func(in []bool, profit int64) {
		selected := []int{}
		for i, item := range c.Items {
			if !in[i] {
				continue
			}
			in[i] = false
			needless := item.Profit == 0 && c.Profit(in) >= 0
			if in[i] = true; needless {
				return
			}
			selected = append(selected, i)
		}
		selections[fmt.Sprint(selected)], profits = true, append(profits, profit)
	})
	slices.Sort(profits)
	slices.Reverse(profits)
	return selections, profits
}

// drawRankingCase makes a small case, often with many elements that have no profit.
func drawRankingCase(seed uint64) oracle.Case {
	c := oracle.Draw(seed, int(seed%12), []int64{3, 20, 1000, 1 << 57}[seed/12%4])
	for i := range c.Items {
		if seed/48%3 == 0 && seed>>(8+i)&1 == 1 {
			c.Items[i].Profit = 0
		}
	}
	return c
}

// mustRank holds a ranking, finished or not, against brute force.
func mustRank(t fataler, c oracle.Case, got []Solution, status Status, n int, epsilon float64) {
	unlisted, profits := distinctSelections(c)
	if finished := status <= Approximate; len(got) > n || finished && len(got) != min(n, len(profits)) {
		t.Fatalf("%d selections with status %d, of %d asked for and %d in all", len(got), status, n, len(profits))
	}
	for k, s := range got {
		if !unlisted[fmt.Sprint(s.Selected)] {
			t.Fatalf("selection %d, %+v, is infeasible, repeated or has a needless element", k, s)
		}
		delete(unlisted, fmt.Sprint(s.Selected))
		cost, profit := instanceOf(c).totals(s.Selected, nil)
		switch {
		case s.Cost != cost || s.Profit != profit || k > 0 && s.Profit > got[k-1].Profit:
			t.Fatalf("selection %d, %+v, has wrong totals or is out of order", k, s)
		case s.Bound < profits[k] || (s.Status == Optimal) != (s.Bound == s.Profit) || s.Status > status:
			t.Fatalf("selection %d is %+v in a list with status %d; the true profit there is %d", k, s, status, profits[k])
		case s.Status == Approximate && float64(s.Profit) < (1-epsilon)*float64(s.Bound)*(1-1e-12):
			t.Fatalf("selection %d, %+v, misses the guarantee of %g", k, s, epsilon)
		}
	}
}

func TestTopAgreesWithBruteForce(t *testing.T) {
	repeat(t, 25, func(t *rapid.T, seed uint64) {
		c, n := drawRankingCase(seed), []int{1, 2, 5, 20, 300}[seed%5]
		options := Options{Epsilon: []float64{0, 0, 0, 0, 0.02, 0.3, 0.9}[seed%7]}
		best, err := Solve(t.Context(), instanceOf(c), options)
		if err != nil {
			t.Fatal(err)
		}
		got, status, err := Top(t.Context(), instanceOf(c), best, n, options)
		if err != nil || (status == Infeasible) != (c.Optimum() < 0) {
			t.Fatalf("status %d, error %v", status, err)
		}
		if status == Infeasible {
			return
		}
		if status > Approximate || options.Epsilon == 0 && status != Optimal {
			t.Fatalf("status %d with no limit", status)
		}
		if got[0].Profit == best.Profit && !slices.Equal(got[0].Selected, best.Selected) {
			t.Fatalf("%v took the place of %v, with which it ties", got[0].Selected, best.Selected)
		}
		mustRank(t, c, got, status, n, options.Epsilon)
	})
}

func TestTopIsTrueWhenCutShort(t *testing.T) {
	seen := map[Status]int{}
	repeat(t, 10, func(t *rapid.T, seed uint64) {
		const n = 30
		c := drawRankingCase(seed)
		best, _ := Solve(t.Context(), instanceOf(c), Options{})
		if best.Status == Infeasible {
			return
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		options, left := Options{MemoryLimit: 1 + int64(seed%8000)}, seed%7
		if seed%2 == 0 {
			options = Options{Progress: func(int64, int64) {
				if left--; left == 0 {
					cancel()
				}
			}}
		}
		got, status, err := Top(ctx, instanceOf(c), best, n, options)
		if err != nil {
			t.Fatal(err)
		}
		seen[status]++
		mustRank(t, c, got, status, n, 0)
	})
	if seen[Stopped] == 0 || seen[OutOfMemory] == 0 {
		t.Errorf("a limit never struck: %v", seen)
	}
}

// A plain partition, which settles one element after another, is the oracle where brute force cannot go.
func TestTopAgreesWithPlainPartition(t *testing.T) {
	repeat(t, 1, func(t *rapid.T, seed uint64) {
		const n = 8
		c := oracle.Draw(seed, 30, 1000)
		for i := range c.Items {
			c.Items[i].Profit++
		}
		best, _ := Solve(t.Context(), instanceOf(c), Options{})
		got, _, err := Top(t.Context(), instanceOf(c), best, n, Options{})
		var profits []int64
		for _, s := range got {
			profits = append(profits, s.Profit)
		}
		if want := plainPartition(t.Context(), c, n); err != nil || !slices.Equal(profits, want) {
			t.Fatalf("got %v, %v; want %v", profits, err, want)
		}
	})
}

func plainPartition(ctx context.Context, c oracle.Case, n int) (profits []int64) {
	type part struct {
		oracle.Case
		Solution
	}
	var parts []part
	add := func(c oracle.Case) {
		c.Items = slices.Clone(c.Items)
		if s, _ := Solve(ctx, instanceOf(c), Options{}); s.Status != Infeasible {
			parts = append(parts, part{c, s})
		}
	}
	for add(c); len(parts) > 0 && len(profits) < n; {
		slices.SortFunc(parts, func(a, b part) int { return int(b.Solution.Profit - a.Solution.Profit) })
		next := parts[0]
		parts, profits = parts[1:], append(profits, next.Solution.Profit)
		for i := range next.Items {
			if in := slices.Contains(next.Selected, i); next.Items[i].Fate == problem.Open {
				next.Items[i].Fate = problem.As(!in)
				add(next.Case)
				next.Items[i].Fate = problem.As(in)
			}
		}
	}
	return profits
}

func TestTopIgnoresExponentiallyManyNeedlessVariants(t *testing.T) {
	instance := Instance{Budget: 10, Elements: append(make([]Element, 5000), Element{Cost: 6, Profit: 2}, Element{Cost: 6, Profit: 3})}
	best, _ := Solve(t.Context(), instance, Options{})
	got, status, err := Top(t.Context(), instance, best, 10, Options{})
	var selections [][]int
	for _, s := range got {
		selections = append(selections, s.Selected)
	}
	if want := "[[5001] [5000] []]"; fmt.Sprint(selections) != want || status != Optimal || err != nil {
		t.Errorf("got %v, %d, %v; want %s", selections, status, err, want)
	}
}

func TestTopRefusesWhatSolveCannotHaveReturned(t *testing.T) {
	instance := Instance{Budget: 1, Elements: []Element{{Cost: 2, Profit: 1}}}
	_, _, err := Top(t.Context(), instance, Solution{Selected: []int{0}}, 2, Options{})
	if want := "the cost, 2, exceeds the budget, 1"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func ExampleTop() {
	instance := Instance{Budget: 10, Elements: []Element{{Cost: 6, Profit: 9}, {Cost: 5, Profit: 6}, {Cost: 5, Profit: 5}}}
	best, _ := Solve(context.Background(), instance, Options{})
	ranking, _, _ := Top(context.Background(), instance, best, 3, Options{})
	for _, solution := range ranking {
		fmt.Println(solution.Profit, solution.Selected)
	}
	// Output:
	// 11 [1 2]
	// 9 [0]
	// 6 [1]
}
