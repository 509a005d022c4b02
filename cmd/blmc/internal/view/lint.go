package view

import (
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
)

// Lint writes the diagnostics of some models, and a closing line. failed is the command's verdict.
func Lint(w *terminal.Writer, findings []project.Finding, models int, failed, all bool) {
	Findings(w, findings, all)
	if len(findings) > 0 {
		w.Println()
	}
	errors, warnings := report.Tally(findings)
	subject, place := "The model is", ""
	if models > 1 {
		subject, place = "All "+text.Count(models, "model")+" are", " in "+text.Count(models, "model")
	}
	switch counts := severities(errors, warnings); {
	case errors > 0:
		Verdict(w, terminal.Bad, "Failed:", counts+place+".")
	case failed:
		Verdict(w, terminal.Bad, "Failed:", counts+place+", and --strict allows none.")
	case warnings > 0:
		Verdict(w, terminal.Good, "Success!", subject+" valid, with "+counts+".")
	default:
		Verdict(w, terminal.Good, "Success!", subject+" valid.")
	}
}
