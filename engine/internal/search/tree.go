package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// tree is a depth-first search of one problem for the selections that reach a target.
type tree struct {
	search *search
	state  *linear.State
	bound  *linear.Bound
	lp     *simplex.Sparse // the relaxation at the top
	target int64
	idle   []int32 // the idle columns, where selections are listed

	uncut *tree // as it was before any cuts were added, if some were

	twins   []int32 // as linear.Problem.Twins gives them, once needed
	history history
	top     linear.Mark // where the state is between searches
	path    []fork

	until    int64       // on the search's clock: when to give up opening the problem
	nextLook int64       // on the state's clock
	rest     func() bool // if set, waits for the other worker and reports whether to go on
	stopped  bool

	// What the search has yet to hear of:
	counted int64 // the part of the state's work that it has
	unheld  int64 // bytes
	found   []Selection
	dropped int64 // the greatest profit that was not offered for want of room

	spares     []spare // by depth
	outcome    simplex.Outcome
	prices     []linear.Price
	fractional []simplex.Basic
	options    []option
	point      []float64
}

// fork is a split whose second side is still to come.
type fork struct {
	mark   linear.Mark
	second linear.Decision
	given  bool // to the other worker
}

// spare is the memory that the nodes at one depth use in turn.
type spare struct {
	lp    simplex.Relaxation
	bytes int64
}

// mostCells is the largest tableau that is faster than the sparse form.
const mostCells = 40_000

// stride is the most work to do between two looks at the limits.
const stride = 1 << 18

func (s *search) newTree(p *linear.Problem, target, effort int64) *tree {
	t := &tree{
		search: s, state: linear.NewState(p), bound: linear.NewBound(p), target: target, history: s.history,
		until: s.work + effort, dropped: None, point: make([]float64, len(p.Profit)),
	}
	for j, idle := range p.Idle {
		if idle && s.Keep > 0 {
			t.idle = append(t.idle, int32(j))
		}
	}
	return t
}

// explore searches all that the state allows. It may change the relaxation and add decisions.
func (t *tree) explore(lp simplex.Relaxation, depth int) {
	for offered, splits := false, depth; t.settle(lp); splits++ {
		if sparse, isSparse := lp.(*simplex.Sparse); isSparse && t.outcome == simplex.Solved && sparse.TableauSize(t.state) <= mostCells {
			if sparse.Solve(t.state, math.Inf(-1), stride) == simplex.Solved {
				lp = sparse.Tableau(t.state)
				continue
			}
		}
		t.fractional = t.fractional[:0]
		if t.outcome == simplex.Solved {
			t.fractional = lp.Fractional(t.fractional)
		}
		if len(t.fractional) == 0 && !offered && t.offerPoint(lp) {
			offered = true
			continue // the selection may have raised the target
		}
		offered = offered && len(t.fractional) == 0
		first, second := t.choose(lp, splits)
		mark := t.state.Mark()
		t.path = append(t.path, fork{mark: mark, second: second.Decision})
		if t.take(first.Decision) {
			child := t.copy(lp, depth)
			t.learn(child, first)
			t.explore(child, depth+1)
		}
		t.state.Undo(mark)
		given := t.path[len(t.path)-1].given
		t.path = t.path[:len(t.path)-1]
		if given || t.stopped || !t.take(second.Decision) {
			return
		}
		t.learn(lp, second)
	}
}

// take follows one side of a split, and reports whether that breaks no row. Leaving a column out
// also leaves out its open twins: a selection with one of those has its equal on the other side.
func (t *tree) take(d linear.Decision) bool {
	s := t.state
	if t.search.Keep == 0 && d.Max == 0 && int(d.Variable) < len(s.Ranges) {
		if t.twins == nil {
			t.twins = s.Twins()
		}
		for j := t.twins[d.Variable]; j != d.Variable; j = t.twins[j] {
			if s.IsOpen(j) {
				s.Fix(j, 0)
			}
		}
	}
	return s.Decide(d)
}

// copy returns a relaxation for a child to change.
func (t *tree) copy(lp simplex.Relaxation, depth int) simplex.Relaxation {
	// The sparse form can also do without, at the price of more pivots on the way back.
	if _, isSparse := lp.(*simplex.Sparse); isSparse && depth > 0 && int64(depth)*lp.Bytes() > 24<<20 {
		return lp
	}
	for len(t.spares) <= depth {
		t.spares = append(t.spares, spare{})
	}
	s := &t.spares[depth]
	s.lp = lp.Copy(s.lp)
	if more := s.lp.Bytes() - s.bytes; more > 0 {
		s.bytes, t.unheld = s.bytes+more, t.unheld+more
	}
	return s.lp
}
