package workbook

import (
	"strconv"
	"strings"
	"time"
)

// spellISO is spell for a cell of the type "d". Strict workbooks, and some libraries, store
// dates, times of day and durations there as ISO 8601 text in place of a number of days.
func (b *Book) spellISO(stored string, as format) (text string, isQuantity bool) {
	const day = 24 * time.Hour
	if days, ok := daysInPeriod(stored); ok {
		return spellDuration(days), true
	}
	local := strings.TrimSuffix(stored, "Z")
	for _, layout := range [...]string{time.TimeOnly, "15:04"} {
		if clock, err := time.Parse(layout, strings.TrimPrefix(local, "T")); err == nil {
			return spellDuration(float64(clock.Sub(clock.Truncate(day))) / float64(day)), true
		}
	}
	for _, layout := range [...]string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		moment, err := time.Parse(layout, local)
		switch {
		case err != nil:
		case as == duration:
			return spellDuration(float64(moment.UnixMilli()-b.epoch.UnixMilli()) / float64(day.Milliseconds())), true
		default:
			return spellMoment(moment.Round(time.Second)), false
		}
	}
	return stored, false
}

// daysInPeriod reads a duration such as PT1H11M0.000S or P1DT2H. It refuses months and years, which have no one length.
func daysInPeriod(period string) (days float64, ok bool) {
	unsigned, negative := strings.CutPrefix(period, "-")
	rest, isPeriod := strings.CutPrefix(unsigned, "P")
	if !isPeriod || strings.Trim(rest, "T") == "" {
		return 0, false
	}
	long, short, _ := strings.Cut(strings.ReplaceAll(rest, ",", "."), "T")
	days, longOK := addParts(strings.TrimPrefix(strings.TrimPrefix(long, "0Y"), "0M"), "WD", 7, 1)
	seconds, shortOK := addParts(short, "HMS", 3600, 60, 1)
	days += seconds / secondsInDay
	ok = longOK && shortOK && days <= lastDay
	if negative {
		days = -days
	}
	return days, ok
}

// addParts adds up numbers that are each followed by a letter, which has the scale at the same index.
func addParts(text, letters string, scales ...float64) (sum float64, ok bool) {
	for i, scale := range scales {
		figure, rest, found := strings.Cut(text, letters[i:i+1])
		if !found {
			continue
		}
		amount, err := strconv.ParseFloat(figure, 64)
		if err != nil || strings.Trim(figure, "0123456789.") != "" {
			return 0, false
		}
		sum += amount * scale
		text = rest
	}
	return sum, text == ""
}
