package feasibility

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/lang"
)

// filling is the cheapest way to meet the bounds within one node.
type filling struct {
	cost  lang.Number
	spare []int32 // elements that could still be added, all at once
	worst int32   // once spare has been cut: no more expensive element can be of use
	isCut bool
}

// cheapest returns the cost of each node's cheapest filling. From the leaves up, a node takes
// the cheapest spare elements that its min still needs, and passes on the next cheapest,
// as many as its cap has room for. Any other choice can be exchanged for this one at no loss.
func (t *tree) cheapest() []lang.Number {
	fillings := make([]filling, len(t.nodes))
	useful := t.usefulSpares()
	for i := range t.Elements {
		e := &t.Elements[i]
		if f := &fillings[e.Group+1]; e.Required {
			f.cost = f.cost.Add(e.Cost)
		} else if !e.Excluded {
			t.offer(f, int32(i), useful[e.Group+1])
		}
	}
	costs := make([]lang.Number, len(t.nodes))
	for n := len(t.nodes) - 1; n >= 0; n-- {
		f, needed := &fillings[n], t.least(n)-t.nodes[n].demand
		if needed > 0 || len(f.spare) > useful[n] {
			t.cut(f, useful[n])
		}
		for _, e := range f.spare[:needed] {
			f.cost = f.cost.Add(t.Elements[e].Cost)
		}
		costs[n] = f.cost
		if n > 0 {
			above := &fillings[t.parent(n)]
			above.cost = above.cost.Add(f.cost)
			for _, e := range f.spare[needed:] {
				t.offer(above, e, useful[t.parent(n)])
			}
		}
		f.spare = nil
	}
	return costs
}

// usefulSpares returns for each node how many elements beyond its parts'
// demand the minimums at and above it could take, as far as its cap allows.
func (t *tree) usefulSpares() []int {
	useful := make([]int, len(t.nodes))
	for n := range t.nodes {
		wanted := t.least(n)
		if n > 0 {
			wanted += useful[t.parent(n)]
		}
		useful[n] = min(wanted, t.most(n)) - t.nodes[n].demand
	}
	return useful
}

// offer keeps little more than the cheapest few, so that a small min over a million elements sorts next to nothing.
func (t *tree) offer(f *filling, element int32, keep int) {
	if keep == 0 || f.isCut && t.compareCosts(element, f.worst) > 0 {
		return
	}
	f.spare = append(f.spare, element)
	if len(f.spare) > 2*keep {
		t.cut(f, keep)
	}
}

func (t *tree) cut(f *filling, keep int) {
	slices.SortFunc(f.spare, t.compareCosts)
	if len(f.spare) > keep {
		f.spare = f.spare[:keep]
		f.worst = f.spare[keep-1]
		f.isCut = true
	}
}

func (t *tree) compareCosts(a, b int32) int {
	return cmp.Or(t.Elements[a].Cost.Cmp(t.Elements[b].Cost), cmp.Compare(a, b))
}
