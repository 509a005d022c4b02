package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// mostDots is how many elements get a mark and a caption each. A browser slows down past it.
const mostDots = 2000

// Scatter plots each element's profit against its cost, with the selected ones on top.
func Scatter(rows []measure.Row, terms Terms, profitNoun string) string {
	x := axisOver(rows, func(row *measure.Row) lang.Number { return row.Cost }, terms.Unit)
	y := axisOver(rows, func(row *measure.Row) lang.Number { return row.Profit }, lang.Unit{})
	p := newPlot(x, y, terms.costTitle("Cost"), terms.Profit)
	for _, layer := range []struct {
		class    string
		selected bool
	}{{"left", false}, {"chosen", true}} {
		var shown []*measure.Row
		for i := range rows {
			if rows[i].Selected() == layer.selected {
				shown = append(shown, &rows[i])
			}
		}
		if len(rows) > mostDots {
			p.cloud(layer.class, shown)
			continue
		}
		radius := math.Round(10*min(6, max(2.5, 50/math.Sqrt(float64(len(rows)))))) / 10
		for _, row := range shown {
			name, cost := cmp.Or(row.Element.Description(), row.Address()), figure.Cost(terms.Unit, row.Cost)
			caption := fmt.Sprintf("%s: cost %s, %s %s", name, cost, profitNoun, figure.Number(row.Profit))
			p.dot(layer.class, row.Cost.Float64(), row.Profit.Float64(), radius, caption)
		}
	}
	return p.String()
}

// cloud draws any number of elements as one path, with one speck for each occupied cell of a grid.
func (p *plot) cloud(class string, elements []*measure.Row) {
	const columns, rows = 250, 125
	occupied := make([]bool, (columns+1)*(rows+1))
	for _, e := range elements {
		column := int(math.Round(p.x.share(e.Cost.Float64()) * columns / 100))
		row := int(math.Round(p.down(e.Profit.Float64()) * rows / 100))
		occupied[min(max(row, 0), rows)*(columns+1)+min(max(column, 0), columns)] = true
	}
	var outline strings.Builder
	for cell := range occupied {
		if occupied[cell] {
			column, row := cell%(columns+1), cell/(columns+1)
			fmt.Fprintf(&outline, "M%.1f %.1fh0", float64(column)*100/columns, float64(row)*100/rows)
		}
	}
	p.path("cloud "+class, outline.String())
}

// axisOver takes in zero, unless a few huge values would then press all the others against it.
func axisOver(elements []measure.Row, of func(*measure.Row) lang.Number, unit lang.Unit) axis {
	if len(elements) == 0 {
		return roundedAxis(lang.Number{}, lang.Number{}, unit)
	}
	values := make([]lang.Number, len(elements))
	for i := range elements {
		values[i] = of(&elements[i])
	}
	low, high := slices.MinFunc(values, lang.Number.Cmp), slices.MaxFunc(values, lang.Number.Cmp)
	hundredth, pressed := high.Shift(-2), 0
	for _, value := range values {
		if value.Cmp(hundredth) < 0 {
			pressed++
		}
	}
	if low.Sign() > 0 && 2*pressed > len(values) {
		return logarithmicAxis(low, high, unit)
	}
	if low.Sign() > 0 {
		low = lang.Number{}
	}
	return roundedAxis(low, slices.MaxFunc([]lang.Number{high, {}}, lang.Number.Cmp), unit)
}
