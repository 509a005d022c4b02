package report

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// Limit returns how long a listing may be: most, unless all is set.
func Limit(most int, all bool) int {
	if all {
		return math.MaxInt - 1
	}
	return most
}

// FirstOf returns at most so many of a list, and the number left out.
func FirstOf[T any](list []T, most int) (shown []T, rest int) {
	shown = slices.Clip(list[:min(len(list), most)])
	return shown, len(list) - len(shown)
}

// More words what a listing leaves out, or returns "" for nothing.
func More(rest int, noun string) string {
	if rest == 0 {
		return ""
	}
	return "… " + text.Count(rest, "more "+noun)
}

// FirstNames words at most so many changes, and ends with a count of any others.
func FirstNames[T any](changes []T, most int, name func(T) string) (names []string) {
	shown, rest := FirstOf(changes, most)
	for _, change := range shown {
		names = append(names, name(change))
	}
	if rest > 0 {
		names = append(names, figure.Whole(rest)+" more")
	}
	return names
}

// Transition words a figure that may have changed: "8 -> 12", or just "12".
func Transition(before, after string) string {
	if before == after {
		return after
	}
	return before + " -> " + after
}
