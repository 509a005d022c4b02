package lint

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/feasibility"
	"github.com/blm-lang/blmc/lang"
)

// emptyConstraint leaves one that cannot be met to the infeasible error, and one whose for_each is empty alone.
func emptyConstraint() rule {
	return rule{lang.CodeEmptyConstraint, Elements, func(p *pass) (diags lang.Diagnostics) {
		matters := func(c *lang.Constraint) bool {
			return len(c.Members) > 0 || slices.ContainsFunc(feasibility.Sides(c), func(s feasibility.Side) bool {
				return s.Need().Sign() > 0 && c.Penalty == nil || s.Name() == "at_least" && len(s.Bound.Other.Members) > 0
			})
		}
		for _, b := range p.constraints {
			isSwitchedOff := b.ForEach != nil && len(b.instances) == 0
			if p.Doubtful[b.DeclRange] || isSwitchedOff || slices.ContainsFunc(b.instances, matters) {
				continue
			}
			reason := "The model has no elements."
			switch {
			case b.Where != nil:
				reason = "No element matches its where."
			case b.By != nil:
				reason = "No element has the label that it is split by."
			case b.Members != nil:
				reason = "Its members turn out to be none."
			}
			diags = append(diags, lang.Diagnostic{
				Summary: fmt.Sprintf("Constraint %q holds no element", b.Name),
				Detail:  reason + " Correct that, or remove the block.",
				Range:   b.DeclRange,
			})
		}
		return diags
	}}
}
