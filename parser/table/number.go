package table

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// mark is a decimal mark, or what a cell says about it. The zero mark is none, or unknown.
type mark uint8

const (
	point       mark = iota + 1
	comma            // "12,5" is a number only with this one
	indifferent      // "1 200" is the same number with either
	ambiguous        // "1,200" is a number with either, but not the same one
)

func (m mark) other() mark { return point + comma - m }

func (m mark) name() string {
	if m == comma {
		return "comma"
	}
	return "point"
}

type amount struct {
	number lang.Number
	unit   lang.Unit
}

// parsers reads the quantities of one file.
type parsers struct {
	point, comma *quantity.Parser
	times        timeFormat
}

func newParsers(calendar lang.Calendar) parsers {
	return parsers{
		point: &quantity.Parser{Calendar: calendar},
		comma: &quantity.Parser{DecimalComma: true, Calendar: calendar},
	}
}

func (p parsers) parse(cell string, with mark) (a amount, err error) {
	if _, written := fractionOf(cell); written == with {
		a.number, err = lang.ParseNumber(strings.Replace(cell, ",", ".", 1))
		return a, err
	}
	parser := p.point
	if with == comma {
		parser = p.comma
	}
	a.number, a.unit, err = parser.Parse(p.times.spell(cell))
	if err != nil && p.times == 0 && isTwoPartTime(cell) {
		err = ErrTimeFormat
	}
	return a, err
}

// either reads a cell with whichever mark it allows, the point first. The mark is 0 if it is no quantity at all.
func (p parsers) either(cell string) (amount, mark) {
	withPoint, pointErr := p.parse(cell, point)
	if pointErr == nil && !hasMark(cell) {
		return withPoint, indifferent
	}
	withComma, commaErr := p.parse(cell, comma)
	switch {
	case pointErr != nil && commaErr != nil:
		return amount{}, 0
	case pointErr != nil:
		return withComma, comma
	case commaErr != nil:
		return withPoint, point
	case withPoint.number.Cmp(withComma.number) == 0:
		return withPoint, indifferent
	}
	return withPoint, ambiguous
}

// fractionOf returns the digits after the mark of a bare decimal such as 12.5, or -1 for any other cell.
// It lets the commonest cells bypass the grammar.
func fractionOf(cell string) (digits int, with mark) {
	const longest = 40
	at := 0
	for at < len(cell) && cell[at]-'0' <= 9 {
		at++
	}
	switch {
	case at == 0 || at == len(cell) || len(cell) > longest || !grid.IsDigits(cell[at+1:]):
	case cell[at] == '.':
		return len(cell) - at - 1, point
	case cell[at] == ',':
		return len(cell) - at - 1, comma
	}
	return -1, 0
}

func hasMark(cell string) bool { return strings.Contains(cell, ".") || strings.Contains(cell, ",") }

// classify is either, for those who need no value.
func (p parsers) classify(cell string) (lang.Dimension, mark) {
	if digits, with := fractionOf(cell); digits > 0 && digits != 3 {
		return lang.Plain, with
	}
	a, marks := p.either(cell)
	return a.unit.Dimension, marks
}

// Number reads a cell, whatever the column's kind, as a number, money, a duration (in seconds) or a
// size (in bytes), with the column's decimal mark, and without a period such as "/month" that
// the whole column shares. An empty cell is an error.
func (c *Column) Number(row int) (lang.Number, lang.Unit, error) {
	const mostDigits = 18 // that fit in an int64
	isOwnValue := c.cells[row].Kind() <= grid.Stored && !c.several
	if cell := c.Text(row); isOwnValue && len(cell) <= mostDigits && grid.IsDigits(cell) {
		whole := int64(0)
		for i := range len(cell) {
			whole = whole*10 + int64(cell[i]-'0')
		}
		return lang.NewNumber(whole, 0), lang.Unit{}, nil
	}
	a, err := c.amount(row)
	return a.number, a.unit, err
}

func (c *Column) amount(row int) (amount, error) {
	cell, kind := c.Text(row), c.cells[row].Kind()
	with := point
	switch {
	case c.several:
		return amount{}, c.severalValues()
	case kind == grid.Shared:
		return amount{}, &cellError{c, row,
			sentences("It is merged over several rows, and could be meant for each or for all together. " +
				"Give each row its own number.")}
	case kind == grid.Stored || grid.IsDigits(cell):
	case c.Err(row) != nil:
		return amount{}, c.Err(row)
	case cell == "":
		return amount{}, &cellError{c, row, sentences("Fill it in, or leave the row out with the table's where.")}
	default:
		var err error
		cell, err = c.withoutPeriod(cell)
		if err != nil {
			return amount{}, &cellError{c, row, err}
		}
		if hasMark(cell) {
			with = c.unfiltered().decimalMark()
		}
	}
	if with == 0 {
		return c.amountWithoutMark(row, cell)
	}
	a, err := c.table.parsers.parse(cell, with)
	if err != nil {
		if _, otherErr := c.table.parsers.parse(cell, with.other()); otherErr == nil {
			err = &wrongMark{c.unfiltered(), with}
		}
		return amount{}, &cellError{c, row, err}
	}
	return a, nil
}

// amountWithoutMark reads a cell of a file that does not show its decimal mark.
func (c *Column) amountWithoutMark(row int, cell string) (amount, error) {
	switch a, marks := c.table.parsers.either(cell); marks {
	case 0:
		_, err := c.table.parsers.parse(cell, point)
		return amount{}, &cellError{c, row, err}
	case ambiguous:
		return amount{}, &cellError{c, row, markInDoubt{}}
	default:
		return a, nil
	}
}

// ErrDecimalMark matches the error of a cell that is a number, but whose decimal mark is in doubt.
// To fall back on a default for such a cell, as for "n/a", would misread it.
var ErrDecimalMark error = markInDoubt{}

type markInDoubt struct{}

func (markInDoubt) Error() string {
	return `Its mark could separate decimals or thousands, and the file does not settle which. ` +
		`Set decimal = "." or decimal = "," in the table block.`
}

// wrongMark is the fault of a cell that is a number only with the mark that its column does not use.
type wrongMark struct {
	column *Column
	used   mark
}

func (e *wrongMark) Unwrap() error { return ErrDecimalMark }

func (e *wrongMark) Error() string {
	c := e.column
	if c.table.declaredMark != 0 {
		return fmt.Sprintf("That is a number only with a decimal %s, but the table's decimal is the %s.",
			e.used.other().name(), e.used.name())
	}
	witness := c.ownMarks().first[e.used]
	return fmt.Sprintf("That is a number only with a decimal %s, but %s at %s has a decimal %s. "+
		"Write the whole column one way; the table's decimal argument can say which.",
		e.used.other().name(), text.Quote(c.Text(witness)), c.Range(witness), e.used.name())
}
