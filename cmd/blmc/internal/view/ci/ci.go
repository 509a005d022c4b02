// Package ci writes diagnostics in the formats that CI services read:
// SARIF, GitHub workflow commands, GitLab Code Quality and JUnit.
package ci

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Model is what lint found in one model. Its file names are relative to the
// root of the git repository, or where there is none to the working directory.
type Model struct {
	name   string
	issues []issue
}

// issue is a diagnostic whose Range always names a file and a line, as CI services demand.
type issue struct {
	lang.Diagnostic
	// origin is the true position, where Range stands in for a workbook's cell or a flag's value.
	origin string
}

// NewModel takes from a project what the reports need, so that the rest can be freed.
func NewModel(p *project.Project) Model {
	sources := p.Sources
	if _, err := os.Lstat(filepath.Join(p.Config.Root, ".git")); err == nil {
		if dir, err := filepath.Rel(p.Config.Root, p.Config.Dir); err == nil {
			sources.Dir = filepath.ToSlash(dir)
		}
	}
	model := Model{name: path.Join(sources.Dir, p.Config.File)}
	fallback := model.name
	if p.Config.Budget != nil {
		fallback = sources.Rebase(p.Config.Budget.DeclRange).Filename
	}
	for _, d := range p.Diagnostics {
		model.issues = append(model.issues, newIssue(d, sources, fallback))
	}
	return model
}

func newIssue(d lang.Diagnostic, sources project.Sources, fallback string) issue {
	i := issue{Diagnostic: d}
	i.Range, i.Related = locate(d.Range, sources), nil
	for _, related := range d.Related {
		i.Related = append(i.Related, lang.Related{Message: related.Message, Range: locate(related.Range, sources)})
	}
	if !isInText(i.Range) {
		i.origin = view.Position(i.Range)
		if project.IsFile(i.Range) {
			fallback = i.Range.Filename
		}
		i.Range = syntax.TopOf(fallback)
	}
	return i
}

// locate rebases a range, and counts its columns in code points as CI services do. The parser's
// own count takes a letter and its combining marks for one.
func locate(r lang.Range, sources project.Sources) lang.Range {
	if sources.Text != nil && isInText(r) {
		source, _ := sources.Text(r.Filename)
		for _, p := range []*lang.Pos{&r.Start, &r.End} {
			if p.Column > 1 && p.Byte <= len(source) {
				before := source[:p.Byte]
				p.Column = 1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
			}
		}
	}
	return sources.Rebase(r)
}

func isInText(r lang.Range) bool { return project.IsFile(r) && r.Sheet == "" && r.Start.Line > 0 }

// headline is the issue in one line.
func (i issue) headline() string {
	if i.origin == "" {
		return text.Visible(i.Summary)
	}
	return text.Visible(i.Summary + " (" + i.origin + ")")
}

// message is the issue in full, for a format that has no place of its own for advice and related ranges.
func (i issue) message() string {
	lines := []string{i.headline()}
	if i.Detail != "" {
		lines = append(append(lines, ""), strings.Split(i.Detail, "\n")...)
	}
	if len(i.Related) > 0 {
		lines = append(lines, "")
	}
	for _, related := range i.Related {
		lines = append(lines, strings.TrimPrefix(view.Position(related.Range)+": "+related.Message, ": "))
	}
	for n, line := range lines {
		lines[n] = text.Visible(line)
	}
	return strings.Join(lines, "\n")
}

// fingerprints names issues so that each keeps its name while lines move, and no two share one.
type fingerprints map[string]int

func (seen fingerprints) of(i issue) string {
	identity := strings.Join([]string{string(i.Code), i.Range.Filename, i.Summary}, "\x00")
	seen[identity]++
	sum := sha256.Sum256(fmt.Appendf(nil, "%s\x00%d", identity, seen[identity]))
	return hex.EncodeToString(sum[:16])
}
