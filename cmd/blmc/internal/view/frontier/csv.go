package frontier

import (
	"cmp"
	"encoding/csv"
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/lang"
)

// CSV writes one row for each point asked for.
func (f Chart) CSV(w *terminal.Writer) {
	rows := [][]string{{"budget", "profit", "cost", "status", "upper_bound", "current"}}
	if f.Target != nil {
		rows[0][0], rows[0][4] = "target", "lower_bound"
	}
	number := func(n *lang.Number) string {
		if n == nil {
			return ""
		}
		return n.String()
	}
	for _, p := range f.JSON().Points {
		at, bound := cmp.Or(p.Target, p.Budget), cmp.Or(p.UpperBound, p.LowerBound)
		rows = append(rows, []string{number(at), number(p.Profit), number(p.Cost), p.Status, number(bound), strconv.FormatBool(p.Current)})
	}
	_ = csv.NewWriter(w).WriteAll(rows) // w keeps the error
}
