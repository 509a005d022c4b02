// Package view prints diagnostics and the short outputs, and holds the pieces that the views of all commands
// share. Each larger command has a package below it, beside html, ci and terminal.
package view

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// mostFindings is how many diagnostics are shown without --all.
const mostFindings = 30

// Findings writes diagnostics with their source snippets, with an empty line between them.
// Unless all is set the list is cut short, warnings first.
func Findings(w *terminal.Writer, findings []project.Finding, all bool) {
	errors, warnings := report.Tally(findings)
	errorRoom, warningRoom := errors, warnings
	if !all {
		errorRoom = min(errors, mostFindings)
		warningRoom = min(warnings, mostFindings-errorRoom)
	}
	hidden := severities(errors-errorRoom, warnings-warningRoom)
	for i, first := 0, true; i < len(findings); i++ {
		room := &warningRoom
		if findings[i].Severity == lang.Error {
			room = &errorRoom
		}
		*room--
		if *room < 0 {
			continue
		}
		if !first {
			w.Println()
		}
		first = false
		finding(w, findings[i])
	}
	if hidden != "" {
		w.Printf("\nNot shown: %s. %s\n", hidden, UseAll)
	}
}

// severities words a tally, as "2 errors and 1 warning", or "" if there is nothing.
func severities(errors, warnings int) string { return twoCounts(errors, "error", warnings, "warning") }

func finding(w *terminal.Writer, f project.Finding) {
	style, label := terminal.Bad, "Error:"
	if f.Severity == lang.Warning {
		style, label = terminal.Caution, "Warning:"
	}
	w.Println(w.Paint(style, label), " ", w.Paint(terminal.Strong, quoted(f.Summary)), " ",
		w.Paint(terminal.Faint, "["+string(f.Code)+"]"))

	lastLine := f.Range.End.Line
	for _, related := range f.Related {
		lastLine = max(lastLine, related.Range.Start.Line, related.Range.End.Line)
	}
	s := snippets{w: w, sources: f.Sources, gutter: max(2, len(strconv.Itoa(lastLine)))}
	s.show(f.Range, marker{style: style, glyph: "^"})
	for _, related := range f.Related {
		s.show(related.Range, marker{style: terminal.Accent, glyph: "-", message: quoted(related.Message)})
	}
	if f.Detail != "" {
		w.Println()
		detail(w, f.Detail)
	}
}

// quoted prepares a line that may quote a user's text of any length.
func quoted(line string) string {
	const longest = 2000
	return visible(head(line, longest))
}

// detail wraps prose and leaves indented lines, which are code, as they are.
func detail(w *terminal.Writer, detail string) {
	const indent = "  "
	for line := range strings.SplitSeq(strings.TrimRight(detail, "\n"), "\n") {
		line = quoted(line)
		switch {
		case strings.TrimSpace(line) == "":
			w.Println()
		case w.Interactive && strings.HasPrefix(line, report.RuleBullet):
			bullet := indent + report.RuleBullet
			Hanging(w, bullet, terminal.Spaces(len(bullet)), strings.TrimPrefix(line, report.RuleBullet))
		case line[0] == ' ':
			w.Println(indent, line)
		default:
			w.Paragraph(indent, line)
		}
	}
}

// Position gives "file:line:column" as editors and terminals link it, or a workbook's cell.
func Position(r lang.Range) string {
	switch {
	case r.Start.Line == 0:
		return r.Filename
	case r.Sheet != "" || r.Start.Column == 0:
		return r.String()
	default:
		return fmt.Sprintf("%s:%d", r, r.Start.Column)
	}
}
