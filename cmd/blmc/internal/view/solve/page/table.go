package page

import (
	"cmp"
	"encoding/json"
	"html/template"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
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

func newElementTable(program *lower.Program, selected []bool, table *labels.Table, profitTitle string, hasProfits bool) elementTable {
	model := program.Model
	order, rest := report.FirstOf(rowOrder(program.Instance, selected), mostRows)
	t := elementTable{Rows: len(order)}
	if rest > 0 {
		t.LeftOut = figure.Whole(rest)
	}
	elements := make([]*lang.Element, len(order))
	choices := tableColumn{Name: "Choice", Kind: "choice", Values: []string{"Selected", "Required", "Not selected", "Excluded"}}
	names := tableColumn{Name: "Element", Kind: "name"}
	for row, i := range order {
		e := &model.Elements[i]
		elements[row] = e
		choices.Indexes = append(choices.Indexes, choiceOf(e, selected[i]))
		names.Values, names.Indexes = append(names.Values, title(e)), append(names.Indexes, int32(row))
		names.Notes = append(names.Notes, text.Visible(e.String()+" · "+e.Range().String()))
	}
	formatCost := func(cost lang.Number) string { return figure.Cost(model.Budget.Unit, cost) }
	t.Columns = []tableColumn{choices, names, numberColumn("Cost", elements, func(e *lang.Element) lang.Number { return e.Cost }, formatCost)}
	if hasProfits {
		t.Columns = append(t.Columns, numberColumn(profitTitle, elements, func(e *lang.Element) lang.Number { return e.Profit }, figure.Number))
	}
	t.Columns = append(t.Columns, labelTableColumns(elements, table)...)
	return t
}

// rowOrder puts the selected elements first, and within each part the most profitable.
// It sorts copies of the engine's whole profits, which is several times faster than going through the model.
func rowOrder(instance engine.Instance, selected []bool) []int {
	type entry struct {
		profit  int64
		element int
	}
	order := make([]int, 0, len(selected))
	for _, wanted := range [...]bool{true, false} {
		var part []entry
		for i, e := range instance.Elements {
			if selected[i] == wanted {
				part = append(part, entry{e.Profit, i})
			}
		}
		slices.SortFunc(part, func(a, b entry) int { return cmp.Or(cmp.Compare(b.profit, a.profit), a.element-b.element) })
		for _, e := range part {
			order = append(order, e.element)
		}
	}
	return order
}

func choiceOf(e *lang.Element, selected bool) int32 {
	switch {
	case e.Required:
		return choiceRequired
	case e.Excluded:
		return choiceExcluded
	case selected:
		return choiceSelected
	default:
		return choiceLeft
	}
}

func numberColumn(name string, elements []*lang.Element, of func(*lang.Element) lang.Number, format func(lang.Number) string) tableColumn {
	type entry struct {
		value lang.Number
		row   int
	}
	entries := make([]entry, len(elements))
	for row, e := range elements {
		entries[row] = entry{of(e), row}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.value.Cmp(b.value) })
	column := tableColumn{Name: name, Kind: "number", Indexes: make([]int32, len(elements))}
	for i, e := range entries {
		if i == 0 || e.value.Cmp(entries[i-1].value) != 0 {
			column.Values = append(column.Values, format(e.value))
		}
		column.Indexes[e.row] = int32(len(column.Values) - 1)
	}
	return column
}

// labelTableColumns returns the labels that say something that the other columns do not.
func labelTableColumns(elements []*lang.Element, table *labels.Table) []tableColumn {
	var columns []tableColumn
	var sources []int
	var known []map[string]int32
	for i, label := range table.Columns {
		if !label.Repeats(len(elements)) && len(columns) < mostLabels {
			columns = append(columns, tableColumn{Name: text.Visible(strings.ReplaceAll(label.Name, "_", " ")), Kind: "label"})
			sources, known = append(sources, i), append(known, map[string]int32{})
		}
	}
	values := make([]string, len(table.Columns))
	for _, e := range elements {
		table.Fill(values, e)
		for c := range columns {
			column, value := &columns[c], values[sources[c]]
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
