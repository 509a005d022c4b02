package tree

import (
	"context"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Answer is a selection, and a bound on the profit of all.
type Answer struct {
	In            []bool // by the instance's elements; nil if there is no selection
	Profit, Bound int64
}

// Solve opens a solve and runs it, from a feasible start if there is one. With the context's error
// or halt.ErrMemory, the answer is still true.
func Solve(ctx context.Context, p *problem.Problem, start []bool, options Options) (Answer, error) {
	s, err := Open(ctx, p, options)
	if s == nil {
		return Answer{}, nil
	}
	if start != nil {
		s.Offer(p, p.Pose(start))
	}
	switch {
	case err != nil:
	case options.ByReference:
		err = s.runReference()
	default:
		err = s.Run()
	}
	in, profit := s.Best()
	return Answer{in, profit, s.Bound()}, err
}
