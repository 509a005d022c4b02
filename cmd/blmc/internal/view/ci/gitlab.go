package ci

import (
	"bufio"
	"strings"

	"github.com/blm-lang/blmc/internal/text/jsonout"
	"github.com/blm-lang/blmc/lang"
)

type gitLabIssue struct {
	Description string    `json:"description"`
	CheckName   lang.Code `json:"check_name"`
	Fingerprint string    `json:"fingerprint"`
	Severity    string    `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
			End   int `json:"end"`
		} `json:"lines"`
	} `json:"location" layout:"line"`
}

// GitLab writes a Code Quality report.
func GitLab(out *bufio.Writer, models []Model) {
	var report []gitLabIssue
	seen := fingerprints{}
	for _, model := range models {
		for _, i := range model.issues {
			report = append(report, newGitLabIssue(i, seen.of(i)))
		}
	}
	jsonout.Write(out, report)
}

func newGitLabIssue(i issue, fingerprint string) gitLabIssue {
	severity := "minor"
	if i.Severity == lang.Error {
		severity = "major"
	}
	// GitLab shows one line of text and nothing else, so the advice's first paragraph goes there too.
	advice, _, _ := strings.Cut(strings.TrimLeft(strings.TrimPrefix(i.message(), i.headline()), "\n"), "\n")
	entry := gitLabIssue{
		Description: strings.TrimSpace(i.headline() + ". " + advice),
		CheckName:   i.Code,
		Fingerprint: fingerprint,
		Severity:    severity,
	}
	entry.Location.Path = i.Range.Filename
	entry.Location.Lines.Begin, entry.Location.Lines.End = i.Range.Start.Line, max(i.Range.Start.Line, i.Range.End.Line)
	return entry
}
