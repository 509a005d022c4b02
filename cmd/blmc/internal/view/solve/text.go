// Package solve prints the result of solve.
package solve

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Text writes the selection under its group tree, then its pictures, the constraints, its totals, what is proven and
// any runners-up. The totals come after the listings, where the eye is once those have scrolled by.
// Unless all is set, long lists are cut and what is hidden is left out.
func Text(w *terminal.Writer, r report.Report, all bool) {
	const mostBars, mostLoads = 100, 60
	if !r.Answer.Missing {
		room := picture.Room{Bars: report.Limit(mostBars, all), Lines: report.Limit(mostLoads, all), Hidden: all}
		pictures := picture.Of(r.Result, room)
		selectionTree(w, r.Result, pictures, all)
		pictures.Text(w, all)
		constraintTable(w, r.Result, pictures, all)
		penaltyTable(w, r.Result, all)
		totals(w, r.Result, all)
		w.Println()
	}
	view.Proof(w, r.Result)
	if r.HasRanking() {
		rankingText(w, r, all)
	}
}

// totals begins with what is optimized.
func totals(w *terminal.Writer, r report.Result, all bool) {
	const gap = 2
	budget, answer := r.Model.Budget, r.Answer
	objective := r.Objective()
	margin := max(len("Selected"), terminal.Width(objective.ProfitTitle())) + gap
	row := func(label, value, rest string) {
		w.Println(label, terminal.Spaces(margin-terminal.Width(label)), w.Paint(terminal.Strong, value), rest)
	}
	profit := func() {
		if r.HasProfits() {
			row(objective.ProfitTitle(), figure.Number(answer.Profit), "")
		}
	}
	cost := func() {
		spent, limit := r.FormatCost(answer.Cost), ""
		if !budget.Unlimited {
			limit = " of " + r.FormatCost(budget.Limit)
			limit += budgetUse(w, budget, answer.Cost, margin, margin+terminal.Width(spent+limit))
		}
		if r.HasCosts() {
			row("Cost", spent, limit)
		}
	}
	optimized, other := profit, cost
	if objective.Minimize {
		optimized, other = cost, profit
	}
	optimized()
	if r.HasPenalties() {
		row("Penalty", figure.Cost(objective.Unit, objective.Penalty), "")
		row(r.NetTitle(), figure.Cost(objective.Unit, objective.Value), "")
	}
	other()
	selected, elements := r.Counts(all)
	row("Selected", figure.Whole(selected), " of "+r.ElementCount(elements)+r.CountBounds())
}

// budgetUse draws the share that is spent, from a column on, or else from the margin on a line of its own.
func budgetUse(w *terminal.Writer, budget lang.Budget, cost lang.Number, margin, column int) string {
	const barLength = 16
	if budget.Limit.Sign() == 0 {
		return ""
	}
	percent := figure.Percent(cost, budget.Limit)
	words := " " + percent.String() + "%"
	if left := budget.Limit.Sub(cost); left.Sign() > 0 {
		words += ", " + figure.Cost(budget.Unit, left) + " left"
	}
	gap := "  "
	if column+len(gap)+barLength+terminal.Width(words) > w.Width {
		gap = "\n" + terminal.Spaces(margin)
	}
	filled := min(int(percent.Float64()/100*barLength), barLength)
	spent, left := strings.Repeat("█", filled), strings.Repeat("░", barLength-filled)
	return gap + w.Paint(terminal.Accent, spent) + w.Paint(terminal.Faint, left) + words
}
