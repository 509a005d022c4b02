package page

import (
	"fmt"
	"html/template"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/frontier"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

type frontierSection struct {
	Plot     template.HTML
	Lead     string
	Remarks  string
	Unproven bool
	Rows     []frontierRow
}

type frontierRow struct {
	At, Profit, Cost, Note string
	Current                bool
}

func newFrontierSection(found *report.Frontier, terms chart.Terms) *frontierSection {
	if found == nil {
		return nil
	}
	f := frontier.Chart{Frontier: *found}
	axes := f.Axes()
	s := &frontierSection{
		Plot: template.HTML(chart.Frontier(found.Frontier, axes, terms)), Remarks: strings.Join(f.Remarks(), " "),
		Unproven: f.Status != engine.Optimal,
	}
	for i, point := range f.Points {
		row := frontierRow{At: figure.Cost(axes.AcrossUnit, point.At), Profit: "–", Cost: "–", Note: frontier.NoPoint(point), Current: point.Current}
		if point.Found() {
			row.Profit, row.Cost = figure.Number(point.Profit), figure.Cost(terms.Unit, point.Cost)
			row.Note = strings.TrimPrefix(f.PointNote(point), "◀ ")
		}
		s.Rows = append(s.Rows, row)
		if point.Current {
			s.Lead = neighbours(f, i)
		}
	}
	if axes.Cheapest {
		s.Lead = strings.TrimSpace(f.TargetCaption() + ". " + s.Lead)
	}
	return s
}

// neighbours describes the points on either side of one, where all three are proven.
func neighbours(f frontier.Chart, i int) string {
	if i == 0 || i+1 == len(f.Points) {
		return ""
	}
	below, at, above := f.Points[i-1], f.Points[i], f.Points[i+1]
	if !at.Found() || whatif.Weakest(below.Status, at.Status, above.Status) != engine.Optimal {
		return ""
	}
	const none = "leave no feasible selection"
	axes := f.Axes()
	amount := func(difference lang.Number) string {
		if difference.Sign() == 0 {
			return "nothing"
		}
		return figure.Cost(axes.UpUnit, difference)
	}
	noun, more, less := "budget", none, none
	if axes.Cheapest {
		noun, less = "target", "save "+amount(at.Cost.Sub(below.Cost))
		if above.Found() {
			more = "add " + amount(above.Cost.Sub(at.Cost)) + " to the cost"
		}
	} else {
		more = "add " + amount(above.Profit.Sub(at.Profit)) + " to the profit"
		if below.Found() {
			less = "lose " + amount(at.Profit.Sub(below.Profit))
		}
	}
	return fmt.Sprintf("A %s of %s would %s, and one of %s would %s.",
		noun, figure.Cost(axes.AcrossUnit, above.At), more, figure.Cost(axes.AcrossUnit, below.At), less)
}
