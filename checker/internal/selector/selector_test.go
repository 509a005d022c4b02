package selector

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// fixture is a small table, and the environment that selectors over it run in.
type fixture struct {
	columns map[string][]string
	diags   lang.Diagnostics
	steps   int // last spent, which is on running the selector
}

func newFixture() *fixture {
	return &fixture{columns: map[string][]string{
		"tier":      {"gold", "Gold", "silver", "", "O'Neil"},
		"due":       {"9", "10", "", "007", "20.5"},
		"start":     {"10", "9", "1", "7", ""},
		"run time":  {"1h", "60m", "90s", "", "0"},
		"name":      {"web-1", "WEB-22", "db_1", "100%", "Été"},
		"mixed":     {"1", "2", "soon", "3M", "later"},
		"done":      {"yes", "FALSE", "", "true", "no"},
		"day":       {"2024-01-31", "2024-02-01", "2023-12-01", "", ""},
		"tags":      {"infra;ui", "UI / Infra |gold", "infrastructure\nui, 1.10", "", "kind/bug, x"},
		"has":       {"gold", "", "", "", ""},
		"shipped":   {"15/Jan/25", "12/Dec/26", "Feb 28, 2025 3:00 PM", "", "2025-03-01"},
		"opened":    {"03/04/2024", "25/03/2024", "01/03/2025", "", ""},
		"vague":     {"03/04/2024", "05/06/2024", "", "", ""},
		"typo":      {"2025-01-31", "2025-02-30", "2025-03-01", "", ""},
		"late":      {"2025-01-31", "2025-03-01 25:00", "2025-03-01", "", ""},
		"build":     {"2025-01-31-hotfix", "2025-03-01-rc", "2025-03-01", "2024", "2025-04-02 (maybe)"},
		"target":    {"1 Mar 2025", "asap", "1 Jan 2020", "", ""},
		"release":   {"1.1", "1.10", "1.9", "2.20", ""},
		"price":     {"1.50", "2.25", "2", "2.0", ""},
		"formula":   {"a", "#REF!", "b", "", "a"},
		"cost":      {"30m", "2h", "1h", "0", "3h"},
		"unit-cost": {"$5", "$15", "", "", ""},
	}}
}

func (f *fixture) find(word string, at lang.Range) (Column, bool) {
	cells, found := f.columns[word]
	if !found {
		f.Report(lang.Diagnostic{Severity: lang.Error, Code: lang.CodeUnknownReference, Range: at})
	}
	c := Column{
		Text:   func(row int) string { return cells[row] },
		Number: func(row int) (lang.Number, lang.Unit, error) { return quantity.Parse(cells[row]) },
		Range:  func(row int) lang.Range { return lang.Range{Filename: "row", Start: lang.Pos{Line: row}} },
		Err: func(row int) error {
			if strings.HasPrefix(cells[row], "#") {
				return errors.New("broken")
			}
			return nil
		},
	}
	if word == "cost" {
		c.Text, c.PlainUnit = nil, "h"
	}
	return c, found
}

// pathOf spells a reference as its steps between slashes, with an inner reference in parentheses.
func pathOf(reference hcl.Expression) string {
	switch x := reference.(type) {
	case *hclsyntax.IndexExpr:
		if key, literal := x.Key.(*hclsyntax.LiteralValueExpr); literal {
			return pathOf(x.Collection) + "/" + key.Val.AsString()
		}
		return pathOf(x.Collection) + "/(" + pathOf(x.Key) + ")"
	case *hclsyntax.ScopeTraversalExpr:
		path := x.Traversal.RootName()
		for _, step := range x.Traversal[1:] {
			path += "/" + step.(hcl.TraverseAttr).Name
		}
		return path
	}
	return ""
}

