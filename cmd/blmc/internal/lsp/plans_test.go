package lsp

import (
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	people = "name,rate\nAna,1\nBo,2\n"
	// The best plan has Ana do a and then b. That leaves no time for c, and allows three chairs.
	planned = `budget {
  unlimited = true
}
report {
  profit = "Revenue"
}
timeline "sprint" {
  periods = ["S1", "S2"]
}
table "people" {
  path = "people.csv"
  key  = "name"
}
variable "room" {
  default = 1
}
element "task" {
  for_each = { a = [], b = ["a"], c = ["b"] }
  options  = { person = table.people, way = ["slow"] }
  duration = 1
  deadline = "S2"
  after    = each.value
  profit   = 10 - option.person.value.rate - option.sprint.index
}
element "chair" {
  profit = 1
  units {
    max = 5
  }
}
constraint "load" {
  by  = ["sprint", "person"]
  max = var.room
}
constraint "seats" {
  members = [element.chair]
  count   = "units"
  at_most {
    members = [element.task]
    plus    = 1
  }
}
scenario "more" {
  description = "Twice the room"
  variables   = { room = 2 }
  exclude     = ["c", "chair"]
}
`
)

func TestCompletionInAPlan(t *testing.T) {
	c := start(t, "people.csv", people)
	c.edit(mainFile, planned)
	c.diagnostics(mainFile, c.version)
	const profit = "10 - option.person.value.rate - option.sprint.index"
	for _, test := range []struct{ old, typed, want string }{
		{profit, "‸", "option option.person.key option.way.index option.sprint.index ..."},
		{profit, "option.‸", "sprint person way"},
		{profit, "option.person.‸", "key value"},
		{profit, "option.sprint.in‸", "key value index"},
		{profit, "option.person.value.‸", "name rate"},
		{profit, "option.nobody.‸", ""},
		{`deadline = "S2"`, `deadline = "‸"`, "S1 S2"},
		{"after    = each.value", `after = ["‸"]`, "a b c"},
		{"after    = each.value", "after = [‸", "element.chair ..."},
		{"max = 5", "‸", "min max step"},
		{"max = 5", "max = option.‸", "sprint"},
		{`["sprint", "person"]`, `["sprint", "‸"]`, "person sprint way"},
		{"max = var.room", "max = each.value.‸", "sprint person"},
		{"max = var.room", `timing = "‸"`, "every spread start end"},
		{"plus    = 1", "‸", "where sum count times plus"},
		{"plus    = 1", `sum = "‸"`, "cost profit ..."},
		{"{ room = 2 }", "{ ‸ }", "room"},
		{`["c", "chair"]`, `["‸"]`, "task a b c chair"},
		{`profit = "Revenue"`, "‸", "title profit"},
	} {
		c.expectCompletions(strings.Replace(planned, test.old, test.typed, 1), test.want)
	}
}

func TestHoverInAPlanCountsElements(t *testing.T) {
	c := start(t, "people.csv", people)
	for excerpt, want := range map[string]string{
		`element "ta‸sk"`:       "3 elements, 2 selected\n\n- `element.task[\"a\"]`: cost 0, revenue 9, **selected**: person Ana, way slow, S1\n",
		`["‸c", "chair"]`:       "revenue 9 for the first of 4 options, **not selected**\n\nComes after `element.task[\"b\"]`.",
		`["c", "ch‸air"]`:       "revenue 3, **selected**: 3 units\n\nThe best selection has revenue 20 and costs 0.",
		`un‸its {`:              "**selected**: 3 units",
		`option.per‸son`:        "`option.person`: 2 values\n\n- Ana: 2 selected\n- Bo: 0 selected",
		`option.sprint.ind‸ex`:  "`index`: The place",
		`timeline "spr‸int"`:    "2 periods\n\n- S1: 1 running\n- S2: 1 running",
		`deadline = "S‸2"`:      "`timeline.sprint`: 2 periods",
		`constraint "lo‸ad"`:    "`constraint.load[\"S1 / Ana\"]`: 3 elements, max 1, **1 selected**",
		`at_m‸ost`:              "**count of units 3 of 3**",
		`scenario "mo‸re"`:      "Twice the room",
		`variables   = { ro‸om`: "`var.room` = `1`",
		`rep‸ort`:               "`report`: The words",
	} {
		if got := c.hover(markFirst(planned, excerpt)); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", excerpt, got, want)
		}
	}
}

