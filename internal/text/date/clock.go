package date

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// cutClock parts a text into its day and its time of day, which is "" if it has none.
// The time starts with the digits before the first colon, or else after a T as in 20250314T090000Z.
func cutClock(text string) (day, clock string) {
	if colon := strings.IndexByte(text, ':'); colon >= 0 {
		day = strings.TrimRightFunc(text[:colon], isDigit)
		if colon-len(day) == len("2025") { // a web server's 14/Mar/2025:09:00:00
			return text[:colon], text[colon+1:]
		}
		if isISODay(day, "+") || isISODay(day, "-") { // XML's 2025-03-14+01:00 is a day with a zone, and no time
			return day[:len(day)-1], ""
		}
		if before, found := cutT(day); found {
			return before, text[len(day):]
		}
		return day, text[len(day):]
	}
	if isISODay(text, "Z") {
		return text[:len(text)-1], ""
	}
	for at := range len(text) {
		if before, found := cutT(text[:at]); found && isDigit(rune(text[at])) {
			return before, withColons(text[at:])
		}
	}
	return cutBareHour(text)
}

// isISODay reports whether a text has the form 2025-03-14, followed by a suffix.
func isISODay(text, suffix string) bool {
	day, found := strings.CutSuffix(text, suffix)
	return found && len(day) == len(time.DateOnly) && day[4] == '-' && day[7] == '-'
}

// cutT takes off the T or t that follows a day's last digit.
func cutT(text string) (string, bool) {
	n := len(text)
	if n >= 2 && (text[n-1] == 'T' || text[n-1] == 't') && isDigit(rune(text[n-2])) {
		return text[:n-1], true
	}
	return text, false
}

// withColons turns the times 09, 0930 and 093000 into 09:00, 09:30 and 09:30:00.
func withColons(clock string) string {
	switch rest := strings.TrimLeftFunc(clock, isDigit); len(clock) - len(rest) {
	case len("09"):
		return clock[:2] + ":00" + rest
	case len("0930"):
		return clock[:2] + ":" + clock[2:]
	case len("093000"):
		return clock[:2] + ":" + clock[2:4] + ":" + clock[4:]
	}
	return clock
}

// cutBareHour is cutClock for a time without a colon at the end of a text: "3pm", "3 p.m." or "9h30".
func cutBareHour(text string) (day, clock string) {
	lastDigit := strings.LastIndexFunc(text, isDigit)
	start := len(strings.TrimRightFunc(text[:lastDigit+1], isDigit))
	digits, rest := text[start:lastDigit+1], text[lastDigit+1:]
	if _, _, found := cutHalfOfDay(strings.ToUpper(rest)); found && strings.HasSuffix(text[:start], " ") {
		return text[:start], digits + ":00" + rest
	}
	if before, found := strings.CutSuffix(text[:start], "h"); found {
		day = strings.TrimRightFunc(before, isDigit)
		if day != before && strings.HasSuffix(day, " ") {
			return day, before[len(day):] + ":" + digits + rest
		}
	}
	return text, ""
}

// cutYear takes out the year that some programs write after the time, as in git's "10:00:00 2025 +0100".
func cutYear(clock string) (rest, year string) {
	for at := 0; at+len(" 2025") <= len(clock); at++ {
		word, after := clock[at:at+len(" 2025")], clock[at+len(" 2025"):]
		if word[0] == ' ' && strings.TrimFunc(word[1:], isDigit) == "" && (after == "" || after[0] == ' ') {
			return clock[:at] + after, word
		}
	}
	return clock, ""
}

// scanClock reads a time of day and its zone, such as "3:04 p.m." or "15:04:05.25+01:00[Europe/Berlin]".
func scanClock(text string) (Date, bool) {
	length := len(text) - len(strings.TrimLeft(text, "0123456789:.,"))
	digits := strings.ReplaceAll(strings.TrimRight(text[:length], ".,"), ",", ".")
	layout := "15:04"
	if strings.Count(digits, ":") == 2 {
		layout = "15:04:05"
	}
	half, zone, found := cutHalfOfDay(strings.ToUpper(text[length:]))
	if found {
		layout = "3" + layout[2:] + "PM"
	}
	t, err := time.Parse(layout, digits+half)
	d := Date{nanos: int64(t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC))), precision: toMoment}
	return d, err == nil && d.setZone(zone)
}

// cutHalfOfDay takes AM or PM, with or without points, from the start of a text in upper case.
func cutHalfOfDay(text string) (half, rest string, found bool) {
	text = strings.TrimSpace(text)
	for _, letter := range []string{"A", "P"} {
		for _, ending := range []string{". M.", ".M.", ".M", "M"} {
			if rest, found := strings.CutPrefix(text, letter+ending); found {
				return letter + "M", rest, true
			}
		}
	}
	return "", text, false
}

// setZone reads what follows a time, in upper case, and reports whether it is all about the zone.
// The first offset counts. A name such as CST means different offsets in different countries,
// so a time that has only a name is taken as it is written.
func (d *Date) setZone(text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("()[]", r)
	})
	isLongName := len(words) > 1 && words[len(words)-1] == "TIME" // Central European Time
	hasOffset := false
	for _, word := range words {
		minutes, isOffset := offsetOf(word)
		switch {
		case isOffset && !hasOffset:
			// A bare UTC or GMT may yet be followed by its offset, as in "GMT +1".
			hasOffset = word != "UTC" && word != "GMT"
			d.offset, d.zoned = minutes, true
		case isOffset, isLongName, isZoneName(word):
		case hasOffset && !strings.ContainsFunc(word, isDigit): // the zone's name in any language
		default:
			return false
		}
	}
	return true
}

// offsetOf reads Z, UTC, GMT+1, +0100 and -03:30 as minutes from UTC.
func offsetOf(word string) (minutes int16, ok bool) {
	word = strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(word, "UTC"), "GMT"), "−", "-")
	if word == "" || word == "Z" {
		return 0, true
	}
	if word[0] != '+' && word[0] != '-' {
		return 0, false
	}
	digits := strings.Replace(word[1:], ":", "", 1)
	n, err := strconv.ParseUint(digits, 10, 16)
	if len(digits) <= len("01") {
		n *= 100
	}
	if err != nil || n/100 > 24 || n%100 > 59 {
		return 0, false
	}
	minutes = int16(n/100*60 + n%100)
	if word[0] == '-' {
		minutes = -minutes
	}
	return minutes, true
}

// isZoneName knows CET, Europe/Berlin, and what else programs write there: the German "Uhr",
// and settings such as Go's m=+0.01 or the u-ca=iso8601 of JavaScript.
func isZoneName(word string) bool {
	const longestAbbreviation = 5
	if len(word) <= longestAbbreviation && strings.HasSuffix(word, "T") {
		return true
	}
	isRegion := strings.Contains(word, "/") && unicode.IsLetter(rune(strings.TrimPrefix(word, "!")[0]))
	others := []string{"MEZ", "MESZ", "MSK", "WIB", "WITA", "UHR", "H"}
	return isRegion || strings.Contains(word, "=") || slices.Contains(others, word)
}
