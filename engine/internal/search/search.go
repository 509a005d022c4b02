// Package search is the search for instances that are no tree: branch and bound over linear rows.
//
// The relaxation of the whole problem gives a first bound. The search then asks whether any
// selection reaches a target just below that bound. So high a target decides most columns at once,
// and what is left is presolved into a small problem and searched depth first (tree.go). If nothing
// reaches the target, the bound falls below it, and the next round aims lower (rounds.go).
// Every so often, dives and small searches near the best selection improve it (improve.go), so that
// there is a good answer whenever a limit strikes.
//
// Package cuts tightens the relaxation, and package symmetry spares the search the equals of what it
// has seen. Four other methods join branching where they suit: packages meet, packing, parts and repair.
//
// Work is counted and never timed, so the same problem gives the same answer on every run.
package search

import (
	"context"
	"errors"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/parallel"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// errProven unwinds a search whose answer is proven, from wherever it was.
var errProven = errors.New("the answer is proven")

// None is below the profit of every selection.
const None = -linear.Infinity

// Options say what to look for.
type Options struct {
	// Enough returns the highest bound that leaves a profit good enough. It must not fall as the profit rises.
	Enough func(profit int64) int64
	// Keep is how many of the best selections to list. With 0, one is listed, by faster means.
	Keep int
	// Accept says whether a selection may be listed, where Keep is set. It must refuse those with a
	// needless copy of an idle column, which the search may pass over, and may be called concurrently.
	Accept func(counts []int64) bool
	// Ceiling is a profit that no selection is known to exceed.
	Ceiling int64
	// Start is a feasible selection, or nil.
	Start       []int64
	MemoryLimit int64 // 0 for none
	// Progress, if set, is called when the best profit or the bound improves, once there is a selection.
	Progress func(profit, bound int64)
	// Distort, if set, may change the prices that the simplex suggests. Tests show with it that
	// wrong prices cannot give a wrong answer.
	Distort func([]linear.Price)

	// eager makes the search use on small problems what pays only on large ones. It is for tests.
	eager bool
}

// Selection is a choice of the problem's columns.
type Selection struct {
	Counts []int64 // by column
	Profit int64
}

// Result is what a search found.
type Result struct {
	Selections []Selection // the best first
	Rest       int64       // bounds the profit of every selection that is not listed; None if there is none
}

// Solve searches until the list is good enough. An error is the context's or halt.ErrMemory, and comes
// with a result that is true as far as it goes.
func Solve(ctx context.Context, p *linear.Problem, options Options) (result Result, err error) {
	parallel.Aside(func() { result, err = solve(ctx, p, options) })
	return result, err
}

func solve(ctx context.Context, p *linear.Problem, options Options) (Result, error) {
	if borrowed := borrowObjective(p); borrowed != nil && options.Keep == 0 {
		return findAny(ctx, p, borrowed, options)
	}
	s := newSearch(ctx, p, options)
	if options.Start != nil {
		start := Selection{Counts: options.Start, Profit: p.Settled}
		for j, count := range start.Counts {
			start.Profit += count * p.Profit[j]
		}
		s.pool.add(start)
	}
	s.run(p)
	s.proven(linear.Infinity)
	result := Result{Selections: s.pool.sorted(), Rest: max(s.bound, s.pool.dropped)}
	if result.Rest < s.least {
		result.Rest = None
	}
	if s.bound < s.wanted() {
		return result, nil
	}
	return result, s.err
}

// search is one call of Solve.
type search struct {
	Options
	ctx     context.Context
	err     error // once set, the search only unwinds
	pool    *pool
	near    *neighbourhood
	rival   *rival
	history *history
	least   int64 // no selection of interest has less profit
	bound   int64 // no selection outside the pool has more, but for those that the pool dropped

	// For the search of a problem that was rewritten by parts:
	depth     int    // how many times it was
	outerTurn func() // lets the search that it came from work a while

	// many is how many fractions are each tied to so many others that one step of the simplex no longer
	// foresees what a split loses. Cuts and dives pay from there on too.
	many int
	// patience is the work, for each entry of a problem, after which it is worth a closer look.
	patience int

	work     int64
	held     int64 // bytes
	reported [2]int64
}

func newSearch(ctx context.Context, p *linear.Problem, options Options) *search {
	least, most := profitRange(p)
	s := &search{
		Options: options, ctx: ctx, pool: newPool(options), history: &history{columns: make([][2]record, len(p.Profit))},
		near: newNeighbourhood(), least: least, bound: min(options.Ceiling, most), many: 16, patience: 100,
	}
	if options.eager {
		s.many, s.patience = 0, 0
	}
	return s
}

// wanted returns the least profit that would improve the answer by more than the tolerance.
func (s *search) wanted() int64 { return max(s.least, s.pool.wanted) }

func (s *search) finished() bool { return s.err != nil }

// proven records that every selection which reaches the profit has been offered to the pool.
func (s *search) proven(profit int64) {
	s.bound = min(s.bound, profit-1)
	if s.err == nil && s.bound < s.wanted() {
		s.err = errProven
	}
	s.report()
}

func (s *search) report() {
	if s.Progress == nil || s.pool.best.Counts == nil {
		return
	}
	now := [2]int64{s.pool.best.Profit, max(s.pool.best.Profit, s.bound)}
	if now != s.reported {
		s.reported = now
		s.Progress(now[0], now[1])
	}
}

// hold accounts for memory, or with a negative size for its release, and reports whether the search may go on.
func (s *search) hold(bytes int64) bool {
	s.held += bytes
	if s.err == nil && s.MemoryLimit > 0 && s.held+s.pool.bytes() > s.MemoryLimit {
		s.err = halt.ErrMemory
	}
	return s.goesOn()
}

// holdSpare is hold for memory that the search can do without. It reports false, and holds nothing,
// if that would take more than half of what is left.
func (s *search) holdSpare(bytes int64) bool {
	return (s.MemoryLimit == 0 || s.held+2*bytes <= s.MemoryLimit) && s.hold(bytes)
}

func (s *search) goesOn() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err == nil
}
