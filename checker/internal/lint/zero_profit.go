package lint

import (
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/checker/internal/feasibility"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// zeroProfit is quiet about an element that a rule could need, and under minimize, where profit is not the aim.
func zeroProfit() rule {
	return rule{lang.CodeZeroProfit, Profits | Choices | Rules, func(p *pass) lang.Diagnostics {
		mayHaveMin := func(b *groupBlock) bool { return p.Doubtful[b.DeclRange] && (b.Min != nil || b.Broken) }
		if p.Model.Budget.Minimize || slices.ContainsFunc(p.groups, mayHaveMin) {
			return nil
		}
		needed := mayBeNeeded(p.View)
		return p.checkElements(elementCheck{
			applies: func(i int) bool {
				e := &p.View.Elements[i]
				return !e.Required && !e.Excluded && !needed[i] && p.hasNoProfit(int32(i))
			},
			argument: func(block *configs.Element, _ int) hcl.Expression { return block.Profit },
			source:   p.sourceOf(lang.Origin.ProfitRange),
			summary:  "There is no profit in %s",
			detail: func(int) string {
				return "It will never be selected, since it is not required and no rule can use it. Give it a profit, " +
					"or set required or excluded."
			},
		})
	}}
}

// hasNoProfit reports whether every usable option of an element has a profit of 0.
func (p *pass) hasNoProfit(element int32) bool {
	first, end := p.View.EntriesOf(element)
	for entry := first; entry < end; entry++ {
		if p.View.IsUsable(entry) && p.Model.Elements[entry].Profit.Sign() != 0 {
			return false
		}
	}
	return true
}

// mayBeNeeded marks the elements that lie under a min, that another requires, or that help to meet a constraint.
func mayBeNeeded(view *coarse.View) []bool {
	model := view.Fine
	underMin := make([]bool, len(model.Groups)+1) // by group + 1
	underMin[0] = model.Budget.Min > 0
	for g := range model.Groups {
		underMin[g+1] = model.Groups[g].Min > 0 || underMin[model.Groups[g].Parent+1]
	}
	needed := make([]bool, len(view.Elements))
	hasMin := slices.Contains(underMin, true)
	for entry := int32(0); hasMin && int(entry) < len(model.Elements); entry++ {
		if underMin[model.Elements[entry].Group+1] {
			needed[view.Owner(entry)] = true
		}
	}
	for i := range model.Links {
		if link := &model.Links[i]; link.Kind != lang.Conflicts {
			for _, entry := range link.Others {
				needed[view.Owner(entry)] = true
			}
		}
	}
	type visit struct {
		constraint *lang.Constraint
		isMax      bool
	}
	visited := map[visit]bool{} // the earlier periods of cumulative constraints
	for i := range model.Constraints {
		for _, side := range feasibility.Sides(&model.Constraints[i]) {
			for {
				for gift := range side.Gifts(view) {
					needed[gift.Element] = needed[gift.Element] || gift.Most.Sign() > 0
				}
				if side.Previous == nil || visited[visit{side.Previous, side.IsMax}] {
					break
				}
				visited[visit{side.Previous, side.IsMax}] = true
				side = side.Earlier()
			}
		}
	}
	return needed
}
