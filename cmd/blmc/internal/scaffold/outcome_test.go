package scaffold

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2/hclwrite"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/project"
)

// outcome is what came of drafting a model for a table in a directory of its own.
type outcome struct {
	from     string
	proposal *Proposal
	findings []project.Finding
}

func draftOf(t *testing.T, name, contents string, request Request) outcome {
	t.Helper()
	return draftAsking(t, name, contents, request, nil)
}

// draftAsking also writes the model, and holds it to the canonical layout.
func draftAsking(t *testing.T, name, contents string, request Request, ask Asker) outcome {
	t.Helper()
	request.From = filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(request.From, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	proposal, findings, err := FromTable(t.Context(), filepath.Join(filepath.Dir(request.From), "main.blm.hcl"), request, ask)
	if err == nil && proposal != nil {
		err = Create(proposal.Files)
		if model := proposal.Files[0].Contents; !bytes.Equal(model, hclwrite.Format(model)) {
			t.Errorf("the model is not formatted:\n%s", model)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return outcome{request.From, proposal, findings}
}

func (o outcome) String() string {
	var all strings.Builder
	for _, finding := range o.findings {
		fmt.Fprintf(&all, "%s: %s\n", finding.Summary, finding.Detail)
	}
	if o.proposal != nil {
		fmt.Fprintf(&all, "%s\n%s", strings.Join(o.proposal.Notes, "\n"), o.proposal.Files[0].Contents)
	}
	return all.String()
}

// refusal returns the flags of the command that a refusal offers, or else the code and line of each finding.
func (o outcome) refusal() (got string) {
	for _, finding := range o.findings {
		if _, command, found := strings.Cut(finding.Detail, "the command is:"); found {
			return strings.TrimSpace(command)
		}
		got += fmt.Sprintf("%s at %d", finding.Code, finding.Range.Start.Line)
	}
	return got
}

// best returns the keys and the profit of the model's best selection. In a plan, each key has its first and last period.
func (o outcome) best(t *testing.T) string {
	t.Helper()
	p := project.Load(t.Context(), filepath.Dir(o.from), project.Options{})
	if p.Program == nil {
		return p.Diagnostics[0].Summary
	}
	solution, err := engine.Solve(t.Context(), p.Program.Instance, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	answer := p.Program.Answer(solution)
	var keys []string
	for _, entry := range answer.Selected {
		e := &p.Model.Elements[entry]
		key := e.Address.Key
		if e.IsOnTimeline() {
			key += "@" + p.Model.Timeline.Periods[e.Option.Start]
			if e.Option.Duration > 1 {
				key += ".." + p.Model.Timeline.Periods[e.Option.End()]
			}
		}
		keys = append(keys, key)
	}
	return strings.Join(keys, " ") + " = " + answer.Profit.String()
}

// check compares the best selection, or the refusal, and looks for some words in the notes.
func (o outcome) check(t *testing.T, want string, notes ...string) {
	t.Helper()
	if o.proposal == nil {
		if got := o.refusal(); got != want {
			t.Errorf("got %s, want %s from\n%v", got, want, o)
		}
		return
	}
	if got := o.best(t); got != want {
		t.Errorf("got %s, want %s from\n%v", got, want, o)
	}
	for _, note := range notes {
		if all := strings.Join(o.proposal.Notes, "\n"); !strings.Contains(all, note) {
			t.Errorf("no %q in the notes:\n%s", note, all)
		}
	}
}
