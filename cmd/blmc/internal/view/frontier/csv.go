package frontier

import (
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// CSV writes one row for each point asked for.
//
// Programs read the first six columns by their places, and some all of a row. So the columns for penalties and for
// changes come after those, and a chart that could be drawn before they existed has the changes only with all.
func CSV(w *terminal.Writer, f report.Frontier, all bool) {
	across := [...]string{
		whatif.BudgetAxis: "budget", whatif.TargetAxis: "target", whatif.VariableAxis: "value", whatif.ChangesAxis: "changes",
	}[f.Axis.Kind]
	heading := []string{across, "profit", "cost", "status", "upper_bound", "current"}
	if f.Goal.Minimize {
		heading[4] = "lower_bound"
	}
	hasPenalties := f.Current.HasPenalties()
	if hasPenalties {
		heading = append(heading, "penalty", "objective")
	}
	isLeastCost := f.Axis.Kind == whatif.TargetAxis && f.Goal.Minimize && f.Axis.IsMin()
	hasChanges := all || f.Corners || f.Axis.Kind != whatif.BudgetAxis && !isLeastCost
	if hasChanges {
		heading = append(heading, view.ChangeHeadings()...)
	}
	rows, points := [][]string{heading}, f.Asked()
	difference := whatif.Steps(points)
	for i, p := range points {
		number := func(known bool, n lang.Number) string {
			if !known {
				return ""
			}
			return n.String()
		}
		row := []string{
			p.At.String(), number(p.Found(), p.Profit), number(p.Found(), p.Cost), report.StatusName(p.Status),
			number(p.Status != engine.Infeasible && !p.Skipped, p.Bound), strconv.FormatBool(p.Current),
		}
		if hasPenalties {
			row = append(row, number(p.Found(), p.Penalty), number(p.Found(), p.Objective))
		}
		if hasChanges {
			row = append(row, view.ChangeCells(difference(i), all)...)
		}
		rows = append(rows, row)
	}
	view.CSV(w, rows)
}
