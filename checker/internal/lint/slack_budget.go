package lint

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
)

// slackBudget is quiet where nothing has a cost, since such a model is plainly about its caps.
func slackBudget() rule {
	return rule{lang.CodeSlackBudget, Elements | Costs | Limit | Choices | NoErrors, func(p *pass) lang.Diagnostics {
		return append(p.slackLimit(), p.slackGroupLimits()...)
	}}
}

func (p *pass) slackLimit() lang.Diagnostics {
	budget := &p.Model.Budget
	all := indexes.All(len(p.Model.Elements))
	total := p.totalCost(all)
	if budget.Unlimited || total.Sign() == 0 || total.Cmp(budget.Limit) > 0 || p.hasOpenUnits(all) {
		return nil
	}
	return lang.Diagnostics{{
		Summary: "The limit never binds",
		Detail: fmt.Sprintf("All elements together cost %s, which fits the limit of %s. "+
			"Check that the limit and the costs are in the same unit.",
			budget.Unit.Format(total), budget.Unit.Format(budget.Limit)),
		Range: budget.LimitRange,
	}}
}

// slackGroupLimits reports a block only if the limit is slack in each of its instances that has one.
func (p *pass) slackGroupLimits() (diags lang.Diagnostics) {
	unit := p.Model.Budget.Unit
	for _, b := range p.groups {
		var example *lang.Group
		var exampleTotal lang.Number
		isSlack := func(g int) bool {
			group := &p.Model.Groups[g]
			if group.Limit == nil {
				return true
			}
			total := p.totalCost(group.Members)
			if example == nil && total.Sign() > 0 {
				example, exampleTotal = group, total
			}
			return total.Cmp(group.Limit.Value) <= 0 && !p.hasOpenUnits(group.Members)
		}
		if b.all(isSlack) && example != nil {
			diags = append(diags, lang.Diagnostic{
				Summary: "The limit on " + p.name(b) + " never binds",
				Detail: fmt.Sprintf("All elements of %s together cost %s, which fits its limit of %s. "+
					"A limit bounds the cost; to bound how many are selected, use cap.",
					example.Address, unit.Format(exampleTotal), unit.Format(example.Limit.Value)),
				Range: example.Limit.Range,
			})
		}
	}
	return diags
}

// totalCost returns the most that some entries can cost together: each element with its dearest
// option and all its units.
func (p *pass) totalCost(members []int32) (total lang.Number) {
	var dearest lang.Number // of the current element
	element := int32(-1)
	for _, entry := range members {
		if !p.View.IsUsable(entry) {
			continue
		}
		if owner := p.View.Owner(entry); owner != element {
			total = total.Add(dearest)
			element, dearest = owner, lang.Number{}
		}
		e := &p.Model.Elements[entry]
		_, most := e.UnitRange()
		if cost := e.CostFor(most); dearest.Sign() == 0 || cost.Cmp(dearest) > 0 {
			dearest = cost
		}
	}
	return total.Add(dearest)
}

// hasOpenUnits reports whether some entries have units without a max. A limit on their cost may be
// all that bounds those.
func (p *pass) hasOpenUnits(members []int32) bool {
	return !p.View.IsExact() && slices.ContainsFunc(members, func(entry int32) bool {
		units := p.Model.Elements[entry].Units
		return units != nil && units.Open
	})
}
