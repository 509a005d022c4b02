package blmc_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc"
	"github.com/blm-lang/blmc/lang"
)

const twins = `
variable "least" { default = 0 }
budget { limit = 5 }
element "twin" {
  for_each = toset(["a", "b", "c"])
  cost     = 3
  profit   = 4
  labels   = { size = 2 }
}
constraint "size" {
  sum = "size"
  min = var.least
}`

func directory(t *testing.T, lock string) string {
	dir := t.TempDir()
	for name, content := range map[string]string{"main.blm.hcl": twins, "blm.lock.json": lock} {
		if content == "" {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestSolveKeepsTheRecordedTie(t *testing.T) {
	for _, key := range []string{"a", "b", "c"} {
		dir := directory(t, `{"format_version": 1, "profit": 4, "cost": 3, "budget": 5, "upper_bound": 4,
			"selected": [{"address": "element.twin[\"`+key+`\"]", "cost": 3, "profit": 4}]}`)
		result, err := blmc.Solve(t.Context(), dir, blmc.Options{})
		if err != nil || len(result.Selected) != 1 || result.Model.Elements[result.Selected[0]].Address.Key != key {
			t.Errorf("with %s recorded: %+v, %v", key, result, err)
		}
	}
}

func TestSolveReturnsErrorsWithTheirCodes(t *testing.T) {
	for _, c := range []struct {
		lock, least string
		code        lang.Code
		says        string
	}{
		{"{", "0", lang.CodeBadLock, "blm.lock.json:1"},
		{"", "3", lang.CodeInfeasible, "the budget's limit and constraint.size"},
	} {
		result, err := blmc.Solve(t.Context(), directory(t, c.lock), blmc.Options{Variables: map[string]string{"least": c.least}})
		if err == nil || !strings.Contains(err.Error(), c.says) || result.Model != nil || result.Diagnostics[len(result.Diagnostics)-1].Code != c.code {
			t.Errorf("%s: %+v, %v", c.code, result, err)
		}
	}
}

func TestSolveReportsAContextThatEndsWhileLoading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := blmc.Solve(ctx, directory(t, ""), blmc.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
