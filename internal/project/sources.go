package project

import (
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Sources leads from a [lang.Range] to its file. The zero value leaves file names as they are and has no text.
type Sources struct {
	// Dir is the slash-separated directory that file names are relative to, as seen from the working directory.
	Dir string
	// Text, if set, returns the decoded text of a file.
	Text func(filename string) (string, bool)
	// Block, if set, returns the header of the innermost block around a range, or "".
	Block func(lang.Range) string
}

// Finding is a diagnostic with the sources that its ranges refer to.
type Finding struct {
	lang.Diagnostic
	Sources Sources
}

// Findings pairs each diagnostic with these sources.
func (s Sources) Findings(diagnostics ...lang.Diagnostic) []Finding {
	findings := make([]Finding, len(diagnostics))
	for i, d := range diagnostics {
		findings[i] = Finding{d, s}
	}
	return findings
}

// IsFile reports whether a range lies in a file, rather than nowhere or in a value such as <--var x>.
func IsFile(r lang.Range) bool { return r.Filename != "" && !strings.HasPrefix(r.Filename, "<") }

// Rebase returns the range with its file name relative to the working directory.
func (s Sources) Rebase(r lang.Range) lang.Range {
	if IsFile(r) && !filepath.IsAbs(r.Filename) {
		r.Filename = path.Join(s.Dir, r.Filename)
	}
	return r
}

// Where gives "path/file:line" from the working directory, safe for a terminal.
func (s Sources) Where(r lang.Range) string { return text.Visible(s.Rebase(r).String()) }

func sourcesOf(given string, config *configs.Config) Sources {
	if config.File != "" {
		given = filepath.Dir(given)
	}
	return Sources{
		Dir:   FromWorkingDirectory(given),
		Text:  config.Source,
		Block: func(r lang.Range) string { return blockAround(config, r) },
	}
}

// FromWorkingDirectory returns a slash-separated path that is relative if it lies under the working directory.
func FromWorkingDirectory(name string) string {
	if working, err := os.Getwd(); err == nil && filepath.IsAbs(name) {
		if relative, err := filepath.Rel(working, name); err == nil && filepath.IsLocal(relative) {
			name = relative
		}
	}
	return filepath.ToSlash(filepath.Clean(name))
}

// Relative spells a path that has its links resolved from the working directory, with .. where it lies outside.
func Relative(resolved string) string {
	if relative, err := filepath.Rel(fileset.Physical("."), resolved); err == nil {
		resolved = relative
	}
	return filepath.ToSlash(resolved)
}
