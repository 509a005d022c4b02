// Package solve prints the result of solve.
package solve

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Text writes the selection under its group tree, then the constraints, its totals, what is proven and any runners-up.
// The totals come after the listings, where the eye is once those have scrolled by. Unless all is set, long lists are cut.
func Text(w *terminal.Writer, r report.Report, all bool) {
	if !r.Answer.Missing {
		selectionTree(w, r.Result, all)
		constraintTable(w, r.Result, all)
		totals(w, r.Result)
		w.Println()
	}
	view.Proof(w, r.Result)
	if r.HasRanking() {
		rankingText(w, r, all)
	}
}

// Widths in the totals.
const (
	labelWidth = 10
	barLength  = 16
)

func totals(w *terminal.Writer, r report.Result) {
	budget, answer := r.Model.Budget, r.Answer
	row := func(label, value, rest string) {
		w.Println(label, terminal.Spaces(labelWidth-len(label)), w.Paint(terminal.Strong, value), rest)
	}
	if !budget.Minimize { // what is optimized comes first
		row("Profit", figure.Number(answer.Profit), "")
	}
	cost, limit := r.FormatCost(answer.Cost), ""
	if !budget.Unlimited {
		limit = " of " + r.FormatCost(budget.Limit)
		limit += budgetUse(w, budget, answer.Cost, labelWidth+terminal.Width(cost+limit))
	}
	row("Cost", cost, limit)
	if budget.Minimize && r.HasProfits() {
		row("Profit", figure.Number(answer.Profit), "")
	}

	row("Selected", figure.Whole(len(answer.Selected)), " of "+text.Count(len(r.Model.Elements), "element")+r.CountBounds())
}

// budgetUse draws the share that is spent, from a column on or else on a line of its own.
func budgetUse(w *terminal.Writer, budget lang.Budget, cost lang.Number, column int) string {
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
		gap = "\n" + terminal.Spaces(labelWidth)
	}
	filled := min(int(percent.Float64()/100*barLength), barLength)
	return gap + w.Paint(terminal.Accent, strings.Repeat("█", filled)) + w.Paint(terminal.Faint, strings.Repeat("░", barLength-filled)) + words
}
