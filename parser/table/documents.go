package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/document"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// readDocument returns the table of a JSON file or a test report, or nil after an error.
func (r *reader) readDocument() *Table {
	var d *document.Document
	var fault *grid.Fault
	if r.format == junit {
		d, fault = document.ReadJUnit(r.source)
	} else {
		d, fault = document.ReadJSON(r.source,
			document.JSONOptions{Rows: r.options.Rows, Key: r.options.Key, Lines: isJSONLines(r.name)})
	}
	if d == nil {
		fault = grid.BadTable("Unsupported kind of table",
			r.name+" is a web page, or XML other than a JUnit report, which starts with <testsuites> or <testsuite>. "+
				"Save the table as .xlsx, CSV or JSON.")
	}
	r.document = d
	if fault != nil {
		r.fail(fault)
		return nil
	}
	r.locator, r.store = d, &d.Store
	r.usualMark = point
	r.options.Key = cmp.Or(r.options.Key, d.Key)
	t := &Table{file: r.file, places: d.Places}
	for field, column := range d.Columns {
		inSeconds := r.format == junit && column.Name == document.TimeColumn
		h := heading{
			name: column.Name, field: field, several: column.Several, inSeconds: inSeconds,
			objects: column.Objects,
		}
		t.columns = append(t.columns, &Column{table: t, cells: column.Cells, heading: h})
	}
	t.indexNames()
	return t
}

// tidyDocuments does what needs the rows of all the files that a pattern matches.
func (t *Table) tidyDocuments() {
	if t.Len() == 0 && len(t.columns) == 0 && t.options.Key != "" {
		// An empty list lacks no column.
		for field, name := range t.KeyColumns() {
			t.columns = append(t.columns, &Column{table: t, heading: heading{name: name, field: field}})
		}
		t.indexNames()
	}
	for _, column := range t.columns {
		if t.format == junit && column.name == document.IDColumn {
			column.numberRepeats()
		} else if !t.isKey(column) && (t.format == jsonText || column.inSeconds) {
			column.roundFloats()
		}
	}
}

// numberRepeats makes all cells differ: the second "adds" becomes "adds #2". One that is empty becomes "#1".
func (c *Column) numberRepeats() {
	uses := make(map[string]int32, len(c.cells))
	var repeats []int
	for row := range c.cells {
		if id := c.Text(row); uses[id] > 0 || id == "" {
			repeats = append(repeats, row)
		} else {
			uses[id] = 1
		}
	}
	if len(repeats) == 0 {
		return
	}
	firstRows := make(map[string]int, len(c.cells))
	for row := range slices.Backward(c.cells) {
		firstRows[c.Written(row)] = row
	}
	for _, row := range repeats {
		id, written := c.Text(row), c.Written(row)
		numbered := id
		for numbered == "" || uses[numbered] > 0 {
			uses[id]++
			numbered = strings.TrimSpace(id + " #" + strconv.Itoa(int(uses[id])))
		}
		if id == "" || firstRows[written] < row { // or else only its spaces or accents differ, and it is its own name
			written = numbered
		}
		uses[numbered], c.cells[row] = 1, c.table.store.AddWritten(numbered, written)
	}
}

// The solver holds nine decimals, and a binary float is printed with 15 to 17 digits.
const solverDecimals, floatDigits = 9, 15

// roundFloats shortens the numbers of a column that a program has printed from binary floats, such as
// 1.2345678901234567. They keep six decimals, or more where the column's largest needs them for six digits.
// A column too small for the solver's decimals is left as it is, to get the usual warning.
func (c *Column) roundFloats() {
	const keptDigits = 6
	type number struct {
		row int
		lang.Number
	}
	var long []number
	floats := c.inSeconds
	for row := range c.cells {
		if cell := c.Text(row); len(cell) > solverDecimals+1 || strings.Contains(cell, "-") {
			if n, ok := document.PlainNumber(cell); ok && n.Decimals() > solverDecimals {
				long, floats = append(long, number{row, n}), floats || n.Magnitude()+1+n.Decimals() >= floatDigits
			}
		}
	}
	if !floats || len(long) == 0 {
		return
	}
	decimals := solverDecimals + keptDigits
	for row := 0; row < len(c.cells) && decimals > keptDigits; row++ {
		if n, ok := document.PlainNumber(c.Text(row)); ok && n.Sign() != 0 {
			decimals = max(keptDigits, min(decimals, keptDigits-1-n.Magnitude()))
		}
	}
	if c.inSeconds {
		decimals = keptDigits
	}
	if decimals > solverDecimals+1 {
		return
	}
	decimals = min(decimals, solverDecimals)
	for _, n := range long {
		rounded := n.Round(decimals, lang.Nearest)
		if rounded.Sign() == 0 { // what costs something must not become free
			rounded = lang.NewNumber(int64(n.Sign()), -decimals)
		}
		c.cells[n.row] = c.table.store.Add(rounded.String()).As(grid.Stored)
	}
}
