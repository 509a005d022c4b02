package limits

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/limits/interior"
	"github.com/blm-lang/blmc/engine/internal/margin"
)

var infinity = math.Inf(1)

// pricing is what the present prices say. At any prices, a selection's profit is
//
//	reference + excess − its losses
//
// where the reference is the profit of each menu's best choice at those prices, and the excess is
// the price of the part of each bound that those choices leave, which is negative where they break
// it. A selection loses on each other choice that it takes, and on each bound that it leaves unused.
type pricing struct {
	reference int64
	excess    float64
	magnitude float64 // of the excess and of all losses together, as package margin defines it
	exhausted bool    // no selection of interest is left

	priced                     size    // of the tree at that time
	typicalCost, typicalProfit float64 // the mean range of a menu
	tie                        float64 // a difference in loss that may be only the error of the prices
	ties                       int     // how many menus have more than one best choice
	pricesImpliedCap           bool
	corrections                int // how many nodes have had their unspent changed
}

// isStale reports whether new prices could be better: a table, even one that was cut, says more of
// its group than the relaxation does, and a smaller problem is priced more precisely.
func (s *solver) isStale() bool {
	const manyGroups = 32
	now := s.root.size()
	return s.corrections > manyGroups || now.nodes != s.priced.nodes || now.choices <= s.priced.choices/2
}

// isTied reports whether more menus tie than the bounds alone would account for.
func (s *solver) isTied() bool { return s.ties > 2*s.priced.nodes+16 }

// price simplifies the tree, prices it, and takes the bound that results.
func (s *solver) price() {
	if !s.goesOn() {
		return
	}
	s.pricing = pricing{}
	s.simplify(s.root)
	s.priced = s.root.size()
	const perNode, perMenu, perChoice = 800, 100, 60
	program := perNode*s.priced.nodes + perMenu*s.priced.menus + perChoice*s.priced.choices
	if s.exhausted {
		s.tighten(s.profit, 0)
		return
	}
	if !s.recount() || !s.hold(program) {
		return
	}
	defer s.hold(-program)
	r := s.relax(0)
	menus := float64(max(s.priced.menus, 1))
	s.typicalCost, s.typicalProfit = 1+r.costs/menus, 1+r.profits/menus
	s.tie = 1e-7 * s.typicalProfit
	r.Solve(s.ctx, min(1e-3, s.tie))
	r.setMarkups()
	r.setGuides()
	s.chargeAll()
	s.tighten(s.boundAfter(0), 0)
	// Where many menus tie, the solution takes a little of everything. With noise in the profits it
	// settles on one selection, which shows the passes where to start and which menus to change first.
	if s.isTied() && s.goesOn() {
		noise := s.typicalProfit / 1024
		r = s.relax(noise)
		r.Solve(s.ctx, noise/menus)
		r.setGuides()
	}
}

// chargeAll works out the losses and the bound from the nodes' markups.
func (s *solver) chargeAll() {
	s.reference = s.Settled
	s.excess = 0
	s.magnitude = 0
	s.ties = 0
	s.charge(s.root, interior.Vector{}, false)
}

// charge sets the loss of every choice in a subtree, and returns the sum of its best choices.
func (s *solver) charge(n *node, above interior.Vector, counted bool) state {
	price := above.Plus(n.markup)
	n.markup = price.Minus(above) // as it was rounded
	n.counted = counted || n.binds
	n.least = 0
	n.fixed.loss = 0
	n.minds = n.counted || math.Abs(price.Count) > 100*s.tie
	s.pricesImpliedCap = s.pricesImpliedCap || n.most < n.cap && n.markup.Count > 100*s.tie
	sum := n.fixed
	for _, m := range n.menus {
		best, largest := m.choices[0], 0.0
		first := best
		for i := range m.choices {
			c := &m.choices[i]
			use := state{cost: c.cost - first.cost, count: c.count - first.count}.use()
			profit := float64(c.profit - first.profit)
			c.loss = price.Dot(use) - profit
			largest = max(largest, math.Abs(profit)+math.Abs(price.Cost*use.Cost)+math.Abs(price.Count*use.Count))
			if i == 0 || c.loss < best.loss {
				best = *c
			}
		}
		tied := 0
		for i := range m.choices {
			m.choices[i].loss -= best.loss
			if m.choices[i].loss <= s.tie {
				tied++
			}
		}
		s.ties += min(tied-1, 1)
		sum, s.magnitude = sum.plus(best), s.magnitude+largest
	}
	s.reference += sum.profit
	for _, child := range n.children {
		sum = sum.plus(s.charge(child, price, n.counted))
	}
	// The excess is a running sum, whose error at each step is relative to its size then.
	s.excess += n.unused(sum)
	s.magnitude += math.Abs(s.excess)
	s.magnitude += n.markup.Cost * math.Abs(float64(n.limit-sum.cost))
	s.magnitude += math.Abs(n.markup.Count * float64(n.anchor()-sum.count))
	return sum
}

// margin exceeds what rounding can add to a loss of about this size, or take from the excess.
func (s *solver) margin(loss float64) float64 {
	// The magnitude already counts each running sum at each step, so that a term has only its own roundings.
	const roundings = 8
	additions := float64(4*(s.priced.nodes+s.priced.choices) + 1<<20) // the last term allows for the tables made since pricing
	return margin.Of(s.magnitude+additions*math.Abs(loss), roundings)
}

// gap returns the most that a selection of interest may lose.
func (s *solver) gap() float64 {
	gap := s.excess + float64(s.reference-s.wanted())
	return gap + s.margin(gap)
}

// boundAfter bounds the profit of the selections that lose at least so much, between the present profit and bound.
func (s *solver) boundAfter(loss float64) int64 {
	if loss == infinity {
		return s.profit
	}
	above := math.Floor(s.excess - loss + s.margin(loss))
	switch {
	case above < float64(s.profit-s.reference):
		return s.profit
	case above < float64(s.bound-s.reference):
		return s.reference + int64(above)
	}
	return s.bound
}
