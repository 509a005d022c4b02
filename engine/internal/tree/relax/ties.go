package relax

import (
	"context"
	"math/bits"
	"slices"
)

// Rank returns a key that orders the elements from the most doubtful to the least, and may
// move Base and Over to other selections that are as heavy.
//
// The key is the exchange loss. Where profit tracks cost most losses are zero, Base may be far
// from the budget, and a few of the tied elements picked at random cannot swap with each other.
// So the tied elements get scrambled profits and are relaxed again among themselves: that leaves
// Base one exchange from the budget, and gives them second losses, which become negative keys.
func (r *Relaxation) Rank(ctx context.Context, prices Prices) ([]float64, error) {
	tied, added := 0, 0
	for e, loss := range prices.Loss {
		tied += count(loss == 0)
		added += count(r.Over.In[e]) &^ count(r.Base.In[e])
	}
	if tied <= 2 && added <= 1 || r.Over.Cost <= r.Budget {
		return prices.Loss, nil
	}
	// The face is the problem of the selections that are as heavy as the base.
	face, _ := r.Restrict(prices.Fix(r.Base.In, 0), prices.Tighten(r.Problem, 0)) // Base shows that it is feasible
	scrambled := make([]int64, tied)
	shift := 2 + bits.Len(uint(tied)) // keeps their sum below 2^62
	if r.rows != nil {
		shift = 64 - 28 // and leaves room for penalties
	}
	for e := range scrambled {
		scrambled[e] = int64(scramble(uint64(e)) >> shift)
	}
	face = face.WithProfits(scrambled, 0)
	if r.rows != nil {
		face, r.mix = r.steered(ctx, face)
	}
	inner, err := r.convergeWithin(ctx, face)
	if err != nil {
		return nil, err
	}
	r.Base, r.Over = r.Select(face.Lift(inner.Base.In)), r.Select(face.Lift(inner.Over.In))
	keys := slices.Clone(prices.Loss)
	for e, loss := range inner.Prices().Loss {
		keys[face.Source(e)] = -1 / (1 + loss)
	}
	return keys, nil
}
