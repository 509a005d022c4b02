package view

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// Changes lists the elements that are added, dropped and moved, with their source lines, and at most so many
// of each. The caller takes out any that are hidden, with [report.WithoutHidden].
func Changes(w *terminal.Writer, r report.Result, d measure.Difference, most int) {
	table := terminal.Table{Indent: "  ", Columns: []terminal.Column{
		{Name: true}, {}, {}, {Right: true}, {}, {Right: true}, {Optional: true}, {Elastic: true},
	}}
	hasCosts, hasProfits := r.HasCosts(), r.HasProfits()
	profitNoun := r.Objective().ProfitNoun()
	// An addition or a drop is shown as a change from a row to itself.
	list := func(action decide.Action, count int, change func(i int) (before, after measure.Row)) {
		sign, style := Symbol(action)
		for i := range min(count, most) {
			before, after := change(i)
			choice := report.ChoiceOf(after).String()
			if action == decide.Update {
				choice = report.Move(report.ChoiceOf(before), report.ChoiceOf(after))
			}
			cost := report.Transition(r.FormatCost(before.Cost), r.FormatCost(after.Cost))
			profit := report.Transition(figure.Number(before.Profit), figure.Number(after.Profit))
			table.Add(
				terminal.Cell{{Style: style, Text: sign + " "}, {Text: text.Visible(after.Address())}}, Plain(choice),
				CellIf(hasCosts, Faint("cost")), CellIf(hasCosts, Plain(cost)),
				CellIf(hasProfits, Faint(profitNoun)), CellIf(hasProfits, Plain(profit)),
				Faint(r.Sources.Where(after.Element.Range())), Plain(text.Visible(after.Element.Description())))
		}
		if count > most {
			rest := figure.Whole(count-most) + " more (--all shows them)"
			table.Add(terminal.Cell{{Style: style, Text: sign + " "}, {Style: terminal.Faint, Text: rest}})
		}
	}
	list(decide.Add, len(d.Add), func(i int) (_, _ measure.Row) { return d.Add[i], d.Add[i] })
	list(decide.Drop, len(d.Drop), func(i int) (_, _ measure.Row) { return d.Drop[i], d.Drop[i] })
	list(decide.Update, len(d.Update), func(i int) (_, _ measure.Row) { return d.Update[i].Before, d.Update[i].After })
	table.Print(w)
}

// ChangeHeadings heads the [ChangeCells] in a CSV file.
func ChangeHeadings() []string { return []string{"add", "drop", "update"} }

// ChangeCells lists the addresses of the elements that are added, dropped and updated, with "; " between them.
func ChangeCells(d measure.Difference, withHidden bool) []string {
	if !withHidden {
		d = report.WithoutHidden(d)
	}
	updated := func(u measure.Update) string { return u.After.Address() }
	return []string{
		strings.Join(report.FirstNames(d.Add, len(d.Add), measure.Row.Address), "; "),
		strings.Join(report.FirstNames(d.Drop, len(d.Drop), measure.Row.Address), "; "),
		strings.Join(report.FirstNames(d.Update, len(d.Update), updated), "; "),
	}
}

// Symbol returns the sign of an action, and its colour.
func Symbol(action decide.Action) (string, terminal.Style) {
	switch action {
	case decide.Add:
		return "+", terminal.Good
	case decide.Drop:
		return "-", terminal.Bad
	default:
		return "~", terminal.Caution
	}
}
