package checker_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// TestFixtures checks the models in testdata/*.txtar. Each NAME.blm.hcl in an archive is a model
// of its own, which may read the archive's other files. One with no budget is given a limit of 100.
//
// A line lists the diagnostics that it must get. Missing and surplus ones both fail.
//
//	cost = -1            # want negative-cost "words of its summary or detail" another-code
//	cost = each.value.c  # want invalid-value@jobs.csv:3
//
// The second form is for a diagnostic in another file; it may be on any line.
// Comments at the start of a line give options, or what the model must come to:
//
//	# lint, allow-crossing
//	# var: weeks=3               (and var-file:, env:, require:, exclude:)
//	# elements: a 1 2; b["x"] 3 4 required {team=web}
//	# groups: group.g 0..2 [a]; group.g.h 1.. [a] in group.g
//	# constraints: constraint.c [a] sum risk(2) 1..20%
//	# links: a requires b; a conflicts c
//	# widened: a@Q1 1 2 (earliest Q2) excluded; a@Q2 1 2     (the elements of Model.Widen)
//	# budget: 28800 seconds 0..6
func TestFixtures(t *testing.T) {
	for _, path := range fixturePaths(t) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			files := readFixture(t, path)
			dir := writeFiles(t, files)
			for _, file := range files {
				if name, isModel := strings.CutSuffix(file.Name, ".blm.hcl"); isModel {
					t.Run(name, func(t *testing.T) { runFixture(t, dir, file.Name, string(file.Data)) })
				}
			}
		})
	}
}

func fixturePaths(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	return paths
}

func readFixture(t testing.TB, path string) []txtar.File {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	hasBudget := regexp.MustCompile(`(?m)^budget\b|missing-budget`)
	for i, file := range archive.Files {
		if strings.HasSuffix(file.Name, ".blm.hcl") && !hasBudget.Match(file.Data) {
			archive.Files[i].Data = slices.Concat(file.Data, []byte("budget { limit = 100 }\n"))
		}
	}
	return archive.Files
}

