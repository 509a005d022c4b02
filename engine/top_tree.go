package engine

import (
	"context"
	"errors"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/rank"
)

// rankTree lists the selections of a plain tree, and returns Stopped or OutOfMemory if it could not finish.
func (instance Instance) rankTree(ctx context.Context, first Solution, n int, options Options) ([]Solution, Status, error) {
	whole, _ := instance.problem() // the first selection shows that it is feasible
	ranked, err := rank.Best(ctx, whole, instance.marks(first.Selected), first.Bound, rank.Options{
		Count: n, Epsilon: exactly(options.Epsilon), MemoryLimit: options.MemoryLimit, Progress: options.Progress,
		Solve: func(part *problem.Problem, floor, memoryLimit int64) (rank.Solved, error) {
			return solvePart(ctx, part, floor, Options{Epsilon: options.Epsilon, Method: options.Method, MemoryLimit: memoryLimit})
		},
	})
	list := make([]Solution, len(ranked.Selections))
	for k, selected := range ranked.Selections {
		list[k] = instance.listed(instance.solution(selected), ranked.Rest, options.Method)
	}
	switch {
	case errors.Is(err, rank.ErrMemory):
		return list, OutOfMemory, nil
	case err != nil && errors.Is(err, ctx.Err()):
		return list, Stopped, nil
	}
	return list, Optimal, err
}

// solvePart solves a part of the problem as an instance of its own, with the same checks as any other.
func solvePart(ctx context.Context, part *problem.Problem, floor int64, options Options) (rank.Solved, error) {
	solution, err := solveFrom(ctx, instanceOfPart(part), options, floor)
	if err != nil || solution.Status == Infeasible || solution.Bound < floor {
		return rank.Solved{}, err
	}
	in := make([]bool, part.Len()+1)
	for _, e := range solution.Selected {
		in[e] = true
	}
	solved := rank.Solved{In: in[:part.Len()], Profit: solution.Profit, Bound: solution.Bound}
	switch solution.Status {
	case Stopped:
		return solved, ctx.Err()
	case OutOfMemory:
		return solved, rank.ErrMemory
	}
	return solved, nil
}

// instanceOfPart keeps the part's elements in their order. One more, which is required, stands
// for those already taken, so that profits, bounds and ε mean what they do in the whole.
func instanceOfPart(part *problem.Problem) Instance {
	instance := Instance{Budget: part.Budget, Elements: make([]Element, part.Len()+1), Groups: make([]Group, len(part.Groups))}
	for g, group := range part.Groups {
		reversed := part.Root() - g
		instance.Groups[reversed] = Group{Parent: part.Root() - int(group.Parent), Min: int(group.Min), Cap: int(group.Cap)}
		for e := group.Start; e < group.End; e++ {
			instance.Elements[e] = Element{Cost: part.Cost[e], Profit: part.Profit[e], Group: reversed}
		}
	}
	instance.Elements[part.Len()] = Element{Profit: part.Settled, Required: true}
	instance.Groups[0].Min++
	instance.Groups[0].Cap++
	return instance
}
