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
		if !from.state.DropNeedless(from.idle) {
			return nil
		}
		p := from.state.Presolve(s.Keep > 0, func() bool { return !s.goesOn() })
		from.sync()
		if p == nil || s.err != nil {
			return nil
		}
		p = withTally(p.MergeConflicts())
		t := s.newTree(p, target, until-s.work)
		alive := s.hold(2*p.Bytes()) && t.state.Propagate() && t.start(whole)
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

// withTally adds a row that counts the chosen columns. Where profit follows cost, the relaxation
// profits from a part of one more column, and splitting on the count takes that away.
func withTally(p *linear.Problem) *linear.Problem {
	tally := linear.Row{Min: -linear.Infinity, Max: linear.Infinity, Kind: linear.Tally, Terms: make([]linear.Entry, 0, len(p.Profit))}
	for j, upper := range p.Upper {
		if upper < 1<<30 { // so that the sum cannot overflow
			tally.Terms = append(tally.Terms, linear.Entry{Index: int32(j), Weight: 1})
		}
	}
	return p.WithRows([]linear.Row{tally})
}

// start solves the first relaxation of a problem, and reports whether any search is left to do.
func (t *tree) start(whole bool) bool {
	t.lp = simplex.NewSparse(t.state)
	t.search.hold(2 * t.lp.Bytes())
	// A large relaxation takes long. Its prices give a bound and its point a selection on the way.
	for patience := int64(100*t.state.Size + 16*stride); whole && t.solve(t.lp, math.Inf(-1), patience); patience *= 2 {
		t.prices = t.lp.Prices(t.prices[:0])
		t.bound.Compute(t.state, t.prices)
		t.passBoundOn()
		t.round()
	}
	if t.search.finished() || !t.bounded(whole) {
		return false
	}
	t.round()
	if whole {
		return t.search.finished() || t.addCuts()
	}
	return t.settle(t.lp)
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
