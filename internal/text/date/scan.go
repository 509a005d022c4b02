package date

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// written is a date taken apart, before it is known which part is which.
type written struct {
	parts, digits [3]int
	count         int
	monthAt       int  // the part that is a month's name, or -1
	compact       bool // 20250403
	clock         Date // its time and zone
}

func (w written) hasLongYear() bool { return w.digits[0] == 4 || w.digits[w.count-1] == 4 }

func (w written) needsOrder() bool { return w.count == 3 && w.monthAt < 0 && w.digits[0] != 4 }

// evidentOrder returns the order of a date that shows it, by a long year or a month's name.
func (w written) evidentOrder(declared []Order) Order {
	switch {
	case w.monthAt == 0:
		return MonthFirst
	case w.digits[0] == 4, !w.hasLongYear() && slices.Equal(declared, []Order{YearFirst}):
		return YearFirst
	}
	return DayFirst
}

// in returns the date that the parts make in an order, if there is one.
func (w written) in(order Order) (Date, bool) {
	places := [...][3]int{DayFirst: {2, 1, 0}, MonthFirst: {2, 0, 1}, YearFirst: {0, 1, 2}}[order]
	d := w.clock
	if w.count == 2 { // a month and a long year
		w.parts[2], w.digits[2] = 1, 1
		d.precision = toMonth
		places = [3]int{1, 0, 2}
		if w.digits[0] == 4 {
			places = [3]int{0, 1, 2}
		}
	}
	year := w.parts[places[0]]
	month := w.parts[places[1]]
	day := w.parts[places[2]]
	switch digits := w.digits[places[0]]; {
	case digits == 2 && year < 69: // as POSIX reads them
		year += 2000
	case digits == 2:
		year += 1900
	case digits != 4:
		return Date{}, false
	}
	monthIsMisplaced := w.monthAt >= 0 && w.monthAt != places[1]
	hasLongPart := w.digits[places[1]] > 2 || w.digits[places[2]] > 2
	if monthIsMisplaced || hasLongPart || !exists(year, month, day) {
		return Date{}, false
	}
	d.day = int32(year*10_000 + month*100 + day)
	return d, true
}

func exists(year, month, day int) bool {
	if month < 1 || month > 12 || day < 1 {
		return false
	}
	return day <= 28 || time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() == day
}

// scan takes a date apart. It passes over marks, a weekday, and such words as the "rd" and "of" in "3rd of April".
func scan(text string) (w written, ok bool) {
	const longest = 120
	if len(text) > longest {
		return w, false
	}
	w.monthAt, w.clock.precision = -1, toDay
	text, clock := cutClock(text)
	if clock != "" {
		clock, year := cutYear(clock)
		w.clock, ok = scanClock(clock)
		if !ok {
			return w, false
		}
		text += year
	}
	for {
		text = strings.TrimLeft(text, " \u00a0\u202f-/.,'年月日")
		if text == "" {
			return w, w.count == 3 || w.count == 2 && w.hasLongYear() && w.clock.precision == toDay
		}
		length := len(text) - len(strings.TrimLeftFunc(text, isDigit))
		if length > 0 {
			ok = w.addNumber(text[:length])
		} else {
			length = len(text) - len(strings.TrimLeftFunc(text, unicode.IsLetter))
			ok = length > 0 && w.addWord(strings.ToLower(text[:length]))
		}
		if !ok {
			return w, false
		}
		text = text[length:]
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (w *written) addNumber(digits string) bool {
	if len(digits) == len("20250403") && w.count == 0 {
		w.compact = true
		return w.addNumber(digits[:4]) && w.addNumber(digits[4:6]) && w.addNumber(digits[6:])
	}
	n, err := strconv.Atoi(digits)
	return err == nil && w.add(n, len(digits))
}

func (w *written) add(part, digits int) bool {
	if w.count == len(w.parts) {
		return false
	}
	w.parts[w.count], w.digits[w.count] = part, digits
	w.count++
	return true
}

func (w *written) addWord(word string) bool {
	const weekdays = " monday tuesday wednesday thursday friday saturday sunday"
	if month := monthOf(word); month > 0 && w.monthAt < 0 {
		w.monthAt = w.count
		return w.add(month, 0)
	}
	if w.count == 0 {
		return len(word) >= 3 && strings.Contains(weekdays, " "+word)
	}
	return slices.Contains([]string{"st", "nd", "rd", "th", "of", "at", "er", "de", "à", "um"}, word)
}

// monthOf returns the month whose name starts with a word of three letters or more, or 0.
// The names are in English, German, French, Spanish, Portuguese, Italian and Dutch.
func monthOf(word string) int {
	found := 0
	for i, names := range [...]string{
		" january januar jänner janvier enero janeiro gennaio januari",
		" february februar février fevrier febrero fevereiro febbraio februari",
		" march märz mrz mars marzo março maart mrt",
		" april avril abril aprile",
		" may mai mayo maio maggio mei",
		" june juni juin junio junho giugno",
		" july juli juillet julio julho luglio",
		" august août aout agosto augustus",
		" september septembre septiembre setembro settembre",
		" october oktober octobre octubre outubro ottobre",
		" november novembre noviembre novembro",
		" december dezember décembre diciembre dezembro dicembre",
	} {
		if len(word) < 3 || !strings.Contains(names, " "+word) {
			continue
		}
		if found > 0 { // "jui"
			return 0
		}
		found = i + 1
	}
	return found
}
