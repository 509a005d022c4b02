// Package problem holds an instance in the form that the solver works on, and
// makes smaller problems from it by settling elements: taking or leaving them for good.
//
// A smaller problem, a restriction, numbers its elements anew and remembers its source. A choice
// moves one level in with Project and out with Lift, or all the way with Pose and Answer.
package problem

import "slices"

// Problem is a set of undecided elements under a tree of bounds that can all be met.
// It is never changed once made.
type Problem struct {
	Budget       int64
	Cost, Profit []int64 // by element; each group's own elements are adjacent
	Groups       []Group // each subtree is adjacent and ends with its top, so the root is last
	Settled      int64   // the profit of the elements already taken
	Step         int64   // every total profit is Settled plus a multiple of this

	source *Problem // the problem that this one restricts, or nil
	outer  int      // the number of elements in source, or in the instance
	index  []int32  // each element's index in source, or in the instance
	taken  []int32  // likewise, the elements that were taken
}

// Group is a node of the tree. Min and Cap are tight: its contents can supply either count.
type Group struct {
	Parent     int32 // -1 for the root
	Start, End int32 // its own elements
	Min, Cap   int32
	Need       int32 // how far Min exceeds the sum of its subgroups' Min
	Loose      bool  // its contents cannot break its bounds; true only of a root
}

// Selection is a choice of a problem's elements.
type Selection struct {
	In     []bool
	Cost   int64
	Profit int64 // the problem's Settled included
}

// Len returns the number of undecided elements.
func (p *Problem) Len() int { return len(p.Cost) }

// Root returns the index of the group that holds everything.
func (p *Problem) Root() int { return len(p.Groups) - 1 }

// Select totals a choice of elements.
func (p *Problem) Select(in []bool) Selection {
	s := Selection{In: in, Profit: p.Settled}
	for e, chosen := range in {
		var mask int64 // a branch here would be mispredicted half the time
		if chosen {
			mask = -1
		}
		s.Cost += p.Cost[e] & mask
		s.Profit += p.Profit[e] & mask
	}
	return s
}

// Counts returns how many of the chosen elements each group holds.
func (p *Problem) Counts(in []bool) []int32 {
	counts := make([]int32, len(p.Groups))
	for g, group := range p.Groups {
		count := counts[g]
		for _, chosen := range in[group.Start:group.End] {
			if chosen {
				count++
			}
		}
		counts[g] = count
		if group.Parent >= 0 {
			counts[group.Parent] += count
		}
	}
	return counts
}

// Reachable returns the greatest total, no more than profit, that the profits' common divisor allows.
func (p *Problem) Reachable(profit int64) int64 {
	if profit <= p.Settled {
		return profit
	}
	return profit - (profit-p.Settled)%p.Step
}

// WithProfits returns the same constraints under another objective.
func (p *Problem) WithProfits(profit []int64, settled int64) *Problem {
	q := *p
	q.Profit = profit
	q.Settled = settled
	q.Step = 1
	return &q
}

// Detached returns the problem as an instance of its own, whose answers are choices of its elements.
func (p *Problem) Detached() *Problem {
	q := *p
	q.source, q.taken = nil, nil
	q.outer, q.index = p.Len(), make([]int32, p.Len())
	for e := range q.index {
		q.index[e] = int32(e)
	}
	return &q
}

// Source returns an element's index in the problem that p restricts.
func (p *Problem) Source(e int) int { return int(p.index[e]) }

// Project returns the part of a choice in p's source that p leaves undecided.
func (p *Problem) Project(outer []bool) Selection {
	in := make([]bool, p.Len())
	for e, i := range p.index {
		in[e] = outer[i]
	}
	return p.Select(in)
}

// Lift returns the choice in p's source that a choice in p corresponds to.
func (p *Problem) Lift(in []bool) []bool {
	outer := make([]bool, p.outer)
	for _, i := range p.taken {
		outer[i] = true
	}
	for e, i := range p.index {
		outer[i] = in[e]
	}
	return outer
}

// Answer returns the choice among the instance's elements that a choice in p corresponds to.
func (p *Problem) Answer(in []bool) []bool {
	for ; p != nil; p = p.source {
		in = p.Lift(in)
	}
	return in
}

// Origin returns an element's index in the instance.
func (p *Problem) Origin(e int) int {
	for ; p != nil; p = p.source {
		e = p.Source(e)
	}
	return e
}

// Bounds returns a copy of the groups, to tighten and pass to [Problem.Restrict].
func (p *Problem) Bounds() []Group { return slices.Clone(p.Groups) }

// Pose returns the part of a choice among the instance's elements that p leaves undecided.
func (p *Problem) Pose(answer []bool) Selection {
	if p.source != nil {
		answer = p.source.Pose(answer).In
	}
	return p.Project(answer)
}
