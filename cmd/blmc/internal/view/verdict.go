package view

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
)

// Proof writes what is proven of a result.
func Proof(w *terminal.Writer, r report.Result) {
	style := terminal.Caution
	if r.Answer.Status == engine.Optimal {
		style = terminal.Good
	}
	verdict, sentence := r.Proof()
	Verdict(w, style, verdict+".", sentence)
}

// Verdict writes a wrapped paragraph whose first words stand out.
func Verdict(w *terminal.Writer, style terminal.Style, lead, rest string) {
	for i, line := range terminal.Wrap(strings.TrimSpace(lead+" "+rest), w.Width) {
		if after, ok := strings.CutPrefix(line, lead); ok && i == 0 {
			line = w.Paint(style, lead) + after
		}
		w.Println(line)
	}
}
