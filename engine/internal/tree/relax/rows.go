package relax

import (
	"context"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// A row crosses the groups, so the greedy pass cannot enforce it. It is priced instead, as the budget
// is: a selection pays a penalty for each unit that it is over the row's limit, and earns as much for
// each unit under. No selection that meets the row loses by that, so for any penalties that are not
// negative, the relaxation of the penalized profits bounds all such selections.

// SolveUnder is Solve for the selections that also meet some rows. The result is the relaxation of
// a copy of p with penalized profits. Its Base is within budget, but need not meet the rows.
// Pricing ends early once the bound is down to enough.
func SolveUnder(ctx context.Context, p *problem.Problem, rows []problem.Row, enough int64) (*Relaxation, error) {
	if len(rows) == 0 {
		return Solve(ctx, p)
	}
	pricing := newPricing(p, rows)
	pricing.run(ctx, enough)
	r, err := Solve(ctx, pricing.penalized())
	if r != nil {
		r.rows = rows
		r.penalties = pricing.penalties
		r.mix = pricing.mix()
		r.Passes += pricing.passes
	}
	return r, err
}

// part is a selection's share in a fractional optimum.
type part struct {
	in    []bool
	share float64
}

// Fractions returns about how much of each element the fractional optimum holds, from 0 to 1.
func (r *Relaxation) Fractions() []float64 {
	mix := r.mix
	if mix == nil {
		over := min(1, float64(r.Budget-r.Base.Cost)/float64(max(1, r.Over.Cost-r.Base.Cost)))
		mix = []part{{r.Base.In, 1 - over}, {r.Over.In, over}}
	}
	// Dividing by the same sum leaves exactly 1 for an element that all parts hold.
	fractions, total := make([]float64, r.Len()), 0.0
	for _, part := range mix {
		total += part.share
		for e, in := range part.in {
			fractions[e] += part.share * float64(count(in))
		}
	}
	for e := range fractions {
		fractions[e] /= total
	}
	return fractions
}

// steered prices the rows again for the tied elements, the face, under its scrambled profits. A tied
// selection reaches the bound only if it spends the budget and is at the limit of each row that has
// a penalty. So this returns the face with penalties that lead there, and its fractional optimum.
func (r *Relaxation) steered(ctx context.Context, face *problem.Problem) (*problem.Problem, []part) {
	pricing := newPricing(face, face.Carry(r.rows))
	pricing.exact[0] = true
	for i, penalty := range r.penalties {
		pricing.exact[i+1] = penalty > 0
	}
	pricing.run(ctx, -1<<62)
	mix := pricing.mix()
	for i, part := range mix {
		mix[i].in = face.Lift(part.in)
	}
	return pricing.penalized(), mix
}