func (f *fixture) Reference(reference hcl.Expression) (Value, bool) {
	value, found := map[string]Value{
		"var/tier":                    {Kind: Text, Text: "GOLD"},
		"var/none":                    {},
		"var/on":                      {Kind: Bool, Bool: true},
		"each/key":                    {Kind: Text, Text: "10"},
		"each/value/Due Date":         {Kind: Number, Number: lang.NewNumber(9, 0)},
		"local/tiers":                 {Kind: List, Items: []Value{{Kind: Text, Text: "silver"}, {Kind: Text, Text: "o'neil"}}},
		"local/empty":                 {Kind: List},
		"var/m/it's/0/(each/key)/a b": {Kind: Text, Text: "silver"},
	}[pathOf(reference)]
	if r := reference.Range(); !found {
		at := lang.Range{Filename: r.Filename, Start: lang.Pos(r.Start), End: lang.Pos(r.End)}
		f.Report(lang.Diagnostic{Severity: lang.Error, Code: lang.CodeUnknownReference, Range: at})
	}
	return value, found
}

func (f *fixture) Report(d lang.Diagnostic)           { f.diags = append(f.diags, d) }
func (f *fixture) Spend(steps int, _ lang.Range) bool { f.steps = steps; return true }

// run gives the matching rows of the selector that source evaluates to, or its diagnostics.
func (f *fixture) run(source string) (rows []int32, valid bool) {
	expr, syntax := hclsyntax.ParseExpression([]byte(source), "hcl", hcl.InitialPos)
	if syntax.HasErrors() {
		return nil, false
	}
	value, problems := expr.Value(&hcl.EvalContext{Variables: map[string]cty.Value{"x": cty.StringVal("gold"), "bad": cty.StringVal("due = = 1")}})
	if problems.HasErrors() || value.Type() != cty.String || value.IsNull() {
		return nil, false
	}
	s, diags := Parse(value.AsString(), expr, source)
	f.diags = diags
	if s == nil {
		return nil, true
	}
	all := make([]int32, len(f.columns["tier"]))
	for i := range all {
		all[i] = int32(i)
	}
	table := NewRows(len(all), new(quantity.Parser), f.find)
	rows, ok := s.Filter(table, all, f)
	defer func(first lang.Diagnostics) { f.diags = first }(f.diags) // later runs repeat the warnings
	for i := 0; ok && i <= searchesBeforeSorting+1; i++ {           // later runs find the columns parsed and sorted
		if again, _ := s.Filter(table, all, f); !slices.Equal(again, rows) {
			panic("a second run matches other rows")
		}
	}
	if ok == f.diags.HasErrors() {
		panic("Filter's result disagrees with what it reported")
	}
	return rows, true
}

