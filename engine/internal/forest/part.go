package forest

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// part is what is left of the problem once some elements are taken or left.
type part struct {
	Problem
	source *part   // nil for the whole problem
	index  []int32 // by element: its index in the source
	taken  []int32 // the source's elements that were taken
}

// restrict settles elements. Whatever a taken one requires must be taken too, and whatever requires
// one that is left goes with it. The part's budget is negative if the taken ones exceed it.
func (p *part) restrict(fates []problem.Fate) *part {
	const left = NoParent - 1
	q := &part{Problem: Problem{Budget: p.Budget, Settled: p.Settled}, source: p}
	renamed := slices.Repeat([]int32{NoParent}, len(p.Elements)) // as a parent
	for e, element := range p.Elements {
		if element.Parent != NoParent {
			element.Parent = renamed[element.Parent]
		}
		switch {
		case element.Parent == left || fates[e] == problem.Leave:
			renamed[e] = left
		case fates[e] == problem.Take:
			q.Budget, q.Settled = q.Budget-element.Cost, q.Settled+element.Profit
			q.taken = append(q.taken, int32(e))
		default:
			renamed[e] = int32(len(q.Elements))
			q.Elements, q.index = append(q.Elements, element), append(q.index, int32(e))
		}
	}
	return q
}

// answer returns the selection of the whole problem that a selection of the part stands for.
func (p *part) answer(in []bool) []bool {
	for ; p.source != nil; p = p.source {
		outer := make([]bool, len(p.source.Elements))
		for _, e := range p.taken {
			outer[e] = true
		}
		for e, i := range p.index {
			outer[i] = in[e]
		}
		in = outer
	}
	return in
}