func writeFiles(t testing.TB, files []txtar.File) (dir string) {
	dir = t.TempDir()
	for _, file := range files {
		path := filepath.Join(dir, file.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, file.Data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// load parses and checks a model.
func load(t testing.TB, path string, options checker.Options) (*lang.Model, lang.Diagnostics) {
	config, diagnostics := parser.Load(path, parser.Options{})
	model, more := checker.Check(t.Context(), config, options)
	return model, append(diagnostics, more...)
}

func runFixture(t *testing.T, dir, filename, source string) {
	options, expected := readDirectives(dir, source)
	model, diagnostics := load(t, filepath.Join(dir, filename), options)
	wanted := readWants(filename, source)
	for _, d := range diagnostics {
		if i := slices.IndexFunc(wanted, func(w want) bool { return w.matches(d) }); i >= 0 {
			wanted = slices.Delete(wanted, i, i+1)
		} else {
			t.Errorf("%v: unexpected %s: %s", d.Range, d.Code, wording(d))
		}
	}
	for _, w := range wanted {
		t.Errorf("%s: missing %s %q", w.place, w.code, w.words)
	}
	if len(expected) > 0 && model == nil {
		t.Fatal("no model")
	}
	for part, want := range expected {
		described := model
		if part == "widened" {
			described = model.Widen()
		}
		if got := describeModel(described)[part]; got != want {
			t.Errorf("%s:\n got %s\nwant %s", part, got, want)
		}
	}
}

func readDirectives(dir, source string) (options checker.Options, expected map[string]string) {
	expected = map[string]string{}
	for _, match := range regexp.MustCompile(`(?m)^# ([a-z-]+)(?:: ?(.*))?$`).FindAllStringSubmatch(source, -1) {
		switch word, rest := match[1], match[2]; word {
		case "lint":
			options.Lint = true
		case "allow-crossing":
			options.AllowCrossing = true
		case "var":
			name, text, _ := strings.Cut(rest, "=")
			options.Variables = append(options.Variables, checker.Variable{Name: name, Text: text})
		case "var-file":
			options.Variables = append(options.Variables, checker.Variable{File: filepath.Join(dir, rest)})
		case "env":
			options.Environment = append(options.Environment, rest)
		case "require":
			options.Require = append(options.Require, rest)
		case "exclude":
			options.Exclude = append(options.Exclude, rest)
		case "elements", "groups", "constraints", "links", "budget", "widened":
			expected[word] = strings.TrimPrefix(expected[word]+"; "+rest, "; ")
		}
	}
	return options, expected
}

// want is a diagnostic that a fixture expects.
type want struct {
	place string
	code  lang.Code
	words []string
}

func (w want) matches(d lang.Diagnostic) bool {
	return d.Code == w.code && strings.ReplaceAll(d.Range.String(), " ", "_") == w.place &&
		!slices.ContainsFunc(w.words, func(words string) bool { return !strings.Contains(wording(d), words) })
}

// wording is all that a diagnostic says, with each related place as "[file:line message]".
func wording(d lang.Diagnostic) string {
	all := d.Summary + ": " + d.Detail
	for _, related := range d.Related {
		all += fmt.Sprintf(" [%v %s]", related.Range, related.Message)
	}
	return all
}

func readWants(filename, source string) []want {
	var wanted []want
	token := regexp.MustCompile("`[^`]*`" + `|"(?:[^"\\]|\\.)*"|\S+`)
	for i, line := range strings.Split(source, "\n") {
		_, list, _ := strings.Cut(line, "# want ")
		for _, item := range token.FindAllString(list, -1) {
			if words, err := strconv.Unquote(item); err == nil {
				wanted[len(wanted)-1].words = append(wanted[len(wanted)-1].words, words)
				continue
			}
			code, place, elsewhere := strings.Cut(item, "@")
			if !elsewhere {
				place = fmt.Sprintf("%s:%d", filename, i+1)
			}
			wanted = append(wanted, want{place: place, code: lang.Code(code)})
		}
	}
	return wanted
}

// describeModel puts each part of a model on one line.
func describeModel(model *lang.Model) map[string]string {
	var elements, groups []string
	for _, e := range model.Elements {
		elements = append(elements, describeElement(e))
	}
	for _, g := range model.Groups {
		var members []string
		for _, i := range g.Members {
			members = append(members, model.Elements[i].Address.String()+keysOf(&model.Elements[i]))
		}
		line := fmt.Sprintf("%s %s %v", g.Address, describeBounds(g.Bounds), members)
		if g.Limit != nil {
			line += " limit " + g.Limit.Value.String()
		}
		if g.Parent != lang.NoGroup {
			line += " in " + model.Groups[g.Parent].Address
		}
		groups = append(groups, line)
	}
	budget := fmt.Sprint(model.Budget.Limit, " ", model.Budget.Unit.Name(), " ", describeBounds(model.Budget.Bounds))
	return map[string]string{
		"elements":    strings.Join(elements, "; "),
		"widened":     strings.Join(elements, "; "),
		"groups":      strings.Join(groups, "; "),
		"constraints": describeConstraints(model),
		"links":       describeLinks(model),
		"budget":      strings.Join(strings.Fields(budget), " "),
	}
}

func describeElement(e lang.Element) string {
	line := fmt.Sprint(e.Address, keysOf(&e), " ", e.Cost, " ", e.Profit)
	if u := e.Units; u != nil {
		line += fmt.Sprintf(" units %v..%v/%v+%v", u.Min, u.Max, u.Step, u.FixedCost)
	}
	if e.Option != nil {
		for _, bar := range e.Option.Bars {
			line += fmt.Sprintf(" (%s %s)", bar.Argument, bar.Value)
		}
	}
	if e.Required {
		line += " required"
	} else if e.IsRequired() {
		line += " one-required"
	}
	if e.Hidden {
		line += " hidden"
	}
	if e.Excluded {
		line += " excluded"
	}
	if description := e.Origin.Description(int(e.Instance)); description != "" {
		line += " " + strconv.Quote(description)
	}
	var labels []string
	for _, label := range e.Origin.AppendLabels(nil, int(e.Instance)) {
		isKey := e.Option != nil && slices.Contains(e.Option.Keys, label)
		if !slices.Contains([]string{"id", "cost", "profit"}, label.Name) && !isKey {
			labels = append(labels, label.Name+"="+label.Value)
		}
	}
	if labels != nil {
		line += " {" + strings.Join(labels, " ") + "}"
	}
	return line
}

func describeBounds(b lang.Bounds) string {
	if b.Cap == lang.NoCap {
		return fmt.Sprint(b.Min, "..")
	}
	return fmt.Sprint(b.Min, "..", b.Cap)
}
