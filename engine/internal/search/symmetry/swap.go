package symmetry

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// gather makes a family of the first vertex of a class and those that can be swapped with it. It returns the rest.
//
// Every swap exchanges the first block with another, and no two blocks overlap. So three of them in
// turn swap any two blocks.
func (g *graph) gather(class []int32, isSpent func() bool) (blocks family, rest []int32) {
	taken := map[int32]bool{}
	isTaken := func(j int32) bool { return taken[j] }
	for _, other := range class[1:] {
		if isSpent() {
			break
		}
		first, second := g.swap(class[0], other)
		isAligned := len(blocks) == 0 || slices.Equal(first, blocks[0])
		hasColumns := len(first) > 0 && first[0] < g.n
		if !hasColumns || !isAligned || slices.ContainsFunc(second, isTaken) {
			rest = append(rest, other)
			continue
		}
		if len(blocks) == 0 {
			blocks = family{first}
		}
		blocks = append(blocks, second)
		for k, v := range second {
			taken[v] = true
			g.moved[v], g.moved[first[k]] = v >= g.n, v >= g.n
		}
	}
	return blocks, rest
}

// swap looks for a symmetry that exchanges two vertices and moves little else. It returns those that move
// on the side of the first, ascending, and their partners; or nothing.
func (g *graph) swap(a, b int32) (first, second []int32) {
	defer func() {
		for _, pair := range g.pairs {
			g.partner[pair[0]], g.partner[pair[1]] = pair[0], pair[1]
		}
		g.pairs = g.pairs[:0]
	}()
	g.pair(a, b)
	for k := 0; k < len(g.pairs); k++ {
		// Only columns that are the same in every row start a family. Others are found from their rows.
		if !g.pairNeighbours(g.pairs[k][0], g.pairs[k][1]) || a < g.n && len(g.pairs) > 1 {
			return nil, nil
		}
	}
	if slices.ContainsFunc(g.pairs, func(pair [2]int32) bool { return !g.maps(pair[0], pair[1]) }) {
		return nil, nil
	}
	slices.SortFunc(g.pairs, func(x, y [2]int32) int { return int(x[0] - y[0]) })
	for _, pair := range g.pairs {
		first, second = append(first, pair[0]), append(second, pair[1])
	}
	return first, second
}

func (g *graph) pair(a, b int32) {
	g.partner[a], g.partner[b] = b, a
	g.pairs = append(g.pairs, [2]int32{a, b})
}

// pairNeighbours pairs the neighbours that only one of two vertices has. Among those of one colour
// and weight it goes by their order, which is right where the blocks were written alike.
func (g *graph) pairNeighbours(a, b int32) bool {
	own, others := g.unmatched(a, b), g.unmatched(b, a)
	if len(own) != len(others) {
		return false
	}
	for k, e := range own {
		x, y := e.Index, others[k].Index
		if g.colours[x] != g.colours[y] || x == y || g.partner[x] != x || g.partner[y] != y {
			return false
		}
		g.pair(x, y)
	}
	return true
}

// unmatched lists the neighbours of a that have no partner yet, and that b lacks at the same weight.
func (g *graph) unmatched(a, b int32) (list []linear.Entry) {
	defer g.spread(b)()
	for v, weight := range g.neighbours(a) {
		if g.partner[v] == v && g.weights[v] != weight {
			list = append(list, linear.Entry{Index: v, Weight: weight})
		}
		g.Work += 20
	}
	slices.SortFunc(list, func(x, y linear.Entry) int {
		byColour := cmp.Compare(g.colours[x.Index], g.colours[y.Index])
		return cmp.Or(byColour, cmp.Compare(x.Weight, y.Weight), int(x.Index-y.Index))
	})
	return list
}

// maps reports whether the swap in hand turns one vertex, with all its entries, into another. If that
// holds for every pair, then every entry keeps its weight, and the swap is a symmetry.
func (g *graph) maps(a, b int32) bool {
	if (a < g.n) != (b < g.n) || g.label(a) != g.label(b) {
		return false
	}
	defer g.spread(b)()
	surplus := 0
	for range g.neighbours(b) {
		surplus++
	}
	for v, weight := range g.neighbours(a) {
		if g.weights[g.partner[v]] != weight {
			return false
		}
		surplus--
	}
	return surplus == 0
}

// spread writes a vertex's weights into g.weights, and returns the function that clears them.
func (g *graph) spread(v int32) func() {
	for other, weight := range g.neighbours(v) {
		g.weights[other] = weight
	}
	return func() {
		for other := range g.neighbours(v) {
			g.weights[other] = 0
		}
	}
}
