// Package document reads JSON, JSON Lines and JUnit XML into columns. Unlike a spreadsheet,
// these formats name each value, so there is no header to detect.
package document

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// maxDepth bounds the nesting of a document, as it is bounded in a model.
const maxDepth = 256

// Document is the rows of one file.
type Document struct {
	Columns []*Column
	// Places holds each row's line, its index as Start, and the offset of its end as End.
	Places []grid.Place
	Store  grid.Store
	// Key is the column by which the format itself names its rows, or "".
	Key string

	firstValues   []value    // at the top of a JSON file
	rowPath       string     // from there to the rows
	isWrapper     bool       // the object at that path is no table, so its members are the likely rows
	starts        []lang.Pos // by row; kept because the whole file may be one line
	filled, added int        // cells that were set, and bytes of text that were built for them
	fault         *grid.Fault
}

// Column is a column of a document.
type Column struct {
	Name    string
	Cells   []grid.Cell
	Several bool     // some cell comes from a list
	Objects []string // the names of the objects inside the row that it is a member of

	spans []span // by row, in JSON; zero where the row has no such value
}

// span is a piece of the source.
type span struct{ start, end uint32 }

func (d *Document) addRow(start, end int) {
	if (len(d.Places)+1)*max(len(d.Columns), 1) > grid.MaxCells {
		d.fail(grid.TooManyCells(), start)
	}
	last := lang.Pos{Line: 1, Column: 1}
	if len(d.starts) > 0 {
		last = d.starts[len(d.starts)-1]
	}
	at := grid.Advance(d.Store.Source, last, start)
	d.Places = append(d.Places, grid.Place{Line: uint32(at.Line), Start: uint32(len(d.starts)), End: uint32(end)})
	d.starts = append(d.starts, at)
}

// add makes a cell of text that is not in the source as it is.
func (d *Document) add(text string, offset int) grid.Cell { return d.addWritten(text, text, offset) }

// addWritten is add for a text whose parts have been trimmed.
func (d *Document) addWritten(text, written string, offset int) grid.Cell {
	d.added += len(written)
	switch {
	case len(written) > grid.MaxCell:
		d.fail(grid.TooLongCell(), offset)
	case d.Store.Full():
		d.fail(grid.TooMuchText(), offset)
	case d.overBudget():
		d.fail(grid.TooLarge("A table's cells may hold at most 64 MiB more than 8 times its file."), offset)
	default:
		return d.Store.AddWritten(text, written)
	}
	return grid.Cell{}
}

// overBudget is needed because an id may repeat the name of its suite, so a small file could build any amount of text.
func (d *Document) overBudget() bool {
	const slack, growth = 64 << 20, 8
	return d.added > slack+growth*len(d.Store.Source)
}

// PlainNumber reads a number as a program writes it.
func PlainNumber(cell string) (lang.Number, bool) {
	const longest, largestPower = 60, 100
	if cell == "" || len(cell) > longest || cell[0] != '-' && cell[0]-'0' > 9 {
		return lang.Number{}, false
	}
	n, err := lang.ParseNumber(cell)
	return n, err == nil && max(n.Magnitude(), -n.Magnitude()) <= largestPower
}

// fail records the first fault, at an offset in the source.
func (d *Document) fail(fault *grid.Fault, offset int) {
	if d.fault == nil {
		d.fault, fault.Range = fault, grid.At(d.Store.Source, offset)
	}
}

func (d *Document) refuse(offset int, summary, format string, arguments ...any) {
	d.fail(grid.BadTable(summary, fmt.Sprintf(format, arguments...)), offset)
}

func tooDeep() *grid.Fault { return grid.TooLarge("A table's file may be nested at most 256 deep.") }

// Locate returns the range of a cell, or of its row if the row lacks it. The zero Place is the top of the file.
func (d *Document) Locate(place grid.Place, field int) lang.Range {
	source := d.Store.Source
	if place.Line == 0 {
		return grid.At(source, 0)
	}
	from := d.starts[place.Start]
	start, end := from.Byte, int(place.End)
	switch {
	case field < 0 || field >= len(d.Columns):
	case source[start] == '<':
		from, to := attributeIn(source[start:end], d.Columns[field].Name)
		start, end = start+from, start+to
	case int(place.Start) < len(d.Columns[field].spans) && d.Columns[field].spans[place.Start].end > 0:
		at := d.Columns[field].spans[place.Start]
		start, end = int(at.start), int(at.end)
	}
	return grid.Span(source, from, start, end)
}

// attributeIn returns where an attribute is in a well-formed XML tag, or else the whole tag.
func attributeIn(tag, name string) (start, end int) {
	for {
		quote := end + strings.IndexAny(tag[end:], `"'`)
		if quote < end {
			return 0, len(tag)
		}
		before := strings.TrimRight(tag[:quote], "= \t\r\n")
		start = strings.LastIndexAny(before, " \t\r\n\"'") + 1
		end = quote + 2 + strings.IndexByte(tag[quote+1:], tag[quote])
		if before[start:] == name {
			return start, end
		}
	}
}
