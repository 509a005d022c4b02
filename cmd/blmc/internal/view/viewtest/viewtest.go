// Package viewtest solves small models and captures output, for the tests of views.
package viewtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
)

// Solved writes a model's files, by name, and solves it.
func Solved(t testing.TB, files map[string]string) report.Result {
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return SolvedAt(t, dir)
}

// SolvedAt solves the model in a directory.
func SolvedAt(t testing.TB, dir string) report.Result {
	p := project.Load(t.Context(), dir, project.Options{})
	if p.Program == nil {
		t.Fatal(p.Diagnostics)
	}
	solution, err := engine.Solve(t.Context(), p.Program.Instance, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return report.Result{Result: decide.Result{Project: p}}.Of(solution)
}

// Printed returns what a view writes to a terminal of some width, or to a pipe if that is 0.
func Printed(width int, write func(*terminal.Writer)) string {
	var out strings.Builder
	w := terminal.NewWriter(&out)
	if width > 0 {
		w.Interactive, w.Width = true, width
	}
	write(w)
	_ = w.Flush() // a strings.Builder does not fail
	return out.String()
}
