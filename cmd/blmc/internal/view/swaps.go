package view

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// Swaps lists elements that are added and dropped with their source lines, at most so many of each.
func Swaps(w *terminal.Writer, r report.Result, add, drop []int, most int) {
	table := terminal.Table{Indent: "  ", Columns: []terminal.Column{{}, {}, {Right: true}, {}, {Right: true}, {Optional: true}, {Elastic: true}}}
	hasProfits := r.HasProfits()
	list := func(action decide.Action, elements []int) {
		sign, style := Symbol(action)
		shown, rest := report.FirstOf(elements, most)
		for _, i := range shown {
			e := &r.Model.Elements[i]
			table.Add(terminal.Cell{{Style: style, Text: sign}, {Text: " " + text.Visible(e.String())}},
				Faint("cost"), Plain(figure.Cost(r.Model.Budget.Unit, e.Cost)),
				CellIf(hasProfits, Faint("profit")), CellIf(hasProfits, Plain(figure.Number(e.Profit))),
				Faint(r.Sources.Where(e.Range())), Plain(text.Visible(e.Description())))
		}
		if rest > 0 {
			table.Add(terminal.Cell{{Style: style, Text: sign}, {Style: terminal.Faint, Text: " " + figure.Whole(rest) + " more (--all shows them)"}})
		}
	}
	list(decide.Add, add)
	list(decide.Drop, drop)
	table.Print(w)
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
