package view

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

// Diff writes a diff in colour. Control characters are made visible, but for tabs and line ends.
func Diff(w *terminal.Writer, patch string) {
	number := 0
	for line := range strings.Lines(patch) {
		content := strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		parts := strings.Split(content, "\t")
		for i := range parts {
			parts[i] = text.Visible(parts[i])
		}
		style := terminal.Plain
		number++
		switch {
		case number <= 2:
			style = terminal.Strong
		case line[0] == '@':
			style = terminal.Accent
		case line[0] == '+':
			style = terminal.Good
		case line[0] == '-':
			style = terminal.Bad
		}
		w.Printf("%s%s", w.Paint(style, strings.Join(parts, "\t")), line[len(content):])
	}
}
