package search

import (
	"math"
	"math/rand/v2"
)

// neighbourhood looks for a better selection near a centre: the best so far, or the relaxation's
// point. It decides most columns as the centre has them, and searches the rest.
type neighbourhood struct {
	root   *tree     // over the whole problem, with a state of its own
	point  []float64 // the relaxation's
	random *rand.Rand
	turn   int
	kind   int
	sizes  [kinds]float64 // how many columns to leave open; each follows what can be searched in time
	wasted [kinds]int64   // the work of the searches that did not pay for themselves
	due    int64          // on the search's clock: when it is next its turn
	busy   bool
}

// The kinds of neighbourhood, by the columns that they leave open.
const (
	doubtful = iota // where the centre is not what the relaxation says, and some that lose least
	adjacent        // those of a few rows that share columns: some bins, say, or some periods
	diving          // all that the relaxation has not made whole, one after another
	kinds
)

func newNeighbourhood() *neighbourhood {
	return &neighbourhood{sizes: [kinds]float64{doubtful: 16, adjacent: 64}, random: rand.New(rand.NewPCG(1, 2))}
}

// moveTo takes the problem, the point and the losses from a tree whose relaxation is solved.
func (n *neighbourhood) moveTo(root *tree) {
	n.root, n.point = root.search.newTree(root.state.Problem, None, unlimited), make([]float64, len(root.point))
	n.root.state.Propagate()
	n.root.top, n.root.bound = n.root.state.Mark(), root.bound
	n.root.lp = root.lp.For(n.root.state)
	root.lp.Point(n.point)
	root.search.hold(root.state.Bytes()/2 + 2*root.lp.Bytes())
}

// improve searches neighbourhoods if it is their turn. They get a sixth of all work, and go on
// beyond it while they close the gap.
func (s *search) improve() {
	n := s.near
	if n.busy {
		return
	}
	n.busy = true
	if s.outerTurn != nil {
		s.outerTurn()
	}
	for ; s.work >= n.due && !s.finished(); n.turn++ {
		n.pickKind()
		before, wanted := s.work, s.wanted()
		effort := max(4*stride, s.work/100, int64(100*n.root.state.Size))
		if n.turn == 0 {
			effort = max(effort, s.work/2)
		}
		n.search(s, effort)
		closed := (float64(s.wanted()) - float64(wanted)) / (float64(s.bound) - float64(wanted) + 1)
		// A search has paid for itself if it closed a larger share of the gap than it took of all work.
		if spent := s.work - before + 1; closed <= min(0.3, float64(spent)/float64(s.work+1)) {
			n.due = before + 6*spent
			n.wasted[n.kind] += spent
		}
	}
	n.busy = false
}

// pickKind takes the kind that has wasted least.
func (n *neighbourhood) pickKind() {
	n.kind = doubtful
	for kind, wasted := range n.wasted {
		if wasted < n.wasted[n.kind] && n.suits(kind) {
			n.kind = kind
		}
	}
}

// suits reports whether a kind of neighbourhood is of any use for the problem.
func (n *neighbourhood) suits(kind int) bool {
	switch kind {
	case adjacent:
		return len(n.root.state.Rows) > n.root.search.many
	case diving:
		return n.root.hasManyFractions()
	}
	return true
}

func (n *neighbourhood) search(s *search, effort int64) {
	state, centre := n.root.state, s.pool.best.Counts
	defer n.root.sync()
	defer state.Undo(n.root.top)
	if centre == nil && n.turn%2 == 1 { // Any selection is welcome.
		if s.exhaust(n.root, None, effort) {
			s.proven(s.wanted())
		}
		return
	}
	if n.kind == diving {
		n.root.dive(n.random.Float64()*0.6, 2*effort)
		return
	}
	atPoint := centre == nil || n.turn == 0
	if atPoint {
		centre, n.kind = roundedPoint(state, n.point), doubtful
	} else {
		centre = state.Nearest(centre)
	}
	order, open := n.order(centre, atPoint)
	state.Work += int64(100 * len(order))
	for _, r := range order {
		if len(state.Open()) <= open {
			break
		}
		if !prefer(state, r.column, centre[r.column]) {
			return
		}
	}
	before := s.work
	gotThrough := s.exhaust(n.root, None, effort)
	n.resize(gotThrough, s.work-before, effort)
}

// resize makes the next neighbourhood of this kind one that can just be searched within the effort.
func (n *neighbourhood) resize(gotThrough bool, spent, effort int64) {
	size, most := &n.sizes[n.kind], float64(len(n.point)+16)
	switch {
	case !gotThrough:
		*size = max(*size/1.3, 12)
	case spent < effort/8:
		*size = min(*size*2, most)
	default:
		*size = min(*size*1.2, most)
	}
}

// order returns the open columns in the order in which to decide them, and how many to leave open.
func (n *neighbourhood) order(centre []int64, atPoint bool) (order []ranked, open int) {
	state, size := n.root.state, n.sizes[n.kind]
	differs := func(j int32) bool { return math.Abs(n.point[j]-float64(centre[j])) > 1e-6 }
	if n.kind == adjacent {
		distances := n.distances(centre, differs, int(4*size))
		return rank(state.Open(), func(j int32) float64 { return distances[j] }), int(size)
	}
	differing := 0
	order = rank(state.Open(), func(j int32) float64 {
		if differs(j) {
			differing++
			return -n.random.Float64()
		}
		return (math.Abs(n.root.bound.Gain[j]) + 0.1*float64(state.Step)) * (0.2 + n.random.Float64())
	})
	if !atPoint {
		differing = min(differing, int(4*size))
	}
	return order, int(size) + differing
}

// distances walks from row to row until it has met so many columns, and numbers them as it meets them.
// It starts where the centre differs from the point, and crosses to another row by a column that either has.
func (n *neighbourhood) distances(centre []int64, differs func(j int32) bool, count int) []float64 {
	state := n.root.state
	unmet := float64(len(centre) + 1)
	distances, visited := make([]float64, len(centre)), make([]bool, len(state.Rows))
	var starts, frontier []int32
	for _, j := range state.Open() {
		distances[j] = unmet
		if differs(j) {
			starts = append(starts, j)
		}
	}
	met := 0
	meet := func(j int32) {
		if distances[j] != unmet {
			return
		}
		met++
		distances[j] = float64(met)
		if centre[j] == 0 && !differs(j) {
			return
		}
		for _, e := range state.Columns[j] {
			if !visited[e.Index] && len(state.Rows[e.Index].Terms) <= count/2 {
				visited[e.Index], frontier = true, append(frontier, e.Index)
			}
		}
	}
	for met < count && len(starts)+len(frontier) > 0 {
		if len(frontier) == 0 {
			meet(n.draw(&starts))
			continue
		}
		// Of two rows the shorter goes first, so that an element's options are met together.
		row, other := n.draw(&frontier), -1
		if len(frontier) > 0 {
			other = n.random.IntN(len(frontier))
		}
		if other >= 0 && len(state.Rows[frontier[other]].Terms) < len(state.Rows[row].Terms) {
			row, frontier[other] = frontier[other], row
		}
		for _, term := range state.Rows[row].Terms {
			meet(term.Index)
		}
	}
	return distances
}

// draw takes a random member out of a list.
func (n *neighbourhood) draw(list *[]int32) int32 {
	k, last := n.random.IntN(len(*list)), len(*list)-1
	drawn := (*list)[k]
	(*list)[k], *list = (*list)[last], (*list)[:last]
	return drawn
}
