// Package feasibility decides without search whether a laminar model has any
// selection, and if not, names the smallest conflict.
//
// From the leaves up, the counts that a group can take form an interval: at least its min and
// what its parts demand, at most its cap and what its parts can supply. The bounds can all be
// met just where no interval is empty. The budget can then be met just where the cheapest way
// to meet them fits, and on a tree that way is found greedily.
//
// That settles a model that has nothing else. Group limits, constraints and links are each checked
// alone, which finds the common slips. A conflict among several of them takes a search, and is left to the solve.
// So is one that turns on which option an element has: all this works on the model as package coarse sees it.
package feasibility

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
)

// tree is a model with the budget block as node 0, and group g as node g+1.
type tree struct {
	*coarse.View
	priced bool // the costs and the limit are known
	trials int  // see [tree.suffices]
	nodes  []node
	causes map[*lang.Element]*lang.Link // of the elements that only a link makes required or excluded
}

type node struct {
	required, allowed int // of its own elements and its subgroups'
	demand, supply    int // the least and the most that its parts can give
	conflicted        bool
}

// Check returns the model's infeasible errors. Where priced is
// false the costs and the limit are unknown, and no limit is checked.
func Check(view *coarse.View, priced bool) lang.Diagnostics {
	t := &tree{View: view, priced: priced}
	if !view.IsExact() {
		if diags := append(t.checkOptions(), t.checkSharedMinimums()...); len(diags) > 0 {
			return diags
		}
	}
	return t.check()
}

func (t *tree) check() lang.Diagnostics {
	t.nodes = make([]node, len(t.Groups)+1)
	if conflicts := t.count(); len(conflicts) > 0 {
		return t.reportCounts(conflicts)
	}
	diags := t.checkConstraints()
	if t.priced && t.least(0) > 0 {
		diags = append(diags, t.checkLimits()...)
	}
	return diags
}

func (t *tree) bounds(n int) *lang.Bounds {
	if n == 0 {
		return &t.Budget.Bounds
	}
	return &t.Groups[n-1].Bounds
}

func (t *tree) parent(n int) int { return t.Groups[n-1].Parent + 1 }

func (t *tree) least(n int) int { return max(t.bounds(n).Min, t.nodes[n].demand) }

func (t *tree) most(n int) int {
	if limit := t.bounds(n).Cap; limit != lang.NoCap {
		return min(limit, t.nodes[n].supply)
	}
	return t.nodes[n].supply
}

// count works out every interval, and returns the nodes where one is empty though none
// inside is. A conflict further out may only follow from such a one, and is not reported.
func (t *tree) count() (conflicts []int) {
	for i := range t.Elements {
		e := &t.Elements[i]
		n := &t.nodes[e.Group+1]
		if e.Required {
			n.required++
			n.demand++
		}
		if e.Required || !e.Excluded {
			n.allowed++
			n.supply++
		}
	}
	for n := len(t.nodes) - 1; n >= 0; n-- {
		own := &t.nodes[n]
		if !own.conflicted && t.least(n) > t.most(n) {
			own.conflicted = true
			conflicts = append(conflicts, n)
		}
		if n > 0 {
			above := &t.nodes[t.parent(n)]
			above.required += own.required
			above.allowed += own.allowed
			above.demand += t.least(n)
			above.supply += t.most(n)
			above.conflicted = above.conflicted || own.conflicted
		}
	}
	slices.Reverse(conflicts)
	return conflicts
}

// inside returns the outermost groups within node n that match. Those within a node follow it directly.
func (t *tree) inside(n int, matches func(n int) bool) []int {
	var found []int
	covered := map[int]bool{}
	for m := n + 1; m < len(t.nodes) && t.parent(m) >= n; m++ {
		if covered[t.parent(m)] {
			covered[m] = true
		} else if matches(m) {
			covered[m], found = true, append(found, m)
		}
	}
	return found
}

// elementsOf returns those of node n's elements that match.
func (t *tree) elementsOf(n int, matches func(*lang.Element) bool) []*lang.Element {
	var found []*lang.Element
	for _, i := range t.members(n) {
		if e := &t.Elements[i]; matches(e) {
			found = append(found, e)
		}
	}
	return found
}

func (t *tree) members(n int) []int32 {
	if n == 0 {
		return indexes.All(len(t.Elements))
	}
	return t.Groups[n-1].Members
}