func TestMatches(t *testing.T) {
	for selector, want := range map[string]string{
		"tier = 'gold'":                                     "0 1",
		"'GOLD ' = tier":                                    "0 1",
		"tier != 'gold'":                                    "2 4",
		"NOT tier <> 'gold'":                                "0 1",
		"not not (tier = 'O''Neil')":                        "4",
		"tier is null":                                      "3",
		"tier IS NOT NULL and due is null":                  "2",
		"tier = 'gold' or tier = 'x' and due > 99":          "0 1",
		"not (tier = 'gold' and due > 9)":                   "0 2 3 4",
		"not (tier = 'gold' or due > 99)":                   "4",
		"tier in ('silver', 'gold', 'none')":                "0 1 2",
		"tier not in ('gold')":                              "2 4",
		"tier not in ('gold', var.none)":                    "",
		"tier in local.tiers":                               "2 4",
		"tier in (local.tiers, var.tier)":                   "0 1 2 4",
		"tier = var.m['it''s'][0][each.key].`a b`":          "2",
		"tier in local.empty":                               "",
		"tier not in local.empty":                           "0 1 2 4",
		"tier = var.none or tier != var.none":               "",
		"var.none is null and var.on = true":                "0 1 2 3 4",
		"due <= 10":                                         "0 1 3",
		"10 < due":                                          "4",
		"due = 7":                                           "3",
		"due = '7'":                                         "",
		"due in (1e1, 20.50, -1)":                           "1 4",
		"due not in (9, 10)":                                "3 4",
		"due < each.key":                                    "0 3",
		"due = each.value.`Due Date`":                       "0",
		"start < due":                                       "1",
		"start != due":                                      "0 1 3",
		"`run time` = '1h'":                                 "0 1",
		"`run time` < 2m":                                   "2 4",
		"cost > '1h'":                                       "1 4",
		"cost >= 2":                                         "1 4",
		"cost in ('1h', 0.5)":                               "0 2",
		"cost > `run time`":                                 "1 2 4",
		"unit-cost > 10":                                    "1",
		"mixed = '3m' or mixed = '5s'":                      "3",
		"tier = 'gold' and mixed > 1":                       "1",
		"day < '2024-02-01'":                                "0 2",
		"tags has 'infra'":                                  "0 1",
		"tags HAS 'UI' and tags not has 'infra'":            "2",
		"not tags has 'ui'":                                 "4",
		"tags has 'kind/bug' or tags has 1.10":              "2 4",
		"tags has 1.1 or tags has 'ind/bug' or tags has ''": "",
		"tags has tier or 'x; silver' has tier":             "1 2",
		"tags has var.none or has has var.tier":             "0",
		"shipped < '2025-03-01'":                            "0 2",
		"shipped <= '28 Feb 2025' and shipped > '2025-01'":  "2",
		"shipped = '2025-01-15' or '2026-12-12' = shipped":  "0 1",
		"shipped in ('2025-02-28', '2025-03-01', 'x')":      "2 4",
		"shipped not in ('2025-02-28', '2025-03-01')":       "0 1",
		"shipped > day and opened < shipped":                "0 1",
		"opened >= '03/04/2024'":                            "0 2",
		"build < '2025-03-01'":                              "0 3",
		"build >= '2025-03-01'":                             "1 2 4",
		"build = '2025-03-01'":                              "2",
		"typo != '2025-02-30' and typo < '2025-02-01'":      "0",
		"day != 'tbd' and day != '0000-00-00' and day > ''": "0 1 2",
		"day = '2024-02'":                                   "1",
		"target > day":                                      "0 1",
		"name < 'today'":                                    "2 3",
		"price = 1.5 or price = 2":                          "0 2 3",
		"release = '1.10' or release = 1.9":                 "1 2",
		"done = true":                                       "0 3",
		"done != var.on":                                    "1 4",
		"name like 'web-%'":                                 "0 1",
		"name like 'web-_'":                                 "0",
		"name not like '%1%'":                               "1 4",
		"name like 'ÉT_'":                                   "4",
		"name like '%!%' ESCAPE '!'":                        "3",
		"tier not like 'g%'":                                "2 4",
	} {
		f := newFixture()
		rows, _ := f.run(`"` + selector + `"`)
		if got := strings.Trim(fmt.Sprint(rows), "[]"); got != want || len(f.diags) > 0 {
			t.Errorf("%s: got rows %q, want %q; diagnostics %v", selector, got, want, f.diags)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ source, want, detail string }{
		{`""`, `syntax 1:1 ""`, "is empty"},
		{`"tier"`, `syntax 1:6 "`, "Expected a comparison"},
		{`"tier ="`, `syntax 1:8 "`, "Expected a value"},
		{`"tier = = 1"`, `syntax 1:9 =`, "Expected a value"},
		{`"tier == 'a'"`, `syntax 1:7 ==`, "use = for =="},
		{`"tier = 'a' and"`, `syntax 1:16 "`, "Expected a condition"},
		{`"tier = 'a' or not and"`, `syntax 1:20 and`, "Expected a condition"},
		{`"tier = 'a' due"`, `syntax 1:13 due`, "the end of the selector"},
		{`"(tier = 'a'"`, `syntax 1:13 "`, "closing parenthesis"},
		{`"tier = 'a')"`, `syntax 1:12 )`, "the end of the selector"},
		{`"tier in 'a'"`, `syntax 1:10 'a'`, "list in parentheses"},
		{`"tier in ()"`, `syntax 1:11 )`, "Expected a value"},
		{`"tier in ('a' 'b')"`, `syntax 1:15 'b'`, "a comma"},
		{`"tier in ('a',)"`, `syntax 1:15 )`, "Expected a value"},
		{`"tier not = 1"`, `syntax 1:11 =`, "in, like or has"},
		{`"tier is not 1"`, `syntax 1:14 1`, "null"},
		{`"tier = var.m[tier]"`, `syntax 1:14 [`, "var.caps[each.key]"},
		{`"tier = var.m['a'"`, `syntax 1:14 [`, "index"},
		{`"tier = null"`, `syntax 1:9 null`, "is null"},
		{`"run time > 1"`, `syntax 1:6 time`, "backticks"},
		{`"tier = 'gold"`, `syntax 1:9 'gold`, "closing quote"},
		{`"tier = ‘gold’"`, `syntax 1:9 ‘`, "typographic"},
		{`"tier = \"gold\""`, `syntax 1:9 \"`, "single quotes"},
		{`"day < 2024-01-31"`, `syntax 1:8 2024-01-31`, "'2024-01-31'"},
		{`"tier = '\u00e9\t$${é' and\ntire = 1"`, `unknown-reference 1:29 tire`, ""},
		{`("tier = var.teir")`, `unknown-reference 1:10 var.teir`, ""},
		{`"tier = '${x}' and tire = 1"`, `unknown-reference 1:20 tire`, ""},
		{`"tire = '${x}'"`, `unknown-reference 1:2 tire`, ""},
		{`"due > 1 or ${bad}"`, `syntax 1:15 bad`, "due > 1 or due = = 1\n" + strings.Repeat(" ", 21) + "^"},
		{`bad`, `syntax 1:1 bad`, "due = = 1"},
		{"<<EOT\ntier = '\\n'\n and tire = 1\nEOT\n", `unknown-reference 3:6 tire`, ""},
		{"<<-EOT\n    tier = 'a'\n      and tire = 1\n    EOT\n", `unknown-reference 3:11 tire`, ""},
		{`"vague < '2024-05-01'"`, `invalid-value row:0`, "date_order"},
		{`"vague in ('2024-05-01', '2024-05-02')"`, `invalid-value row:0`, "date_order"},
		{`"vague < opened"`, `invalid-value row:0`, "date_order"},
		{`"day < '03/04/2024'"`, `invalid-value 1:8 '03/04/2024'`, "year first"},
		{`"name like '%1%' and name < '2024-05-01'"`, `invalid-value row:0`, "compared with a date"},
		{`"day <= '2024-06-31'"`, `invalid-value 1:9 '2024-06-31'`, "no such day"},
		{`"'31/06/2024' > shipped"`, `invalid-value 1:2 '31/06/2024'`, "no such day"},
		{`"day != '2024-02-30'"`, `invalid-value 1:9 '2024-02-30'`, "no such day"},
		{`"day in ('2024-02-01', '2024-13-01')"`, `invalid-value 1:24 '2024-13-01'`, "no such day"},
		{`"'2024-01-01' < '2024-02-30'"`, `invalid-value 1:17 '2024-02-30'`, "no such day"},
		{`"'2024-02-30' < '2024-01-01'"`, `invalid-value 1:2 '2024-02-30'`, "no such day"},
		{`"shipped < '2025-Q2'"`, `invalid-value 1:12 '2025-Q2'`, "holds dates"},
		{`"shipped >= 'today'"`, `invalid-value 1:13 'today'`, "pass a variable"},
		{`"shipped = 'today'"`, `invalid-value 1:12 'today'`, "pass a variable"},
		{`"typo < '2025-06-01'"`, `invalid-value row:1`, "compared with a date"},
		{`"typo < shipped"`, `invalid-value row:1`, "compared with a date"},
		{`"late < '2025-06-01'"`, `invalid-value row:1`, "compared with a date"},
		{`"late = '2025-03-01'"`, `invalid-value row:1`, "compared with a date"},
		{`"build <= '2025-03-01'"`, `invalid-value row:1`, "compared with a date"},
		{`"build = '2025-04-02'"`, `invalid-value row:4`, "compared with a date"},
		{`"release = 1.10"`, `similar-labels 1:12 1.10`, "release in ('1.10')"},
		{`"release in (1.9, 1.1)"`, `similar-labels 1:19 1.1`, "as numbers"},
		{`"release <= '1.1'"`, `similar-labels 1:13 '1.1'`, "as numbers"},
		{`"release != 2.2"`, `similar-labels 1:13 2.2`, "as numbers"},
		{`"tags has"`, `syntax 1:10 "`, "Expected a value"},
		{`"cost has 1"`, `invalid-value 1:2 cost has 1`, "several values"},
		{`"mixed > 1"`, `invalid-value row:2`, ""},
		{`"mixed not in (1, 2)"`, `invalid-value row:2`, ""},
		{`"formula = 'a'"`, `invalid-value row:1`, "broken"},
		{`"tier = true"`, `invalid-value row:0`, "4 values"},
		{`"cost > 'soon'"`, `invalid-value 1:9 'soon'`, "not a number"},
		{`"cost like '1%'"`, `invalid-value 1:2 cost`, "for text"},
		{`"tier = local.tiers"`, `invalid-value 1:9 local.tiers`, "only follow in"},
		{`"cost > '2 GB'"`, `mixed-units 1:9 '2 GB'`, "a duration with a size"},
		{"\"`run time` = 60\"", `mixed-units 1:15 60`, "a duration with a plain number"},
		{`"due > 1e999"`, `limit-exceeded 1:8 1e999`, "100"},
		{`"` + strings.Repeat("(", 300) + `"`, `limit-exceeded 1:258 (`, "256"},
	} {
		f := newFixture()
		if _, valid := f.run(c.source); !valid || len(f.diags) != 1 {
			t.Errorf("%s: got %v, want one diagnostic", c.source, f.diags)
			continue
		}
		d := f.diags[0]
		got := fmt.Sprintf("%s %s", d.Code, d.Range)
		if d.Range.Filename == "hcl" {
			got = fmt.Sprintf("%s %d:%d %s", d.Code, d.Range.Start.Line, d.Range.Start.Column, c.source[d.Range.Start.Byte:d.Range.End.Byte])
		}
		if got != c.want || !strings.Contains(d.Detail, c.detail) {
			t.Errorf("%s:\n got %s: %s\nwant %s: %s", c.source, got, d.Detail, c.want, c.detail)
		}
	}
}

func TestLongInputs(t *testing.T) {
	for selector, want := range map[string]lang.Code{
		strings.Repeat("not ", 20_000) + "due > 1":                        "",
		strings.Repeat("(", 256) + "due > 1" + strings.Repeat(")", 256):   "",
		"name like '" + strings.Repeat("%a", 120) + "b'":                  "",
		"name like '" + strings.Repeat("a", 257) + "'":                    lang.CodeLimitExceeded,
		"tier in (" + strings.Repeat("'gold', ", maxLength/8) + "'gold')": lang.CodeLimitExceeded,
	} {
		f := newFixture()
		f.columns["name"][0] = strings.Repeat("a", 5000)
		f.run(`"` + selector + `"`)
		if got := append(f.diags, lang.Diagnostic{})[0].Code; got != want {
			t.Errorf("%.30s: got code %q, want %q", selector, got, want)
		}
	}
}

func TestNarrowTestsLookOnlyAtTheirRows(t *testing.T) {
	for _, selector := range []string{`"tier is not null and tier = '7'"`, `"tier in (7, 7.0)"`, `"tier > 6.5"`, `"tier > 0 and tier < 8"`, `"tier > 6.5 or tier < -1"`, `"tier has '7'"`} {
		f := newFixture()
		f.columns["tier"] = append(make([]string, 10_000), "7")
		if rows, _ := f.run(selector); len(rows) != 1 || f.steps > 1000 {
			t.Errorf("%s found rows %v in %d steps", selector, rows, f.steps)
		}
	}
}

func FuzzSelector(f *testing.F) {
	for _, seed := range []string{
		"tier = 'gold' and not (due <= 10 or due is null)", "name not like '%!_a' escape '!'", "`run time` in ('1h', 90s, var.none)",
		"done != true or tier in local.tiers", `tier = '${x}\u00e9' or each.value.x > -.5e3`, "start < due\n and cost > '$5'", "0${x}", "due < var.m['a'][0][each.key].b",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, selector string) {
		if strings.Contains(strings.NewReplacer("${x}", "").Replace(selector), "{") || strings.Count(selector, `"`) > 0 {
			t.Skip("would fuzz HCL's expressions")
		}
		for _, source := range []string{`"` + selector + `"`, "<<-END\n" + selector + "\nEND\n"} {
			fixture := newFixture()
			fixture.run(source)
			for _, d := range fixture.diags {
				if r := d.Range; r.Filename == "hcl" && (r.Start.Line < 1 || r.Start.Byte > r.End.Byte || r.End.Byte > len(source)) {
					t.Errorf("%q: range %+v is not within the source", source, r)
				}
			}
		}
	})
}

