package limits

import (
	"math"
	"math/bits"
)

// thin drops each state for which a cheaper one has at most a grain less profit. Whatever completes
// the dropped state completes the other, so a merge gives up at most its grain. No state of a
// feasible selection has more profit than the bound allows, so the states of one count then number
// at most the range of profit over the grain. That is what makes the time polynomial.
func (m *merger) thin() {
	const short = 1024 // thinning so few would spend tolerance for nothing
	if m.grain == 0 || m.pool != nil || len(m.list) <= short {
		return
	}
	kept, v := m.list[:0], m.sieve
	for _, st := range m.list {
		if st.profit <= m.bound-m.lowest && v.passes(&st) {
			kept, v.bar = append(kept, st), v.bar+m.grain
		}
	}
	if len(kept) < len(m.list) {
		m.list, m.thinned = kept, m.thinned+m.grain
	}
}

// rank orders the list by what each state may lose. Ties favour states near the relaxation's solution,
// but leave the far ones a chance, as it takes a step away and a step back to meet a limit exactly.
// The best state that is feasible as it stands comes first.
func (m *merger) rank() []float64 {
	m.scratch.ranks = resized(m.scratch.ranks, len(m.list))
	ranks, near := m.scratch.ranks, m.node.relaxed.Minus(m.rest.use())
	best, bestLoss := 0, infinity
	for i := range m.list {
		st := &m.list[i]
		away := m.tie * m.distance(m.node, st.use().Minus(near))
		ranks[i] = m.leastLossOf(st) + away*scatter(*st, m.work)
		if st.loss < bestLoss {
			if whole := st.plus(m.rest); m.node.admits(whole) && st.loss+m.node.unused(whole)+away < bestLoss {
				best, bestLoss = i, st.loss+m.node.unused(whole)+away
			}
		}
	}
	if bestLoss < infinity {
		ranks[best] = -1
		m.idle++
	}
	if bestLoss < m.leastWhole {
		m.leastWhole, m.idle = bestLoss, 0
	}
	return ranks
}

// leaders returns the indexes of the first state by rank in each cell of a small grid of costs and
// counts, and of the cheapest of each count. The states that lose least are often much alike,
// and these give the rest of the tree something else to work with. The result lasts until the next call.
func (m *merger) leaders(ranks []float64) []int {
	const counts, costs = 7, 16
	var first [counts][costs + 1]int // each index plus one
	near, perCost := m.node.relaxed.Minus(m.rest.use()), 2/m.typicalCost
	for i := range m.list {
		st := &m.list[i]
		row := &first[min(max(int(st.count)-int(near.Count)+counts/2, 0), counts-1)]
		cell := &row[min(max(int((float64(st.cost)-near.Cost)*perCost+costs/2), 0), costs-1)]
		if *cell == 0 || ranks[i] < ranks[*cell-1] {
			*cell = i + 1
		}
		if cheapest := &row[costs]; *cheapest == 0 || st.cost < m.list[*cheapest-1].cost {
			*cheapest = i + 1
		}
	}
	leaders := m.scratch.leaders[:0]
	for r := range first {
		for _, i := range first[r] {
			if i > 0 {
				leaders = append(leaders, i-1)
			}
		}
	}
	m.scratch.leaders = leaders
	return leaders
}

// narrow cuts the list to its leaders and as many more as the width allows.
func (m *merger) narrow() {
	const leadersFrom = 64 // in a narrower list, they would take most of the time
	if len(m.list) <= m.width || !m.spend(2*len(m.list)) {
		return
	}
	ranks := m.rank()
	m.scratch.sorted = append(m.scratch.sorted[:0], ranks...)
	if m.width >= leadersFrom {
		for _, i := range m.leaders(ranks) {
			ranks[i] = -1
		}
	}
	limit := nthLeast(m.scratch.sorted, m.width-1)
	kept := m.list[:0]
	for i := range m.list {
		if st := &m.list[i]; ranks[i] < limit || ranks[i] == limit && len(kept) < m.width {
			kept = append(kept, *st)
		} else if m.floor+st.loss < m.cut {
			m.cut = min(m.cut, m.floor+m.leastLossOf(st))
		}
	}
	m.list = kept
}

// isFutile reports whether to give the remaining parts their best choices without merging them. Any
// other choice of theirs loses at least next. If a state that loses no more than that has already been
// cut, skipping those choices cannot weaken the bound. They are then skipped, unless the last few
// parts have still improved the best complete state.
func (m *merger) isFutile(next float64) bool {
	patience := 8 * bits.Len(uint(m.width))
	if m.onlySmall && m.cut < infinity {
		m.cut = m.floor
		return true
	}
	return m.idle > patience && m.cut <= m.floor+next
}

// leastLossOf bounds what a state loses once it is complete. The two axes draw on the same moves,
// so their losses cannot be added.
func (m *merger) leastLossOf(st *state) float64 {
	if m.count.isFree {
		return st.loss + m.cost.loss(st.cost)
	}
	return st.loss + max(m.cost.loss(st.cost), m.count.loss(int64(st.count)))
}

// nthLeast is quickselect. It reorders the values.
func nthLeast(values []float64, n int) float64 {
	for salt := int64(0); ; salt++ {
		pivot := values[int(scatter(state{}, salt)*float64(len(values)))]
		below := partition(values, pivot)
		if n < below {
			values = values[:below]
			continue
		}
		through := below + partition(values[below:], math.Nextafter(pivot, infinity))
		if n < through || through == below {
			return pivot
		}
		values, n = values[through:], n-through
	}
}

// partition moves the values below a limit to the front, and counts them.
func partition(values []float64, limit float64) (below int) {
	for i, v := range values {
		values[i], values[below] = values[below], v
		if v < limit {
			below++
		}
	}
	return below
}
