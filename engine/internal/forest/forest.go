// Package forest solves a knapsack in which each element requires at most one other.
//
// At a price on cost, one pass from the leaves up finds the best selection, so the least bound takes
// only a few passes, however deep the trees are (relax.go). The bound is weak only where it takes a
// fraction of a large piece of one tree, and the search then branches in the middle of that piece.
// Otherwise a dynamic program solves ever larger cores: the elements that lose least by changing
// sides (table.go). All arithmetic is exact.
package forest

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Problem asks for the most profitable selection within the budget. Neither its costs nor the
// magnitudes of its profits, Settled included, sum to 2^62.
type Problem struct {
	Budget   int64     // not negative
	Elements []Element // each is followed at once by all that require it, directly or not
	Settled  int64     // the profit of what is already selected
}

// Element is something to select or leave.
type Element struct {
	Cost, Profit int64
	Parent       int32 // the element that it requires, or NoParent
}

// NoParent is the Parent of an element that requires nothing.
const NoParent = -1

// Options tune a solve.
type Options struct {
	Enough      func(profit int64) int64  // the highest bound with which a profit will do
	MemoryLimit int64                     // in bytes, or 0 for none
	Progress    func(profit, bound int64) // may be nil
}

// Result is a selection, and a bound on the profit of all.
type Result struct {
	In    []bool
	Bound int64
}

// Solve returns a selection that is close enough to its bound. Where the knapsack itself is hard it
// soon returns less, with no error. An error is the context's or [halt.ErrMemory].
func Solve(ctx context.Context, p Problem, options Options) (Result, error) {
	const workPerElement, leastWork = 4000, 200_000
	s := &solver{Options: options, ctx: ctx, workLeft: workPerElement*len(p.Elements) + leastWork}
	whole := &part{Problem: p}
	s.best, s.profit = whole.answer(make([]bool, len(p.Elements))), p.Settled
	s.target, s.discarded = s.Enough(s.profit)+1, s.profit
	s.push(whole)
	err := s.run()
	return Result{s.best, s.bound()}, err
}

type solver struct {
	Options
	ctx      context.Context
	workLeft int

	best           []bool
	profit, target int64
	stack          []*relaxation // the parts that may still hold a selection which reaches the target
	discarded      int64         // bounds the profit of all other selections
	reported       [2]int64
}

func (s *solver) bound() int64 {
	bound := max(s.profit, s.discarded)
	for _, r := range s.stack {
		bound = max(bound, r.bound)
	}
	return bound
}

func (s *solver) report() {
	if now := [2]int64{s.profit, s.bound()}; s.Progress != nil && now != s.reported {
		s.reported = now
		s.Progress(now[0], now[1])
	}
}

func (s *solver) offer(p *part, in []bool, profit int64) {
	if profit > s.profit {
		s.best, s.profit = p.answer(in), profit
		s.target = s.Enough(profit) + 1
	}
}

// push relaxes parts, and stacks them with the highest bound on top.
func (s *solver) push(parts ...*part) {
	first := len(s.stack)
	for _, p := range parts {
		if p.Budget >= 0 {
			r := relax(p)
			s.workLeft -= r.passes * len(p.Elements)
			s.offer(p, r.base.in, r.base.profit)
			s.stack = append(s.stack, r)
		}
	}
	slices.SortStableFunc(s.stack[first:], func(a, b *relaxation) int { return cmp.Compare(a.bound, b.bound) })
}

// smallPiece is the most elements of which the bound may take a fraction without a branch.
const smallPiece = 16

func (s *solver) run() error {
	for s.report(); len(s.stack) > 0 && s.workLeft > 0; s.report() {
		if err := s.withinLimits(); err != nil {
			return err
		}
		last := len(s.stack) - 1
		r := s.stack[last]
		isSmall := len(r.piece) <= smallPiece
		if isSmall && !s.solveCores(r) {
			return s.withinLimits()
		}
		s.stack = slices.Delete(s.stack, last, last+1)
		s.discarded = max(s.discarded, min(r.bound, s.target-1))
		if !isSmall && r.bound >= s.target {
			s.branch(r)
		}
	}
	return nil
}

func (s *solver) withinLimits() error {
	const perElement = 80 // with its losses, and the part that it came from
	var held int64
	for _, r := range s.stack {
		held += perElement * int64(len(r.Elements))
	}
	if s.MemoryLimit > 0 && held > s.MemoryLimit {
		return halt.ErrMemory
	}
	return s.ctx.Err()
}

// branch settles the elements that lose too much by changing sides, and then the middle of the piece both ways.
func (s *solver) branch(r *relaxation) {
	fates, gap := make([]problem.Fate, len(r.Elements)), r.gap(s.target)
	for e, loss := range r.losses() {
		if gap.Less(loss) {
			fates[e] = problem.As(r.base.in[e])
		}
	}
	middle, taking := r.middle(), slices.Clone(fates)
	for e := middle; e != NoParent; e = r.Elements[e].Parent {
		taking[e] = problem.Take
	}
	fates[middle] = problem.Leave
	s.push(r.restrict(taking), r.restrict(fates))
}

// solveCores reports whether it finished the part, and gives up on a core that is too much work.
func (s *solver) solveCores(r *relaxation) bool {
	if r.bound < s.target {
		return true
	}
	losses := r.losses()
	order := r.byLoss(losses, r.gap(s.target))
	for size := 4 * smallPiece; r.bound >= s.target; size *= 3 {
		fates := make([]problem.Fate, len(r.Elements))
		for e, in := range r.base.in {
			fates[e] = problem.As(in)
		}
		// Many elements may tie, and the piece is what the base needs most to fill the budget.
		for _, e := range slices.Concat(r.piece, order[:min(size, len(order))]) {
			fates[e] = problem.Open
		}
		if !s.solveCore(r.restrict(fates), r.price) {
			return false
		}
		if size >= len(order) || r.gap(s.target).Less(losses[order[size]]) {
			break
		}
		r.bound = min(r.bound, max(s.target-1, r.boundAfter(losses[order[size]])))
	}
	return true
}

// byLoss lists the elements that lose no more than the gap, the least first. Among equals, an element
// comes after those that must change sides before it can.
func (r *relaxation) byLoss(losses []wide.Int, gap wide.Int) (order []int32) {
	for e, loss := range losses {
		if !gap.Less(loss) {
			order = append(order, int32(e))
		}
	}
	// An element's turn is how many generations must change before it, which mixes both sides of the base.
	turn := make([]int32, len(r.Elements))
	for e, element := range slices.Backward(r.Elements) {
		if element.Parent != NoParent && r.base.in[e] {
			turn[element.Parent] = max(turn[element.Parent], turn[e]+1)
		}
	}
	for e, element := range r.Elements {
		if element.Parent != NoParent && !r.base.in[element.Parent] {
			turn[e] = turn[element.Parent] + 1
		}
	}
	scatter := func(e int32) uint32 { return uint32(e) * 0x9E3779B1 }
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(losses[a].Compare(losses[b]), cmp.Compare(turn[a], turn[b]), cmp.Compare(scatter(a), scatter(b)))
	})
	return order
}