// Once a column has been sorted, ranges look only at candidates. They must find what a fresh look at every row finds, faults included.
func TestRangesAgreeWithRowByRow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const size = 400
		layout := rapid.SampledFrom([]string{"%d", "2%03d-01-15", "k%03d"}).Draw(t, "layout")
		f, all := &fixture{columns: map[string][]string{}}, make([]int32, size)
		for row := range all {
			all[row] = int32(row)
			f.columns["a"] = append(f.columns["a"], fmt.Sprintf(layout, row*7%size))
			f.columns["b"] = append(f.columns["b"], fmt.Sprintf(layout, row/2))
		}
		for _, odd := range rapid.SliceOfN(rapid.SampledFrom([]string{"", "tbd"}), 0, 2).Draw(t, "odd cells") {
			f.columns["a"][rapid.IntRange(0, size-1).Draw(t, "row")] = odd
		}
		shared := NewRows(size, new(quantity.Parser), f.find)
		for range 16 {
			low := rapid.IntRange(0, size).Draw(t, "low")
			text := fmt.Sprintf(rapid.SampledFrom([]string{
				"a >= '%s' and a < '%s'", "a > '%s' and b < '%[2]s' and a <= '%[2]s'", "not (a < '%s' or a > '%s')",
				"a != 'tbd' and a > '%s' and a <= '%s'", "b > '%s' and b < '%s' or a = '%[1]s'", "a < '%[2]s' and b = '%[1]s'",
			}).Draw(t, "shape"), fmt.Sprintf(layout, low), fmt.Sprintf(layout, low+rapid.IntRange(0, 9).Draw(t, "width")))
			s, _ := Parse(text, &hclsyntax.LiteralValueExpr{}, "")
			f.diags = nil
			want, wantOK := s.Filter(NewRows(size, new(quantity.Parser), f.find), all, f)
			reported := len(f.diags)
			got, gotOK := s.Filter(shared, all, f)
			if !slices.Equal(got, want) || gotOK != wantOK || len(f.diags) != 2*reported {
				t.Fatalf("%s: got %v %v, want %v %v", text, got, gotOK, want, wantOK)
			}
		}
	})
}
