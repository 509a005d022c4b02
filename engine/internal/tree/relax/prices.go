package relax

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Prices is what departing from a relaxation's Base loses, in profit, against its fractional optimum.
type Prices struct {
	// Loss is, for each element, the least loss of a selection that decides it the other way:
	// that of the best single exchange, since any change splits into exchanges that each lose.
	// It is infinite where the bounds allow no such selection.
	Loss []float64
	// Place is what a place (room for one more element) in each group is worth, and Step is that less the parent's.
	// A group with a positive Step is at its cap, and loses Step for each place left empty;
	// one with a negative Step is at its minimum, and loses as much for each place beyond.
	Place, Step []float64
}

// Prices prices the groups and the elements.
func (r *Relaxation) Prices() Prices {
	near := partnersOf(r.Problem, r.Price, r.Base.In)
	prices := Prices{make([]float64, r.Len()), make([]float64, len(r.Groups)), make([]float64, len(r.Groups))}
	place := make([]wide.Int, len(r.Groups))
	unit := 1 / float64(r.Price.Cost)
	for g := r.Root(); g >= 0; g-- {
		group, best := r.Groups[g], near[g]
		var above wide.Int
		if group.Parent >= 0 {
			above = place[group.Parent]
		}
		place[g] = wide.Min(wide.Max(above, best.added), best.dropped)
		prices.Place[g], prices.Step[g] = place[g].Float()*unit, place[g].Sub(above).Float()*unit
		for e := group.Start; e < group.End; e++ {
			prices.Loss[e] = math.Inf(1)
			if loss := best.loss(r.Price.weight(r.Cost[e], r.Profit[e]), r.Base.In[e]); loss != wide.Infinity() {
				prices.Loss[e] = loss.Float() * unit
			}
		}
	}
	return prices
}

// partners are the weights of the best elements to exchange with a newcomer to a group,
// and with one that leaves it. Changing the total count is an exchange with weight zero.
type partners struct{ dropped, added wide.Int }

// loss returns what an element of the group loses by changing sides.
func (best partners) loss(weight wide.Int, in bool) wide.Int {
	switch {
	case in && best.added != wide.Infinity().Neg():
		return weight.Sub(best.added)
	case !in && best.dropped != wide.Infinity():
		return best.dropped.Sub(weight)
	}
	return wide.Infinity()
}

// partnersOf finds each group's best partners, looking past its edge where its bounds allow.
func partnersOf(p *problem.Problem, budget Price, in []bool) []partners {
	near, counts := partnersInside(p, budget, in)
	for g := p.Root(); g >= 0; g-- {
		group := p.Groups[g]
		var outside partners
		if group.Parent >= 0 {
			outside = near[group.Parent]
		}
		if counts[g] < group.Cap {
			near[g].dropped = wide.Min(near[g].dropped, outside.dropped)
		}
		if counts[g] > group.Min {
			near[g].added = wide.Max(near[g].added, outside.added)
		}
	}
	return near
}

// partnersInside finds each group's best partners among its own contents.
func partnersInside(p *problem.Problem, budget Price, in []bool) ([]partners, []int32) {
	counts := p.Counts(in)
	near := make([]partners, len(p.Groups))
	for g := range near {
		near[g] = partners{wide.Infinity(), wide.Infinity().Neg()}
	}
	for g, group := range p.Groups {
		best := near[g]
		for e := group.Start; e < group.End; e++ {
			if weight := budget.weight(p.Cost[e], p.Profit[e]); in[e] {
				best.dropped = wide.Min(best.dropped, weight)
			} else {
				best.added = wide.Max(best.added, weight)
			}
		}
		near[g] = best
		if group.Parent < 0 {
			break
		}
		parent := &near[group.Parent]
		if counts[g] > group.Min {
			parent.dropped = wide.Min(parent.dropped, best.dropped)
		}
		if counts[g] < group.Cap {
			parent.added = wide.Max(parent.added, best.added)
		}
	}
	return near, counts
}
