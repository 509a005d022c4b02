package lsp

import (
	"path"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	tasks = "id,days,value,ram,team,needs\na,4,1,1GiB,web,\nb,3,9,2GiB,web,a\nc,3,5,4GiB,ops,\nd,2,3,1GiB,ops,\n"
	// Of the selections that meet every rule, a, b and d has the most profit.
	ruled = budget + `table "tasks" {
  path = "tasks.csv"
  key  = "id"
}
element "task" {
  for_each  = table.tasks
  cost      = each.value.days
  profit    = each.value.value
  requires  = each.value.needs
  conflicts = each.key == "a" ? [element.task["c"]] : []
}
group "team" {
  by    = "team"
  limit = 7
}
constraint "memory" {
  sum = "ram"
  max = "5GiB"
}
constraint "short" {
  mean = "days"
  max  = 3.5
}
constraint "fair" {
  by  = "team"
  min = "25%"
}
`
)

func TestHoverOnRules(t *testing.T) {
	c := start(t, "tasks.csv", tasks)
	cheapest := strings.Replace(ruled, "limit = 10", "minimize = true\n  min = 1", 1)
	impossible := strings.Replace(cheapest, `max = "5GiB"`, `min = "6GiB"`, 1)
	for _, test := range []struct{ model, excerpt, want string }{
		{ruled, `"mem‸ory"`, "`constraint.memory`: 4 elements, max 5GiB, **sum of ram 4GiB**\n\nThe best selection has profit 13"},
		{ruled, `me‸an =`, "max 3.5, **mean of days 3**"},
		{ruled, `me‸an =`, "`mean`: A label"},
		{ruled, `"fa‸ir"`, "2 constraints\n\n- `constraint.fair[\"ops\"]`: 2 elements, min 25%, **1 (\\~33.3%) selected**"},
		{ruled, `group "te‸am"`, "`group.team[\"web\"]`: 2 elements, limit 7, **2 selected** at a cost of 7"},
		{ruled, `task["‸c"]`, "**not selected**\n\nConflicts with `element.task[\"a\"]`."},
		{strings.Replace(ruled, "each.value.needs", `["a"]`, 1), `["‸a"]`, "Required by `element.task[\"b\"]`"},
		{cheapest, `‸budget`, "`budget`: least cost\n\nThe cheapest selection costs 6."},
		{impossible, `‸budget`, "No selection meets constraint.memory and 2 links together."},
	} {
		if got := c.hover(markFirst(test.model, test.excerpt)); !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.excerpt, got, test.want)
		}
	}
}

func TestKeysInLinksAreCompletedAndFound(t *testing.T) {
	c := start(t, "tasks.csv", tasks)
	c.edit(mainFile, ruled)
	c.diagnostics(mainFile, c.version)
	for _, link := range []string{`["‸"]`, `[element.task["‸"]]`} {
		var list completions
		c.call("textDocument/completion", c.edit(mainFile, strings.Replace(ruled, "each.value.needs", link, 1)), &list)
		if len(list.Items) != 4 || list.Items[3].Label != "d" {
			t.Errorf("%s: got %+v", link, list.Items)
		}
	}
	for _, link := range []string{`"‸d"`, `["a", "‸d"]`, `element.task["‸d"]`} {
		var found []protocol.Location
		at := c.edit(mainFile, strings.Replace(ruled, "each.value.needs", link, 1))
		c.diagnostics(mainFile, c.version)
		c.call("textDocument/definition", at, &found)
		if len(found) != 1 || path.Base(found[0].URI) != "tasks.csv" || found[0].Range.Start.Line != 4 {
			t.Errorf("%s: got %+v", link, found)
		}
	}
}

func TestOutlineListsConstraints(t *testing.T) {
	c := start(t, "tasks.csv", tasks)
	var symbols []protocol.DocumentSymbol
	c.call("textDocument/documentSymbol", c.edit(mainFile, ruled), &symbols)
	if len(symbols) != 7 || symbols[4].Name != "memory" || *symbols[4].Detail != "constraint" {
		t.Errorf("got %+v", symbols)
	}
}
