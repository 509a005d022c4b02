package page

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// choiceTable lists how the elements are selected that no roadmap shows, since that is what a reader came for.
// A model whose elements are all simply in or out has none.
type choiceTable struct {
	Headings []tableCell
	Rows     [][]tableCell
	Rest     string // how many are left out, if any
}

func newChoiceTable(r report.Result, all bool) *choiceTable {
	const mostRows = 100
	columns := report.ChoiceColumnsOf(r.Model, all)
	if len(columns.Headings()) == 0 {
		return nil
	}
	isOnTimeline := func(row measure.Row) bool { return row.Element.IsOnTimeline() }
	rows := slices.DeleteFunc(slices.Collect(r.Listed(all)), isOnTimeline)
	if len(rows) == 0 {
		return nil
	}
	slices.SortStableFunc(rows, func(a, b measure.Row) int { return text.CompareNaturally(a.Address(), b.Address()) })
	rows, rest := report.FirstOf(rows, report.Limit(mostRows, all))
	columns.Timeline = ""
	hasCosts, hasProfits := r.HasCosts(), r.HasProfits()
	cellsOf := func(name string, choices []string, cost, profit string) []tableCell {
		cells := []tableCell{{Kind: "words", Value: name}}
		for _, choice := range choices {
			cells = append(cells, tableCell{Kind: "words", Value: choice})
		}
		if columns.Units {
			cells[len(cells)-1].Kind = "number"
		}
		if hasCosts {
			cells = append(cells, tableCell{Kind: "number", Value: cost})
		}
		if hasProfits {
			cells = append(cells, tableCell{Kind: "number", Value: profit})
		}
		return cells
	}
	t := &choiceTable{}
	t.Headings = cellsOf(elementHeading(r.Model), columns.Headings(), "Cost", r.Objective().ProfitTitle())
	for _, row := range rows {
		cost, profit := r.FormatCost(row.Cost), figure.Number(row.Profit)
		t.Rows = append(t.Rows, cellsOf(title(row.Element), columns.Cells(row), cost, profit))
	}
	if rest > 0 {
		t.Rest = figure.Whole(rest)
	}
	return t
}

// elementHeading heads a column of the model's elements, as in "Project".
func elementHeading(model *lang.Model) string {
	return text.Heading(strings.TrimSuffix(report.PluralNoun(model), "s"))
}
