package whatif

import (
	"context"
	"slices"
	"time"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/conflict"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Infeasibility says why there is no selection.
type Infeasibility struct {
	conflict.Conflict
	Fixes  []Fix
	Status engine.Status // Optimal if the conflict is minimal, and otherwise the limit that struck
}

// Fix is a new value for one bound, with which all the rules together have a selection.
type Fix struct {
	measure.Rule // of the conflict's model
	To           lang.Number
	Least        bool // it is proven that no smaller move would do
}

// A fix is only advice, so a few are enough, and a hard one is given up.
const (
	mostFixes = 4
	fixTime   = 2 * time.Second
)

// widen returns the model with the options that start, earliest and deadline
// rule out, so that a conflict can name those.
func widen(model *lang.Model) *lang.Model {
	if model.Widen != nil {
		if wider := model.Widen(); wider != nil {
			return wider
		}
	}
	return model
}

// Infeasibility finds the rules that conflict in a model that has no selection.
func (s *Solver) Infeasibility(ctx context.Context) (Infeasibility, error) {
	most := ctx
	// A conflict that is hard to narrow down still leaves time for the fixes.
	if deadline, limited := ctx.Deadline(); limited {
		var release context.CancelFunc
		most, release = context.WithTimeout(ctx, time.Until(deadline)/10*9)
		defer release()
	}
	why, err := s.conflict(most, s.widened(), nil)
	// The instances of a block are often alike, and a fix for each would say nothing new.
	tried := map[lang.Range]int{}
	for _, rule := range why.Rules[:min(len(why.Rules), mostFixes)] {
		if err != nil || !rule.IsBound() {
			continue
		}
		if tried[rule.Range]++; tried[rule.Range] <= 2 || rule.Range == (lang.Range{}) {
			err = s.addFix(ctx, &why, rule.Rule)
		}
	}
	return why, err
}

func (s *Solver) conflict(ctx context.Context, model *lang.Model, given []measure.Rule) (Infeasibility, error) {
	rules, err := conflict.Find(ctx, model, s.options, given...)
	why := Infeasibility{Conflict: rules}
	switch {
	case rules.Minimal:
	case rules.OutOfMemory && ctx.Err() == nil:
		why.Status = engine.OutOfMemory
	default:
		why.Status = engine.Stopped
	}
	return why, err
}

// blocked says why a variant has no selection, if the user is to hear that.
func (s *Solver) blocked(ctx context.Context, v variant) (outcome Outcome, err error) {
	outcome.Status = engine.Infeasible
	if v.change == nil {
		return outcome, nil
	}
	if outcome.Obstacle = impossibleCount(v.model); outcome.Obstacle != nil {
		return outcome, nil
	}
	if HasOnlyCounts(v.model) { // then only the budget is left to blame
		_, cost, err := s.cheapest(ctx, v.model)
		outcome.Obstacle = reading(measure.SpendingOf(s.model, lang.NoGroup), cost.Value)
		return outcome, err
	}
	changed, given := v.change(s.widened())
	why, err := s.conflict(ctx, changed, given)
	isLimit := func(rule conflict.Rule) bool { return rule.Rule == measure.BudgetLimit() }
	if err == nil && slices.ContainsFunc(why.Rules, isLimit) {
		err = s.addFix(ctx, &why, measure.BudgetLimit())
	}
	outcome.Conflict = &why
	return outcome, err
}

// addFix adds the tightest value of a bound at which the conflict's model has a selection, if there is one.
func (s *Solver) addFix(ctx context.Context, why *Infeasibility, rule measure.Rule) error {
	ctx, release := context.WithTimeout(ctx, fixTime)
	defer release()
	// The conflict's model has its own indexes, and no selection to start from.
	inner := *s.within(s.options)
	inner.model, inner.best = why.Model, lower.Answer{Status: engine.Infeasible}
	g := gaugeOf(why.Model, rule)
	if g.isRatio() {
		return inner.addRatioFix(ctx, why, rule)
	}
	answer, tightest, err := inner.tightest(ctx, g)
	if err == nil && found(answer) {
		why.Fixes = append(why.Fixes, Fix{rule, g.typable(tightest.Value), answer.Status == engine.Optimal})
	}
	return err
}

// addRatioFix loosens a mean or a share until there is any selection at all.
func (s *Solver) addRatioFix(ctx context.Context, why *Infeasibility, rule measure.Rule) error {
	s.model = edit.Indifferent(s.model)
	s.goal, s.options = goalOf(s.model), engine.Options{MemoryLimit: s.options.MemoryLimit}
	answer, err := s.solveOne(ctx, variant{model: edit.Lift(s.model, rule)}, 1)
	if err != nil {
		return err
	}
	side, err := s.side(ctx, gaugeOf(s.model, rule), answer)
	if side.Extra != nil {
		why.Fixes = append(why.Fixes, Fix{rule, side.To, side.Extra.Proven()})
	}
	return err
}
