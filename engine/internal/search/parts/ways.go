package parts

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// way is a choice of a part's columns that its rows allow.
type way struct {
	flips []int32 // the columns that are not as the bound favours
	loss  float64
}

// mostWork bounds one walk through a part.
const mostWork = 1 << 22

// walk goes through the sets of flips in one part that lose no more than a limit.
type walk struct {
	*Split
	*part
	limit float64
	found func(loss float64)

	flips   []int32
	sums    []int64          // by row of the part
	changes [][]linear.Entry // by column of the part: what its flip adds to those sums
	reach   []span           // by column and then row: what the flips from that column on can add
	until   int64
}

type span struct{ low, high int64 }

// newWalk returns nil if the part is too large.
func (split *Split) newWalk(p *part, limit float64) *walk {
	s, rows := split.state, len(p.rows)
	if len(p.columns)*rows > mostWork/16 {
		return nil
	}
	w := &walk{
		Split: split, part: p, limit: limit, sums: make([]int64, rows), changes: make([][]linear.Entry, len(p.columns)),
		reach: make([]span, (len(p.columns)+1)*rows), until: s.Work + mostWork,
	}
	for r, row := range p.rows {
		w.sums[r] = s.Sums[row].Taken
	}
	for k, j := range slices.Backward(p.columns) {
		reach, canFlip := w.reach[k*rows:][:rows], split.loss(j) <= limit
		copy(reach, w.reach[(k+1)*rows:])
		for _, e := range s.Columns[j] {
			r, isOwn := slices.BinarySearch(p.rows, e.Index)
			if !isOwn {
				continue
			}
			if split.favours(j) {
				w.sums[r], e.Weight = w.sums[r]+e.Weight, -e.Weight
			}
			if canFlip {
				w.changes[k] = append(w.changes[k], linear.Entry{Index: int32(r), Weight: e.Weight})
				reach[r] = span{reach[r].low + min(e.Weight, 0), reach[r].high + max(e.Weight, 0)}
			}
		}
		s.Work += int64(10*len(s.Columns[j]) + rows)
	}
	return w
}

// run reports whether it got through.
func (w *walk) run() bool {
	w.visit(0, 0)
	return w.state.Work <= w.until
}

func (w *walk) visit(from int, loss float64) {
	if total := loss + w.unfilled(len(w.columns)); total <= w.limit {
		w.found(total)
	}
	// Both a flip's loss and what stays unfilled only grow from one column to the next.
	for k := from; k < len(w.columns) && w.state.Work <= w.until; k++ {
		more := loss + w.loss(w.columns[k])
		if more > w.limit || more+w.unfilled(k) > w.limit {
			return
		}
		w.move(k, 1)
		w.flips = append(w.flips, w.columns[k])
		w.visit(k+1, more)
		w.flips = w.flips[:len(w.flips)-1]
		w.move(k, -1)
	}
}

func (w *walk) move(k int, sign int64) {
	for _, e := range w.changes[k] {
		w.sums[e.Index] += sign * e.Weight
	}
}

// unfilled returns the least that the rows lose by missing the ends that their prices favour, whatever
// is flipped from a column on. It is infinite if one of them must break.
func (w *walk) unfilled(from int) (loss float64) {
	w.state.Work += int64(4 + 2*len(w.rows))
	for r, row := range w.rows {
		sum, price := &w.state.Sums[row], w.prices[row]
		reach := w.reach[from*len(w.rows)+r]
		low, high := max(w.sums[r]+reach.low, sum.Min), min(w.sums[r]+reach.high, sum.Max)
		switch {
		case low > high:
			return math.Inf(1)
		case price > 0:
			loss += price * float64(sum.End(price)-high)
		case price < 0:
			loss += price * float64(sum.End(price)-low)
		}
	}
	return loss
}

// findLeast sets a part's least loss, which is the room if it has no way within that. It reports
// false if that is too much work.
func (split *Split) findLeast(p *part, room float64) bool {
	w := split.newWalk(p, room)
	if w == nil {
		return false
	}
	// Asking for a clear improvement each time passes over ways that tie.
	w.found = func(loss float64) { w.limit = loss*(1-1e-9) - float64(split.state.Step)/1024 }
	finished := w.run()
	p.least = max(0, w.limit)
	return finished
}

// listWays returns the ways that lose no more than the limit, by rising loss. It reports false if they are too many.
func (split *Split) listWays(p *part, limit float64) (ways []way, ok bool) {
	const wayWork = mostWork >> 12
	w := split.newWalk(p, limit)
	w.found = func(loss float64) {
		ways = append(ways, way{slices.Clone(w.flips), loss})
		w.until -= wayWork
	}
	if !w.run() {
		return nil, false
	}
	slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.loss, b.loss) })
	return ways, true
}
