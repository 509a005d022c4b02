package cuts

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Implied bounds. Deciding a bit and propagating shows what it forces, through any number of rows.
// Where it narrows a wide column, that column's bound can move with the bit.

// literal says that a bit has a value.
type literal struct {
	column int32
	value  int64
}

// FromImplications tries both values of each fractional bit, for about so much work.
func (f *Finder) FromImplications(effort int64) {
	s := f.state
	if !slices.ContainsFunc(s.Open(), func(j int32) bool { return s.Upper[j] > 1 }) {
		return
	}
	until := s.Work + effort
	for j := range int32(len(s.Ranges)) {
		if s.Upper[j] == 1 && s.IsOpen(j) && f.isFractional(j) && s.Work < until {
			f.probe(literal{j, 0})
			f.probe(literal{j, 1})
		}
	}
}

// probe makes a literal true, and keeps the cuts that follow.
func (f *Finder) probe(l literal) {
	s, mark := f.state, f.state.Mark()
	if !s.Try(linear.Decision{Variable: l.column, Min: l.value, Max: l.value}) {
		f.keep(f.addLiteral(l, 1))
		return
	}
	forced := s.Decisions(mark, s.Mark())
	s.Undo(mark)
	for _, d := range forced {
		if j := d.Variable; int(j) < len(s.Ranges) && s.Upper[j] > 1 && s.Upper[j] < mostWeight {
			f.bound(l, j, 1, s.Ranges[j].High, d.Max)
			f.bound(l, j, -1, -s.Ranges[j].Low, -d.Min)
		}
	}
}

// bound keeps the cut which says that sign × a column is at most always, and at most then if the literal is true.
func (f *Finder) bound(l literal, j int32, sign, always, then int64) {
	truth := f.point[l.column]
	if l.value == 0 {
		truth = 1 - truth
	}
	if float64(sign)*f.point[j]+float64(always-then)*truth > float64(always)+fuzz {
		f.sum.add(j, sign)
		f.keep(always + f.addLiteral(l, always-then))
	}
}

// addLiteral adds a multiple of a literal to the sum, and returns how far that moves the sum's limit.
func (f *Finder) addLiteral(l literal, weight int64) int64 {
	if l.value == 1 {
		f.sum.add(l.column, weight)
		return 0
	}
	f.sum.add(l.column, -weight)
	return -weight
}
