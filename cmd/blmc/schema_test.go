package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/blm-lang/blmc/cmd/blmc/internal/build"
	"github.com/blm-lang/blmc/cmd/blmc/internal/export"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/initialize"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/jsonout"
)

// commandDocuments is a command with a value of each type that it prints as JSON, and some runs that print them.
type commandDocuments struct {
	command string
	forms   []any
	runs    []string // arguments, in a directory that holds the examples
}

// documents lists every command that has --json. A new one needs only its line here.
func documents() []commandDocuments {
	return []commandDocuments{
		{"solve", []any{report.SolveJSON{}}, []string{
			"quarters --top 2 --labels --stats", "sprints", "order --save", "squad --epsilon 0.1",
			"roadmap --limit 1", "roadmap --save", "roadmap --limit 50 --keep-within 20%",
		}},
		{"plan", []any{report.PlanJSON{}}, []string{
			"quarters --labels", "order --exclude 'frame / Birch'", "roadmap --limit 30", "roadmap --limit 1",
		}},
		{"explain", append(report.ExplanationForms(), report.CodeJSON{}), []string{
			"element.shard roadmap", "group.product roadmap", "budget roadmap", "constraint.age squad",
			"group.area release-plan", "not-laminar",
		}},
		{"frontier", []any{report.FrontierJSON{}}, []string{"roadmap --steps 3", "least-cost --steps 3"}},
		{"compare", []any{report.CompareJSON{}}, []string{"quarters --labels"}},
		{"simulate", []any{report.SimulateJSON{}}, []string{"release-plan --cost 20% --runs 5"}},
		{"lint", []any{report.LintJSON{}}, []string{"--recursive ."}},
		{"fmt", []any{report.FmtJSON{}}, []string{"--check --diff roadmap"}},
		{"init", []any{initialize.InitJSON{}}, []string{"new", "drafted --from release-plan/features.csv --limit 50000"}},
		{"export", []any{export.Instance{}}, []string{"quarters", "order", "cloud-jobs"}},
		{"version", []any{build.Info{}}, []string{""}},
	}
}

// generateSchema describes the documents of all commands. One that fails before it knows its members has only the frame.
func generateSchema() *jsonout.Schema {
	schema := jsonout.NewSchema("The JSON that blmc prints")
	head, tail := reflect.TypeFor[report.HeadJSON](), reflect.TypeFor[report.TailJSON]()
	for _, d := range documents() {
		for _, form := range d.forms {
			schema.AddDocument(d.command, head, reflect.TypeOf(form), tail)
		}
	}
	schema.AddDocument("failure", head, tail)
	schema.Definitions["failure"].Required = append(schema.Definitions["failure"].Required, "status")
	return schema
}

func TestSchemaFileIsCurrent(t *testing.T) {
	const path = "../../docs/schema.json"
	text, err := json.MarshalIndent(generateSchema(), "", "  ")
	must(t, err)
	// A list of words reads better on one line.
	text = regexp.MustCompile(`\[(\s*"[^"]*",?)+\s*\]`).ReplaceAllFunc(text, func(list []byte) []byte {
		return []byte("[" + strings.Join(strings.Fields(string(list[1:len(list)-1])), " ") + "]")
	})
	text = regexp.MustCompile(`\{\s+("(?:type|\$ref)": [^\n]+[^,\n])\s+\}`).ReplaceAll(text, []byte("{$1}"))
	if updating() {
		must(t, os.WriteFile(path, append(text, '\n'), 0o666))
	}
	if readText(t, path) != string(text)+"\n" {
		t.Error("docs/schema.json is out of date: run BLMC_UPDATE=1 go test ./cmd/blmc -run Schema")
	}
}

