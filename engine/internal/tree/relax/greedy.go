package relax

import (
	"github.com/blm-lang/blmc/engine/internal/parallel"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Price is a price on the budget: Profit for every Cost. The zero Cost is an infinite price.
type Price struct{ Profit, Cost int64 }

// weight returns profit − λ × cost, times the price's denominator.
func (price Price) weight(cost, profit int64) wide.Int {
	return wide.Mul(profit, price.Cost).Sub(wide.Mul(cost, price.Profit))
}

// Float returns the price for one unit of cost.
func (price Price) Float() float64 { return float64(price.Profit) / float64(price.Cost) }

type candidate struct {
	weight  wide.Int
	element int32
}

// greedy finds the heaviest selection within the groups' bounds, for one price after another.
type greedy struct {
	*problem.Problem
	stack  []candidate // what finished groups have passed up and their parents have yet to see
	passed []int32     // by group: how many its subgroups passed up; unused for the root
	needy  []bool      // by group: a minimum here or above may need elements of no weight
	deep   bool        // see isDeep

	// In a large problem a second processor takes the groups from half up to the root, and the stack from a place on.
	half, secondBottom int
}

func newGreedy(p *problem.Problem) *greedy {
	g := &greedy{Problem: p, deep: isDeep(p), half: halfOf(p)}
	g.passed, g.needy = make([]int32, len(p.Groups)), make([]bool, len(p.Groups))
	g.secondBottom = g.height(0, g.half)
	g.stack = make([]candidate, max(g.height(0, p.Root()+1), g.secondBottom+g.height(g.half, p.Root())))
	for i := p.Root(); i >= 0; i-- {
		group := p.Groups[i]
		g.needy[i] = group.Need > 0 || group.Parent >= 0 && g.needy[group.Parent]
	}
	return g
}

// halfOf returns the group that starts the second half of the root's subtrees, or the root if they are too
// small to share.
func halfOf(p *problem.Problem) int {
	const large = 20_000
	root := p.Root()
	if inGroups := p.Groups[root].Start; inGroups >= large {
		for i, group := range p.Groups[:root] {
			if int(group.Parent) == root && group.End >= inGroups/2 {
				return i + 1
			}
		}
	}
	return root
}

// height returns the room that some whole subtrees need. The stack is at its highest if every group passes
// up all that it may, which is Cap − Min.
func (g *greedy) height(from, to int) int {
	clear(g.passed)
	var top, highest int32
	for i := from; i < to; i++ {
		group := g.Groups[i]
		highest = max(highest, top+group.End-group.Start)
		top += group.Cap - group.Min - g.passed[i]
		if group.Parent >= 0 {
			g.passed[group.Parent] += group.Cap - group.Min
		}
	}
	return int(highest)
}

// best works bottom up: a group keeps the best candidates that fit under its cap, commits as
// many of them as its minimum still needs, and passes up the rest.
func (g *greedy) best(price Price) problem.Selection {
	if g.deep {
		return g.bestInDeepTree(price)
	}
	in, root := make([]bool, g.Len()), g.Root()
	clear(g.passed)
	var top, secondTop int
	if g.half == root {
		top = g.climb(g.stack, 0, root, price, in)
	} else {
		first, second := g.stack[:g.secondBottom], g.stack[g.secondBottom:]
		parallel.Both(
			func() { top = g.climb(first, 0, g.half, price, in) },
			func() { secondTop = g.climb(second, g.half, root, price, in) },
		)
		top += copy(g.stack[top:], second[:secondTop])
	}
	for _, c := range g.stack[:g.choose(g.stack, top, root, price, in)] {
		in[c.element] = c.weight.Positive()
	}
	return g.Select(in)
}

// climb goes through some whole subtrees of the root, and returns how many candidates they leave on the stack.
func (g *greedy) climb(stack []candidate, from, to int, price Price, in []bool) (top int) {
	for i := from; i < to; i++ {
		bottom := top - int(g.passed[i])
		kept := g.choose(stack[bottom:], top-bottom, i, price, in)
		if parent := g.Groups[i].Parent; int(parent) != g.Root() {
			g.passed[parent] += int32(kept)
		}
		top = bottom + kept
	}
	return top
}

// choose adds a group's own elements to the candidates that its subgroups left on the stack, and returns
// how many it passes up.
func (g *greedy) choose(stack []candidate, top, i int, price Price, in []bool) int {
	group := g.Groups[i]
	top = g.push(stack, top, group, price, g.needy[i])
	need := int(group.Need)
	if room := int(group.Cap-group.Min) + need; top > room {
		moveHeaviestFirst(stack[:top], room)
		top = room
	}
	if need > 0 {
		moveHeaviestFirst(stack[:top], need)
		for _, c := range stack[:need] {
			in[c.element] = true
		}
		copy(stack[:top], stack[max(need, top-need):top])
	}
	return top - need
}

// push stacks a group's own candidates and returns the new top.
func (g *greedy) push(stack []candidate, top int, group problem.Group, price Price, all bool) int {
	profits := g.Profit[group.Start:group.End]
	for i, cost := range g.Cost[group.Start:group.End] {
		weight := price.weight(cost, profits[i])
		stack[top] = candidate{weight, group.Start + int32(i)}
		top += count(all) | count(weight.Positive())
	}
	return top
}

// count compiles to no branch, which matters where the outcome is a coin toss.
func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// moveHeaviestFirst is quickselect: it leaves the k heaviest in front, in no order.
func moveHeaviestFirst(c []candidate, k int) {
	for seed := uint64(len(c)); k > 0 && k < len(c); seed++ {
		if k == 1 {
			best := 0
			for i := range c {
				if c[best].weight.Less(c[i].weight) {
					best = i
				}
			}
			c[0], c[best] = c[best], c[0]
			return
		}
		pivot := pivotNear(c, k, seed)
		heavier := moveAboveFirst(c, pivot)
		if heavier == 0 {
			// Only now are ties worth a pass of their own.
			heavier = moveAboveFirst(c, pivot.Sub(wide.Mul(1, 1)))
			if heavier >= k {
				return
			}
		}
		if heavier >= k {
			c = c[:heavier]
		} else {
			c, k = c[heavier:], k-heavier
		}
	}
}

// pivotNear returns a weight whose rank in a sample matches k. The pivots decide which of equal
// elements are taken, so another rule would change the selections that users have seen.
func pivotNear(c []candidate, k int, seed uint64) wide.Int {
	var sample [15]wide.Int
	size := min(len(sample), 1+len(c)/16)
	for i := range size {
		weight := c[(scramble(seed<<4+uint64(i))>>32)*uint64(len(c))>>32].weight
		for ; i > 0 && sample[i-1].Less(weight); i-- {
			sample[i] = sample[i-1]
		}
		sample[i] = weight
	}
	return sample[k*size/len(c)]
}

func moveAboveFirst(c []candidate, limit wide.Int) int {
	above := 0
	for i, next := range c {
		c[i], c[above] = c[above], next
		above += count(limit.Less(next.weight))
	}
	return above
}

// scramble is a fixed hash, where chance is wanted and the result must still repeat.
func scramble(x uint64) uint64 {
	x = (x + 1) * 0x9E3779B97F4A7C15
	x = (x ^ x>>31) * 0xD6E8FEB86659FD93
	return x ^ x>>32
}
