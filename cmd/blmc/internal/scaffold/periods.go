package scaffold

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// MaxPeriods is the most periods that a draft may have.
const MaxPeriods = 500

// periodKind is a length of time to plan in. It is a number of months, or else of weeks.
type periodKind struct {
	name          string
	months, weeks int
}

func periodKinds() []periodKind {
	return []periodKind{{"quarter", 3, 0}, {"month", 1, 0}, {"sprint", 0, 2}, {"week", 0, 1}, {"year", 12, 0}}
}

// PeriodKinds lists what [Request.Period] may be, the default first.
func PeriodKinds() (names []string) {
	for _, kind := range periodKinds() {
		names = append(names, kind.name)
	}
	return names
}

// kindAmong returns the first kind of period that some words name.
func kindAmong(words ...string) (periodKind, bool) {
	for _, kind := range periodKinds() {
		if slices.ContainsFunc(words, func(word string) bool { return listed(kind.name, word) }) {
			return kind, true
		}
	}
	return periodKind{}, false
}

// inWeeks counts a quarter as 13 weeks.
func (k periodKind) inWeeks() float64 { return float64(k.weeks) + float64(k.months)*13/3 }

// startOf returns the first day of the period that holds a day. Weeks and sprints start on a Monday.
func (k periodKind) startOf(day time.Time) time.Time {
	year, month, date := day.Date()
	if k.months > 0 {
		return time.Date(year, month-(month-1)%time.Month(k.months), 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(year, month, date-(int(day.Weekday())+6)%7, 0, 0, 0, 0, time.UTC)
}

// after returns the first day of the period that is so many after the one with this start.
func (k periodKind) after(start time.Time, periods int) time.Time {
	return start.AddDate(0, periods*k.months, periods*7*k.weeks)
}

// nearest returns the start of the period that holds a day, or of the next one if more than half of it has gone.
func (k periodKind) nearest(day time.Time) time.Time {
	start := k.startOf(day)
	if next := k.after(start, 1); next.Sub(day) < day.Sub(start) {
		return next
	}
	return start
}

// dated names the period that starts on a day. Sprints have no such names, and give "".
func (k periodKind) dated(start time.Time) string {
	switch k.name {
	case "quarter":
		return fmt.Sprintf("%d-Q%d", start.Year(), (start.Month()+2)/3)
	case "month":
		return start.Format("2006-01")
	case "year":
		return start.Format("2006")
	case "week":
		year, week := start.ISOWeek()
		return fmt.Sprintf("%d-W%02d", year, week)
	}
	return ""
}

// numbered names a period by its number, with as many digits as the last, so that the names sort in order.
func (k periodKind) numbered(number, last int) string {
	prefix := strings.ToUpper(k.name[:1]) + k.name[1:] + " "
	if k.name == "quarter" {
		prefix = "Q"
	}
	return fmt.Sprintf("%s%0*d", prefix, len(strconv.Itoa(last)), number)
}

// periodName is a cell such as "Sprint 4" or "Q2 2027", taken apart so that its neighbours can be spelled alike.
type periodName struct {
	layout string // the cell, with {n} for its number and {y} for the year of a quarter
	digits int    // of the number if it has leading zeros, or of the year
	index  int    // the number, or the quarters since the year 0
}

func parsePeriodName(cell string) (periodName, bool) {
	numbers := regexp.MustCompile(`\d+`).FindAllStringIndex(cell, -1)
	number := func(i int) (value, digits int) {
		written := cell[numbers[i][0]:numbers[i][1]]
		value, _ = strconv.Atoi(written) // more digits than fit are refused below
		return value, len(written)
	}
	layout := func(marks ...string) string {
		text := cell
		for i := len(marks) - 1; i >= 0; i-- {
			text = text[:numbers[i][0]] + marks[i] + text[numbers[i][1]:]
		}
		return text
	}
	if len(numbers) == 1 {
		n, digits := number(0)
		name := periodName{layout: layout("{n}"), index: n}
		if cell[numbers[0][0]] == '0' {
			name.digits = digits
		}
		return name, digits <= len("2027")
	}
	if len(numbers) != 2 || !strings.ContainsAny(cell, "Qq") {
		return periodName{}, false
	}
	quarterAt, marks := 0, []string{"{n}", "{y}"}
	if _, digits := number(0); digits > 1 {
		quarterAt, marks = 1, []string{"{y}", "{n}"}
	}
	quarter, _ := number(quarterAt)
	year, digits := number(1 - quarterAt)
	isValid := 1 <= quarter && quarter <= 4 && (digits == len("27") || digits == len("2027"))
	if digits == len("27") {
		year += 2000
	}
	return periodName{layout(marks...), digits, 4*year + quarter - 1}, isValid
}

func (n periodName) hasYear() bool { return strings.Contains(n.layout, "{y}") }

func (n periodName) isYear() bool { return !n.hasYear() && n.index >= 2000 && n.index < 2200 }

// at spells the period with another index.
func (n periodName) at(index int) string {
	if !n.hasYear() {
		return strings.Replace(n.layout, "{n}", fmt.Sprintf("%0*d", n.digits, index), 1)
	}
	year := fmt.Sprintf("%04d", index/4)
	return strings.NewReplacer("{n}", strconv.Itoa(index%4+1), "{y}", year[len(year)-n.digits:]).Replace(n.layout)
}

// indexOf returns the index of the period that starts on a day, for names that have a year.
func (n periodName) indexOf(start time.Time) int {
	if n.hasYear() {
		return 4*start.Year() + (int(start.Month())-1)/3
	}
	return start.Year()
}

// kind returns the kind of period that the name shows, if it does.
func (n periodName) kind() (periodKind, bool) {
	words := wordsOf(strings.ToLower(strings.NewReplacer("{n}", " ", "{y}", " ").Replace(n.layout)))
	for i, word := range words {
		words[i] += map[string]string{"q": "uarter", "m": "onth", "s": "print", "w": "eek"}[word]
	}
	if n.isYear() {
		words = []string{"year"}
	}
	return kindAmong(words...)
}
