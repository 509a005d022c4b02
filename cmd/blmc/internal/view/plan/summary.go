package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// showsProfits reports whether the model or the record has any.
func showsProfits(p report.Planned) bool {
	return p.HasProfits() || p.Recorded != nil && slices.ContainsFunc(p.Recorded.Selected, func(e lockfile.Entry) bool { return e.Profit.Sign() != 0 })
}

// summary is the line that scripts look for, so its profits are plain numbers.
func summary(p report.Planned) (lead, rest string) {
	name, before, now := "Profit", "0", p.Answer.Profit.String()
	if p.Recorded != nil {
		before = p.Recorded.Profit.String()
	}
	if p.Model.Budget.Minimize {
		name, before, now = "Cost", p.FormatCost(lang.Number{}), p.FormatCost(p.Answer.Cost)
		if p.Recorded != nil {
			before = recordedCost(p, p.Recorded.Cost)
		}
	}
	switch {
	case p.Answer.Missing:
		return "No plan.", "There is no selection to compare."
	case len(p.Changes) > 0:
		return "Plan:", fmt.Sprintf("%d to add, %d to drop. %s %s -> %s.", len(p.Addresses(decide.Add)), len(p.Addresses(decide.Drop)), name, before, now)
	case p.Recorded == nil:
		return "No changes.", "Nothing is recorded, and nothing is selected."
	default:
		return "No changes.", fmt.Sprintf("The recorded selection is kept, with %s %s.", p.ObjectiveName(), now)
	}
}

// spending gives the totals that the summary leaves out. It may be empty.
func spending(p report.Planned) string {
	if p.Answer.Missing {
		return ""
	}
	budget := p.Model.Budget
	cost, profit, limit := p.FormatCost(p.Answer.Cost), figure.Number(p.Answer.Profit), p.FormatCost(budget.Limit)
	if lock := p.Recorded; lock != nil {
		cost, profit = report.Transition(recordedCost(p, lock.Cost), cost), report.Transition(figure.Number(lock.Profit), profit)
		if !lock.Unlimited {
			limit = report.Transition(recordedCost(p, lock.Budget), limit)
		}
	}
	var sentences []string
	if !budget.Minimize {
		sentences = append(sentences, "Cost "+cost+", with a budget of "+limit+".")
	} else if showsProfits(p) {
		sentences = append(sentences, "Profit "+profit+".")
	}
	if budget.Minimize && !budget.Unlimited {
		sentences = append(sentences, "The budget is "+limit+".")
	}
	if updates := len(p.Addresses(decide.Update)); updates > 0 {
		sentences = append(sentences, text.Count(updates, "kept element")+" updated.")
	}
	return strings.Join(sentences, " ")
}
