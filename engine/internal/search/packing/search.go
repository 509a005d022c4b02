package packing

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

type coverer struct {
	*Graph
	owed              []int64 // by vertex: its value less the shares of its cliques so far
	uncovered, common set
	work              int64
}

func newCoverer(g *Graph) *coverer {
	n := len(g.columns)
	return &coverer{Graph: g, owed: make([]int64, n), uncovered: newSet(n), common: newSet(n)}
}

// cover gives out shares from the allowance, and returns what is left of it. It sets rest to the
// candidates that it could not cover.
func (c *coverer) cover(candidates, rest set, values []int64, allowance int64) int64 {
	clear(rest)
	uncovered, common := c.uncovered, c.common
	owed := c.owed
	copy(uncovered, candidates)
	for v := range candidates.all {
		owed[v] = values[v]
		if values[v] <= 0 {
			uncovered.remove(v)
		}
		c.work += 2
	}
	for first := uncovered.first(0); first >= 0; first = uncovered.first(first) {
		share := owed[first]
		if share > allowance {
			uncovered.remove(first)
			rest.add(first)
			continue
		}
		allowance -= share
		copy(common, uncovered)
		for v := first; v >= 0; v = common.first(v) {
			owed[v] -= share
			if owed[v] <= 0 {
				uncovered.remove(v)
			}
			for w := v >> 6; w < len(common); w++ {
				common[w] &= c.rivals[v][w]
			}
			c.work += int64(4 + len(common))
		}
	}
	return allowance
}

type search struct {
	*coverer
	state  *linear.State
	seeker linear.Seeker
	rooms  []int64  // by limit
	path   []int    // the vertices in hand
	sets   [][3]set // by depth
}

// Search offers the seeker every selection that it wants, of the state that the graph was made from.
func (g *Graph) Search(s *linear.State, seeker linear.Seeker) {
	r := &search{coverer: newCoverer(g), state: s, seeker: seeker}
	for _, l := range g.limits {
		r.rooms = append(r.rooms, l.room)
	}
	r.expand(fullSet(len(g.columns)), s.Taken, g.start)
}

// expand searches the selections that add candidates to the vertices in hand. It changes the set.
func (r *search) expand(candidates set, profit int64, rung int) {
	if profit >= r.seeker.Wanted() {
		r.offer()
	}
	depth, n := len(r.path), len(r.columns)
	if len(r.sets) == depth {
		r.sets = append(r.sets, [3]set{newSet(n), newSet(n), newSet(n)})
	}
	sets := r.sets[depth]
	rest, rung := r.fewest(candidates, sets[0], sets[1], r.seeker.Wanted()-profit, rung)
	r.state.Work, r.work = r.state.Work+r.work+20, 0
	for v, next := rest.last(), sets[2]; v >= 0 && !r.seeker.Halted(); v = rest.last() {
		rest.remove(v)
		candidates.remove(v)
		for w := range next {
			next[w] = candidates[w] &^ r.rivals[v][w]
		}
		for k, l := range r.limits {
			r.rooms[k] -= l.weights[v]
			for u := range next.all {
				if l.weights[u] > r.rooms[k] {
					next.remove(u)
				}
			}
		}
		r.path = append(r.path, v)
		r.expand(next, profit+r.profit[v], rung)
		r.path = r.path[:depth]
		for k, l := range r.limits {
			r.rooms[k] += l.weights[v]
		}
	}
}

// fewest returns candidates of which one must be taken to gain so much, as one of the two spare
// sets. It moves along the ladder for as long as that makes them fewer.
func (r *search) fewest(candidates, rest, other set, gain int64, rung int) (set, int) {
	needed := r.scale * min(max(gain, 0), r.total+1)
	try := func(rung int, into set) int {
		if rung < 0 || rung >= len(r.ladder) {
			return math.MaxInt
		}
		if allowance := needed - 1 - r.ladder[rung].price*r.rooms[0]; allowance < 0 {
			copy(into, candidates)
		} else {
			r.cover(candidates, into, r.ladder[rung].values, allowance)
		}
		return into.count()
	}
	count, all := try(rung, rest), candidates.count()
	for _, step := range [2]int{1, -1} {
		for count > 2 {
			fewer := try(rung+step, other)
			stillTooHigh := fewer == all && count == all && step == 1
			if fewer >= count && !stillTooHigh {
				break
			}
			rung, count = rung+step, fewer
			rest, other = other, rest
		}
	}
	return rest, rung
}

func (r *search) offer() {
	s := r.state
	defer s.Undo(s.Mark())
	for _, v := range r.path {
		s.Fix(r.columns[v], 1)
	}
	for len(s.Open()) > 0 {
		s.Fix(s.Open()[0], 0)
	}
	if s.Propagate() {
		r.seeker.Offer()
	}
}
