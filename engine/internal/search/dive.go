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

// roundings lists the fractional columns, the safest first. If some are hubs, it lists only those, each
// rounded to the nearer side. Wide columns come last, as bits often settle them.
func (t *tree) roundings(lp simplex.Relaxation, threshold float64) (list []rounding) {
	s := t.state
	t.fractional = slices.DeleteFunc(lp.Fractional(t.fractional[:0]), func(b simplex.Basic) bool {
		return int(b.Variable) >= len(s.Ranges) || !t.splits(b)
	})
	// A hub is in far more rows than most columns, like a supplier whom many orders require.
	isHub := func(b simplex.Basic) bool { return len(s.Columns[b.Variable])*len(s.Columns) >= 8*s.Size }
	onlyHubs := slices.ContainsFunc(t.fractional, isHub)
	if onlyHubs {
		threshold = 0.5
	}
	for _, b := range t.fractional {
		if onlyHubs && !isHub(b) {
			continue
		}
		sides, fraction := (&option{Basic: b}).sides(lp), b.Value-math.Floor(b.Value)
		r := rounding{sides[1].Decision, sides[0].Decision, (fraction - threshold) / (1 - threshold)}
		if fraction <= threshold {
			r = rounding{r.other, r.preferred, (threshold - fraction) / threshold}
		}
		if s.Upper[b.Variable] > 1 {
			r.confidence--
		}
		list = append(list, r)
	}
	slices.SortStableFunc(list, func(a, b rounding) int { return cmp.Compare(b.confidence, a.confidence) })
	s.Work += int64(len(s.Rows) + 60*len(list))
	return list
}
