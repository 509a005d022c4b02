package tree

import (
	"errors"
	"math"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/tree/dp"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

// round solves the node's next core, with every other element as in the base.
func (s *Solver) round(n *node, target int64, open int) error {
	size := n.nextSize(open)
	core, fates := n.core(target, size)
	o := s.solveCore(n, core, func(job dp.Job) outcome { return s.race(job, n.expected(size)) })
	n.spent += o.work + int64(n.Len())
	s.credit += o.work + int64(n.Len())
	switch {
	case o.err == nil:
		n.bound = min(n.bound, max(o.Bound, n.boundOutside(fates, target)))
		return n.solved(size, o.work, n.bound <= s.enough())
	case errors.Is(o.err, dp.ErrWork):
		return n.outOfWork(size)
	case errors.Is(o.err, halt.ErrMemory) && n.canShrink(size):
		return n.outOfMemory(size)
	}
	return o.err
}

// boundOutside bounds the selections that depart from the base outside a core, or miss the target.
func (n *node) boundOutside(fates []problem.Fate, target int64) int64 {
	least := math.Inf(1)
	for e, loss := range n.prices.Loss {
		if loss < least && fates[e] != problem.Open {
			least = loss
		}
	}
	// This is the test by which node.open counts, so a core of all open elements finishes the node.
	// BoundAfter has a rounding margin of its own, and might not show that.
	if least > n.guide.Gap(target) {
		return target - 1
	}
	return max(target-1, n.Reachable(n.guide.BoundAfter(least)))
}

// solveCore offers the core's best selection, and bounds the others.
func (s *Solver) solveCore(n *node, core *problem.Problem, run func(dp.Job) outcome) outcome {
	r, err := s.relaxCore(n, core)
	if err != nil || r.Bound <= s.enough() {
		return outcome{Result: dp.Result{Bound: r.Bound}, err: err}
	}
	o := run(dp.Job{Relaxation: r, Prices: r.Prices(), Target: s.enough() + 1, Tolerance: s.tolerance})
	if o.Best != nil {
		s.Offer(core, *o.Best)
	}
	return o
}

// relaxCore relaxes a core under its true profits, and without the node's rows.
// A selection that breaks a row belongs to another node, but is as feasible as any.
func (s *Solver) relaxCore(n *node, core *problem.Problem) (*relax.Relaxation, error) {
	if len(n.rows) == 0 {
		return n.guide.Within(core), nil
	}
	r, err := relax.Solve(s.ctx, core) // the node's base is within budget, so r is not nil
	s.Offer(core, r.Base)
	return r, err
}
