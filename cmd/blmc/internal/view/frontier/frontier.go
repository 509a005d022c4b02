// Package frontier draws the best objective against the budget, a constraint's
// bound, a variable or the changes allowed.
package frontier

import (
	"html/template"
	"math"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// row is a point in words.
type row struct {
	whatif.Point
	at, height, step string
	share            float64 // of the largest height; negative for a loss
	note             string
	changes          document.Cell // from the point before
}

// rowsOf words the points. Each names at most so many of its changes.
func rowsOf(f report.Frontier, all bool, mostChanges int) []row {
	var largest float64
	for _, point := range f.Points {
		largest = max(largest, math.Abs(point.Objective.Float64()))
	}
	rows, difference := make([]row, len(f.Points)), whatif.Steps(f.Points)
	for i, point := range f.Points {
		r := row{Point: point, at: f.Across(point.At), height: "-", note: f.PointNote(point)}
		if point.Found() {
			r.height = f.Up(point.Objective)
		}
		if point.Found() && largest > 0 {
			r.share = point.Objective.Float64() / largest
		}
		if point.Found() && i > 0 && f.Points[i-1].Found() {
			rise := point.Objective.Sub(f.Points[i-1].Objective)
			r.step = [...]string{"-", "", "+"}[rise.Sign()+1] + f.Up(rise.Abs())
			r.changes = changesCell(difference(i), all, report.Limit(mostChanges, all))
		}
		rows[i] = r
	}
	return rows
}

// changesCell names the elements that change, as in "+cache -search ~export". Where they are too many, it counts them.
func changesCell(d measure.Difference, withHidden bool, most int) document.Cell {
	if !withHidden {
		d = report.WithoutHidden(d)
	}
	var cells []document.Cell
	list := func(action decide.Action, count int, done string, name func(int) string) {
		sign, style := view.Symbol(action)
		if d.Count() > most && count > 0 {
			cells = append(cells, document.Faint(figure.Whole(count)+" "+done))
		}
		for i := 0; i < count && d.Count() <= most; i++ {
			cells = append(cells, document.Join("", document.Styled(style, sign), document.Plain(name(i))))
		}
	}
	list(decide.Add, len(d.Add), "in", func(i int) string { return report.ShortName(d.Add[i].Element) })
	list(decide.Drop, len(d.Drop), "out", func(i int) string { return report.ShortName(d.Drop[i].Element) })
	list(decide.Update, len(d.Update), "changed", func(i int) string {
		return report.ShortName(d.Update[i].After.Element) + " (" + report.MoveOf(d.Update[i]) + ")"
	})
	return document.Join(", ", cells...)
}

func stepHeading(f report.Frontier) string {
	if f.Goal.Minimize {
		return "Extra"
	}
	return "Gain"
}

// Text gives the answer in a sentence, and then draws one bar for each point.
func Text(w *terminal.Writer, f report.Frontier, all bool) {
	const mostChanges = 4
	w.Paragraph("", f.Lead())
	w.Println()
	rows := rowsOf(f, all, mostChanges)
	table := terminal.Table{
		Columns: []terminal.Column{{Right: true}, {Right: true}, {Right: true}, {}, {}, {Elastic: true}},
	}
	table.Add(view.Faint(f.AcrossTitle()), view.Faint(f.Goal.Title()), view.Faint(stepHeading(f)))
	room := barRoom(rows, w.Width)
	for _, r := range rows {
		style, barStyle := terminal.Plain, terminal.Accent
		if r.Current {
			style, barStyle = terminal.Strong, terminal.Caution
		}
		height, drawn := terminal.Text(style, r.height), terminal.Text(barStyle, bar(r.share, room))
		if !r.Found() {
			height, drawn = view.Faint(r.height), view.Faint(r.note)
		}
		var changes terminal.Cell
		for _, span := range r.changes {
			changes = append(changes, terminal.Span{Style: span.Style, Text: text.Visible(span.Text)})
		}
		table.Add(terminal.Text(style, r.at), height, view.Faint(r.step), drawn, terminal.Text(style, r.marks()), changes)
	}
	if len(rows) > 0 {
		table.Print(w)
		w.Println()
	}
	for _, sentence := range f.Remarks() {
		w.Paragraph("", sentence)
	}
}

// marks says whether a point is the current one, and what is not proven of it.
func (r row) marks() string {
	var marks []string
	if r.Current {
		marks = append(marks, "◀ current")
	}
	if r.Found() && r.note != "" {
		marks = append(marks, r.note)
	}
	return strings.Join(marks, ", ")
}

// barRoom returns the columns for the longest bar: about a third of what the
// figures leave, and the rest is for the changes.
func barRoom(rows []row, line int) int {
	const narrowest, widest, gaps = 10, 40, 10
	var across, up, marks int
	for _, r := range rows {
		across = max(across, terminal.Width(r.at))
		up = max(up, terminal.Width(r.height)+1)
		marks = max(marks, terminal.Width(r.marks()))
	}
	return min(max((line-across-2*up-marks-gaps)/3, narrowest), widest)
}

// bar draws a share of some columns, to an eighth of one. A loss is drawn shaded.
func bar(share float64, columns int) string {
	if share == 0 {
		return ""
	}
	eighths := max(1, int(min(1, math.Abs(share))*float64(8*columns)))
	if share < 0 {
		return strings.Repeat("░", max(1, eighths/8))
	}
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// Document describes the frontier for Markdown and HTML.
func Document(f report.Frontier, all bool) document.Document {
	const mostChanges = 12
	d := document.Document{Kind: "Frontier", Name: f.Current.ModelName(), Headline: f.Title()}
	proof := f.Proof()
	d.Add(document.Paragraph(f.Lead()), document.Paragraph(strings.Join(f.Findings(), " ")))
	if len(proof) > 0 {
		isProven := f.Status == engine.Optimal && f.Stop == decide.NotStopped
		d.Add(document.Verdict{Proven: isProven, Lead: proof[0], Rest: strings.Join(proof[1:], " ")})
	}
	if len(f.Points) == 0 {
		return d
	}
	plot := template.HTML(chart.Frontier(f, f.Goal.Title()))
	d.Add(document.Heading("The points"),
		document.Plot{SVG: plot, Label: f.Title() + ". The table below has the figures."})
	table := document.NewTable(
		document.Numbers(f.AcrossTitle()), document.Numbers(f.Goal.Title()), document.Numbers(stepHeading(f)),
		document.Numbers("Spent"), document.Words("Note"), document.Descriptions("Changes from the row above"))
	costsAreShown := f.Goal.Minimize || f.Corners && f.Axis.Kind == whatif.BudgetAxis // as the height, or as the axis
	showsCosts := f.Current.HasCosts() && !costsAreShown
	for _, r := range rowsOf(f, all, mostChanges) {
		style, current := terminal.Plain, ""
		if r.Current {
			style, current = terminal.Strong, "current"
		}
		table.Add(
			document.Styled(style, r.at), document.Styled(style, r.height), document.Faint(r.step),
			document.If(showsCosts && r.Found(), document.Plain(f.Current.FormatCost(r.Cost))),
			document.Join(", ", document.Styled(style, current), document.Faint(r.note)), r.changes)
	}
	d.Add(table)
	return d
}

// SVG writes the chart as a file of its own.
func SVG(w *terminal.Writer, f report.Frontier) {
	w.Println(chart.FrontierFile(f, f.Title()+": "+f.Current.ModelName()))
}
