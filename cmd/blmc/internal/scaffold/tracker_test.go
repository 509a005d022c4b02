package scaffold

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/project"
)

// start writes the model of a table, and returns its directory. With the limit that it chose, the model must have no warning.
func start(t *testing.T, contents string, request Request) (string, *Proposal) {
	t.Helper()
	dir := t.TempDir()
	request.From = filepath.Join(dir, "rows.csv")
	if err := os.WriteFile(request.From, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	proposal, findings := FromTable(t.Context(), filepath.Join(dir, "main.blm.hcl"), request)
	if proposal == nil || len(findings) > 0 && request.Limit == "" {
		t.Fatalf("%+v", findings)
	}
	if err := Create(proposal.Files); err != nil {
		t.Fatal(err)
	}
	return dir, proposal
}

// best returns the keys and the profit of a model's best selection.
func best(t *testing.T, dir string) string {
	t.Helper()
	p := project.Load(t.Context(), dir, project.Options{})
	if p.Program == nil {
		return p.Diagnostics[0].Summary
	}
	solution, err := engine.Solve(t.Context(), p.Program.Instance, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for _, i := range solution.Selected {
		keys = append(keys, p.Model.Elements[i].Address.Key)
	}
	return strings.Join(keys, " ") + " = " + p.Program.Answer(solution).Profit.String()
}

const jira = `Summary,Issue key,Issue id,Status,Priority,Votes,Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks)
Login,A-1,101,Done,High,0,28800,,,A-2
Cart,A-2,102,To Do,Low,0,14400,A-1,,A-3
Pay,A-3,103,To Do,Highest,2,14400,OPS-7,A-2,
Theme,A-4,104,To Do,High,0,18000,,,
`

func TestGuessesThatChangeTheAnswer(t *testing.T) {
	const statuses = "id,cost,value,status\na,1,9,Done\nb,1,4,Open\nc,1,2,\nd,1,8,Won't Do\n"
	const days = "id,estimate,value\na,1d,5\nb,2d 4h,9\nc,6h,2\nd,1w,20\n"
	for name, c := range map[string]struct {
		table      string
		request    Request
		want, note string
	}{
		"jira":                {jira, Request{Limit: "8h"}, "A-2 A-3 = 10", `"OPS-7"`},
		"jira, in seconds":    {jira, Request{Limit: "7h"}, "A-4 = 5", "read as seconds"},
		"jira, no links":      {jira, Request{Limit: "7h", Requires: None}, "A-3 = 8", `1 row with Status "Done"`},
		"jira, other unit":    {jira, Request{Limit: "18s", Unit: "ms"}, "A-4 = 5", ""},
		"finished":            {statuses, Request{Limit: "2"}, "b c = 6", "--status none"},
		"finished and kept":   {statuses, Request{Limit: "2", Status: None}, "a d = 17", ""},
		"none finished yet":   {"id,cost,value,status,needs\na,1,1,Open,\nb,1,4,Open,a\nc,2,2,Open,\n", Request{}, "a b = 5", ""},
		"all finished":        {"id,cost,value,status\na,1,9,Done\nb,1,4,Done\n", Request{}, "a = 9", ""},
		"ticked off":          {"id,cost,value,Done\na,1,9,TRUE\nb,1,4,FALSE\nc,1,2,FALSE\n", Request{}, "b = 4", "Left out 1 row"},
		"direct":              {"id,cost,value,depends_on\na,2,1,\nb,1,9,a\nc,2,5,\n", Request{Limit: "3"}, "a b = 10", ""},
		"numbered":            {"id;cost;value;needs\n1;2;-3;\n2;3;;\n3;1;9;1,2\n4;6;5;\n", Request{Limit: "6"}, "1 2 3 = 6", "counts 0"},
		"numbered, filtered":  {"id;cost;value;needs;state\n1;2;1;;done\n20;3;1;;open\n3;1;9;1,20;open\n4;3;5;;open\n", Request{Limit: "4"}, "20 3 = 10", ""},
		"by title":            {"id,task,cost,value,after\n1,Buy land,2,0,\n2,Build it,1,9,Buy land\n3,Rest,2,5,\n", Request{Limit: "3"}, "Build it Buy land = 9", ""},
		"with spaces":         {"id,cost,value,deps\nA-1,1,1,-\nA-2,1,1,none\nA-3,1,9,A-1 A-2\nA-4,1,3,\n", Request{Limit: "3"}, "A-1 A-2 A-3 = 11", ""},
		"reversed":            {"id,cost,value,Blocks\na,2,1,b\nb,1,9,\nc,2,5,\n", Request{Limit: "2"}, "c = 5", ""},
		"named by a flag":     {"id,cost,value,first\na,2,1,\nb,1,9,a\nc,2,5,\n", Request{Limit: "2", Requires: "first"}, "c = 5", ""},
		"no keys in it":       {"id,cost,value,requires\na,2,1,a permit\nb,1,9,rain\n", Request{}, "b = 9", `"requires" is not used`},
		"unestimated":         {"id,cost,value,blocked by\na,tbd,1,\nb,1,9,a\nc,2,5,\nd,2,1,\n", Request{Limit: "3"}, "c = 5", "cannot be selected"},
		"unestimated blocker": {"id,cost,value,blocks\na,,1,b\nb,1,9,\nc,2,5,\nd,2,1,\n", Request{Limit: "3"}, "c = 5", "no cost at"},
		"conflicts":           {"id,cost,value,conflicts with\na,1,5,b; x\nb,1,4,\nc,1,1,\nx,,1,\n", Request{Limit: "2"}, "a c = 6", ""},
		"github":              {"number,state,Size,Priority,Depends on\n11,OPEN,S,P2,\n12,OPEN,L,P0,#11 #13\n13,CLOSED,M,P1,\n14,OPEN,XL,P1,\n", Request{Limit: "8"}, "11 12 = 11", ""},
		"losses":              {"id,cost,profit\na,1,-5\nb,1,4\nc,9,1\n", Request{Limit: "2"}, "b = 4", ""},
		"no costs":            {"id,votes\na,5\nb,4\nc,1\n", Request{Cost: None, Limit: "2"}, "a b = 9", ""},
		"no profits":          {"id,cost,votes\na,5,9\nb,1,1\nc,2,\n", Request{Profit: None, Limit: "5"}, "b c = 2", ""},
		"working days":        {days, Request{Limit: "48h"}, "a d = 25", "8 working hours"},
		"shorter days":        {days, Request{Limit: "48h", HoursPerDay: 6, DaysPerWeek: 4}, "a b d = 34", ""},
		"days in the name":    {"id,Estimate (days),value\na,6,9\nb,5,2\n", Request{Limit: "1w"}, "b = 2", "read as days"},
		"jira, in days":       {jira, Request{Limit: "1d"}, "A-2 A-3 = 10", "8 working hours"},
		"no priority":         {"id,cost,priority\na,1,High\nb,1,\nc,2,Low\n", Request{Limit: "2"}, "a b = 6", "counts 1"},
		"calendar days":       {"id,duration,value\na,1d 13h,5\nb,20h,2\n", Request{Limit: "56h"}, "a = 5", "24 hours"},
	} {
		t.Run(name, func(t *testing.T) {
			dir, proposal := start(t, c.table, c.request)
			if got := best(t, dir); got != c.want {
				t.Errorf("got %s, want %s from\n%s", got, c.want, proposal.Files[0].Contents)
			}
			c.request.Limit = ""
			start(t, c.table, c.request)
			if notes := strings.Join(proposal.Notes, "\n"); !strings.Contains(notes, c.note) {
				t.Errorf("no %q in the notes:\n%s", c.note, notes)
			}
		})
	}
}

func TestTheModelFollowsTheNextExport(t *testing.T) {
	dir, _ := start(t, jira, Request{Limit: "7h"})
	for _, c := range []struct{ export, want string }{
		{strings.Replace(jira, "102,To Do", "102,Done", 1), "A-3 = 8"},
		{strings.Replace(jira, "104,To Do", "104,Cancelled", 1), "A-2 = 2"},
		{strings.Replace(jira, "OPS-7,A-2", "OPS-7,A-22", 1), "Unknown element"},
		{strings.Replace(jira, "102,To Do", "102,Done", 1) + "Keys,OPS-7,107,To Do,Low,0,14400,,,\n", "A-4 = 5"},
	} {
		if err := os.WriteFile(filepath.Join(dir, "rows.csv"), []byte(c.export), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := best(t, dir); got != c.want {
			t.Errorf("got %s, want %s from\n%s", got, c.want, c.export)
		}
	}
}
