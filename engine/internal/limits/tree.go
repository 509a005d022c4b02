package limits

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/limits/interior"
)

// state is a set of elements with its totals.
type state struct {
	cost, profit int64
	loss         float64 // no more than what it loses at the present prices
	count        int32
	trail        trail
	added        trail // during a merge: what was just added to it, not yet in its trail
}

// plus adds the totals of b, and leaves the trail as it is.
func (a state) plus(b state) state {
	a.cost += b.cost
	a.profit += b.profit
	a.loss += b.loss
	a.count += b.count
	return a
}

func (a state) use() interior.Vector {
	return interior.Vector{Cost: float64(a.cost), Count: float64(a.count)}
}

// menu is a choice of exactly one of some states: an element in or out, or a way to fill a group.
type menu struct {
	choices []state
	relaxed interior.Vector // what it uses in the relaxation
	doubt   float64         // what its second choice loses there
}

// extent returns the least and the greatest of each total.
func (m menu) extent() (low, high state) {
	low, high = m.choices[0], m.choices[0]
	for i := range m.choices {
		c := &m.choices[i]
		low.cost = min(low.cost, c.cost)
		low.profit = min(low.profit, c.profit)
		low.count = min(low.count, c.count)
		high.cost = max(high.cost, c.cost)
		high.profit = max(high.profit, c.profit)
		high.count = max(high.count, c.count)
	}
	return low, high
}

func leastLoss(states []state) float64 {
	least := infinity
	for i := range states {
		if states[i].loss < least {
			least = states[i].loss
		}
	}
	return least
}

// node is a group whose table is not yet known.
type node struct {
	children []*node
	menus    []menu
	fixed    state // the sum of the menus that have one choice left

	limit    int64
	min, cap int32
	// most is the cap, or less where the limits allow fewer elements. It has a price like any cap,
	// which makes the bound tight where profit is cost plus a constant.
	most    int32
	binds   bool // its contents could break its minimum or its cap
	minds   bool // its count has a price, or it is counted
	counted bool // that is so here or above, so states of different counts cannot be compared

	markup  interior.Vector // its prices less its parent's
	relaxed interior.Vector // what it uses in the relaxation
	unspent int64           // how much less than in the relaxation its best state costs, where that is known
	least   float64         // what the best selection is known to lose within it
}

// anchor returns the count at which the price on the node's count loses nothing.
func (n *node) anchor() int32 {
	if n.markup.Count < 0 {
		return n.min
	}
	return n.most
}

// unused returns what the node's prices lose on the part of its bounds that a state leaves.
func (n *node) unused(st state) float64 {
	return n.markup.Dot(state{cost: n.limit - st.cost, count: n.anchor() - st.count}.use())
}

func (n *node) admits(st state) bool {
	return st.cost <= n.limit && n.min <= st.count && st.count <= n.most
}

// walk visits the subtree, parents first.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}

// plant makes the first tree, with a menu for each element that could be of use, and the first bound.
func (s *solver) plant(most []int) {
	nodes := make([]node, len(s.Groups))
	room, needy := make([]int64, len(s.Groups)), make([]bool, len(s.Groups))
	for g, group := range s.Groups {
		nodes[g] = node{
			limit: group.Limit, min: int32(group.Min), cap: int32(min(group.Cap, len(s.Elements))), most: int32(most[g]),
		}
		room[g], needy[g] = group.Limit, group.Min > 0
		if up := group.Parent; g > 0 {
			nodes[up].children = append(nodes[up].children, &nodes[g])
			room[g], needy[g] = min(room[g], room[up]), needy[g] || needy[up]
		}
	}
	s.root = &nodes[0]
	s.bound = s.Settled
	s.lowest = s.Settled
	choices, divisors := make([]state, 2*len(s.Elements)), make([]int64, len(s.Groups))
	for e, element := range s.Elements {
		g := element.Group
		if element.Cost > room[g] || element.Profit <= 0 && !needy[g] {
			continue
		}
		choices[2*e+1] = state{cost: element.Cost, profit: element.Profit, count: 1, trail: trail(e + 1)}
		nodes[g].menus = append(nodes[g].menus, menu{choices: choices[2*e : 2*e+2 : 2*e+2]})
		s.bound, s.lowest = s.bound+max(element.Profit, 0), s.lowest+min(element.Profit, 0)
		s.step, divisors[g] = integer.GCD(s.step, element.Profit), integer.GCD(divisors[g], element.Cost)
	}
	s.step = max(s.step, 1)
	// No selection can spend the part of a limit that the costs' divisor does not reach.
	for g, group := range slices.Backward(s.Groups) {
		nodes[g].limit -= nodes[g].limit % max(divisors[g], 1)
		if g > 0 {
			divisors[group.Parent] = integer.GCD(divisors[group.Parent], divisors[g])
		}
	}
}

// simplify dissolves the subgroups whose bounds can no longer bind, and tightens the other bounds
// to what their contents can use. It returns the least and the most that the node can use, and
// whether any of its bounds can bind.
func (s *solver) simplify(n *node) (low, high state, matters bool) {
	low, high = n.fixed, n.fixed
	for _, m := range n.menus {
		l, h := m.extent()
		low, high = low.plus(l), high.plus(h)
	}
	children := n.children
	n.children = nil
	for _, child := range children {
		l, h, stays := s.simplify(child)
		low, high = low.plus(l), high.plus(h)
		if stays {
			n.children = append(n.children, child)
			continue
		}
		n.children, n.menus = united(n.children, child.children), united(n.menus, child.menus)
		s.fix(n, child.fixed)
		*child = node{}
	}
	n.binds = n.min > low.count || n.cap < high.count
	matters = n.binds || n.limit < high.cost
	n.limit = min(n.limit, high.cost)
	n.min = max(n.min, low.count)
	n.most = min(n.most, high.count)
	s.exhausted = s.exhausted || n.limit < low.cost || n.most < n.min
	low.count = n.min
	high.count = n.most
	high.cost = n.limit
	return low, high, matters
}

// united appends the shorter slice to the longer, so that a long chain dissolves in near-linear time.
func united[T any](a, b []T) []T {
	if len(a) < len(b) {
		a, b = b, a
	}
	return append(a, b...)
}

// fix settles a choice in a node.
func (s *solver) fix(n *node, choice state) {
	n.fixed = n.fixed.plus(choice)
	n.fixed.trail = s.join(n.fixed.trail, choice.trail)
}

// size is how much a tree holds.
type size struct{ nodes, menus, choices int }

func (n *node) size() (total size) {
	n.walk(func(n *node) {
		total.nodes++
		total.menus += len(n.menus)
		for _, m := range n.menus {
			total.choices += len(m.choices)
		}
	})
	return total
}
