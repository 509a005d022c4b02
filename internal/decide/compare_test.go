package decide_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
)

type fataler interface{ Fatal(args ...any) }

// compareAll loads a model, and compares it with the named scenarios.
func compareAll(t fataler, dir string, names ...string) []decide.Result {
	ctx := context.Background()
	loaded := project.Load(ctx, dir, project.Options{})
	base := loaded.ForQuestions()
	if base == nil {
		t.Fatal(loaded.Errors())
	}
	scenarios, diags := base.ScenariosForQuestions(ctx, names)
	if scenarios == nil {
		t.Fatal(diags)
	}
	run := decide.Start(ctx, base.Program, decide.Limits{})
	defer run.End()
	results, err := decide.Compare(run, base, scenarios)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestAScenarioIsOptimalAndNearestToTheBase(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := plantest.Draw(t)
		m.Limit = new(12 * plantest.One)
		cut := *m
		cut.Limit = new(plantest.Value(rapid.IntRange(1, 20).Draw(t, "limit")) * plantest.One)
		source := m.Source() + fmt.Sprintf("scenario \"cut\" { limit = %s }\n", cut.Limit)
		if err := os.WriteFile(filepath.Join(dir, "main.blm.hcl"), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		results, feasible := compareAll(t, dir, "cut"), cut.Feasible()
		if results[1].IsInfeasible() != (len(feasible) == 0) {
			t.Fatalf("infeasible: %t, with %d feasible selections", results[1].IsInfeasible(), len(feasible))
		}
		if len(feasible) == 0 || results[0].IsInfeasible() {
			return
		}
		base := m.Read(results[0].Model, results[0].Answer)
		found := judgeAnswer(t, &cut, results[1].Model, results[1].Answer)
		for _, other := range feasible {
			order := m.Compare(other.Objective, found.Objective)
			if order < 0 || order == 0 && other.Selection.Changes(base) < found.Selection.Changes(base) {
				t.Fatalf("from %v it goes to %v, but %v is better or nearer", base, found.Selection, other.Selection)
			}
		}
	})
}

// BenchmarkCompare sets a comparison beside the solves that it is made of.
func BenchmarkCompare(b *testing.B) {
	const dir = "../../../shared/cases/portfolio"
	if _, err := os.Stat(dir); err != nil {
		b.Skip("there is no ../shared")
	}
	b.Run("together", func(b *testing.B) {
		for b.Loop() {
			compareAll(b, dir, "cut", "growth")
		}
	})
	b.Run("alone", func(b *testing.B) {
		for b.Loop() {
			for _, scenario := range []string{"", "cut", "growth"} {
				var options project.Options
				options.Checker.Scenario = scenario
				p := project.Load(b.Context(), dir, options)
				run := decide.Start(b.Context(), p.Program, decide.Limits{})
				if _, err := decide.Best(run, p, decide.AllOfTheTime); err != nil {
					b.Fatal(err)
				}
				run.End()
			}
		}
	})
}
