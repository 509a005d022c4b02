package solve_test

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/page"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/report"
)

// However many options an element has, each format lists it once and counts it once.
func TestEveryFormatSpeaksOfElements(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		model, dir := plantest.Draw(rt), t.TempDir()
		if len(model.Feasible()) == 0 {
			return
		}
		if err := model.Write(dir); err != nil {
			rt.Fatal(err)
		}
		r := report.Report{Result: viewtest.SolvedAt(t, dir)}
		selected, elements := len(r.Answer.Selected), len(model.Elements)
		text := viewtest.Printed(0, func(w *terminal.Writer) { solve.Text(w, r, true) })
		markdown := viewtest.Printed(0, func(w *terminal.Writer) { solve.Markdown(w, r, true) })
		for row := range r.Rows() {
			if strings.Count(text, row.Address()+" ") != 1 || strings.Count(markdown, "`"+row.Address()+"`") != 1 {
				rt.Fatalf("%s is not listed just once:\n%s\n%s", row.Address(), text, markdown)
			}
		}
		html := viewtest.Printed(0, func(w *terminal.Writer) {
			if err := page.Write(w, r, true); err != nil {
				rt.Fatal(err)
			}
		})
		for _, output := range []string{text, markdown, html} {
			if count := fmt.Sprintf("%d of %d ", selected, elements); !strings.Contains(output, count) {
				rt.Fatalf("%q is missing from\n%s", count, output)
			}
		}
		table := viewtest.Printed(0, func(w *terminal.Writer) { solve.CSV(w, r, true) })
		if rows, err := csv.NewReader(strings.NewReader(table)).ReadAll(); err != nil || len(rows) != 1+elements {
			rt.Fatalf("%v, or not %d rows:\n%s", err, elements, table)
		}
	})
}
