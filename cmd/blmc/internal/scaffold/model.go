package scaffold

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"

	"github.com/blm-lang/blmc/internal/text"
)

// writer writes a draft as a model. It leaves the layout to hclwrite.
type writer struct {
	*draft
	out        strings.Builder
	path, name string // of the table: its slash-separated path, and its block
}

// model writes the draft as a model that reads the table at a slash-separated path.
func (d *draft) model(tablePath string) []byte {
	w := &writer{draft: d, path: tablePath, name: blockName(tablePath)}
	if d.isTestReport() {
		w.name = "tests"
	}
	w.printf("# The columns and the limit here are guesses. Check them, then run `blmc solve`.\n\n")
	w.budget()
	if d.isRoadmap() {
		w.timeline()
	}
	w.mainTable()
	w.scales()
	w.dependencies()
	w.element()
	if d.isRoadmap() {
		w.capacities()
	} else if d.label != "" {
		w.printf("\n# To pick at most 2 for each value of a column:\n#\n# group %q {\n#   by  = %s\n#   cap = 2\n# }\n",
			identifier(d.label, "kind"), literal(d.label))
	}
	return hclwrite.Format([]byte(w.out.String()))
}

// whereProbe writes a model with an element for each row that passes --where.
func (d *draft) whereProbe(tablePath string) []byte {
	w := &writer{draft: d, path: tablePath}
	w.printf("budget {\nlimit = 0\n")
	w.number("hours_per_day", d.request.HoursPerDay)
	w.number("days_per_week", d.request.DaysPerWeek)
	w.printf("}\n")
	w.openTable("rows")
	w.text("key", d.request.Table.Key)
	w.text("where", d.request.Where)
	w.printf("}\nelement \"row\" {\nfor_each = table.rows\ncost = 0\nprofit = 1\n}\n")
	return []byte(w.out.String())
}

func (w *writer) printf(format string, arguments ...any) { fmt.Fprintf(&w.out, format, arguments...) }

// text writes an argument whose value is text, unless that is empty.
func (w *writer) text(argument, value string) {
	if value != "" {
		w.printf("%s = %s\n", argument, literal(value))
	}
}

// number writes an argument whose value is a number, unless that is 0.
func (w *writer) number(argument string, value float64) {
	if value != 0 {
		w.printf("%s = %s\n", argument, decimal(value))
	}
}

func (w *writer) budget() {
	w.printf("budget {\n")
	if w.isRoadmap() {
		w.printf("# Each %s has a capacity of its own, at the end of this file.\nunlimited = true\n", w.Period)
	} else {
		w.overallLimit()
	}
	w.text("unit", w.time.unit)
	if w.time.hoursPerDay != 0 || w.time.daysPerWeek != 0 {
		w.printf("\n")
	}
	w.number("hours_per_day", w.time.hoursPerDay)
	w.number("days_per_week", w.time.daysPerWeek)
	w.printf("}\n\n")
}

func (w *writer) overallLimit() {
	w.printf("# All rows together cost %s.", w.total)
	if !w.LimitGiven {
		w.printf(" Put your own limit here.")
	}
	if w.slack {
		w.printf("\n# blmc-ignore: slack-budget # the limit is a placeholder")
	}
	w.printf("\nlimit = %s\n", cmp.Or(w.limit, "0"))
}

// openTable writes a table block up to its where.
func (w *writer) openTable(name string) {
	options := w.request.Table
	w.printf("table %q {\n", name)
	w.text("path", w.path)
	w.text("sheet", w.Sheet)
	w.text("rows", options.Rows)
	if w.Key.Reason != ByFormat {
		w.text("key", w.Key.Column)
	}
	w.text("delimiter", options.Delimiter)
	w.text("decimal", options.Decimal)
	w.text("date_order", w.request.DateOrder)
	w.text("time_format", options.TimeFormat)
	w.text("encoding", options.Encoding)
	w.number("header_row", float64(options.HeaderRow))
	w.number("last_row", float64(options.LastRow))
	if options.Totals != nil {
		w.printf("totals = %t\n", *options.Totals)
	}
	if options.SkipHidden {
		w.printf("hidden_rows = false\n")
	}
}

