package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/blm-lang/blmc/internal/report"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"blmc": main}) }

// TestScripts runs testdata/script. BLMC_UPDATE=1 rewrites the files that a failing cmp names.
// In a script, $EXAMPLES and $SHARED are directories, and [shared] holds where the latter exists.
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	shared := filepath.Join(root, "..", "shared")
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		UpdateScripts:       os.Getenv("BLMC_UPDATE") != "",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": jsonField},
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("SHARED", shared)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "shared" {
				return false, errors.New("unknown condition " + name)
			}
			_, err := os.Stat(filepath.Join(shared, "cases"))
			return err == nil, nil
		},
	})
}

// exits is `exits CODE PROGRAM ARGS...`: exec, with the exit code that is expected.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS...")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// jsonField is `json PATH VALUE`: the last output is one JSON document, and has that value at
// a path such as selected.0.address. A string is given bare, anything else as compact JSON.
// The step `length` counts an array. One of blmc's own documents must also fit the schema.
func jsonField(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: json PATH VALUE")
	}
	var value json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &value))
	if strings.HasPrefix(string(value), "{\n  \"format_version\": \""+report.FormatVersion) {
		ts.Check(checkSchema("", string(value)))
	}
	for step := range strings.SplitSeq(args[0], ".") {
		value = jsonStep(ts, value, step)
	}
	compact, err := json.Marshal(value)
	ts.Check(err)
	got := string(compact)
	if value[0] == '"' {
		ts.Check(json.Unmarshal(value, &got))
	}
	if got != args[1] {
		ts.Fatalf("%s is %s, want %s", args[0], got, args[1])
	}
}

func jsonStep(ts *testscript.TestScript, value json.RawMessage, step string) json.RawMessage {
	var items []json.RawMessage
	var members map[string]json.RawMessage
	if json.Unmarshal(value, &items) == nil && items != nil {
		if step == "length" {
			return json.RawMessage(strconv.Itoa(len(items)))
		}
		if index, err := strconv.Atoi(step); err == nil && index < len(items) {
			return items[index]
		}
	} else if json.Unmarshal(value, &members) == nil && members[step] != nil {
		return members[step]
	}
	ts.Fatalf("no %s in %s", step, value)
	return nil
}
