package rank

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

// partition is the selections of a part that differ from its candidate in an element with profit.
// Its j-th part leaves the first j changes open, makes the j-th, and makes none of the later ones.
type partition struct {
	candidate
	changes []change // by falling bound
	next    int
}

// change is the other decision on one element.
type change struct {
	element int32
	mixed   uint32
	bound   int64 // on the profit of any selection that makes it
}

// split queues the partition of what a listed candidate leaves of its part.
func (r *ranker) split(c candidate) error {
	guide, err := relax.Solve(r.ctx, c.part)
	if err != nil {
		return err
	}
	p := &partition{candidate: c}
	floor := r.floor()
	for e, loss := range guide.Prices().Loss {
		bound := guide.Bound // a change towards the base loses nothing
		if c.In[e] == guide.Base.In[e] {
			bound = guide.BoundAfter(loss)
		}
		if c.part.Profit[e] > 0 && bound >= floor {
			// Ties go in a scattered order, so that the first few hold both kinds that a swap needs.
			const golden = 0x9E3779B1
			p.changes = append(p.changes, change{int32(e), uint32(e) * golden, bound})
		}
	}
	slices.SortFunc(p.changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(b.bound, a.bound), cmp.Compare(a.mixed, b.mixed))
	})
	r.wait(p)
	return nil
}

// wait queues a partition by the bound of its next part, which bounds the later ones too.
func (r *ranker) wait(p *partition) {
	if p.next < len(p.changes) {
		r.waiting.push(min(p.Bound, p.changes[p.next].bound), p)
	}
}

// take makes the next part, and reports false if that shows it to have no selection.
func (p *partition) take() (*problem.Problem, bool) {
	fates := make([]problem.Fate, p.part.Len())
	for e, in := range p.In {
		if p.part.Profit[e] > 0 {
			fates[e] = problem.As(in)
		}
	}
	for _, open := range p.changes[:p.next] {
		fates[open.element] = problem.Open
	}
	changed := p.changes[p.next].element
	fates[changed] = problem.As(!p.In[changed])
	p.next++
	return p.part.Restrict(fates, p.part.Groups)
}
