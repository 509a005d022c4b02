package symmetry

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// graph has a vertex for each variable: the columns, and then the rows. Vertices that a swap can
// exchange have the same colour, and others seldom do.
type graph struct {
	*linear.State
	n       int32
	colours []uint64
	moved   []bool // by vertex: it is a row that a family found so far moves

	partner []int32 // by vertex: where the swap in hand takes it
	pairs   [][2]int32
	weights []int64 // by vertex; all zero between calls
}

func mix(a, b uint64) uint64 {
	x := (a ^ b*0xbf58476d1ce4e5b9) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0x94d049bb133111eb
}

func newGraph(s *linear.State) *graph {
	const rounds = 3
	n, size := len(s.Profit), len(s.Profit)+len(s.Rows)
	g := &graph{
		State: s, n: int32(n), colours: make([]uint64, size), moved: make([]bool, size),
		partner: make([]int32, size), weights: make([]int64, size),
	}
	for v := range int32(size) {
		label := g.label(v)
		g.partner[v], g.colours[v] = v, mix(mix(1, uint64(label[0])), uint64(label[1]))
	}
	for range rounds {
		next := slices.Clone(g.colours)
		for v := range int32(size) {
			for other, weight := range g.neighbours(v) {
				next[v] += mix(g.colours[other], uint64(weight))
			}
		}
		g.colours = next
	}
	s.Work += int64(10*rounds*s.Size + 100*size)
	return g
}

// label returns what a swap must keep of a vertex, beside its weights.
func (g *graph) label(v int32) [2]int64 {
	if v < g.n {
		return [2]int64{g.Profit[v], g.Upper[v]}
	}
	return [2]int64{g.Rows[v-g.n].Min, g.Rows[v-g.n].Max}
}

func (g *graph) counts(row int32) bool { return g.Rows[row].Kind < linear.Cut }

// neighbours yields the vertices that share an entry with a vertex, and the entries' weights.
func (g *graph) neighbours(v int32) func(yield func(int32, int64) bool) {
	return func(yield func(int32, int64) bool) {
		if v < g.n {
			for _, e := range g.Columns[v] {
				if g.counts(e.Index) && !yield(g.n+e.Index, e.Weight) {
					return
				}
			}
			return
		}
		for _, term := range g.Rows[v-g.n].Terms {
			if !yield(term.Index, term.Weight) {
				return
			}
		}
	}
}

// classes returns the sets of two or more vertices with one colour: the longest rows first, and the columns last.
func (g *graph) classes() (classes [][]int32) {
	places := make(map[uint64]int32, len(g.colours)) // by colour: its first vertex
	members := map[int32][]int32{}                   // by first vertex: the others
	for v := range int32(len(g.colours)) {
		if v >= g.n && !g.counts(v-g.n) {
			continue
		}
		if first, isKnown := places[g.colours[v]]; isKnown {
			members[first] = append(members[first], v)
		} else {
			places[g.colours[v]] = v
		}
	}
	for first, others := range members {
		classes = append(classes, append([]int32{first}, others...))
	}
	length := func(v int32) int {
		if v < g.n {
			return 0
		}
		return len(g.Rows[v-g.n].Terms)
	}
	slices.SortFunc(classes, func(a, b []int32) int { return cmp.Or(length(b[0])-length(a[0]), int(a[0]-b[0])) })
	return classes
}
