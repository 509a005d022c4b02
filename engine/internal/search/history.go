package search

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// history holds what splits have lost so far, down and up, for each unit that they moved the point.
// It outlasts a presolve, so it goes by the first problem's columns.
type history struct {
	columns [][2]record
	tally   [2]record
}

type record struct {
	total float64
	count int32
}

func (h *history) clone() *history {
	return &history{slices.Clone(h.columns), h.tally}
}

func (t *tree) records(variable int32) *[2]record {
	if int(variable) >= len(t.state.Ranges) {
		return &t.history.tally
	}
	return &t.history.columns[t.state.Origin[variable]]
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
