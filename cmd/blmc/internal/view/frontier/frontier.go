// Package frontier draws the best profit against the budget, or the least cost against a target.
package frontier

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Chart is a frontier to be drawn.
type Chart struct{ report.Frontier }

// Axes returns what the frontier is drawn in.
func (f Chart) Axes() chart.Axes {
	unit := f.Current.Model.Budget.Unit
	if c := f.Varied(); c != nil {
		return chart.Axes{Across: "Target", Up: "Cost", AcrossUnit: c.Unit, UpUnit: unit, Cheapest: true}
	}
	return chart.ProfitAxes(unit)
}

// TargetCaption says what a frontier of the least cost shows.
func (f Chart) TargetCaption() string {
	return text.Visible(fmt.Sprintf("The least cost for each min of %s (%s)", f.TargetAddress(), figure.Measure(f.Varied())))
}

// Text draws one bar for each budget or target.
func (f Chart) Text(w *terminal.Writer) {
	axes, stepHeading, step := f.Axes(), "Gain", figure.Signed
	if axes.Cheapest {
		stepHeading, step = "Extra", f.Current.SignedCost
		w.Paragraph("", f.TargetCaption()+":")
		w.Println()
	}
	table := terminal.Table{Columns: []terminal.Column{{Right: true}, {Right: true}, {Right: true}, {}, {}}}
	table.Add(view.Faint(axes.Across), view.Faint(axes.Up), view.Faint(stepHeading))
	room, largest := f.barRoom(w.Width), 0.0
	for _, point := range f.Points {
		largest = max(largest, math.Abs(axes.Height(point).Float64()))
	}
	for i, point := range f.Points {
		style, barStyle := terminal.Plain, terminal.Accent
		if point.Current {
			style, barStyle = terminal.Strong, terminal.Caution
		}
		at, note := terminal.Text(style, figure.Cost(axes.AcrossUnit, point.At)), terminal.Text(style, f.PointNote(point))
		if !point.Found() {
			table.Add(at, view.Faint("-"), nil, view.Faint(NoPoint(point)), note)
			continue
		}
		var change terminal.Cell
		height := axes.Height(point)
		if i > 0 && f.Points[i-1].Found() {
			change = view.Faint(step(height.Sub(axes.Height(f.Points[i-1]))))
		}
		table.Add(at, terminal.Text(style, figure.Cost(axes.UpUnit, height)), change, terminal.Text(barStyle, bar(height.Float64(), largest, room)), note)
	}
	table.Print(w)
	w.Println()
	for _, sentence := range f.Remarks() {
		w.Paragraph("", sentence)
	}
}

// NoPoint says why a point has no selection.
func NoPoint(point whatif.Point) string {
	if point.Missing {
		return "none found"
	}
	return "infeasible"
}

// PointNote says whether a point is the current one, and what is not proven of it.
func (f Chart) PointNote(point whatif.Point) string {
	var notes []string
	if point.Current {
		notes = append(notes, "◀ current")
	}
	if point.Found() && point.Status != engine.Optimal {
		notes = append(notes, f.Axes().Bound(point))
	}
	return strings.Join(notes, ", ")
}

// barRoom returns the columns that the figures and notes leave for the longest bar.
func (f Chart) barRoom(line int) int {
	const narrowest, widest, gaps = 10, 60, 9
	axes := f.Axes()
	var across, up, notes int
	for _, point := range f.Points {
		across = max(across, len(axes.Across), terminal.Width(figure.Cost(axes.AcrossUnit, point.At)))
		up = max(up, len(axes.Up), terminal.Width(figure.Cost(axes.UpUnit, axes.Height(point)))+1)
		notes = max(notes, terminal.Width(f.PointNote(point)))
	}
	return min(max(line-across-2*up-notes-gaps, narrowest), widest)
}

