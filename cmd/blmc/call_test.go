package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"

	"github.com/blm-lang/blmc"
	"github.com/blm-lang/blmc/cmd/blmc/internal/command"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
)

// said is what the command's JSON and the Go call must agree on.
type said struct {
	Status      string
	Infeasible  bool
	Rounded     bool
	Cost        json.Number
	Profit      json.Number
	Selected    []struct{ Address string }
	Diagnostics []struct{ Code, Summary, Detail string }
}

func saidByCommand(t *testing.T, path string, options blmc.Options) (s said) {
	args := []string{"solve", path, "--json", "--epsilon", strconv.FormatFloat(options.Epsilon, 'f', -1, 64)}
	for name, value := range options.Variables {
		args = append(args, "--var", name+"="+value)
	}
	for flag, values := range map[string][]string{
		"--require": options.Require, "--exclude": options.Exclude, "--limit": {options.Limit},
	} {
		for _, value := range values {
			if value != "" {
				args = append(args, flag, value)
			}
		}
	}
	var stdout, stderr bytes.Buffer
	command.Run(args, nil, &stdout, &stderr)
	if err := json.Unmarshal(stdout.Bytes(), &s); err != nil {
		t.Fatalf("%v: %s%s", err, &stdout, &stderr)
	}
	// An empty list and a missing one say the same.
	s.Selected, s.Diagnostics = append(said{}.Selected, s.Selected...), append(said{}.Diagnostics, s.Diagnostics...)
	return s
}

func saidByCall(t *testing.T, path string, options blmc.Options) said {
	result, err := blmc.Solve(t.Context(), path, options)
	s := said{Status: "error", Infeasible: result.Status == engine.Infeasible, Rounded: result.Rounded}
	if err == nil {
		s.Status = report.StatusName(result.Status)
		s.Cost, s.Profit = json.Number(result.Cost.String()), json.Number(result.Profit.String())
	} else if !result.Missing || result.Status == engine.Optimal {
		t.Errorf("a failure looks like a result: %+v", result.Answer)
	}
	for _, entry := range result.Selected {
		s.Selected = append(s.Selected, struct{ Address string }{result.Model.Elements[entry].String()})
	}
	for _, d := range result.Diagnostics {
		s.Diagnostics = append(s.Diagnostics,
			struct{ Code, Summary, Detail string }{string(d.Code), d.Summary, d.Detail})
	}
	return s
}

// agreed returns what both say.
func agreed(t *testing.T, path string, options blmc.Options) said {
	t.Helper()
	byCommand, byCall := saidByCommand(t, path, options), saidByCall(t, path, options)
	if !reflect.DeepEqual(byCommand, byCall) {
		t.Errorf("the command says\n%+v\nbut the call says\n%+v", byCommand, byCall)
	}
	return byCall
}

func TestTheGoCallAgreesWithTheCommandOnEveryExample(t *testing.T) {
	models, err := filepath.Glob("../../examples/*/main.blm.hcl")
	if err != nil || len(models) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, model := range models {
		dir := filepath.Dir(model)
		t.Run(filepath.Base(dir), func(t *testing.T) {
			if got := agreed(t, dir, blmc.Options{}); got.Status != "optimal" {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestTheGoCallAgreesWithTheCommandOnOptionsAndFailures(t *testing.T) {
	const model = `
variable "limit" { default = 10 }
budget { limit = var.limit }
element "a" {
  cost     = 6
  profit   = 7
  requires = [element.b]
}
element "b" {
  cost   = 4
  profit = 1
}
element "c" {
  cost   = %s
  profit = 5
}
`
	sound, tooPrecise := fmt.Sprintf(model, "5"), fmt.Sprintf(model, "5.00000000001")
	const atLeastTwo = `constraint "two" { min = 2 }`
	limit := func(value string) map[string]string { return map[string]string{"limit": value} }
	for _, c := range []struct {
		name, model, lock string
		options           blmc.Options
		profit            json.Number
		code              string
	}{
		{name: "plain", model: sound, profit: "8"},
		{name: "require", model: sound, options: blmc.Options{Require: []string{"c"}}, profit: "6"},
		{name: "exclude", model: sound, options: blmc.Options{Exclude: []string{"b"}}, profit: "5"},
		{name: "limit", model: sound, options: blmc.Options{Limit: "15", Epsilon: 0.01}, profit: "13"},
		{name: "rounded", model: tooPrecise, profit: "8", code: "rounded-number"},
		{name: "syntax", model: sound + "}", code: "syntax"},
		{name: "unknown element", model: sound, options: blmc.Options{Require: []string{"d"}},
			code: "unknown-reference"},
		{name: "damaged lock", model: sound, lock: "{", code: "bad-lock"},
		{name: "found by search", model: sound + atLeastTwo, options: blmc.Options{Variables: limit("8")},
			code: "infeasible"},
		// The checker sees only that a costs more than the limit, and would advise a limit that leaves out b.
		{name: "found by the checker", model: sound,
			options: blmc.Options{Variables: limit("3"), Require: []string{"a"}},
			code:    "infeasible"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for name, content := range map[string]string{"main.blm.hcl": c.model, "blm.lock.json": c.lock} {
				if content == "" {
					continue
				}
				if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			got, code := agreed(t, ".", c.options), ""
			if len(got.Diagnostics) > 0 {
				code = got.Diagnostics[0].Code
			}
			if got.Profit != c.profit || code != c.code || got.Rounded != (code == "rounded-number") ||
				got.Infeasible != (code == "infeasible") {
				t.Errorf("got %+v", got)
			}
		})
	}
}
