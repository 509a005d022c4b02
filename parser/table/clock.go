package table

import (
	"strings"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// timeFormat says what the parts of a time such as 3:30 are. The zero value refuses such a time.
type timeFormat uint8

const (
	hoursAndMinutes timeFormat = iota + 1
	minutesAndSeconds
)

// timeFormatNamed reads the time_format argument.
func timeFormatNamed(name string) (format timeFormat, valid bool) {
	switch strings.ToLower(name) {
	case "":
		return 0, true
	case "h:mm", "hh:mm", "[h]:mm":
		return hoursAndMinutes, true
	case "m:ss", "mm:ss", "[m]:ss":
		return minutesAndSeconds, true
	}
	return 0, false
}

// spell turns a time in two parts into a duration with units, such as 3h30m. It leaves any other cell as it is.
func (f timeFormat) spell(cell string) string {
	if f == 0 || !isTwoPartTime(cell) {
		return cell
	}
	large, small, _ := strings.Cut(cell, ":")
	if f == hoursAndMinutes {
		return large + "h" + small + "m"
	}
	return large + "m" + small + "s"
}

// isTwoPartTime is true of "3:30", "-0:05" and "1:02.5", and false of "3:75", "3:5" and "1:30:00".
func isTwoPartTime(cell string) bool {
	large, small, _ := strings.Cut(strings.TrimPrefix(cell, "-"), ":")
	if digits, _ := fractionOf(small); digits > 0 {
		small = small[:len(small)-digits-1]
	}
	return grid.IsDigits(large) && grid.IsDigits(small) && len(small) == 2 && small < "60"
}

// ErrTimeFormat matches the error of a cell such as 3:30, in a table that does not say what its parts are.
var ErrTimeFormat error = sentences(`A time in two parts could be hours and minutes, or minutes and seconds. ` +
	`Set time_format = "h:mm" or time_format = "m:ss" in the table block.`)
