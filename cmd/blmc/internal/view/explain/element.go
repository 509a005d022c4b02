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

func (t teller) element(a whatif.ElementAnswer) {
	switch own := t.Measured.RowOfElement(a.Entry); {
	case a.Selected:
		t.lead(t.Address, "is selected"+choiceAfter(": ", a.Row)+".")
	case own.Selected():
		t.lead(t.Address, "is not selected, but another of its options is"+choiceAfter(": ", own)+".")
	default:
		t.lead(t.Address, "is not selected.")
	}
	t.aside(a.Element.Range(), t.facts(a))
	// Where no selection has it, one option is as good an example as another, and the conflict speaks for all.
	if a.Selected || a.Other.Found() || len(a.Entries) == 1 {
		t.fullGroups(a.Element)
		t.reasons(a)
	}
	switch {
	case a.Freed != nil:
		t.fixed(a)
	case a.Other.Missing:
		t.say("For the other choice, " + noneFound + ".")
	case !a.Other.Found():
		t.impossible(a)
	default:
		t.say(append(t.noProfit(a), t.forcing(a), t.flip(a))...)
		t.changes(a.Other)
	}
	t.ways(a)
}

// choiceAfter words a row's options and units after a separator, or returns "" if it has none.
func choiceAfter(separator string, row measure.Row) string {
	if choice := report.ChoiceOf(row).String(); choice != "" {
		return separator + choice
	}
	return ""
}

// facts gives an element's amounts and its description.
func (t teller) facts(a whatif.ElementAnswer) string {
	var facts []string
	if t.HasCosts() {
		facts = append(facts, "cost "+t.FormatCost(a.Cost))
	}
	if t.HasProfits() {
		facts = append(facts, t.Objective().ProfitNoun()+" "+figure.Number(a.Profit))
	}
	words := strings.Join(facts, ", ")
	if !a.Selected {
		words += choiceAfter(" with ", whatif.Way{Row: a.Row}.Shown())
	}
	return strings.TrimSuffix(words+": "+a.Element.Description(), ": ")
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
		t.aside(r.Broken().Range, t.reason(a, r))
	}
	t.rest(rest, "rule")
}

func (t teller) reason(a whatif.ElementAnswer, r measure.Reading) string {
	change := "with it"
	if a.Selected {
		change = "without it"
	}
	switch r.Kind {
	case measure.Spending:
		return fmt.Sprintf("with it, %s would spend %s, over its limit of %s",
			r.Address, t.FormatCost(r.Total), t.FormatCost(r.Max.Value))
	case measure.Constraint:
		c := &t.Model.Constraints[r.Index]
		bound := figure.Bound(c, r.Broken())
		if r.Broken().Other != nil {
			bound = figure.Cost(c.Unit, r.Threshold(r.Broken()))
		}
		return fmt.Sprintf("%s, %s would come to %s, against a %s of %s",
			change, r.Address, figure.Value(c, r.Tally), r.Argument(), bound)
	}
	link := &t.Model.Links[r.Index]
	isOwn := r.Address == a.Address()
	switch {
	case link.Kind == lang.Conflicts && isOwn:
		return "conflicts with " + t.OthersOf(link) + ", which is selected"
	case link.Kind == lang.Conflicts:
		return "conflicts with " + r.Address + ", which is selected"
	case link.Kind == lang.After && isOwn:
		return "comes after " + t.OthersOf(link) + ", which " + t.runs(int(link.Others[0]))
	case link.Kind == lang.After:
		return "must come before " + r.Address + ", which " + t.runs(int(link.Element))
	case !isOwn && t.NamesSeveral(link):
		return "is the only selected one of those that " + r.Address + " requires"
	case !isOwn:
		return "is required by " + r.Address + ", which is selected"
	case t.NamesSeveral(link):
		return "requires one of " + t.OthersOf(link) + ", and none is selected"
	}
	return "requires " + t.OthersOf(link) + ", which is not selected"
}

// runs says when an entry's element runs in the selection.
func (t teller) runs(entry int) string {
	if row := t.Measured.RowOfElement(entry); row.Selected() {
		return "runs in " + report.ChoiceOf(row).Periods
	}
	return "is not selected"
}

// fixed tells what the model pays for requiring or excluding an element.
func (t teller) fixed(a whatif.ElementAnswer) {
	state, rule := "excluded", "It is excluded, so it cannot be selected."
	otherwise := "not be selected anyway"
	if a.Selected {
		state, rule = "required", "It is required, so it cannot be dropped."
		otherwise = "be selected anyway"
	}
	if gain := a.Freed.Gain; a.Freed.Found() && gain.Value.Sign() == 0 && gain.Proven() {
		// Only a needless element leaves for nothing.
		if slices.ContainsFunc(a.Freed.Drop, func(row measure.Row) bool { return row.Entry == a.Entry }) {
			otherwise = "be dropped, having no " + t.ObjectiveName()
		}
		t.say(rule, fmt.Sprintf("That %s: if it were not %s, it would %s.", t.losesNothing(), state, otherwise))
		return
	}
	t.say(rule, fmt.Sprintf("Lifting that rule %s.", t.result(*a.Freed, t.gainsNothing())))
	t.changes(*a.Freed)
}

