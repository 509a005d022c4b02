package fold

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/forest"
)

// Forest is an instance whose only rules are the budget, and that an open element requires at most one other.
type Forest struct {
	*Settled
	problem  forest.Problem
	elements []int32 // by element of the problem: the open one
}

// AsForest returns the instance as a forest, or false if it is not one.
func (s *Settled) AsForest() (*Forest, bool) {
	bounds, isFeasible := s.openBounds()
	if s.Minimize || !isFeasible || s.spent > s.Budget || slices.ContainsFunc(bounds, openBound.canBind) {
		return nil, false
	}
	parents := slices.Repeat([]int32{none}, len(s.origin))
	for row := range s.Rows {
		r := reachOf(row, s.fates)
		if r.min <= r.max && !r.canBind() {
			continue
		}
		dependent, prerequisite, isLink := s.open(row, r).asLink()
		if !isLink || parents[dependent] != none && parents[dependent] != prerequisite {
			return nil, false
		}
		parents[dependent] = prerequisite
	}
	f := &Forest{Settled: s, problem: forest.Problem{Budget: min(s.Budget-s.spent, ceiling-1), Settled: s.earned}}
	f.arrange(parents)
	return f, len(f.elements) == len(s.origin) // no walk from a root reaches a cycle
}

// asLink reports whether the row rules out just one thing: one of two elements without the other.
func (row openRow) asLink() (dependent, prerequisite int32, isLink bool) {
	if len(row.members) != 2 {
		return 0, 0, false
	}
	allows := func(sum int64) bool { return row.min <= sum && sum <= row.max }
	first, second := allows(row.weights[0]), allows(row.weights[1])
	if !allows(0) || !allows(row.weights[0]+row.weights[1]) || first == second {
		return 0, 0, false
	}
	if first {
		return row.members[1], row.members[0], true
	}
	return row.members[0], row.members[1], true
}

// arrange lists the elements depth first.
func (f *Forest) arrange(parents []int32) {
	firstChild, nextSibling := slices.Repeat([]int32{none}, len(parents)), make([]int32, len(parents))
	var stack []int32
	for e, parent := range parents {
		if parent == none {
			stack = append(stack, int32(e))
		} else {
			nextSibling[e], firstChild[parent] = firstChild[parent], int32(e)
		}
	}
	position := make([]int32, len(parents))
	for len(stack) > 0 {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		item := &f.Elements[f.origin[e]]
		element := forest.Element{Cost: item.Cost, Profit: item.Profit, Parent: forest.NoParent}
		if parents[e] != none {
			element.Parent = position[parents[e]]
		}
		position[e] = int32(len(f.elements))
		f.elements, f.problem.Elements = append(f.elements, e), append(f.problem.Elements, element)
		for child := firstChild[e]; child != none; child = nextSibling[child] {
			stack = append(stack, child)
		}
	}
}

// Solve makes a Forest a [Shortcut].
func (f *Forest) Solve(ctx context.Context, options Options) (Outcome, error) {
	result, err := forest.Solve(ctx, f.problem, forest.Options{
		Enough: options.enough(), MemoryLimit: options.MemoryLimit, Progress: options.Progress,
	})
	in := make([]bool, len(f.origin))
	for k, e := range f.elements {
		in[e] = result.In[k]
	}
	return Outcome{f.selection(in), result.Bound}, err
}
