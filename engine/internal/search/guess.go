package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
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
	if !t.complete(order[:gainful], order[gainful:], nil) {
		t.complete(nil, order, nil)
	}
}

// round offers selections near the relaxation's point.
func (t *tree) round() {
	s := t.state
	t.lp.Point(t.point)
	steepest, high := 1.0, 0
	for _, j := range s.Open() {
		steepest = max(steepest, math.Abs(t.bound.Gain[j]))
		high += int(min(1, nearest(t.point[j], s.Ranges[j])))
	}
	order := rank(s.Open(), func(j int32) float64 { return t.point[j] + 1e-3*t.bound.Gain[j]/steepest })
	gainless, gainful := divide(order[high:], func(j int32) bool { return s.Profit[j] <= 0 })
	if !t.complete(order[:high], gainless, gainful) {
		t.complete(order[:high], order[high:], nil)
	}
	// Where some columns make others possible, it may be better to round only those.
	needed := func(j int32) bool { return s.MostNeeded(j) > 0 }
	take, first := divide(order[:high], needed)
	leave, last := divide(order[high:], func(j int32) bool { return needed(j) || s.Profit[j] <= 0 })
	if len(take) > 0 && len(first) > 0 {
		t.complete(take, leave, append(first, last...))
	}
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

// complete takes some columns, leaves others out from the last to the first, and takes the rest, all
// as far as the rows allow. It offers the selection if that gives one.
func (t *tree) complete(take, leave, rest []ranked) bool {
	s := t.state
	defer s.Undo(s.Mark())
	s.Work += int64(40 * len(s.Open()))
	until := s.Work + int64(30*s.Size+stride) // failed tries can each run through a long chain of links
	decide := func(j int32, value int64) bool { return prefer(s, j, value) && s.Work < until }
	for _, r := range take {
		if !decide(r.column, s.Upper[r.column]) {
			return false
		}
	}
	for _, r := range slices.Backward(leave) {
		if !decide(r.column, 0) {
			return false
		}
	}
	for _, r := range rest {
		if !decide(r.column, s.Upper[r.column]) {
			return false
		}
	}
	t.Offer()
	return true
}
