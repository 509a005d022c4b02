package forest

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/wide"
)

// price is so much profit for so much cost, which is above 0.
type price struct{ profit, cost int64 }

// worth returns a profit less the price of a cost, times the price's own cost to keep it whole.
func (p price) worth(cost, profit int64) wide.Int {
	return wide.Mul(profit, p.cost).Sub(wide.Mul(cost, p.profit))
}

// worths sets for each element the most that it is worth together with any that require it.
func (p price) worths(elements []Element, worths []wide.Int) {
	clear(worths)
	for e, element := range slices.Backward(elements) {
		worths[e] = worths[e].Add(p.worth(element.Cost, element.Profit))
		if element.Parent != NoParent && worths[e].Positive() {
			worths[element.Parent] = worths[element.Parent].Add(worths[e])
		}
	}
}

type selection struct {
	in           []bool
	cost, profit int64
}

// relaxation is a part at the price with the least bound. Its base is worth the most at that price,
// and fits the budget. So is the base with the piece, which does not fit.
type relaxation struct {
	*part
	price  price
	worths []wide.Int
	base   selection
	piece  []int32 // ascending; all but the first require another of them
	bound  int64
	passes int
}

// relax prices the cost at the slope between a selection that fits and one that does not. A selection
// above that line takes the place of one of them, until there is none.
func relax(p *part) *relaxation {
	r := &relaxation{part: p, price: price{0, 1}, worths: make([]wide.Int, len(p.Elements))}
	over := r.bestAtPrice()
	if over.cost <= p.Budget {
		r.base, r.bound = over, over.profit
		return r
	}
	// At the highest price, only what costs nothing is of any worth.
	r.price = price{1 << 62, 1}
	for r.base = r.bestAtPrice(); ; {
		r.price = price{over.profit - r.base.profit, over.cost - r.base.cost}
		next := r.bestAtPrice()
		if !r.price.worth(next.cost-r.base.cost, next.profit-r.base.profit).Positive() {
			break
		}
		if next.cost <= p.Budget {
			r.base = next
		} else {
			over = next
		}
	}
	r.fill(over)
	r.bound = r.boundAfter(wide.Int{})
	return r
}

func (r *relaxation) bestAtPrice() selection {
	r.passes++
	r.price.worths(r.Elements, r.worths)
	s := selection{in: make([]bool, len(r.Elements)), profit: r.Settled}
	for e, element := range r.Elements {
		if r.worths[e].Positive() && (element.Parent == NoParent || s.in[element.Parent]) {
			s.in[e] = true
			s.cost, s.profit = s.cost+element.Cost, s.profit+element.Profit
		}
	}
	return s
}

// fill adds to the base the pieces that it lacks of a selection which is worth as much, until one does not fit.
// Each piece is an element that is worth nothing, with those above zero that hang from it.
func (r *relaxation) fill(over selection) {
	var pieces [][]int32
	pieceOf := make([]int, len(r.Elements))
	for e, element := range r.Elements {
		if !over.in[e] || r.base.in[e] {
			continue
		}
		if r.worths[e].Positive() {
			pieceOf[e] = pieceOf[element.Parent]
		} else {
			pieceOf[e], pieces = len(pieces), append(pieces, nil)
		}
		pieces[pieceOf[e]] = append(pieces[pieceOf[e]], int32(e))
	}
	for _, r.piece = range pieces {
		cost, profit := r.base.cost, r.base.profit
		for _, e := range r.piece {
			cost, profit = cost+r.Elements[e].Cost, profit+r.Elements[e].Profit
		}
		if cost > r.Budget {
			return
		}
		r.base.cost, r.base.profit = cost, profit
		for _, e := range r.piece {
			r.base.in[e] = true
		}
	}
}

// gap returns the most worth that a selection may lose and still reach the target.
func (r *relaxation) gap(target int64) wide.Int {
	return r.price.worth(r.base.cost-r.Budget, r.base.profit-target)
}

// boundAfter bounds the selections that lose at least so much, or returns the base's profit if that is more.
func (r *relaxation) boundAfter(loss wide.Int) int64 {
	return r.base.profit + wide.Max(r.gap(r.base.profit).Sub(loss), wide.Int{}).Div(r.price.cost)
}

// losses returns for each element the least worth that is lost by deciding it against the base.
func (r *relaxation) losses() []wide.Int {
	losses := make([]wide.Int, len(r.Elements))
	for e, element := range r.Elements {
		worth, up := r.worths[e], element.Parent
		switch {
		case r.base.in[e] && up == NoParent:
			losses[e] = worth
		case r.base.in[e]:
			losses[e] = wide.Min(worth, losses[up]) // it also goes if its parent does
		case up == NoParent || r.base.in[up]:
			losses[e] = worth.Neg()
		default:
			losses[e] = losses[up].Add(wide.Max(worth.Neg(), wide.Int{}))
		}
	}
	return losses
}

// middle returns the last element of the piece from which more than half of the piece hangs.
func (r *relaxation) middle() int32 {
	sizes := make([]int, len(r.Elements))
	for _, e := range slices.Backward(r.piece[1:]) {
		if sizes[e]++; 2*sizes[e] > len(r.piece) {
			return e
		}
		sizes[r.Elements[e].Parent] += sizes[e]
	}
	return r.piece[0]
}
