package search

import (
	"errors"
	"math"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/meet"
)

const unlimited = math.MaxInt64 / 2

// The numbers of entries from which a guess, and even one pass over a problem, take a noticeable time.
const (
	largeSize = 1 << 16
	hugeSize  = 1 << 20
)

// run bounds the whole problem, and then lowers the target round by round.
func (s *search) run(p *linear.Problem) {
	// Even a search that is stopped from the start makes its first guess, unless that would take long.
	if !s.hold(p.Bytes()) && (errors.Is(s.err, halt.ErrMemory) || p.Size > hugeSize) {
		return
	}
	whole := s.newTree(p, None, unlimited)
	if !whole.state.Propagate() {
		s.proven(None)
		return
	}
	// The relaxation nearly always beats a guess. So a large problem makes one only if that gives no
	// selection, unless it is so huge that to guess after a limit would be too late.
	guessesLater := s.err == nil && p.Size > largeSize && p.Size <= hugeSize
	if !guessesLater {
		whole.guess()
	}
	if whole.sync(); s.finished() && !guessesLater {
		return
	}
	s.rival = s.newRival(p)
	if s.rival != nil {
		defer s.rival.stop()
		s.catchUp()
	}
	root := s.openRoot(whole)
	if guessesLater && !errors.Is(s.err, errProven) && s.pool.best.Counts == nil {
		whole.guess()
	}
	if root == nil {
		return
	}
	// A few columns are searched sooner than anything cleverer is set up.
	if len(root.state.Open()) <= s.many && root.branchOut(stride/4) {
		s.proven(s.wanted())
	}
	plan := newSchedule(root, s.bound)
	for triedParts := false; !s.finished(); {
		if root.isMostlyDecided() {
			root.narrow(s.wanted())
			root = s.openRoot(root)
			continue
		}
		s.improve()
		if s.finished() || root.isMostlyDecided() {
			continue
		}
		if !triedParts {
			triedParts = true
			s.solveByParts(root)
			continue
		}
		target, before := plan.next(s.bound, s.wanted()), s.work
		if s.attempt(root, target) {
			s.proven(root.state.Reachable(max(target, s.wanted())-1) + 1)
		}
		plan.record(target, s.work-before)
	}
}

// openRoot makes the problem that the rounds start from. It returns nil only if the search is finished.
func (s *search) openRoot(from *tree) (root *tree) {
	if from.state.Propagate() {
		root = s.open(from, s.wanted(), unlimited, true)
	}
	switch {
	case root != nil:
		s.near.moveTo(root)
	case s.err == nil:
		s.proven(s.wanted())
	}
	return root
}

// isMostlyDecided reports whether the tree is large, and the best selection so far settles most of
// its columns for good.
func (t *tree) isMostlyDecided() bool {
	open := t.state.Open()
	if len(open) < 1000 {
		return false
	}
	undecided, room := 0, t.bound.Room(t.search.wanted())
	for _, j := range open {
		if !(math.Abs(t.bound.Gain[j]) > room) {
			undecided++
		}
	}
	return room >= 0 && undecided < len(open)/4
}

// attempt offers the pool every selection that reaches the target, and reports whether it got through.
func (s *search) attempt(root *tree, target int64) bool {
	defer root.state.Undo(root.top)
	root.narrow(target)
	return !root.state.Propagate() || s.exhaust(root, target, unlimited)
}

// exhaust searches all that a tree's state allows for selections that reach the target. It reports
// whether it got through within the effort.
func (s *search) exhaust(from *tree, target, effort int64) bool {
	held, until := s.held, s.work+effort
	defer func() { s.held = held }()
	t := s.open(from, target, effort, false)
	if t == nil {
		return s.err == nil && s.work <= until
	}
	// The work of meeting in the middle can be estimated, and that of branching cannot. So branching is
	// tried first, for a share of the estimate. It gets more where most of the estimate is for trying
	// partners, since the long rows then rule out few of them, and branching tends to win.
	if plan := t.planMeeting(); plan != nil && plan.Work < 2*(until-s.work) {
		trial := plan.Work/7 + plan.PairWork/2
		if t.branchOut(min(trial, until-s.work)) || t.meetInMiddle(plan, min(6*plan.Work+4*stride, until-s.work)) {
			return true
		}
	}
	return t.branchOut(until - s.work)
}

func (t *tree) planMeeting() *meet.Plan {
	if open := len(t.state.Open()); open < 16 || open > 2000 {
		return nil
	}
	t.bound.Compute(t.state, t.prices)
	// The plan has a bound of its own, as branching overwrites the tree's.
	bound := t.bound
	t.bound, t.prices = linear.NewBound(t.state.Problem), nil
	return meet.Prepare(t.state, bound, t.Wanted())
}
