package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// ranked is a column with a figure to sort it by.
type ranked struct {
	column int32
	key    float64
}

func rank(columns []int32, key func(j int32) float64) []ranked {
	list := make([]ranked, len(columns))
	for k, j := range columns {
		list[k] = ranked{j, key(j)}
	}
	slices.SortFunc(list, func(a, b ranked) int {
		if a.key != b.key {
			return cmp.Compare(b.key, a.key)
		}
		return int(a.column - b.column)
	})
	return list
}

// prefer decides an open column as near to the value as the rows allow. It reports false if they
// allow none of the values that it tries.
func prefer(s *linear.State, j int32, value int64) bool {
	for step := int64(1); s.IsOpen(j); step *= 2 {
		r := s.Ranges[j]
		value = r.Clamp(value)
		if s.Try(linear.Decision{Variable: j, Min: value, Max: value}) {
			return true
		}
		rest := linear.Decision{Variable: j, Min: r.Low, Max: r.Clamp(value - step)}
		if value == r.Low {
			rest.Min, rest.Max = r.Clamp(value+step), r.High
		}
		if !s.Decide(rest) {
			return false
		}
	}
	return true
}

// guess offers a first selection before any relaxation is solved: the columns of most profit for
// the room that they take, or else as few as the rows allow.
func (t *tree) guess() {
	s := t.state
	order := rank(s.Open(), func(j int32) float64 {
		room := 1e-9
		for _, e := range s.Columns[j] {
			if sum := &s.Sums[e.Index]; e.Weight > 0 && sum.Most > sum.Max && len(s.Rows[e.Index].Terms) > 2 {
				room += float64(e.Weight) / float64(sum.Max-sum.Least)
			}
		}
		return float64(s.Profit[j]) / room
	})
	gainful := 0
	for gainful < len(order) && order[gainful].key > 0 {
		gainful++
	}
	if !t.complete(s.Upper, order[:gainful], order[gainful:], nil) {
		t.complete(s.Upper, nil, order, nil)
	}
}

// round offers selections near a relaxation's point.
func (t *tree) round(lp simplex.Relaxation) {
	s := t.state
	if t.offerPoint(lp) && len(lp.Fractional(t.fractional[:0])) == 0 {
		return
	}
	steepest := 1.0
	for _, j := range s.Open() {
		steepest = max(steepest, math.Abs(t.bound.Gain[j]))
	}
	values, high := roundedPoint(s, t.point), 0
	order := rank(s.Open(), func(j int32) float64 {
		r := s.Ranges[j]
		above := t.point[j] - float64(r.Low)
		if r.Width() > 1 && values[j] > r.Low {
			above = 0.51 + 0.4*above/float64(r.Width()) // after the bits that the point is sure of
		}
		if values[j] > r.Low {
			high++
		} else {
			values[j] = r.High
		}
		return above + 1e-3*t.bound.Gain[j]/steepest
	})
	gainless, gainful := divide(order[high:], func(j int32) bool { return s.Profit[j] <= 0 })
	if !t.complete(values, order[:high], gainless, gainful) {
		t.complete(values, order[:high], order[high:], nil)
	}
	// Where some columns make others possible, it may be better to round only those.
	needed := func(j int32) bool { return s.MostNeeded(j) > 0 }
	take, first := divide(order[:high], needed)
	leave, last := divide(order[high:], func(j int32) bool { return needed(j) || s.Profit[j] <= 0 })
	if len(take) > 0 && len(first) > 0 {
		t.complete(values, take, leave, append(first, last...))
	}
}

// roundedPoint returns the values in a state's ranges that are nearest to a point.
func roundedPoint(s *linear.State, point []float64) []int64 {
	values := make([]int64, len(point))
	for j, x := range point {
		values[j] = nearest(x, s.Ranges[j])
	}
	return values
}

func divide(list []ranked, test func(j int32) bool) (passed, failed []ranked) {
	for _, r := range list {
		if test(r.column) {
			passed = append(passed, r)
		} else {
			failed = append(failed, r)
		}
	}
	return passed, failed
}

// complete takes some columns at their values, leaves others out from the last to the first, and takes the rest, all
// as far as the rows allow. It offers the selection if that gives one.
func (t *tree) complete(values []int64, take, leave, rest []ranked) bool {
	s := t.state
	defer s.Undo(s.Mark())
	s.Work += int64(40 * len(s.Open()))
	// Failed tries can each run through a long chain of links, or close a long row.
	until, spare := s.Work+int64(100*s.Size+stride), int64(5*s.Size+stride)
	decide := func(j int32, value int64) bool {
		before, hoped := s.Work, s.Ranges[j].Clamp(value)
		fits := prefer(s, j, value)
		if s.Ranges[j].Low != hoped {
			spare -= s.Work - before
		}
		// A first selection is worth finishing even after a limit has struck.
		isCutShort := t.search.pool.best.Counts != nil && t.Halted()
		return fits && spare > 0 && s.Work < until && !isCutShort
	}
	for _, r := range take {
		if !decide(r.column, values[r.column]) {
			return false
		}
	}
	for _, r := range slices.Backward(leave) {
		if !decide(r.column, 0) {
			return false
		}
	}
	for _, r := range rest {
		if !decide(r.column, values[r.column]) {
			return false
		}
	}
	t.Offer()
	return true
}
