package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lower"
	"github.com/blm-lang/blmc/parser"
)

var (
	stoppingSeed  = flag.Uint64("stopping.seed", 1, "seed for the models that are stopped")
	stoppingTries = flag.Int("stopping.tries", 8, "how many stops to try for each solve")
	stoppingScale = flag.Int("stopping.scale", 1, "by how much to multiply the size of the everyday models")
)

// countdown is a context that ends when it has been asked so many times.
type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func endingAfter(t *testing.T, asks int64) *countdown {
	c := &countdown{}
	c.Context, c.cancel = context.WithCancel(t.Context())
	c.left.Store(asks)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// The engine looks at its limits only after some work, so the tiny cases that brute force can check
// are never stopped in the middle of a step. These models are, at points all along their solves.
func TestAStoppedSolveClaimsNothingFalse(t *testing.T) {
	models := map[string]func(dir string) error{}
	for _, s := range everydaySeries() {
		models[s.name] = s.generate(min(s.sizes[0], 300)**stoppingScale, *stoppingSeed).write
	}
	models["many small teams"] = family{draw: departments}.generate(800**stoppingScale, *stoppingSeed).write
	for _, s := range []family{{"conflicts", rivals}, {"six resources", resources(5)}} {
		models[s.name] = s.generate(55, *stoppingSeed).write
	}
	for _, s := range allPlanSeries() {
		models[s.name] = s.draw(12**stoppingScale, *stoppingSeed).write
	}
	for _, r := range []recipe{{"tree", "strong", 1000, 5}, {"chain", "concave", 300, 5}} {
		models[r.String()] = func(dir string) error {
			return r.generate(*stoppingSeed).write(dir, "each.value.cost", "each.value.profit")
		}
	}
	for name, write := range models {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			instance := lowered(t, write)
			best := stopEverywhere(t, instance, func(ctx context.Context, options engine.Options) ([]engine.Solution, error) {
				solution, err := engine.Solve(ctx, instance, options)
				return []engine.Solution{solution}, err
			})
			for differ := range 2 {
				stopEverywhere(t, instance, func(ctx context.Context, options engine.Options) ([]engine.Solution, error) {
					options.Differ = 2 * differ
					list, _, err := engine.Top(ctx, instance, best[0], 3-differ, options)
					return list, err
				})
			}
		})
	}
}

func lowered(t *testing.T, write func(dir string) error) engine.Instance {
	dir := t.TempDir()
	if err := write(dir); err != nil {
		t.Fatal(err)
	}
	config, parsed := parser.Load(dir, parser.Options{})
	model, checked := checker.Check(t.Context(), config, checker.Options{})
	if err := slices.Concat(parsed, checked).Err(); err != nil {
		t.Fatal(err)
	}
	program, _ := lower.Lower(model)
	return program.Instance
}

// stopEverywhere runs a solve to its end, and compares that answer with those at limits on time and memory.
func stopEverywhere(t *testing.T, instance engine.Instance, solve func(context.Context, engine.Options) ([]engine.Solution, error)) []engine.Solution {
	const plenty = math.MaxInt32
	whole := endingAfter(t, plenty)
	want, err := solve(whole, engine.Options{})
	if err != nil || want[0].Status != engine.Optimal {
		t.Fatalf("with no limit: %v, %v", want, err)
	}
	asks := plenty - whole.left.Load()
	for try := range *stoppingTries {
		share := (float64(try) + 0.5) / float64(*stoppingTries)
		after, memory := int64(share*share*float64(asks)), int64(math.Exp2(13+11*share))
		got, err := solve(endingAfter(t, after), engine.Options{})
		if fault := falseClaim(instance, got, want); err != nil || fault != "" {
			t.Errorf("stopped after %d of %d asks: %s %v", after, asks, fault, err)
		}
		got, err = solve(endingAfter(t, 2*asks), engine.Options{MemoryLimit: memory})
		if fault := falseClaim(instance, got, want); err != nil || fault != "" {
			t.Errorf("within %d bytes: %s %v", memory, fault, err)
		}
	}
	return want
}

// falseClaim returns what the selections of a whole solve disprove of those of a stopped one, or "".
func falseClaim(instance engine.Instance, got, want []engine.Solution) string {
	for k, s := range got {
		if s.Status == engine.Infeasible || k >= len(want) {
			return fmt.Sprintf("selection %d is %v", k+1, s.Status)
		}
		reached, bound, optimum := s.Profit, s.Bound, want[k].Profit
		if instance.Minimize {
			reached, bound, optimum = -s.Cost, -s.Bound, -want[k].Cost
		}
		if bound < optimum || s.Status == engine.Optimal && reached != optimum {
			return fmt.Sprintf("selection %d is %v at %d with a bound of %d, but %d can be reached", k+1, s.Status, reached, bound, optimum)
		}
	}
	return ""
}
