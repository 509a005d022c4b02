package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/command"
)

// succeed runs a command line that must exit 0 and say nothing on standard error.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := command.Run(args, nil, &stdout, &stderr); code != 0 || stderr.Len() > 0 {
		t.Fatalf("blmc %v: exit %d\n%s%s", args, code, stdout.String(), stderr.String())
	}
	return stdout.String()
}

// TestExamples compares each example with its expected.txt, which BLMC_UPDATE=1 rewrites.
func TestExamples(t *testing.T) {
	models, err := filepath.Glob("../../examples/*/main.blm.hcl")
	if err != nil || len(models) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, model := range models {
		t.Run(filepath.Base(filepath.Dir(model)), func(t *testing.T) {
			t.Chdir(filepath.Dir(model))
			succeed(t, "fmt", "--check")
			succeed(t, "lint", "--strict")
			got := succeed(t, "solve")
			if os.Getenv("BLMC_UPDATE") != "" {
				if err := os.WriteFile("expected.txt", []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if want, _ := os.ReadFile("expected.txt"); got != strings.ReplaceAll(string(want), "\r\n", "\n") {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			if !isTree(t) {
				return
			}
			if fast, reference := profitBy(t, "auto"), profitBy(t, "reference"); fast != reference {
				t.Errorf("the profit is %s, but %s by the reference method", fast, reference)
			}
		})
	}
}

func profitBy(t *testing.T, method string) json.Number {
	var result struct{ Profit json.Number }
	if err := json.Unmarshal([]byte(succeed(t, "solve", "--json", "--method", method)), &result); err != nil {
		t.Fatal(err)
	}
	return result.Profit
}

// isTree reports whether the model has only the rules that the reference method knows.
func isTree(t *testing.T) bool {
	model := readText(t, "main.blm.hcl")
	return !strings.Contains(model, "\nconstraint ") && !strings.Contains(model, "\ntimeline ")
}
