package relax

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Fix settles each element whose exchange loses more than the gap the way the base has it.
// That is safe because no other part of a selection can win a loss back.
func (prices Prices) Fix(base []bool, gap float64) []problem.Fate {
	fates := make([]problem.Fate, len(base))
	for e, loss := range prices.Loss {
		if loss > gap {
			fates[e] = problem.As(base[e])
		}
	}
	return fates
}

// Tighten returns bounds that keep each priced group as near its cap or minimum as the gap
// demands. That is safe for the same reason as Fix: each place away loses the group's Step.
func (prices Prices) Tighten(p *problem.Problem, gap float64) []problem.Group {
	bounds := p.Bounds()
	for g, step := range prices.Step {
		group := &bounds[g]
		if step == 0 || gap >= math.Abs(step)*float64(group.Cap-group.Min) {
			continue
		}
		if places := int32(gap / math.Abs(step)); step > 0 {
			group.Min = group.Cap - places
		} else {
			group.Cap = group.Min + places
		}
	}
	return bounds
}

// Affordable settles every element that no selection within budget can hold, or can do without.
// It is Fix at an infinite price: the base is the cheapest selection, and losses are extra cost.
// It reports false if no selection is within budget.
func Affordable(p *problem.Problem) (*problem.Problem, bool) {
	eachFits := p.Len() == 0 || slices.Max(p.Cost) <= p.Budget
	if p.Groups[p.Root()].Min == 0 && eachFits && !slices.ContainsFunc(p.Groups, isShut) {
		return p, true
	}
	byCost := Price{Profit: 1}
	cheapest := newGreedy(p).best(byCost)
	if cheapest.Cost > p.Budget {
		return nil, false
	}
	var fates []problem.Fate
	near := partnersOf(p, byCost, cheapest.In)
	for g, group := range p.Groups {
		for e := group.Start; e < group.End; e++ {
			in := cheapest.In[e]
			if extra := near[g].loss(byCost.weight(p.Cost[e], 0), in); wide.Mul(p.Budget-cheapest.Cost, 1).Less(extra) {
				if fates == nil {
					fates = make([]problem.Fate, p.Len())
				}
				fates[e] = problem.As(in)
			}
		}
	}
	if fates == nil {
		return p, true
	}
	return p.Restrict(fates, p.Groups)
}

func isShut(group problem.Group) bool { return group.Cap == 0 }
