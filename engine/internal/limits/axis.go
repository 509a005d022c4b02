package limits

import (
	"cmp"
	"math"
	"slices"
)

// axis bounds what a state must still lose to end within one of a node's bounds, on cost or on count.
//
// With the later parts at their bases, a state ends some way from the anchor, where the bound's
// price loses nothing. It gets there by other choices in those parts, or leaves some of the bound
// unused. The cheapest such moves, taken in fractions, lose no more than any real completion.
type axis struct {
	anchor   int64
	up, down []move  // by rising rate
	pieces   []piece // of the loss as a function of a state's total, by rising total
	isFree   bool    // the pieces are zero throughout
	at       int     // the piece that was used last
}

// move is a way to change a total by up to size, at a loss of rate for each unit.
type move struct {
	size int64
	rate float64
	part int
}

type piece struct {
	from, origin int64
	loss, slope  float64 // the loss at the origin, and its rise for each unit
}

// reset finds the moves for a total that must end between low and high, and has the given markup.
// The first part needs none, as it is merged first.
func (a *axis) reset(parts []part, total func(*state) int64, low, high int64, markup float64) {
	a.anchor = high
	a.up = a.up[:0]
	a.down = a.down[:0]
	unused := move{high - low, math.Abs(markup), len(parts)}
	if markup < 0 {
		a.anchor, a.down = low, append(a.down, unused)
	} else {
		a.up = append(a.up, unused)
	}
	for i := 1; i < len(parts); i++ {
		a.up, a.down = appendHull(a.up, parts, i, total, 1), appendHull(a.down, parts, i, total, -1)
	}
	if low <= 0 && markup >= 0 { // no total is negative, so nothing past the unused move is reached
		a.up = slices.DeleteFunc(a.up, func(m move) bool { return m.rate > markup })
	}
	// Among moves of equal rate, the one whose part is merged last comes first. That keeps the pieces few.
	byRate := func(x, y move) int {
		if x.rate != y.rate {
			return cmp.Compare(x.rate, y.rate)
		}
		return y.part - x.part
	}
	slices.SortFunc(a.up, byRate)
	slices.SortFunc(a.down, byRate)
}

// appendHull appends the edges of the lower convex hull of a part's choices, which come by rising
// loss, from its base outwards in one direction.
func appendHull(moves []move, parts []part, index int, total func(*state) int64, direction int64) []move {
	p, first := &parts[index], len(moves)
	reach, loss := total(&p.base), 0.0
	for i := range p.choices {
		c := &p.choices[i]
		size, rise := (total(c)-reach)*direction, c.loss-loss
		if size <= 0 {
			continue
		}
		reach, loss = total(c), c.loss
		for last := len(moves) - 1; last >= first && moves[last].rate*float64(size) >= rise; last-- {
			size, rise = size+moves[last].size, rise+moves[last].rate*float64(moves[last].size)
			moves = moves[:last]
		}
		moves = append(moves, move{size, rise / float64(size), index})
	}
	return moves
}

// draw makes the pieces for totals from low to high, once the parts up to an index are merged and
// the bases of the others add up to rest. Past a loss of spare, it may call the loss infinite.
func (a *axis) draw(merged int, rest, low, high int64, spare float64) {
	anchor := a.anchor - rest
	total, loss := anchor, 0.0
	a.pieces, a.at = a.pieces[:0], 0
	a.up = walk(a.up, merged, func(m move) bool {
		if total <= low || loss > spare {
			return false
		}
		a.pieces = append(a.pieces, piece{total - m.size, total, loss, -m.rate})
		total, loss = total-m.size, loss+m.rate*float64(m.size)
		return true
	})
	a.pieces = append(a.pieces, piece{from: math.MinInt64, loss: infinity})
	slices.Reverse(a.pieces)
	a.pieces = append(a.pieces, piece{from: anchor})
	total, loss = anchor, 0
	a.down = walk(a.down, merged, func(m move) bool {
		if total >= high || loss > spare {
			return false
		}
		a.pieces = append(a.pieces, piece{total + 1, total, loss, m.rate})
		total, loss = total+m.size, loss+m.rate*float64(m.size)
		return true
	})
	a.pieces = append(a.pieces, piece{from: total + 1, loss: infinity}, piece{from: math.MaxInt64})
	a.isFree = a.loss(high) == 0 && a.loss(low) == 0
}

// walk visits the moves of the parts that are not merged, until visit returns false.
// It returns the moves less those of merged parts that it passed.
func walk(moves []move, merged int, visit func(move) bool) []move {
	end := 0
	for end < len(moves) && (moves[end].part <= merged || visit(moves[end])) {
		end++
	}
	start := end
	for i := end - 1; i >= 0; i-- {
		if moves[i].part > merged {
			start--
			moves[start] = moves[i]
		}
	}
	return moves[start:]
}

// loss is quick where each total is near the last.
func (a *axis) loss(total int64) float64 {
	for total >= a.pieces[a.at+1].from {
		a.at++
	}
	for total < a.pieces[a.at].from {
		a.at--
	}
	p := &a.pieces[a.at]
	return p.loss + p.slope*float64(total-p.origin)
}
