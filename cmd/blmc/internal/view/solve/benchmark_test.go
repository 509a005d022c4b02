package solve

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/jsonout"
)

// BenchmarkLongSelection prints 200,000 selected rows in each format that lists them all.
func BenchmarkLongSelection(b *testing.B) {
	var table strings.Builder
	table.WriteString("id,cost,profit,team\n")
	for i := range 200_000 {
		fmt.Fprintf(&table, "k%d,%d,%d,t%d\n", i, 1+i%977, 1+i%1009, i%100)
	}
	r := report.Report{Result: viewtest.Solved(b, map[string]string{"rows.csv": table.String(), "main.blm.hcl": `
budget { limit = 1e12 }
table "rows" {
  path = "rows.csv"
  key  = "id"
}
element "row" {
  for_each = table.rows
  cost     = each.value.cost
  profit   = each.value.profit
}
group "team" { by = "team" }`})}
	for _, format := range []struct {
		name  string
		write func(*terminal.Writer)
	}{
		{"text", func(w *terminal.Writer) { Text(w, r, true) }},
		{"json", func(w *terminal.Writer) { jsonout.Write(w.Writer, r.JSON()) }},
		{"csv", func(w *terminal.Writer) { CSV(w, r, true) }},
		{"keys", func(w *terminal.Writer) { UnprintableKey(r.Result, '\n', true, true); Keys(w, r.Result, '\n', true) }},
	} {
		b.Run(format.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				format.write(terminal.NewWriter(io.Discard))
			}
		})
	}
}
