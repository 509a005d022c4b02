package selector

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
)

// dates is a column read as dates.
type dates struct {
	values []date.Date
	errs   []error      // nil, errNull, or one of package date's
	count  int          // of the cells that are dates, in one order or another
	mixed  bool         // some of them do not sort as text, as 2025-03-01 does
	own    *date.Column // reads the cells that are in no table
	// starts holds, by row, the date that a cell starts with where it is none as a whole.
	starts map[int]start
}

type start struct {
	date.Date
	hasTime   bool // a time follows that cannot be read
	hasRemark bool // other words follow. A suffix that is joined on, as in "2025-03-01-hotfix", makes a name.
}

func (d *dates) noteStart(row int, cell string, reader *date.Column) {
	if day, rest, ok := reader.ReadStart(cell); ok {
		d.starts[row] = start{
			Date: day, hasTime: strings.Contains(rest, ":"), hasRemark: rest[0] == ' ' || rest[0] == ',',
		}
	}
}

func (b *binder) dates(c *column) *dates {
	if c.dated != nil {
		return c.dated
	}
	b.once += c.count * stepsPerOperand
	d := &dates{values: make([]date.Date, c.count), errs: make([]error, c.count), starts: map[int]start{}}
	d.own = date.NewColumn(0, c.count, c.Text)
	c.dated = d
	for row := range c.count {
		cell := c.Text(row)
		if cell == "" {
			d.errs[row] = errNull
			continue
		}
		d.values[row], d.errs[row] = c.dateReader(row).Read(cell)
		if !errors.Is(d.errs[row], date.ErrNoDate) {
			d.count++
			d.mixed = d.mixed || !sortsAsDate(cell)
		} else if hasDigit(cell) {
			d.noteStart(row, cell, c.dateReader(row))
		}
	}
	return d
}

func (c *column) dateReader(row int) *date.Column {
	if c.Dates != nil && c.Dates(row) != nil {
		return c.Dates(row)
	}
	return c.dated.own
}

// isDate reports whether a term is a value that makes a comparison one of dates.
// A month, such as '2025-03', is tested for equality as the text that it is.
func (t term) isDate(r relation) bool {
	if t.value.Kind != Text || !date.Resembles(strings.TrimSpace(t.value.Text)) {
		return false
	}
	d, err := date.Read(strings.TrimSpace(t.value.Text))
	return r.isOrdering() || err != nil || !d.IsMonth()
}

// day returns the day that a term's value names by itself, if it has no time.
func (t term) day() (date.Date, bool) {
	written := strings.TrimSpace(t.value.Text)
	if t.value.Kind != Text || strings.Contains(written, ":") || !date.Resembles(written) {
		return date.Date{}, false
	}
	d, err := date.Read(written)
	return d, err == nil && !d.IsMonth()
}

func (b *binder) inDays(subject term, days []date.Date, want bool) condition {
	slices.SortFunc(days, date.Compare)
	b.perRow += bits.Len(uint(len(days)))
	d, ambiguous := b.dates(subject.column), b.watch(subject, ambiguousDate)
	return condition{fallible: true, holds: func(row int) bool {
		err := d.errs[row]
		if errors.Is(err, date.ErrAmbiguous) {
			ambiguous.add(row, err)
		}
		_, found := slices.BinarySearchFunc(days, d.values[row], date.Overlap)
		return !errors.Is(err, errNull) && (err == nil && found) == want
	}}
}

// compareDates compares the left side with a date.
func (b *binder) compareDates(left, right term, r relation) condition {
	asText, c := compareTexts(left, right, r), left.column
	bound, err := b.dateOf(right, c)
	if c == nil {
		other, otherErr := b.dateOf(left, nil)
		if errors.Is(otherErr, date.ErrNoDate) && r.isOrdering() && date.HasForm(left.value.Text) {
			return b.failAsDate(left, "The other side is a date")
		}
		if err != nil || otherErr != nil {
			return asText
		}
		return constant(r.accepts(date.Overlap(other, bound)))
	}
	d := b.dates(c)
	switch {
	case err != nil && !r.isOrdering(), err == nil && bound.IsMonth() && d.count == 0:
		return asText
	case err != nil:
		return b.fail(&problem{lang.CodeInvalidValue, "Day and month could be either way round", fmt.Sprintf(
			"%s could be read in more than one order. "+
				"Write the year first, as in '2025-12-31', or set date_order in the table block.",
			text.Quote(right.value.Text)), right.span})
	}
	oneByOne := b.compareCellsWithDate(left, right, bound, r, asText)
	if bound.HasZone() || !b.worthRanking(c) {
		b.perRow += stepsPerText
		return oneByOne
	}
	if c.byDate == nil {
		byDate := func(x, y int32) int { return date.Compare(d.values[x], d.values[y]) }
		c.byDate = b.rank(c, func(row int) error { return d.errs[row] }, byDate)
	}
	return b.ranked(c.byDate.equal(func(row int32) int { return d.values[row].CompareTo(bound) }), r, oneByOne)
}

