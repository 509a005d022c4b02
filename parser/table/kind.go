package table

import (
	"strings"

	"github.com/blm-lang/blmc/internal/text/boolean"
	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// Kind is what a column's cells are, leaving aside empty ones.
type Kind int

// The kinds of column.
const (
	Text     Kind = iota
	Numeric       // numbers or money; a stray cell such as "n/a" may still be text
	Quantity      // durations, sizes, or rates such as "$3/month"
	Boolean       // TRUE, yes, no and the like
)

// Kind returns what the column holds. It is worked out on first use.
func (c *Column) Kind() Kind {
	c.kindOnce.Do(func() {
		if !c.several {
			c.kind = c.census().kind()
		}
	})
	return c.kind
}

// census counts a column's cells by what they could be.
type census struct {
	numbers, quantities, booleans, words int
	// dressed is set by a number that would be misread, or not read, were it left as text: "1.234,5", "$3".
	dressed bool
	// padded is set by a code such as 007.
	padded bool
}

func (n census) kind() Kind {
	amounts := n.numbers + n.quantities
	others := n.booleans + n.words
	isMixedText := others > 0 && (!n.dressed || others > amounts)
	switch {
	case n.booleans > 0 && amounts+n.words == 0:
		return Boolean
	case n.padded || amounts == 0 || isMixedText:
		return Text
	case n.quantities > 0:
		return Quantity
	}
	return Numeric
}

func (c *Column) census() (n census) {
	// A column of names is known as one long before its end.
	const convincingWords = 1000
	for row := 0; row < len(c.cells) && !n.padded && n.words <= n.numbers+n.quantities+convincingWords; row++ {
		cell := c.Text(row)
		if grid.IsDigits(cell) {
			n.numbers++
			n.padded = len(cell) > 1 && cell[0] == '0'
		} else if cell != "" {
			c.count(&n, row, cell)
		}
	}
	return n
}

func (c *Column) count(n *census, row int, cell string) {
	figure, period := rate.Cut(cell)
	dimension, marks := c.table.parsers.classify(figure)
	switch last := cell[len(cell)-1] | 0x20; {
	case marks == 0:
		if _, known := boolean.Word(cell); known {
			n.booleans++
		} else if c.Err(row) == nil && !grid.IsPlaceholder(cell) {
			n.words++
		}
	case period != "":
		n.quantities++
		n.dressed = true
	case dimension == lang.Duration, dimension == lang.Size:
		n.quantities++
	case dimension == lang.Plain && 'a' <= last && last <= 'z':
		n.quantities++ // "4K" may be meant as text, which a quantity remains
	default:
		n.numbers++
		n.padded = len(cell) > 1 && cell[0] == '0' && grid.IsDigits(cell[1:2])
		n.dressed = n.dressed || marks == ambiguous || !isBare(cell)
	}
}

func isBare(number string) bool {
	return !strings.ContainsFunc(number, func(r rune) bool { return r != '.' && r != '-' && (r < '0' || r > '9') })
}
