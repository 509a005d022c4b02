package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// open makes a small problem of what a state allows, and bounds it. Where the bound decides many
// columns it does so again. It returns nil if nothing is left to search, or a limit has struck.
// For the whole problem, each bound is also the search's.
func (s *search) open(from *tree, target, effort int64, whole bool) *tree {
	until := s.work + effort
	for {
		p := from.presolved()
		if p == nil {
			return nil
		}
		t := s.newTree(p, target, until-s.work)
		alive := s.hold(2*p.Bytes()) && t.state.Propagate() && t.prepare(from)
		if whole {
			alive = alive && t.startWhole()
		} else {
			alive = alive && t.startPart(effort == unlimited)
		}
		t.sync()
		if !alive {
			return nil
		}
		if open := len(t.state.Open()); open > len(p.Profit)*3/4 || open < 12 || whole {
			t.top = t.state.Mark()
			return t
		}
		from = t
	}
}

// presolved returns the problem that the state leaves, or nil if it has no selection or a limit has struck.
func (t *tree) presolved() *linear.Problem {
	s := t.search
	halted := func() bool { return !s.goesOn() }
	if !t.state.DropNeedless(t.idle) {
		return nil
	}
	p := t.state.Presolve(s.Keep > 0, halted)
	t.sync()
	if p == nil || s.finished() {
		return nil
	}
	if t.bound.IsCoarse(t.state.Problem) {
		p = p.Rebased(t.bound.Prices())
	}
	return withTally(p.MergeRequirements().MergeConflicts(halted))
}

// withTally adds a row that counts the copies of all columns. Where profit follows cost, the relaxation
// profits from a part of one more, and splitting on the count takes that away.
func withTally(p *linear.Problem) *linear.Problem {
	tally := linear.Row{Min: -linear.Infinity, Max: linear.Infinity, Kind: linear.Tally}
	tally.Terms = make([]linear.Entry, 0, len(p.Profit))
	for j, upper := range p.Upper {
		if upper < 1<<30 { // so that the sum cannot overflow
			tally.Terms = append(tally.Terms, linear.Entry{Index: int32(j), Weight: 1})
		}
	}
	return p.WithRows([]linear.Row{tally})
}

// prepare sets up the relaxation of a problem that was presolved from another tree's, and reports
// whether the search may go on. The other's basis is a good start unless most of it is gone.
func (t *tree) prepare(from *tree) bool {
	if from.lp != nil && len(t.state.Profit) > len(from.state.Profit)/8 {
		t.lp = from.lp.Presolved(t.state)
	} else {
		t.lp = simplex.NewSparse(t.state)
	}
	return t.search.hold(2 * t.lp.Bytes())
}

// startWhole solves the relaxation of the whole problem, looks for first selections near its point,
// and adds cuts. It reports whether any search is left to do.
func (t *tree) startWhole() bool {
	s, size := t.search, int64(t.state.Size)
	// A large relaxation takes long. Its prices give a bound and its point a selection on the way.
	for patience := 300*size + 64*stride; t.solve(t.lp, math.Inf(-1), patience); patience *= 2 {
		t.prices = t.lp.Prices(t.prices[:0])
		t.bound.Compute(t.state, t.prices)
		t.passBoundOn()
		t.round(t.lp)
	}
	if s.finished() || !t.bounded(true) {
		return false
	}
	t.round(t.lp)
	isFarOff := float64(s.bound)-float64(s.wanted()) > 0.05*math.Abs(float64(s.bound))
	// With fewer fractions, the first search near the point does as well, and sooner.
	if !s.finished() && isFarOff && t.hasManyFractions() && len(t.fractional) > 16*s.many {
		t.dive(0, 2*t.state.Work+500*size)
	}
	if t.sync(); !s.finished() && s.pool.best.Counts == nil && t.hasManyFractions() {
		t.mend(t.lp, 100*size+4*stride)
	}
	return s.finished() || t.addCuts(true)
}

// startPart solves the relaxation of a part of the problem, and reports whether any search is left to do.
// New cuts are worth their time only in a part that is searched to the end, of a problem that has proved hard.
func (t *tree) startPart(toTheEnd bool) bool {
	if !t.bounded(false) {
		return false
	}
	t.round(t.lp)
	isHard := t.search.work > int64(10*t.search.patience*t.state.Size)
	if toTheEnd && isHard && t.hasManyFractions() && !t.addCuts(false) {
		return false
	}
	return t.settle(t.lp)
}

func (t *tree) hasManyFractions() bool {
	t.fractional = t.lp.Fractional(t.fractional[:0])
	return len(t.fractional) > t.search.many
}

// bounded is relax, and for the whole problem passes the bound on, even from an unfinished solve.
func (t *tree) bounded(whole bool) bool {
	alive := t.relax(t.lp)
	t.sync()
	if whole && alive {
		t.passBoundOn()
	}
	return alive && !t.Halted()
}

// passBoundOn is for a tree that holds every selection which reaches its target.
func (t *tree) passBoundOn() {
	if bound := t.bound.Value(); bound < linear.Infinity {
		t.search.proven(max(t.state.Reachable(bound)+1, t.target))
	}
}
