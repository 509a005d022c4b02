// Package bins solves knapsacks that are tied by "at most once" or "exactly once": each item goes
// in one of several bins, each with a capacity. Multiple knapsack, generalized assignment and the
// question whether jobs fit their machines are all of this form.
//
// Give each item a price, and let every bin take the items that it likes best at those prices,
// whatever the others take. The prices plus the bins' gains bound the profit (bound.go). That is
// far tighter than a linear relaxation, as no bin takes a fraction of an item. Floating point only
// suggests the prices (descent.go, patterns.go): the bound itself is computed in integers.
//
// The bound less a packing's profit is a sum of losses, none negative. A target profit leaves a gap
// that the losses must fit in, which closes most places (fix.go). Where few ways to fill each bin
// are left, they are listed and matched (cover.go). Otherwise the node branches (branch.go).
//
// Rounds aim just below the bound, and then ever lower (rounds.go). Beside them, a second worker
// repacks a few bins at a time (improve.go). Work is counted, never timed.
package bins

import (
	"context"
	"math"

	"github.com/blm-lang/blmc/engine/internal/parallel"
)

// Problem asks for the most profitable packing. Neither its weights nor the magnitudes of its
// profits, Settled included, sum to 2^62.
type Problem struct {
	Capacities []int64 // by bin
	Required   []bool  // by item
	Places     []Place
	Settled    int64 // the profit of what is already selected
}

// Place is one way to put an item in a bin. Its weight is not negative.
type Place struct {
	Item, Bin      int32
	Weight, Profit int64
}

// Options tune a solve.
type Options struct {
	Enough      func(profit int64) int64  // the highest bound with which a profit will do
	Floor       int64                     // a packing with less profit counts as none
	Start       []bool                    // a feasible choice of places, or nil
	MemoryLimit int64                     // in bytes, or 0 for none
	Progress    func(profit, bound int64) // may be nil
	// Persist keeps it from leaving a problem that a simplex would solve sooner.
	Persist bool
	// Accepts, if set, stands for further rules. The solve ends once it refuses the best packing so far,
	// or if there is none after a fraction of a second. The result holds the last one that it accepted.
	Accepts func(in []bool) bool
}

// Result is a packing, and a bound on the profit of all.
type Result struct {
	In    []bool // by place; nil if no packing was found
	Bound int64  // None if there is no packing
}

// None is the bound of a problem that has no packing.
const None = math.MinInt64

// Solve returns a packing that is close enough to its bound. On a problem that does not suit its
// tables, or under Options.Accepts, it may return less, with no error.
// An error is the context's or [halt.ErrMemory].
func Solve(ctx context.Context, p Problem, options Options) (result Result, err error) {
	parallel.Aside(func() { result, err = solve(ctx, p, options) })
	return result, err
}

func solve(ctx context.Context, p Problem, options Options) (Result, error) {
	s := newSolver(ctx, newModel(p), options)
	err := s.run()
	result := Result{Bound: None}
	if s.bound() >= s.lowest {
		result.Bound = s.outerProfit(s.bound())
	}
	result.In = s.accepted
	return result, err
}
