package linear

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// extract makes a problem of the open columns, each measured from the low end of its range. Bits that
// go together become one column, and so does a bit with its extension. It returns nil if a row cannot be met.
func (s *State) extract(together partition, extensions []extension, isFirstPass bool) *Problem {
	p := &Problem{Settled: s.Taken, source: s.Problem, images: make([]image, len(s.Ranges))}
	// renamed gives the new column that takes over a column's weights. An extension's are its bit's.
	renamed, implied := make([]int32, len(s.Ranges)), make([]bool, len(s.Rows))
	for _, e := range extensions {
		renamed[e.wide], implied[e.row] = decided, true
	}
	// The columns keep their order, so that nothing depends on the order of past decisions.
	numbers := make([]int32, len(s.Ranges)) // by leader, counted from 1
	for j, r := range s.Ranges {
		p.images[j] = image{Range: r, column: decided}
		if r.Width() == 0 || renamed[j] == decided {
			renamed[j] = decided
			continue
		}
		leader := together.find(int32(j))
		if numbers[leader] == 0 {
			p.Profit, p.Upper = append(p.Profit, 0), append(p.Upper, r.Width())
			p.Idle, p.Origin = append(p.Idle, true), append(p.Origin, s.Origin[j])
			numbers[leader] = int32(len(p.Profit))
		}
		k := numbers[leader] - 1
		p.images[j].column, renamed[j] = k, k
		p.Idle[k] = p.Idle[k] && s.Idle[j]
		p.Profit[k] += s.Profit[j]
	}
	for _, e := range extensions {
		k := renamed[e.bit]
		p.images[e.wide].column, p.images[e.wide].skip = k, 1
		p.Upper[k] += s.Ranges[e.wide].Width()
	}
	rows := rowSet{upper: p.Upper, weights: make([]int64, len(p.Profit))}
	rows.seen = make(map[uint64]int, min(len(s.Rows), 1<<14))
	for i, row := range s.Rows {
		sum := &s.Sums[i]
		if !sum.Binds() || implied[i] {
			continue
		}
		bounds := Row{Min: sum.End(-1) - sum.Taken, Max: sum.End(1) - sum.Taken, Kind: row.Kind, Source: row.Source}
		if isFirstPass {
			bounds.Source = int32(i + 1)
		}
		if row.Kind == Tally {
			bounds.Kind = Extra
		}
		if !rows.add(bounds, row.Terms[sum.first:], renamed) {
			return nil
		}
	}
	p.Rows = rows.rows
	p.index()
	return p
}

// rowSet collects rows in their simplest form, each sum once.
type rowSet struct {
	rows    []Row
	upper   []int64
	seen    map[uint64]int // by a hash of the terms
	weights []int64        // by column; all zero between calls
	store   []Entry
}

// add renames a row's columns and adds it, and reports whether it can be met.
func (set *rowSet) add(row Row, terms []Entry, renamed []int32) bool {
	for _, term := range terms {
		if k := renamed[term.Index]; k != decided {
			set.weights[k] += term.Weight
		}
	}
	if cap(set.store) < len(terms) {
		set.store = make([]Entry, max(len(terms), min(4*len(set.weights), 1<<12)))
	}
	row.Terms = set.store[:0]
	for _, term := range terms {
		if k := renamed[term.Index]; k != decided && set.weights[k] != 0 {
			row.Terms = append(row.Terms, Entry{k, set.weights[k]})
			set.weights[k] = 0
		}
	}
	if !row.Simplify(set.upper) {
		return false
	}
	if row.Min == -Infinity && row.Max == Infinity {
		return true
	}
	key := Hash(row.Terms)
	if k, seen := set.seen[key]; seen && set.rows[k].Kind == row.Kind && slices.Equal(set.rows[k].Terms, row.Terms) {
		twin := &set.rows[k]
		twin.Min, twin.Max = max(twin.Min, row.Min), min(twin.Max, row.Max)
		return twin.Min <= twin.Max
	}
	set.seen[key] = len(set.rows)
	row.Terms, set.store = slices.Clip(row.Terms), set.store[len(row.Terms):]
	set.rows = append(set.rows, row)
	return true
}

// Simplify rewrites a row so that it allows the same selections but fewer fractional ones, and
// reports whether it allows any. A bound that cannot be broken becomes infinite.
func (row *Row) Simplify(upper []int64) bool {
	least, most := Extremes(row.Terms, upper)
	hasMin, hasMax := row.Min > least, row.Max < most
	switch {
	case row.Min > most || row.Max < least:
		return false
	case hasMax && !hasMin:
		row.Max -= row.clip(most-row.Max, 1, upper)
	case hasMin && !hasMax:
		row.Min += row.clip(row.Min-least, -1, upper)
	}
	var divisor int64
	for _, term := range row.Terms {
		divisor = integer.GCD(divisor, term.Weight)
	}
	if divisor > 1 {
		for k := range row.Terms {
			row.Terms[k].Weight /= divisor
		}
		row.Min, row.Max = integer.CeilDiv(row.Min, divisor), integer.FloorDiv(row.Max, divisor)
	}
	if !hasMin {
		row.Min = -Infinity
	}
	if !hasMax {
		row.Max = Infinity
	}
	return row.Min <= row.Max
}

// clip cuts the weights down to the most by which the row's one bound can be broken: a heavier column,
// once it is a step from its harmful end, meets the bound whatever the others do. It returns how much
// was taken from the swings of the given sign, which is how far the bound must move.
func (row *Row) clip(excess, sign int64, upper []int64) (removed int64) {
	for k := range row.Terms {
		term := &row.Terms[k]
		clipped := max(-excess, min(term.Weight, excess))
		removed += max(0, sign*(term.Weight-clipped)) * upper[term.Index]
		term.Weight = clipped
	}
	return removed
}

// Hash returns a number that depends on the entries, but not on their order.
func Hash(entries []Entry) (sum uint64) {
	for _, e := range entries {
		mixed := (uint64(e.Index)<<32 ^ uint64(e.Weight)) * 0x9e3779b97f4a7c15
		sum += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	return sum
}
