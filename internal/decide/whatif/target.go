package whatif

import (
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// ErrTargetTooLarge is returned for a target at which a constraint's numbers no longer fit the engine.
var ErrTargetTooLarge = errors.New("a target has too many digits")

// IsTarget reports whether some constraints can be varied as one target: they have the same min, which is no share.
func IsTarget(model *lang.Model, constraints []int) bool {
	first := model.Constraints[constraints[0]].Min
	return !slices.ContainsFunc(constraints, func(i int) bool {
		least := model.Constraints[i].Min
		return least == nil || least.Share || least.Value.Cmp(first.Value) != 0
	})
}

// DefaultTarget returns the instances of the block that is most likely what a least-cost model pays for, or nil.
// That is a min on the profit, or else on another sum, a count or a mean. A single constraint comes before a repeated one.
func DefaultTarget(model *lang.Model) (target []int) {
	rank := func(block []int) (rank int) {
		switch c := &model.Constraints[block[0]]; {
		case c.Mean:
			rank = 6
		case c.Amounts == nil:
			rank = 4
		case c.Amounts.Name != "profit":
			rank = 2
		}
		return rank + min(len(block)-1, 1)
	}
	var block []int
	for i, c := range model.Constraints {
		block = append(block, i)
		if i+1 < len(model.Constraints) && model.Constraints[i+1].Range == c.Range {
			continue
		}
		if IsTarget(model, block) && (target == nil || rank(block) < rank(target)) {
			target = block
		}
		block = nil
	}
	return target
}

// TargetFrontier finds the least cost at each of some ascending values for the min of some constraints. See [IsTarget].
func (s *Solver) TargetFrontier(ctx context.Context, target []int, values []lang.Number) (Frontier, error) {
	current := s.program.Model.Constraints[target[0]].Min.Value
	frontier := Frontier{Target: target, Points: withCurrent(pointsAt(values), current), Status: Weakest(s.best.Status)}
	var rules []measure.Rule
	for _, i := range target {
		rules = append(rules, measure.Rule{Kind: measure.Constraint, Index: i, IsMin: true})
	}
	free, n := measure.Lift(s.program, s.program.Instance, rules...), len(frontier.Points)
	valueAt := func(i int) lang.Number { return frontier.Points[n-1-i].At } // the highest is the tightest
	for i := range n {
		if _, fits := s.withTarget(free, target, valueAt(i)); !fits {
			return Frontier{}, ErrTargetTooLarge
		}
	}
	if err := s.findHighest(ctx, &frontier, free, rules); err != nil {
		return Frontier{}, err
	}
	fits := func(i int, solution engine.Solution) bool {
		instance, _ := s.withTarget(free, target, valueAt(i))
		return instance.Check(solution.Selected) == nil
	}
	solutions, err := s.sweep(ctx, s.goal, n, fits, func(i int) variant {
		v := variant{ceiling: noCeiling, auxiliary: true}
		v.instance, _ = s.withTarget(free, target, valueAt(i))
		v.known = s.bestIfFeasible(v.instance)
		if valueAt(i).Cmp(current) >= 0 && s.best.Status != engine.Infeasible {
			v.ceiling = s.ceiling(s.best)
		}
		return v
	})
	for i, solution := range solutions {
		frontier.fill(s.program, n-1-i, solution)
	}
	return frontier, err
}

// withTarget gives some constraints, which have none in the instance, a min.
func (s *Solver) withTarget(free engine.Instance, target []int, value lang.Number) (engine.Instance, bool) {
	var all []engine.Constraint
	for _, i := range target {
		c := s.program.Model.Constraints[i]
		c.Min, c.Max = &lang.Bound{Value: value}, nil
		rows, fits := s.program.Constraint(&c)
		if !fits {
			return free, false
		}
		all = append(all, rows...)
	}
	return withRows(free, all...), true
}

// findHighest sets the edge of the frontier, where the target is one count or sum.
func (s *Solver) findHighest(ctx context.Context, frontier *Frontier, free engine.Instance, rules []measure.Rule) error {
	g := s.gaugeOf(rules[0])
	if len(rules) > 1 || g.isRatio() {
		return nil
	}
	ctx, release := timeshare.Of(ctx, partForEnds)
	defer release()
	highest, err := s.tightest(ctx, g, free, s.start())
	if err == nil && found(highest) {
		value := lang.NewNumber(highest.Profit, -g.decimals)
		frontier.Edge = &Figure{value, value, lang.NewNumber(highest.Bound, -g.decimals)}
	}
	frontier.Status = Weakest(frontier.Status, highest.Status)
	return err
}
