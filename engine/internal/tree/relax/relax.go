// Package relax solves the linear relaxation of a problem exactly: the same problem, where a
// fraction of an element may be selected. Its result bounds the optimum, and shows which
// elements are in doubt. These words are used throughout the engine:
//
//   - The price, λ, is what one unit of the budget is worth in profit.
//   - An element's weight is its profit − λ × its cost.
//   - A pass finds the heaviest selection that the groups allow, whatever it costs.
//   - The base is a heaviest selection that fits the budget.
//   - A selection's loss is how far its profit is below the fractional optimum. An element's loss
//     is the least that any selection loses by deciding it differently from the base.
//   - The target is the least profit still worth finding, and the gap is the most that a selection
//     can lose and reach it. An element is open if its loss is within the gap.
//
// For example, with a budget of 10 and no groups, the price of these elements is 2:
//
//	element  cost  profit  weight  in the base  loss
//	a        4     12       4      yes          4
//	b        4     10       2      yes          2
//	c        5     10       0      no           0
//	d        3      3      −3      no           3
//
// The base has a profit of 22, and two fifths of c bring that to the bound of 26. For a target
// of 23 the gap is 3, so a is not open: every better selection holds it.
//
// To find the price, see each selection as a line over λ: profit + λ × (budget − cost). At any λ the
// highest line bounds the optimum, and a greedy pass finds it, as the groups form a matroid.
// Where the lines of a selection within budget and one over it cross is the next price to try;
// when no line passes above that crossing, it is the least bound.
package relax

import (
	"context"
	"math"

	"github.com/blm-lang/blmc/engine/internal/margin"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Relaxation is the solved linear relaxation of a problem.
type Relaxation struct {
	*problem.Problem
	Price Price
	// Base is within budget and Over is not. Both are heaviest at Price, and the fractional
	// optimum lies between them. Where the budget does not bind, Over is Base and Price is zero.
	Base, Over problem.Selection
	Bound      int64
	Passes     int // how many greedy passes it took

	// Only SolveUnder sets these.
	rows      []problem.Row
	penalties []int64 // by row
	mix       []part  // the fractional optimum that meets the rows
}

// Solve returns nil if no selection is within budget. If the context ends first it
// returns that error with a relaxation of which only Base and Bound hold.
func Solve(ctx context.Context, p *problem.Problem) (*Relaxation, error) {
	g := newGreedy(p)
	cheapest := g.best(Price{Profit: 1})
	if cheapest.Cost > p.Budget {
		return nil, nil
	}
	// On a small problem the next pass is too quick to matter, and its bound is far better.
	if large := 100_000; p.Len() > large && ctx.Err() != nil {
		bound := p.Settled
		for _, profit := range p.Profit {
			bound += max(profit, 0)
		}
		return &Relaxation{Problem: p, Base: cheapest, Bound: bound}, ctx.Err()
	}
	free := Price{Cost: 1}
	richest := g.best(free)
	r := &Relaxation{Problem: p, Price: free, Base: cheapest, Over: richest, Bound: richest.Profit}
	if richest.Cost <= p.Budget {
		r.Base = richest
		return r, nil
	}
	return r, r.converge(ctx, g)
}

// converge moves Base and Over together until both are heaviest where their lines cross.
func (r *Relaxation) converge(ctx context.Context, g *greedy) error {
	known := bracket{base: math.NaN(), over: math.NaN()}
	for stuck := false; ; {
		if err := ctx.Err(); err != nil {
			return err
		}
		price, guessed := known.guess(r)
		guessed = guessed && !stuck
		if !guessed {
			price = Price{r.Over.Profit - r.Base.Profit, r.Over.Cost - r.Base.Cost}
		}
		next := g.best(price)
		r.Passes++
		// The gain is how far the new line passes above the base's, at this price.
		gain := price.weight(next.Cost-r.Base.Cost, next.Profit-r.Base.Profit)
		if price.Profit >= 0 {
			above := gain.Sub(wide.Mul(r.Base.Cost-r.Budget, price.Profit)).Div(price.Cost)
			r.Bound = r.Reachable(min(r.Bound, r.Base.Profit+above))
		}
		switch {
		case guessed && (next.Cost <= r.Base.Cost || next.Cost >= r.Over.Cost):
			stuck = true // guessing no longer brings the two closer
		case !guessed && !gain.Positive():
			r.Price = price
			return nil
		case next.Cost <= r.Budget:
			r.Base, known.base = next, price.Float()
		default:
			r.Over, known.over = next, price.Float()
		}
	}
}

// convergeWithin relaxes a restriction that both Base and Over satisfy, starting from them.
func (r *Relaxation) convergeWithin(ctx context.Context, p *problem.Problem) (*Relaxation, error) {
	inner := &Relaxation{Problem: p, Base: p.Project(r.Base.In), Over: p.Project(r.Over.In)}
	return inner, inner.converge(ctx, newGreedy(p))
}

// Within returns the relaxation, at the same price and base, of a restriction that Base satisfies.
// It has no Over.
func (r *Relaxation) Within(p *problem.Problem) *Relaxation {
	base := p.Project(r.Base.In)
	above := wide.Mul(p.Budget-base.Cost, r.Price.Profit).Div(r.Price.Cost)
	return &Relaxation{Problem: p, Price: r.Price, Base: base, Bound: p.Reachable(base.Profit + above)}
}

// Roundings is more than any term of a gap or a loss passes through. Each is an exact weight, which takes
// a few to convert and to divide by the price, and package dp adds up only a few of them.
const Roundings = 32

// Gap returns the most that a selection may lose and still reach the target profit.
// It errs on the high side, by more than any loss can err.
func (r *Relaxation) Gap(target int64) float64 {
	gap := r.Price.weight(r.Budget-r.Base.Cost, target-r.Base.Profit).Neg().Float() / float64(r.Price.Cost)
	return margin.Above(gap, Roundings)
}

// BoundAfter bounds the selections that lose at least so much. It is -1 for an infinite loss.
func (r *Relaxation) BoundAfter(loss float64) int64 {
	above := math.Floor(r.Gap(r.Base.Profit) - margin.Below(loss, Roundings))
	if above < -float64(r.Base.Profit) {
		return -1
	}
	return min(r.Bound, r.Base.Profit+int64(above))
}
