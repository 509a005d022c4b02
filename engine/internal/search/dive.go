package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// rounding is a way to take a fraction out of the point, with its other side and how safe it looks.
type rounding struct {
	preferred, other linear.Decision
	confidence       float64
}

// dive rounds some fractions and solves the relaxation again, until its point is a selection, which it
// offers. A fraction above the threshold is rounded up. It goes back by one step at most.
func (t *tree) dive(threshold float64, effort int64) {
	s, lp := t.state, t.lp.Copy(nil)
	defer s.Undo(s.Mark())
	until := s.Work + effort
	holds := func() bool {
		t.solve(lp, t.floor(t.Wanted()), until-s.Work)
		return t.outcome == simplex.Solved
	}
	if !holds() {
		return
	}
	for s.Work < until && !t.Halted() {
		roundings := t.roundings(lp, threshold)
		if len(roundings) == 0 {
			break
		}
		// Among many fractions most are far apart, and several can be rounded at once.
		mark := s.Mark()
		if batch := len(roundings) / 16; batch > 1 {
			for _, r := range roundings[:batch] {
				s.Try(r.preferred)
			}
			if s.Mark() != mark && holds() {
				continue
			}
			s.Undo(mark)
		}
		if s.Decide(roundings[0].preferred) && holds() {
			continue
		}
		s.Undo(mark)
		if !s.Decide(roundings[0].other) || !holds() {
			s.Undo(mark)
			break
		}
	}
	if !t.offerPoint(lp) {
		t.round(lp)
	}
}

// roundings lists the fractional columns, the safest first. Wide columns come last, as bits often settle them.
func (t *tree) roundings(lp simplex.Relaxation, threshold float64) (list []rounding) {
	t.fractional = lp.Fractional(t.fractional[:0])
	for _, b := range t.fractional {
		if int(b.Variable) >= len(t.state.Ranges) || !t.splits(b) {
			continue
		}
		sides, fraction := (&option{Basic: b}).sides(lp), b.Value-math.Floor(b.Value)
		r := rounding{sides[1].Decision, sides[0].Decision, (fraction - threshold) / (1 - threshold)}
		if fraction <= threshold {
			r = rounding{r.other, r.preferred, (threshold - fraction) / threshold}
		}
		if t.state.Upper[b.Variable] > 1 {
			r.confidence--
		}
		list = append(list, r)
	}
	// A column that many others hang on is rounded before them.
	isMinor := func(r rounding) bool {
		return len(t.state.Columns[r.preferred.Variable])*len(t.state.Columns) < 8*t.state.Size
	}
	if slices.ContainsFunc(list, func(r rounding) bool { return !isMinor(r) }) {
		list = slices.DeleteFunc(list, isMinor)
	}
	slices.SortStableFunc(list, func(a, b rounding) int { return cmp.Compare(b.confidence, a.confidence) })
	t.state.Work += int64(len(t.state.Rows) + 60*len(list))
	return list
}
