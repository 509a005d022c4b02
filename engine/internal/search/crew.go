package search

import (
	"iter"

	"github.com/blm-lang/blmc/engine/internal/parallel"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/meet"
)

// Two workers share a hard search. Each has a tree of its own, and works for a stride without seeing
// the other. Between strides both rest, while their finds go to the pool and an idle one is given a
// job. Strides are counted work, so all this happens in the same order on one core as on two.

// worker is a tree with the job that it is in the middle of.
type worker struct {
	*tree
	resume func() (struct{}, bool) // nil while idle
	stop   func()
}

func (w *worker) begin(job func()) {
	w.stopped = false
	w.resume, w.stop = iter.Pull(func(yield func(struct{}) bool) {
		w.rest = func() bool { return yield(struct{}{}) }
		defer func() { w.rest = nil }()
		job()
	})
}

func (w *worker) step() {
	if _, busy := w.resume(); !busy {
		w.resume = nil
	}
}

// share runs a job on the tree, with a second worker as soon as it outlasts a stride. Whenever one
// of the two is idle, assign may give it a job. It reports whether all was done within the effort.
func (t *tree) share(effort int64, first func(), assign func(idle, busy *tree) func()) bool {
	s := t.search
	until := s.work + effort
	own, other := &worker{tree: t}, &worker{}
	defer func() {
		for _, w := range []*worker{own, other} {
			if w.resume != nil {
				w.stop()
			}
		}
		t.stopped = false
	}()
	for own.begin(first); own.resume != nil || other.resume != nil; {
		if s.work > until || s.err != nil {
			return false
		}
		stepBoth(own, other)
		if other.tree != nil {
			other.sync()
		}
		t.sync()
		if other.tree == nil && own.resume != nil {
			other.tree = t.twin()
		}
		before := s.work
		s.improve()
		until += s.work - before
		idle, busy := own, other
		if own.resume != nil {
			idle, busy = other, own
		}
		if idle.resume == nil && busy.resume != nil {
			if job := assign(idle.tree, busy.tree); job != nil {
				idle.begin(job)
			}
		}
	}
	return s.err == nil
}

func stepBoth(a, b *worker) {
	switch {
	case b.resume == nil:
		a.step()
	case a.resume == nil:
		b.step()
	default:
		parallel.Both(a.step, b.step)
	}
}

// twin returns a tree for another goroutine, in the state that this one had at its top.
func (t *tree) twin() *tree {
	twin := t.search.newTree(t.state.Problem, t.target, unlimited)
	twin.history = t.history.clone()
	twin.state.Propagate()
	twin.follow(t.state.Decisions(linear.Mark{}, t.top))
	twin.top, twin.lp = twin.state.Mark(), t.lp.For(twin.state)
	twin.unheld = t.state.Bytes() + 2*t.lp.Bytes()
	return twin
}

// follow makes the decisions, and reports whether they break no row.
func (t *tree) follow(decisions []linear.Decision) bool {
	for _, d := range decisions {
		if !t.state.Decide(d) {
			return false
		}
	}
	return true
}

// branchOut searches below the tree's top, and reports whether it got through within the effort.
func (t *tree) branchOut(effort int64) bool {
	return t.share(effort, func() { t.exploreIf(true) }, func(idle, busy *tree) func() {
		// The side that has waited longest is nearest the top, and so likely the largest.
		for k := range busy.path {
			if f := &busy.path[k]; !f.given {
				f.given = true
				decisions, second := busy.state.Decisions(busy.top, f.mark), f.second
				return func() { idle.exploreIf(idle.follow(decisions) && idle.take(second)) }
			}
		}
		return nil
	})
}

// exploreIf explores the state if it breaks no row, and then returns to the top.
func (t *tree) exploreIf(feasible bool) {
	if feasible {
		t.explore(t.copy(t.lp, 0), descent{depth: 1})
	}
	t.state.Undo(t.top)
}

// meetInMiddle runs a plan's two passes, and reports whether they got through within the effort.
func (t *tree) meetInMiddle(plan *meet.Plan, effort int64) bool {
	if !t.search.hold(plan.Bytes) {
		return false
	}
	defer t.search.hold(-plan.Bytes)
	var fit [2]bool
	begun := false
	first := func() {
		fit[0] = plan.Run(0, t.state, t)
		if !begun && !t.stopped {
			begun = true
			fit[1] = plan.Run(1, t.state, t)
		}
	}
	return t.share(effort, first, func(idle, _ *tree) func() {
		if begun {
			return nil
		}
		begun = true
		return func() { fit[1] = plan.Run(1, idle.state, idle) }
	}) && fit[0] && fit[1]
}