func (w *writer) mainTable() {
	if w.status.Column != nil && (w.status.form == byWord || w.status.form == byPercent) {
		w.printf("locals {\nfinished = [%s]\n}\n\n", literals(w.endings()))
	}
	w.openTable(w.name)
	open, usable := w.openRows().pass, w.usableRows().pass
	var dropped []string
	for _, f := range w.filters {
		if f.selector != w.request.Where {
			dropped = append(dropped, f.what)
		}
	}
	if len(open) > 0 {
		dropped = append(dropped, "finished rows")
	}
	if len(usable) > 0 {
		dropped = append(dropped, "rows without a usable cost or profit")
	}
	if len(dropped) > 0 {
		w.printf("\n# This leaves out %s.\n", text.List(dropped, len(dropped)))
	}
	w.text("where", w.allOf(slices.Concat(open, usable)...))
	w.printf("}\n\n")
}

func (w *writer) scales() {
	for i, s := range []*survey{w.cost, w.profit} {
		if s == nil || s.scale == nil {
			continue
		}
		w.printf("locals {\n# These numbers are placeholders.\n%s = {\n", [...]string{"costs", "profits"}[i])
		for _, g := range s.scale {
			w.printf("%s = %d\n", mapKey(g.word), g.score)
		}
		w.printf("}\n}\n\n")
	}
}

func (w *writer) element() {
	w.printf("element %q {\nfor_each = table.%s\n", singular(w.name), w.name)
	if w.description != "" {
		w.printf("description = %s\n", cellOf("each.value", w.description))
	}
	w.printf("cost = %s\nprofit = %s", w.costExpression(), w.discounted(w.profitExpression()))
	if w.reversedFrom != nil {
		w.printf(" # the smallest number is the best")
	} else if w.hasNoProfits {
		w.printf(" # blmc-ignore: zero-profit # some rows have none")
	}
	w.printf("\n")
	if w.isRoadmap() {
		w.schedule()
		w.linkArguments("after")
	} else {
		w.linkArguments("requires")
	}
	if w.hasLosses() {
		w.printf("\nallow_negative_profit = true\n")
	}
	w.printf("}\n")
}

func (w *writer) costExpression() string {
	if w.cost == nil {
		return "1"
	}
	switch cell := cellOf("each.value", w.Cost.Column); {
	case w.cost.scale != nil:
		return "local.costs[" + cell + "]"
	case w.magnitude.zeros > 0:
		return cell + " * " + w.magnitude.factor().String()
	case w.time.trackerSeconds:
		return `"${` + cell + `}s"`
	default:
		return cell
	}
}

func (w *writer) profitExpression() string {
	if w.profit == nil {
		return "1"
	}
	cell := cellOf("each.value", w.Profit.Column)
	profit := cell
	if w.profit.scale != nil {
		profit = "local.profits[" + cell + "]"
	} else if w.profit.isMeasured() {
		profit = "quantity(" + cell + ")"
	}
	if w.reversedFrom != nil {
		profit = w.reversedFrom.String() + " - " + profit
	}
	switch {
	case !w.hasBlankProfits():
		return profit
	case profit == cell:
		return "coalesce(" + cell + ", 0)"
	}
	return fmt.Sprintf("%s == null ? %d : %s", cell, w.blankProfit(), profit)
}

func (w *writer) hasLosses() bool {
	return w.profit != nil && w.reversedFrom == nil && slices.ContainsFunc(w.kept, func(row int32) bool {
		sign, _ := w.profit.usable(int(row))
		return sign < 0
	})
}

// otherTable names a second table of the same file.
func (w *writer) otherTable(name string) string {
	if name == w.name {
		return name + "_rows"
	}
	return name
}
