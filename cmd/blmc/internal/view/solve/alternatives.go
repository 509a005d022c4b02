package solve

import (
	"fmt"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// rankingText writes each runner-up as its difference from the best.
func rankingText(w *terminal.Writer, r report.Report, all bool) {
	const mostChanges = 12
	w.Println()
	w.Println(w.Paint(terminal.Strong, "Alternatives"), ", each against the selection above")
	figures := alternativeFigures(w, r)
	for k := range r.Ranking.Selections {
		a := r.Ranking.Alternative(k).Shown(all)
		note := ""
		if a.Status != engine.Optimal {
			note = w.Paint(terminal.Caution, "  not proven")
		}
		w.Println("\n", w.Paint(terminal.Strong, fmt.Sprintf("#%d", a.Rank)), "  ", figures(a), note)
		view.Changes(w, r.Result, a.Difference, report.Limit(mostChanges, all))
		if a.Rank > 1 && a.Count() == 0 {
			w.Println(w.Paint(terminal.Faint, "  It differs only in hidden elements (--all shows them)."))
		}
	}
	w.Println()
	w.Paragraph("", r.Ranking.Proof())
}

// alternativeFigures returns a function that words a selection's objective, and then its other totals.
func alternativeFigures(w *terminal.Writer, r report.Report) func(report.Alternative) string {
	goal, penalties := r.Objective().Goal, r.CountingPenalties()
	showsCost := r.HasCosts() && !goal.Minimize
	showsProfit := r.HasProfits() && goal.Minimize
	return func(a report.Alternative) string {
		value := w.Paint(terminal.Strong, figure.Cost(goal.Unit, a.Objective))
		figures := goal.Noun() + " " + value
		if penalties != "" {
			figures += penalties + " of " + figure.Cost(goal.Unit, a.Penalty)
		}
		figures += " (" + r.Ranking.Shortfall(a) + ")"
		if showsCost {
			figures += ", cost " + r.FormatCost(a.Cost)
		}
		if showsProfit {
			figures += ", " + goal.ProfitNoun() + " " + figure.Number(a.Profit)
		}
		return figures
	}
}
