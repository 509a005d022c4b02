package ci

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

// awkward returns a model in a repository's subdirectory, with every kind of range and hostile
// text, and a clean model. Its lines are moved down by shift.
func awkward(t *testing.T, shift int) []Model {
	root := t.TempDir()
	if err := os.Mkdir(filepath.Join(root, ".git"), 0o777); err != nil {
		t.Fatal(err)
	}
	span := func(file string, from, to int) lang.Range {
		return lang.Range{Filename: file, Start: lang.Pos{Line: from + shift, Column: 3}, End: lang.Pos{Line: to + shift, Column: 9}}
	}
	cell := lang.Range{Filename: "../data.xlsx", Sheet: "Jobs", Start: lang.Pos{Line: 7, Column: 3}}
	repeated := lang.Diagnostic{Severity: lang.Warning, Code: lang.CodeZeroProfit, Summary: "No profit", Range: span("main.blm.hcl", 4, 6)}
	config := &configs.Config{Set: &fileset.Set{Root: root, Dir: filepath.Join(root, "team")}}
	config.Budget = &configs.Budget{Decl: configs.Decl{DeclRange: span("main.blm.hcl", 1, 1)}}
	return []Model{
		NewModel(&project.Project{Config: config, Diagnostics: lang.Diagnostics{
			{
				Severity: lang.Error, Code: lang.CodeInvalidValue, Summary: "100% <b>\x1b\n::error::x", Detail: "Mend it.\n  a = 1",
				Range:   span("a, b: 1%.blm.hcl", 2, 2),
				Related: []lang.Related{{Message: "read here", Range: cell}, {Message: "set here", Range: span("<--var x>", 1, 1)}},
			},
			repeated, repeated,
			{Severity: lang.Error, Code: lang.CodeBadTable, Summary: "Bad cell", Range: cell},
			{Severity: lang.Warning, Code: lang.CodeSkippedChecks, Summary: "Nowhere"},
		}}),
		NewModel(&project.Project{Config: &configs.Config{Set: &fileset.Set{Root: root, Dir: filepath.Join(root, "clean")}}}),
	}
}

func written(write func(*bufio.Writer, []Model), models []Model) string {
	var b strings.Builder
	w := bufio.NewWriter(&b)
	write(w, models)
	_ = w.Flush()
	return b.String()
}

func sarif(w *bufio.Writer, models []Model) { SARIF(w, models, "1.2.3") }

