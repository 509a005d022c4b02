package explain

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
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
	facts := fmt.Sprintf("%s spent on %s", t.FormatCost(t.Answer.Cost), text.Count(len(t.Answer.Selected), "element")) + t.CountBounds()
	if t.HasProfits() {
		facts += ", for a profit of " + figure.Number(t.Answer.Profit)
	}
	t.aside(budget.Range, facts)

	switch {
	case budget.Minimize:
		t.leastCost()
	case a.Unsure:
		t.say("No extra budget was found that raises the profit (not proven).")
	case a.Extra == nil:
		t.say("No extra budget raises the profit: " + t.ceiling() + ".")
	case a.Extra.Value.Sign() == 0:
		t.say("No extra budget is needed to raise the profit: a longer search finds a better selection within the limit.")
		t.changes(a.Raised)
	default:
		t.say(
			fmt.Sprintf("The least extra budget that raises the profit is %s%s.", t.FormatCost(a.Extra.Value), doubt(*a.Extra, t.FormatCost)),
			fmt.Sprintf("A limit of %s %s.", t.FormatCost(budget.Limit.Add(a.Extra.Value)), t.effect(a.Raised.Gain, "gains nothing")),
		)
		t.changes(a.Raised)
	}
	t.places(budget.Bounds, a.Places)
}

// leastCost says what the budget means where the cheapest selection is sought.
func (t teller) leastCost() {
	sentences := []string{"The model asks for the least cost, so more budget changes nothing."}
	if t.Answer.Bound.Sign() > 0 {
		sentences = append(sentences, fmt.Sprintf("No selection fits a limit below %s.", t.FormatCost(t.Answer.Bound)))
	}
	if len(t.Model.Constraints) > 0 {
		sentences = append(sentences, "`blmc explain constraint.NAME` says what a constraint adds to the cost.")
	}
	t.say(sentences...)
}

// ceiling says what limits the profit where the budget does not.
func (t teller) ceiling() string {
	leftOut, atALoss := false, false
	for i, in := range t.Measured.In {
		e := &t.Model.Elements[i]
		leftOut = leftOut || !in && e.Profit.Sign() > 0 && !e.Excluded
		atALoss = atALoss || in && e.Profit.Sign() < 0
	}
	switch {
	case leftOut && len(t.Program.Rows) == 0:
		return "the caps and minimums allow no better selection"
	case leftOut || atALoss:
		return "the other rules allow no better selection"
	}
	return "every element that has a profit and is not excluded is selected"
}

// Shortfall says what a budget that affords no selection lacks, and what the least one that does would buy.
func Shortfall(budget lang.Budget, least whatif.Figure, bought lower.Answer) string {
	cost := func(n lang.Number) string { return figure.Cost(budget.Unit, n) }
	extra := least.Plus(budget.Limit.Neg())
	extra.Low = notNegative(extra.Low)
	sentence := "The least extra budget that allows a selection is " + cost(extra.Value) + doubt(extra, cost)
	if budget.Minimize {
		return sentence + "."
	}
	profit := whatif.Figure{Value: bought.Profit, Low: bought.Profit, High: bought.Bound}
	return fmt.Sprintf("%s, for a profit of %s%s. `blmc frontier` charts what more would buy.", sentence, figure.Number(profit.Value), doubt(profit, figure.Number))
}
