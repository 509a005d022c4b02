package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/cuts"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// smallSize is the number of entries up to which a round of cuts takes about a millisecond.
const smallSize = 1 << 13

// addCuts adds rows that cut the relaxation's point off, for as long as that lowers the bound.
// They matter where many small knots of rows each leave a fraction, since branching would have to
// try the ways of untying them in every combination. It reports whether any search is left to do.
//
// Where profits tie, the point can dodge a few rounds of cuts at no loss. So in a small problem or
// a hard one, a few rounds may gain nothing. Their cuts are kept only if a later round does gain.
func (t *tree) addCuts(whole bool) bool {
	const mostRounds = 24
	allowedStalls := 0
	if t.hasManyFractions() && (!whole || t.state.Size < smallSize) {
		allowedStalls = 3
	}
	s, top := t.search, t.lp.Profit()
	// The next tree is made while this one and the one without cuts are still held.
	held := 2*t.state.Bytes() + 2*t.lp.Bytes()
	latest, stalls := t, 0
	for round := 0; round < mostRounds && stalls <= allowedStalls && !s.finished(); round++ {
		found := latest.findCuts()
		if latest.sync(); len(found) == 0 || round == 0 && !s.holdSpare(held) {
			break
		}
		next, alive := latest.withCuts(found)
		if !alive || !next.bounded(whole) {
			return false
		}
		gained := t.lp.Profit() - next.lp.Profit()
		if gained < 0.1*float64(t.state.Step) {
			latest = next
			stalls++
			continue
		}
		if next.uncut = t.uncut; next.uncut == nil {
			next.uncut = new(*t)
		}
		*t, latest = *next, t
		t.round(t.lp)
		if gained < 0.03*(top-t.lp.Profit()) {
			stalls++
		}
	}
	return true
}

// withCuts returns a tree with further cuts, and without the earlier ones that the point does not touch.
// It reports false if they leave no selection.
func (t *tree) withCuts(found []linear.Row) (*tree, bool) {
	var kept []int32
	for i, row := range t.state.Rows {
		if row.Kind != linear.Cut || !t.lp.IsSlack(int32(i)) {
			kept = append(kept, int32(i))
		}
	}
	next := t.search.newTree(t.state.WithOnly(kept, found), t.target, unlimited)
	next.until = t.until
	if !next.state.Propagate() || !next.follow(t.state.Narrowings()) {
		return nil, false
	}
	next.lp = t.lp.Extended(next.state, kept)
	return next, true
}

func (t *tree) findCuts() []linear.Row {
	if t.lp.Solve(t.state, math.Inf(-1), stride) != simplex.Solved {
		return nil
	}
	t.lp.Point(t.point)
	t.fractional = t.lp.Fractional(t.fractional[:0])
	finder := cuts.NewFinder(t.state, t.point)
	var multiples []linear.Price
	for _, b := range t.fractional[:min(len(t.fractional), 500)] {
		if t.Halted() {
			return nil
		}
		multiples = t.lp.Combination(multiples[:0], b)
		finder.FromCombination(multiples)
	}
	if len(t.fractional) > t.search.many {
		finder.FromRows(t.Halted)
	}
	return finder.Deepest(100 + 2*len(t.fractional))
}
