package selector

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
)

// A value such as '2025-06-31' or 'today' is no date. Comparing it as text with a column of dates would pick
// the wrong rows in silence, so it is an error.

// isMeantAsDate reports whether a text that is no date is compared with a column in a way that only
// makes sense for one. Any order does. Equality may look for a word such as 'tbd', or for what a cell holds.
func (b *binder) isMeantAsDate(c *column, value term, r relation) bool {
	written := strings.TrimSpace(value.value.Text)
	if c == nil || c.Text == nil || value.value.Kind != Text || written == "" {
		return false
	}
	if !r.isOrdering() {
		_, isCell := c.index().codeOf[fold(written)]
		isRelative := slices.Contains([]string{"today", "now", "tomorrow", "yesterday"}, fold(written))
		// Zeros count as a word, since databases write 0000-00-00 for no date.
		isWord := !isRelative && !strings.ContainsAny(written, "123456789")
		if isCell || isWord || b.census(c).mayBeVersions {
			return false
		}
	}
	census := b.census(c)
	return census.areDates() || census.dates > 0 && date.HasForm(written)
}

// compareWithOddDate takes a value of which isMeantAsDate holds.
func (b *binder) compareWithOddDate(left, right term, r relation) condition {
	if _, err := b.dateOf(right, left.column); err == nil { // a month, or a short form such as 20250301
		return b.guard(left, b.compareDates(left, right, r))
	}
	return b.failAsDate(right, text.Quote(left.column.word)+" holds dates")
}

func (b *binder) failAsDate(value term, because string) condition {
	written := strings.TrimSpace(value.value.Text)
	advice := "Write a day such as '2025-12-31', or a month such as '2025-12'. For the current day, pass a variable."
	if date.HasForm(written) {
		advice = "The calendar has no such day. To take all of a month, leave the day out, as in '2025-06'."
	}
	return b.fail(&problem{lang.CodeInvalidValue, "Value is not a date",
		fmt.Sprintf("%s, but %s is none. %s", because, text.Quote(written), advice), value.span})
}

// census counts the different texts of a column, and those that are plainly dates.
type census struct {
	texts, dates  int
	mayBeVersions bool
}

func (c census) areDates() bool { return c.dates > 0 && 2*c.dates >= c.texts }

func (b *binder) census(c *column) census {
	if c.counted != nil {
		return *c.counted
	}
	c.counted = &census{texts: len(c.index().folded)}
	b.once += c.counted.texts * stepsPerSearch
	for _, folded := range c.index().folded {
		if hasDigit(folded) && date.Resembles(strings.ToUpper(folded)) {
			c.counted.dates++
			c.counted.mayBeVersions = c.counted.mayBeVersions || isCalendarVersion(folded)
		}
	}
	return *c.counted
}

// isCalendarVersion reports whether a text starts as the releases 2025.1 and 2025.3.2 do.
func isCalendarVersion(s string) bool {
	year, rest, _ := strings.Cut(s, ".")
	number, _, _ := strings.Cut(rest, ".")
	return isYear(year) && len(number) == 1
}
