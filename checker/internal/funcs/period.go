package funcs

import (
	"errors"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text/date"
)

// periodOf returns the name of the first period that ends on or after a date, given the last day of each.
// It is null for an empty cell, and for a date after every period, so that neither sets a deadline.
func periodOf(c *Call) (value.Value, *value.Fault) {
	if c.Args[0].Kind() == value.Null {
		return value.Value{}, nil
	}
	day, fault := c.date(c.Args[0])
	if fault != nil {
		return value.Value{}, c.blame(0, fault)
	}
	ends := c.Args[1]
	var name value.Value
	var earliest date.Date
	for i := range ends.Len() {
		end, fault := c.date(ends.At(i))
		if fault != nil {
			return value.Value{}, c.blame(1, fault)
		}
		if date.Overlap(end, day) >= 0 && (name.Kind() == value.Null || date.Compare(end, earliest) < 0) {
			name, earliest = value.OfString(ends.KeyAt(i)), end
		}
	}
	return name, nil
}

// date reads a value as a selector does: a cell in the order of day and month that its column has.
func (c *Call) date(v value.Value) (date.Date, *value.Fault) {
	const stepsToRead = 20
	written, fault := v.AsKey()
	if fault == nil {
		fault = c.Spend(stepsToRead)
	}
	if fault != nil {
		return date.Date{}, fault
	}
	read := date.Read
	if column, _ := v.Source(); c.library.dates(column) != nil {
		read = c.library.dates(column).Read
	}
	day, err := read(written)
	switch {
	case errors.Is(err, date.ErrAmbiguous):
		fault = v.Invalid("Day and month could be either way round",
			"Write the year first, as in 2025-12-31, or set date_order in the table block.")
		fault.Certain = true // it is a date, so a fallback would misread it
	case err != nil:
		fault = v.Wanted("a date")
	}
	return day, fault
}
