package solve

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// mostLines is how long a listing gets without --all.
const mostLines = 250

func selectionTree(w *terminal.Writer, r report.Result, all bool) {
	nodes, cut := view.LayOut(r.Model, r.Answer.Selected, report.Limit(mostLines, all))
	if len(nodes) == 0 {
		return
	}
	hasProfits := r.HasProfits()
	profit := func(style terminal.Style, amount lang.Number) terminal.Cell {
		return view.CellIf(hasProfits, terminal.Text(style, figure.Number(amount)))
	}
	table := terminal.Table{Columns: []terminal.Column{{Name: true}, {}, {Right: true}, {}, {Right: true}, {Optional: true}, {Elastic: true}}}
	table.Add(terminal.Text(terminal.Strong, "Selection"), view.CellIf(len(r.Model.Groups) > 0, view.Faint("Places")), view.Faint("Cost"),
		view.CellIf(r.HasGroupLimits(), view.Faint("Limit")), view.CellIf(hasProfits, view.Faint("Profit")))
	for _, n := range nodes {
		switch g := n.Group; {
		case n.Element >= 0:
			e := &r.Model.Elements[n.Element]
			table.Add(n.Cell(), view.CellIf(e.Required, view.Faint("required")), view.Plain(r.FormatCost(e.Cost)), nil, profit(terminal.Plain, e.Profit),
				view.Faint(r.Sources.Where(e.Range())), view.Plain(text.Visible(e.Description())))
		case g < 0:
			table.Add(n.Cell())
		case r.Answer.Counts[g] == 0 && r.Model.Groups[g].Limit == nil:
			table.Add(n.Cell(), view.Places(r, g))
		default:
			table.Add(n.Cell(), view.Places(r, g), terminal.Text(terminal.Accent, r.FormatCost(r.Measured.Costs[g])), groupLimit(r, g),
				profit(terminal.Accent, r.Measured.Profits[g]))
		}
	}
	table.Print(w)
	if cut {
		w.Println(w.Paint(terminal.Faint, view.UseAll))
	}
	w.Println()
}

// groupLimit follows a group's cost. A limit that is all spent stands out.
func groupLimit(r report.Result, g int) terminal.Cell {
	spending := r.Measured.Read(measure.SpendingOf(r.Model, g))
	if spending.Max == nil {
		return nil
	}
	return append(terminal.Text(terminal.Accent, "of "+r.FormatCost(spending.Max.Value)), view.CellIf(spending.AtMax(), terminal.Text(terminal.Caution, " tight"))...)
}
