package forest

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/wide"
)

// state is a selection of the elements before some position, which holds all that the element there requires.
type state struct {
	cost, profit int64
	last         int32 // into the links
}

// link is an element that a state took, and the link of the one before. The first stands for none.
type link struct{ element, before int32 }

// solveCore offers the best selection of a part that reaches the target, and reports whether it could finish.
//
// It walks the elements in their order, with a list of the states that no other beats. To take an
// element leads to the next position. To leave it leads past all that require it.
func (s *solver) solveCore(p *part, at price) bool {
	const statesPerElement, leastStates = 200, 100_000
	n := len(p.Elements)
	ends, ahead := p.ends(), make([]wide.Int, n+1) // the most that the elements from a position on are worth
	at.worths(p.Elements, ahead)
	for e := n - 1; e >= 0; e-- {
		ahead[e] = wide.Max(ahead[e], wide.Int{}).Add(ahead[ends[e]])
	}
	canReach := func(st state, position int32) bool {
		return st.cost <= p.Budget && !at.worth(st.cost-p.Budget, st.profit-s.target).Add(ahead[position]).Neg().Positive()
	}
	lists, links := make([][]state, n+1), []link{{}}
	lists[0] = []state{{profit: p.Settled}}
	allowed := statesPerElement*len(s.best) + leastStates
	if s.MemoryLimit > 0 {
		allowed = int(min(int64(allowed), s.MemoryLimit/32))
	}
	for e, element := range p.Elements {
		var taking, leaving []state
		for _, st := range lists[e] {
			if canReach(st, ends[e]) {
				leaving = append(leaving, st)
			}
			next := state{st.cost + element.Cost, st.profit + element.Profit, int32(len(links))}
			if canReach(next, int32(e+1)) {
				taking, links = append(taking, next), append(links, link{int32(e), st.last})
			}
		}
		work := len(lists[e]) + len(lists[ends[e]]) + 1
		if allowed, s.workLeft = allowed-work, s.workLeft-work; allowed < 0 || s.ctx.Err() != nil {
			return false
		}
		lists[e] = nil
		lists[ends[e]] = merged(lists[ends[e]], leaving)
		lists[e+1] = merged(lists[e+1], taking)
	}
	if final := lists[n]; len(final) > 0 {
		best, in := final[len(final)-1], make([]bool, n)
		for k := best.last; k > 0; k = links[k].before {
			in[links[k].element] = true
		}
		s.offer(p, in, best.profit)
	}
	return true
}

// ends returns for each element the position after the last that requires it.
func (p *part) ends() []int32 {
	ends := make([]int32, len(p.Elements))
	for e, element := range slices.Backward(p.Elements) {
		ends[e] = max(ends[e], int32(e+1))
		if element.Parent != NoParent {
			ends[element.Parent] = max(ends[element.Parent], ends[e])
		}
	}
	return ends
}

// precedes orders states by rising cost, and those of one cost by falling profit.
func (s state) precedes(other state) bool {
	return s.cost < other.cost || s.cost == other.cost && s.profit > other.profit
}

// merged joins two lists by rising cost, less each state that has no more profit than a cheaper one.
func merged(a, b []state) []state {
	if len(a) == 0 {
		return b
	}
	list := make([]state, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].precedes(a[0]) {
			a, b = b, a
		}
		if len(list) == 0 || a[0].profit > list[len(list)-1].profit {
			list = append(list, a[0])
		}
		a = a[1:]
	}
	return list
}
