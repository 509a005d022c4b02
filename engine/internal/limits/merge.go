package limits

import (
	"slices"
)

// merger builds the table of one node. Its list is in the order of [precedes], and holds
// no state that an earlier one beats. A state's loss leaves out the least loss of each part.
type merger struct {
	*solver
	node *node
	table
	sieve       sieve
	list        []state
	rest        state   // what completes each state of the list
	floor       float64 // the sum of the least losses
	spare       float64 // what a state may lose above that
	cost, count *axis
	leastWhole  float64 // the least loss so far of a state that is feasible as it stands
	idle        int     // for how many merges that has not fallen
}

// combine returns the table of all the ways to take one choice from each of a node's menus.
func (s *solver) combine(n *node, menus []menu, allowed float64, byCount bool) table {
	m := merger{solver: s, node: n, table: table{cut: infinity}, leastWhole: infinity}
	m.cost, m.count = &s.scratch.cost, &s.scratch.count
	if slices.ContainsFunc(menus, func(m menu) bool { return len(m.choices) == 0 }) {
		return m.table
	}
	m.sieve = newSieve(n.counted, s.selectionsWanted())
	firstLink := len(s.links)
	parts := s.partsOf(n, menus)
	m.floor = parts[0].base.loss + parts[0].rest.loss
	m.spare = allowed - m.floor
	m.cost.reset(parts, func(st *state) int64 { return st.cost }, 0, n.limit, n.markup.Cost)
	m.count.reset(parts, func(st *state) int64 { return int64(st.count) }, int64(n.min), int64(n.most), n.markup.Count)
	m.list = m.sieve.tidy(append(s.buffer(len(parts[0].choices)), parts[0].choices...))
	parts[0].choices = []state{{}}
	ownLinks, live := len(s.links), 0
	for i := range parts {
		m.merge(i, &parts[i])
		if n == s.root && s.pool == nil {
			m.offer()
		}
		m.thin()
		m.narrow()
		if s.err != nil || len(m.list) == 0 || parts[i].restNext > m.spare || m.isFutile(parts[i].restNext) {
			break
		}
		if len(s.links)-ownLinks > 1<<16+4*(live+len(m.list)) {
			s.compact(ownLinks, trailsOf(m.list))
			live = len(s.links) - ownLinks
		}
	}
	switch {
	case s.err != nil:
	case n != s.root:
		m.finish(byCount)
		s.compact(firstLink, trailsOf(m.states))
	case s.pool != nil:
		m.finish(byCount)
		m.listAll()
	}
	s.release(m.list)
	return m.table
}

// pairsPerState times the width is the most pairs that a merge tries. Past that, the choices that
// lose most meet only the list's leaders.
const pairsPerState = 32

// merge adds each choice of a part to each state of the list.
func (m *merger) merge(index int, p *part) {
	var leaders []state
	if index > 0 && len(p.choices)*len(m.list) > pairsPerState*m.width {
		for _, i := range m.leaders(m.rank()) {
			leaders = append(leaders, m.list[i])
		}
	}
	low, high := menu{choices: m.list}.extent()
	partLow, partHigh := menu{choices: p.choices}.extent()
	m.rest = p.rest
	m.cost.draw(index, p.rest.cost, low.cost+partLow.cost, high.cost+partHigh.cost, m.spare)
	m.count.draw(index, int64(p.rest.count), int64(low.count+partLow.count), int64(high.count+partHigh.count), m.spare)
	pairs := pairsPerState * m.width
	for i, c := range p.choices {
		if i >= 2 && i&(i-1) == 0 {
			m.list = slices.DeleteFunc(m.list, func(st state) bool { return st.loss+c.loss > m.spare })
		}
		if len(m.list) == 0 || !m.spend(len(m.list)+8) {
			break
		}
		if pairs < 0 {
			m.cut = min(m.cut, m.floor+c.loss+leastLoss(m.list))
			others := m.sieve.tidy(p.choices[i:])
			for _, leader := range leaders {
				m.pileUp(m.shifted(others, leader))
			}
			break
		}
		pairs -= len(m.list)
		m.pileUp(m.shifted(m.list, c))
	}
	m.release(m.list)
	m.list = m.flatten()
	for i := range m.list {
		st := &m.list[i]
		st.trail, st.added = m.join(st.trail, st.added), 0
	}
}

// shifted returns the sums of c and each state of a list, less those that must lose too much.
func (m *merger) shifted(list []state, c state) []state {
	out := m.buffer(len(list))
	if m.err != nil {
		return out
	}
	spare, anyCount := m.spare-c.loss, m.count.isFree
	for i := range list {
		st := &list[i]
		costFits := st.loss+m.cost.loss(st.cost+c.cost) <= spare
		if costFits && (anyCount || st.loss+m.count.loss(int64(st.count+c.count)) <= spare) {
			out = append(out, state{
				st.cost + c.cost, st.profit + c.profit, st.loss + c.loss, st.count + c.count, st.trail, c.trail,
			})
		}
	}
	return out
}

// pileUp adds a list to the pile, in which each list is much shorter than the one below.
func (m *merger) pileUp(list []state) {
	pile := m.scratch.pile
	for len(pile) > 0 && len(pile[len(pile)-1]) <= 2*len(list) {
		list, pile = m.union(pile[len(pile)-1], list), pile[:len(pile)-1]
	}
	pile = append(pile, list)
	m.scratch.pile = pile
}

// flatten empties the pile into one list.
func (m *merger) flatten() []state {
	pile := m.scratch.pile
	if len(pile) == 0 {
		return m.buffer(0)
	}
	list := pile[len(pile)-1]
	for _, below := range slices.Backward(pile[:len(pile)-1]) {
		list = m.union(below, list)
	}
	m.scratch.pile = pile[:0]
	return list
}

// union returns the states of two lists that no other beats. It uses both up.
func (m *merger) union(a, b []state) []state {
	if len(a) == 0 {
		a, b = b, a
	}
	defer m.release(b)
	if len(b) == 0 {
		return a
	}
	out := m.buffer(len(a) + len(b))
	defer m.release(a)
	if !m.spend(len(a) + len(b)) {
		return out
	}
	return m.sieve.unite(out, a, b)
}

// finish completes the states with the bases of the parts that were not merged, and keeps those within the bounds.
func (m *merger) finish(byCount bool) {
	kept := m.list[:0]
	for _, st := range m.list {
		whole := st.plus(m.rest)
		if loss := st.loss + m.node.unused(whole); m.node.admits(whole) && loss <= m.spare {
			whole.loss = m.floor + loss
			kept = append(kept, whole)
		}
	}
	kept = newSieve(byCount, m.sieve.wanted).tidy(kept)
	if !m.hold(len(kept) * stateSize) {
		return
	}
	m.states = slices.Clone(kept)
	for i := range m.states {
		m.states[i].trail = m.join(m.states[i].trail, m.rest.trail)
	}
}

// offer takes the best feasible state at the root as the best selection, if it is better.
func (m *merger) offer() {
	for i := range m.list {
		st := &m.list[i]
		if profit := m.Settled + st.profit + m.rest.profit; profit > m.profit && m.node.admits(st.plus(m.rest)) {
			whole := m.join(st.trail, m.rest.trail)
			if m.err != nil {
				break // a trail may be incomplete once memory has run out
			}
			m.found = whole
			m.isFound = true
			m.profit = profit
		}
	}
	if m.profit != m.reported[0] {
		m.spare = m.gap() - m.floor
		m.report()
	}
}
