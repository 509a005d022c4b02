// Package tree is the fast method for trees. It bounds a problem by its relaxation, then solves
// ever larger cores until nothing outside them can improve on the best selection. A core is the
// elements of least loss, with all others as in the base. Package relax defines base, loss, target,
// gap and open. Work is counted in the states that package dp handles, never by the clock.
//
// The problem is held as a few nodes that between them cover every selection that could still
// matter. Each has a guide: its relaxation, which supplies its base and losses. A node takes one
// step at a time, until its bound is below the target:
//
//   - It narrows: it settles the elements that are not open, and is relaxed again (node.go).
//   - It splits in two where that lowers its bound (split.go).
//   - It makes a survey: a quick, coarse run over all open elements, for a bound (survey.go).
//   - It runs a round: it solves one more core (round.go).
package tree

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Options tune a solve.
type Options struct {
	Epsilon     *big.Rat // nil for an exact answer
	MemoryLimit int64
	// Floor is a profit below which no selection is of interest. If none reaches it,
	// the solve ends with some selection and a bound below the floor.
	Floor       int64
	Progress    func(profit, bound int64)
	ByReference bool // [Solve] uses the reference method
}

// Solver is a solve in progress. Once opened, it has a feasible selection and a true bound at all times.
type Solver struct {
	Options
	ctx   context.Context
	first *problem.Problem // the whole problem, less the choices that no budget allows
	nodes []*node

	best      problem.Selection
	bestIn    *problem.Problem // the problem that best is a selection of
	tolerance int64            // how far above best a bound may stay under Epsilon
	discarded int64            // bounds every selection that no node covers any more
	bound     int64
	reported  [2]int64

	splits int   // how many nodes have been split
	credit int64 // the work of all rounds, less that of pricing rows
}

// Open relaxes the problem, and returns nil if it has no selection within budget. An error from
// the context leaves a solver that can answer but not run.
func Open(ctx context.Context, p *problem.Problem, options Options) (*Solver, error) {
	s := &Solver{Options: options, ctx: ctx, best: problem.Selection{Profit: -1}, bound: 1 << 62}
	root, err := s.newNode(p, nil, &node{bound: s.bound})
	if root == nil {
		return nil, nil
	}
	s.first, s.nodes = root.Problem, []*node{root}
	// Ranking moves the base to within one exchange of the budget.
	if err == nil && root.bound > s.enough() {
		err = s.rank(root)
	}
	if err == nil && s.best.Profit < root.bound-s.best.Profit {
		err = s.offerRichestElement(root.Problem)
	}
	s.report()
	return s, err
}

// Run goes on until the guarantee is met. Its error is the context's, or halt.ErrMemory.
func (s *Solver) Run() error {
	for {
		s.report()
		if len(s.nodes) == 0 {
			return nil
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		// Taking turns by work spent keeps a hard node from hiding a good selection in another.
		next := slices.MinFunc(s.nodes, func(a, b *node) int {
			return cmp.Or(cmp.Compare(a.spent, b.spent), cmp.Compare(b.bound, a.bound))
		})
		if err := s.step(next); err != nil {
			s.report()
			return err
		}
	}
}

// Best returns the best selection so far, by the instance's elements, and its profit.
func (s *Solver) Best() ([]bool, int64) { return s.bestIn.Answer(s.best.In), s.best.Profit }

// Bound returns a profit that no selection exceeds.
func (s *Solver) Bound() int64 { return s.bound }

// Offer makes a feasible selection of p the best, if it is better.
func (s *Solver) Offer(p *problem.Problem, selection problem.Selection) {
	if selection.Profit > s.best.Profit {
		s.best = selection
		s.bestIn = p
		s.tolerance = epsilon.Tolerance(selection.Profit, s.Epsilon)
	}
}

// enough returns the highest bound at which a node is of no more interest.
func (s *Solver) enough() int64 { return max(s.best.Profit+s.tolerance, s.Floor-1) }

// discard notes that selections of a node with less than the target profit are no longer covered.
func (s *Solver) discard(n *node, target int64) {
	s.discarded = max(s.discarded, min(n.bound, n.Reachable(target-1)))
}

// report drops the nodes that are finished, and tells the caller of any progress.
func (s *Solver) report() {
	bound := s.best.Profit
	s.nodes = slices.DeleteFunc(s.nodes, func(n *node) bool {
		bound = max(bound, n.bound)
		if n.bound > s.enough() {
			return false
		}
		s.discarded = max(s.discarded, n.bound)
		return true
	})
	s.bound = min(s.bound, max(bound, s.discarded))
	if now := [2]int64{s.best.Profit, s.bound}; s.Progress != nil && now != s.reported {
		s.reported = now
		s.Progress(s.best.Profit, s.bound)
	}
}

// replace puts nodes in the place of one that they cover. A nil node is one with no selection.
func (s *Solver) replace(old *node, nodes ...*node) {
	i := slices.Index(s.nodes, old)
	s.nodes = slices.Replace(s.nodes, i, i+1, slices.DeleteFunc(nodes, func(n *node) bool { return n == nil })...)
}
