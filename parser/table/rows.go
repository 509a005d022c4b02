package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// builder gathers the records under a header into columns.
type builder struct {
	*reader
	progress
	table    *Table
	names    []string // the header's cells
	width    int      // fields in the header, unnamed ones included
	mostRows int
	ending   ending
}

// progress is what a builder has read so far, in a form that it can go back to.
type progress struct {
	rows     int
	overlong faults // rows with text beyond the header's last field
	padded   faults // rows with only empty cells there
	doubted  faults // rows that may be the header of another table
	headers  faults // rows that repeat the header
}

// readRows returns the table under the header, or nil after an error.
func (r *reader) readRows() *Table {
	s := takeSample(r.sheet, r.options)
	b := builder{reader: r}
	for record, fault := range r.sheet.Records() {
		if r.options.LastRow > 0 && int(record.Line) > r.options.LastRow || b.table != nil && fault == nil && b.endsAbove(record) {
			break
		}
		switch {
		case fault != nil:
		case b.table != nil:
			fault = b.add(record)
		case s.header >= 0 && int(record.Line) == s.rows[s.header].line:
			b.begin(record, s)
		}
		if fault != nil {
			r.fail(fault)
			return nil
		}
	}
	switch {
	case b.table != nil:
		b.finish(s)
	case r.isText() && strings.TrimSpace(r.source) == "":
		r.fail(r.emptyFile())
	case r.options.HeaderRow > 0:
		r.diagnostics = append(r.diagnostics, lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeBadTable, Summary: "No header at header_row", Range: r.argument("header_row"),
			Detail: fmt.Sprintf("Row %d of %s is empty, or past its end. Rows are counted from 1, empty ones included.", r.options.HeaderRow, r.name),
		})
	case r.options.LastRow > 0:
		r.badArgument("last_row", "The file has nothing up to that row. Rows are counted from the top of the file, not from the header.")
	default:
		r.fail(r.emptyFile())
	}
	return b.table
}

func (r *reader) emptyFile() *grid.Fault {
	return grid.BadTable("Empty table", r.name+" holds nothing. A table needs at least a row of column names.")
}

func (b *builder) begin(header *grid.Record, s *sample) {
	b.locator, b.store, b.header, b.names = b.sheet, b.sheet.Store(), header.Place, s.rows[s.header].cells
	if b.lacksFirstName(s) {
		b.names, b.headerShift = append([]string{""}, b.names...), 1
	}
	b.table, b.width = &Table{file: b.file}, len(b.names)
	for field, name := range b.names {
		if name != "" {
			b.table.columns = append(b.table.columns, &Column{table: b.table, heading: heading{name: name, field: field}})
		}
	}
	b.addRowNames()
	records, cells := b.sheet.Size()
	b.mostRows = min(grid.MaxCells, 2*cells+grid.MaxGaps) / max(len(b.table.columns), 1)
	// Line ends in quotes and empty lines would inflate the guess, were it not also held to the file's size.
	expected := min(records, b.mostRows, cells/b.width+1)
	b.table.places = make([]grid.Place, 0, expected)
	for _, column := range b.table.columns {
		column.cells = make([]grid.Cell, 0, expected)
	}
	b.ending = ending{
		nextLine: int(header.Line + header.Lines), reach: s.rows[s.header].reach + b.headerShift,
		numbers: make([]int, b.width), words: make([]int, b.width), marks: make([]int, b.width), values: map[fieldValue]bool{},
	}
}

func (b *builder) add(record *grid.Record) *grid.Fault {
	t := b.table
	if b.repeatsHeader(record) {
		b.headers.add(record.Place, grid.WholeRecord)
		return nil
	}
	if len(record.Cells) > b.width && b.isText() {
		b.noteLongRow(record)
	}
	if !t.hasNamedCell(record) {
		return nil
	}
	if b.rows == b.mostRows {
		if (b.mostRows+1)*len(t.columns) > grid.MaxCells {
			return grid.TooManyCells()
		}
		return grid.TooSparse()
	}
	b.rows++
	t.places = append(t.places, record.Place)
	for _, column := range t.columns {
		var cell grid.Cell
		if column.field < len(record.Cells) {
			cell = record.Cells[column.field]
		}
		column.cells = append(column.cells, cell)
	}
	return nil
}

