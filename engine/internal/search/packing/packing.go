// Package packing searches a problem in which many pairs of columns conflict, and every other row
// only limits what may be taken. The simplex is slow there, and its bound is weak.
//
// A selection holds at most one column of a clique, a set whose columns all conflict. So if some
// cliques are each given a share, and every column's value is covered by the shares of its cliques,
// the shares add up to a bound. A node covers as many columns as it can with shares that stay below
// what the target needs. A selection of interest then holds one of the rest, and only those are tried.
//
// A column's value is its profit less a price for its weight in the tightest row. A node picks the
// price from a ladder of them. Everything is in integers.
package packing

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Graph is the open part of a problem, with its columns numbered as vertices.
type Graph struct {
	// Density is the share of all pairs that conflict.
	Density float64

	columns []int32 // by vertex
	profit  []int64 // by vertex
	rivals  []set   // by vertex
	limits  []limit // the tightest first
	total   int64   // of the profits, without their signs
	scale   int64   // what profits are multiplied by, so that prices can be whole
	ladder  []rung  // by falling price
	start   int     // the rung with the least bound on the whole
}

// limit is a row that is not a clique.
type limit struct {
	weights []int64 // by vertex
	room    int64
}

type rung struct {
	price  int64
	values []int64 // by vertex
}

// New returns the graph of a propagated state, or nil if the problem is not of this kind or has
// few conflicts.
func New(s *linear.State) *Graph {
	const mostVertices, mostLimits = 4096, 8
	if slices.ContainsFunc(s.Open(), func(j int32) bool { return s.Upper[j] > 1 }) {
		return nil
	}
	var cliques, limits []int
	isHeavy := func(term linear.Entry) bool { return term.Weight != 1 && s.IsOpen(term.Index) }
	for i, row := range s.Rows {
		switch sum := &s.Sums[i]; {
		case !sum.Binds():
		case sum.Least < sum.Min || sum.Least < sum.Taken: // it has a minimum, or a negative weight
			return nil
		case sum.Max-sum.Taken == 1 && !slices.ContainsFunc(row.Terms, isHeavy):
			cliques = append(cliques, i)
		default:
			limits = append(limits, i)
		}
	}
	g := &Graph{columns: slices.Sorted(slices.Values(s.Open()))}
	for _, j := range g.columns {
		g.total += max(s.Profit[j], -s.Profit[j])
	}
	if n := len(g.columns); n > mostVertices || len(cliques) <= n/2 || len(limits) > mostLimits || g.total >= 1<<58 {
		return nil
	}
	g.scale = max(1, 1<<48/(g.total+1))
	share := func(sum *linear.Sum) float64 { return float64(sum.Max-sum.Taken) / float64(sum.Most-sum.Taken) }
	slices.SortStableFunc(limits, func(a, b int) int { return cmp.Compare(share(&s.Sums[a]), share(&s.Sums[b])) })
	g.build(s, cliques, limits)

	// Covering starts from the first vertex and branching from the last, so the most valuable go last.
	values, rank := g.ladder[g.start].values, make([]int, len(s.Ranges))
	for v, j := range g.columns {
		rank[j] = v
	}
	slices.SortStableFunc(g.columns, func(a, b int32) int {
		return cmp.Or(cmp.Compare(values[rank[a]], values[rank[b]]), g.rivals[rank[a]].count()-g.rivals[rank[b]].count())
	})
	g.build(s, cliques, limits)
	return g
}

// build fills in the graph for its order of columns.
func (g *Graph) build(s *linear.State, cliques, limits []int) {
	n, vertex := len(g.columns), make([]int, len(s.Ranges))
	g.rivals, g.profit = make([]set, n), make([]int64, n)
	g.limits = nil
	for v, j := range g.columns {
		vertex[j] = v
		g.rivals[v], g.profit[v] = newSet(n), s.Profit[j]
	}
	each := func(row int, visit func(v int, weight int64)) {
		for _, term := range s.Rows[row].Terms {
			if s.IsOpen(term.Index) {
				visit(vertex[term.Index], term.Weight)
			}
		}
	}
	members := newSet(n)
	for _, i := range cliques {
		clear(members)
		each(i, func(v int, _ int64) { members.add(v) })
		each(i, func(v int, _ int64) { g.rivals[v].addAll(members) })
	}
	pairs := 0
	for v, rivals := range g.rivals {
		rivals.remove(v)
		pairs += rivals.count()
	}
	g.Density = float64(pairs) / float64(n*(n-1))
	for _, i := range limits {
		l := limit{make([]int64, n), s.Sums[i].Max - s.Sums[i].Taken}
		each(i, func(v int, weight int64) { l.weights[v] = weight })
		g.limits = append(g.limits, l)
	}
	if len(g.limits) == 0 {
		g.limits = []limit{{weights: make([]int64, n)}}
	}
	g.buildLadder()
}

// buildLadder takes its prices from the columns' own ratios of profit to weight.
func (g *Graph) buildLadder() {
	var ratios []float64
	tightest, weights := g.limits[0], 0.0
	for v, weight := range tightest.weights {
		weights += float64(weight)
		if weight > 0 && g.profit[v] > 0 {
			ratios = append(ratios, float64(g.scale*g.profit[v])/float64(weight))
		}
	}
	slices.SortFunc(ratios, func(a, b float64) int { return cmp.Compare(b, a) })
	var prices []int64
	add := func(price float64) { prices = append(prices, int64(min(price, 0x1p60/(weights+1)))) }
	for k := 0.0; int(k) < len(ratios); k = max(k+1, 1.3*k) {
		add(ratios[int(k)])
	}
	for _, factor := range []float64{1, 0.95, 0.5} {
		if len(ratios) > 0 {
			add(factor * ratios[len(ratios)-1])
		}
	}
	g.ladder = nil
	n, least := len(g.columns), int64(math.MaxInt64)
	c := newCoverer(g)
	for k, price := range slices.Compact(append(prices, 0)) {
		r := rung{price, make([]int64, n)}
		for v := range r.values {
			r.values[v] = g.scale*g.profit[v] - price*tightest.weights[v]
		}
		g.ladder = append(g.ladder, r)
		const plenty = 1 << 60
		if bound := price*tightest.room + plenty - c.cover(fullSet(n), newSet(n), r.values, plenty); bound < least {
			g.start, least = k, bound
		}
	}
}
