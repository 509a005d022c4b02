package lint

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/feasibility"
	"github.com/blm-lang/blmc/lang"
)

// redundantConstraint reports a block of which no selection could break any bound, in any instance.
// A constraint whose bounds are all null has been switched off on purpose.
func redundantConstraint() rule {
	const needs = Elements | Choices | Limit | NoErrors
	return rule{lang.CodeRedundantConstraint, needs, func(p *pass) (diags lang.Diagnostics) {
		reacher := &feasibility.Reacher{View: p.View}
		mayBind := func(c *lang.Constraint) bool {
			return slices.ContainsFunc(feasibility.Sides(c), func(side feasibility.Side) bool {
				return p.whySlack(reacher, side) == nil
			})
		}
		for _, b := range p.constraints {
			first := slices.IndexFunc(b.instances, func(c *lang.Constraint) bool {
				return len(c.Members) > 0 && (c.Min != nil || c.Max != nil)
			})
			if first < 0 || slices.ContainsFunc(b.instances, mayBind) {
				continue
			}
			sides := feasibility.Sides(b.instances[first])
			side := sides[len(sides)-1]
			bound := "a " + side.Name() + " of " + side.Format(side.Bound)
			if side.Bound.Other != nil {
				bound = "an " + side.Name()
			}
			diags = append(diags, lang.Diagnostic{
				Summary: fmt.Sprintf("Constraint %q can never bind", b.Name),
				Detail: fmt.Sprintf("%s has %s, but %s. Check the bound and its unit, or remove the block.",
					side.Address, bound, p.whySlack(reacher, side)()),
				Range: side.Bound.Range,
			})
		}
		return diags
	}}
}

// whySlack returns a function that words why every selection meets a side, or nil if some may not.
func (p *pass) whySlack(reacher *feasibility.Reacher, side feasibility.Side) func() string {
	budget, bound := &p.Model.Budget, side.Bound.Value
	isPlainMax := side.IsPlain() && side.IsMax
	// The budget bounds only what takes each element at most once, and with no more than its own cost.
	if isPlainMax && side.Previous == nil && side.Parts == nil {
		countsElements := side.Amounts == nil && !side.CountUnits
		if countsElements && budget.Cap != lang.NoCap && bound.Cmp(lang.NewNumber(int64(budget.Cap), 0)) > 0 {
			return func() string { return fmt.Sprintf("the budget's cap allows only %d", budget.Cap) }
		}
		if sumsCost(side) && !budget.Unlimited && bound.Cmp(budget.Limit) > 0 {
			return func() string { return "the budget's limit is only " + budget.Unit.Format(budget.Limit) }
		}
	}
	if isPlainMax && sumsCost(side) && p.hasOpenUnits(side.Members) {
		return nil
	}
	least := reacher.Reach(side).Least
	if least.Cmp(side.Need()) < 0 {
		return nil
	}
	return func() string {
		switch {
		case !side.IsPlain():
			return "every selection meets that"
		case side.IsMax:
			return "it can come to at most " + side.Unit.Format(least.Neg())
		}
		return "it always comes to at least " + side.Unit.Format(least)
	}
}

func sumsCost(side feasibility.Side) bool { return side.Amounts != nil && side.Amounts.Name == "cost" }
