package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
)

// builder gathers the records under a header into columns.
type builder struct {
	*reader
	progress
	table    *Table
	found    *layout.Header
	width    int // fields in the header, unnamed ones included
	mostRows int
	doubted  faults // rows that may be the header of another table
	watcher  *layout.Watcher[progress]
}

// progress is what a builder has read so far, in a form that it can go back to.
type progress struct {
	rows     int
	overlong faults // rows with text beyond the header's last field
	padded   faults // rows with only empty cells there
	headers  faults // rows that repeat the header
}

// given returns the arguments that settle a part of the layout.
func (r *reader) given() layout.Given {
	return layout.Given{Key: r.options.Key, HeaderRow: r.options.HeaderRow, LastRow: r.options.LastRow}
}

// readRows returns the table under the header, or nil after an error.
func (r *reader) readRows() *Table {
	b := builder{reader: r, found: layout.TakeSample(r.sheet, r.given()).Header(r.delimiter)}
	for record, fault := range r.sheet.Records() {
		isPastLast := r.options.LastRow > 0 && int(record.Line) > r.options.LastRow
		if isPastLast || b.table != nil && fault == nil && b.endsAbove(record) {
			break
		}
		switch {
		case fault != nil:
		case b.table != nil:
			fault = b.add(record)
		case b.found != nil && int(record.Line) == b.found.Line:
			b.begin(record)
		}
		if fault != nil {
			r.fail(fault)
			return nil
		}
	}
	switch {
	case b.table != nil:
		b.finish()
	case r.isText() && strings.TrimSpace(r.source) == "":
		r.fail(r.emptyFile())
	case r.options.HeaderRow > 0:
		r.diagnostics = append(r.diagnostics, lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeBadTable, Summary: "No header at header_row",
			Range: r.argument("header_row"),
			Detail: fmt.Sprintf("Row %d of %s is empty, or past its end. Rows are counted from 1, empty ones included.",
				r.options.HeaderRow, r.name),
		})
	case r.options.LastRow > 0:
		r.badArgument("last_row",
			"The file has nothing up to that row. Rows are counted from the top of the file, not from the header.")
	default:
		r.fail(r.emptyFile())
	}
	return b.table
}

func (r *reader) emptyFile() *grid.Fault {
	return grid.BadTable("Empty table", r.name+" holds nothing. A table needs at least a row of column names.")
}

func (b *builder) begin(header *grid.Record) {
	b.locator, b.store = b.sheet, b.sheet.Store()
	b.header, b.headerShift = header.Place, b.found.Shift
	b.table, b.width = &Table{file: b.file}, len(b.found.Names)
	for field, name := range b.found.Names {
		if name == "" {
			continue
		}
		column := &Column{table: b.table, heading: heading{name: name, field: field}}
		if b.found.Aliases != nil {
			column.aliases = b.found.Aliases[field]
		}
		b.table.columns = append(b.table.columns, column)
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
	b.watcher = layout.NewWatcher(b.found, len(b.table.columns), b.store, b.isText(), &b.progress)
}

func (b *builder) add(record *grid.Record) *grid.Fault {
	t := b.table
	if b.found.IsRepeatedBy(record, b.store) {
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

func (b *builder) finish() {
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
	b.warnOfHeader()
	b.warnOfEnding()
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
	detail := fmt.Sprintf(
		"The header on line %d has %s, and this row has more, so its cells may be in the wrong columns. "+
			"Put quotes around any cell that holds %q, or name the extra column. "+
			"If the file is laid out otherwise, set delimiter or header_row.",
		b.header.Line, text.Count(b.width, "cell"), string(rune(b.delimiter)))
	b.diagnostics = append(b.diagnostics,
		long.report(b.file, lang.CodeBadTable, "Row longer than the header", detail, "path"))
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
			fault := grid.BadTable("Merge conflict in a table",
				"The file holds both sides of a merge. Resolve the conflict.")
			fault.Range = b.sheet.Locate(record.Place, grid.WholeRecord)
			b.fail(fault)
			return
		}
	}
}
