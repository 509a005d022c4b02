package fold

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/tree"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// plainTree is the open elements under caps and minimums alone. Its profit is the score less a constant.
type plainTree struct {
	Budget   int64
	Elements []problem.Item
	Groups   []problem.Group
	offset   int64
}

// plainTree drops the limits of all groups but the root.
func (f folded) plainTree() plainTree {
	plain := plainTree{
		Budget: f.Groups[0].Limit, offset: f.Settled,
		Elements: make([]problem.Item, len(f.Elements)), Groups: make([]problem.Group, len(f.Groups)),
	}
	for e, element := range f.Elements {
		plain.Elements[e] = problem.Item{Cost: element.Cost, Profit: element.Profit, Group: element.Group}
	}
	for g, group := range f.Groups {
		plain.Groups[g] = problem.Group{Parent: int32(group.Parent), Min: int32(group.Min), Cap: int32(group.Cap)}
	}
	return plain
}

func (p plainTree) problem() (*problem.Problem, bool) {
	return problem.Build(p.Budget, p.Groups, len(p.Elements), func(e int) problem.Item { return p.Elements[e] })
}

// solve deals in the plain tree's own profits, not in scores.
func (p plainTree) solve(ctx context.Context, options tree.Options) (tree.Answer, error) {
	whole, isFeasible := p.problem()
	if !isFeasible {
		return tree.Answer{}, nil
	}
	return tree.Solve(ctx, whole, nil, options)
}

func (f folded) hasLosses() bool {
	return slices.ContainsFunc(f.Elements, func(e limits.Element) bool { return e.Profit < 0 })
}

// underMinimum says of each group whether it or one above it has a minimum.
func (f folded) underMinimum() []bool {
	needy := make([]bool, len(f.Groups))
	for g, group := range f.Groups {
		needy[g] = group.Min > 0 || needy[group.Parent]
	}
	return needy
}

// withoutLosses removes the negative profits, or reports false if it cannot. An element under no
// minimum is never worth its loss. In a group with an exact count, every profit can be raised by the same amount.
func (f folded) withoutLosses() (plainTree, bool) {
	plain := f.plainTree()
	needy, exact := f.underMinimum(), slices.Repeat([]int{none}, len(f.Groups))
	for g, group := range f.Groups {
		exact[g] = exact[group.Parent]
		if exact[g] == none && group.Min == group.Cap {
			exact[g] = g
		}
	}
	raise := make([]int64, len(f.Groups))
	for e, element := range f.Elements {
		switch top := exact[element.Group]; {
		case element.Profit >= 0:
		case !needy[element.Group]:
			plain.Elements[e].Profit, plain.Elements[e].Fate = 0, problem.Leave
		case top == none:
			return plainTree{}, false
		default:
			raise[top] = max(raise[top], -element.Profit)
		}
	}
	total := integer.Abs(f.Settled)
	for e := range plain.Elements {
		element := &plain.Elements[e]
		growth := integer.Abs(element.Profit)
		if top := exact[element.Group]; top != none {
			element.Profit, growth = element.Profit+raise[top], growth+raise[top]
		}
		if growth >= ceiling-total {
			return plainTree{}, false
		}
		total += growth
	}
	for g, group := range f.Groups {
		plain.offset -= raise[g] * int64(group.Min) // this can overflow only where the minimum cannot be met
	}
	return plain, true
}

// solveComplement finds the least cost by choosing what to leave out: the most cost, within the
// weight that the target can spare, and with each group's bounds mirrored.
func (run solving) solveComplement() (Outcome, error) {
	found, err := run.refine(-run.spent-run.Groups[0].Limit, run.complement)
	for e, out := range found.In {
		found.In[e] = !out
	}
	return found, err
}

// complement leaves out at once each element that alone would make the score worse than a known one.
// The others then cost at most n times the known cost, which keeps the time polynomial under ε.
func (f folded) complement(known int64) plainTree {
	plain := f.plainTree()
	plain.Budget, plain.offset = -f.target, -f.spent
	sizes := make([]int, len(f.Groups))
	for e, element := range f.Elements {
		left := &plain.Elements[e]
		left.Cost, left.Profit = element.Profit, element.Cost
		if -f.spent-element.Cost < known {
			left.Profit, left.Fate = 0, problem.Take
		}
		plain.Budget, plain.offset = plain.Budget+left.Cost, plain.offset-left.Profit
		sizes[element.Group]++
	}
	for g, group := range slices.Backward(f.Groups) {
		// A Min above the size is infeasible, and must stay so in the mirror.
		plain.Groups[g].Min = int32(max(sizes[g]-group.Cap, 0, group.Min-sizes[g]))
		plain.Groups[g].Cap = int32(max(sizes[g]-group.Min, 0))
		if g > 0 {
			sizes[group.Parent] += sizes[g]
		}
	}
	return plain
}

// refine solves plain trees at ever finer ε, until a score that reaches the floor is within
// tolerance of its bound. Each tree is made from a score that the answer must reach. Every round
// at least halves the gap, and the second is the last unless it finds a much better score.
func (run solving) refine(floor int64, treeFor func(known int64) plainTree) (Outcome, error) {
	best, score := Outcome{Bound: Unbounded}, int64(Infeasible)
	options := tree.Options{
		Epsilon: epsilon.Exact(run.Epsilon), MemoryLimit: run.MemoryLimit, ByReference: run.ByReference,
	}
	for plain := treeFor(floor); ; {
		options.Floor = max(floor, plain.offset) - plain.offset
		options.Progress = func(profit, bound int64) {
			if profit+plain.offset >= floor {
				run.report(profit+plain.offset, bound+plain.offset)
			}
		}
		found, err := plain.solve(run.ctx, options)
		if found.In == nil || found.Bound+plain.offset < floor {
			return infeasible(), nil
		}
		best.Bound = min(best.Bound, found.Bound+plain.offset)
		if next := found.Profit + plain.offset; next >= floor && next > score {
			best.In, score = found.In, next
		}
		if err != nil {
			return best, err
		}
		gap := best.Bound - found.Profit - plain.offset
		if best.In != nil {
			if best.Bound-score <= run.tolerance(score) {
				return best, nil
			}
			gap = min(best.Bound-score, run.tolerance(score))
		}
		plain = treeFor(max(floor, score))
		options.Epsilon = epsilon.Exact(float64(gap/2) / (float64(gap) + float64(best.Bound-plain.offset) + 1))
	}
}