func (t teller) impossible(a whatif.ElementAnswer) {
	budget := t.Model.Budget
	cannot, selection := "It cannot be selected", "selection that holds it"
	if a.Selected {
		cannot, selection = "It cannot be dropped", "selection without it"
	}
	if a.ReadBy == "" && !budget.Minimize {
		cannot += ", whatever its " + t.ObjectiveName()
	}
	isAffordable := func(entry int) bool {
		return measure.NewRow(t.Model, entry, lang.Number{}).Cost.Cmp(budget.Limit) <= 0
	}
	switch o := a.Other.Obstacle; {
	case !a.Selected && !budget.Unlimited && !slices.ContainsFunc(a.Entries, isAffordable):
		t.say(fmt.Sprintf("%s: it costs more than the whole budget of %s%s.",
			cannot, t.FormatCost(budget.Limit), t.At(budget.LimitRange)))
	case o == nil:
		t.conflict(cannot, a.Other.Conflict, selection)
	case a.Selected && o.Kind != measure.Spending:
		t.say(cannot + ": without it, " + t.obstacle(o, "") + ".")
	default:
		t.say(cannot + ": " + t.obstacle(o, selection) + ".")
	}
}

func (t teller) noProfit(a whatif.ElementAnswer) []string {
	has := "has no " + t.ObjectiveName()
	if a.Profit.Sign() < 0 {
		has = "makes a loss"
	}
	there, needs := "because a rule needs it", "a rule"
	if whatif.HasOnlyCounts(t.Model) {
		there, needs = "to fill a minimum", "a minimum"
	}
	switch {
	case a.Profit.Sign() > 0 || t.Model.Budget.Minimize:
		return nil
	case a.Selected:
		return []string{fmt.Sprintf("It %s, and is there %s.", has, there)}
	default:
		return []string{fmt.Sprintf("It %s, and such an element is selected only where %s needs it.", has, needs)}
	}
}

// others returns the changes of an outcome that are shown, without those of one element.
func (t teller) others(o whatif.Outcome, own measure.Row) measure.Difference {
	d := t.listed(o.Difference)
	isOwn := func(row measure.Row) bool { return row.Element.Address == own.Element.Address }
	return measure.Difference{
		Add:    slices.DeleteFunc(slices.Clone(d.Add), isOwn),
		Drop:   slices.DeleteFunc(slices.Clone(d.Drop), isOwn),
		Update: slices.DeleteFunc(slices.Clone(d.Update), func(u measure.Update) bool { return isOwn(u.After) }),
	}
}

// swaps words a difference as clauses, such as "drops element.cache" and "adds 3 other elements".
func swaps(d measure.Difference, name func(measure.Row) string, noun string) (clauses []string) {
	const mostNamed = 2
	var updated []measure.Row
	for _, update := range d.Update {
		updated = append(updated, update.After)
	}
	add := func(verb string, rows []measure.Row) {
		switch {
		case len(rows) > mostNamed:
			clauses = append(clauses, verb+" "+text.Count(len(rows), noun))
		case len(rows) > 0:
			clauses = append(clauses, verb+" "+text.ListOf(rows, mostNamed, name))
		}
	}
	add("drops", d.Drop)
	add("adds", d.Add)
	add("changes", updated)
	return clauses
}

// forcing gives a sentence such as "Forcing it in drops element.cache and loses 35 profit."
func (t teller) forcing(a whatif.ElementAnswer) string {
	clauses := swaps(t.others(a.Other, a.Row), measure.Row.Address, "other element")
	direction := "in"
	if a.Selected {
		direction = "out"
	} else if len(a.Entries) > 1 || a.HasUnits() {
		direction += ", at best with " + report.ChoiceOf(a.Row).String() + ","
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
		return fmt.Sprintf("Its %s also counts in %s, so the %[1]s at which the choice flips does not follow from this.",
			t.ObjectiveName(), a.ReadBy)
	}
	if t.Model.Budget.Minimize {
		return t.flipCost(a)
	}
	isLoss := func(e lang.Element) bool { return e.Profit.Sign() < 0 }
	neverLoses := whatif.HasOnlyCounts(t.Model) && !slices.ContainsFunc(t.Model.Elements, isLoss)
	profit := approximately(figure.Number)
	if neverLoses { // so below 0 the flip never comes
		profit = func(n lang.Number) string { return approximately(figure.Number)(notNegative(n)) }
	}
	noun, threshold := t.ObjectiveName(), profit(a.Flip.Value)+perUnit(a)+doubt(*a.Flip, profit)
	switch {
	case !a.Selected:
		return "It would be selected at " + text.WithArticle(noun) + " above " + threshold + "."
	case a.Flip.High.Sign() < 0 && neverLoses:
		return "It would stay selected even with no " + noun + ", to fill a minimum."
	case a.Flip.Value.Sign() <= 0:
		return "It stays selected at any " + noun + " above " + threshold + "."
	default:
		return "It would be dropped at " + text.WithArticle(noun) + " below " + threshold + "."
	}
}

func (t teller) flipCost(a whatif.ElementAnswer) string {
	cost := func(n lang.Number) string { return approximately(t.FormatCost)(notNegative(n)) }
	threshold := cost(a.Flip.Value) + perUnit(a) + doubt(*a.Flip, cost)
	switch {
	case a.Selected:
		return "It would be dropped at a cost above " + threshold + "."
	case a.Flip.High.Sign() <= 0 && a.HasUnits():
		return "It would save nothing even if its units were free."
	case a.Flip.High.Sign() <= 0:
		return "It would save nothing even if it were free."
	default:
		return "It would be selected at a cost below " + threshold + "."
	}
}

func perUnit(a whatif.ElementAnswer) string {
	if a.HasUnits() {
		return " a unit"
	}
	return ""
}

// approximately returns a format that prints as [report.Approximately] does.
func approximately(format func(lang.Number) string) func(lang.Number) string {
	return func(n lang.Number) string { return figure.Approximately(n, format) }
}

func notNegative(n lang.Number) lang.Number {
	if n.Sign() < 0 {
		return lang.Number{}
	}
	return n
}
