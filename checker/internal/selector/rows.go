package selector

import (
	"slices"

	"github.com/blm-lang/blmc/internal/buckets"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// Column is what a word means in each row. Its errors are sentences for the user.
type Column struct {
	// Text returns a cell's text, or "" for null. It is nil where every row holds a number.
	Text func(row int) string
	// Number reads a cell that is not null as a number or a quantity.
	Number func(row int) (lang.Number, lang.Unit, error)
	// Err, if set, says why a cell has no usable value at all.
	Err func(row int) error
	// Range returns where a cell is written.
	Range func(row int) lang.Range
	// Dates, if set, returns the reader of the table column that a cell is in, or nil for a cell that is in none.
	Dates func(row int) *date.Column
	// Several says that a cell holds several values, one on each line.
	Several bool
	// PlainUnit, if set, is the unit of a plain number that the column is compared with, such as "h".
	PlainUnit string
}

// Rows is what selectors run over. It keeps an index of each column that has been
// compared as text, so share one among all selectors over the same rows.
// It is not safe for concurrent use.
type Rows struct {
	count      int
	find       func(word string, at lang.Range) (Column, bool)
	columns    map[string]*column
	quantities *quantity.Parser
	matches    []int32 // scratch, so that each result is allocated once, at its size
}

// NewRows describes count rows. Find returns the column that a word names,
// or false once it has reported why there is none.
func NewRows(count int, quantities *quantity.Parser, find func(word string, at lang.Range) (Column, bool)) *Rows {
	return &Rows{count: count, quantities: quantities, find: find, columns: map[string]*column{}}
}

func (r *Rows) column(word string, at lang.Range, env Environment) *column {
	if r.columns[word] == nil {
		if found, ok := r.find(word, at); ok && env.Spend(r.count*stepsPerSearch, at) { // for its index
			r.columns[word] = &column{Column: found, word: word, count: r.count}
		}
	}
	return r.columns[word]
}

type column struct {
	Column
	word     string
	count    int
	indexed  *index
	reads    int // of cells as numbers
	parsed   *numbers
	dated    *dates
	counted  *census
	spelled  spellings
	searches int // the comparisons that a ranking could have served
	// The rows in order of each way to read them; see [ranking].
	byNumber, byDate, byText *ranking
	timeUnits                string // see [binder.unitsOfTime]
}

func (c *column) isNull(row int) bool { return c.Text != nil && c.Text(row) == "" }

// index numbers a column's distinct texts, without regard to case.
type index struct {
	codes     []int32 // by row, or -1 for null
	folded    []string
	codeOf    map[string]int32
	rows      buckets.Lists[int32] // by code
	bytes     int                  // of all of folded
	longest   int                  // of folded
	hasErrors bool
	pieces    map[string][]int32 // see [binder.withPiece]
}

func (c *column) index() *index {
	if c.indexed != nil {
		return c.indexed
	}
	x := &index{codes: make([]int32, c.count), codeOf: map[string]int32{"": -1}}
	for row := range x.codes {
		x.codes[row] = x.add(c.Text(row))
		x.hasErrors = x.hasErrors || c.Err != nil && c.Err(row) != nil
	}
	x.rows = buckets.Fill(len(x.folded), func(add func(int, int32)) {
		for row, code := range x.codes {
			if code >= 0 {
				add(int(code), int32(row))
			}
		}
	})
	c.indexed = x
	return x
}

// add remembers the spelling beside its folded form, so that each is folded once.
func (x *index) add(spelling string) int32 {
	code, known := x.codeOf[spelling]
	if known {
		return code
	}
	folded := text.Fold(spelling)
	code, known = x.codeOf[folded]
	if !known {
		code = int32(len(x.folded))
		x.folded, x.bytes = append(x.folded, folded), x.bytes+len(folded)
		x.longest = max(x.longest, len(folded))
		x.codeOf[folded] = code
	}
	x.codeOf[spelling] = code
	return code
}

func (x *index) rowsOf(code int32) []int32 { return x.rows.Of(int(code)) }

// candidates are the rows that have one of some values. Going by them keeps
// a block that is repeated for each team from reading every row each time.
type candidates struct {
	lists [][]int32
	count int
}

func (x *index) candidates(codes []int32) *candidates {
	c := &candidates{}
	for _, code := range codes {
		c.add(x.rowsOf(code))
	}
	return c
}

func (c *candidates) add(rows []int32) { c.lists, c.count = append(c.lists, rows), c.count+len(rows) }

func (c *candidates) within(among []int32) []int32 {
	rows := slices.Concat(c.lists...)
	slices.Sort(rows)
	return slices.DeleteFunc(slices.Compact(rows), func(row int32) bool {
		_, found := slices.BinarySearch(among, row)
		return !found
	})
}
