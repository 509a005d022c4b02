package search

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/repair"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// charges is what a tree knows of a problem whose only profits are a few fixed charges: the rent of
// the machines on which many services are to be placed, say. Until those are decided, the other
// columns can move at no loss, and to split on them gains nothing. After that only the rows are
// left to meet, and local search finds a tight packing far sooner than the relaxation does.
type charges struct {
	columns []int32
	spent   int64 // the work that local search has had
}

// findCharges returns nil for a problem of any other kind.
func findCharges(p *linear.Problem) *charges {
	c := &charges{}
	for j, profit := range p.Profit {
		if profit == 0 {
			continue
		}
		if profit > 0 || len(c.columns) >= len(p.Profit)/4 || !opensRoom(p, int32(j)) {
			return nil
		}
		c.columns = append(c.columns, int32(j))
	}
	return c
}

// opensRoom reports whether a column is a bit that makes room for several others. A penalty is not.
func opensRoom(p *linear.Problem, j int32) bool {
	isHeavy := func(e linear.Entry) bool { return e.Weight < -1 || e.Weight > 1 }
	return p.Upper[j] == 1 && (len(p.Columns[j]) > 3 || slices.ContainsFunc(p.Columns[j], isHeavy))
}

// openCharge returns a fixed charge that is still to be decided, if there is one.
func (t *tree) openCharge() (j int32, found bool) {
	if t.charges == nil {
		return 0, false
	}
	k := slices.IndexFunc(t.charges.columns, t.state.IsOpen)
	if k < 0 {
		return 0, false
	}
	return t.charges.columns[k], true
}

// isPacking reports whether all that is left of the node is to meet the rows with many columns.
func (t *tree) isPacking() bool {
	_, hasOpenCharge := t.openCharge()
	return t.charges != nil && !hasOpenCharge && len(t.state.Open()) > t.search.many
}

// pack tries local search on a packing, and reports whether it offered a selection. It gets about
// half of the tree's work at most, since it cannot show that nothing fits.
func (t *tree) pack(lp simplex.Relaxation) bool {
	s := t.state
	before, effort := s.Work, min(int64(1000*s.Size), 64*stride)
	if t.charges.spent > before/2+effort {
		return false
	}
	defer func() { t.charges.spent += s.Work - before }()
	return t.mend(lp, effort)
}

// mend offers a selection that local search makes of a relaxation's point, and reports whether it found one.
func (t *tree) mend(lp simplex.Relaxation, effort int64) bool {
	s := t.state
	lp.Point(t.point)
	values, until := roundedPoint(s, t.point), s.Work+effort
	return repair.Repair(s, values, func() bool { return s.Work > until || t.Halted() }) && t.offerValues(values)
}
