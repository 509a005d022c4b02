package page

import (
	"cmp"
	"encoding/json"
	"html/template"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// What the page holds of a large model.
const (
	mostRows       = 250_000 // as data for the script
	mostMarkupRows = 1000    // as markup, for a reader without scripts
	mostLabels     = 30
)

// elementTable is the table of elements, held by column with each distinct value once. That
// keeps the page small, and lets its script sort by comparing indexes and search each value once.
type elementTable struct {
	Columns []tableColumn
	Rows    int
	LeftOut string // how many elements are not among the rows, if any
}

type tableColumn struct {
	Name string `json:"name"`
	// Kind is the class of the cells: "choice", "name", "number" or "label".
	Kind    string   `json:"kind"`
	Values  []string `json:"values"` // ascending, but for names and labels, which the script collates
	Indexes []int32  `json:"indexes"`
	Notes   []string `json:"notes,omitempty"` // a second line for each row
}

// tableRow is a row as markup.
type tableRow struct {
	Selected bool
	Cells    []tableCell
}

type tableCell struct{ Kind, Value, Note string }

// The values of the first column. The script and the style sheet rely on the selected ones coming first.
const (
	choiceSelected int32 = iota
	choiceRequired
	choiceLeft
	choiceExcluded
)

func newElementTable(
	r report.Result, elements []measure.Row, table *labels.Table, profitTitle string, withHidden bool,
) elementTable {
	rows, rest := inTableOrder(elements)
	t := elementTable{Rows: len(rows)}
	if rest > 0 {
		t.LeftOut = figure.Whole(rest)
	}
	choices := tableColumn{Name: "Choice", Kind: "choice"}
	choices.Values = []string{"Selected", "Required", "Not selected", "Excluded"}
	names := tableColumn{Name: "Element", Kind: "name"}
	for i, row := range rows {
		choices.Indexes = append(choices.Indexes, choiceOf(r.Model, row))
		names.Values, names.Indexes = append(names.Values, title(row.Element)), append(names.Indexes, int32(i))
		names.Notes = append(names.Notes, text.Visible(row.Address()+" · "+row.Element.Range().String()))
	}
	t.Columns = []tableColumn{choices, names}
	if r.HasCosts() {
		cost := func(row *measure.Row) lang.Number { return row.Cost }
		t.Columns = append(t.Columns, numberColumn("Cost", rows, cost, r.FormatCost))
	}
	if r.HasProfits() {
		profit := func(row *measure.Row) lang.Number { return row.Profit }
		t.Columns = append(t.Columns, numberColumn(profitTitle, rows, profit, figure.Number))
	}
	options := report.ChoiceColumnsOf(r.Model, withHidden)
	optionCells := func(row *measure.Row) []string { return options.Cells(*row) }
	t.Columns = append(t.Columns, textColumns(options.Headings(), rows, optionCells)...)
	t.Columns = append(t.Columns, labelColumns(rows, table)...)
	return t
}

// inTableOrder puts the selected elements first, and within each part the most profitable. It counts those
// that the page has no room for. Sorting by floats is several times faster, and exact profits break their ties.
func inTableOrder(all []measure.Row) (rows []*measure.Row, rest int) {
	type entry struct {
		profit float64
		index  int
	}
	for _, wanted := range [...]bool{true, false} {
		var part []entry
		for i := range all {
			if all[i].Selected() == wanted {
				part = append(part, entry{all[i].Profit.Float64(), i})
			}
		}
		slices.SortFunc(part, func(a, b entry) int {
			if a.profit != b.profit {
				return cmp.Compare(b.profit, a.profit)
			}
			return cmp.Or(all[b.index].Profit.Cmp(all[a.index].Profit), a.index-b.index)
		})
		for _, e := range part {
			rows = append(rows, &all[e.index])
		}
	}
	return report.FirstOf(rows, mostRows)
}

func choiceOf(model *lang.Model, row *measure.Row) int32 {
	switch {
	case row.Element.IsRequired():
		return choiceRequired
	case row.Selected():
		return choiceSelected
	case report.IsExcluded(model, row.Entry):
		return choiceExcluded
	default:
		return choiceLeft
	}
}

func numberColumn(
	name string, rows []*measure.Row, of func(*measure.Row) lang.Number, format func(lang.Number) string,
) tableColumn {
	type entry struct {
		value lang.Number
		row   int
	}
	entries := make([]entry, len(rows))
	for i, row := range rows {
		entries[i] = entry{of(row), i}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.value.Cmp(b.value) })
	column := tableColumn{Name: name, Kind: "number", Indexes: make([]int32, len(rows))}
	for i, e := range entries {
		if i == 0 || e.value.Cmp(entries[i-1].value) != 0 {
			column.Values = append(column.Values, format(e.value))
		}
		column.Indexes[e.row] = int32(len(column.Values) - 1)
	}
	return column
}

// labelColumns returns the labels that say something that the other columns do not.
func labelColumns(rows []*measure.Row, table *labels.Table) []tableColumn {
	var names []string
	var sources []int
	for i, label := range table.Columns {
		if !table.Repeats(label) && len(names) < mostLabels {
			names, sources = append(names, text.Visible(strings.ReplaceAll(label.Name, "_", " "))), append(sources, i)
		}
	}
	values, cells := make([]string, len(table.Columns)), make([]string, len(sources))
	return textColumns(names, rows, func(row *measure.Row) []string {
		table.Fill(values, *row)
		for c, source := range sources {
			cells[c] = values[source]
		}
		return cells
	})
}

// textColumns returns columns with some names, given the cells of each row.
func textColumns(names []string, rows []*measure.Row, cellsOf func(*measure.Row) []string) []tableColumn {
	columns, known := make([]tableColumn, len(names)), make([]map[string]int32, len(names))
	for c, name := range names {
		columns[c], known[c] = tableColumn{Name: name, Kind: "label"}, map[string]int32{}
	}
	for _, row := range rows {
		for c, value := range cellsOf(row) {
			column := &columns[c]
			index, seen := known[c][value]
			if !seen {
				index = int32(len(column.Values))
				known[c][value], column.Values = index, append(column.Values, view.VisibleLines(value))
			}
			column.Indexes = append(column.Indexes, index)
		}
	}
	return columns
}

// Markup returns the first rows, for the template.
func (t elementTable) Markup() []tableRow {
	rows := make([]tableRow, min(t.Rows, mostMarkupRows))
	for row := range rows {
		rows[row].Selected = t.Columns[0].Indexes[row] < choiceLeft
		for _, column := range t.Columns {
			c := tableCell{Kind: column.Kind, Value: column.Values[column.Indexes[row]]}
			if column.Notes != nil {
				c.Note = column.Notes[row]
			}
			rows[row].Cells = append(rows[row].Cells, c)
		}
	}
	return rows
}

// NeedsScript reports whether some rows are not in the markup.
func (t elementTable) NeedsScript() bool { return t.Rows > mostMarkupRows }

// Data returns the columns as JSON, which has no < to end the script. It has no ## either,
// since the escape that the output gives a workflow command would not be undone in a script.
func (t elementTable) Data() (template.JS, error) {
	data, err := json.Marshal(t.Columns)
	return template.JS(strings.ReplaceAll(string(data), "##", `#\u0023`)), err
}
