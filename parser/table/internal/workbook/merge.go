package workbook

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// readMerges gives each row that a merged cell spans that cell's value, as a reader of the sheet would.
func (sheet *Sheet) readMerges(s *stream) {
	for merge := range s.children {
		first, last, _ := strings.Cut(grid.Attribute(merge, "ref"), ":")
		column, top := coordinates(first)
		if _, bottom := coordinates(last); column > 0 {
			sheet.fillDown(s, column-1, top, bottom)
		}
	}
}

func (sheet *Sheet) fillDown(s *stream, index, top, bottom int) {
	origin, found := slices.BinarySearchFunc(sheet.rows, top, func(row grid.Record, line int) int {
		return cmp.Compare(int(row.Line), line)
	})
	if !found || index >= len(sheet.rows[origin].Cells) || sheet.rows[origin].Cells[index].Empty() {
		return
	}
	cell := sheet.rows[origin].Cells[index]
	if cell.Kind() == grid.Stored {
		cell = cell.As(grid.Shared)
	}
	for i := origin + 1; i < len(sheet.rows) && int(sheet.rows[i].Line) <= bottom && s.fault == nil; i++ {
		row := &sheet.rows[i]
		sheet.gaps++
		row.Cells = sheet.put(s, row.Cells, index, cell)
		row.Start, row.End = min(row.Start, uint32(index)), uint32(len(row.Cells))
	}
}
