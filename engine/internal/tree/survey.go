package tree

import (
	"errors"

	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/tree/dp"
)

// worthSurveying holds once a survey with lists of a useful width costs no more than the last
// round, and again whenever the rounds have grown, until the next one is the last.
func (n *node) worthSurveying(open int) bool {
	const narrowest = 500
	return n.work > 3*n.surveyedAt && n.work > narrowest*int64(open) && n.nextSize(open) < open
}

// survey runs the DP over all open elements at once, for about the work of the last round. It keeps
// its lists short by blurring: states of nearly equal cost become one, with the least cost and the
// most profit. So it gives a bound, and that sees what the relaxation cannot. If costs are near
// 1,000 but for a few tiny ones, no selection can spend the last 500 of a budget of 10,500.
func (s *Solver) survey(n *node, target int64, open int) error {
	n.surveyedAt = n.work
	core, _ := n.core(target, open)
	o := s.solveCore(n, core, func(job dp.Job) outcome {
		job.Width = 2 * int(n.work) / open // each open element takes one walk along a list
		return s.await(s.start(job, dp.LargestFirst, limitOf(n.planned)))
	})
	n.spent += o.work
	switch {
	case o.err == nil:
		n.bound = min(n.bound, max(o.Bound, target-1))
	case errors.Is(o.err, dp.ErrWork), errors.Is(o.err, halt.ErrMemory):
		n.surveyedAt = n.planned // skip the next
	default:
		return o.err
	}
	return nil
}
