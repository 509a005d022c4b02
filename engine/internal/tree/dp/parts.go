package dp

import (
	"cmp"
	"math"
	"slices"
)

// part is a table waiting to be merged with the others at its group.
type part struct {
	*table
	loss  float64 // the least loss of any change that it offers
	reach int64   // the largest change in cost that it offers
	side  *side   // at the centre: the list that it has joined
}

func (s *solver) newPart(t *table, place float64) *part {
	p := &part{table: t, loss: math.Inf(1)}
	for c := t.low; c <= t.counts().high; c++ {
		for _, st := range t.row(c) {
			if st.trail != none {
				p.loss, p.reach = min(p.loss, s.loss(st, c, place)), max(p.reach, st.cost, -st.cost)
			}
		}
	}
	return p
}

// ownParts appends the parts for a group's own elements. Identical elements on the same side of
// the base go in bundles of 1, 2, 4, …, from which any number of them can be made up.
func (s *solver) ownParts(parts []*part, g int) []*part {
	group := s.Groups[g]
	elements := make([]int32, 0, group.End-group.Start)
	for e := group.Start; e < group.End; e++ {
		if s.Prices.Loss[e] <= s.gap {
			elements = append(elements, e)
		}
	}
	slices.SortFunc(elements, func(a, b int32) int {
		x, y := s.flip(a), s.flip(b)
		return cmp.Or(cmp.Compare(x.cost, y.cost), cmp.Compare(x.profit, y.profit), cmp.Compare(a, b))
	})
	for size := 1; len(elements) > 0; {
		same := 1
		for same <= size && same < len(elements) && s.identical(elements[0], elements[same]) {
			same++
		}
		n := min(same, size)
		if p := s.newPart(s.bundle(elements[:n], !group.Loose), s.Prices.Place[g]); p.loss <= s.gap {
			parts = append(parts, p)
		}
		elements = elements[n:]
		size *= 2
		if same == n {
			size = 1 // the next element is a different one
		}
	}
	return parts
}

func (s *solver) identical(a, b int32) bool {
	return s.Cost[a] == s.Cost[b] && s.Profit[a] == s.Profit[b] && s.Base.In[a] == s.Base.In[b]
}

// flip returns the change from deciding an element against the base.
func (s *solver) flip(e int32) state {
	if s.Base.In[e] {
		return state{cost: -s.Cost[e], profit: -s.Profit[e], trail: own}
	}
	return state{cost: s.Cost[e], profit: s.Profit[e], trail: own}
}

// bundle returns the table that flips all of some identical elements, or none.
func (s *solver) bundle(elements []int32, counted bool) *table {
	n, flip := len(elements), s.flip(elements[0])
	flip.cost, flip.profit = flip.cost*int64(n), flip.profit*int64(n)
	t := newTable(0, s.buffer(2), &history{flips: elements})
	first, second := state{}, flip
	if s.Base.In[elements[0]] {
		first, second = flip, state{}
		if counted {
			t.low = -n
		}
	}
	switch {
	case counted:
		t.states = append(t.states, first)
		for range n {
			t.endRow()
		}
		t.states = append(t.states, second)
	case first.profit == second.profit:
		t.states = append(t.states, first)
	case first.cost == second.cost:
		t.states = append(t.states, second)
	default:
		t.states = append(t.states, first, second)
	}
	t.endRow()
	return t
}

// order sorts parts for merging. Those with a high loss seldom combine with each other, so taking
// them first keeps the list short for longest. Long tables go before all: they are costly to add
// to a list, and cheap to add to.
func order(parts []*part, strategy Strategy) {
	length := func(p *part) int {
		if len(p.states) <= max(len(parts), 16) {
			return 0
		}
		return len(p.states)
	}
	slices.SortStableFunc(parts, func(a, b *part) int {
		if byLength := cmp.Compare(length(b), length(a)); byLength != 0 {
			return byLength
		}
		if strategy == LargestFirst {
			return cmp.Compare(b.reach, a.reach)
		}
		return cmp.Compare(b.loss, a.loss)
	})
}

// totalCounts returns the changes in count that the parts can make together.
func totalCounts(parts []*part) span {
	var total span
	for _, p := range parts {
		total = total.plus(p.counts())
	}
	return total
}

func (a span) without(b span) span { return span{a.low - b.low, a.high - b.high} }
