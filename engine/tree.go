package engine

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/tree"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// isPlainTree reports whether the instance is a budgeted laminar matroid problem as it is written.
func (instance Instance) isPlainTree() bool {
	return len(instance.Constraints) == 0 && !instance.Minimize &&
		!slices.ContainsFunc(instance.Elements, func(e Element) bool { return e.Profit < 0 || e.Group == NoGroup })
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
		return problem.Item{Cost: e.Cost, Profit: e.Profit, Group: e.Group, Fate: fateOf(e)}
	})
}

// solvePlainTree runs the tree DP or the reference method, straight from the instance.
func (instance Instance) solvePlainTree(ctx context.Context, options Options) (Solution, error) {
	p, isFeasible := instance.problem()
	if !isFeasible {
		return Solution{Status: Infeasible, Method: options.Method}, nil
	}
	var start []bool
	if options.Start != nil {
		start = instance.marks(options.Start)
	}
	answer, err := tree.Solve(ctx, p, start, tree.Options{
		Epsilon: epsilon.Exact(options.Epsilon), ByReference: options.Method == Reference,
		MemoryLimit: options.MemoryLimit, Progress: options.Progress,
	})
	if answer.In == nil {
		return Solution{Status: Infeasible, Method: options.Method}, nil
	}
	found := instance.solution(marked(answer.In))
	found.Bound, found.Method = answer.Bound, options.Method
	cut, err := cutBy(ctx, err)
	found.Status = max(cut, Stopped)
	return found, err
}