// bar draws a value against the largest, to an eighth of a column. A loss is drawn shaded.
func bar(value, largest float64, columns int) string {
	if value == 0 {
		return ""
	}
	eighths := max(1, int(min(1, math.Abs(value)/largest)*float64(8*columns)))
	if value < 0 {
		return strings.Repeat("░", max(1, eighths/8))
	}
	return strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// Remarks are the sentences under a chart.
func (f Chart) Remarks() []string {
	sentences := slices.Concat(f.edgeRemark(), f.currentRemark())
	if f.Saturated {
		sentences = append(sentences, fmt.Sprintf("No budget gives a profit above %s.", figure.Number(f.Points[len(f.Points)-1].Profit)))
	}
	switch {
	case f.Stop != decide.NotStopped:
		return append(append(sentences, report.StopPhrase(f.Stop)+"."), f.doubts()...)
	case f.Status != engine.Optimal:
		return append(sentences, f.doubts()...)
	case f.Current.Program.Rounded:
		return append(sentences, "Every point is proven for the rounded numbers.")
	}
	return append(sentences, "Every point is proven.")
}

// edgeRemark says where the selections end, if that is within the chart or the model is past it.
func (f Chart) edgeRemark() []string {
	isInfeasible := func(p whatif.Point) bool { return p.Status == engine.Infeasible }
	if f.Edge == nil || f.Current.Solution.Status != engine.Infeasible && !slices.ContainsFunc(f.Points, isInfeasible) {
		return nil
	}
	axes := f.Axes()
	amount := func(n lang.Number) string { return figure.Cost(axes.AcrossUnit, n) }
	if axes.Cheapest {
		return []string{"No selection reaches a target above " + amount(f.Edge.High) + "."}
	}
	return []string{"No selection fits a budget below " + amount(f.Edge.Low) + "."}
}

// currentRemark gives the model's own result, if it has one that the chart does not show.
func (f Chart) currentRemark() []string {
	r, budget := f.Current, f.Current.Model.Budget
	shown := slices.ContainsFunc(f.Points, func(p whatif.Point) bool { return p.Current })
	switch c := f.Varied(); {
	case r.Solution.Status == engine.Infeasible || r.Answer.Missing:
		return nil
	case budget.Minimize && c == nil:
		return []string{fmt.Sprintf("The model asks for the cheapest selection, which costs %s. The chart shows the most profit that each budget could buy instead.", r.FormatCost(r.Answer.Cost))}
	case shown:
		return nil
	case c != nil:
		return []string{fmt.Sprintf("The current target, %s at a cost of %s, lies outside this range.", figure.Bound(c, c.Min), r.FormatCost(r.Answer.Cost))}
	}
	return []string{fmt.Sprintf("The current budget, %s with a profit of %s, lies outside this range.", r.FormatCost(budget.Limit), figure.Number(r.Answer.Profit))}
}

// doubts say how far the points that are not proven may be from the best.
func (f Chart) doubts() (sentences []string) {
	axes, subject := f.Axes(), "Every point"
	if slices.ContainsFunc(f.Points, func(p whatif.Point) bool { return p.Missing }) {
		sentences, subject = []string{"Where no selection was found, one may still exist."}, "Every other point"
	}
	found := slices.DeleteFunc(slices.Clone(f.Points), func(p whatif.Point) bool { return !p.Found() })
	if len(found) == 0 {
		return sentences
	}
	gap := func(p whatif.Point) float64 {
		distance := p.Bound.Sub(axes.Height(p))
		if distance.Sign() == 0 {
			return 0
		}
		return math.Abs(distance.Float64() / p.Bound.Float64())
	}
	worst := slices.MaxFunc(found, func(a, b whatif.Point) int { return cmp.Compare(gap(a), gap(b)) })
	best := "the best profit for its budget"
	if axes.Cheapest {
		best = "the least cost for its target"
	}
	if worst.Bound.Sign() == 0 && gap(worst) > 0 { // no share of 0 says anything
		return append(sentences, "A point that is not proven has its bound beside it.")
	}
	return append(sentences, fmt.Sprintf("%s is within %s of %s.", subject, figure.Gap(axes.Height(worst), worst.Bound), best))
}

// SVG writes the chart as a file of its own.
func (f Chart) SVG(w *terminal.Writer) {
	title := "Best profit against budget"
	if f.Target != nil {
		title = "Least cost against the min of " + f.TargetAddress()
	}
	w.Println(chart.FrontierFile(f.Frontier.Frontier, f.Axes(), title+": "+f.Current.ModelName()))
}
