package search

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
	"github.com/blm-lang/blmc/engine/internal/search/symmetry"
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

	families *symmetry.Families // once the search has gone on for long enough to look for them
	charges  *charges           // nil unless the problem is of that kind

	history *history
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
	if s.Keep == 0 {
		t.charges = findCharges(p)
	}
	for j, idle := range p.Idle {
		if idle && s.Keep > 0 {
			t.idle = append(t.idle, int32(j))
		}
	}
	return t
}

// descent is what a node knows of the way to it.
type descent struct {
	depth    int // the first sides that were taken
	splits   int
	isPacked bool // local search has had its try
}

// explore searches all that the state allows. It may change the relaxation and add decisions.
func (t *tree) explore(lp simplex.Relaxation, way descent) {
	for offered := false; t.settle(lp); {
		if tableau := t.asTableau(lp); tableau != nil {
			lp = tableau
			continue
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
		if !way.isPacked && t.isPacking() {
			way.isPacked = true
			if t.pack(lp) {
				continue
			}
		}
		way.splits++
		if !t.branch(lp, way) {
			return
		}
	}
}

// asTableau returns the dense form of a sparse relaxation that has become small enough, or nil.
func (t *tree) asTableau(lp simplex.Relaxation) *simplex.Tableau {
	sparse, isSparse := lp.(*simplex.Sparse)
	if !isSparse || t.outcome != simplex.Solved || sparse.TableauSize(t.state) > mostCells {
		return nil
	}
	if sparse.Solve(t.state, math.Inf(-1), stride) != simplex.Solved {
		return nil
	}
	return sparse.Tableau(t.state)
}

// branch splits the node, searches the first side, and takes the second. It reports whether that is left to search.
func (t *tree) branch(lp simplex.Relaxation, way descent) bool {
	s := t.state
	// A list must hold the equals of a selection too, so symmetry is of no use for it.
	if t.families == nil && t.search.Keep == 0 && s.Work > int64(t.search.patience*s.Size) {
		t.families = symmetry.Find(s, t.Halted)
	}
	first, second := t.choose(lp, way.splits)
	mark := s.Mark()
	t.path = append(t.path, fork{mark: mark, second: second.Decision})
	if t.take(first.Decision) {
		child := t.copy(lp, way.depth)
		t.learn(child, first)
		way.depth++
		t.explore(child, way)
	}
	s.Undo(mark)
	given := t.path[len(t.path)-1].given
	t.path = t.path[:len(t.path)-1]
	if given || t.stopped || !t.take(second.Decision) {
		return false
	}
	t.learn(lp, second)
	return true
}

// take follows one side of a split, and reports whether that breaks no row. A maximum for a column also
// holds for its equivalents: a selection with one of those above it has its equal on the other side.
func (t *tree) take(d linear.Decision) bool {
	s := t.state
	if t.families != nil && int(d.Variable) < len(s.Ranges) && d.Max < s.Ranges[d.Variable].High {
		for _, j := range t.families.Equivalents(s, d.Variable) {
			if r := s.Ranges[j]; r.Low <= d.Max && d.Max < r.High {
				s.Narrow(j, linear.Range{Low: r.Low, High: d.Max})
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
