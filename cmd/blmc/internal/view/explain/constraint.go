package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

func (t teller) constraint(a whatif.BoundAnswer) {
	c := &t.Model.Constraints[a.Index]
	t.lead(c.Address, t.valueAndSlack(c, a))
	measured := figure.Measure(c)
	if c.Previous != nil {
		measured += " up to then"
	}
	facts := []string{measured, figure.ConstraintBounds(c)}
	if c.Previous == nil {
		size := text.Count(report.Size(t.Model, c.Members, true), "element")
		facts = slices.Insert(facts, 0, figure.Whole(a.Count)+" of "+size+" selected")
	}
	if c.Penalty != nil {
		facts = append(facts, "penalty "+t.formatObjective(c.Penalty.Price.Mul(figure.Scale(c.Unit))))
	}
	t.aside(c.Range, strings.TrimSuffix(strings.Join(facts, ", ")+": "+c.Description, ": "))
	if a.Kept != nil {
		t.keeping(*a.Kept)
	}
	t.worth(a, "it")
}

// valueAndSlack words a constraint's value and slack.
func (t teller) valueAndSlack(c *lang.Constraint, a whatif.BoundAnswer) string {
	value := figure.BothSides(c, a.Tally)
	switch {
	case c.Mean && a.Count == 0:
		return "holds, since none of its elements is selected."
	case a.Passed() != nil:
		return fmt.Sprintf("comes to %s, %s, for a penalty of %s.",
			value, figure.Passed(c, a.Tally), t.formatObjective(a.Price()))
	case t.IsTight(a.Reading):
		return "is tight, at " + value + "."
	}
	var slacks []string
	for _, side := range a.Sides {
		slacks = append(slacks, fmt.Sprintf("%s to its %s", figure.Value(c, a.Slack(side.Bound(t.Model))), side.Argument()))
	}
	return fmt.Sprintf("comes to %s, with a slack of %s.", value, strings.Join(slacks, " and "))
}

// keeping says what it would take not to pass a soft bound.
func (t teller) keeping(kept whatif.Outcome) {
	const subject = "Keeping to it"
	switch {
	case kept.Conflict != nil:
		t.conflict(subject+" is not feasible", kept.Conflict, "such selection")
	case kept.Obstacle != nil:
		t.say(subject + " is not feasible: " + t.obstacle(kept.Obstacle, "selection") + ".")
	default:
		t.say(subject + " " + t.result(kept, t.losesNothing()) + ".")
		t.changes(kept)
	}
}

// worth says what dropping a constraint or a limit gains, and the least loosening that gains anything.
func (t teller) worth(a whatif.BoundAnswer, name string) {
	dropping := fmt.Sprintf("Dropping %s %s", name, t.result(a.Dropped, t.gainsNothing()))
	if gain := a.Dropped.Gain; a.Dropped.Found() && gain.Value.Sign() == 0 && gain.Proven() {
		t.say(dropping + ", so no loosening does.")
		return
	}
	t.say(dropping + ".")
	t.changes(a.Dropped)
	for _, side := range a.Sides {
		t.loosening(side, a.Dropped)
	}
}

func (t teller) loosening(l whatif.Loosening, dropped whatif.Outcome) {
	amount := func(n lang.Number) string { return report.Amount(t.Model, l.Rule, n) }
	gains, direction := "gains", "higher"
	if t.Model.Budget.Minimize {
		gains = "saves"
	}
	if l.IsMin {
		direction = "lower"
	}
	switch name := report.BoundName(t.Model, l.Rule); {
	case l.Unsure:
		t.say(fmt.Sprintf("No %s %s was found that %s anything (not proven).", direction, name, gains))
		return
	case l.Extra == nil:
		t.say(fmt.Sprintf("No %s %s %s anything.", direction, name, gains))
		return
	case l.Extra.Value.Sign() == 0:
		t.say(fmt.Sprintf("No %s %s is needed: a longer search finds a better selection within it.", direction, name))
	default:
		move, exactly := amount(l.Extra.Value), ""
		if l.Bound(t.Model).Share {
			move = l.Extra.Value.Shift(2).String() + " percentage points"
		}
		if l.Rounded {
			move, exactly = "about "+move, " (rounded from "+t.fraction(l)+")"
		}
		opening := "The"
		if l.Metric(t.Model).Penalty != nil { // where a fraction of that would gain a fraction as much
			opening = "In whole steps of its amounts' last digit, the"
		}
		least := fmt.Sprintf("%s least loosening of the %s that %s anything is %s%s.",
			opening, name, gains, move, doubt(*l.Extra, amount))
		t.say(least, fmt.Sprintf("A %s of %s%s %s.", name, amount(l.To), exactly, t.result(l.Outcome, t.gainsNothing())))
	}
	sameUnits := slices.EqualFunc(l.Outcome.Units, dropped.Units, func(a, b lang.Number) bool { return a.Cmp(b) == 0 })
	if l.Outcome.Count() > 0 && slices.Equal(l.Outcome.Selected, dropped.Selected) && sameUnits {
		t.then("The swaps are the same as above.")
	} else {
		t.changes(l.Outcome)
	}
}

// fraction gives the exact value of a loosening that had to be rounded.
func (t teller) fraction(l whatif.Loosening) string {
	unit := t.Model.Budget.Unit
	if l.Kind == measure.Constraint {
		unit = t.Model.Constraints[l.Index].Unit
	}
	if l.Bound(t.Model).Share {
		return figure.Cost(unit, l.Over) + " / " + figure.Cost(unit, l.Under)
	}
	return figure.Cost(unit, l.Over) + " / " + figure.Number(l.Under)
}
