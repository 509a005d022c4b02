package dp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/oracle"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

func unlimited() *Meter {
	m := &Meter{Context: context.Background(), WorkLimit: new(atomic.Int64), MemoryLimit: math.MaxInt64}
	m.WorkLimit.Store(math.MaxInt64)
	return m
}

// jobFor returns the job of beating the case's base, or false if the relaxation leaves none.
func jobFor(c oracle.Case) (Job, bool) {
	p, ok := c.Problem()
	if !ok {
		return Job{}, false
	}
	r, _ := relax.Solve(context.Background(), p)
	if r == nil || r.Bound == r.Base.Profit {
		return Job{}, false
	}
	return Job{Relaxation: r, Prices: r.Prices(), Target: r.Base.Profit + r.Step}, true
}

// reached returns the profit of a result, which must be feasible, or else of the base.
func reached(t *testing.T, c oracle.Case, job Job, result Result) int64 {
	t.Helper()
	if result.Best == nil {
		return job.Base.Profit
	}
	if got := c.Profit(job.Answer(result.Best.In)); got != result.Best.Profit {
		t.Fatalf("%+v: %+v has a true profit of %d", c, result.Best, got)
	}
	return result.Best.Profit
}

// With the optimum as the target, every rule that drops a state is as tight as it can be.
func TestTheOptimumSurvivesEveryRule(t *testing.T) {
	belowTheTop := 0
	for i, c := range oracle.Small(6000) {
		job, ok := jobFor(c)
		if !ok {
			continue
		}
		optimum := c.Optimum()
		for _, job.Target = range []int64{job.Target, max(job.Target, optimum)} {
			for _, strategy := range []Strategy{MeetInTheMiddle, LargestFirst} {
				result := Run(job, strategy, unlimited())
				if got := reached(t, c, job, result); got != optimum || result.Bound != optimum {
					t.Fatalf("case %d, strategy %d: profit %d and bound %d, want %d", i, strategy, got, result.Bound, optimum)
				}
			}
		}
		s := solver{Job: job, gap: job.Gap(job.Target)}
		if top, g := s.newTree().centroid(); g != top {
			belowTheTop++
		}
	}
	if belowTheTop < 50 {
		t.Errorf("only %d cases were merged from outside in", belowTheTop)
	}
}

func TestThinningAndBlurringKeepATrueBound(t *testing.T) {
	thinned, blurred := 0, 0
	for seed := range uint64(1500) {
		c := oracle.Draw(seed, 18+int(seed%9), 1e15)
		job, ok := jobFor(c)
		if !ok {
			continue
		}
		optimum := reached(t, c, job, Run(job, MeetInTheMiddle, unlimited()))

		thin := job
		thin.Tolerance = optimum / 100
		thin.Target += thin.Tolerance
		result := Run(thin, Strategy(seed%2), unlimited())
		got := reached(t, c, job, result)
		if result.Bound < optimum || result.Bound > max(got+thin.Tolerance, thin.Target-1) {
			t.Fatalf("seed %d: thinned to profit %d and bound %d; the optimum is %d", seed, got, result.Bound, optimum)
		}
		if got < optimum {
			thinned++
		}

		job.Width = 1 << (seed % 8)
		result = Run(job, LargestFirst, unlimited())
		if reached(t, c, job, result); result.Bound < optimum {
			t.Fatalf("seed %d: blurred to bound %d; the optimum is %d", seed, result.Bound, optimum)
		}
		if result.Bound > optimum {
			blurred++
		}
	}
	if thinned < 10 || blurred < 10 {
		t.Errorf("thinning changed only %d results, and blurring %d", thinned, blurred)
	}
}

// longLists returns a knapsack whose profits are so near its costs that few states can be dropped.
func longLists(n int, span, noise int64) (oracle.Case, Job) {
	rng := rand.New(rand.NewPCG(1, 2))
	c := oracle.Case{Groups: []problem.Group{{Cap: int32(n)}}, Budget: 1}
	for range n {
		cost := span + rng.Int64N(span)
		c.Items = append(c.Items, problem.Item{Cost: cost, Profit: cost + rng.Int64N(noise)})
		c.Budget += cost / 2
	}
	job, _ := jobFor(c)
	return c, job
}

func TestHistorySurvivesCompaction(t *testing.T) {
	c, job := longLists(40, 1e6, 300)
	var profits [2]int64
	for i, strategy := range []Strategy{MeetInTheMiddle, LargestFirst} {
		result := Run(job, strategy, unlimited())
		profits[i] = reached(t, c, job, result)
		if profits[i] != result.Bound {
			t.Errorf("strategy %d: the selection has profit %d, and its state %d", strategy, profits[i], result.Bound)
		}
	}
	if profits[0] != profits[1] {
		t.Errorf("the strategies differ: %v", profits)
	}
}

func TestThinningBoundsTheWork(t *testing.T) {
	_, job := longLists(60, 1e15, 1)
	job.Tolerance = job.Bound / 100
	job.Target = job.Bound // so that no early selection ends the run
	meter := unlimited()
	Run(job, LargestFirst, meter)
	// Each of n merges walks twice a list of at most 2 × bound / grain states.
	if most := int64(60 * 4 * 200 * 64); meter.Work > most {
		t.Errorf("work %d, want at most %d", meter.Work, most)
	}
}

func TestMeterStopsARun(t *testing.T) {
	_, job := longLists(60, 1e15, 1)
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for want, limit := range map[error]func(*Meter){
		ErrWork:          func(m *Meter) { m.WorkLimit.Store(1e5) },
		halt.ErrMemory:   func(m *Meter) { m.MemoryLimit = 1 << 20 },
		context.Canceled: func(m *Meter) { m.Context = cancelled },
	} {
		meter := unlimited()
		limit(meter)
		if Run(job, MeetInTheMiddle, meter); !errors.Is(meter.Err, want) || meter.Work > 1e5+2*stride {
			t.Errorf("stopped with %v after %d, want %v", meter.Err, meter.Work, want)
		}
	}
}

// A bound rounded up to the profits' divisor would never let the solve end.
func TestThinningStaysWithinToleranceWhereProfitsShareADivisor(t *testing.T) {
	c, _ := longLists(14, 1e6, 1)
	for i := range c.Items {
		c.Items[i].Profit *= 1000
	}
	job, _ := jobFor(c)
	optimum := c.Optimum()
	for job.Tolerance = 200; job.Tolerance < 9000; job.Tolerance += 100 {
		job.Target = optimum + job.Tolerance + 1
		if result := Run(job, LargestFirst, unlimited()); result.Bound >= job.Target || result.Bound < optimum {
			t.Fatalf("tolerance %d: bound %d, target %d", job.Tolerance, result.Bound, job.Target)
		}
	}
}
