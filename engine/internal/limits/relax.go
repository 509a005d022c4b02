package limits

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/limits/interior"
)

// relaxation is the linear relaxation of the tree. It sees each menu less its least totals,
// which keeps large settled numbers from hiding small ones.
type relaxation struct {
	interior.Program
	nodes          []*node // by the program's groups
	parents        []int
	costs, profits float64 // the sums of the menus' ranges
}

// relax builds the relaxation, with up to so much noise added to every profit.
func (s *solver) relax(noise float64) *relaxation {
	r := &relaxation{}
	r.Reserve(s.priced.nodes, s.priced.menus, min(s.priced.choices, 16*s.priced.menus))
	s.add(r, s.root, -1, noise)
	return r
}

// add returns the sums of the least and of the greatest totals of a subtree's menus.
func (s *solver) add(r *relaxation, n *node, parent int, noise float64) (low, high state) {
	g := r.AddGroup(parent)
	r.nodes, r.parents = append(r.nodes, n), append(r.parents, parent)
	low, high = n.fixed, n.fixed
	for i, m := range n.menus {
		l, h := m.extent()
		r.AddMenu(g)
		for _, c := range s.corners(m.choices, n.counted || n.minds) {
			profit := float64(c.profit-l.profit) + noise*scatter(c, int64(i)<<20+int64(g)<<44)
			r.AddChoice(state{cost: c.cost - l.cost, count: c.count - l.count}.use(), profit)
		}
		n.menus[i].relaxed = l.use()
		low, high = low.plus(l), high.plus(h)
		r.costs, r.profits = r.costs+float64(h.cost-l.cost), r.profits+float64(h.profit-l.profit)
	}
	for _, child := range n.children {
		l, h := s.add(r, child, g, noise)
		l.cost -= child.unspent
		low, high = low.plus(l), high.plus(h)
	}
	r.SetBounds(g, n.boundsAbove(low, high, s.withoutImpliedCaps))
	return low, high
}

func (r *relaxation) setMarkups() {
	for g, n := range r.nodes {
		n.markup = r.Markup(g)
		n.markup.Cost = max(n.markup.Cost, 0)
		// Any prices are safe, so long as no sum of them can overflow.
		if !(n.markup.Cost+math.Abs(n.markup.Count) < 1e60) {
			n.markup = interior.Vector{}
		}
	}
}

// setGuides notes what each menu and node uses in the solution.
func (r *relaxation) setGuides() {
	next := 0
	for _, n := range r.nodes {
		n.relaxed = n.fixed.use()
		for i := range n.menus {
			m := &n.menus[i]
			m.relaxed, m.doubt = m.relaxed.Plus(r.Use(next)), r.SecondSlack(next)
			n.relaxed = n.relaxed.Plus(m.relaxed)
			next++
		}
	}
	for g := len(r.nodes) - 1; g > 0; g-- {
		parent := r.nodes[r.parents[g]]
		parent.relaxed = parent.relaxed.Plus(r.nodes[g].relaxed)
		parent.relaxed.Cost -= float64(r.nodes[g].unspent)
	}
}

// corners returns the choices that can be a menu's best at some price on cost, among those of
// the same count if byCount. The result lasts until the next call.
func (s *solver) corners(choices []state, byCount bool) []state {
	const few = 4
	if len(choices) <= few {
		return choices
	}
	s.scratch.corners = append(s.scratch.corners[:0], choices...)
	sorted := newSieve(byCount, 1).tidy(s.scratch.corners)
	hull := sorted[:0]
	for _, c := range sorted {
		for len(hull) >= 2 {
			a, b := &hull[len(hull)-2], &hull[len(hull)-1]
			isCorner := float64(b.profit-a.profit)*float64(c.cost-b.cost) > float64(c.profit-b.profit)*float64(b.cost-a.cost)
			if isCorner || byCount && a.count != c.count {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, c)
	}
	return hull
}

// boundsAbove returns the node's bounds less the least totals of its contents. They are widened a
// little, as the interior-point method needs room between them, and more where they cannot bind.
func (n *node) boundsAbove(low, high state, withoutImpliedCap bool) interior.Bounds {
	const room = 1e-9
	most := n.most
	if withoutImpliedCap {
		most = min(n.cap, high.count)
	}
	bounds := interior.Bounds{
		Low:  interior.Vector{Count: float64(n.min-low.count) - room},
		High: interior.Vector{Cost: float64(n.limit-low.cost) + room, Count: float64(most-low.count) + room},
	}
	if n.limit == high.cost {
		bounds.High.Cost = 1.25*bounds.High.Cost + 1
	}
	if most == high.count {
		bounds.High.Count++
	}
	if n.min == low.count {
		bounds.Low.Count--
	}
	bounds.Low.Cost = -bounds.High.Cost/4 - 1
	return bounds
}
