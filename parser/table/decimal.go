package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// votes counts the cells that can be read with only one decimal mark, or the columns of such cells.
type votes struct {
	count, first [comma + 1]int // by mark; first is a row
	// lists is set by a cell such as "1,2,3" or "2.0.1", beside which "1,2" or "2.1" is no number either.
	lists bool
	// surelyComma is set by a vote for the comma that could not well be a list of two numbers.
	surelyComma bool
	// fine is set by a cell such as 1.125, which is not round enough to suggest thousands.
	fine bool
}

func (v *votes) add(m mark, row int) {
	v.count[m]++
	if v.count[m] == 1 {
		v.first[m] = row
	}
}

// majority returns the mark with more votes, the point on a tie, or 0 if there are none.
func (v *votes) majority() mark {
	switch {
	case v.count[comma] > v.count[point]:
		return comma
	case v.count[point] > 0:
		return point
	}
	return 0
}

// decimalMark returns the column's mark, or 0 if nothing settles it.
func (c *Column) decimalMark() mark {
	c.markOnce.Do(func() { c.mark = c.detectMark() })
	return c.mark
}

// detectMark asks the table's argument, then the column's own cells, then the other columns, then the format.
func (c *Column) detectMark() mark {
	if c.table.declaredMark != 0 {
		return c.table.declaredMark
	}
	if own := c.ownVotes().majority(); own != 0 {
		return own
	}
	switch others := c.table.columnVotes(); {
	case others.count[point] > 0 && others.count[comma] > 0:
		return 0
	case others.count[comma] > 0 && !others.surelyComma && c.table.delimiter != ';' && c.ownVotes().fine:
		return 0 // 1.125 beside 1,2, which may be a list of two rows
	case others.majority() != 0:
		return others.majority()
	}
	return c.table.usualMark
}

func (c *Column) ownVotes() *votes {
	c.votesOnce.Do(func() {
		for row, cell := range c.cells {
			// A workbook's own numbers say nothing of how its author types.
			if text := c.Text(row); cell.Kind() == grid.Typed && hasMark(text) {
				figure, _ := rate.Cut(strings.TrimSuffix(text, "%"))
				switch _, m := c.table.parsers.classify(figure); {
				case m == point || m == comma:
					c.votes.add(m, row)
					c.votes.surelyComma = c.votes.surelyComma || m == comma && !isAscendingPair(text)
				case m == ambiguous:
					digits, _ := fractionOf(text)
					c.votes.fine = c.votes.fine || digits > 0 && !strings.HasSuffix(text, "0")
				case m == 0 && strings.Trim(text, "0123456789., ") == "":
					c.votes.lists = true
				}
			}
		}
	})
	return &c.votes
}

// isAscendingPair is true of "1,2" and "7,13", and false of "12,5", "0,5" and "1,05".
func isAscendingPair(cell string) bool {
	first, second, _ := strings.Cut(cell, ",")
	return isDigits(first) && isDigits(second) && first[0] != '0' && second[0] != '0' &&
		cmp.Or(len(first)-len(second), strings.Compare(first, second)) < 0
}

// columnVotes asks the columns of amounts. It leaves out those that name rows, where 1.1 is more likely a heading's number.
func (t *Table) columnVotes() *votes {
	t.votesOnce.Do(func() {
		for _, column := range t.columns {
			if !t.isKey(column) && !column.unnamed && column.holdsAmounts() && !column.ownVotes().lists {
				if m := column.ownVotes().majority(); m != 0 {
					t.votes.add(m, 0)
					t.votes.surelyComma = t.votes.surelyComma || column.ownVotes().surelyComma
				}
			}
		}
	})
	return &t.votes
}

// holdsAmounts counts percentages too, which are text to a model but show the mark as well as any number.
func (c *Column) holdsAmounts() bool {
	if kind := c.Kind(); kind != Text {
		return kind != Boolean
	}
	first := slices.IndexFunc(c.cells, func(cell grid.Cell) bool { return !cell.Empty() })
	return first >= 0 && strings.HasSuffix(c.Text(first), "%")
}
