package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// Frontier plots the best objective along a frontier's axis. It shades what is infeasible and marks
// the current point. A point that is not proven is hollow, with a line to its bound.
func Frontier(f report.Frontier, upTitle string) string {
	found := slices.DeleteFunc(slices.Clone(f.Points), func(p whatif.Point) bool { return !p.Found() })
	var heights []lang.Number
	for _, point := range found {
		heights = append(heights, point.Objective.Decimal(), point.Bound.Decimal())
	}
	var lowest, highest lang.Number
	if heights != nil {
		lowest, highest = slices.MinFunc(heights, lang.Number.Cmp), slices.MaxFunc(heights, lang.Number.Cmp)
	}
	if lowest.Sign() > 0 && lowest.Add(lowest).Cmp(highest) <= 0 { // little is gained by leaving zero out
		lowest = lang.Number{}
	}
	acrossTitle := f.AcrossTitle()
	if f.Axis.Kind == whatif.TargetAxis && !f.Goal.Minimize {
		acrossTitle += " of " + f.Axis.Name
	}
	p := frontierPlot{f: f}
	p.plot = newPlot(acrossAxis(f), roundedAxis(lowest, highest, f.Goal.Unit),
		Terms{Unit: f.Axis.Unit}.costTitle(acrossTitle), Terms{Unit: f.Goal.Unit}.costTitle(upTitle))
	p.shadeInfeasible()
	p.curves()
	if at := slices.IndexFunc(f.Points, func(p whatif.Point) bool { return p.Current }); at >= 0 {
		p.markCurrent(f.Points[at])
	}
	for _, point := range found {
		p.point(point, len(found))
	}
	return p.String()
}

func acrossAxis(f report.Frontier) axis {
	var low, high lang.Number
	if len(f.Points) > 0 {
		low, high = f.Points[0].At.Decimal(), f.Points[len(f.Points)-1].At.Decimal()
	}
	across := linearAxis(low, high, f.Axis.Unit)
	if f.Axis.Whole {
		across.ticks = slices.DeleteFunc(across.ticks, func(t tick) bool { return t.value != math.Trunc(t.value) })
	}
	for i := 0; f.Axis.Share && i < len(across.ticks); i++ {
		across.ticks[i].label = fmt.Sprintf("%.6g%%", 100*across.ticks[i].value)
	}
	return across
}

type frontierPlot struct {
	*plot
	f report.Frontier
}

// shadeInfeasible covers the infeasible points at either end, and goes on to the edge where that is proven.
func (p frontierPlot) shadeInfeasible() {
	points := p.f.Points
	mayBeFeasible := func(point whatif.Point) bool { return point.Status != engine.Infeasible }
	edgeOr := func(value lang.Number) lang.Number {
		if p.f.Edge != nil && p.f.Edge.Proven() {
			return p.f.Edge.Value
		}
		return value
	}
	first, last := slices.IndexFunc(points, mayBeFeasible), len(points)-1
	for last >= 0 && !mayBeFeasible(points[last]) {
		last--
	}
	switch {
	case len(points) == 0:
	case first < 0 && p.f.Axis.IsMin():
		p.shade(edgeOr(points[0].At), true)
	case first < 0:
		p.shade(edgeOr(points[len(points)-1].At), false)
	}
	if first > 0 {
		p.shade(edgeOr(points[first-1].At), false)
	}
	if first >= 0 && last < len(points)-1 {
		p.shade(edgeOr(points[last+1].At), true)
	}
}

// shade covers the values above an edge, or else those below it.
func (p frontierPlot) shade(edge lang.Number, above bool) {
	start, width := 0.0, max(0, min(100, p.x.share(edge.Float64())))
	offset := ""
	if above {
		start, width = width, 100-width
		offset = fmt.Sprintf(` x="%.2f%%"`, start)
	}
	p.element(`<rect class="infeasible"%s width="%.2f%%" height="100%%"><title>%s</title></rect>`,
		offset, width, escape(p.f.NoneBeyond(edge)))
	const narrow = 25 // too narrow for the word, on a phone
	switch {
	case above && width < narrow:
		p.element(`<text x="%.2f%%" dx="-4" y="18" text-anchor="end">Infeasible →</text>`, start)
	case above:
		p.element(`<text x="100%%" dx="-8" y="18" text-anchor="end">Infeasible</text>`)
	case width < narrow:
		p.element(`<text x="%.2f%%" dx="4" y="18">← Infeasible</text>`, width)
	default:
		p.element(`<text x="8" y="18">Infeasible</text>`)
	}
}

