package lsp

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const everything = jobs + `variable "weeks" {
  default     = 4
  description = "How <long>"
}
locals {
  rate = var.weeks / 8
}
element "cache" {
  cost   = local.rate * 6
  profit = 2
  labels = { team = "web", "cost centre" = "a" }
}
`

type completions struct {
	Items []struct {
		Label    string
		TextEdit protocol.TextEdit
	}
}

func TestCompletion(t *testing.T) {
	c := start(t, "jobs.csv", twoJobs, "other.blm.hcl", everything)
	c.edit(mainFile, "table \"t\" {\n  path = \"jobs.csv\"\n}\n") // as it is before its key is typed
	c.diagnostics(mainFile, c.version)
	const repeated = "element \"e\" {\n  for_each = table.jobs\n"
	for text, want := range map[string]string{
		"‸":                               "budget element group constraint timeline report table variable locals scenario include",
		"budget {\n  cap = 1\n  li‸\n}\n": "limit min unit minimize unlimited hours_per_day days_per_week keep_within",
		"budget { ‸":                      "limit cap min unit minimize unlimited hours_per_day days_per_week keep_within",
		"variable \"v\" {\n  validation {\n    ‸":                      "condition error_message",
		"group \"g\" {\n  element \"e\" {\n    cost = \"\n  }\n  ‸\n}": "cap where element group ...",
		"budget {\n  limit = ‸\n}\n":                                   "var.weeks local.rate table.jobs max lookup ...",
		"budget {\n  limit = 1 -var.w‸\n}\n":                           "weeks",
		"budget {\n  unit = \"😀${local.‸}\"\n}\n":                      "rate",
		"group \"g\" {\n  members = [\n    element.‸":                  "job cache",
		"variable \"v\" {\n  type = ‸\n}\n":                            "number map ...",
		repeated + "  cost = each.‸\n}\n":                              "key value",
		repeated + "  cost = max(each.value.r‸\n}\n":                   "id run_time value région",
		repeated + "  cost = each.value[\"Run T‸":                      "id Run Time value région",
		"locals {\n  a = table.jobs[var.x].‸\n}\n":                     "id run_time value région",
		"table \"t\" {\n  path = \"jobs.csv\"\n  key = \"‸\"\n}\n":     "id Run Time value région",
		"group \"g\" {\n  by = \"‸\"\n}\n":                             "Run Time cost centre id région team value",
		"group \"g\" {\n  where = \"cost > 1 and ‸\"\n}\n":             "run_time team profit ...",
		"group \"g\" {\n  where = \"cost > var.‸\"\n}\n":               "weeks",
		"group \"g\" {\n  where = \"team = '‸'\"\n}\n":                 "",
		"budget {\n  limit = 1 # var.‸\n}\n":                           "",
		"constraint \"c\" {\n  ‸":                                      "max min sum mean members where by values timing at_most ...",
		"constraint \"c\" {\n  sum = \"‸\"\n}\n":                       "Run Time cost centre id région team value cost profit",
		"constraint \"c\" {\n  by = \"‸\"\n}\n":                        "Run Time cost centre id région team value",
		"constraint \"c\" {\n  where = \"‸\"\n}\n":                     "run_time team profit ...",
		"constraint \"c\" {\n  members = [‸":                           "element.job element.cache each.key ...",
		"locals {\n  a = constraint.‸\n}\nconstraint \"c\" {}\n":       "",
		"group \"g\" {\n  ‸":                                           "limit ...",
		repeated + "  ‸":                                               "requires requires_any conflicts allow_negative_profit ...",
		repeated + "  requires_any = [‸":                               "element.job element.cache each.value ...",
		"# ‸":                                                          "",
		"element \"‸\" {\n}\n":                                         "",
	} {
		c.expectCompletions(text, want)
	}
}

// expectCompletions checks the labels that are offered at the ‸ in a text. A list that ends in ... need only be among them.
func (c *client) expectCompletions(text, want string) {
	c.Helper()
	var list completions
	at := c.edit(mainFile, text)
	c.diagnostics(mainFile, c.version)
	c.call("textDocument/completion", at, &list)
	var labels []string
	for _, item := range list.Items {
		labels = append(labels, item.Label)
	}
	some, partial := strings.CutSuffix(want, " ...")
	missing := slices.ContainsFunc(strings.Fields(some), func(label string) bool { return !slices.Contains(labels, label) })
	if partial && missing || !partial && strings.Join(labels, " ") != want {
		c.Errorf("%q: got %v, want %s", text, labels, want)
	}
}

func TestCompletionReplacesTheWordWithASnippet(t *testing.T) {
	c := connect(t, Options{})
	c.call("initialize", object{"capabilities": object{"textDocument": object{"completion": object{"completionItem": object{"snippetSupport": true}}}}}, new(object))
	var list completions
	c.call("textDocument/completion", c.edit(mainFile, "/*😀*/ ele‸"), &list)
	if edit := list.Items[1].TextEdit; where(edit.Range) != "0:7-0:10" || edit.NewText != "element \"${1:name}\" {\n\tcost = $2\n\tprofit = $3\n}" {
		t.Errorf("got %+v", edit)
	}
}

// markFirst puts the cursor into the first place in text that reads as the marked excerpt does.
func markFirst(text, excerpt string) string {
	return strings.Replace(text, strings.Replace(excerpt, "‸", "", 1), excerpt, 1)
}

