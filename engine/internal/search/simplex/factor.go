package simplex

import (
	"math"
	"math/bits"
)

// factors is a basis written as a product of a lower and an upper triangle, with its rows and its
// variables both in the order of elimination. It is never changed once made.
type factors struct {
	rowAt, placeOf []int32 // from a place to the row eliminated there, and back
	inverse        []float64
	lower, upper   triangle // by column
	lowerT, upperT triangle // by row
	cost           int      // the work of making it
}

// triangle holds the entries off the diagonal, in lists.
type triangle struct {
	starts  []int32
	entries []entry
}

type triplet struct {
	row, column int32
	value       float64
}

func newTriangles(m int, triplets []triplet) (byColumn, byRow triangle) {
	byColumn = triangle{make([]int32, m+1), make([]entry, len(triplets))}
	byRow = triangle{make([]int32, m+1), make([]entry, len(triplets))}
	for _, t := range triplets {
		byColumn.starts[t.column]++
		byRow.starts[t.row]++
	}
	for k := range m {
		byColumn.starts[k+1] += byColumn.starts[k]
		byRow.starts[k+1] += byRow.starts[k]
	}
	for _, t := range triplets {
		byColumn.starts[t.column]--
		byColumn.entries[byColumn.starts[t.column]] = entry{t.row, t.value}
		byRow.starts[t.row]--
		byRow.entries[byRow.starts[t.row]] = entry{t.column, t.value}
	}
	return byColumn, byRow
}

// eliminate finishes one value of a triangular solve, and takes it out of those that follow.
func (t *triangle) eliminate(v *vector, k int, inverse []float64) (work int) {
	x := v.values[k]
	if math.Abs(x) < negligible/16 {
		v.values[k] = 0
		v.used[k>>6] &^= 1 << (k & 63)
		return 2
	}
	if inverse != nil {
		x *= inverse[k]
		v.values[k] = x
	}
	entries := t.entries[t.starts[k]:t.starts[k+1]]
	for _, e := range entries {
		v.add(e.index, -x*e.value)
	}
	return 5 + 2*len(entries)
}

// forward solves with a triangle whose lists hold only later places. A nil diagonal is all ones.
func (t *triangle) forward(v *vector, inverse []float64) (work int) {
	if inverse == nil && len(t.entries) == 0 {
		return 0
	}
	for w := range v.used {
		for word := v.used[w]; word != 0; {
			bit := bits.TrailingZeros64(word)
			work += t.eliminate(v, w<<6+bit, inverse)
			word = v.used[w] &^ (2<<bit - 1)
		}
	}
	return work + len(v.used)
}

// backward solves with a triangle whose lists hold only earlier places.
func (t *triangle) backward(v *vector, inverse []float64) (work int) {
	if inverse == nil && len(t.entries) == 0 {
		return 0
	}
	for w := len(v.used) - 1; w >= 0; w-- {
		for word := v.used[w]; word != 0; {
			bit := bits.Len64(word) - 1
			work += t.eliminate(v, w<<6+bit, inverse)
			word = v.used[w] & (1<<bit - 1)
		}
	}
	return work + len(v.used)
}

// update records a pivot since the basis was factored: the entering column, solved, at that time.
type update struct {
	place   int32
	inverse float64
	others  []entry
}

// solve replaces a column, given by the places of its rows, with the basic variables that make it up.
func (lp *Sparse) solve(v *vector) {
	work := lp.lower.forward(v, nil) + lp.upper.backward(v, lp.inverse)
	extra := len(lp.updates)
	for k := range lp.updates {
		u := &lp.updates[k]
		if math.Abs(v.values[u.place]) < negligible/16 {
			continue
		}
		x := v.values[u.place] * u.inverse
		v.values[u.place] = x
		for _, e := range u.others {
			v.add(e.index, -x*e.value)
		}
		extra += 2 * len(u.others)
	}
	lp.overhead += extra
	*lp.work += int64(work + extra)
}

// solveTransposed replaces a value for each basic variable with the rows' prices that explain them.
func (lp *Sparse) solveTransposed(v *vector) {
	extra := 0
	for k := len(lp.updates) - 1; k >= 0; k-- {
		u := &lp.updates[k]
		x := v.values[u.place]
		for _, e := range u.others {
			x -= v.values[e.index] * e.value
		}
		v.values[u.place] = 0
		if x != 0 {
			v.add(u.place, x*u.inverse)
		}
		extra += 3 + len(u.others)
	}
	lp.overhead += extra
	*lp.work += int64(extra + lp.upperT.forward(v, lp.inverse) + lp.lowerT.backward(v, nil))
}