// strictSchemas compiles the schema of each command, and under "" that of any. They refuse the members
// that they do not name, which the published schema allows so that it stays true of later releases.
var strictSchemas = sync.OnceValues(func() (map[string]*jsonschema.Schema, error) {
	text, err := json.Marshal(generateSchema())
	if err != nil {
		return nil, err
	}
	closed := strings.ReplaceAll(string(text), `"properties":{`, `"additionalProperties":false,"properties":{`)
	parsed, err := jsonschema.UnmarshalJSON(strings.NewReader(closed))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("urn:blmc", parsed); err != nil {
		return nil, err
	}
	schemas := map[string]*jsonschema.Schema{}
	schemas[""], err = compiler.Compile("urn:blmc")
	for _, d := range documents() {
		if err == nil {
			schemas[d.command], err = compiler.Compile("urn:blmc#/$defs/" + d.command)
		}
	}
	return schemas, err
})

// checkSchema holds a document to the schema of a command, or for "" to that of any.
func checkSchema(command, document string) error {
	schemas, err := strictSchemas()
	if err != nil {
		return err
	}
	parsed, err := jsonschema.UnmarshalJSON(strings.NewReader(document))
	if err != nil {
		return err
	}
	return schemas[command].Validate(parsed)
}

func TestOutputFitsTheSchema(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	must(t, err)
	t.Chdir(t.TempDir())
	must(t, os.CopyFS(".", os.DirFS(examples)))
	for _, d := range documents() {
		runs := d.runs
		if d.command != "version" {
			runs = append(runs, "one too many arguments --limit") // a failure
		}
		for _, arguments := range runs {
			var out strings.Builder
			runLine(d.command+" --json "+arguments, &out)
			document := out.String()[:strings.LastIndex(out.String(), "\n}\n")+2] // without what goes to standard error
			if err := checkSchema(d.command, document); err != nil {
				t.Errorf("blmc %s %s: %v\n%s", d.command, arguments, err, &out)
			}
			if strings.Contains(document, `"code": "usage"`) != strings.HasSuffix(arguments, "--limit") {
				t.Errorf("blmc %s %s is not the run that it is meant to be:\n%s", d.command, arguments, &out)
			}
		}
	}
}

func TestSchemaRefusesWhatIsNotPrinted(t *testing.T) {
	document := succeed(t, "solve", "--json", "../../examples/order")
	for before, after := range map[string]string{
		`"units": `: `"unit_count": `, `"selected": [`: `"selected": [null,`, `"penalty": 0,`: ``, `"key": "`: `"hidden": "`,
	} {
		if checkSchema("solve", strings.Replace(document, before, after, 1)) == nil {
			t.Errorf("the schema allows %s in place of %s", after, before)
		}
	}
}

func TestEveryCommandWithJSONHasASchema(t *testing.T) {
	var completions strings.Builder
	runLine("__complete ''", &completions)
	var withJSON, described []string
	for _, match := range regexp.MustCompile(`(?m)^([a-z]+)\t`).FindAllStringSubmatch(completions.String(), -1) {
		if strings.Contains(succeed(t, match[1], "--help"), "  --json ") {
			withJSON = append(withJSON, match[1])
		}
	}
	for _, d := range documents() {
		described = append(described, d.command)
	}
	slices.Sort(withJSON)
	slices.Sort(described)
	if !slices.Equal(withJSON, described) {
		t.Errorf("%v have --json, but the schema has %v", withJSON, described)
	}
}

func TestTheManualNamesEveryMember(t *testing.T) {
	page := readText(t, "../../docs/json.md")
	members := regexp.MustCompile(`(?m)^ +"([a-z0-9_]+)": \{`).FindAllStringSubmatch(readText(t, "../../docs/schema.json"), -1)
	for _, member := range members {
		name := strings.TrimSuffix(member[1], "_range") // the page gives one rule for all of those
		isKeyword := name == "properties" || name == "items" || name == "failure"
		if !isKeyword && !regexp.MustCompile("[`\"#] ?"+name+"[`\"\n]").MatchString(page) {
			t.Errorf("docs/json.md does not name %s", name)
		}
	}
}