// compareCellsWithDate is the part of compareDates that judges one cell at a time.
func (b *binder) compareCellsWithDate(left, right term, bound date.Date, r relation, asText condition) condition {
	c := left.column
	d := b.dates(c)
	ambiguous := b.watch(left, ambiguousDate)
	unreadable := b.watch(left, notADate)
	undated := b.watch(left, noDate)
	boundSorts := sortsAsDate(right.value.Text)
	return condition{fallible: true, holds: func(row int) bool {
		err := d.errs[row]
		switch {
		case err == nil:
			return r.accepts(d.values[row].CompareTo(bound))
		case errors.Is(err, date.ErrAmbiguous):
			ambiguous.add(row, err)
			return false
		case errors.Is(err, errNull):
			return false
		}
		cell, answer := c.Text(row), asText.holds(row)
		start, startsAsDate := d.starts[row]
		switch {
		case !r.isOrdering():
			mayBeEqual := startsAsDate && !start.IsMonth() && date.Overlap(start.Date, bound) == 0
			if mayBeEqual && (start.hasTime || start.hasRemark) {
				unreadable.add(row, err)
			}
		case !hasDigit(cell): // a word such as "tbd" is later than any date
			// Where comparing text gives the same answers, a model may rely on them, and gets no warning.
			if d.count == 0 || d.mixed || !boundSorts || answer != r.greater {
				undated.add(row, err)
			}
			return r.greater
		case boundSorts && isYear(cell): // which sorts before its first day
		default:
			// A name such as "2025-03-01-hotfix" passes where its date and its text give the same answer.
			isName := startsAsDate && !start.hasTime && boundSorts && sortsAsDate(cell)
			if !isName || r.accepts(date.Overlap(start.Date, bound)) != answer {
				unreadable.add(row, err)
			}
		}
		return answer
	}}
}

// dateOf reads a value. One such as '03/04/2025' is read in the order of the cell that it
// comes from, or else in that of the column that it is compared with, which may be nil.
func (b *binder) dateOf(t term, c *column) (date.Date, error) {
	written := strings.TrimSpace(t.value.Text)
	if t.value.Dates != nil {
		return t.value.Dates.Read(written)
	}
	d, err := date.Read(written)
	if err == nil || c == nil {
		return d, err
	}
	for row, err := range b.dates(c).errs {
		if !errors.Is(err, errNull) {
			return c.dateReader(row).Read(written)
		}
	}
	return d, err
}

// sortsAsDate reports whether a text is a year, or starts with a year and a month as "2025-03-01-hotfix" does.
func sortsAsDate(s string) bool {
	if len(s) < len("2025-03") {
		return isYear(s)
	}
	return isYear(s[:4]) && s[4] == '-' && isDigits(s[5:7])
}

func isYear(s string) bool { return len(s) == len("2025") && isDigits(s) }

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// compareColumnsAsDates compares two columns as dates in the rows where both are, as for start < due.
func (b *binder) compareColumnsAsDates(left, right term, r relation, otherwise condition) condition {
	if b.census(left.column).dates == 0 || b.census(right.column).dates == 0 {
		return otherwise
	}
	x, y := b.dates(left.column), b.dates(right.column)
	checkLeft, checkRight := b.orderedDates(left), b.orderedDates(right)
	return condition{fallible: true, holds: func(row int) bool {
		errLeft, errRight := x.errs[row], y.errs[row]
		switch {
		case errLeft == nil && errRight == nil:
			return r.accepts(date.Overlap(x.values[row], y.values[row]))
		case !r.isOrdering() || errors.Is(errLeft, errNull) || errors.Is(errRight, errNull):
			return otherwise.holds(row)
		}
		leftIsWord, rightIsWord := checkLeft(row), checkRight(row)
		switch { // a word is later than any date
		case leftIsWord && errRight == nil:
			return r.greater
		case rightIsWord && errLeft == nil:
			return r.less
		}
		return otherwise.holds(row)
	}}
}

// orderedDates returns a function that notes the fault of a cell that cannot be ordered
// as a date, and reports whether the cell is a word such as "tbd", which can.
func (b *binder) orderedDates(t term) func(row int) (isWord bool) {
	c := t.column
	d, holdsDates := b.dates(c), b.census(c).areDates()
	ambiguous, unreadable := b.watch(t, ambiguousDate), b.watch(t, notADate)
	return func(row int) bool {
		switch err := d.errs[row]; {
		case errors.Is(err, date.ErrAmbiguous):
			ambiguous.add(row, err)
		case err != nil && !hasDigit(c.Text(row)):
			return true
		case err != nil && (holdsDates || date.HasForm(c.Text(row))):
			unreadable.add(row, err)
		}
		return false
	}
}
