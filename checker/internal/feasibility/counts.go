package feasibility

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// shown is how many elements or groups a report names.
const shown = 5

func (t *tree) reportCounts(conflicts []int) lang.Diagnostics {
	var found findings
	for _, n := range conflicts {
		at, report := t.bounds(n).MinRange, t.underfull
		if t.isOverfull(n) {
			at, report = t.bounds(n).CapRange, t.overfull
		}
		found.add(at, t.name(n), func() lang.Diagnostic { return report(n) })
	}
	return found.all()
}

func (t *tree) isOverfull(n int) bool {
	return t.bounds(n).Cap != lang.NoCap && t.nodes[n].demand > t.bounds(n).Cap
}

func (t *tree) name(n int) string {
	if n == 0 {
		return "the budget"
	}
	return t.Groups[n-1].Address
}

func (t *tree) overfull(n int) lang.Diagnostic {
	limit, own := t.bounds(n).Cap, t.nodes[n]
	if own.required > limit {
		required := t.elementsOf(n, isRequired)
		return lang.Diagnostic{
			Summary: fmt.Sprintf("The cap of %d on %s cannot hold its %s",
				limit, t.name(n), text.Count(own.required, "required element")),
			Detail: fmt.Sprintf("%s are all required, but at most %d may be selected. Raise the cap%s, or require fewer.",
				text.ListOf(required, shown, (*lang.Element).String), limit, t.toCap(n, own.demand)),
			Related: t.pointAt(required),
		}
	}
	minimums := t.bindingMinimums(n)
	further := own.demand
	for _, m := range minimums {
		further -= t.bounds(m).Min
	}
	demandOf := func(m int) string { return fmt.Sprintf("%d in %s", t.bounds(m).Min, t.name(m)) }
	detail := "At least " + text.ListOf(minimums, shown, demandOf) + " must be selected"
	if further > 0 {
		detail += ", and " + text.Count(further, "required element") + " besides"
	}
	return lang.Diagnostic{
		Summary: fmt.Sprintf("The cap of %d on %s is below the %d that its minimums need", limit, t.name(n), own.demand),
		Detail:  fmt.Sprintf("%s. Raise the cap%s, or lower a min.", detail, t.toCap(n, own.demand)),
		Related: t.pointAtMinimums(minimums),
	}
}

func (t *tree) underfull(n int) lang.Diagnostic {
	least, own := t.bounds(n).Min, t.nodes[n]
	d := lang.Diagnostic{Summary: unmetMin(least, t.name(n), own.supply)}
	if own.allowed >= least {
		caps := t.inside(n, func(m int) bool { return t.most(m) < t.nodes[m].supply })
		allowed := text.ListOf(caps, shown, func(m int) string { return fmt.Sprintf("%d in %s", t.most(m), t.name(m)) })
		d.Detail = fmt.Sprintf("It has %s to choose from, but caps inside it allow only %s. Lower the min%s, or raise a cap.",
			text.Count(own.allowed, "element"), allowed, t.toMin(n, own.supply))
		d.Related = t.pointAtBounds(caps, func(b *lang.Bounds) (string, lang.Range) {
			return fmt.Sprintf("allows at most %d", b.Cap), b.CapRange
		})
		return d
	}
	excluded := t.elementsOf(n, func(e *lang.Element) bool { return e.Excluded && !e.Required })
	d.Detail = "It has " + text.Count(own.allowed+len(excluded), "element")
	if len(excluded) > 0 {
		d.Detail += fmt.Sprintf(", less %d excluded", len(excluded))
	}
	d.Detail += fmt.Sprintf(". Lower the min%s, or give it more elements to choose from.", t.toMin(n, own.supply))
	d.Related = t.pointAt(excluded)
	return d
}

func unmetMin(least int, owner string, most int) string {
	return fmt.Sprintf("The min of %d on %s cannot be met: at most %d can be selected", least, owner, most)
}

// bindingMinimums returns the groups within n whose own min makes up its demand, beside required elements.
func (t *tree) bindingMinimums(n int) []int {
	return t.inside(n, func(m int) bool { return t.bounds(m).Min > t.nodes[m].demand })
}

func isRequired(e *lang.Element) bool { return e.Required }

func (t *tree) pointAtMinimums(nodes []int) []lang.Related {
	return t.pointAtBounds(nodes, func(b *lang.Bounds) (string, lang.Range) {
		return fmt.Sprintf("needs at least %d", b.Min), b.MinRange
	})
}

// pointAtBounds shows the expression of a repeated block once.
func (t *tree) pointAtBounds(nodes []int, bound func(*lang.Bounds) (remark string, at lang.Range)) []lang.Related {
	var related []lang.Related
	seen := map[lang.Range]bool{}
	for _, n := range nodes[:min(len(nodes), shown)] {
		if remark, at := bound(t.bounds(n)); !seen[at] {
			seen[at] = true
			related = append(related, lang.Related{Message: t.name(n) + " " + remark, Range: at})
		}
	}
	return related
}
