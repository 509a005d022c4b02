// Package format finds the files that `blmc fmt` works on, and says how their layout would change.
package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

// Result is one file with its canonical layout, or with the errors that leave it as it is.
type Result struct {
	fileset.Formatted
	Path        string // from the working directory
	Diagnostics lang.Diagnostics
	Sources     project.Sources
}

// Changed reports whether the layout differs from the file.
func (r Result) Changed() bool { return r.Before != r.After }

// File lays out a file. One that the user did not name may be a link from a pull
// request, so it is confined as a model's files are.
func File(source Source, allowPaths []string) Result {
	if source.named {
		allowPaths = append(slices.Clone(allowPaths), filepath.Join(source.dir, source.name))
	}
	r := Result{Path: source.Path(), Sources: project.Sources{Dir: project.FromWorkingDirectory(source.dir)}}
	if _, err := os.Lstat(filepath.Join(source.dir, source.name)); errors.Is(err, fs.ErrNotExist) {
		r.Diagnostics = lang.Diagnostics{{
			Severity: lang.Error, Code: lang.CodeUnreadableFile, Summary: fmt.Sprintf("There is no file %q", r.Path),
			Detail: "Check the path.",
		}}
		return r
	}
	var data []byte
	data, r.Diagnostics = fileset.ReadSource(source.dir, source.name, allowPaths)
	if r.Diagnostics == nil {
		r.layOut(filepath.ToSlash(source.name), data)
	}
	return r
}

// Stream lays out standard input.
func Stream(input io.Reader) (Result, error) {
	r := Result{Path: "<stdin>"}
	data, err := io.ReadAll(io.LimitReader(input, fileset.MaxSourceSize+1))
	if err == nil {
		r.layOut(r.Path, data)
	}
	return r, err
}

func (r *Result) layOut(filename string, data []byte) {
	r.Formatted, r.Diagnostics = fileset.Format(filename, data)
	before := r.Before
	r.Sources.Text = func(string) (string, bool) { return before, before != "" }
}

// Diff returns the change as a unified diff, which `patch -p1` applies.
func (r Result) Diff() string {
	_, patch, _ := strings.Cut(string(diff.Diff("old/"+r.Path, []byte(r.Before), "new/"+r.Path, []byte(r.After))), "\n")
	return patch
}
