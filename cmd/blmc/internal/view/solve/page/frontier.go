package page

import (
	"html/template"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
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

func newFrontierSection(f *report.Frontier, terms chart.Terms) *frontierSection {
	if f == nil {
		return nil
	}
	upTitle, lead := terms.Profit, f.Neighbours()
	if f.Goal.Minimize {
		upTitle, lead = f.Goal.Title(), f.Lead()
	}
	s := &frontierSection{
		Plot: template.HTML(chart.Frontier(*f, upTitle)), Lead: lead,
		Remarks: strings.Join(f.Remarks(), " "), Unproven: f.Status != engine.Optimal,
	}
	for _, point := range f.Points {
		row := frontierRow{At: f.Across(point.At), Profit: "–", Cost: "–", Note: f.PointNote(point), Current: point.Current}
		if point.Found() {
			row.Profit, row.Cost = figure.Number(point.Profit), figure.Cost(terms.Unit, point.Cost)
		}
		if point.Current {
			row.Note = strings.TrimSuffix("current, "+row.Note, ", ")
		}
		s.Rows = append(s.Rows, row)
	}
	return s
}