type position struct{ x, y float64 }

// curves joins the points, but not across one that is infeasible. It joins corners by the stairs that they make.
func (p frontierPlot) curves() {
	var line []position
	for _, point := range p.f.Points {
		if point.Status == engine.Infeasible {
			p.curve(line)
			line = nil
		}
		if !point.Found() {
			continue
		}
		next := position{p.x.share(point.At.Float64()), p.down(point.Objective.Float64())}
		switch {
		case !p.f.Corners || line == nil:
		case p.f.Axis.IsMin(): // a selection serves every min up to its own
			line = append(line, position{line[len(line)-1].x, next.y})
		default:
			line = append(line, position{next.x, line[len(line)-1].y})
		}
		line = append(line, next)
	}
	p.curve(line)
}

// curve is made of lines, since a stretched path needs CSS that not every viewer has.
func (p frontierPlot) curve(line []position) {
	if len(line) < 2 {
		return
	}
	var area strings.Builder
	fmt.Fprintf(&area, "M%.2f 100", line[0].x)
	for _, at := range line {
		fmt.Fprintf(&area, "L%.2f %.2f", at.x, at.y)
	}
	p.path("area", area.String()+"V100z")
	for i, to := range line[1:] {
		p.element(`<line class="curve" x1="%.2f%%" y1="%.2f%%" x2="%.2f%%" y2="%.2f%%"/>`, line[i].x, line[i].y, to.x, to.y)
	}
}

func (p frontierPlot) point(point whatif.Point, among int) {
	x, y := point.At.Float64(), point.Objective.Float64()
	class, radius := "point", 3.0
	if among > 60 {
		radius = 1.5
	}
	caption := fmt.Sprintf("%s %s: %s %s",
		p.f.AcrossTitle(), p.f.Across(point.At), p.f.Goal.Noun(), p.f.Up(point.Objective))
	if point.Status != engine.Optimal {
		class, caption = "point unproven", caption+", not proven; "+p.f.PointNote(point)
		p.element(`<line class="gap" x1="%.2f%%" x2="%.2[1]f%%" y1="%.2f%%" y2="%.2f%%"/>`,
			p.x.share(x), p.down(y), p.down(point.Bound.Float64()))
	}
	if point.Current {
		class, radius = class+" current", 5.5
	}
	p.dot(class, x, y, radius, caption)
}

// markCurrent drops a line to the axis, and labels it at the foot on the side with more room.
func (p frontierPlot) markCurrent(point whatif.Point) {
	x := p.x.share(point.At.Float64())
	p.element(`<line class="marker" x1="%.2f%%" x2="%.2[1]f%%" y1="0" y2="100%%"/>`, x)
	anchor, offset := "start", 8
	if x > 60 {
		anchor, offset = "end", -8
	}
	name, outcome := "Current "+strings.ToLower(p.f.AcrossTitle()), "Infeasible"
	if p.f.Corners {
		name = "Current selection"
	} else if p.f.Axis.Kind == whatif.VariableAxis {
		name = "Current value"
	}
	if point.Found() {
		outcome = p.f.Goal.Title() + " " + p.f.Up(point.Objective)
	} else if point.Missing {
		outcome = "No selection found"
	}
	for i, line := range []string{name, p.f.Across(point.At), outcome} {
		p.element(`<text class="now" x="%.2f%%" y="100%%" dx="%d" dy="%d" text-anchor="%s">%s</text>`,
			x, offset, 16*i-42, anchor, escape(line))
	}
}

// FrontierFile returns the frontier as an SVG file.
func FrontierFile(f report.Frontier, title string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="800" height="460" viewBox="0 0 800 460" role="img">
<title>%s</title>
<style>
%s</style>
<rect class="paper" width="800" height="460"/>
<text class="heading" x="50" y="34">%[1]s</text>
<svg class="plot" x="90" y="80" width="670" height="320" overflow="visible">
%[3]s</svg>
</svg>`, escape(title), Style, Frontier(f, f.Goal.Title()))
}
