package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// settle bounds the node and decides what the bound allows, until that changes the relaxation no
// more. It reports whether the node must still be split.
func (t *tree) settle(lp simplex.Relaxation) bool {
	s, repeats := t.state, 0
	for !t.Halted() && s.DropNeedless(t.idle) && t.relax(lp) {
		if t.outcome == simplex.Infeasible {
			return true
		}
		t.narrow(t.Wanted())
		narrowed, open := s.Narrowed(), len(s.Open())
		if !s.Propagate() {
			return false
		}
		// Wide columns could be narrowed step by step for a long time, so only a decided one is sure to count.
		repeats++
		if open > 0 && (s.Narrowed() == narrowed || repeats > 4 && len(s.Open()) == open) {
			return true
		}
	}
	return false
}

// narrow decides what the bound allows. Where the rows' bounds must tell which idle columns are needed,
// it leaves those alone.
func (t *tree) narrow(target int64) { t.bound.Narrow(t.state, target, len(t.idle) == 0) }

// relax solves the relaxation and computes the bound. It reports false only where that proves the
// node to be of no interest, or where the node is a single selection, which it offers.
func (t *tree) relax(lp simplex.Relaxation) bool {
	s := t.state
	if len(s.Open()) == 0 {
		t.Offer()
		return false
	}
	wanted := t.Wanted()
	for floor := t.floor(wanted); ; floor = math.Inf(-1) {
		t.solve(lp, floor, unlimited)
		t.prices = lp.Prices(t.prices[:0])
		if t.search.Distort != nil {
			t.search.Distort(t.prices)
		}
		if t.outcome == simplex.Infeasible {
			if t.bound.Refutes(s, t.prices) {
				return false
			}
			t.prices = t.prices[:0]
		}
		t.bound.Compute(s, t.prices)
		if t.bound.RulesOut(s, wanted) {
			return false
		}
		if t.outcome != simplex.BelowFloor || math.IsInf(floor, -1) {
			return true
		}
	}
}

// floor returns the relaxation's profit below which the bound will almost surely rule a node out.
func (t *tree) floor(wanted int64) float64 {
	rest := float64(wanted - t.state.Settled)
	// The simplex nudges the profits, by up to 0.02 of a step in all.
	return rest - 0.03*float64(t.state.Step) - 1e-11*math.Abs(rest)
}

// mostStalls is how many strides the simplex may go without progress before the node is split anyway.
const mostStalls = 50

// solve pivots for as long as that lowers the relaxation's profit. It reports whether it was the
// effort alone that ended this.
func (t *tree) solve(lp simplex.Relaxation, floor float64, effort int64) (outOfEffort bool) {
	until := t.state.Work + effort
	for lowest, stalls := math.Inf(1), 0; stalls < mostStalls; stalls++ {
		t.outcome = lp.Solve(t.state, floor, int64(stride+20*t.state.Size))
		if t.outcome != simplex.Unfinished || t.Halted() {
			return false
		}
		if t.state.Work > until {
			return true
		}
		if profit := lp.Profit(); profit < lowest-1e-13*math.Abs(profit) {
			lowest, stalls = profit, 0
		}
	}
	return false
}

// offerPoint offers the relaxation's point, rounded, and reports whether it is a selection.
func (t *tree) offerPoint(lp simplex.Relaxation) bool {
	s := t.state
	lp.Point(t.point)
	return t.offerValues(roundedPoint(s, t.point))
}

// offerValues offers the choice that gives each open column its value, and reports whether it is a selection.
func (t *tree) offerValues(values []int64) bool {
	s := t.state
	defer s.Undo(s.Mark())
	for len(s.Open()) > 0 {
		j := s.Open()[len(s.Open())-1]
		s.Fix(j, values[j])
	}
	if !s.Propagate() {
		return false
	}
	t.Offer()
	return true
}

// nearest returns the value in a range that is nearest to x. A half is rounded down.
func nearest(x float64, r linear.Range) int64 {
	if !(x > float64(r.Low)) {
		return r.Low
	}
	return r.Clamp(int64(math.Ceil(min(x, float64(r.High)) - 0.5)))
}
