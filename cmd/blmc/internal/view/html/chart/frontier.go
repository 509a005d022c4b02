package chart

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Axes say what a frontier is drawn in. It is a profit against a budget, or a cost against a target.
type Axes struct {
	Across, Up         string // "Budget" and "Profit", or "Target" and "Cost"
	AcrossUnit, UpUnit lang.Unit
	Cheapest           bool // the height is a cost, whose bound is below it
}

// ProfitAxes returns the axes of the best profit against the budget.
func ProfitAxes(unit lang.Unit) Axes { return Axes{Across: "Budget", Up: "Profit", AcrossUnit: unit} }

// Height returns a point's profit or cost.
func (a Axes) Height(point whatif.Point) lang.Number {
	if a.Cheapest {
		return point.Cost
	}
	return point.Profit
}

// Bound words what is proven of a point that is not optimal.
func (a Axes) Bound(point whatif.Point) string {
	if a.Cheapest {
		return "at least " + figure.Cost(a.UpUnit, point.Bound)
	}
	return "at most " + figure.Number(point.Bound)
}

// Frontier plots the best profit against the budget, or the least cost against a target.
func Frontier(frontier whatif.Frontier, axes Axes, terms Terms) string {
	xTitle, yTitle := axes.titles()
	if !axes.Cheapest {
		yTitle = terms.Profit
	}
	return plotFrontier(frontier, axes, xTitle, yTitle)
}

func (a Axes) titles() (across, up string) {
	return Terms{Unit: a.AcrossUnit}.costTitle(a.Across), Terms{Unit: a.UpUnit}.costTitle(a.Up)
}

// plotFrontier shades what is infeasible and marks the current point. A point that is not proven is hollow, with a line to its bound.
func plotFrontier(frontier whatif.Frontier, axes Axes, xTitle, yTitle string) string {
	points := frontier.Points
	found := slices.DeleteFunc(slices.Clone(points), func(p whatif.Point) bool { return !p.Found() })
	var heights []lang.Number
	for _, point := range found {
		heights = append(heights, axes.Height(point), point.Bound)
	}
	var lowest, highest lang.Number
	if heights != nil {
		lowest, highest = slices.MinFunc(heights, lang.Number.Cmp), slices.MaxFunc(heights, lang.Number.Cmp)
	}
	if lowest.Sign() > 0 && lowest.Add(lowest).Cmp(highest) <= 0 { // little is gained by leaving zero out
		lowest = lang.Number{}
	}
	x := linearAxis(points[0].At, points[len(points)-1].At, axes.AcrossUnit)
	p := newPlot(x, roundedAxis(lowest, highest, axes.UpUnit), xTitle, yTitle)
	p.shadeInfeasible(frontier, axes)
	p.curve(found, axes)
	if at := slices.IndexFunc(points, func(p whatif.Point) bool { return p.Current }); at >= 0 {
		p.markCurrent(points[at], axes)
	}
	for _, point := range found {
		p.point(point, axes, len(found))
	}
	return p.String()
}

// shadeInfeasible covers only what is proven: up to the edge if that is, and otherwise the infeasible points.
func (p *plot) shadeInfeasible(frontier whatif.Frontier, axes Axes) {
	infeasible := slices.DeleteFunc(slices.Clone(frontier.Points), func(p whatif.Point) bool { return p.Status != engine.Infeasible })
	if len(infeasible) == 0 {
		return
	}
	edge, claim := infeasible[len(infeasible)-1].At, "No selection fits a budget below"
	if axes.Cheapest {
		edge, claim = infeasible[0].At, "No selection reaches a target above"
	}
	if frontier.Edge != nil && frontier.Edge.Proven() {
		edge = frontier.Edge.Value
	}
	start, width, offset := 0.0, max(0, min(100, p.x.share(edge.Float64()))), ""
	if axes.Cheapest {
		start, width = width, 100-width
		offset = fmt.Sprintf(` x="%.2f%%"`, start)
	}
	p.element(`<rect class="infeasible"%s width="%.2f%%" height="100%%"><title>%s %s</title></rect>`,
		offset, width, claim, escape(figure.Cost(axes.AcrossUnit, edge)))
	const narrow = 25 // too narrow for the word, on a phone
	switch {
	case axes.Cheapest && width < narrow:
		p.element(`<text x="%.2f%%" dx="-4" y="18" text-anchor="end">Infeasible →</text>`, start)
	case axes.Cheapest:
		p.element(`<text x="100%%" dx="-8" y="18" text-anchor="end">Infeasible</text>`)
	case width < narrow:
		p.element(`<text x="%.2f%%" dx="4" y="18">← Infeasible</text>`, width)
	default:
		p.element(`<text x="8" y="18">Infeasible</text>`)
	}
}

