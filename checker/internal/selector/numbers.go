package selector

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
)

const (
	// Only a column that is read over and over is worth the memory of keeping its numbers.
	readsBeforeKeeping = 2
	mostUnits          = 16
)

// numbers is a column read as numbers once and for all.
type numbers struct {
	amounts []amount
	errs    []error
	units   []lang.Unit // those of the cells that are not zero, each once; the list stops past mostUnits
}

// amount reads a cell as a number. The error is errNull, or says what is wrong with the cell.
func (c *column) amount(row int) (amount, error) {
	c.reads++
	if c.parsed == nil {
		if c.reads <= readsBeforeKeeping*c.count {
			return c.read(row)
		}
		c.parsed = c.readAll()
	}
	return c.parsed.amounts[row], c.parsed.errs[row]
}

func (c *column) read(row int) (a amount, err error) {
	if c.isNull(row) {
		return a, errNull
	}
	a.number, a.unit, err = c.Number(row)
	return a, err
}

func (c *column) readAll() *numbers {
	n := &numbers{amounts: make([]amount, c.count), errs: make([]error, c.count)}
	for row := range c.count {
		a, err := c.read(row)
		n.amounts[row], n.errs[row] = a, err
		if len(n.units) <= mostUnits && err == nil && a.number.Sign() != 0 && !slices.Contains(n.units, a.unit) {
			n.units = append(n.units, a.unit)
		}
	}
	return n
}

// numberRanking returns the rows in the order of their numbers. It returns nil if the
// column is not worth sorting, or if some cell's unit does not suit one of the amounts.
func (b *binder) numberRanking(c *column, amounts ...amount) *ranking {
	if !b.worthRanking(c) {
		return nil
	}
	if c.parsed == nil {
		c.parsed = c.readAll()
	}
	n := c.parsed
	for _, a := range amounts {
		misfits := func(unit lang.Unit) bool { return !a.comparable(amount{lang.NewNumber(1, 0), unit}) }
		if len(n.units) > mostUnits || slices.ContainsFunc(n.units, misfits) {
			return nil
		}
	}
	if c.byNumber == nil {
		byAmount := func(x, y int32) int { return n.amounts[x].number.Cmp(n.amounts[y].number) }
		c.byNumber = b.rank(c, func(row int) error { return n.errs[row] }, byAmount)
	}
	return c.byNumber
}

// against returns the comparison of each row's number with a bound.
func (n *numbers) against(bound lang.Number) func(row int32) int {
	return func(row int32) int { return n.amounts[row].number.Cmp(bound) }
}
