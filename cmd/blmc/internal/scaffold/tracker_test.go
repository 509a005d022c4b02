package scaffold

import (
	"os"
	"strings"
	"testing"
)

const jira = `Summary,Issue key,Issue id,Status,Priority,Votes,Original Estimate,Inward issue link (Blocks),Inward issue link (Blocks),Outward issue link (Blocks)
Login,A-1,101,Done,High,0,28800,,,A-2
Cart,A-2,102,To Do,Low,0,14400,A-1,,A-3
Pay,A-3,103,To Do,Highest,2,14400,OPS-7,A-2,
Theme,A-4,104,To Do,High,0,18000,,,
`

func TestGuessesThatChangeTheAnswer(t *testing.T) {
	const statuses = "id,cost,value,status\na,1,9,Done\nb,1,4,Open\nc,1,2,\nd,1,8,Won't Do\n"
	const own = "id,cost,value,Tila\na,1,9,Valmis\nb,1,7,Hylätty\nc,1,2,Avoin\nd,1,1,Avoin\n"
	const thousands = "id,Cost ($000),score\na,4500,9\nb,800,4\nc,1500,6\n"
	const days = "id,estimate,value\na,1d,5\nb,2d 4h,9\nc,6h,2\nd,1w,20\n"
	for name, c := range map[string]struct {
		table      string
		request    Request
		want, note string
	}{
		"jira":                    {jira, Request{Limit: "8h"}, "A-2 A-3 = 10", `"OPS-7"`},
		"jira, in seconds":        {jira, Request{Limit: "7h"}, "A-4 = 5", "read as seconds"},
		"jira, no links":          {jira, Request{Limit: "7h", Requires: None}, "A-3 = 8", `1 row with Status "Done"`},
		"jira, other unit":        {jira, Request{Limit: "18s", Unit: "ms"}, "A-4 = 5", ""},
		"finished":                {statuses, Request{Limit: "2"}, "b c = 6", "--status none"},
		"finished and kept":       {statuses, Request{Limit: "2", Status: None}, "a d = 17", ""},
		"none finished yet":       {"id,cost,value,status,needs\na,1,1,Open,\nb,1,4,Open,a\nc,2,2,Open,\n", Request{}, "a b = 5", ""},
		"all finished":            {"id,cost,value,status\na,1,9,Done\nb,1,4,Done\n", Request{}, "a = 9", ""},
		"ticked off":              {"id,cost,value,Done\na,1,9,TRUE\nb,1,4,FALSE\nc,1,2,FALSE\n", Request{}, "b = 4", "Left out 1 row"},
		"direct":                  {"id,cost,value,depends_on\na,2,1,\nb,1,9,a\nc,2,5,\n", Request{Limit: "3"}, "a b = 10", ""},
		"numbered":                {"id;cost;value;needs\n1;2;-3;\n2;3;;\n3;1;9;1,2\n4;6;5;\n", Request{Limit: "6"}, "1 2 3 = 6", "counts 0"},
		"numbered, filtered":      {"id;cost;value;needs;state\n1;2;1;;done\n20;3;1;;open\n3;1;9;1,20;open\n4;3;5;;open\n", Request{Limit: "4"}, "20 3 = 10", ""},
		"by title":                {"id,task,cost,value,after\n1,Buy land,2,0,\n2,Build it,1,9,Buy land\n3,Rest,2,5,\n", Request{Limit: "3"}, "Build it Buy land = 9", ""},
		"with spaces":             {"id,cost,value,deps\nA-1,1,1,-\nA-2,1,1,none\nA-3,1,9,A-1 A-2\nA-4,1,3,\n", Request{Limit: "3"}, "A-1 A-2 A-3 = 11", ""},
		"reversed":                {"id,cost,value,Blocks\na,2,1,b\nb,1,9,\nc,2,5,\n", Request{Limit: "2"}, "c = 5", ""},
		"named by a flag":         {"id,cost,value,first\na,2,1,\nb,1,9,a\nc,2,5,\n", Request{Limit: "2", Requires: "first"}, "c = 5", ""},
		"no keys in it":           {"id,cost,value,requires\na,2,1,a permit\nb,1,9,rain\n", Request{}, "b = 9", `"requires" is not used`},
		"unestimated":             {"id,cost,value,blocked by\na,tbd,1,\nb,1,9,a\nc,2,5,\nd,2,1,\n", Request{Limit: "3"}, "c = 5", "cannot be selected"},
		"unestimated blocker":     {"id,cost,value,blocks\na,,1,b\nb,1,9,\nc,2,5,\nd,2,1,\n", Request{Limit: "3"}, "c = 5", "no cost at"},
		"conflicts":               {"id,cost,value,conflicts with\na,1,5,b; x\nb,1,4,\nc,1,1,\nx,,1,\n", Request{Limit: "2"}, "a c = 6", ""},
		"github":                  {"number,state,Size,Priority,Depends on\n11,OPEN,S,P2,\n12,OPEN,L,P0,#11 #13\n13,CLOSED,M,P1,\n14,OPEN,XL,P1,\n", Request{Limit: "8"}, "11 12 = 11", ""},
		"losses":                  {"id,cost,profit\na,1,-5\nb,1,4\nc,9,1\n", Request{Limit: "2"}, "b = 4", ""},
		"no costs":                {"id,votes\na,5\nb,4\nc,1\n", Request{Cost: None, Limit: "2"}, "a b = 9", ""},
		"no profits":              {"id,cost,votes\na,5,9\nb,1,1\nc,2,\n", Request{Profit: None, Limit: "5"}, "b c = 2", ""},
		"working days":            {days, Request{Limit: "48h"}, "a d = 25", "8 working hours"},
		"shorter days":            {days, Request{Limit: "48h", HoursPerDay: 6, DaysPerWeek: 4}, "a b d = 34", ""},
		"days in the name":        {"id,Estimate (days),value\na,6,9\nb,5,2\n", Request{Limit: "1w"}, "b = 2", "read as days"},
		"jira, in days":           {jira, Request{Limit: "1d"}, "A-2 A-3 = 10", "8 working hours"},
		"no priority":             {"id,cost,priority\na,1,High\nb,1,\nc,2,Low\n", Request{Limit: "2"}, "a b = 6", "counts 1"},
		"own word":                {own, Request{Limit: "2", Status: "Tila", Finished: []string{"valmis"}}, "b c = 9", ""},
		"own words":               {own, Request{Limit: "2", Finished: []string{"Valmis, Hylätty"}}, "c d = 3", `Tila "Valmis" or "Hylätty"`},
		"word not seen yet":       {statuses, Request{Limit: "1", Status: "status", Finished: []string{"Live"}}, "a = 9", `status "Done" and "Won't Do" stay`},
		"unknown status":          {"id,cost,value,status\na,1,9,Live\nb,1,4,Open\nc,1,2,Done\n", Request{Limit: "1"}, "a = 9", `"Live" stay`},
		"status by its cells":     {"id,cost,value,Vaihe\na,1,9,Done\nb,1,4,To Do\nc,1,2,To Do\n", Request{Limit: "1"}, "b = 4", ""},
		"ending by its dates":     {"id,cost,value,status,closed\na,1,9,Live,2026-01-02\nb,1,4,Open,\nc,1,2,Done,2026-01-01\nd,1,1,Open,\n", Request{Limit: "1"}, "b = 4", `"Done" or "Live"`},
		"any date":                {"id,cost,value,Valmistui\na,1,9,2.1.2026\nb,1,4,\nc,1,2,\n", Request{Limit: "1", Status: "Valmistui"}, "b = 4", "a date in Valmistui"},
		"planned date":            {"id,cost,value,Completion date\na,1,9,2027-01-02\nb,1,4,\n", Request{Limit: "1"}, "a = 9", ""},
		"any tick":                {"id,cost,value,Tehty\na,1,9,x\nb,1,4,\nc,1,2,\n", Request{Limit: "1", Status: "Tehty"}, "b = 4", ""},
		"stored percent":          {"id,cost,value,% done\na,1,9,1\nb,1,4,0.5\nc,1,2,0\n", Request{Limit: "1"}, "b = 4", ""},
		"where":                   {own, Request{Limit: "2", Where: "tila = 'Avoin' or value > 8"}, "a c = 11", "fail --where: 1 row"},
		"where and status":        {statuses, Request{Limit: "1", Where: "value = 9 or value = 2"}, "c = 2", ""},
		"where hides a fault":     {"id,cost,value\n(unit),EUR,points\na,1,2\nb,2,3\n", Request{Limit: "1", Where: "id != '(unit)'"}, "a = 2", ""},
		"needed but not wanted":   {"id,cost,value,needs,area\nlogin,1,1,,x\nlogout,1,9,login,y\nc,1,2,,y\n", Request{Limit: "1", Where: "area = 'y'"}, "logout = 9", `"login"`},
		"rank":                    {"id,cost,rank\na,1,3\nb,1,1\nc,1,\nd,1,2\n", Request{Limit: "2", Profit: "rank", ReverseProfit: new(true)}, "b d = 5", ""},
		"rank as it is":           {"id,cost,rank\na,1,3\nb,1,1\n", Request{Limit: "1", Profit: "rank"}, "a = 3", "--reverse-profit"},
		"levels":                  {"id,cost,priority\na,1,4\nb,1,1\n", Request{Limit: "1"}, "b = 4", "1 counts as the best"},
		"levels, larger first":    {"id,cost,priority\na,1,4\nb,1,1\n", Request{Limit: "1", ReverseProfit: new(false)}, "a = 4", ""},
		"numbered words":          {"id,cost,priority\na,1,3 - Kun ehtii\nb,1,1 - Heti\n", Request{Limit: "1"}, "b = 5", ""},
		"words in reverse":        {"id,cost,risk\na,1,High\nb,1,Low\nc,1,Medium\n", Request{Limit: "1", Profit: "risk", ReverseProfit: new(true)}, "b = 3", ""},
		"own scales":              {"id,Koko,Arvo\na,iso,suuri\nb,pieni,suuri\nc,pieni,vähän\n", Request{Limit: "2", Cost: "Koko", Profit: "Arvo", Scale: []string{"pieni,iso", "vähän,suuri"}}, "b c = 3", ""},
		"undecided size":          {"id,size,value\na,TBD,9\nb,S,1\nc,L,2\n", Request{Limit: "2"}, "b = 1", `"TBD" at`},
		"thousands":               {thousands, Request{Limit: "$2.5M"}, "b c = 10", "multiplies"},
		"thousands in full":       {thousands, Request{Limit: "2500000"}, "b c = 10", "multiplies"},
		"thousands as written":    {thousands, Request{Limit: "2500"}, "b c = 10", "both in thousands"},
		"minutes and seconds":     {"id,time,value\na,2:30,5\nb,1:15,3\nc,1:20,3\n", Request{Limit: "155s", Unit: "m"}, "b c = 6", ""},
		"titles after keys":       {"id,cost,value,blocked by\nA-1,2,1,\nA-2,1,9,A-1: Tables (open)\nA-3,2,5,\n", Request{Limit: "2"}, "A-3 = 5", ""},
		"printed lists":           {"id,cost,value,deps\na,2,1,[]\nb,1,9,['a']\nc,2,5,[]\n", Request{Limit: "2"}, "c = 5", ""},
		"numbers in any language": {"id,cost,value,Edeltäjä\n1,2,1,\n2,1,9,1\n3,2,5,\n4,2,1,\n", Request{Limit: "1"}, "2 = 9", `"Edeltäjä" looks like links`},
		"mandatory":               {"id,cost,value,Mandatory\na,1,1,yes\nb,1,2,\n", Request{Limit: "1"}, "b = 2", "required = coalesce(each.value.mandatory, false)"},
		"calendar days":           {"id,duration,value\na,1d 13h,5\nb,20h,2\n", Request{Limit: "56h"}, "a = 5", "24 hours"},
	} {
		t.Run(name, func(t *testing.T) {
			o := draftOf(t, "rows.csv", c.table, c.request)
			o.check(t, c.want, c.note)
			// With the limit that it chooses, the model must have no warning.
			c.request.Limit = ""
			if o := draftOf(t, "rows.csv", c.table, c.request); len(o.findings) > 0 {
				t.Error(o)
			}
		})
	}
}

func TestTheModelFollowsTheNextExport(t *testing.T) {
	o := draftOf(t, "rows.csv", jira, Request{Limit: "7h"})
	for _, c := range []struct{ export, want string }{
		{strings.Replace(jira, "102,To Do", "102,Done", 1), "A-3 = 8"},
		{strings.Replace(jira, "104,To Do", "104,Cancelled", 1), "A-2 = 2"},
		{strings.Replace(jira, "OPS-7,A-2", "OPS-7,A-22", 1), "Unknown element"},
		{strings.Replace(jira, "102,To Do", "102,Done", 1) + "Keys,OPS-7,107,To Do,Low,0,14400,,,\n", "A-4 = 5"},
	} {
		if err := os.WriteFile(o.from, []byte(c.export), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := o.best(t); got != c.want {
			t.Errorf("got %s, want %s from\n%s", got, c.want, c.export)
		}
	}
}
