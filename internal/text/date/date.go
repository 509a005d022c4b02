// Package date reads dates as people and programs write them, so that selectors can compare them.
//
// Most spellings have one meaning: 2025-04-03, 3/Apr/25, April 3rd, 2025. One in numbers alone, such
// as 03/04/25, needs an [Order], which a [Column] is given or finds in its other cells.
package date

import (
	"cmp"
	"errors"
	"strings"
	"time"
)

// Date is a month, a day or a moment.
type Date struct {
	nanos     int64 // since midnight
	day       int32 // year × 10,000 + month × 100 + day
	offset    int16 // from UTC, in minutes
	zoned     bool
	precision precision
}

type precision uint8

const (
	toMonth precision = iota
	toDay
	toMoment
)

// IsMonth reports whether the date names no day, as 2025-03 does.
func (d Date) IsMonth() bool { return d.precision == toMonth }

// HasZone reports whether the date is a moment with a time zone.
func (d Date) HasZone() bool { return d.zoned }

// CompareTo returns -1, 0 or 1 as d is before, within or after the other's month, day or moment.
// Time zones count only where both have one. Otherwise the two are taken as they are written.
func (d Date) CompareTo(other Date) int {
	switch {
	case other.precision == toMonth:
		return cmp.Compare(d.day/100, other.day/100)
	case other.precision == toDay:
		return cmp.Compare(d.day, other.day)
	case d.zoned && other.zoned:
		return d.instant().Compare(other.instant())
	}
	return Compare(d, other)
}

// Compare is a total order on dates as they are written, whatever their zones.
func Compare(a, b Date) int { return cmp.Or(cmp.Compare(a.day, b.day), cmp.Compare(a.nanos, b.nanos)) }

// Overlap compares two dates at the precision of the coarser one.
func Overlap(a, b Date) int {
	if a.precision < b.precision {
		return -b.CompareTo(a)
	}
	return a.CompareTo(b)
}

// Midnight returns the start of the day as it is written, in UTC.
func (d Date) Midnight() time.Time {
	return time.Date(d.year(), time.Month(d.day/100%100), int(d.day%100), 0, 0, 0, 0, time.UTC)
}

func (d Date) instant() time.Time {
	return d.Midnight().Add(time.Duration(d.nanos) - time.Duration(d.offset)*time.Minute)
}

func (d Date) year() int { return int(d.day / 10_000) }

// Order is where the day, the month and the year are in a date such as 03/04/25. The zero Order is not known.
type Order uint8

// The orders.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst
)

// ParseOrder reads a table's date_order.
func ParseOrder(name string) (Order, bool) {
	order, known := map[string]Order{"dmy": DayFirst, "mdy": MonthFirst, "ymd": YearFirst}[strings.ToLower(name)]
	return order, known
}

// The reasons why a text cannot be read.
var (
	ErrNoDate    = errors.New("no date")
	ErrAmbiguous = errors.New("the order of day, month and year is not known")
)

// Column reads the dates of one column, all in the same order.
type Column struct {
	count int
	text  func(row int) string
	// orders are those that the column may be in; nil until its cells have been looked at.
	orders   []Order
	declared bool
}

// NewColumn returns the reader of so many texts, in the given order if that is known.
func NewColumn(declared Order, count int, text func(row int) string) *Column {
	c := &Column{count: count, text: text, declared: declared != 0}
	if c.declared {
		c.orders = []Order{declared}
	}
	return c
}

// Read returns the date that a text means in this column.
func (c *Column) Read(text string) (Date, error) {
	w, ok := scan(text)
	switch {
	case !ok:
		return Date{}, ErrNoDate
	case w.monthAt == 1 && w.count == 3 && !w.hasLongYear() && !c.declared:
		return w.onlyReading(DayFirst) // 12/Dec/26
	case !w.needsOrder():
		return w.onlyReading(w.evidentOrder(c.orders))
	}
	if c.orders == nil {
		c.orders = c.possibleOrders()
	}
	if len(c.orders) == 1 && c.orders[0] == YearFirst && w.hasLongYear() { // 03/04/2025 among such as 25/04/03
		return w.onlyReading(DayFirst, MonthFirst)
	}
	return w.onlyReading(c.orders...)
}

// onlyReading returns the date that all the orders agree on, of those in which it exists.
func (w written) onlyReading(orders ...Order) (Date, error) {
	found, err := Date{}, ErrNoDate
	for _, order := range orders {
		d, exists := w.in(order)
		switch {
		case !exists:
		case err == nil && d != found:
			return Date{}, ErrAmbiguous
		default:
			found, err = d, nil
		}
	}
	return found, err
}

// possibleOrders returns the orders in which every cell is a date, or all of them if the cells contradict each other.
//
// Nearly any date with a short year, such as 15/01/25, also exists with the year first. That order
// is rare, so it stays possible only if it puts the dates into fewer years than another does.
func (c *Column) possibleOrders() []Order {
	type reading struct {
		impossible       bool
		earliest, latest int // years
	}
	var readings [YearFirst + 1]reading
	all := []Order{DayFirst, MonthFirst, YearFirst}
	for row := range c.count {
		w, ok := scan(c.text(row))
		if !ok || !w.needsOrder() {
			continue
		}
		if _, err := w.onlyReading(all...); errors.Is(err, ErrNoDate) {
			continue
		}
		for _, order := range all {
			d, exists := w.in(order)
			r := &readings[order]
			r.impossible = r.impossible || !exists
			r.earliest, r.latest = min(cmp.Or(r.earliest, d.year()), d.year()), max(r.latest, d.year())
		}
	}
	var possible []Order
	for _, order := range all {
		r := readings[order]
		if order == YearFirst && len(possible) > 0 {
			other := readings[possible[0]]
			r.impossible = r.impossible || r.latest-r.earliest >= other.latest-other.earliest
		}
		if !r.impossible {
			possible = append(possible, order)
		}
	}
	if possible == nil {
		return all
	}
	return possible
}

// Read returns the date that a text means by itself. The error is [ErrAmbiguous] if that depends on a [Column].
func Read(text string) (Date, error) {
	return NewColumn(0, 1, func(int) string { return text }).Read(text)
}

// ReadStart returns the day or month that a text starts with, as "2025-03-01-hotfix" does, and the rest.
// It fails for "2025-02-30", which is a day that does not exist rather than a month with a suffix.
func (c *Column) ReadStart(text string) (start Date, rest string, ok bool) {
	const longest = len("Wednesday, 22nd of September 2025")
	for end := min(len(text)-1, longest); end > 0; end-- {
		if !isDigit(rune(text[end-1])) || isDigit(rune(text[end])) {
			continue
		}
		d, err := c.Read(text[:end])
		if err != nil || d.precision == toMoment {
			continue
		}
		rest = text[end:]
		hasDay := len(rest) > 1 && isDigit(rune(rest[1]))
		if d.IsMonth() && hasDay {
			break
		}
		return d, rest, true
	}
	return Date{}, "", false
}

// Resembles reports whether a text is a date, and is meant as one rather than as a number or a version,
// such as 20250301 or 1.2.25.
func Resembles(text string) bool {
	if !HasForm(text) {
		return false
	}
	_, err := Read(text)
	return !errors.Is(err, ErrNoDate)
}

// HasForm is [Resembles], but also takes a day that does not exist, such as 2025-06-31.
func HasForm(text string) bool {
	w, ok := scan(text)
	if !ok || w.compact {
		return false
	}
	return w.monthAt >= 0 || w.hasLongYear() || strings.Contains(text, "/")
}
