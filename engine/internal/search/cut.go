package search

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// addCuts adds rows that cut the relaxation's point off, for as long as that lowers the bound.
// They matter where many small knots of rows each leave a fraction, since branching would have to
// try the ways of untying them in every combination. It reports whether any search is left to do.
func (t *tree) addCuts() bool {
	const mostRounds = 12
	s, top := t.search, t.lp.Profit()
	for range mostRounds {
		cuts := t.findCuts()
		if len(cuts) == 0 {
			break
		}
		next := s.newTree(t.state.WithRows(cuts), t.target, unlimited)
		if !next.state.Propagate() {
			return false
		}
		next.lp = t.lp.Extended(next.state)
		if !next.bounded(true) {
			return false
		}
		if gained := t.lp.Profit() - next.lp.Profit(); gained < max(0.1*float64(t.state.Step), 0.03*(top-t.lp.Profit())) {
			break
		}
		t.sync()
		if next.uncut = t.uncut; next.uncut == nil {
			next.uncut = new(*t)
		}
		*t = *next
		t.round()
		if s.finished() {
			break
		}
	}
	return true
}

func (t *tree) findCuts() (cuts []linear.Row) {
	if t.outcome != simplex.Solved {
		return nil
	}
	t.lp.Point(t.point)
	t.fractional = t.lp.Fractional(t.fractional[:0])
	var multiples []linear.Price
	for _, b := range t.fractional[:min(len(t.fractional), 500)] {
		multiples = t.lp.Combination(multiples[:0], b)
		cut, found := t.state.Cut(multiples, t.point)
		if found && !slices.ContainsFunc(cuts, func(other linear.Row) bool { return slices.Equal(other.Terms, cut.Terms) }) {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}