// curve joins the points. It is made of lines, since a stretched path needs CSS that not every viewer has.
func (p *plot) curve(points []whatif.Point, axes Axes) {
	if len(points) < 2 {
		return
	}
	at := func(i int) (x, y float64) {
		return p.x.share(points[i].At.Float64()), p.down(axes.Height(points[i]).Float64())
	}
	var area strings.Builder
	left, _ := at(0)
	fmt.Fprintf(&area, "M%.2f 100", left)
	for i := range points {
		x, y := at(i)
		fmt.Fprintf(&area, "L%.2f %.2f", x, y)
	}
	p.path("area", area.String()+"V100z")
	for i := range len(points) - 1 {
		x1, y1 := at(i)
		x2, y2 := at(i + 1)
		p.element(`<line class="curve" x1="%.2f%%" y1="%.2f%%" x2="%.2f%%" y2="%.2f%%"/>`, x1, y1, x2, y2)
	}
}

func (p *plot) point(point whatif.Point, axes Axes, among int) {
	x, y := point.At.Float64(), axes.Height(point).Float64()
	class, radius := "point", 3.0
	if among > 60 {
		radius = 1.5
	}
	caption := fmt.Sprintf("%s %s: %s %s", axes.Across, figure.Cost(axes.AcrossUnit, point.At),
		strings.ToLower(axes.Up), figure.Cost(axes.UpUnit, axes.Height(point)))
	if point.Status != engine.Optimal {
		class, caption = "point unproven", caption+", not proven; "+axes.Bound(point)
		p.element(`<line class="gap" x1="%.2f%%" x2="%.2[1]f%%" y1="%.2f%%" y2="%.2f%%"/>`, p.x.share(x), p.down(y), p.down(point.Bound.Float64()))
	}
	if point.Current {
		class, radius = class+" current", 5.5
	}
	p.dot(class, x, y, radius, caption)
}

// markCurrent drops a line to the axis, and labels it at the foot on the side with more room.
func (p *plot) markCurrent(point whatif.Point, axes Axes) {
	x := p.x.share(point.At.Float64())
	p.element(`<line class="marker" x1="%.2f%%" x2="%.2[1]f%%" y1="0" y2="100%%"/>`, x)
	anchor, offset := "start", 8
	if x > 60 {
		anchor, offset = "end", -8
	}
	outcome := "Infeasible"
	if point.Found() {
		outcome = axes.Up + " " + figure.Cost(axes.UpUnit, axes.Height(point))
	} else if point.Missing {
		outcome = "No selection found"
	}
	for i, line := range []string{"Current " + strings.ToLower(axes.Across), figure.Cost(axes.AcrossUnit, point.At), outcome} {
		p.element(`<text class="now" x="%.2f%%" y="100%%" dx="%d" dy="%d" text-anchor="%s">%s</text>`, x, offset, 16*i-42, anchor, escape(line))
	}
}

// FrontierFile returns the frontier as an SVG file.
func FrontierFile(frontier whatif.Frontier, axes Axes, title string) string {
	xTitle, yTitle := axes.titles()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="800" height="460" viewBox="0 0 800 460" role="img">
<title>%s</title>
<style>
%s</style>
<rect class="paper" width="800" height="460"/>
<text class="heading" x="50" y="34">%[1]s</text>
<svg class="plot" x="90" y="80" width="670" height="320" overflow="visible">
%[3]s</svg>
</svg>`, escape(title), Style, plotFrontier(frontier, axes, xTitle, yTitle))
}
