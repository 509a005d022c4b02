// Package parts rewrites a problem that holds many small knapsacks, such as a limit for each team.
//
// The relaxation fills each of them to the brim with a fraction. Branching would have to take those
// fractions away in every combination. Instead, each knapsack with the rows inside it is a part, and
// is searched alone for the least that it must lose against a linear.Bound (ways.go). That leaves
// little room for further losses, so each part has only a few ways to be decided. The rewritten
// problem has a column for each way, and none of the parts' own rows (rewrite.go).
package parts

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// part is the open columns of one knapsack.
type part struct {
	columns []int32 // by rising loss
	rows    []int32 // those that bind no other column
	least   float64 // no way loses less
}

// Split is a state with its parts.
type Split struct {
	// Lost is what the parts must lose together, and Losers is how many lose anything to speak of.
	Lost   float64
	Losers int

	state  *linear.State
	bound  *linear.Bound
	prices []float64 // by row
	parts  []part
}

// disjointKnapsacks looks at the binding rows of bits with unequal weights that hold at most half of the
// open columns, first at those with a price and at the shortest. It returns those that overlap no earlier one.
func disjointKnapsacks(s *linear.State, prices []float64) (parts []part) {
	var priced, free []part
	isWide := func(j int32) bool { return s.Ranges[j].Width() > 1 }
	for i, row := range s.Rows {
		// The terms are sorted by their swings.
		if !s.Sums[i].Binds() || row.Kind >= linear.Extra || s.Swing(row.Terms[0]) == s.Swing(row.Terms[len(row.Terms)-1]) {
			continue
		}
		switch p := (part{columns: openIn(s, i)}); {
		case len(p.columns) > len(s.Open())/2 || slices.ContainsFunc(p.columns, isWide):
		case prices[i] != 0:
			priced = append(priced, p)
		default:
			free = append(free, p)
		}
	}
	taken := make([]bool, len(s.Ranges))
	for _, candidates := range [][]part{priced, free} {
		slices.SortStableFunc(candidates, func(a, b part) int { return len(a.columns) - len(b.columns) })
		for _, p := range candidates {
			if !slices.ContainsFunc(p.columns, func(j int32) bool { return taken[j] }) {
				parts = append(parts, p)
				for _, j := range p.columns {
					taken[j] = true
				}
			}
		}
	}
	return parts
}

func openIn(s *linear.State, row int) (columns []int32) {
	for _, term := range s.Rows[row].Terms {
		if s.IsOpen(term.Index) {
			columns = append(columns, term.Index)
		}
	}
	return columns
}

// Find splits a propagated state. The bound must have been computed for that state, and both must
// stay as they are while the split is in use. It returns nil if there are no parts, or they are too
// hard, or the bound is of no use.
func Find(s *linear.State, bound *linear.Bound, seeker linear.Seeker) *Split {
	split := &Split{state: s, bound: bound, prices: make([]float64, len(s.Rows))}
	room := bound.RoomForMany(seeker.Wanted())
	if !(room >= 0 && room < math.MaxFloat64) {
		return nil
	}
	for _, price := range bound.Prices() {
		split.prices[price.Row] = price.Value
	}
	knapsacks := disjointKnapsacks(s, split.prices)
	if len(knapsacks) < 2 {
		return nil
	}
	for tried, p := range split.withRows(knapsacks) {
		if tooHard := tried - len(split.parts); tooHard > len(split.parts)+1 || seeker.Halted() {
			return nil
		}
		if split.findLeast(&p, room) {
			split.parts, split.Lost = append(split.parts, p), split.Lost+p.least
			if p.least > float64(s.Step)/2 {
				split.Losers++
			}
		}
	}
	return split
}

// Bound returns a profit that no selection of the state exceeds.
func (split *Split) Bound() int64 { return split.bound.Less(split.Lost) }

// withRows gives each part the rows that lie inside it, and orders its columns.
func (split *Split) withRows(parts []part) []part {
	const none = -1
	s, holder := split.state, slices.Repeat([]int{none}, len(split.state.Ranges))
	for k, p := range parts {
		for _, j := range p.columns {
			holder[j] = k
		}
		slices.SortStableFunc(p.columns, func(a, b int32) int { return cmp.Compare(split.loss(a), split.loss(b)) })
	}
	for i := range s.Rows {
		if !s.Sums[i].Binds() {
			continue
		}
		columns := openIn(s, i)
		own := holder[columns[0]]
		isOutside := func(j int32) bool { return holder[j] != own }
		if own != none && !slices.ContainsFunc(columns, isOutside) {
			parts[own].rows = append(parts[own].rows, int32(i))
		}
	}
	s.Work += int64(10 * s.Size)
	return parts
}

// favours reports whether the bound counts on a column being chosen.
func (split *Split) favours(j int32) bool { return split.bound.Gain[j] > 0 }

// loss is what a column loses at its other value.
func (split *Split) loss(j int32) float64 { return math.Abs(split.bound.Gain[j]) }
