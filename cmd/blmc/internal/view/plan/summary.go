package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// showsProfits reports whether the model or the record has any.
func showsProfits(p report.Planned) bool {
	hasProfit := func(e lockfile.Entry) bool { return e.Profit.Sign() != 0 }
	return p.HasProfits() || p.Recorded != nil && slices.ContainsFunc(p.Recorded.Selected, hasProfit)
}

// countKinds counts the changes that are listed.
func countKinds(p report.Planned, all bool) (counts [repriced + 1]int) {
	for _, change := range listedChanges(p, all) {
		counts[kindOf(change)]++
	}
	return counts
}

// summary is the line that sums up a plan.
func summary(p report.Planned, all bool) (lead, rest string) {
	objective := p.Objective()
	before, now := figure.Cost(objective.Unit, p.RecordedObjective()), figure.Cost(objective.Unit, objective.Value)
	if objective.Minimize && p.Recorded != nil {
		before = recordedCost(p, p.RecordedObjective())
	}
	switch {
	case p.Answer.Missing:
		return "No plan.", "There is no selection to compare."
	case len(p.Changes) > 0:
		counts := countKinds(p, all)
		actions := figure.Whole(counts[added]) + " to add, " + figure.Whole(counts[dropped]) + " to drop"
		if counts[moved] > 0 {
			actions += ", " + figure.Whole(counts[moved]) + " to change"
		}
		return "Plan:", fmt.Sprintf("%s. %s %s -> %s.", actions, objective.Title()+p.CountingPenalties(), before, now)
	case p.Recorded == nil:
		return "No changes.", "Nothing is recorded, and nothing is selected."
	}
	kept := "The recorded selection is kept, with " + objective.Noun() + " " + now + p.CountingPenalties() + "."
	return "No changes.", kept
}

// spending gives the totals that the summary leaves out. It may be empty.
func spending(p report.Planned, all bool) string {
	if p.Answer.Missing {
		return ""
	}
	budget, objective := p.Model.Budget, p.Objective()
	cost, limit := p.FormatCost(p.Answer.Cost), p.FormatCost(budget.Limit)
	profit, penalty := figure.Number(p.Answer.Profit), figure.Cost(objective.Unit, objective.Penalty)
	if lock := p.Recorded; lock != nil {
		cost = report.Transition(recordedCost(p, lock.Cost), cost)
		profit = report.Transition(figure.Number(lock.Profit), profit)
		penalty = report.Transition(figure.Cost(objective.Unit, lock.Penalty), penalty)
		if !lock.Unlimited {
			limit = report.Transition(recordedCost(p, lock.Budget), limit)
		}
	}
	var sentences []string
	sayIf := func(applies bool, sentence string) {
		if applies {
			sentences = append(sentences, sentence)
		}
	}
	sayIf(p.HasPenalties(), "Penalty "+penalty+".")
	if objective.Minimize {
		sayIf(showsProfits(p), objective.ProfitTitle()+" "+profit+".")
		sayIf(!budget.Unlimited, "The budget is "+limit+".")
	} else {
		sayIf(!budget.Unlimited, "Cost "+cost+", with a budget of "+limit+".")
		sayIf(budget.Unlimited && p.HasCosts(), "Cost "+cost+".")
	}
	updates, hidden := countKinds(p, all)[repriced], len(p.Changes)-len(listedChanges(p, all))
	sayIf(updates > 0, text.Count(updates, "kept element")+" updated.")
	sayIf(hidden > 0, "Not shown without --all: "+text.Count(hidden, "change")+" to hidden elements.")
	return strings.Join(sentences, " ")
}
