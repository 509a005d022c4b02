package table

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/document"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
	"github.com/blm-lang/blmc/parser/table/internal/layout"
)

// locator finds a field of a record, or the whole of it for [grid.WholeRecord].
type locator interface {
	Locate(place grid.Place, field int) lang.Range
}

// file is what a table shares with those filtered from it.
type file struct {
	name         string
	options      Options
	source       string
	delimiter    byte // 0 in any other format than delimited text
	declaredMark mark
	usualMark    mark // that of the format, if it has one
	locator      locator
	format       format
	sources      map[string]string  // of all the files that are read together, by name
	document     *document.Document // nil for a spreadsheet
	sheets       []string           // the visible ones of a workbook
	store        *grid.Store
	header       grid.Place
	headerShift  int    // 1 if the header has no cell for the rows' first
	notesFrom    uint32 // the line from which the last rows look like notes, or 0
	strays       []stray
	byName       map[string][]int // indexes of columns, by folded name
	parsers      parsers
}

func (f *file) isText() bool { return f.delimiter != 0 }

func (f *file) locate(place grid.Place, field int) lang.Range {
	at := f.locator.Locate(place, field)
	at.Filename = cmp.Or(at.Filename, f.name)
	return at
}

// Table is the rows under a file's header, numbered from 0. It is safe for concurrent use.
type Table struct {
	*file
	places  []grid.Place
	columns []*Column
	numbers []int32 // each row's index before any Filter; nil for the row's own

	marksOnce sync.Once
	marks     tableMarks
}

// indexNames lets Column find the columns.
func (t *Table) indexNames() {
	t.byName = map[string][]int{}
	for i, column := range t.columns {
		folded := text.FoldName(column.name)
		t.byName[folded] = append(t.byName[folded], i)
	}
	names := maps.Clone(t.byName)
	for i, column := range t.columns {
		for _, alias := range column.aliases {
			if folded := text.FoldName(alias); names[folded] == nil {
				t.byName[folded] = append(t.byName[folded], i)
			}
		}
	}
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.places) }

// Source returns the decoded text that ranges refer to, or "" for a workbook or for several files.
func (t *Table) Source() string { return t.sources[t.name] }

// Sources yields the name and the decoded text of each file, workbooks aside, in no set order.
func (t *Table) Sources() iter.Seq2[string, string] { return maps.All(t.sources) }

// Key returns the name of the column that names the rows: Options.Key, or else "id" in a
// JUnit report and "key" in a JSON object. It is "" if the rows are numbered.
// Of several key columns, it is the first.
func (t *Table) Key() string { return t.options.Key }

// KeyColumns returns the names of all the columns that name the rows, or nil if the rows are numbered.
func (t *Table) KeyColumns() []string {
	if len(t.options.KeyColumns) == 0 && t.options.Key != "" {
		return []string{t.options.Key}
	}
	return t.options.KeyColumns
}

// isKey reports whether a column is the key, or a part of it.
func (t *Table) isKey(column *Column) bool {
	return slices.ContainsFunc(t.KeyColumns(), func(name string) bool {
		key, _ := t.Column(name)
		return key == column
	})
}

// RowPaths returns other values for Options.Rows under which a JSON file has rows, the largest table first.
// Like [Table.Sheets], it also works after an error, and of several files it describes the first.
func (t *Table) RowPaths() []string {
	if t.document == nil {
		return nil
	}
	return t.document.RowPaths()
}

// Sheets returns the names of a workbook's visible sheets.
func (t *Table) Sheets() []string { return t.sheets }

// Columns returns the named columns, from left to right, with those of one name as one.
// An unnamed first column is called [RowName]. Callers must not change the slice.
func (t *Table) Columns() []*Column { return t.columns }

// Column finds a column without regard to case, outer spaces, or the difference between
// space, - and _. The error is a sentence for the user, with a suggestion where there is one.
func (t *Table) Column(name string) (*Column, error) {
	switch matches := t.byName[text.FoldName(name)]; {
	case len(matches) == 0 || t.columns == nil:
		return nil, &unknownColumn{t, name}
	case len(matches) == 1:
		return t.columns[matches[0]], nil
	default:
		first, second := t.columns[matches[0]], t.columns[matches[1]]
		return nil, sentences(fmt.Sprintf("Columns %d and %d of %s, %s and %s, both answer to %s. Rename one of them.",
			first.field+1, second.field+1, t.name, text.Quote(first.name), text.Quote(second.name), text.Quote(name)))
	}
}

// unknownColumn is worded only when asked, since callers also look for columns that need not be there.
type unknownColumn struct {
	table *Table
	name  string
}

func (e *unknownColumn) Error() string {
	t := e.table
	message := fmt.Sprintf("%s has no column %s.", t.name, text.Quote(e.name))
	if len(t.columns) == 0 {
		return message
	}
	var names, folded []string
	for _, column := range t.columns {
		names, folded = append(names, column.name), append(folded, text.FoldName(column.name))
	}
	if suggestion := text.DidYouMean(text.FoldName(e.name), folded); suggestion != "" {
		return message + suggestion
	}
	switch t.format {
	case junit:
		return fmt.Sprintf("%s A JUnit report has %s.", message, text.QuoteList(names, namesShown))
	case jsonText:
		if t.hasRowCalled(e.name) {
			return message + ` That is the name of a row. If the file has a member for each column, ` +
				`as pandas writes by default, save it with orient="records".`
		}
		return fmt.Sprintf("%s Its rows have %s.%s", message, text.QuoteList(names, namesShown),
			document.AdviseRows(t.RowPaths()))
	}
	header := t.locate(t.header, grid.WholeRecord)
	if t.isText() {
		return fmt.Sprintf("%s Its header, on line %d, has %s. If that is not the header, set header_row or delimiter.",
			message, header.Start.Line, text.QuoteList(names, namesShown))
	}
	return fmt.Sprintf(
		"%s Its header, in row %d of the sheet %s, has %s. If that is not the header, set sheet or header_row.",
		message, header.Start.Line, text.Quote(header.Sheet), text.QuoteList(names, namesShown))
}

// hasRowCalled looks among the first rows for one with this key.
func (t *Table) hasRowCalled(name string) bool {
	key, err := t.Column(t.options.Key)
	for row := 0; err == nil && row < min(t.Len(), layout.SampleRows); row++ {
		if text.SameName(key.Text(row), name) {
			return true
		}
	}
	return false
}

// sentences is an error worded for the user.
type sentences string

func (s sentences) Error() string { return string(s) }

// Range returns a row's place in the file.
func (t *Table) Range(row int) lang.Range { return t.locate(t.places[row], grid.WholeRecord) }

// Filter returns a table of the given rows only, which must ascend. Its columns' kinds are judged afresh,
// but its decimal marks are those of the whole table.
func (t *Table) Filter(rows []int32) *Table {
	if len(rows) == t.Len() {
		return t
	}
	filtered := t.subset(rows)
	filtered.numbers = append([]int32{}, rows...)
	if t.numbers != nil {
		filtered.numbers = indexes.Pick(t.numbers, rows)
	}
	for i, column := range filtered.columns {
		column.whole = t.columns[i].unfiltered()
	}
	return filtered
}

func (t *Table) subset(rows []int32) *Table {
	part := &Table{file: t.file, places: indexes.Pick(t.places, rows)}
	for _, column := range t.columns {
		part.columns = append(part.columns,
			&Column{table: part, heading: column.heading, cells: indexes.Pick(column.cells, rows)})
	}
	return part
}

// namesShown is how many columns or sheets a message lists.
const namesShown = 12
