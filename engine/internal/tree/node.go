package tree

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

// node is a part of the problem that may still hold a better selection.
type node struct {
	*problem.Problem
	rows   []problem.Row     // what its selections must also meet, from the splits that led here
	guide  *relax.Relaxation // of Problem, with penalties for the rows in its profits
	prices relax.Prices      // of guide
	keys   []float64         // orders the elements for the core; nil until the node's first step
	bound  int64

	schedule
	byCount, byRow fork
	spent          int64 // the work of its rounds and its ancestors'
	madeAt         int64 // spent when the node was made
	narrowedFor    int64 // the target when the node was made by narrowing
	surveyedAt     int64 // the work of the round before the last survey
}

// relaxationWork is about what relaxing and ranking a node costs for each element, in states.
const relaxationWork = 40

// newNode relaxes a problem and its rows, which lie within the parent. It returns nil if it
// finds that they have no selection, and otherwise a node with a true bound even with an error.
func (s *Solver) newNode(p *problem.Problem, rows []problem.Row, parent *node) (*node, error) {
	p, rows, feasible := simplified(p, rows)
	if !feasible {
		return nil, nil
	}
	guide, err := relax.SolveUnder(s.ctx, p, rows, s.enough())
	if guide == nil {
		return nil, nil
	}
	if len(rows) > 0 {
		const perPass = 500 // the work of choosing a pass's prices
		s.credit -= int64(guide.Passes * (p.Len() + perPass))
	}
	s.Offer(p, p.Select(guide.Base.In))
	return &node{
		Problem: p, rows: rows, guide: guide, bound: min(parent.bound, p.Reachable(guide.Bound)),
		schedule: newSchedule(), spent: parent.spent, madeAt: parent.spent,
	}, err
}

// simplified returns the same selections in a form with a tighter relaxation, or false if it shows that there are none.
func simplified(p *problem.Problem, rows []problem.Row) (*problem.Problem, []problem.Row, bool) {
	p, rows, feasible := p.Absorb(rows)
	if !feasible {
		return nil, nil, false
	}
	affordable, feasible := relax.Affordable(p)
	if !feasible {
		return nil, nil, false
	}
	if affordable != p {
		p, rows, feasible = affordable.Absorb(affordable.Carry(rows))
	}
	if !feasible {
		return nil, nil, false
	}
	return p.Spendable(), rows, true
}

// offerRichestElement offers a selection that holds the most profitable element. The base lacks
// no more than that element's profit, so the better of the two has at least half the optimum.
func (s *Solver) offerRichestElement(p *problem.Problem) error {
	fates := make([]problem.Fate, p.Len())
	fates[slices.Index(p.Profit, slices.Max(p.Profit))] = problem.Take
	holding, feasible := p.Restrict(fates, p.Groups)
	if !feasible {
		return nil
	}
	r, err := relax.Solve(s.ctx, holding)
	if r != nil {
		s.Offer(holding, r.Base)
	}
	return err
}

// rank prices a node's elements and orders them for its cores.
func (s *Solver) rank(n *node) (err error) {
	n.prices = n.guide.Prices()
	n.keys, err = n.guide.Rank(s.ctx, n.prices)
	if err == nil {
		s.Offer(n.Problem, n.Select(n.guide.Base.In))
	}
	return err
}

// open counts the elements that a selection reaching the target could decide against the base.
func (n *node) open(target int64) int { return n.losingAtMost(n.guide.Gap(target)) }

func (n *node) losingAtMost(most float64) (count int) {
	for _, loss := range n.prices.Loss {
		if loss <= most {
			count++
		}
	}
	return count
}

// step does the next piece of work on a node.
func (s *Solver) step(n *node) error {
	if n.keys == nil {
		return s.rank(n)
	}
	target := s.enough() + 1
	open := n.open(target)
	if n.worthNarrowing(open, target) {
		return s.narrow(n, target)
	}
	if split, err := s.split(n, open); split || err != nil {
		return err
	}
	if n.worthSurveying(open) {
		return s.survey(n, target, open)
	}
	return s.round(n, target, open)
}

// worthNarrowing weighs a new relaxation, whose work is linear in the open elements, against the
// rounds that it would speed up. It pays where it halves the node or where rounds cost more.
func (n *node) worthNarrowing(open int, target int64) bool {
	const small = 100
	if n.rounds == 0 {
		return false
	}
	halves := n.Len() > small && open <= n.Len()/2
	return halves || target > n.narrowedFor && n.spent-n.madeAt > 5*relaxationWork*int64(n.Len())
}

// narrow replaces a node by one without the choices that cannot reach the target.
func (s *Solver) narrow(n *node, target int64) error {
	gap := n.guide.Gap(target)
	p, _ := n.Restrict(n.prices.Fix(n.guide.Base.In, gap), n.prices.Tighten(n.Problem, gap)) // the base fits
	next, err := s.newNode(p, p.Carry(n.rows), n)
	if next != nil {
		next.schedule = n.schedule
		next.surveyedAt = n.surveyedAt
		next.narrowedFor = target
	}
	s.discard(n, target)
	s.replace(n, next)
	return err
}
