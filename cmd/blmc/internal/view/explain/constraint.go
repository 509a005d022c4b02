package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

func (t teller) constraint(a whatif.BoundAnswer) {
	c := &t.Model.Constraints[a.Index]
	t.lead(c.Address, t.valueAndSlack(c, a))
	facts := fmt.Sprintf("%s of %s selected, %s, %s", figure.Whole(a.Count), text.Count(len(c.Members), "element"), figure.Measure(c), figure.ConstraintBounds(c))
	if c.Description != "" {
		facts += ": " + c.Description
	}
	t.aside(c.Range, facts)
	t.worth(a, "it")
}

// valueAndSlack words a constraint's value and slack.
func (t teller) valueAndSlack(c *lang.Constraint, a whatif.BoundAnswer) string {
	if c.Mean && a.Count == 0 {
		return "holds, since none of its elements is selected."
	}
	value := figure.Value(c, a.Tally)
	if t.IsTight(a.Reading) {
		return "is tight, at " + value + "."
	}
	var slacks []string
	for _, side := range a.Sides {
		slacks = append(slacks, fmt.Sprintf("%s to its %s", figure.Value(c, a.Slack(side.Bound(t.Model))), side.Argument()))
	}
	return fmt.Sprintf("comes to %s, with a slack of %s.", value, strings.Join(slacks, " and "))
}

// worth says what dropping a constraint or a limit gains, and the least loosening that gains anything.
func (t teller) worth(a whatif.BoundAnswer, name string) {
	dropping := fmt.Sprintf("Dropping %s %s", name, t.effect(a.Dropped.Gain, t.gainsNothing()))
	if gain := a.Dropped.Gain; gain.Value.Sign() == 0 && gain.Proven() {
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
	amount := func(n lang.Number) string { return t.Amount(l.Rule, n) }
	gains, direction := "gains", "higher"
	if t.Model.Budget.Minimize {
		gains = "saves"
	}
	if l.IsMin {
		direction = "lower"
	}
	switch name := l.Argument(); {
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
		t.say(
			fmt.Sprintf("The least loosening of the %s that %s anything is %s%s.", name, gains, move, doubt(*l.Extra, amount)),
			fmt.Sprintf("A %s of %s%s %s.", name, amount(l.To), exactly, t.effect(l.Outcome.Gain, t.gainsNothing())),
		)
	}
	if slices.Equal(l.Outcome.Add, dropped.Add) && slices.Equal(l.Outcome.Drop, dropped.Drop) {
		t.w.Println("The swaps are the same as above.")
	} else {
		t.changes(l.Outcome)
	}
}

// fraction gives the exact mean or share of a loosening.
func (t teller) fraction(l whatif.Loosening) string {
	c := &t.Model.Constraints[l.Index]
	if c.Mean {
		return figure.Cost(c.Unit, l.Over) + " / " + figure.Number(l.Under)
	}
	return figure.Cost(c.Unit, l.Over) + " / " + figure.Cost(c.Unit, l.Under)
}
