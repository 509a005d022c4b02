package search

import "github.com/blm-lang/blmc/engine/internal/search/linear"

// This is all that passes between a tree and the search that it is part of. A tree is a linear.Seeker.

// sync tells the search what the tree has done. No other worker may be at work.
func (t *tree) sync() {
	s := t.search
	s.work, t.counted = s.work+t.state.Work-t.counted, t.state.Work
	t.hand()
	s.catchUp()
}

// hand gives the search the tree's finds and its use of memory.
func (t *tree) hand() {
	s := t.search
	for _, selection := range t.found {
		s.pool.add(selection)
	}
	s.pool.dropped = max(s.pool.dropped, min(t.dropped, s.bound))
	s.hold(t.unheld)
	t.found, t.unheld = t.found[:0], 0
	s.proven(linear.Infinity)
}

// Wanted returns the least profit of interest, rounded up to one that a selection can have.
func (t *tree) Wanted() int64 {
	return t.state.Reachable(max(t.target, t.search.wanted())-1) + t.state.Step
}

// Halted reports whether a limit has struck or the effort is spent.
func (t *tree) Halted() bool {
	if t.state.Work >= t.nextLook && !t.stopped {
		t.look()
	}
	return t.stopped
}

func (t *tree) look() {
	t.nextLook = t.state.Work + stride
	if t.rest != nil {
		t.stopped = !t.rest()
		return
	}
	t.sync()
	t.stopped = t.search.err != nil || t.search.work > t.until
}

// Offer takes the selection of a propagated state that has no open columns.
func (t *tree) Offer() {
	s, profit := t.search, t.state.Taken
	if !s.pool.admits(profit) {
		t.dropped = max(t.dropped, profit)
		return
	}
	counts := t.state.Selection()
	t.state.Work += int64(2 * len(counts))
	if s.Keep > 0 && !s.Accept(counts) {
		return
	}
	t.found = append(t.found, Selection{counts, profit})
	if s.Keep == 0 {
		t.target = max(t.target, s.Enough(profit)+1)
	}
	switch {
	case t.rest == nil:
		t.sync()
	case s.Keep > 0 && len(t.found) > s.Keep/8:
		t.nextLook = 0 // a fuller pool may raise the target
	}
}
