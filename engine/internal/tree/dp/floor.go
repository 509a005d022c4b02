package dp

import (
	"cmp"
	"slices"
)

// floor gives, for each cost of a state, the profit that the state needs if the parts not yet merged
// are to complete it to a selection with no loss. A state more than the gap below it is dropped.
//
// Say that the price is 2 and the base leaves 3 of the budget. A state of cost 3 fills the budget, and
// needs a profit of 6. If the only way to shed cost is a part that sheds 2 at a loss of 6, a state of
// cost 5 needs 10 + 6, and no state above 5 fits at all. If another part adds 4 at a loss of 2, a state
// of cost −1 needs −2 + 2. The floor is the convex line through (−1, 0), (3, 6) and (5, 16).
//
// It is held as straight pieces by rising cost. Past the last one, no state fits.
type floor []piece

type piece struct {
	until, anchor int64   // the highest cost that it covers, and a cost on it
	profit, slope float64 // the profit at the anchor, and its rise for each unit of cost
}

func (p piece) at(cost int64) float64 { return p.profit + p.slope*float64(cost-p.anchor) }

// lossFloor ignores the budget, and counts only a state's own loss. That is safe anywhere, as no
// completion wins a loss back.
func (s *solver) lossFloor() floor { return floor{{until: beyond, slope: s.price}} }

// move is a way to change the cost by up to size, at a loss of rate for each unit.
type move struct {
	size int64
	rate float64
	part *part
}

// completions holds the moves of the parts at the centre, each direction by rising rate.
//
// A state that leaves budget unspent loses the price on it or fills it by moves up, and one over
// the budget must come back by moves down. The cheapest moves, in fractions and with no regard
// to counts, lose no more than any real completion: so the floor they give is safe.
type completions struct{ up, down []move }

func (s *solver) completionsOf(parts []*part, place float64) completions {
	var c completions
	for _, p := range parts {
		options := s.optionsOf(p.table, 0, place)
		c.up, c.down = appendHull(c.up, options, 1, p), appendHull(c.down, options, -1, p)
	}
	byRate := func(a, b move) int { return cmp.Compare(a.rate, b.rate) }
	slices.SortFunc(c.up, byRate)
	slices.SortFunc(c.down, byRate)
	return c
}

// appendHull appends the edges of the lower convex hull of the options, which come by rising
// loss, from the base outwards in one direction of cost.
func appendHull(moves []move, options []option, direction int64, p *part) []move {
	first := len(moves)
	var reach int64
	var loss float64
	for _, o := range options {
		if o.cost*direction <= reach {
			continue
		}
		size, rise := o.cost*direction-reach, max(0, o.loss-loss)
		reach, loss = reach+size, loss+rise
		for last := len(moves) - 1; last >= first && moves[last].rate*float64(size) >= rise; last-- {
			size, rise = size+moves[last].size, rise+moves[last].rate*float64(moves[last].size)
			moves = moves[:last]
		}
		moves = append(moves, move{size, rise / float64(size), p})
	}
	return moves
}

// floorFor returns the floor for a list whose costs lie between low and high, when every part
// that is not in that list can complete it. It writes over the old floor.
func (s *solver) floorFor(c *completions, list *side, low, high int64, f floor) floor {
	f = f[:0]
	cost, loss := s.room, 0.0
	add := func(until int64, slope float64) {
		f = append(f, piece{until, cost, s.price*float64(cost) + loss, slope})
	}
	// From the cost that fills the budget, go left through the cheaper states, which need moves up.
	c.up = walk(c.up, list, func(m move) bool {
		if m.rate >= s.price {
			return false // leaving the budget unspent loses less
		}
		add(cost, s.price-m.rate)
		cost, loss = cost-m.size, loss+m.rate*float64(m.size)
		return cost > low && loss <= s.gap
	})
	add(cost, 0)
	slices.Reverse(f)
	// Then go right through the states over the budget, which need moves down.
	cost, loss = s.room, 0
	c.down = walk(c.down, list, func(m move) bool {
		add(cost+m.size, s.price+m.rate)
		cost, loss = cost+m.size, loss+m.rate*float64(m.size)
		return cost < high && loss <= s.gap
	})
	s.spend(len(f))
	return f
}

// walk visits the moves of the parts outside the list until visit returns false.
// It returns the moves less the list's own that it passed, so that no later walk sees those again.
func walk(moves []move, list *side, visit func(move) bool) []move {
	end := len(moves)
	for i, m := range moves {
		if m.part.side != list && !visit(m) {
			end = i
			break
		}
	}
	start := end
	for i := end - 1; i >= 0; i-- {
		if moves[i].part.side != list {
			start--
			moves[start] = moves[i]
		}
	}
	return moves[start:]
}
