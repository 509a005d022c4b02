package workbook

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

const maxRows = 1 << 20 // as in Excel

// Sheet is the rows of a worksheet that hold anything.
type Sheet struct {
	book  *Book
	name  string
	rows  []grid.Record
	cells int   // spelled out in the file
	gaps  int   // implied by it
	text  int64 // in bytes, counting a shared string at each use

	value, inline []byte // scratch space for a cell's <v> and <is>
	columns       map[int]*columnFacts
	hidden        []uint32 // the lines of hidden rows, ascending
}

// Sheet reads a worksheet. If most is not negative, it stops after that many rows.
func (b *Book) Sheet(tab Tab, most int) (*Sheet, *grid.Fault) {
	sheet := &Sheet{book: b, name: tab.Name, columns: map[int]*columnFacts{}}
	recalculates := b.recalculates
	fault := b.read(tab.part, func(s *stream) {
		for section := range s.children {
			switch section.Name.Local {
			case "sheetData":
				if !sheet.readRows(s, most) {
					return
				}
				sheet.showMixedCurrencies(s)
			case "sheetCalcPr":
				recalculates = recalculates || isTrue(grid.Attribute(section, "fullCalcOnLoad"))
			case "mergeCells":
				sheet.readMerges(s)
			}
		}
	})
	if recalculates && fault == nil {
		sheet.dropPlaceholders()
	}
	return sheet, fault
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// DropHidden removes the rows that are hidden, by hand or by a filter.
func (sheet *Sheet) DropHidden() {
	shown, dropped := sheet.rows[:0], uint32(0)
	for _, row := range sheet.rows {
		if _, hidden := slices.BinarySearch(sheet.hidden, row.Line); hidden {
			dropped++
			continue
		}
		row.Hidden, dropped = dropped, 0
		shown = append(shown, row)
	}
	sheet.rows = shown
}

// readRows reports whether it read them all.
func (sheet *Sheet) readRows(s *stream, most int) bool {
	line := 0
	for row := range s.children {
		if len(sheet.rows) == most {
			return false
		}
		number, err := line+1, error(nil)
		if written := grid.Attribute(row, "r"); written != "" {
			number, err = strconv.Atoi(written)
		}
		if err != nil || number <= line || number > maxRows {
			s.fault = damaged(fmt.Errorf("the row after row %d is misnumbered", line))
			return false
		}
		line = number
		if isTrue(grid.Attribute(row, "hidden")) {
			sheet.hidden = append(sheet.hidden, uint32(line))
		}
		if cells := sheet.readCells(s, line); len(cells) > 0 {
			sheet.rows = append(sheet.rows, newRecord(line, cells))
		}
	}
	return true
}

func newRecord(line int, cells []grid.Cell) grid.Record {
	first := 0
	for cells[first].Empty() {
		first++
	}
	return grid.Record{Place: grid.Place{Line: uint32(line), Start: uint32(first), End: uint32(len(cells))},
		Cells: cells, Lines: 1}
}

func (sheet *Sheet) readCells(s *stream, line int) (cells []grid.Cell) {
	column := 0
	for element := range s.children {
		if element.Name.Local != "c" {
			continue
		}
		number := column + 1
		if name := grid.Attribute(element, "r"); name != "" {
			number, _ = coordinates(name)
		}
		if number <= column || number > grid.MaxColumns {
			s.fault = damaged(fmt.Errorf("a cell of row %d is misnumbered", line))
			return nil
		}
		column = number
		if cell := sheet.readCell(s, element, column-1); !cell.Empty() {
			sheet.cells++
			cells = sheet.put(s, cells, column-1, cell)
		}
	}
	return cells
}

// coordinates reads a cell's name, such as B7, as a column and a row from 1. What is malformed is 0.
func coordinates(name string) (column, row int) {
	letters := strings.TrimRight(name, "0123456789")
	row, _ = strconv.Atoi(name[len(letters):])
	for _, letter := range strings.ToUpper(strings.ReplaceAll(letters, "$", "")) {
		column = column*26 + int(letter-'A') + 1
		if letter < 'A' || letter > 'Z' || column > grid.MaxColumns {
			return 0, row
		}
	}
	return column, row
}

// put sets a cell of a row, within the limits.
func (sheet *Sheet) put(s *stream, cells []grid.Cell, index int, cell grid.Cell) []grid.Cell {
	if missing := index + 1 - len(cells); missing > 0 {
		sheet.gaps += missing - 1
		cells = append(cells, make([]grid.Cell, missing)...)
	}
	cells[index] = cell
	sheet.text += int64(cell.Len())
	switch {
	case sheet.text > grid.MaxSize:
		s.fault = grid.TooMuchText()
	case sheet.gaps > grid.MaxGaps+sheet.cells:
		s.fault = grid.TooSparse()
	}
	return cells
}

// Records implements grid.Sheet.
func (sheet *Sheet) Records() iter.Seq2[*grid.Record, *grid.Fault] {
	return func(yield func(*grid.Record, *grid.Fault) bool) {
		for i := range sheet.rows {
			if !yield(&sheet.rows[i], nil) {
				return
			}
		}
	}
}

// Store implements grid.Sheet.
func (sheet *Sheet) Store() *grid.Store { return &sheet.book.store }

// Size implements grid.Sheet.
func (sheet *Sheet) Size() (records, cells int) { return len(sheet.rows), sheet.cells }

// Locate implements grid.Sheet.
func (sheet *Sheet) Locate(place grid.Place, field int) lang.Range {
	start, end := field, field+1
	if field == grid.WholeRecord {
		start, end = int(place.Start), int(place.End)
	}
	line := int(place.Line)
	return lang.Range{Sheet: sheet.name, Start: lang.Pos{Line: line, Column: start + 1},
		End: lang.Pos{Line: line, Column: end + 1}}
}
