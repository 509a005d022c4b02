package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// history holds what splits have lost so far, down and up, for each unit that they moved the point.
// It outlasts a presolve, so it goes by the first problem's columns.
type history struct {
	columns [][2]record
	menus   [][2]record // by the last bit of the leading ones; nil until needed
	tally   [2]record
}

type record struct {
	total float64
	count int32
}

func (h *history) clone() *history {
	return &history{append([][2]record(nil), h.columns...), append([][2]record(nil), h.menus...), h.tally}
}

func (t *tree) records(o *option) *[2]record {
	h, s := t.history, t.state
	switch {
	case o.menu != nil:
		if h.menus == nil {
			h.menus = make([][2]record, len(h.columns))
		}
		return &h.menus[s.Origin[o.menu.bits[o.leading-1]]]
	case int(o.Variable) < len(s.Ranges):
		return &h.columns[s.Origin[o.Variable]]
	}
	return &h.tally
}

func (r *record) note(loss, distance float64) {
	// Old figures fade, as the target and the depth change.
	if r.count == 64 {
		r.total, r.count = r.total/2, 32
	}
	r.total, r.count = r.total+loss/max(distance, 0.01), r.count+1
}

// learn solves the relaxation after a side was taken, and notes what that lost.
func (t *tree) learn(lp simplex.Relaxation, s side) {
	if s.record == nil {
		return
	}
	floor := t.floor(t.Wanted())
	t.solve(lp, floor, 8*stride)
	loss := max(s.before-lp.Profit(), 0)
	if t.outcome == simplex.Infeasible {
		loss = max(loss, s.before-max(floor, -math.Abs(s.before)))
	}
	if loss < math.MaxFloat64 {
		s.record.note(loss, s.distance)
	}
}
