package view

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

// ConsoleHelp says what can be typed at the console.
func ConsoleHelp(w *terminal.Writer) {
	w.Paragraph("", `Type an expression, such as var.weeks * 5, keys(table.jobs) or element.job["j17"]. `+
		"Tab completes a name, and the arrow keys bring back earlier lines. To leave, type exit or press Ctrl-D.")
}

// ConsoleValue prints the value of an expression. A terminal gets only the start of a long one, unless all is set.
func ConsoleValue(w *terminal.Writer, printed string, all bool) {
	const shown = 200
	parts := strings.SplitAfterN(printed, "\n", shown+1)
	if all || !w.Interactive || len(parts) <= shown {
		w.Println(printed)
		return
	}
	rest := text.Count(1+strings.Count(parts[shown], "\n"), "more line")
	note := "... and " + rest + ". Start the console with --all to see them."
	w.Println(strings.Join(parts[:shown], ""), w.Paint(terminal.Faint, note))
}
