package lint

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// unaffordableElement leaves a required element to the infeasible error, and is quiet if any option can be paid for.
func unaffordableElement() rule {
	return rule{lang.CodeUnaffordableElement, Limit, func(p *pass) lang.Diagnostics {
		budget, elements := &p.Model.Budget, p.View.Elements
		tightest := tightestLimits(p.Model)
		isOpen := func(i int) bool { return !elements[i].Required && !elements[i].Excluded }
		isOverBudget := func(i int) bool { return isOpen(i) && elements[i].Cost.Cmp(budget.Limit) > 0 }
		type excess func(element int) (cost lang.Number, limit string)
		check := func(summary string, applies func(int) bool, passes excess) lang.Diagnostics {
			return p.checkElements(elementCheck{
				applies:  applies,
				argument: func(block *configs.Element, _ int) hcl.Expression { return block.Cost },
				source:   p.sourceOf(lang.Origin.CostRange),
				summary:  summary,
				detail: func(i int) string {
					cost, limit := passes(i)
					return fmt.Sprintf("%s %s against a limit of %s, so it can never be selected. "+
						"Check its digits and its unit, or set excluded = true.", p.whatCosts(int32(i)), budget.Unit.Format(cost), limit)
				},
			})
		}
		overBudget := check("The whole budget cannot pay for %s", isOverBudget,
			func(i int) (lang.Number, string) { return elements[i].Cost, budget.Unit.Format(budget.Limit) })
		if !slices.ContainsFunc(tightest, func(g *lang.Group) bool { return g != nil }) {
			return overBudget
		}
		return append(overBudget, check("A group's limit cannot pay for %s",
			func(i int) bool {
				_, group := p.limitInTheWay(int32(i), tightest)
				return group != nil && isOpen(i) && !isOverBudget(i)
			},
			func(i int) (lang.Number, string) {
				cost, group := p.limitInTheWay(int32(i), tightest)
				return cost, budget.Unit.Format(group.Limit.Value) + " on " + group.Address
			})...)
	}}
}

// whatCosts begins a sentence about the least that an element costs.
func (p *pass) whatCosts(element int32) string {
	first, _ := p.View.EntriesOf(element)
	switch {
	case p.View.Choices(element) > 1:
		return "None of its options fits, and the nearest costs"
	case p.Model.Elements[first].Units != nil:
		return "With its fewest units it costs"
	}
	return "It costs"
}

// limitInTheWay returns, if no option of an element fits, the one that comes nearest to the limit of its group:
// its cost and that group. Otherwise the group is nil.
func (p *pass) limitInTheWay(element int32, tightest []*lang.Group) (cost lang.Number, nearest *lang.Group) {
	first, end := p.View.EntriesOf(element)
	for entry := first; entry < end; entry++ {
		if !p.View.IsUsable(entry) {
			continue
		}
		e := &p.Model.Elements[entry]
		fewest, _ := e.UnitRange()
		own, group := e.CostFor(fewest), tightest[e.Group+1]
		switch {
		case group == nil || own.Cmp(group.Limit.Value) <= 0:
			if own.Cmp(p.Model.Budget.Limit) <= 0 {
				return lang.Number{}, nil
			}
		case nearest == nil || own.Sub(group.Limit.Value).Cmp(cost.Sub(nearest.Limit.Value)) < 0:
			cost, nearest = own, group
		}
	}
	return cost, nearest
}

// tightestLimits returns, by a group's index + 1, the group at or around it with the lowest limit, or nil.
func tightestLimits(model *lang.Model) []*lang.Group {
	tightest := make([]*lang.Group, len(model.Groups)+1)
	for g := range model.Groups {
		group := &model.Groups[g]
		around := tightest[group.Parent+1]
		if group.Limit == nil || around != nil && around.Limit.Value.Cmp(group.Limit.Value) < 0 {
			group = around
		}
		tightest[g+1] = group
	}
	return tightest
}
