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
	hasProfits := r.HasProfits()
	w.Println()
	w.Println(w.Paint(terminal.Strong, "Alternatives"), ", each against the selection above")
	for k := range r.Ranking.Selections {
		a := r.Ranking.Alternative(k)
		note := ""
		if a.Status != engine.Optimal {
			note = w.Paint(terminal.Caution, "  not proven")
		}
		figures := fmt.Sprintf("profit %s (%s), cost %s", w.Paint(terminal.Strong, figure.Number(a.Profit)), r.Ranking.Shortfall(a), r.FormatCost(a.Cost))
		if r.Model.Budget.Minimize {
			figures = fmt.Sprintf("cost %s (%s)", w.Paint(terminal.Strong, r.FormatCost(a.Cost)), r.Ranking.Shortfall(a))
		}
		if r.Model.Budget.Minimize && hasProfits {
			figures += ", profit " + figure.Number(a.Profit)
		}
		w.Println("\n", w.Paint(terminal.Strong, fmt.Sprintf("#%d", a.Rank)), "  ", figures, note)
		view.Changes(w, r.Result, a.Difference, report.Limit(mostChanges, all))
	}
	w.Println()
	w.Paragraph("", r.Ranking.Proof())
}
