package report

import (
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

// FindingJSON is a diagnostic.
type FindingJSON struct {
	Severity lang.Severity `json:"severity"`
	Code     lang.Code     `json:"code"`
	Summary  string        `json:"summary"`
	Detail   string        `json:"detail"`
	Range    *rangeJSON    `json:"range" layout:"line"`
	Related  []relatedJSON `json:"related" layout:"line"`
}

type relatedJSON struct {
	Message string     `json:"message"`
	Range   *rangeJSON `json:"range"`
}

type rangeJSON struct {
	Filename string       `json:"filename"`
	Sheet    string       `json:"sheet,omitzero"`
	Start    positionJSON `json:"start"`
	End      positionJSON `json:"end"`
}

type positionJSON struct {
	Line   int `json:"line"`
	Column int `json:"column"`
	Byte   int `json:"byte"`
}

// FindingsJSON lists diagnostics. With rebase, file names are relative to
// the working directory; without it, to the model's.
func FindingsJSON(findings []project.Finding, rebase bool) jsonout.Stream[FindingJSON] {
	return jsonout.Each(findings, func(f project.Finding) FindingJSON {
		if !rebase {
			f.Sources.Dir = ""
		}
		rangeOf := func(r lang.Range) *rangeJSON {
			if r.Filename == "" {
				return nil
			}
			return &rangeJSON{f.Sources.Rebase(r).Filename, r.Sheet, positionJSON(r.Start), positionJSON(r.End)}
		}
		entry := FindingJSON{f.Severity, f.Code, f.Summary, f.Detail, rangeOf(f.Range), nil}
		for _, related := range f.Related {
			entry.Related = append(entry.Related, relatedJSON{related.Message, rangeOf(related.Range)})
		}
		return entry
	})
}

// Tally counts findings by severity.
func Tally(findings []project.Finding) (errors, warnings int) {
	for _, f := range findings {
		if f.Severity == lang.Error {
			errors++
		}
	}
	return errors, len(findings) - errors
}

// LintJSON has the members that `terraform validate -json` has before its diagnostics.
type LintJSON struct {
	Valid    bool `json:"valid"`
	Errors   int  `json:"error_count"`
	Warnings int  `json:"warning_count"`
}

// NewLintJSON returns the document of lint, whether or not it failed.
func NewLintJSON(findings []project.Finding) LintJSON {
	errors, warnings := Tally(findings)
	return LintJSON{errors == 0, errors, warnings}
}

// FmtJSON is the document of fmt, whether or not it failed.
type FmtJSON struct {
	Files     int      `json:"file_count"`
	Changed   []string `json:"changed"`
	Diff      *string  `json:"diff,omitzero"`      // with --diff
	Formatted *string  `json:"formatted,omitzero"` // for standard input
}
