package checker_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/parser"
)

// lines joins n lines, each formatted from its number and two numbers that vary.
func lines(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format+"\n", i, 1+i*7919%997, 1+i*104729%991)
	}
	return b.String()
}

// overTable is a model with an element for each row of t.csv.
func overTable(cost, profit string) string {
	return fmt.Sprintf("table \"t\" {\npath = \"t.csv\"\nkey = \"id\"\n}\nelement \"e\" {\nfor_each = table.t\ncost = %s\nprofit = %s\n}\n", cost, profit)
}

func modelFiles(model, table string) []txtar.File {
	return []txtar.File{
		{Name: "main.blm.hcl", Data: []byte(model + "budget { limit = 1000 }\n")},
		{Name: "t.csv", Data: []byte("id,cost,profit\n" + table)},
	}
}

// hoursOfAYear starts one element in each row's period, and must take time in proportion to the rows.
var hoursOfAYear = overTable("each.value.cost", "1\nstart = each.key\nduration = 24") + `
timeline "hour" {
  periods = table.t
  overrun = true
}
constraint "spending" {
  by         = "hour"
  sum        = "cost"
  timing     = "spread"
  cumulative = true
  max        = 100
}
`

// BenchmarkCheck measures Check alone, which includes the reading of tables but not of the model's own files.
func BenchmarkCheck(b *testing.B) {
	const row = "e%d,%d,%d.25"
	for _, c := range []struct {
		name  string
		model string
		rows  int
	}{
		{"million-rows", overTable("each.value.cost", "each.value.profit"), 1_000_000},
		{"arithmetic", overTable("ceil(each.value.cost * 1.15 / 3) + 2", "max(0, each.value.profit * 0.8 - each.value.cost / 7)"), 100_000},
		{"caps", overTable("1", "1") + "group \"g\" {\nby = \"id\"\ncap = table.t[each.key].cost\n}\n", 100_000},
		{"options", overTable("each.value.cost", "option.k.index\noptions = { k = range(10) }"), 20_000},
		{"hours-of-a-year", hoursOfAYear, 8760},
		{"literal-blocks", lines(10_000, "element \"e%d\" {\ncost = %d.5\nprofit = %d\n}"), 0},
		{"refused-loop", "locals { x = [for a in range(9999) : [for b in range(9999) : b if a + b < 0]] }\n", 0},
	} {
		b.Run(c.name, func(b *testing.B) {
			config, _ := parser.Load(writeFiles(b, modelFiles(c.model, lines(c.rows, row))), parser.Options{})
			b.ReportAllocs()
			for b.Loop() {
				if _, diagnostics := checker.Check(b.Context(), config, checker.Options{}); diagnostics.HasErrors() != strings.HasPrefix(c.name, "refused") {
					b.Fatal(diagnostics)
				}
			}
		})
	}
}

// BenchmarkJSONData reads the same 100,000 objects as a table and as a variable.
func BenchmarkJSONData(b *testing.B) {
	const element = "element \"e\" {\nfor_each = %s\ncost = each.value.cost\nprofit = each.value.profit\n}\n"
	const variable = "variable \"rows\" { type = map(object({ cost = number, profit = number })) }\n"
	rows := lines(100_000, `"e%d": {"cost": %d, "profit": %d.25},`)
	data := []byte(`{"rows": {` + strings.TrimSuffix(rows, ",\n") + "}}")
	for _, c := range []struct {
		name, model string
		options     checker.Options
	}{
		{
			"table", "table \"t\" {\npath = \"t.csv\"\nrows = \"rows\"\n}\n" + fmt.Sprintf(element, "table.t"),
			checker.Options{Tables: map[string]string{"t": "-"}},
		},
		{
			"variable", variable + fmt.Sprintf(element, "var.rows"),
			checker.Options{Variables: []checker.Variable{{File: "-"}}},
		},
	} {
		b.Run(c.name, func(b *testing.B) {
			stdin := func() ([]byte, error) { return data, nil }
			config, _ := parser.Load(writeFiles(b, modelFiles(c.model, "")), parser.Options{Stdin: stdin})
			b.ReportAllocs()
			for b.Loop() {
				if _, diagnostics := checker.Check(b.Context(), config, c.options); diagnostics.HasErrors() {
					b.Fatal(diagnostics)
				}
			}
		})
	}
}