func TestSARIFMeetsItsSchema(t *testing.T) {
	const path = "../../../../../../shared/data/sarif-schema-2.1.0.json"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the schema is absent")
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, models := range [][]Model{nil, awkward(t, 0)} {
		log, err := jsonschema.UnmarshalJSON(strings.NewReader(written(sarif, models)))
		if err == nil {
			err = schema.Validate(log)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestSARIFRulesAndLocations(t *testing.T) {
	type message struct{ Text string }
	var log struct {
		Runs []struct {
			Tool struct {
				Driver struct {
					Rules []struct {
						ID                                      string
						ShortDescription, FullDescription, Help message
					}
				}
			}
			Results []struct {
				RuleID    string
				RuleIndex int
				Locations []struct {
					PhysicalLocation struct{ ArtifactLocation struct{ URI string } }
				}
			}
		}
	}
	if err := json.Unmarshal([]byte(written(sarif, awkward(t, 0))), &log); err != nil {
		t.Fatal(err)
	}
	var uris []string
	for _, result := range log.Runs[0].Results {
		rule := log.Runs[0].Tool.Driver.Rules[result.RuleIndex]
		if rule.ID != result.RuleID || rule.ShortDescription.Text == "" || rule.FullDescription.Text == "" || rule.Help.Text == "" {
			t.Errorf("%s has the rule %+v", result.RuleID, rule)
		}
		uris = append(uris, result.Locations[0].PhysicalLocation.ArtifactLocation.URI)
	}
	const want = "team/a,%20b:%201%25.blm.hcl team/main.blm.hcl team/main.blm.hcl data.xlsx team/main.blm.hcl"
	if got := strings.Join(uris, " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestSARIFDoublesEveryBrace(t *testing.T) {
	result := newSARIFResult(issue{Diagnostic: lang.Diagnostic{
		Summary: "No key {0} in ${a}",
		Related: []lang.Related{{Message: "{ b = 1 }", Range: lang.Range{Filename: "main.blm.hcl"}}},
	}}, nil, "")
	message, related := result.Message.Text, result.Related[0].Message.Text
	if !strings.HasPrefix(message, "No key {{0}} in ${{a}}") || related != "{{ b = 1 }}" {
		t.Errorf("got %s, with %s", message, related)
	}
	withoutPairs := strings.NewReplacer("{{", "", "}}", "")
	for _, doc := range codes.All() {
		rule := newSARIFRule(doc)
		if all := rule.Short.Text + rule.Full.Text + rule.Help.Text + rule.Help.Markdown; strings.ContainsAny(withoutPairs.Replace(all), "{}") {
			t.Errorf("%s has a lone brace", doc.Code)
		}
	}
}

func TestGitHub(t *testing.T) {
	const want = `::error file=team/a%2C b%3A 1%25.blm.hcl,line=2,endLine=2,col=3,endColumn=9,title=blmc invalid-value::` +
		`team/a, b: 1%25.blm.hcl:2: 100%25 <b>\x1b\n::error::x%0A%0AMend it.%0A  a = 1%0A%0Adata.xlsx:Jobs!C7: read here%0A<--var x>:1:3: set here
::warning file=team/main.blm.hcl,line=4,endLine=6,title=blmc zero-profit::team/main.blm.hcl:4: No profit
::warning file=team/main.blm.hcl,line=4,endLine=6,title=blmc zero-profit::team/main.blm.hcl:4: No profit
::error file=data.xlsx,line=1,endLine=1,col=1,endColumn=1,title=blmc bad-table::data.xlsx:1: Bad cell (data.xlsx:Jobs!C7)
::warning file=team/main.blm.hcl,line=1,endLine=1,col=1,endColumn=1,title=blmc skipped-checks::team/main.blm.hcl:1: Nowhere
`
	if got := written(GitHub, awkward(t, 0)); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestGitLabFingerprintsDifferAndSurviveMovedLines(t *testing.T) {
	type entry struct {
		Description, Fingerprint, Severity string
		CheckName                          string `json:"check_name"`
		Location                           struct {
			Path  string
			Lines struct{ Begin int }
		}
	}
	read := func(shift int) (entries []entry) {
		if err := json.Unmarshal([]byte(written(GitLab, awkward(t, shift))), &entries); err != nil {
			t.Fatal(err)
		}
		return entries
	}
	before, after, seen := read(0), read(10), map[string]bool{}
	for i, e := range before {
		if seen[e.Fingerprint] || e.Fingerprint != after[i].Fingerprint || e.Location.Lines.Begin < 1 {
			t.Errorf("%+v became %+v", e, after[i])
		}
		seen[e.Fingerprint] = true
	}
	e := after[1]
	if e.Description != "No profit." || e.CheckName != "zero-profit" || e.Severity != "minor" ||
		e.Location.Path != "team/main.blm.hcl" || e.Location.Lines.Begin != 14 {
		t.Errorf("got %+v", e)
	}
	if got := written(GitLab, nil); got != "[]\n" {
		t.Errorf("with nothing to report: %q", got)
	}
}

func TestJUnit(t *testing.T) {
	var report junitSuites
	if err := xml.Unmarshal([]byte(written(JUnit, awkward(t, 0))), &report); err != nil {
		t.Fatal(err)
	}
	faulty, clean := report.Suites[0], report.Suites[1]
	if report.Tests != 6 || report.Failures != 4 || faulty.Skipped != 1 || clean.Tests != 1 || clean.Cases[0].Failure != nil {
		t.Errorf("got %+v", report)
	}
	if faulty.Cases[1].Name == faulty.Cases[2].Name {
		t.Errorf("two cases are called %q", faulty.Cases[1].Name)
	}
	if got := faulty.Cases[0].Failure.Message; got != `100% <b>\x1b\n::error::x` {
		t.Errorf("the message is %q", got)
	}
}
