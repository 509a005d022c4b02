package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree"
	"github.com/blm-lang/blmc/engine/internal/tree/dp"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// isPlainTree reports whether the instance is a budgeted laminar matroid problem as it is written.
func (instance Instance) isPlainTree() bool {
	return len(instance.Constraints) == 0 && !instance.Minimize &&
		!slices.ContainsFunc(instance.Elements, func(e Element) bool { return e.Profit < 0 })
}

// problem settles the required and excluded elements. It reports false if that shows the instance infeasible.
func (instance Instance) problem() (*problem.Problem, bool) {
	n := len(instance.Elements)
	groups := []problem.Group{{Cap: int32(n)}}
	if len(instance.Groups) > 0 {
		groups = make([]problem.Group, len(instance.Groups))
	}
	for g, group := range instance.Groups {
		if group.Cap == NoCap {
			group.Cap = n
		}
		groups[g] = problem.Group{Parent: int32(group.Parent), Min: int32(min(group.Min, n+1)), Cap: int32(min(group.Cap, n))}
	}
	return problem.Build(min(instance.Budget, ceiling-1), groups, n, func(i int) problem.Item {
		e := &instance.Elements[i]
		item := problem.Item{Cost: e.Cost, Profit: e.Profit, Group: e.Group}
		if e.Required || e.Excluded {
			item.Fate = problem.As(e.Required)
		}
		return item
	})
}

// solvePlainTree runs the tree DP or the reference method. Options.Start must be feasible or nil.
// The Status is Infeasible, or the one to give if the bound is not good enough.
func (instance Instance) solvePlainTree(ctx context.Context, options Options, floor int64) (Solution, error) {
	infeasible := Solution{Status: Infeasible, Method: options.Method}
	p, feasible := instance.problem()
	if !feasible {
		return infeasible, nil
	}
	s, err := tree.Open(ctx, p, tree.Options{
		Epsilon: exactly(options.Epsilon), MemoryLimit: options.MemoryLimit, Floor: floor, Progress: options.Progress,
	})
	if s == nil {
		return infeasible, nil
	}
	if options.Start != nil {
		s.Offer(p, p.Pose(instance.marks(options.Start)))
	}
	switch {
	case err != nil:
	case options.Method == Reference:
		err = s.RunReference()
	default:
		err = s.Run()
	}
	if err != nil && !errors.Is(err, dp.ErrMemory) && !errors.Is(err, ctx.Err()) {
		return Solution{}, err
	}
	in, _ := s.Best()
	found := instance.solution(marked(in))
	found.Status, found.Bound, found.Method = Stopped, s.Bound(), options.Method
	if errors.Is(err, dp.ErrMemory) {
		found.Status = OutOfMemory
	}
	return found, nil
}
