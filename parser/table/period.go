package table

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/rate"
)

// periods holds the first row of a column's amounts, and the first whose period differs from that one's, or 0.
type periods struct{ first, other int }

// withoutPeriod returns the figure of a rate, provided that all amounts in the column have the same period.
func (c *Column) withoutPeriod(cell string) (string, error) {
	figure, period := rate.Cut(cell)
	if period == "" {
		return cell, nil
	}
	c.periodOnce.Do(func() { c.periods = c.comparePeriods() })
	if first, other := c.periods.first, c.periods.other; other > 0 {
		return "", sentences(fmt.Sprintf(
			"A rate is read only if the whole column is for the same period, but it has %s at %s and %s at %s. "+
				"Convert them to one period, or keep one kind with the table's where.", text.Quote(c.Text(first)),
			c.Range(first), text.Quote(c.Text(other)), c.Range(other)))
	}
	return figure, nil
}

func (c *Column) comparePeriods() periods {
	first, shared := -1, ""
	for row := range c.cells {
		figure, period := rate.Cut(c.Text(row))
		if first >= 0 && period == shared {
			continue
		}
		// Nothing is nothing in any period.
		if a, marks := c.table.parsers.either(figure); marks == 0 || a.number.Sign() == 0 {
			continue
		}
		if first >= 0 {
			return periods{first, row}
		}
		first, shared = row, period
	}
	return periods{}
}
