package feasibility

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// limit returns the most that a node's elements may cost, or nil.
func (t *tree) limit(n int) *lang.Bound {
	if n == 0 {
		return &lang.Bound{Value: t.Budget.Limit, Range: t.Budget.LimitRange}
	}
	return t.Groups[n-1].Limit
}

// checkLimits reports each limit, of the budget or a group, that is below the cheapest way to meet
// the bounds within it.
func (t *tree) checkLimits() lang.Diagnostics {
	var found findings
	costs := t.cheapest()
	for n, cost := range costs {
		if limit := t.limit(n); limit != nil && cost.Cmp(limit.Value) > 0 {
			found.add(limit.Range, t.name(n), func() lang.Diagnostic { return t.overLimit(n, costs) })
		}
	}
	return found.all()
}

// overLimit blames required elements where they are enough, and else the smallest group whose minimums are.
func (t *tree) overLimit(n int, costs []lang.Number) lang.Diagnostic {
	limit := t.limit(n).Value
	d, found := t.requiredOverLimit(n, costs[n])
	if !found {
		culprit := n
		for m := n + 1; m < len(t.nodes) && t.parent(m) >= n; m++ {
			if costs[m].Cmp(limit) > 0 && t.least(m) < t.least(culprit) {
				culprit = m
			}
		}
		d = t.minimumsOverLimit(culprit, costs)
	}
	d.Summary += ", against a limit of " + t.format(limit)
	if n > 0 {
		d.Summary += " on " + t.name(n)
	}
	if t.suffices(n, func(_ *lang.Bounds, limit *lang.Number) { *limit = costs[n] }) {
		d.Detail += fmt.Sprintf(" Raise the limit to at least %s, or ask for less.", t.format(costs[n]))
	} else {
		d.Detail += " Raise the limit, or ask for less. The model's other rules may add to this cost."
	}
	return d
}

func (t *tree) format(cost lang.Number) string { return t.Budget.Unit.Format(cost) }

// requiredOverLimit counts all of a node's required elements, and points at the fewest that pass its limit.
func (t *tree) requiredOverLimit(n int, cheapest lang.Number) (lang.Diagnostic, bool) {
	required := t.elementsOf(n, isRequired)
	slices.SortStableFunc(required, func(a, b *lang.Element) int { return b.Cost.Cmp(a.Cost) })
	var total lang.Number
	var fewest []*lang.Element
	limit := t.limit(n).Value
	for i, e := range required {
		total = total.Add(e.Cost)
		if fewest == nil && total.Cmp(limit) > 0 {
			fewest = required[:i+1]
		}
	}
	if fewest == nil {
		return lang.Diagnostic{}, false
	}
	withCost := func(e *lang.Element) string { return fmt.Sprintf("%s (%s)", e, t.format(e.Cost)) }
	d := lang.Diagnostic{
		Summary: fmt.Sprintf("%s cost %s", text.Count(len(required), "required element"), t.format(total)),
		Detail:  "Every selection must hold " + text.ListOf(required, shown, withCost) + ".",
		Related: t.pointAt(fewest),
	}
	switch {
	case len(required) == 1:
		d.Summary = fmt.Sprintf("The required %s costs %s", required[0], t.format(total))
	case len(fewest) == 1:
		d.Detail += " The first alone passes the limit."
	case len(fewest) < len(required):
		d.Detail += fmt.Sprintf(" The first %d alone pass the limit.", len(fewest))
	}
	if more := cheapest.Sub(total); more.Sign() > 0 {
		d.Detail += fmt.Sprintf(" Meeting the minimums costs another %s.", t.format(more))
	}
	if !t.IsExact() {
		d.Detail += " Each counts with its cheapest option and its fewest units."
	}
	return d, true
}

func (t *tree) minimumsOverLimit(n int, costs []lang.Number) lang.Diagnostic {
	subject := "the minimums"
	if n > 0 {
		subject = "the minimums of " + t.name(n)
	}
	minimums := t.bindingMinimums(n)
	parts := minimums
	if t.bounds(n).Min > t.nodes[n].demand {
		minimums, parts = append([]int{n}, minimums...), []int{n}
	}
	detail := "It takes " + text.ListOf(parts, shown, func(m int) string {
		place := "in all"
		if m > 0 {
			place = "from " + t.name(m)
		}
		return fmt.Sprintf("%d %s for %s", t.least(m), place, t.format(costs[m]))
	}) + "."
	if required := t.nodes[n].required; required > 0 {
		detail += fmt.Sprintf(" The total includes %s.", text.Count(required, "required element"))
	}
	return lang.Diagnostic{
		Summary: fmt.Sprintf("The cheapest selection that meets %s costs %s", subject, t.format(costs[n])),
		Detail:  detail,
		Related: append(t.pointAtMinimums(minimums), t.pointAt(t.elementsOf(n, isRequired))...),
	}
}
