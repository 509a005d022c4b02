package bins

import (
	"context"
	"math"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/parallel"
)

// solver is the worker that proves the bound.
type solver struct {
	*worker
	Options
	root     *node  // its bound is that of the whole problem, but for the best packing
	accepted []bool // the best packing that the caller accepts
	reported [2]int64
}

func newSolver(ctx context.Context, m *model, options Options) *solver {
	s := &solver{worker: newWorker(ctx, m, options, 1), Options: options, root: m.root(), reported: [2]int64{None, None}}
	s.adopt(m.packingOf(options.Start))
	return s
}

func (s *solver) bound() int64 { return max(s.root.bound, s.best.profit) }
func (s *solver) isDone() bool { return s.root.bound < s.wanted() }

// stride is the work that each worker does before they compare their packings. They see each other
// at no other time, so the answer is the same on one processor.
const stride = 2 << 20

func (s *solver) run() error {
	defer s.report()
	if !s.open() {
		return s.cause()
	}
	improver, start := newWorker(s.ctx, s.model, s.Options, 2), s.root.clone()
	prove, stopProving := s.inStrides(s.prove)
	defer stopProving()
	improve, stopImproving := improver.inStrides(func() { improver.improve(start) })
	defer stopImproving()
	for isProving := true; isProving && !s.isDone() && s.report(); {
		if s.MemoryLimit > 0 && s.bytes()+improver.bytes() > s.MemoryLimit {
			return halt.ErrMemory
		}
		improver.adopt(s.best)
		copy(start.prices, s.root.prices)
		parallel.Both(func() { _, isProving = prove() }, func() { improve() })
		s.adopt(improver.best)
	}
	return s.cause()
}

// cause returns the context's error, unless the solve is done.
func (s *solver) cause() error {
	if s.isDone() {
		return nil
	}
	return s.ctx.Err()
}

// open finds a first packing and first prices. It reports whether rounds should follow.
func (s *solver) open() bool {
	root := s.root
	if !s.settle(root) {
		root.bound = -1
		return false
	}
	s.complete(root.clone())
	if len(root.open) == 0 {
		root.bound = root.profit
		return false
	}
	if !s.report() {
		return false
	}
	if s.isAlike {
		s.split(root, s.boundAsOne(root, s.layOut(root)), 32)
	}
	if s.isDone() || !s.goesOn() || s.suitsSimplex() {
		return false
	}
	s.guessPrices(root)
	s.roundShares(root)
	return true
}

// prove prices the root, and then runs rounds. Each searches for a packing that reaches a target.
// If there is none, the bound falls below the target, and the next round aims lower.
func (s *solver) prove() {
	root, l := s.root, s.layOut(s.root)
	if s.covers(l) && s.coverAll(root, l, s.relax(root, l, root.prices)) {
		root.bound = min(root.bound, s.target-1)
		return
	}
	s.price(root, l, carefully())
	s.roundShares(root)
	depth, lastWork := int64(1), int64(0)
	for !s.isDone() {
		// A last round that is only a little deeper saves one more.
		if s.target = root.bound + 1 - depth; s.target-depth/2 <= s.wanted() {
			s.target = s.wanted()
		}
		before := s.work
		if !s.explore(root.clone(), math.MaxInt64) {
			return
		}
		root.bound = min(root.bound, s.target-1)
		// Each round should be a few times as much work as the last.
		work := s.work - before
		switch {
		case work < 2*lastWork || work < 2*stride:
			depth = min(2*depth, root.bound+1)
		case work > 8*lastWork:
			depth = (depth + 1) / 2
		}
		lastWork = work
	}
}

// report tells the caller of any progress, and reports whether the caller's own rules let the solve go on.
func (s *solver) report() bool {
	const patience = 100 * stride
	if s.best.choice == nil {
		return s.Accepts == nil || s.work < patience
	}
	if s.accepted == nil || s.best.profit > s.reported[0] {
		in := s.placesOf(s.best)
		if s.Accepts != nil && !s.Accepts(in) {
			return false
		}
		s.accepted = in
	}
	now := [2]int64{s.best.profit, s.bound()}
	if s.Progress != nil && now != s.reported {
		s.Progress(s.outerProfit(s.best.profit), s.outerProfit(s.bound()))
	}
	s.reported = now
	return true
}
