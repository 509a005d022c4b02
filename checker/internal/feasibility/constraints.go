package feasibility

import (
	"fmt"
	"maps"
	"slices"

	"github.com/blm-lang/blmc/checker/internal/implied"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// checkConstraints takes each side of each constraint alone, and finds those that even the most
// favourable selection misses. One with a penalty may be missed.
func (t *tree) checkConstraints() lang.Diagnostics {
	var found findings
	reacher := Reacher{View: t.View}
	for i := range t.Fine.Constraints {
		for _, side := range Sides(&t.Fine.Constraints[i]) {
			emptyWillDo := side.Need().Sign() <= 0 && t.nodes[0].required == 0
			if emptyWillDo || side.Penalty != nil {
				continue
			}
			if most := reacher.Reach(side).Most; most.Cmp(side.Need()) < 0 {
				found.add(side.Bound.Range, side.Address, func() lang.Diagnostic { return t.outOfReach(side, most) })
			}
		}
	}
	return found.all()
}

// obstacles returns the fewest required and excluded elements that keep a side from being met,
// given the most that it gets.
func (t *tree) obstacles(side Side, most lang.Number) []*lang.Element {
	type obstacle struct {
		element *lang.Element
		loss    lang.Number
	}
	losses := map[int32]lang.Number{}
	for period := side; ; period = period.Earlier() {
		for gift := range period.Gifts(t.View) {
			if e := &t.Elements[gift.Element]; e.Required && gift.Most.Sign() < 0 || e.Excluded && gift.Most.Sign() > 0 {
				losses[gift.Element] = losses[gift.Element].Add(gift.Most.Abs())
				most = most.Add(gift.Most.Abs())
			}
		}
		if period.Previous == nil {
			break
		}
	}
	var all []obstacle
	for _, element := range slices.Sorted(maps.Keys(losses)) {
		all = append(all, obstacle{&t.Elements[element], losses[element]})
	}
	slices.SortStableFunc(all, func(a, b obstacle) int { return b.loss.Cmp(a.loss) })
	var fewest []*lang.Element
	for _, o := range all {
		if most.Cmp(side.Need()) < 0 {
			break
		}
		fewest, most = append(fewest, o.element), most.Sub(o.loss)
	}
	return fewest
}

func (t *tree) outOfReach(side Side, most lang.Number) lang.Diagnostic {
	obstacles := t.obstacles(side, most)
	d := lang.Diagnostic{
		Related: t.pointAt(obstacles),
		Summary: fmt.Sprintf("The %s of %s on %s cannot be met", side.Name(), side.Format(side.Bound), side.Address),
		Detail:  "No choice among its elements gets that far.",
	}
	if side.Bound.Other != nil {
		d.Summary = fmt.Sprintf("The %s on %s cannot be met", side.Name(), side.Address)
	}
	if len(side.Members) == 0 && side.Previous == nil && side.Bound.Other == nil {
		d.Detail = "It holds no element."
	}
	if len(obstacles) > 0 {
		state := func(e *lang.Element) string { return e.String() + " " + implied.StateOf(e) }
		d.Detail = "No selection meets it while " + text.ListOf(obstacles, shown, state) + "."
	}
	advice, limit := " Lower the "+side.Name(), "at most"
	if side.IsMax {
		advice, limit = " Raise the "+side.Name(), "at least"
	}
	if side.IsPlain() {
		reach := side.Unit.Format(side.signed(most))
		d.Summary += fmt.Sprintf(": it comes to %s %s", limit, reach)
		if t.reachSuffices(side) {
			advice += " to " + reach
		}
	}
	if len(obstacles) > 0 {
		d.Detail += advice + ", or change what is required or excluded."
	} else {
		d.Detail += advice + ", or give it more elements to choose from."
	}
	return d
}

// reachSuffices reports whether the selection that gives a side the most is known to meet every other rule.
func (t *tree) reachSuffices(side Side) bool {
	hasOtherRules := len(t.Fine.Constraints) > 1 || len(t.Links) > 0
	isTwoSided := side.Min != nil && side.Max != nil
	if !t.IsExact() || !t.priced || hasOtherRules || isTwoSided {
		return false
	}
	forced := *t.Model
	forced.Constraints, forced.Elements = nil, slices.Clone(t.Elements)
	for gift := range side.Gifts(t.View) {
		if e := &forced.Elements[gift.Element]; !e.Required && !e.Excluded {
			e.Required, e.Excluded = gift.Most.Sign() > 0, gift.Most.Sign() < 0
		}
	}
	return isKnownFeasible(&forced)
}
