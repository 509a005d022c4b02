package solve

import (
	"encoding/csv"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// printedCost heads the last column, which has "6 weeks" where the cost is 3628800.
const printedCost = "printed_cost"

// CSV lists every element with its labels and whether it is selected.
// The key comes first, where a spreadsheet's lookup functions want it.
func CSV(w *terminal.Writer, r report.Report) {
	table := labels.Collect(r.Model)
	header := []string{"key", "address", "selected", "cost", "profit", "description", "group"}
	var others [][]int // what is left of each runner-up's selection
	if r.HasRanking() {
		for k, selection := range r.Ranking.Selections[1:] {
			header = append(header, "selected_"+strconv.Itoa(k+2))
			others = append(others, selection.Selected)
		}
	}
	header, shown := withLabelHeaders(header, table.Columns)
	header = append(header, printedCost)
	if !allASCII(r.Model, table) {
		w.Printf(view.ByteOrderMark)
	}
	out := csv.NewWriter(w)
	_ = out.Write(header) // w keeps the first error
	selected, values, row := r.Answer.Selected, make([]string, len(table.Columns)), []string(nil)
	for i := range r.Model.Elements {
		e := &r.Model.Elements[i]
		row = append(row[:0], view.CSVCell(report.ShortName(e)), e.String(), takeFlag(&selected, i),
			e.Cost.String(), e.Profit.String(), view.CSVCell(e.Description()), groupAddress(r.Model, e))
		for k := range others {
			row = append(row, takeFlag(&others[k], i))
		}
		table.Fill(values, e)
		for _, column := range shown {
			row = append(row, view.CSVCell(values[column]))
		}
		row = append(row, view.CSVCell(r.FormatCost(e.Cost)))
		_ = out.Write(row)
	}
	out.Flush()
}

// withLabelHeaders appends a heading for each label, and returns which labels those are. One whose
// name is taken is left out if it only repeats that column, and otherwise gets a prefix.
func withLabelHeaders(header []string, columns []labels.Column) (all []string, shown []int) {
	taken := map[string]bool{printedCost: true}
	for _, name := range header {
		taken[name] = true
	}
	for i, column := range columns {
		name := column.Name
		repeats := map[string]bool{"key": column.IsKey, "cost": column.IsCost, "profit": column.IsProfit, "description": column.IsDescription}
		if repeats[text.Fold(name)] {
			continue
		}
		for taken[text.Fold(name)] {
			name = "label_" + name
		}
		taken[text.Fold(name)] = true
		header, shown = append(header, view.CSVCell(name)), append(shown, i)
	}
	return header, shown
}

// takeFlag says whether an ascending list begins with an element, and if so moves past it.
func takeFlag(list *[]int, element int) string {
	if len(*list) == 0 || (*list)[0] != element {
		return "false"
	}
	*list = (*list)[1:]
	return "true"
}

func groupAddress(model *lang.Model, e *lang.Element) string {
	if e.Group == lang.NoGroup {
		return ""
	}
	return model.Groups[e.Group].Address
}

func allASCII(model *lang.Model, table *labels.Table) bool {
	return !table.BeyondASCII && !labels.BeyondASCII(model.Budget.Unit.Format(lang.NewNumber(1, -6))) &&
		!slices.ContainsFunc(model.Groups, func(g lang.Group) bool { return labels.BeyondASCII(g.Address) }) &&
		!slices.ContainsFunc(model.Elements, func(e lang.Element) bool {
			return labels.BeyondASCII(e.Address.Name) || labels.BeyondASCII(e.Address.Key) || labels.BeyondASCII(e.Description())
		})
}
