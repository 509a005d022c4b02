package table

import (
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// CommaInText reads the whole column, and returns a test of whether the numbers inside a cell's text,
// as in "1.200 kcal", have a decimal comma. A workbook's own numbers never do.
func (c *Column) CommaInText() func(row int) bool {
	isComma := c.unfiltered().markInText() == comma
	return func(row int) bool { return isComma && c.cells[row].Kind() == grid.Typed }
}

// markInText is decimalMark, with a say for the cells that hold more than a number.
func (c *Column) markInText() mark {
	var own votes
	for row, cell := range c.cells {
		_, m := c.table.parsers.classify(text.Numeral.FindString(c.Text(row)))
		if cell.Kind() == grid.Typed && (m == point || m == comma) {
			own.add(m, row)
		}
	}
	if c.table.declaredMark == 0 && own.majority() != 0 {
		return own.majority()
	}
	return c.decimalMark()
}
