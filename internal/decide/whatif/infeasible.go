package whatif

import (
	"context"
	"slices"
	"time"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/conflict"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// Infeasibility says why there is no selection.
type Infeasibility struct {
	conflict.Conflict
	Fixes  []Fix
	Status engine.Status // Optimal if the conflict is minimal, and otherwise the limit that struck
}

// Fix is a new value for one bound, with which all the rules together have a selection.
type Fix struct {
	measure.Rule
	To    lang.Number
	Least bool // it is proven that no smaller move would do
}

// A fix is only advice, so a few are enough, and a hard one is given up.
const (
	mostFixes = 4
	fixTime   = 2 * time.Second
)

// Infeasibility finds the rules that conflict in a program that has no selection.
func (s *Solver) Infeasibility(ctx context.Context) (Infeasibility, error) {
	most := ctx
	if deadline, limited := ctx.Deadline(); limited { // a conflict that is hard to narrow down still leaves time for the fixes
		var release context.CancelFunc
		most, release = context.WithTimeout(ctx, time.Until(deadline)/10*9)
		defer release()
	}
	why, err := s.conflict(most, variant{instance: s.program.Instance})
	for _, rule := range why.Rules[:min(len(why.Rules), mostFixes)] {
		if err == nil && rule.Kind != measure.Choice && rule.Kind != measure.Link {
			err = s.addFix(ctx, &why, s.program.Instance, rule)
		}
	}
	return why, err
}

func (s *Solver) conflict(ctx context.Context, v variant) (Infeasibility, error) {
	rules, err := conflict.Find(ctx, s.program, v.instance, s.options, v.changed...)
	why := Infeasibility{Conflict: rules}
	switch {
	case rules.Minimal:
	case ctx.Err() != nil:
		why.Status = engine.Stopped
	default:
		why.Status = engine.OutOfMemory
	}
	return why, err
}

// blocked says why a variant has no selection.
func (s *Solver) blocked(ctx context.Context, v variant) (outcome Outcome, err error) {
	outcome.Status, outcome.Obstacle = engine.Infeasible, impossibleCount(s.program.Model, v.instance)
	if outcome.Obstacle != nil {
		return outcome, nil
	}
	if len(v.instance.Constraints) == 0 { // then only the budget is left to blame
		least, err := cheapest(ctx, v.instance)
		outcome.Obstacle = reading(measure.SpendingOf(s.program.Model, lang.NoGroup), s.program.Cost(least.Cost))
		return outcome, err
	}
	why, err := s.conflict(ctx, v)
	if err == nil && slices.Contains(why.Rules, measure.BudgetLimit()) {
		err = s.addFix(ctx, &why, v.instance, measure.BudgetLimit())
	}
	outcome.Conflict = &why
	return outcome, err
}

func (s *Solver) addFix(ctx context.Context, why *Infeasibility, instance engine.Instance, rule measure.Rule) error {
	ctx, release := context.WithTimeout(ctx, fixTime)
	defer release()
	g := s.gaugeOf(rule)
	if g.isRatio() {
		return s.addRatioFix(ctx, why, g)
	}
	solution, err := s.tightest(ctx, g, measure.Lift(s.program, instance, rule), nil)
	if err == nil && found(solution) {
		why.Fixes = append(why.Fixes, Fix{rule, s.valueOf(rule, solution), solution.Status == engine.Optimal})
	}
	return err
}

// addRatioFix loosens a mean or a share of the program until there is any selection at all.
func (s *Solver) addRatioFix(ctx context.Context, why *Infeasibility, g gauge) error {
	program := *s.program
	program.Instance = scoredBy(program.Instance, nil)
	indifferent := New(&program, s.best, engine.Options{MemoryLimit: s.options.MemoryLimit}, s.progress)
	solution, err := indifferent.solveOne(ctx, variant{instance: measure.Lift(&program, program.Instance, g.Rule), ceiling: noCeiling}, 1)
	if err != nil {
		return err
	}
	side, err := indifferent.side(ctx, g, solution)
	if side.Extra != nil {
		why.Fixes = append(why.Fixes, Fix{g.Rule, side.To, side.Extra.Proven()})
	}
	return err
}

// tightest finds the selection with the lowest level of a gauge that is no ratio, starting from a feasible one or
// from nil. The solution's Bound, and for any rule but the budget's limit its Profit, are not in the instance's terms.
func (s *Solver) tightest(ctx context.Context, g gauge, instance engine.Instance, start []int) (engine.Solution, error) {
	if g.Rule == measure.BudgetLimit() {
		instance = scoredBy(instance, nil)
		instance.Minimize = true
	} else {
		terms := slices.Clone(g.over)
		for k := range terms {
			terms[k].Weight = -g.signed(terms[k].Weight)
		}
		instance = scoredBy(instance, terms)
	}
	v := variant{instance: instance, ceiling: noCeiling}
	if start != nil {
		v.known = new(totalled(instance, start))
	}
	return solve(ctx, v, engine.Options{MemoryLimit: s.options.MemoryLimit, Epsilon: s.options.Epsilon})
}

// scoredBy returns an instance that seeks the highest sum of some terms, or with none any selection.
func scoredBy(instance engine.Instance, terms []engine.Term) engine.Instance {
	instance.Elements, instance.Minimize = slices.Clone(instance.Elements), false
	for i := range instance.Elements {
		instance.Elements[i].Profit = 0
	}
	for _, term := range terms {
		instance.Elements[term.Element].Profit = term.Weight
	}
	return instance
}

// totalled returns a selection with its cost and profit.
func totalled(instance engine.Instance, selected []int) engine.Solution {
	solution := engine.Solution{Selected: selected}
	for _, i := range selected {
		solution.Cost, solution.Profit = solution.Cost+instance.Elements[i].Cost, solution.Profit+instance.Elements[i].Profit
	}
	return solution
}

// valueOf returns the tightest bound that a selection meets, of a rule that is no ratio. Lost digits count against it, as they do in a solve.
func (s *Solver) valueOf(rule measure.Rule, solution engine.Solution) lang.Number {
	g := s.gaugeOf(rule)
	return lang.NewNumber(measure.Sum(g.over, marks(s.program.Instance, solution.Selected)), -g.decimals)
}
