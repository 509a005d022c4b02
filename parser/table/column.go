package table

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/boolean"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// Column is one column of a table.
type Column struct {
	heading
	table *Table
	cells []grid.Cell
	whole *Column // the column before any Filter; nil if this is it

	kindOnce, marksOnce, markOnce, periodOnce, dictionaryOnce sync.Once

	kind    Kind
	marks   columnMarks
	mark    mark
	periods periods
	values  []string
	codes   []int32
}

// heading is what is known of a column without a look at its cells.
type heading struct {
	name      string
	aliases   []string // other names, from a header of two rows
	field     int      // its place among a record's cells
	unnamed   bool     // the file gives it no name
	several   bool
	inSeconds bool
	objects   []string // the names of the JSON objects inside the row that it is a member of
}

// Member returns a column that holds a member of the JSON object which a row has in this column's place,
// or nil if the row has no object there.
func (c *Column) Member(row int) *Column {
	for _, other := range c.table.columns {
		if slices.Contains(other.objects, c.name) && other.Text(row) != "" {
			return other
		}
	}
	return nil
}

// InSeconds reports whether the format says that the column's plain numbers are seconds, as a JUnit report does of
// its times.
func (c *Column) InSeconds() bool { return c.inSeconds }

// Unnamed reports whether the file gives the column no name, so that it is called [RowName].
func (c *Column) Unnamed() bool { return c.unnamed }

// Several reports whether a cell may hold several values, each on a line of its text.
// That is so where the file has more than one column of this name, and for lists in JSON.
// Such a column is text: it cannot be the key, or be read as a number or a boolean.
func (c *Column) Several() bool { return c.several }

func (c *Column) severalValues() error {
	why := "a list"
	if c.table.format != jsonText {
		why = "repeated (if by accident, rename one of them)"
	}
	return sentences(fmt.Sprintf("In %s the column %s is %s, so a row has several values there. "+
		"They can be searched with has, or name keys in requires and conflicts.",
		c.table.name, text.Quote(c.name), why))
}

func (c *Column) unfiltered() *Column {
	if c.whole != nil {
		return c.whole
	}
	return c
}

// Name returns the header as it is spelled, trimmed.
func (c *Column) Name() string { return c.name }

// Text returns a cell's text, trimmed and in NFC; "" if it is empty. It does not allocate.
func (c *Column) Text(row int) string { return c.table.store.Text(c.cells[row]) }

// Written returns a cell's text as the file has it, neither trimmed nor in NFC.
// Only the spaces around an unquoted field of delimited text are left out.
func (c *Column) Written(row int) string { return c.table.store.Written(c.cells[row]) }

// Range returns a cell's place in the file.
func (c *Column) Range(row int) lang.Range { return c.table.locate(c.table.places[row], c.field) }

// HeaderRange returns the place of the column's name.
func (c *Column) HeaderRange() lang.Range {
	return c.table.locate(c.table.header, max(c.field-c.table.headerShift, 0))
}

// Err returns why a cell has no usable value at all, such as #DIV/0! or a formula that was never calculated.
// Like the errors of Number and Bool, it is a sentence or two for the user.
func (c *Column) Err(row int) error {
	switch kind := c.cells[row].Kind(); {
	case kind == grid.Uncalculated:
		return sentences("The cell holds a formula whose result was never saved. " +
			"Open the workbook in a spreadsheet program, recalculate it (in LibreOffice, Ctrl+Shift+F9), " +
			"and save it again.")
	case kind == grid.Failed || grid.IsErrorValue(c.Text(row)):
		return &cellError{c, row, sentences("That is a spreadsheet's error: fix the formula behind it.")}
	}
	return nil
}

// cellError is worded only when asked, since of many faults only the first few are shown.
type cellError struct {
	column *Column
	row    int
	reason error
}

func (e *cellError) Error() string {
	if cell := e.column.Text(e.row); cell != "" {
		return fmt.Sprintf("The cell in the column %s holds %s. %v", text.Quote(e.column.name), text.Quote(cell),
			e.reason)
	}
	return fmt.Sprintf("The cell in the column %s is empty. %v", text.Quote(e.column.name), e.reason)
}

func (e *cellError) Unwrap() error { return e.reason }

// Bool reads a cell, whatever the column's kind, as a boolean. An empty cell is an error.
func (c *Column) Bool(row int) (bool, error) {
	if err := c.Err(row); err != nil {
		return false, err
	}
	if c.several {
		return false, c.severalValues()
	}
	if value, known := boolean.Parse(c.Text(row)); known {
		return value, nil
	}
	return false, &cellError{c, row, sentences("Expected true or false, yes or no, or 1 or 0.")}
}

// Dictionary returns the distinct texts in order of first use, and each row's index into them,
// or -1 for an empty cell. It is built on first use; callers must not change it.
func (c *Column) Dictionary() (values []string, codes []int32) {
	c.dictionaryOnce.Do(func() {
		c.codes = make([]int32, len(c.cells))
		known := map[string]int32{"": -1}
		previous, code := "", int32(-1)
		for row := range c.cells {
			if cell := c.Text(row); cell != previous {
				var seen bool
				code, seen = known[cell]
				if !seen {
					// Copies lie close together, so a lookup seldom misses the cache, as it would all over the file.
					code, cell = int32(len(c.values)), strings.Clone(cell)
					known[cell], c.values = code, append(c.values, cell)
				}
				previous = cell
			}
			c.codes[row] = code
		}
	})
	return c.values, c.codes
}
