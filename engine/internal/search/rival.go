package search

import (
	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/packing"
)

// rival is a second search of the whole problem, by cliques, for a problem with many conflicts.
// It is often a hundred times faster than the rounds and sometimes far slower, and nothing tells
// which ahead. So the two take turns and share their finds, and the first to finish ends both.
type rival struct {
	worker
	share     float64 // its work for each unit of the rounds'
	headStart int64
}

// newRival returns nil if the problem does not suit.
func (s *search) newRival(p *linear.Problem) *rival {
	if len(p.Rows) <= len(p.Profit)/2 {
		return nil
	}
	t := s.newTree(p, None, unlimited)
	t.state.Propagate()
	graph := packing.New(t.state)
	if graph == nil || graph.Density < 0.04 {
		return nil
	}
	r := &rival{worker: worker{tree: t}, share: min(50*graph.Density*graph.Density, 8)}
	r.headStart = int64(40 * stride * r.share)
	r.begin(func() { r.descend(graph) })
	return r
}

// catchUp gives the rival its turn.
func (s *search) catchUp() {
	r := s.rival
	for r != nil && s.err == nil && r.state.Work < r.headStart+int64(r.share*float64(s.work)) {
		r.step()
		r.hand()
		if r.resume == nil {
			s.proven(s.wanted())
		}
	}
}

// descend searches for all that is wanted. With a poor selection in hand that takes far longer than
// with the best, so it first aims halfway up the gap, until that has twice taken real work.
func (r *rival) descend(graph *packing.Graph) {
	s := r.search
	for costly := 0; costly < 2 && s.bound/2-s.wanted()/2 > 2*r.state.Step; {
		before, target := r.state.Work, s.bound/2+s.wanted()/2
		r.target = target
		if graph.Search(r.state, r.tree); r.stopped {
			return
		}
		r.hand()
		s.proven(max(target, s.wanted()))
		if r.state.Work-before > 16*stride {
			costly++
		}
	}
	r.target = None
	graph.Search(r.state, r.tree)
}
