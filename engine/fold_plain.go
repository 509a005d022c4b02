package engine

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits"
)

// shifted is a plain tree over the open elements, whose profit is the score less a constant.
type shifted struct {
	Instance
	offset int64
}

// plainTree returns the open elements and the groups, less the limits of all but the root.
func (f folded) plainTree() shifted {
	plain := Instance{Budget: f.Groups[0].Limit, Elements: make([]Element, len(f.Elements)), Groups: make([]Group, len(f.Groups))}
	for e, element := range f.Elements {
		plain.Elements[e] = Element{Cost: element.Cost, Profit: element.Profit, Group: element.Group}
	}
	for g, group := range f.Groups {
		plain.Groups[g] = Group{Parent: group.Parent, Min: group.Min, Cap: group.Cap}
	}
	return shifted{plain, f.Settled}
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
func (f folded) withoutLosses() (shifted, bool) {
	const none = -1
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
			plain.Elements[e].Profit, plain.Elements[e].Excluded = 0, true
		case top == none:
			return shifted{}, false
		default:
			raise[top] = max(raise[top], -element.Profit)
		}
	}
	total := magnitude(f.Settled)
	for e := range plain.Elements {
		element := &plain.Elements[e]
		growth := magnitude(element.Profit)
		if top := exact[element.Group]; top != none {
			element.Profit, growth = element.Profit+raise[top], growth+raise[top]
		}
		if growth >= ceiling-total {
			return shifted{}, false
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
func (run foldedSolve) solveComplement() (outcome, error) {
	found, err := run.refine(-run.spent-run.Groups[0].Limit, run.complement)
	for e, out := range found.in {
		found.in[e] = !out
	}
	return found, err
}

// complement leaves out at once each element that alone would make the score worse than a known one.
// The others then cost at most n times the known cost, which keeps the time polynomial under ε.
func (f folded) complement(known int64) shifted {
	plain := f.plainTree()
	plain.Budget, plain.offset = -f.target, -f.spent
	sizes := make([]int, len(f.Groups))
	for e, element := range f.Elements {
		left := &plain.Elements[e]
		left.Cost, left.Profit = element.Profit, element.Cost
		if -f.spent-element.Cost < known {
			left.Profit, left.Required = 0, true
		}
		plain.Budget, plain.offset = plain.Budget+left.Cost, plain.offset-left.Profit
		sizes[element.Group]++
	}
	for g, group := range slices.Backward(f.Groups) {
		// A Min above the size is infeasible, and must stay so in the mirror.
		plain.Groups[g].Min = max(sizes[g]-group.Cap, 0, group.Min-sizes[g])
		plain.Groups[g].Cap = max(sizes[g]-group.Min, 0)
		if g > 0 {
			sizes[group.Parent] += sizes[g]
		}
	}
	return plain
}

// refine solves plain trees at ever finer ε, until a score that reaches the floor is within
// tolerance of its bound. Each tree is made from a score that the answer must reach. Every round
// at least halves the gap, and the second is the last unless it finds a much better score.
func (run foldedSolve) refine(floor int64, treeFor func(known int64) shifted) (outcome, error) {
	best, score := outcome{bound: NoMax}, NoMin
	options := Options{Epsilon: run.Epsilon, Method: run.Method, MemoryLimit: run.MemoryLimit}
	for plain := treeFor(floor); ; {
		options.Progress = func(profit, bound int64) {
			if profit+plain.offset >= floor {
				run.report(profit+plain.offset, bound+plain.offset)
			}
		}
		found, err := plain.solvePlainTree(run.ctx, options, max(floor, plain.offset)-plain.offset)
		if err != nil || found.Status == Infeasible || found.Bound+plain.offset < floor {
			return outcome{status: Infeasible}, err
		}
		best.status, best.bound = found.Status, min(best.bound, found.Bound+plain.offset)
		if next := found.Profit + plain.offset; next >= floor && next > score {
			best.in, score = plain.marks(found.Selected), next
		}
		gap := best.bound - found.Profit - plain.offset
		if best.in != nil {
			if best.bound-score <= run.tolerance(score) {
				return best, nil
			}
			gap = min(best.bound-score, run.tolerance(score))
		}
		if found.Status == OutOfMemory || run.ctx.Err() != nil {
			return best, nil
		}
		plain = treeFor(max(floor, score))
		options.Epsilon = float64(gap/2) / (float64(gap) + float64(best.bound-plain.offset) + 1)
	}
}
