package page

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
	"github.com/blm-lang/blmc/internal/report"
)

func solved(t *testing.T, files map[string]string) report.Report {
	return report.Report{Result: viewtest.Solved(t, files)}
}

func htmlOf(t *testing.T, r report.Report) string {
	var page strings.Builder
	w := terminal.NewWriter(&page)
	if err := Write(w, r, false); err != nil {
		t.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestMarkupStaysSmallForALargeModel(t *testing.T) {
	const rows = 12_000
	var table strings.Builder
	table.WriteString("id,cost,profit,outer,inner\n")
	for i := range rows {
		fmt.Fprintf(&table, "%d,%d,%d,o%d,i%d\n", i, 1+i%977, 1+i%1009, i%300, i%6000)
	}
	page := htmlOf(t, solved(t, map[string]string{"rows.csv": table.String(), "main.blm.hcl": `
budget { limit = 1e9 }
table "rows" {
  path = "rows.csv"
  key  = "id"
}
element "row" {
  for_each = table.rows
  cost     = each.value.cost
  profit   = each.value.profit
}
group "outer" {
  by = "outer"
  group "inner" {
    by  = "inner"
    cap = 1
  }
}`}))
	got := []int{strings.Count(page, "<tr class="), strings.Count(page, `<li style="--depth`), strings.Count(page, "<circle")}
	if want := []int{mostMarkupRows, mostGroups, 0}; !slices.Equal(got, want) {
		t.Errorf("the page has %v rows, groups and marks; want %v", got, want)
	}
	for _, admission := range []string{"100 more groups not shown", "Without JavaScript, only the first rows are shown."} {
		if !strings.Contains(page, admission) {
			t.Errorf("the page does not say %q", admission)
		}
	}
	if n := strings.Count(page, `element.row[\"`); n != rows {
		t.Errorf("the page's data holds %d of %d elements", n, rows)
	}
}
