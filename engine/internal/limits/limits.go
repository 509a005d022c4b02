// Package limits is the dynamic program for trees whose groups limit cost as well as count, and
// whose profits may be negative.
//
// A group's table lists the ways to fill it that no other way beats, and its limit cuts the table.
// Every limit and bound has a price (price.go), so that the bound on profit minus a selection's
// profit is a sum of losses, none negative. What loses too much to beat the best selection is dropped.
//
// A pass builds all tables from the leaves up (pass.go), with lists cut to a width. It finds a
// selection, and the least loss that it cut gives a bound. A group whose table was not cut is
// replaced by that table, which makes the next prices better. The width grows until nothing is cut.
package limits

import (
	"context"
	"math"
)

// Problem is a set of undecided elements under a tree of bounds. Neither its costs nor the
// magnitudes of its profits, Settled included, sum to 2^62.
type Problem struct {
	Elements []Element
	Groups   []Group // the root first, whose Limit is the budget; each other after its parent
	Settled  int64   // the profit of what is already selected
}

// Element is something to select or leave.
type Element struct {
	Cost, Profit int64
	Group        int
}

// Group bounds the count and the cost of what is selected in it and in its subgroups.
type Group struct {
	Parent, Min, Cap int
	Limit            int64
}

// Options tune a solve. The objective is the profit, or for [Problem.Minimize] the cost.
type Options struct {
	// Tolerance returns how far a bound may stay from a selection's objective.
	Tolerance   func(objective int64) int64
	MemoryLimit int64                        // in bytes, or 0 for none
	Progress    func(objective, bound int64) // must be set
}

// Result is a feasible selection, and a bound on the objective of all.
type Result struct {
	In    []bool // nil if none was found, which with no error means that there is none
	Bound int64
}

// Maximize finds the most profitable selection, given any bound on profit. Its error is
// the context's or [halt.ErrMemory], and comes with a selection and a true bound.
func (p Problem) Maximize(ctx context.Context, bound int64, options Options) (Result, error) {
	s := newSolver(ctx, p, options)
	if s == nil {
		return Result{}, nil
	}
	s.bound = min(s.bound, bound)
	s.open()
	s.run(widest)
	return Result{s.best, s.bound}, s.err
}

// solver is one solve for the most profit.
type solver struct {
	Problem
	Options
	meter
	trails
	root *node

	best          []bool
	profit, bound int64
	found         trail // a selection with that profit which is not yet in best, if isFound
	isFound       bool
	step          int64 // profits differ by multiples of this
	lowest        int64 // the sum of Settled and every negative profit
	target        int64 // if hasTarget, the only question is whether a selection reaches this profit
	hasTarget     bool
	reported      [2]int64

	pool *pool // nil unless more than the best selection is wanted

	pricing
	withoutImpliedCaps bool // the next prices leave out the caps that only follow from limits
	passing
	scratch scratch
}

// newSolver returns a solver with a first selection and bound, or nil if nothing is feasible.
func newSolver(ctx context.Context, p Problem, options Options) *solver {
	cheapest, most := p.cheapest()
	if cheapest == nil {
		return nil
	}
	s := &solver{
		Problem: p, Options: options, meter: meter{ctx: ctx, limit: options.MemoryLimit},
		trails: trails{firstLink: trail(len(p.Elements) + 1)}, best: p.filled(cheapest),
		passing: passing{thinnable: math.MaxInt64}, reported: [2]int64{1, 0},
	}
	_, s.profit = p.Totals(s.best)
	s.plant(most)
	return s
}

// The width of the first pass, by how much each round multiplies it, and a width that no memory reaches.
const narrowest, growth, widest = 4, 4, math.MaxInt >> 6

// open prices the first tree, and looks for a better first selection if it is far from the bound.
func (s *solver) open() {
	s.report()
	s.price()
	if s.goesOn() && float64(s.bound-s.profit) > float64(s.priced.nodes)*s.typicalProfit {
		s.round()
	}
}

// run goes on from a priced tree until the guarantee is met, or a pass would be wider than the limit.
func (s *solver) run(limit int) {
	s.pass(narrowest)
	if s.goesOn() {
		s.tabulateSmallGroups(s.gap())
	}
	for width := narrowest * growth; s.goesOn() && width <= limit; width = min(width*growth, widest) {
		// New prices undo what is known of each group's least loss, and a narrow pass finds most of it again.
		if s.isStale() {
			s.price()
			s.pass(width / growth)
		}
		s.pass(width)
		// Prices on implied caps can leave every choice tied. Those without give a weaker bound, but lead to
		// better selections.
		if s.isTied() && s.pricesImpliedCap {
			s.withoutImpliedCaps = true
			s.price()
			s.pass(width)
			s.withoutImpliedCaps, s.priced = false, size{}
		}
	}
}

func (s *solver) goesOn() bool {
	if s.hasTarget && (s.profit >= s.target || s.bound < s.target) {
		return false
	}
	return s.bound-s.profit > s.Tolerance(s.profit) && s.look()
}

// wanted returns the least profit that is still of interest. It spends half of the tolerance,
// and leaves the rest to thinning.
func (s *solver) wanted() int64 {
	if s.hasTarget {
		return s.reachable(max(s.target-1, s.profit)) + s.step
	}
	return s.reachable(s.profit+min(s.Tolerance(s.profit)/2, s.bound-s.profit)) + s.step
}

// reachable rounds a profit down to one that the profits' common divisor allows.
func (s *solver) reachable(profit int64) int64 {
	return profit - ((profit-s.Settled)%s.step+s.step)%s.step
}

// tighten takes a bound on the selections that are still of interest, and adds what thinning gave up.
// Work that a limit has cut short proves nothing.
func (s *solver) tighten(bound, thinned int64) {
	if s.err != nil {
		return
	}
	bound = max(bound, s.wanted()-s.step)
	if s.bound-bound > thinned {
		s.bound = s.reachable(bound + thinned)
	}
	s.report()
}

func (s *solver) report() {
	if now := [2]int64{s.profit, s.bound}; now != s.reported {
		s.reported = now
		s.Progress(s.profit, s.bound)
	}
}