const grouped = budget + everything + "group \"g\" {\n  cap     = min(1, 2)\n  members = [element.job[\"j1\"], element.job[\"j2\"]]\n}\n"

// hover waits for the solve.
func (c *client) hover(marked string) string {
	at := c.edit(mainFile, marked)
	for {
		var result struct{ Contents struct{ Value string } }
		c.call("textDocument/hover", at, &result)
		if !strings.Contains(strings.ToLower(result.Contents.Value), "still") {
			return result.Contents.Value
		}
	}
}

func TestHover(t *testing.T) {
	c := start(t, "jobs.csv", twoJobs)
	hover := c.hover
	for excerpt, want := range map[string]string{
		`element "ca‸che"`:  "`element.cache`: cost 3, profit 2, **selected**\n\nThe best selection has profit 11 and costs 10 of 10.",
		`pro‸fit = 2`:       "`profit`: What selecting",
		`element "j‸ob"`:    "2 elements, 1 selected\n\n- `element.job[\"j2\"]`: cost 7, profit 9, **selected**\n- `element.job[\"j1\"]`",
		`element.job["j‸1"`: "`element.job[\"j1\"]`: cost 6, profit 5, **not selected**\n\nThe best",
		`group "‸g"`:        "`group.g`: 2 elements, cap 1, **1 selected**",
		`‸budget`:           "`budget`: limit 10",
		`v‸ar.weeks`:        "`var.weeks` = `4`\n\nHow &lt;long&gt;",
		`local.ra‸te`:       "`local.rate` = `0.5`",
		`table.jobs‸`:       "Columns: id, Run Time, value and région.",
		`m‸in(`:             "`min(",
	} {
		if got := hover(markFirst(grouped, excerpt)); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", excerpt, got, want)
		}
	}
	for change, want := range map[string]string{"limit = 9": "profit 2, **not selected**", "limit = ": "has errors"} {
		if got := hover(markFirst(strings.Replace(grouped, "limit = 10", change, 1), `"ca‸che"`)); !strings.Contains(got, want) {
			t.Errorf("with %s: got %q", change, got)
		}
	}
	if got := hover(grouped + "\n‸"); got != "" {
		t.Errorf("between blocks: got %q", got)
	}
}

// definition returns the files and ranges that the ‸ in a text leads to.
func (c *client) definition(name, marked string) (got string) {
	var locations []protocol.Location
	at := c.edit(name, marked)
	c.diagnostics(name, c.version)
	c.call("textDocument/definition", at, &locations)
	for _, l := range locations {
		got += path.Base(l.URI) + " " + where(l.Range)
	}
	return got
}

func TestDefinition(t *testing.T) {
	c := start(t, "jobs.csv", twoJobs, "other.blm.hcl", "\nlocals {\n  /*😀*/ far = 1\n}\n")
	model := grouped + "group \"w\" {\n  where = \"cost > local.far\"\n}\n"
	for excerpt, want := range map[string]string{
		"var.we‸eks":        "main.blm.hcl 12:0-12:16",
		"‸table.jobs":       "main.blm.hcl 3:0-3:12",
		"each.value.ru‸n":   "main.blm.hcl 8:13-8:23",
		"local.f‸ar":        "other.blm.hcl 2:9-2:12",
		`element.j‸ob["j2"`: "jobs.csv 2:0-2:9",
		`element.job[‸"j2"`: "jobs.csv 2:0-2:9",
		`"jobs‸.csv"`:       "jobs.csv 0:0-0:0",
		"lim‸it":            "",
	} {
		if got := c.definition(mainFile, markFirst(model, excerpt)); got != want {
			t.Errorf("%s: got %s, want %s", excerpt, got, want)
		}
	}
	if got := c.definition("prod.blmvars", "we‸eks = 1\n"); got != "main.blm.hcl 12:0-12:16" {
		t.Errorf("from a variable file: got %s", got)
	}
}

func TestOutline(t *testing.T) {
	c := start(t, "a.blm.hcl", budget+"locals {\n  elsewhere = 1\n}\n")
	var symbols []protocol.DocumentSymbol
	c.call("textDocument/documentSymbol", c.edit(mainFile, "group \"g\" {\n  group \"h\" {}\n  element \"e\" {\n    cost =\n  }\n}\n"+budget), &symbols)
	var flatten func([]protocol.DocumentSymbol) string
	flatten = func(symbols []protocol.DocumentSymbol) (s string) {
		for _, symbol := range symbols {
			s += fmt.Sprintf("(%s %s%s)", symbol.Name, where(symbol.Range), flatten(symbol.Children))
		}
		return s
	}
	if got := flatten(symbols); got != "(g 0:0-5:1(h 1:2-1:14)(e 2:2-4:3))(budget 6:0-8:1)" {
		t.Errorf("got %s", got)
	}
}

func TestFormatting(t *testing.T) {
	c := start(t)
	var edits []protocol.TextEdit
	c.call("textDocument/formatting", c.edit(mainFile, "budget {\r\nunit=\"😀\"\r\n}\r\n"), &edits)
	if len(edits) != 1 || where(edits[0].Range) != "1:0-1:9" || edits[0].NewText != `  unit = "😀"` {
		t.Errorf("got %+v", edits)
	}
	if c.call("textDocument/formatting", c.edit(mainFile, "budget {\nunit=\n}\n"), &edits); len(edits) > 0 {
		t.Errorf("with a syntax error: got %+v", edits)
	}
}
