package search

import (
	"cmp"
	"errors"

	"github.com/blm-lang/blmc/engine/internal/search/parts"
)

// fewestParts is how many knapsacks must each leave a fraction before listing their ways beats branching.
const fewestParts = 3

// deepestRewrite is how many times a problem may be rewritten: teams, say, then departments, then regions.
const deepestRewrite = 4

// solveByParts searches rewritten problems for ever lower targets, where the problem suits that.
// It may leave the search unfinished, with what it has found and proven. The root must be as it was opened.
func (s *search) solveByParts(root *tree) {
	if s.depth == deepestRewrite {
		return
	}
	t := cmp.Or(root.uncut, root) // cuts run across the parts
	defer t.sync()
	split := parts.Find(t.state, t.bound, t)
	if split == nil {
		return
	}
	s.proven(max(t.state.Reachable(split.Bound())+1, s.wanted()))
	if split.Losers < fewestParts {
		return
	}
	// The parts explain only so much of the gap. Once the target has fallen by as much again as they
	// lowered the bound, the rest has another cause, and the rounds take over.
	top, gained := s.bound, float64(root.bound.Value())-float64(split.Bound())
	for gap := split.Lost / float64(split.Losers); gap <= gained && !s.finished(); gap *= 2 {
		target := min(s.bound, max(s.wanted(), top-int64(min(gap, unlimited/2))))
		rewritten, ok := split.Rewrite(target, s.Keep > 0, t)
		t.sync()
		switch {
		case !ok || rewritten != nil && rewritten.Listed < fewestParts:
			return
		case rewritten == nil:
			s.proven(target)
		case !s.searchRewritten(rewritten, target):
			return
		}
	}
}

// searchRewritten takes over what a search of its own finds and proves, from the target up.
// It reports whether that search got through.
func (s *search) searchRewritten(r *parts.Rewritten, target int64) bool {
	options := s.Options
	options.Ceiling, options.Accept = s.bound, func(counts []int64) bool { return s.Accept(r.Selection(counts)) }
	inner := newSearch(s.ctx, r.Problem, options)
	inner.least = max(inner.least, target)
	inner.held, inner.depth = s.held+s.pool.bytes(), s.depth+1
	takeOver := func() {
		for _, found := range inner.pool.sorted() {
			s.pool.add(Selection{r.Selection(found.Counts), found.Profit})
		}
		s.pool.dropped = max(s.pool.dropped, inner.pool.dropped)
		s.proven(max(inner.least, inner.bound+1))
	}
	inner.Progress = func(int64, int64) { takeOver() }
	// The target may be out of reach, so the look for good selections below it goes on.
	var counted int64
	inner.outerTurn = func() {
		s.work, counted = s.work+inner.work-counted, inner.work
		s.improve()
		inner.least, inner.err = max(inner.least, s.wanted()), cmp.Or(inner.err, s.err)
	}
	inner.run(r.Problem)
	takeOver()
	s.work += inner.work - counted
	return errors.Is(inner.err, errProven)
}
