package explain

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

func (t teller) budget(a whatif.BudgetAnswer) {
	budget := t.Model.Budget
	switch {
	case budget.Unlimited:
		t.lead("The budget", fmt.Sprintf("has no limit, and the selection costs %s.", t.FormatCost(t.Answer.Cost)))
	case a.Unspent.Sign() == 0:
		t.lead("The budget", fmt.Sprintf("of %s is all spent.", t.FormatCost(budget.Limit)))
	default:
		t.lead("The budget", fmt.Sprintf("of %s has %s unspent.", t.FormatCost(budget.Limit), t.FormatCost(a.Unspent)))
	}
	selected, _ := t.Counts(t.all)
	facts := fmt.Sprintf("%s spent on %s", t.FormatCost(t.Answer.Cost), text.Count(selected, "element")) + t.CountBounds()
	if t.HasProfits() {
		facts += ", for " + text.WithArticle(t.Objective().ProfitNoun()) + " of " + figure.Number(t.Answer.Profit)
	}
	t.aside(budget.Range, facts)

	improves := "raises the " + t.ObjectiveName()
	if budget.Minimize {
		improves = "lowers the cost after penalties"
	}
	switch {
	case budget.Minimize && a.Extra == nil && !a.Unsure:
		t.leastCost()
	case a.Unsure:
		t.say("No extra budget was found that " + improves + " (not proven).")
	case a.Extra == nil:
		t.say("No extra budget " + improves + ": " + t.ceiling(a) + ".")
	case a.Extra.Value.Sign() == 0:
		t.say("No extra budget is needed: a longer search finds a better selection within the limit.")
		t.changes(a.Outcome)
	default:
		t.say(
			fmt.Sprintf("The least extra budget that %s is %s%s.",
				improves, t.FormatCost(a.Extra.Value), doubt(*a.Extra, t.FormatCost)),
			fmt.Sprintf("A limit of %s %s.", t.FormatCost(a.To), t.result(a.Outcome, t.gainsNothing())),
		)
		t.changes(a.Outcome)
	}
	t.places(budget.Bounds, a.Places)
}

// leastCost says what the budget means where the cheapest selection is sought.
func (t teller) leastCost() {
	sentences := []string{"The model asks for the least cost, so more budget changes nothing."}
	if t.Answer.Bound.Sign() > 0 && !t.HasPenalties() {
		sentences = append(sentences, fmt.Sprintf("No selection fits a limit below %s.", t.FormatCost(t.Answer.Bound)))
	}
	if len(t.Model.Constraints) > 0 {
		sentences = append(sentences, "`blmc explain constraint.NAME` says what a constraint adds to the cost.")
	}
	t.say(sentences...)
}

// ceiling says what limits the profit where the budget does not.
func (t teller) ceiling(a whatif.BudgetAnswer) string {
	if len(a.Binding) > 0 {
		return t.Binds(a.Binding)
	}
	isLoss := func(entry int) bool { return t.Model.Elements[entry].Profit.Sign() < 0 }
	if t.HasPenalties() || slices.ContainsFunc(t.Answer.Selected, isLoss) {
		return "the other rules allow no better selection"
	}
	return "every element that has " + text.WithArticle(t.ObjectiveName()) + " and is not excluded is selected"
}

// Shortfall says what a budget that affords no selection lacks, and what the least one that does would buy.
func Shortfall(x report.Explanation) string {
	extra := x.Shortfall.Least.Plus(x.Model.Budget.Limit.Neg())
	extra.Low = notNegative(extra.Low)
	sentence := "The least extra budget that allows a selection is " +
		x.FormatCost(extra.Value) + doubt(extra, x.FormatCost)
	if x.Model.Budget.Minimize {
		return sentence + "."
	}
	bought := x.Shortfall.Bought
	profit := whatif.Figure{Value: bought.Objective, Low: bought.Objective, High: bought.Bound}
	return fmt.Sprintf("%s, for %s%s of %s%s. `blmc frontier` charts what more would buy.",
		sentence, text.WithArticle(x.ObjectiveName()), x.CountingPenalties(), figure.Number(profit.Value), doubt(profit,
			figure.Number))
}
