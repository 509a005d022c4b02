package table

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
)

// withoutTotals returns the table less its totals and subtotals. Unless the totals argument
// settles it, there is a warning for them, and for rows that only may be totals.
func (r *reader) withoutTotals(t *Table) *Table {
	declared := r.options.Totals != nil
	if r.format == junit || declared && !*r.options.Totals {
		return t
	}
	found := layout.FindTotals(t.columnsToAddUp(), t.Len(), declared)
	const howToSettle = "In the table block, set totals = true to skip it, or totals = false to keep every row."
	if found.IsAverage {
		r.strays = append(r.strays, stray{t.places[found.Closing], lang.CodeTotalsRow, "Row may be an average",
			"This row is read as data, although it holds the averages of the rows above it. " + howToSettle})
	}
	if len(found.Doubted) > 0 {
		r.warnTotals(t, found.Doubted, "Row may be a total", "This row is read as data, although its name, "+
			"its numbers or its place suggest a total or other summary. "+howToSettle)
	}
	if found.Forced {
		r.warnTotals(t, found.Skipped, "Last row skipped", "The table has totals = true, so its last row is skipped, "+
			"but that row looks like data. If the file has no totals row, remove the argument.")
	}
	if len(found.Skipped) == 0 {
		return t
	}
	notes, end := "", t.Len()
	if slices.Contains(found.Skipped, found.Closing) && found.Closing+1 < end {
		notes, end = ", and neither are the notes below it", found.Closing+1
	}
	if !declared {
		r.warnTotals(t, found.Skipped, "Totals row skipped",
			"This row looks like a total of other rows, so it is not read as data"+notes+
				". In the table block, set totals = true to confirm that, or totals = false to keep every row.")
	}
	var rows []int32
	for row := range end {
		if _, isSkipped := slices.BinarySearch(found.Skipped, row); !isSkipped {
			rows = append(rows, int32(row))
		}
	}
	return t.subset(rows)
}

func (t *Table) columnsToAddUp() []layout.Column {
	columns := make([]layout.Column, len(t.columns))
	for i, c := range t.columns {
		columns[i] = layout.Column{
			Cells: c.cells, Text: c.Text, Amount: c.amountIfAny, IsKey: t.isKey(c), Unnamed: c.unnamed,
			IsText: func() bool { return c.Kind() == Text },
		}
	}
	return columns
}

// amountIfAny first asks whether a cell is an amount at all, which spares a column of text the search for its
// decimal mark.
func (c *Column) amountIfAny(row int) (lang.Number, bool) {
	if cell := c.Text(row); !grid.IsDigits(cell) {
		figure, _ := rate.Cut(cell)
		if _, marks := c.table.parsers.classify(figure); marks == 0 {
			return lang.Number{}, false
		}
	}
	n, _, err := c.Number(row)
	return n, err == nil
}

func (r *reader) warnTotals(t *Table, rows []int, summary, detail string) {
	var found faults
	for _, row := range rows {
		found.add(t.places[row], grid.WholeRecord)
	}
	r.diagnostics = append(r.diagnostics, found.warning(r.file, lang.CodeTotalsRow, summary, detail))
}
