package cuts

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// Lifted covers. A cover is a set of bits that do not fit a row together, so all but one of them is
// the most that a selection holds. The other bits of the row then join the cut one at a time, each
// with the greatest weight that keeps it true. A table of knapsacks gives that weight exactly.

// item is a bit of a row, turned so that it takes room when it is 1.
type item struct {
	column int32
	turned bool // the item is 1 when the column is at its low end
	size   int64
	value  float64
}

// cover looks for a cut from one side of a row: its maximum for the sign 1, and its minimum for −1.
// A wide column counts as taking the least room that it can.
func (f *Finder) cover(row int32, sign int64) {
	s, sum := f.state, &f.state.Sums[row]
	room := sum.Max - sum.Least
	if sign < 0 {
		room = sum.Most - sum.Min
	}
	var full, partial, empty []item
	for _, term := range s.Rows[row].Terms {
		r := s.Ranges[term.Index]
		if r.Width() != 1 {
			continue
		}
		it := item{term.Index, sign*term.Weight < 0, integer.Abs(term.Weight), f.point[term.Index] - float64(r.Low)}
		if it.turned {
			it.value = 1 - it.value
		}
		switch {
		case it.value > 1-fuzz && it.size <= room:
			full, room = append(full, it), room-it.size
		case it.value > fuzz:
			partial = append(partial, it)
		default:
			empty = append(empty, it)
		}
	}
	s.Work += int64(10 * len(s.Rows[row].Terms))
	if cover, rest := minimalCover(partial, room); cover != nil {
		f.lift(cover, rest, full, empty, room)
	}
}

// minimalCover returns items of high value that exceed the room, and none of which can be spared.
func minimalCover(items []item, room int64) (cover, rest []item) {
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	count := 0
	for ; count < len(items) && room >= 0; count++ {
		room -= items[count].size
	}
	if room >= 0 {
		return nil, nil
	}
	for _, it := range slices.Backward(items[:count]) {
		if room+it.size < 0 {
			rest, room = append(rest, it), room+it.size
		} else {
			cover = append(cover, it)
		}
	}
	slices.Reverse(rest)
	return cover, append(rest, items[count:]...)
}

// lifting is a cut that holds while the items that have yet to join it are as the point has them.
type lifting struct {
	*Finder
	limit, room int64
	moved       int64   // what turned items and low ends add to the limit, in terms of columns
	excess      float64 // the cut's sum at the point
	least       []int64 // by sum of the cut's weights: the least room that reaches it, never falling
}

// lift starts from a cover of the room that the full items leave.
func (f *Finder) lift(cover, partial, full, empty []item, room int64) {
	const mostLimit = 200
	l := lifting{Finder: f, limit: int64(len(cover) - 1), room: room, least: []int64{0}}
	for _, it := range cover {
		l.join(it, 1)
	}
	for _, it := range partial {
		if it.size > l.room {
			empty = append(empty, it)
		} else {
			l.admit(it)
		}
	}
	for _, it := range full {
		// Without this item there is more room, in which the others may reach more than the limit.
		l.room += it.size
		weight := max(0, l.reach(l.room)-l.limit)
		l.limit += weight
		if l.limit > mostLimit {
			f.sum.drain()
			return
		}
		l.join(it, weight)
	}
	for _, it := range empty {
		if it.value > fuzz || l.excess > float64(l.limit)+fuzz {
			l.admit(it)
		}
	}
	f.keep(l.limit + l.moved)
}

// admit gives an item that was held at 0 all of the limit that the others cannot reach beside it.
func (l *lifting) admit(it item) { l.join(it, max(0, l.limit-l.reach(l.room-it.size))) }

// reach returns the greatest sum of the cut's weights that fits in some room.
func (l *lifting) reach(room int64) int64 {
	fitting, _ := slices.BinarySearch(l.least, room+1)
	return int64(max(fitting-1, 0))
}

func (l *lifting) join(it item, weight int64) {
	if weight == 0 {
		return
	}
	// Sums above twice the greatest limit are never told apart, since the cut is given up there.
	const longest = 400
	known := len(l.least)
	for range min(int(weight), longest-known) {
		l.least = append(l.least, -1)
	}
	for sum := len(l.least) - 1; sum > 0; sum-- {
		with := l.least[max(0, sum-int(weight))] + it.size
		if sum >= known || with < l.least[sum] {
			l.least[sum] = with
		}
	}
	l.state.Work += int64(2 * len(l.least))
	l.excess += float64(weight) * it.value
	if r := l.state.Ranges[it.column]; it.turned {
		l.sum.add(it.column, -weight)
		l.moved -= weight * r.High
	} else {
		l.sum.add(it.column, weight)
		l.moved += weight * r.Low
	}
}
