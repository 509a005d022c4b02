package rank

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

// A filler is an element without profit. The elements that may be left out under the minimums form
// a matroid, so all ways to fill a selection without a needless filler take the same number of them.

// withoutSpareFillers leaves out the fillers that cheaper ones of the same group can always replace.
// No selection needs more from one group than the minimums around it ask for by themselves.
func withoutSpareFillers(p *problem.Problem) *problem.Problem {
	fates, needs := make([]problem.Fate, p.Len()), make([]int, len(p.Groups))
	var fillers []int32
	for g := p.Root(); g >= 0; g-- {
		group := p.Groups[g]
		needs[g] = int(group.Need)
		if group.Parent >= 0 {
			needs[g] += needs[group.Parent]
		}
		fillers = fillers[:0]
		for e := group.Start; e < group.End; e++ {
			if p.Profit[e] == 0 {
				fillers = append(fillers, e)
			}
		}
		slices.SortStableFunc(fillers, func(a, b int32) int { return cmp.Compare(p.Cost[a], p.Cost[b]) })
		for _, e := range fillers[min(len(fillers), needs[g]):] {
			fates[e] = problem.Leave
		}
	}
	lean, _ := p.Restrict(fates, p.Groups) // any selection of p can be refilled from what is left
	return lean
}

// dropNeedlessFillers drops those that no minimum needs, the most expensive first.
func dropNeedlessFillers(p *problem.Problem, in []bool) {
	type filler struct{ element, group int32 }
	var fillers []filler
	for g, group := range p.Groups {
		for e := group.Start; e < group.End; e++ {
			if in[e] && p.Profit[e] == 0 {
				fillers = append(fillers, filler{e, int32(g)})
			}
		}
	}
	slices.SortStableFunc(fillers, func(a, b filler) int { return cmp.Compare(p.Cost[b.element], p.Cost[a.element]) })
	counts := p.Counts(in)
	for _, f := range fillers {
		g := f.group
		for g >= 0 && counts[g] > p.Groups[g].Min {
			g = p.Groups[g].Parent
		}
		if g >= 0 {
			continue
		}
		in[f.element] = false
		for g = f.group; g >= 0; g = p.Groups[g].Parent {
			counts[g]--
		}
	}
}

// addOtherFillings lists the selections that differ from one only in which fillers they hold, while
// there is room. It is Lawler's partition again, and any selection of a part will do as its best.
func (r *ranker) addOtherFillings(in []bool, s Solved) error {
	first, filled := fillersOf(r.whole, r.whole.Pose(in).In)
	if !filled {
		return nil
	}
	for parts := []candidate{first}; len(parts) > 0; parts = parts[1:] {
		c := parts[0]
		fates := make([]problem.Fate, c.part.Len())
		for e, chosen := range c.In {
			if !chosen {
				continue
			}
			if r.full() {
				return nil
			}
			if err := r.withinLimits(); err != nil {
				return err
			}
			fates[e] = problem.Leave
			if other, found := r.anySelection(c.part, fates); found {
				r.add(other.part.Answer(other.In), s)
				r.know(s.Profit)
				r.hold(other.part, c.part)
				parts = append(parts, other)
			}
			fates[e] = problem.Take
		}
	}
	return nil
}

// fillersOf returns the problem of choosing as many fillers as a selection holds, and reports whether it holds any.
func fillersOf(p *problem.Problem, in []bool) (candidate, bool) {
	fates, filled := make([]problem.Fate, p.Len()), false
	for e, chosen := range in {
		if p.Profit[e] > 0 {
			fates[e] = problem.As(chosen)
		} else if chosen {
			filled = true
		}
	}
	if !filled {
		return candidate{}, false
	}
	bounds := p.Bounds()
	bounds[p.Root()].Cap = p.Counts(in)[p.Root()]
	fillers, _ := p.Restrict(fates, bounds) // the selection shows that it is feasible
	return candidate{fillers, Solved{In: fillers.Project(in).In}}, true
}

// anySelection settles some fillers and chooses among the rest.
func (r *ranker) anySelection(p *problem.Problem, fates []problem.Fate) (candidate, bool) {
	part, feasible := p.Restrict(fates, p.Groups)
	if !feasible {
		return candidate{}, false
	}
	guide, _ := relax.Solve(r.ctx, part) // its base fits the budget even if it was cut short
	if guide == nil {
		return candidate{}, false
	}
	return candidate{part, Solved{In: guide.Base.In}}, true
}
