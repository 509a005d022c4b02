// Package chart draws the scatter plot of the elements and the frontier as SVG.
//
// A plot is the contents of an svg element that is exactly as large as the area between
// the axes. Positions are percentages, and labels hang over the edges. So a page can
// stretch a plot to any screen while its text and marks keep their size.
package chart

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Style is the style sheet that plots need, for light and dark. It has no
// CSS variables, which the programs that people paste SVG files into do not know.
//
//go:embed chart.css
var Style string

// Terms are the words and the unit of a model's numbers.
type Terms struct {
	Unit   lang.Unit
	Profit string // the title of the profit axis
}

// costTitle names the cost axis, with the unit unless the ticks show it.
func (t Terms) costTitle(name string) string {
	if t.Unit.Symbol == "" || t.Unit.Dimension == lang.Duration || t.Unit.Dimension == lang.Size {
		return name
	}
	return name + " (" + t.Unit.Symbol + ")"
}

type plot struct {
	strings.Builder
	x, y axis
}

func newPlot(x, y axis, xTitle, yTitle string) *plot {
	p := &plot{x: x, y: y}
	for _, t := range y.ticks {
		p.element(`<line class="grid" x1="0" x2="100%%" y1="%.2f%%" y2="%.2[1]f%%"/>`, p.down(t.value))
		p.element(`<text x="-8" y="%.2f%%" dy="4" text-anchor="end">%s</text>`, p.down(t.value), escape(t.label))
	}
	for _, t := range x.ticks {
		p.element(`<line class="axis" x1="%.2f%%" x2="%.2[1]f%%" y1="100%%" y2="101.5%%"/>`, x.share(t.value))
		p.element(`<text x="%.2f%%" y="100%%" dy="20" text-anchor="middle">%s</text>`,
			x.share(t.value), escape(t.label))
	}
	p.element(`<line class="axis" x1="0" x2="100%%" y1="100%%" y2="100%%"/>`)
	p.element(`<text class="title" x="100%%" y="100%%" dy="40" text-anchor="end">%s</text>`,
		escape(axisTitle(x, xTitle)))
	p.element(`<text class="title" x="-40" y="-18">%s</text>`, escape(axisTitle(y, yTitle)))
	return p
}

func axisTitle(a axis, title string) string {
	if a.logarithmic {
		return title + ", logarithmic scale"
	}
	return title
}

// element writes one line of markup. Text among the arguments must have been escaped.
func (p *plot) element(format string, args ...any) {
	_, _ = fmt.Fprintf(p, format, args...)
	p.WriteByte('\n')
}

// down returns how far below the top a value lies, as a percentage.
func (p *plot) down(value float64) float64 { return 100 - p.y.share(value) }

// dot draws a mark that shows a caption under the pointer.
func (p *plot) dot(class string, x, y, radius float64, caption string) {
	p.element(`<circle class="%s" cx="%.2f%%" cy="%.2f%%" r="%g"><title>%s</title></circle>`,
		class, p.x.share(x), p.down(y), radius, escape(caption))
}

// path draws a shape whose coordinates are percentages, which a path cannot state itself.
func (p *plot) path(class, outline string) {
	p.element(`<svg viewBox="0 0 100 100" preserveAspectRatio="none" overflow="visible"><path class="%s" d="%s"/></svg>`,
		class, outline)
}

// escape makes text safe in XML, which has no way to write most controls or U+FFFE and U+FFFF.
func escape(s string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r == 0xFFFE || r == 0xFFFF {
			return '\uFFFD'
		}
		return r
	}, text.Visible(s)))
}
