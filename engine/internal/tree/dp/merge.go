package dp

import (
	"cmp"
	"math"
	"slices"
)

// rule says which states a merge keeps.
type rule struct {
	counts span    // rows outside it cannot be balanced by what is left
	place  float64 // the price of a place at the group where the merge happens
	floor  floor   // the least profit, for each cost, from which the target can be reached
}

// merge returns the table of all sums of a state of each table. It uses both up.
func (s *solver) merge(list, part *table, r rule) *table {
	if len(list.states) < len(part.states) {
		list, part = part, list
	}
	const overhead = 64 // of a merge, in states
	r.counts = r.counts.within(list.counts().plus(part.counts()))
	s.merges--
	s.compact(list)
	merged := newTable(0, nil, list.history)
	if s.spend(overhead) && len(part.states) > 0 {
		if flip, count, ok := onlyOption(part); ok {
			merged = s.mergeOption(list, flip, count, part.history, r)
		} else {
			merged = s.mergeOptions(list, part, r)
		}
	}
	s.release(list.states)
	s.release(part.states)
	return merged.trim()
}

// onlyOption returns the other state of a table that holds the base and one more.
func onlyOption(t *table) (flip state, count int, ok bool) {
	if len(t.states) != 2 || !slices.Contains(t.row(0), state{}) {
		return state{}, 0, false
	}
	if t.low < 0 || t.states[0] != (state{}) {
		return t.states[0], t.low, true
	}
	return t.states[1], t.counts().high, true
}

// mergeOption is the merge that most time goes to: each row with a shifted copy of another.
func (s *solver) mergeOption(list *table, flip state, count int, from *history, r rule) *table {
	flip.option = optionOf(flip, s.adopt(list.history, from))
	merged := newTable(r.counts.low, s.buffer(len(list.states)+min(len(list.states), stride)), list.history)
	grain := s.grain(len(list.states))
	for c := r.counts.low; c <= r.counts.high && s.Err == nil; c++ {
		s.siftRow(merged, list.row(c), list.row(c-count), flip, s.newSieve(r, c, grain))
	}
	return merged
}

// mergeOptions takes the part's states by rising loss, so that the states of the list
// that can afford each one are among those that could afford the last.
func (s *solver) mergeOptions(list, part *table, r rule) *table {
	options := s.optionsOf(part, s.adopt(list.history, part.history), r.place)
	piles := make([]pile, max(0, r.counts.high-r.counts.low+1))
	affording := s.buffer(len(list.states))
	for c := list.low; c <= list.counts().high && s.Err == nil; c++ {
		affording = append(affording[:0], list.row(c)...)
		for _, o := range options {
			target := c + o.count
			if target < r.counts.low || target > r.counts.high {
				continue
			}
			affording = s.losingAtMost(affording, s.gap-o.loss-r.place*float64(c))
			if len(affording) == 0 || s.Err != nil {
				break
			}
			s.pileUp(&piles[target-r.counts.low], affording, o.state)
		}
	}
	s.release(affording)
	return s.siftPiles(piles, list.history, r)
}

// siftPiles makes a table with a row from each pile.
func (s *solver) siftPiles(piles []pile, h *history, r rule) *table {
	size := 0
	for i := range piles {
		size += len(s.flatten(&piles[i]))
	}
	merged := newTable(r.counts.low, s.buffer(size), h)
	grain := s.grain(size)
	for i := 0; i < len(piles) && s.Err == nil; i++ {
		row := s.flatten(&piles[i])
		s.siftRow(merged, row, nil, state{}, s.newSieve(r, r.counts.low+i, grain))
		s.release(row)
	}
	return merged
}

// collapse puts all rows of a finished table into one, where nothing outside it depends on its count.
func (s *solver) collapse(t *table) *table {
	if t.counts() == (span{}) {
		return t
	}
	piles := make([]pile, 1)
	for c := t.low; c <= t.counts().high; c++ {
		s.pileUp(&piles[0], t.row(c), state{})
	}
	s.release(t.states)
	return s.siftPiles(piles, t.history, rule{floor: s.lossFloor()})
}

type option struct {
	state
	count int
	loss  float64
}

func (s *solver) optionsOf(part *table, offset uint32, place float64) []option {
	options := make([]option, 0, len(part.states))
	for c := part.low; c <= part.counts().high; c++ {
		for _, st := range part.row(c) {
			st.option = optionOf(st, offset)
			options = append(options, option{st, c, s.loss(st, c, place)})
		}
	}
	slices.SortFunc(options, func(a, b option) int { return cmp.Compare(a.loss, b.loss) })
	s.spend(len(options) * int(math.Log2(float64(len(options)))))
	return options
}

// losingAtMost filters states in place by their loss at a count of zero.
func (s *solver) losingAtMost(states []state, most float64) []state {
	kept := 0
	for _, st := range states {
		if s.price*float64(st.cost)-float64(st.profit) <= most {
			states[kept] = st
			kept++
		}
	}
	s.spend(len(states)/2 + 1)
	return states[:kept]
}
