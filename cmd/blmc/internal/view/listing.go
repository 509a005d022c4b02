package view

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
)

// UseAll follows a listing that was cut short.
const UseAll = "Use --all to see everything."

// twoCounts joins two counts with "and", leaving out one that is zero.
func twoCounts(first int, firstNoun string, second int, secondNoun string) string {
	var parts []string
	if first > 0 {
		parts = append(parts, text.Count(first, firstNoun))
	}
	if second > 0 {
		parts = append(parts, text.Count(second, secondNoun))
	}
	return strings.Join(parts, " and ")
}

// NoteRest ends an indented listing with what it leaves out, and reports whether there is any.
func NoteRest(w *terminal.Writer, rest int, noun, advice string) bool {
	if rest > 0 {
		w.Println("  ", w.Paint(terminal.Faint, report.More(rest, noun)+advice))
	}
	return rest > 0
}

// Hanging wraps an item of a list, with one margin on its first line and another on the rest.
func Hanging(w *terminal.Writer, first, rest, item string) {
	for _, line := range terminal.Wrap(item, w.Width-len(rest)) {
		w.Println(first, line)
		first = rest
	}
}

// VisibleLines makes control characters visible, but for line breaks, which a cell may hold.
func VisibleLines(s string) string {
	if !strings.Contains(s, "\n") {
		return text.Visible(s)
	}
	lines := strings.Split(strings.ReplaceAll(s, "\r\n", "\n"), "\n")
	for i, line := range lines {
		lines[i] = text.Visible(line)
	}
	return strings.Join(lines, "\n")
}