func TestDefinitionInAPlan(t *testing.T) {
	c := start(t, "people.csv", people)
	for excerpt, want := range map[string]string{
		"option.per‸son":        "main.blm.hcl 18:15-18:21",
		"option.sprint.ind‸ex":  "main.blm.hcl 6:0-6:17",
		`deadline = "S‸2"`:      "main.blm.hcl 6:0-6:17",
		`["spr‸int", "person"]`: "main.blm.hcl 6:0-6:17",
		`["sprint", "per‸son"]`: "main.blm.hcl 18:15-18:21",
		"{ ro‸om = 2":           "main.blm.hcl 13:0-13:15",
		`["c", "ch‸air"]`:       "main.blm.hcl 24:0-24:15",
	} {
		if got := c.definition(mainFile, markFirst(planned, excerpt)); got != want {
			t.Errorf("%s: got %s, want %s", excerpt, got, want)
		}
	}
}

func TestAPlainClientGetsAFlatOutlineOfTheFirstKinds(t *testing.T) {
	c := startWith(t, object{}, "people.csv", people)
	var symbols []protocol.SymbolInformation
	c.call("textDocument/documentSymbol", c.edit(mainFile, planned+"include \"rules\" {\n  source = \"absent\"\n}\n"), &symbols)
	var names []string
	for _, symbol := range symbols {
		if symbol.Kind < 1 || symbol.Kind > 18 || symbol.Location.URI != c.uri(mainFile) {
			t.Errorf("got %+v", symbol)
		}
		if symbol.ContainerName != nil {
			symbol.Name = *symbol.ContainerName + ">" + symbol.Name
		}
		names = append(names, symbol.Name)
	}
	const want = "budget report sprint people room task task>person task>way chair chair>units load seats seats>at_most more rules"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAClientGetsTheKindsThatItLists(t *testing.T) {
	kinds := object{"valueSet": []int{5, 17, 19}}
	c := startWith(t, object{"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds}})
	var symbols []protocol.DocumentSymbol
	c.call("textDocument/documentSymbol", c.edit(mainFile, "element \"e\" {}\nconstraint \"c\" {}\n"), &symbols)
	if len(symbols) != 2 || symbols[0].Kind != protocol.SymbolKindObject || symbols[1].Kind != protocol.SymbolKindBoolean {
		t.Errorf("got %+v", symbols)
	}
}

func TestHoverIsPlainUnlessMarkdownIsPreferred(t *testing.T) {
	for _, formats := range [][]string{nil, {"plaintext"}, {"plaintext", "markdown"}} {
		c := startWith(t, object{"hover": object{"contentFormat": formats}}, "jobs.csv", twoJobs)
		got := c.hover(markFirst(grouped, `element "ca‸che"`)) + "|" + c.hover(markFirst(grouped, "v‸ar.weeks"))
		const want = "element.cache: cost 3, profit 2, selected\n\nThe best selection has profit 11 and costs 10 of 10.|" +
			"var.weeks = 4\n\nHow <long>"
		var result struct{ Contents struct{ Kind string } }
		c.call("textDocument/hover", c.edit(mainFile, markFirst(grouped, "v‸ar.weeks")), &result)
		if got != want || result.Contents.Kind != "plaintext" {
			t.Errorf("%v: got %s %q", formats, result.Contents.Kind, got)
		}
	}
}
