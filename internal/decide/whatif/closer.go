package whatif

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/indexes"
)

// closer looks for a selection that is as good as a variant's solution and differs less from the
// model's own. Where very many tie, the engine's may differ in thousands of elements, which explains
// nothing. So it solves the variant again with all but a few of the differences undone.
func (s *Solver) closer(ctx context.Context, v variant, solution engine.Solution) (engine.Solution, error) {
	const memory = 4 << 20 // keeps each try short, whatever the clock says
	add, drop := indexes.Without(solution.Selected, s.best.Selected), indexes.Without(s.best.Selected, solution.Selected)
	byGroup := func(a, b int) int { return cmp.Compare(v.instance.Elements[a].Group, v.instance.Elements[b].Group) }
	slices.SortStableFunc(add, byGroup) // so that the first of each list can take one another's places
	slices.SortStableFunc(drop, byGroup)
	for _, each := range []int{8, 32} {
		if len(add)+len(drop) <= 4*each || ctx.Err() != nil || each > 8 && !s.plain { // memory does not keep a search over rows short
			break
		}
		open := slices.Concat(add[:min(each, len(add))], drop[:min(each, len(drop))])
		near, err := solve(ctx, variant{instance: s.pinned(v.instance, open), ceiling: noCeiling}, engine.Options{MemoryLimit: memory})
		if err != nil {
			return solution, err
		}
		if s.score(near) >= s.score(solution) {
			near.Status, near.Bound = solution.Status, solution.Bound
			return s.bounded(near, noCeiling), nil
		}
	}
	return solution, nil
}

// pinned fixes every free element but the open ones as it is in the model's own selection.
func (s *Solver) pinned(instance engine.Instance, open []int) engine.Instance {
	elements := slices.Clone(instance.Elements)
	for i, in := range marks(instance, s.best.Selected) {
		e := &elements[i]
		// In a plain tree, one without profit stays free too, since the change may make it needless.
		if !e.Required && !e.Excluded && (e.Profit > 0 || !s.plain) {
			e.Required, e.Excluded = in, !in
		}
	}
	for _, i := range open {
		elements[i] = instance.Elements[i]
	}
	instance.Elements = elements
	return instance
}
