package terminal

import (
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Ellipsis marks where text was cut.
const Ellipsis = "…"

// Width returns the columns that unstyled text without control characters takes.
func Width(text string) (columns int) {
	for _, r := range text {
		if r >= utf8.RuneSelf && (r < '─' || r > '╿') { // neither ASCII nor the lines of a tree
			return uniseg.StringWidth(text)
		}
		columns++
	}
	return columns
}

// Spaces returns n spaces, or none if n is negative.
func Spaces(n int) string { return strings.Repeat(" ", max(0, n)) }

// Cut shortens text to a width, ending it with an ellipsis if anything is lost.
func Cut(text string, width int) string {
	if Width(text) <= width {
		return text
	}
	if width < 1 {
		return ""
	}
	rest, state := text, -1
	for room := width - 1; ; {
		_, next, columns, nextState := uniseg.FirstGraphemeClusterInString(rest, state)
		room -= columns
		if room < 0 {
			return text[:len(text)-len(rest)] + Ellipsis
		}
		rest, state = next, nextState
	}
}

// CutStart is [Cut] from the other end.
func CutStart(s string, width int) string {
	excess := Width(s) - width
	if excess <= 0 {
		return s
	}
	for state := -1; excess >= 0 && s != ""; {
		var columns int
		_, s, columns, state = uniseg.FirstGraphemeClusterInString(s, state)
		excess -= columns
	}
	return Ellipsis + s
}

// Wrap breaks one paragraph into lines at spaces. A word wider than a line stays whole.
func Wrap(prose string, width int) []string {
	var lines []string
	start, end := 0, 0
	used := -1 // the first word of a line has no space before it
	for word := range strings.SplitSeq(prose, " ") {
		columns := Width(word)
		if used > 0 && word != "" && used+1+columns > width {
			lines = append(lines, strings.TrimRight(prose[start:end], " "))
			start, used = end, -1
		}
		used += 1 + columns
		end += len(word) + 1
	}
	return append(lines, prose[start:])
}
