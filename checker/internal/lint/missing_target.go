package lint

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/feasibility"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// missingTarget reports a least-cost model whose answer is to select nothing.
func missingTarget() rule {
	return rule{lang.CodeMissingTarget, Elements | Choices | Rules | NoErrors, func(p *pass) lang.Diagnostics {
		model := p.Model
		if !model.Budget.Minimize {
			return nil
		}
		isDoubtful := slices.ContainsFunc(p.groups, func(b *groupBlock) bool { return p.Doubtful[b.DeclRange] })
		hasMin := model.Budget.Min > 0 || slices.ContainsFunc(model.Groups, func(g lang.Group) bool { return g.Min > 0 })
		hasRequired := slices.ContainsFunc(p.View.Elements, func(e lang.Element) bool { return e.Required })
		if isDoubtful || hasMin || hasRequired {
			return nil
		}
		isTarget := func(s feasibility.Side) bool { return s.Need().Sign() > 0 }
		for i := range model.Constraints {
			if slices.ContainsFunc(feasibility.Sides(&model.Constraints[i]), isTarget) {
				return nil
			}
		}
		return lang.Diagnostics{{
			Summary: "The cheapest selection is the empty one",
			Detail: "No rule asks for anything to be selected, and a mean or a share holds when nothing is. Add a target, " +
				"such as:\n\n" +
				"  constraint \"target\" {\n    sum = \"profit\"\n    min = 100\n  }",
			Range: syntax.Range(p.Config.Budget.Minimize.Range()),
		}}
	}}
}
