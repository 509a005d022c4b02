package scaffold

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// FuzzDraft holds every table to a model that passes its check, or to an error that does not point into that model.
func FuzzDraft(f *testing.F) {
	archive, err := txtar.ParseFile("testdata/exports.txtar")
	if err != nil {
		f.Fatal(err)
	}
	for i, file := range archive.Files {
		if i%4 == 0 {
			f.Add(file.Data, uint8(i%3))
		}
	}
	f.Fuzz(func(t *testing.T, contents []byte, periods uint8) {
		dir := t.TempDir()
		request := Request{From: filepath.Join(dir, "rows.csv"), Periods: int(periods % 5)}
		if err := os.WriteFile(request.From, contents, 0o600); err != nil {
			t.Fatal(err)
		}
		likeliest := func(q Question) ([]int, error) { return q.likeliest(), nil }
		proposal, findings, err := FromTable(t.Context(), filepath.Join(dir, "main.blm.hcl"), request, likeliest)
		if err != nil || proposal == nil && len(findings) == 0 {
			t.Fatalf("no model and no reason: %v", err)
		}
		for _, finding := range findings {
			if proposal == nil && finding.Range.Filename == "main.blm.hcl" {
				t.Errorf("%s points into a model that was not written", finding.Summary)
			}
		}
	})
}
