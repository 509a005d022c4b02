// Package cuts finds rows that every selection of a state meets, but a fractional point does not.
//
// The point only suggests where to look. Each cut is derived in integers, and is valid whatever the
// point is. There are two kinds: by rounding a sum of rows (rounding.go), and from columns that do not
// fit a row together (cover.go).
package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

const (
	mostTerms  = 400     // a longer cut slows the simplex by more than it gains
	mostWeight = 1 << 24 // a heavier cut is too fine for the simplex
	leastDepth = 0.02    // a shallower cut gains less than its row costs
	fuzz       = 1e-6    // a value this near to a whole one is taken for it
)

// Finder collects the cuts of one point.
type Finder struct {
	state *linear.State
	point []float64
	sums  []float64 // by row: its sum at the point
	found []cut
	seen  map[uint64]bool

	sum       accumulator
	distances []distance
	ties      []tie // by column, once needed
}

// cut is a row with a maximum, and how far the point lies beyond it.
type cut struct {
	linear.Row
	depth float64
}

// NewFinder takes a propagated state, and a value for each of its columns.
func NewFinder(s *linear.State, point []float64) *Finder {
	f := &Finder{state: s, point: point, seen: map[uint64]bool{}, sum: newAccumulator(len(point))}
	f.sums = make([]float64, len(s.Rows))
	for i, row := range s.Rows {
		f.sums[i] = f.valueOf(row.Terms)
	}
	s.Work += int64(2 * s.Size)
	return f
}

// Deepest returns up to so many of the cuts that were found.
func (f *Finder) Deepest(most int) []linear.Row {
	slices.SortStableFunc(f.found, func(a, b cut) int { return cmp.Compare(b.depth, a.depth) })
	var rows []linear.Row
	for _, c := range f.found[:min(len(f.found), most)] {
		rows = append(rows, c.Row)
	}
	return rows
}

// keep takes the accumulated sum as a cut with this maximum, if it is of use. The sum is zero after.
func (f *Finder) keep(limit int64) {
	s, row := f.state, linear.Row{Min: -linear.Infinity, Max: limit, Kind: linear.Cut}
	for _, term := range f.sum.drain() {
		if s.IsOpen(term.Index) {
			row.Terms = append(row.Terms, term)
		} else {
			row.Max -= term.Weight * s.Ranges[term.Index].Low
		}
	}
	s.Work += int64(20 * len(row.Terms))
	if len(row.Terms) > mostTerms || !row.Simplify(s.Upper) || row.Max == linear.Infinity {
		return
	}
	// Each column counts by its whole range, so that wide ones weigh no less than bits.
	length := 0.0
	for _, term := range row.Terms {
		if math.Abs(float64(term.Weight)) > mostWeight {
			return
		}
		length += float64(s.Swing(term)) * float64(s.Swing(term))
	}
	depth := (f.valueOf(row.Terms) - float64(row.Max)) / math.Sqrt(length)
	if key := linear.Hash(row.Terms); depth > leastDepth && !f.seen[key] {
		f.seen[key] = true
		f.found = append(f.found, cut{row, depth})
	}
}

func (f *Finder) valueOf(terms []linear.Entry) (value float64) {
	for _, term := range terms {
		value += float64(term.Weight) * f.point[term.Index]
	}
	return value
}

func (f *Finder) isFractional(j int32) bool {
	return math.Abs(f.point[j]-math.RoundToEven(f.point[j])) > fuzz
}

// FromRows looks at each rule that holds a fractional column.
func (f *Finder) FromRows(halted func() bool) {
	s := f.state
	isFractional := func(term linear.Entry) bool { return f.isFractional(term.Index) }
	isHeavy := func(term linear.Entry) bool { return s.Swing(term) > 1 }
	for i, row := range s.Rows {
		sum := &s.Sums[i]
		if row.Kind >= linear.Cut || !sum.Binds() || len(row.Terms) < 3 || len(row.Terms) > mostTerms {
			continue
		}
		s.Work += int64(2 * len(row.Terms))
		if !isHeavy(row.Terms[0]) || !slices.ContainsFunc(row.Terms, isFractional) {
			continue
		}
		if halted() {
			return
		}
		// Where the heaviest column fits more than twice, one more or less matters little, and so would a cut.
		fewFit := func(room int64) bool { return room/2 <= s.Swing(row.Terms[0]) }
		if sum.Most > sum.Max && fewFit(sum.Max-sum.Taken) {
			f.roundRow(int32(i), 1)
			f.cover(int32(i), 1)
		}
		if sum.Least < sum.Min && fewFit(sum.Min-sum.Taken) {
			f.roundRow(int32(i), -1)
			f.cover(int32(i), -1)
		}
	}
}

// accumulator adds up weights by column.
type accumulator struct {
	weights []int64
	touched []int32 // may hold a column twice
}

func newAccumulator(columns int) accumulator { return accumulator{weights: make([]int64, columns)} }

func (a *accumulator) add(j int32, weight int64) {
	if a.weights[j] == 0 {
		a.touched = append(a.touched, j)
	}
	a.weights[j] += weight
}

func (a *accumulator) addAll(terms []linear.Entry, factor int64) {
	for _, term := range terms {
		a.add(term.Index, factor*term.Weight)
	}
}

// drain returns the weights that are not zero, and starts again.
func (a *accumulator) drain() []linear.Entry {
	terms := make([]linear.Entry, 0, len(a.touched))
	for _, j := range a.touched {
		if a.weights[j] != 0 {
			terms = append(terms, linear.Entry{Index: j, Weight: a.weights[j]})
			a.weights[j] = 0
		}
	}
	a.touched = a.touched[:0]
	return terms
}
