package search

import (
	"math"
	"math/rand/v2"
)

// neighbourhood looks for a better selection near a centre: the best so far, or the relaxation's
// point. It decides most columns as the centre has them, and leaves open the doubtful ones: those
// where the centre is not what the relaxation says, and some of those that lose least.
type neighbourhood struct {
	root   *tree     // over the whole problem, with a state of its own
	point  []float64 // the relaxation's
	size   float64   // how many that lose least to leave open; it follows what can be searched in time
	random *rand.Rand
	turn   int
	due    int64 // on the search's clock: when it is next its turn
	busy   bool
}

func newNeighbourhood() *neighbourhood {
	return &neighbourhood{size: 16, random: rand.New(rand.NewPCG(1, 2))}
}

// moveTo takes the problem, the point and the losses from a tree whose relaxation is solved.
func (n *neighbourhood) moveTo(root *tree) {
	n.root, n.point = root.search.newTree(root.state.Problem, None, unlimited), make([]float64, len(root.point))
	n.root.state.Propagate()
	n.root.top, n.root.bound = n.root.state.Mark(), root.bound
	root.lp.Point(n.point)
	root.search.hold(root.state.Bytes() / 2)
}

// improve searches neighbourhoods if it is their turn. They get a sixth of all work, and go on
// beyond it while they close much of the gap.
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
		before, gap := s.work, float64(s.bound)-float64(s.wanted())
		effort := max(4*stride, s.work/32, int64(100*n.root.state.Size))
		if n.turn == 0 {
			effort = max(effort, s.work/2)
		}
		n.search(s, effort)
		if float64(s.bound)-float64(s.wanted()) >= 0.7*gap {
			n.due = s.work + 5*(s.work-before)
		}
	}
	n.busy = false
}

func (n *neighbourhood) search(s *search, effort int64) {
	state, best := n.root.state, s.pool.best.Counts
	defer n.root.sync()
	defer state.Undo(n.root.top)
	if best == nil && n.turn%2 == 1 { // look anywhere
		if s.exhaust(n.root, None, effort) {
			s.proven(s.wanted())
		}
		return
	}
	atPoint := best == nil || n.turn == 0
	if !atPoint {
		best = state.Nearest(best)
	}
	centre := func(j int32) int64 {
		if atPoint {
			return nearest(n.point[j], state.Ranges[j])
		}
		return best[j]
	}
	doubtful := 0
	order := rank(state.Open(), func(j int32) float64 {
		if math.Abs(n.point[j]-float64(centre(j))) > 1e-6 {
			doubtful++
			return -n.random.Float64()
		}
		return (math.Abs(n.root.bound.Gain[j]) + 0.1*float64(state.Step)) * (0.2 + n.random.Float64())
	})
	state.Work += int64(100 * len(order))
	if !atPoint {
		doubtful = min(doubtful, int(4*n.size))
	}
	for _, r := range order {
		if len(state.Open()) <= int(n.size)+doubtful {
			break
		}
		if !prefer(state, r.column, centre(r.column)) {
			return
		}
	}
	before := s.work
	switch {
	case !s.exhaust(n.root, None, effort):
		n.size = max(n.size/1.3, 12)
	case s.work-before < effort/8:
		n.size = min(n.size*2, float64(len(order)+16))
	default:
		n.size = min(n.size*1.2, float64(len(order)+16))
	}
}
