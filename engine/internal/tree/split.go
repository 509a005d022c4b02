package tree

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// These bound the number of nodes, and the rows that each must price.
const (
	mostSplits = 200
	mostRows   = 8
)

// fork is the best split of some kind that a node has found. Its sides are relaxed once, and
// judged again after each round, since a better selection makes their lower bounds count for more.
type fork struct {
	tried bool
	sides []*node // nil where no split applies; a nil side has no selection
}

// split replaces a node by two that cover it, if it finds a pair that is easier to finish.
func (s *Solver) split(n *node, open int) (bool, error) {
	sides, err := s.chooseSplit(n, open)
	if sides == nil || err != nil {
		return false, err
	}
	for _, side := range sides {
		if side != nil {
			side.bound = min(side.bound, n.bound)
		}
	}
	s.splits++
	s.replace(n, sides...)
	return true, nil
}

// chooseSplit tries the kinds of split, the quickest first. Most problems need
// none, so it waits for a round, and leaves a few open elements to the next one.
func (s *Solver) chooseSplit(n *node, open int) ([]*node, error) {
	const few = 40
	if n.spent == 0 || open <= few || s.splits == mostSplits || s.memoryForLists() < 4*bytesPerElement*int64(n.Len()) {
		return nil, nil
	}
	sides, err := s.splitByOddElement(n)
	if sides != nil || err != nil || n.rounds == 0 {
		return sides, err
	}
	if len(n.rows) == 0 {
		sides, err = s.tryFork(n, &n.byCount, countWeights)
		if sides != nil || err != nil {
			return sides, err
		}
	}
	// Pricing a row takes dozens of passes, so it waits until the rounds have cost as much.
	if !n.byRow.tried {
		if len(n.rows) == mostRows || s.credit < relaxationWork*int64(n.Len())+10*leastWork {
			return nil, nil
		}
		sides, err = s.splitByWeight(n, tierWeights) // is taken whatever its bounds
		if sides != nil || err != nil {
			return sides, err
		}
	}
	return s.tryFork(n, &n.byRow, stepWeights, concaveWeights, convexWeights)
}

// tryFork finds the weights whose split has the lowest bound. It returns the sides if they
// close enough of the gap to be worth two nodes, or any of it where one side is already finished.
func (s *Solver) tryFork(n *node, f *fork, weighers ...weigher) ([]*node, error) {
	const worthwhile, unbeatable = 1.0 / 16, 0.9 // shares of the gap
	closed := func(sides []*node) float64 {
		return float64(n.bound-max(highestBound(sides), s.enough())) / float64(n.bound-s.enough())
	}
	for i := 0; !f.tried && i < len(weighers); i++ {
		sides, err := s.splitByWeight(n, weighers[i])
		if err != nil {
			return nil, err
		}
		if sides != nil && (f.sides == nil || highestBound(sides) < highestBound(f.sides)) {
			f.sides, f.tried = sides, closed(sides) >= unbeatable
		}
	}
	f.tried = true
	oneSided := slices.ContainsFunc(f.sides, func(side *node) bool { return side == nil || side.bound <= s.enough() })
	if share := closed(f.sides); share > worthwhile || share > 0 && oneSided {
		return f.sides, nil
	}
	return nil, nil
}

func highestBound(sides []*node) int64 {
	highest := int64(-1)
	for _, side := range sides {
		if side != nil {
			highest = max(highest, side.bound)
		}
	}
	return highest
}

// splitByWeight applies where the fractional optimum weighs k and a fraction. Every selection
// weighs at most k or at least k + 1, so neither side holds that optimum.
func (s *Solver) splitByWeight(n *node, weigh weigher) ([]*node, error) {
	fractions := n.guide.Fractions()
	weights, total := weigh(n, fractions), 0.0
	for e, weight := range weights {
		total += float64(weight) * fractions[e]
	}
	if isWhole(total) {
		return nil, nil
	}
	atMost := problem.Row{Weight: weights, Limit: int64(math.Floor(total))}
	var sides []*node
	for _, row := range []problem.Row{atMost, atMost.Opposite()} {
		side, err := s.newNode(n.Problem, append(slices.Clip(n.rows), row), n)
		if err != nil {
			return nil, err
		}
		sides = append(sides, side)
	}
	return sides, nil
}

// splitByOddElement applies where all costs, or all profits, are round but a few. It takes or leaves
// one of the few. Once none is left, Restrict rounds the budget and the bound down to the unit.
func (s *Solver) splitByOddElement(n *node) ([]*node, error) {
	// A unit matters only if rounding to it could close the gap.
	gap := n.guide.Gap(s.enough() + 1)
	unit, odd := problem.Odd(n.Cost)
	if float64(unit)*n.guide.Price.Float() < gap || len(odd) == 0 {
		unit, odd = problem.Odd(n.Profit)
		if float64(unit) < gap || len(odd) == 0 {
			return nil, nil
		}
	}
	sides := make([]*node, 2)
	for i, fate := range []problem.Fate{problem.Take, problem.Leave} {
		fates := make([]problem.Fate, n.Len())
		fates[odd[0]] = fate
		p, feasible := n.Restrict(fates, n.Groups)
		if !feasible {
			continue
		}
		side, err := s.newNode(p, p.Carry(n.rows), n)
		if err != nil {
			return nil, err
		}
		sides[i] = side
	}
	return sides, nil
}
