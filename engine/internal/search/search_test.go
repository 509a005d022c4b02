package search

import (
	"context"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/searchtest"
)

func exact() Options {
	return Options{Enough: func(profit int64) int64 { return profit }, Ceiling: linear.Infinity - 1}
}

// resources makes a problem whose profits follow the use of each resource, which is hard for its size.
func resources(seed uint64, columns, rows int, span int64) *linear.Problem {
	rng, profit, list := rand.New(rand.NewPCG(seed, 0)), make([]int64, columns), make([]linear.Row, rows)
	for i := range list {
		list[i].Min, list[i].Max = -linear.Infinity, int64(columns)*span/5
		for j := range profit {
			weight := 1 + rng.Int64N(span)
			list[i].Terms = append(list[i].Terms, searchtest.Term(j, weight))
			profit[j] += 100*weight + rng.Int64N(15*span)
		}
	}
	return linear.New(profit, nil, make([]bool, columns), list)
}

// tabulate is the textbook table over the use of three resources.
func tabulate(p *linear.Problem) int64 {
	side := int(p.Rows[0].Max) + 1
	best := make([]int64, side*side*side)
	for j, column := range p.Columns {
		a, b, c := int(column[0].Weight), int(column[1].Weight), int(column[2].Weight)
		for x := side - 1; x >= a; x-- {
			for y := side - 1; y >= b; y-- {
				to, from := best[(x*side+y)*side+c:][:side-c], best[((x-a)*side+y-b)*side:]
				for z := range to {
					to[z] = max(to[z], from[z]+p.Profit[j])
				}
			}
		}
	}
	return best[len(best)-1]
}

func TestResourcesAgreeWithTheTable(t *testing.T) {
	for seed := range uint64(8) {
		p := resources(seed, 36, 3, 11)
		got, err := Solve(t.Context(), p, exact())
		if want := tabulate(p); err != nil || got.Selections[0].Profit != want || got.Rest > want {
			t.Errorf("seed %d: got %d and at most %d, %v; want %d", seed, got.Selections[0].Profit, got.Rest, err, want)
		}
	}
}

// These take many strides, so both workers have a part in them.
func TestTheListIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range uint64(4) {
		p, options := resources(seed, 30, 3+3*int(seed%2), 1000), exact()
		best, _ := Solve(t.Context(), p, options)
		options.Keep, options.Accept = 5, func([]int64) bool { return true }
		var lists [2]Result
		for k, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			lists[k], _ = Solve(t.Context(), p, options)
		}
		if diff := cmp.Diff(lists[0], lists[1]); diff != "" || lists[0].Selections[0].Profit != best.Selections[0].Profit {
			t.Errorf("seed %d: the best is %d, and the list starts at %d\n%s",
				seed, best.Selections[0].Profit, lists[0].Selections[0].Profit, diff)
		}
	}
}

func TestAPanicInEitherWorkerReachesTheCaller(t *testing.T) {
	for _, faulty := range []int{0, 1} {
		workers := []*worker{{tree: &tree{}}, {tree: &tree{}}}
		for k, w := range workers {
			w.begin(func() {
				if k == faulty {
					panic("fault")
				}
			})
		}
		func() {
			defer func() {
				if got := recover(); got != "fault" {
					t.Errorf("worker %d: recovered %v", faulty, got)
				}
			}()
			stepBoth(workers[0], workers[1])
		}()
	}
}

func TestAStoppedSearchIsTrueAsFarAsItGoes(t *testing.T) {
	p := resources(7, 45, 4, 1000)
	best, _ := Solve(t.Context(), p, exact())
	optimum, stopped := best.Selections[0].Profit, 0
	for reports := 1; reports < 12; reports++ {
		ctx, cancel := context.WithCancel(t.Context())
		options, left := exact(), reports
		options.Progress = func(int64, int64) {
			left--
			if left == 0 {
				cancel()
			}
		}
		got, err := Solve(ctx, p, options)
		cancel()
		found := got.Selections[0]
		if max(got.Rest, found.Profit) < optimum || !searchtest.Allows(p.Rows, found.Counts) {
			t.Errorf("after %d reports: profit %d and at most %d, but the optimum is %d",
				reports, found.Profit, got.Rest, optimum)
		}
		if err != nil {
			stopped++
		}
	}
	if stopped < 3 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}