// repeatsHeader finds the header again, as it is in exports that were pasted together or split into pages.
func (b *builder) repeatsHeader(record *grid.Record) bool {
	named := 0
	for field, name := range b.names {
		if name == "" {
			continue
		}
		if field >= len(record.Cells) || b.store.Text(record.Cells[field]) != name {
			return false
		}
		named++
	}
	return named > 1
}

func (b *builder) finish(s *sample) {
	t := b.table
	t.places = t.places[:b.rows]
	for _, column := range t.columns {
		column.cells = column.cells[:b.rows]
	}
	b.checkWidths()
	b.checkConflictMarkers()
	b.dropEmptyRowNames()
	b.mergeRepeatedColumns()
	t.indexNames()
	b.checkRowsAbove(s)
	if last := b.ending.pause; last.gap && last.title && last.before.rows < b.rows && len(t.columns) > 2 && b.ending.breaks == 0 {
		b.notesFrom = t.places[last.before.rows].Line
	}
	b.noteLayoutRows()
	if b.doubted.count > 0 {
		b.diagnostics = append(b.diagnostics, b.doubted.warning(b.file, lang.CodeTableGuess, "Row may be a second header", fmt.Sprintf(
			"This row and those under it are read as data, although they look like another table. Set last_row = %d to end the table above it, or last_row = %d to keep them.",
			b.doubted.first[0].Line-1, t.places[b.rows-1].Line)))
	}
	if b.headers.count > 0 && b.options.LastRow == 0 {
		b.diagnostics = append(b.diagnostics, b.headers.warning(b.file, lang.CodeTableGuess, "Repeated header skipped",
			"This row repeats the header, so it is skipped, and the rows under it are read as part of the same table. To confirm that, or to end the table here, set last_row."))
	}
}

func (t *Table) hasNamedCell(record *grid.Record) bool {
	for _, column := range t.columns {
		if column.field >= len(record.Cells) {
			break
		}
		if !record.Cells[column.field].Empty() && (!column.unnamed || text.SameName(t.options.Key, RowName)) {
			return true
		}
	}
	return false
}

func (b *builder) noteLongRow(record *grid.Record) {
	switch extra := slices.IndexFunc(record.Cells[b.width:], func(cell grid.Cell) bool { return !cell.Empty() }); {
	case extra >= 0:
		b.overlong.add(record.Place, b.width+extra)
	case b.table.hasNamedCell(record):
		b.padded.add(record.Place, b.width)
	}
}

// checkWidths refuses rows in which an unquoted delimiter may have pushed cells into the wrong columns.
// Where the last column can be empty, such a row looks as if it only ended in a needless delimiter.
func (b *builder) checkWidths() {
	long := b.overlong
	if long.count == 0 && b.padded.count < b.table.Len() && b.lastFieldIsOptional() {
		long = b.padded
	}
	if long.count == 0 {
		return
	}
	detail := fmt.Sprintf("The header on line %d has %s, and this row has more, so its cells may be in the wrong columns. "+
		"Put quotes around any cell that holds %q, or name the extra column. If the file is laid out otherwise, set delimiter or header_row.",
		b.header.Line, text.Count(b.width, "cell"), string(rune(b.delimiter)))
	b.diagnostics = append(b.diagnostics, long.report(b.file, lang.CodeBadTable, "Row longer than the header", detail, "path"))
}

func (b *builder) lastFieldIsOptional() bool {
	if b.padded.count == 0 {
		return false
	}
	last := b.table.columns[len(b.table.columns)-1]
	return last.field < b.width-1 || slices.ContainsFunc(last.cells, grid.Cell.Empty)
}

// checkConflictMarkers refuses a file that holds both sides of a merge.
func (b *builder) checkConflictMarkers() {
	const marker = "<<<<<<< "
	if !strings.Contains(b.source, "\n>>>>>>> ") {
		return
	}
	for record := range b.sheet.Records() {
		if strings.HasPrefix(b.source[record.Start:], marker) {
			fault := grid.BadTable("Merge conflict in a table", "The file holds both sides of a merge. Resolve the conflict.")
			fault.Range = b.sheet.Locate(record.Place, grid.WholeRecord)
			b.fail(fault)
			return
		}
	}
}
