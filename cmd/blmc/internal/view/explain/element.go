package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

func (t teller) element(a whatif.ElementAnswer) {
	e := &t.Model.Elements[a.Element]
	if a.Selected {
		t.lead(e.String(), "is selected.")
	} else {
		t.lead(e.String(), "is not selected.")
	}
	facts := "cost " + t.FormatCost(e.Cost)
	if t.HasProfits() {
		facts += ", profit " + figure.Number(e.Profit)
	}
	if description := e.Description(); description != "" {
		facts += ": " + description
	}
	t.aside(e.Range(), facts)
	t.fullGroups(e)
	t.reasons(a)
	switch {
	case a.Freed != nil:
		t.fixed(a)
	case a.Other.Missing:
		t.say("For the other choice, " + noneFound + ".")
	case !a.Other.Found():
		t.impossible(e, a)
	default:
		t.say(append(t.noProfit(e, a.Selected), t.forcing(a), t.flip(a))...)
		t.changes(a.Other)
	}
}

// fullGroups names the innermost few groups around an element that have no place left.
func (t teller) fullGroups(e *lang.Element) {
	room := 3
	for g := int(e.Group); g != lang.NoGroup && room > 0; g = t.Model.Groups[g].Parent {
		if group := &t.Model.Groups[g]; t.Measured.Full(g) {
			t.aside(group.Range, fmt.Sprintf("in %s, which is full at %s", group.Address, figure.Whole(group.Cap)))
			room--
		}
	}
}

// reasons names the limits, constraints and links that are in the way of the other choice.
func (t teller) reasons(a whatif.ElementAnswer) {
	const most = 8
	shown, rest := report.FirstOf(a.Reasons, report.Limit(most, t.all))
	for _, r := range shown {
		t.rule(r.Broken().Range, t.reason(a, r))
	}
	view.NoteRest(t.w, rest, "rule", " (--all shows them)")
}

func (t teller) reason(a whatif.ElementAnswer, r measure.Reading) string {
	change := "with it"
	if a.Selected {
		change = "without it"
	}
	switch r.Kind {
	case measure.Spending:
		return fmt.Sprintf("with it, %s would spend %s, over its limit of %s", r.Address, t.FormatCost(r.Total), t.FormatCost(r.Max.Value))
	case measure.Constraint:
		c := &t.Model.Constraints[r.Index]
		return fmt.Sprintf("%s, %s would come to %s, against a %s of %s", change, r.Address, figure.Value(c, r.Tally), r.Argument(), figure.Bound(c, r.Broken()))
	}
	switch link := &t.Model.Links[r.Index]; {
	case link.Kind == lang.Conflicts && int(link.Element) == a.Element:
		return "conflicts with " + t.OthersOf(link) + ", which is selected"
	case link.Kind == lang.Conflicts:
		return "conflicts with " + r.Address + ", which is selected"
	case a.Selected && len(link.Others) > 1:
		return "is the only selected one of those that " + r.Address + " requires"
	case a.Selected:
		return "is required by " + r.Address + ", which is selected"
	case len(link.Others) > 1:
		return "requires one of " + t.OthersOf(link) + ", and none is selected"
	default:
		return "requires " + t.OthersOf(link) + ", which is not selected"
	}
}

// fixed tells what the model pays for requiring or excluding an element.
func (t teller) fixed(a whatif.ElementAnswer) {
	state, other, otherwise := "excluded", "be selected", "not be selected anyway"
	if a.Selected {
		state, other, otherwise = "required", "be dropped", "be selected anyway"
	}
	rule := fmt.Sprintf("It is %s, so it cannot %s.", state, other)
	if gain := a.Freed.Gain; gain.Value.Sign() == 0 && gain.Proven() {
		if slices.Contains(a.Freed.Drop, a.Element) { // only a needless element leaves for nothing
			otherwise = "be dropped, having no " + t.ObjectiveName()
		}
		t.say(rule, fmt.Sprintf("That %s: if it were not %s, it would %s.", t.losesNothing(), state, otherwise))
		return
	}
	t.say(rule, fmt.Sprintf("Lifting that rule %s.", t.effect(a.Freed.Gain, t.gainsNothing())))
	t.changes(*a.Freed)
}

