package checker_test

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// FuzzLoad runs a model, a table and a variable through the parser and the checker. Its seeds are the fixtures.
func FuzzLoad(f *testing.F) {
	vast := regexp.MustCompile(`range\(\d{4}`) // a fixture that tests a limit is too slow to mutate
	for _, path := range fixturePaths(f) {
		files := readFixture(f, path)
		for _, file := range files {
			if !strings.HasSuffix(file.Name, ".blm.hcl") || vast.Match(file.Data) {
				continue
			}
			model, table := withoutComments(string(file.Data)), ""
			for _, other := range files {
				if name := `"` + other.Name + `"`; strings.HasSuffix(other.Name, ".csv") && strings.Contains(model, name) {
					model, table = strings.ReplaceAll(model, name, `"t.csv"`), string(other.Data)
				}
			}
			f.Add(model, table, "1h", len(model)%2 == 0)
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, source, table, variable string, lint bool) {
		for name, content := range map[string]string{"main.blm.hcl": source, "t.csv": table} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		config, diagnostics := parser.Load(dir, parser.Options{})
		options := checker.Options{Lint: lint, Info: &checker.Info{}}
		variables := configs.Open(config).Variables
		for _, v := range variables[:min(1, len(variables))] {
			options.Variables = []checker.Variable{{Name: v.Name, Text: variable}}
		}
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second) // a model may work up to its limit, which is dull here
		defer cancel()
		model, more := checker.Check(ctx, config, options)
		diagnostics = append(diagnostics, more...)
		for _, d := range diagnostics {
			checkDiagnostic(t, config, d)
		}
		switch {
		case model != nil:
			checkModel(t, model, more)
			if model.Widen != nil && model.Widen() != nil {
				checkModel(t, model.Widen(), nil)
			}
		case ctx.Err() == nil && !diagnostics.HasErrors() && !lint:
			t.Fatalf("no model, and no error: %v", diagnostics)
		}
	})
}

func withoutComments(source string) string {
	var b strings.Builder
	for line := range strings.Lines(source) {
		code, _, _ := strings.Cut(line, "# ")
		b.WriteString(strings.TrimSpace(code) + "\n")
	}
	return b.String()
}

func checkDiagnostic(t *testing.T, config *parser.Config, d lang.Diagnostic) {
	if d.Summary == "" || d.Code == lang.CodeInternalError || strings.Contains(d.Detail, "(PANIC=") {
		t.Fatalf("malformed: %+v", d)
	}
	ranges := []lang.Range{d.Range}
	for _, related := range d.Related {
		ranges = append(ranges, related.Range)
	}
	for _, at := range ranges {
		text, _ := config.Source(at.Filename)
		if at.Start.Byte > at.End.Byte || at.End.Byte > len(text) || at.Start.Line == 0 && d.Code != lang.CodeMissingBudget {
			t.Fatalf("%s points outside its source: %#v", wording(d), at)
		}
	}
}

func checkModel(t *testing.T, model *lang.Model, diagnostics lang.Diagnostics) {
	if diagnostics.HasErrors() || model.Budget.Limit.Sign() < 0 {
		t.Fatalf("a model with the limit %v and %v", model.Budget.Limit, diagnostics)
	}
	for i, e := range model.Elements {
		first, end := model.Entries(i)
		isInOrder := first <= i && i < end && model.Elements[first].Address == e.Address &&
			(first == 0 || model.Elements[first-1].String() < e.String())
		if e.Cost.Sign() < 0 || e.Required && e.Excluded || !isInOrder {
			t.Fatalf("unsound element %s", describeElement(e))
		}
		if e.Origin.CostRange(int(e.Instance)).Start.Line == 0 || slices.ContainsFunc(e.Origin.AppendLabels(nil, int(e.Instance)), isBlank) {
			t.Fatalf("unsound origin of %s", describeElement(e))
		}
		if e.Group != lang.NoGroup && !slices.Contains(model.Groups[e.Group].Members, int32(i)) {
			t.Fatalf("%v is not in its group", e.Address)
		}
	}
	for _, link := range model.Links {
		if len(link.Others) == 0 || !slices.IsSorted(link.Others) || slices.Contains(link.Others, link.Element) || link.Range().Start.Line == 0 {
			t.Fatalf("unsound link among %s", describeLinks(model))
		}
		if wait := link.Wait; wait != nil && (len(wait.Starts) != len(link.Holders()) || len(wait.Ready) != len(link.Others)) {
			t.Fatalf("unsound after among %s", describeLinks(model))
		}
	}
	for _, c := range model.Constraints {
		hasEveryPart := c.Parts == nil || len(c.Parts) == len(c.Members)
		if !slices.IsSorted(c.Members) || !hasEveryPart || c.Mean && (c.Amounts == nil || c.HasShare()) {
			t.Fatalf("unsound constraint among %s", describeConstraints(model))
		}
	}
}

func isBlank(label lang.Label) bool { return label.Value == "" }