func (t teller) impossible(e *lang.Element, a whatif.ElementAnswer) {
	budget, cannot, selection := t.Model.Budget, "It cannot be selected", "selection that holds it"
	if a.Selected {
		cannot, selection = "It cannot be dropped", "selection without it"
	}
	if a.ReadBy == "" && !budget.Minimize {
		cannot += ", whatever its profit"
	}
	switch o := a.Other.Obstacle; {
	case !a.Selected && e.Cost.Cmp(budget.Limit) > 0:
		t.say(fmt.Sprintf("%s: it costs more than the whole budget of %s%s.", cannot, t.FormatCost(budget.Limit), t.At(budget.LimitRange)))
	case o == nil:
		t.conflict(cannot, a.Other.Conflict, selection)
	case a.Selected && o.Kind != measure.Spending:
		t.say(cannot + ": without it, " + t.obstacle(o, "") + ".")
	default:
		t.say(cannot + ": " + t.obstacle(o, selection) + ".")
	}
}

func (t teller) noProfit(e *lang.Element, selected bool) []string {
	has, there, needs := "has no profit", "to fill a minimum", "a minimum"
	if e.Profit.Sign() < 0 {
		has = "makes a loss"
	}
	if len(t.Program.Rows) > 0 {
		there, needs = "because a rule needs it", "a rule"
	}
	switch {
	case e.Profit.Sign() > 0 || t.Model.Budget.Minimize:
		return nil
	case selected:
		return []string{fmt.Sprintf("It %s, and is there %s.", has, there)}
	default:
		return []string{fmt.Sprintf("It %s, and such an element is selected only where %s needs it.", has, needs)}
	}
}

// forcing gives a sentence such as "Forcing it in drops element.cache and loses 35 profit."
func (t teller) forcing(a whatif.ElementAnswer) string {
	var clauses []string
	name := func(verb string, elements []int) {
		const mostNamed = 2
		var names []string
		for _, i := range elements[:min(len(elements), mostNamed+2)] {
			if i != a.Element {
				names = append(names, t.Model.Elements[i].String())
			}
		}
		others := len(elements)
		if slices.Contains(elements, a.Element) {
			others--
		}
		switch {
		case others > mostNamed:
			clauses = append(clauses, verb+" "+text.Count(others, "other element"))
		case others > 0:
			clauses = append(clauses, verb+" "+strings.Join(names, " and "))
		}
	}
	name("drops", a.Other.Drop)
	name("adds", a.Other.Add)
	direction := "in"
	if a.Selected {
		direction = "out"
	}
	tie := t.losesNothing()
	if a.Other.Gain.Proven() {
		tie += ": the two choices tie"
	}
	before := strings.Join(clauses, ", ")
	switch {
	case strings.Contains(before, " and ") || len(clauses) > 1:
		before += ", and "
	case before != "":
		before += " and "
	}
	return fmt.Sprintf("Forcing it %s %s%s.", direction, before, t.effect(a.Other.Gain, tie))
}

// flip gives the sentence about the profit, or under minimize the cost, at which the choice changes.
func (t teller) flip(a whatif.ElementAnswer) string {
	if a.Flip == nil {
		return fmt.Sprintf("Its %s also counts in %s, so the %[1]s at which the choice flips does not follow from this.", t.ObjectiveName(), a.ReadBy)
	}
	if t.Model.Budget.Minimize {
		return t.flipCost(a)
	}
	plain, profit := whatif.IsPlain(t.Program.Instance), figure.Number
	if plain { // no profit is negative, so below 0 the flip never comes
		profit = func(n lang.Number) string { return figure.Number(notNegative(n)) }
	}
	threshold := profit(a.Flip.Value) + doubt(*a.Flip, profit)
	switch {
	case !a.Selected:
		return "It would be selected at a profit above " + threshold + "."
	case a.Flip.High.Sign() < 0 && plain:
		return "It would stay selected even with no profit, to fill a minimum."
	case a.Flip.Value.Sign() <= 0:
		return "It stays selected at any profit above " + threshold + "."
	default:
		return "It would be dropped at a profit below " + threshold + "."
	}
}

func (t teller) flipCost(a whatif.ElementAnswer) string {
	cost := func(n lang.Number) string { return t.FormatCost(notNegative(n)) }
	threshold := cost(a.Flip.Value) + doubt(*a.Flip, cost)
	switch {
	case a.Selected:
		return "It would be dropped at a cost above " + threshold + "."
	case a.Flip.High.Sign() <= 0:
		return "It would save nothing even if it were free."
	default:
		return "It would be selected at a cost below " + threshold + "."
	}
}

func notNegative(n lang.Number) lang.Number {
	if n.Sign() < 0 {
		return lang.Number{}
	}
	return n
}
