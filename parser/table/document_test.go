package table_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

func TestJSONShapes(t *testing.T) {
	const two = "id|n / a|1 / b|2"
	checkReadings(t, []readingCase{
		{data: `[{"id": "a", "n": 1}, {"n": 2, "id": " b "}]`, want: two},
		{data: "\ufeff{\"id\":\"a\",\"n\":1}\r\n\r\n{\"id\":\"b\",\n\"n\":2}", want: two},
		{data: `[{"id": "a", "n": 1}]` + "\n" + `[{"id": "b", "n": 2}]`, want: two},
		{data: `{"a": {"n": 1, "Key": "x"}, "b": null}`, want: "key|n|value_Key / a|1|x / b||"},
		{data: `{"a::b[1]": 0.5, "\u00e9\"": null, "c": true, "d": ["x", "y"]}`, want: "key|value / a::b[1]|0.5 / é\"| / c|true / d|x\ny"},
		{data: `[{"id": "NaN", "n": NaN}, {"id": [NaN, "b"], "n": -Infinity}]`, want: "id|n / NaN| / b|-Infinity"},
		{data: `{"a": NaN, "b": {"n": Infinity}}`, want: "key|n / a| / b|Infinity"},
		{data: `["a", 2]`, want: "value / a / 2"},
		{data: `[{"id": "a"}, {}, {"n": 1e3, "": 5}]`, want: "id|n / a| / | / |1e3"},
		{data: `[{"who": null, "tags": [], "run": {"s": 1}}, {"who": {"name": "x"}, "tags": [{"n": "p"}, {"n": "q"}]}]`, want: "run_s|who_name|tags_n / 1|| / |x|p\nq"},
		{data: `{"a": 3, "b": 4, "c": 5, "total": 12}`, want: "totals-row@1:26 / key|value / a|3 / b|4 / c|5"},
		{`{"id": "a", "n": 1}`, table.Options{Key: "id"}, "id|n / a|1"},
		{`[ ]`, table.Options{Key: "id"}, "empty-table@1:1 / id"},
		{data: `{}`, want: "empty-table@1:1 / key"},

		{data: "[Draft] Plans\nid,n\na,1\nb,2\n", want: two},
		{data: "[id],{n}\na,1\n", want: "[id]|{n} / a|1"},
		{"[{a;b\nx;1\n", table.Options{Delimiter: ";"}, "[{a|b / x|1"},
	})
	lone, _ := table.Read("t.jsonl", []byte(`{"id": "a", "n": 1}`), table.Options{})
	if got := fmt.Sprint(cells(lone)); got != "[[id n] [a 1]]" {
		t.Errorf("one line of JSON Lines: %s", got)
	}
}

func TestRowsArgument(t *testing.T) {
	const data = `{"v": 1, "a.b": {"t": {"x": 1}}, "a": {"runs": [{"t": [{"n": 1}]}, {"t": null}, {"t": [{"n": 2}]}]}}`
	for rows, want := range map[string]string{
		"a.runs.t": "n / 1 / 2", "$.a.runs[*].t[]": "n / 1 / 2", ".a.runs[2].t": "n / 2", "a.b.t": "key|value / x|1",
		"a.rnus": "bad-table@1:39", "a.runs.3": "bad-table@1:48", "v": "bad-table@1:7", "v.w": "bad-table@1:7",
	} {
		if got := outcome(data, table.Options{Rows: rows}); got != want {
			t.Errorf("%s: got %s, want %s", rows, got, want)
		}
	}
	if _, got := table.Read("t", []byte(data), table.Options{}); len(got) != 1 || !strings.Contains(got[0].Detail, `rows = "a.runs"`) {
		t.Errorf("a wrapper: %+v", got)
	}
	wrapped := read(t, `{"data": {"items": [{"cost": 1}]}}`, table.Options{})
	if _, err := wrapped.Column("cost"); !strings.Contains(fmt.Sprint(err), `rows = "data.items"`) {
		t.Errorf("a wrapper that looks like an object of objects: %v", err)
	}
}

func TestRowPathsPutTheLargestTableFirst(t *testing.T) {
	const small = `"a": [{"n": 1}], "b": [{"n": 1}], "c": [{"n": 1}], "d": [{"n": 1}], "e": [{"n": 1}]`
	for data, want := range map[string]string{
		`{` + small + `, "f": {"g": [{"n": 1, "m": 2}]}}`:                    "f.g a b c d e",
		`{"n": 2, "items": [{"id": 1}]}{"n": 2, "items": [{"id": 2}]}`:       "items",
		`{"runs": [{"tests": [{"n": 1}, {"n": 2}]}, {"tests": [{"n": 3}]}]}`: "runs.tests runs",
		`{"version": 1, "times": {"a": 1, "b": 2}}`:                          "times",
		`[{"id": 1, "who": {"name": "x"}}]`:                                  "",
	} {
		from, _ := table.Read("t", []byte(data), table.Options{})
		if got := strings.Join(from.RowPaths(), " "); got != want {
			t.Errorf("%s: got %s, want %s", data, got, want)
		}
	}
}

func TestFaultyDocuments(t *testing.T) {
	var sparse strings.Builder
	for i := range 6000 {
		fmt.Fprintf(&sparse, "{\"c%d\":1}", i)
	}
	checkReadings(t, []readingCase{
		{data: "[{\"n\": 1},\n {\"n\": 1NaN}]", want: "bad-table@2:9"},
		{data: "[{\"n\": 1},\n]", want: "bad-table@2:1"},
		{data: "{\"n\":1}\n{\"n\":2}\n{\"n\" 3}\n{\"n\":4}\n", want: "bad-table@3:6"},
		{data: "[{\"n\": 1},\n {\"n\": 2\n", want: "bad-table@2:8"},
		{data: "[{\"n\": 1},\n [2]]", want: "bad-table@2:2"},
		{data: "[{\"n\": 1,\n \"n\": 2}]", want: "bad-table@2:7"},
		{data: "{\"a\": 1,\n \"a\": 2}", want: "duplicate-key@2:2+1:2"},
		{"[{\"id\": \"a\"},\n {\"n\": 2}]", table.Options{Key: "id"}, "bad-table@2:2"},
		{data: `[{"a":` + strings.Repeat("[", 300) + strings.Repeat("]", 300) + "}]", want: "limit-exceeded@1:263"},
		{data: `[{"a":` + strings.Repeat("[", 20000), want: "limit-exceeded@1:10005"},
		{data: `[{"` + strings.Repeat("a", 2000) + `": 1}]`, want: "limit-exceeded@1:3"},
		{data: sparse.String(), want: "limit-exceeded@1:48094"},
		{`[{"n": 1}]`, table.Options{HeaderRow: 1, LastRow: 2}, "invalid-value@1:1 / invalid-value@1:1"},
		{"n\n1\n", table.Options{Rows: "a"}, "invalid-value@1:1"},

		{data: "<testsuite>\n<testcase name=\"a\">\n</testsuite>", want: "bad-table@3:1"},
		{data: "<testsuite>\n<testcase name=\"a\"/>", want: "bad-table@2:20"},
		{data: "<!DOCTYPE t [<!ENTITY e SYSTEM \"file.txt\">]>\n<testsuite><testcase name=\"&e;\"/></testsuite>", want: "bad-table@2:30"},
		{data: "<?xml version=\"1.0\"?>\n<coverage/>", want: "bad-table@1:1"},
		{data: strings.Repeat("<testsuite>", 300), want: "limit-exceeded@1:2817"},
		{data: `<testsuite name="` + strings.Repeat("a", 1<<20) + "\">" + strings.Repeat("\n<testcase name=\"b\"/>", 100) + "</testsuite>", want: "limit-exceeded@65:1"},
	})
}

func TestJUnitDialects(t *testing.T) {
	for report, want := range map[string]string{
		// pytest, with junit_family=xunit1 and without
		`<testsuites><testsuite name="pytest"><testcase classname="t.test_a.TestB" name="test_c[x.y]" file="t/test_a.py" time="0.5"><failure/></testcase>
		<testcase classname="t.test_a.TestB" name="test_c[x.y]" file="t/test_a.py" time="0.25"><error/></testcase>
		<testcase classname="t.test_a" name="test_d" time="1"><skipped/></testcase></testsuite></testsuites>`: "t/test_a.py::TestB::test_c[x.y] 0.75 failed, t.test_a.test_d 1 skipped",
		// Surefire
		`<?xml version="1.1" encoding="UTF-16"?><testsuite xmlns:x="y" name="p.C"><properties><property name="a" value="b"/></properties>
		<testcase name="slow" classname="p.C" time="1,234.5"><flakyFailure/><system-out><![CDATA[<testcase name="no"/>]]></system-out></testcase>
		<testcase name="&#55357;&#56960;" classname="p.C" time="2,000"><error message="&#27;[0m"/><rerunError/></testcase></testsuite>`: "p.C.slow 1234.5 passed, p.C.🚀 2000 error",
		// A comma for the decimals
		`<testsuite name="S"><testcase name="a" time="0,25"/><testcase name="b" time="1,500"/></testsuite>`: "S a 0.25 passed, S b 1.5 passed",
		// jest-junit, with repeated titles
		`<testsuites><testsuite name="s"><testcase classname=" adds" name=" adds" time="1.234"/><testcase classname="adds" name="adds" time="0"/>
		<testcase classname="adds #2" name="adds #2" time="2"/></testsuite></testsuites>`: "adds 1.234 passed, adds #3 0 passed, adds #2 2 passed",
		// Node
		"<testsuites><testsuite name=\"a\"><testsuite name=\"b\"><testcase name=\"&amp;quot;c\" classname=\"test\" time=\"1\" failure=\"\x1b[31m\x00\"><failure/></testcase></testsuite></testsuite>" +
			`<!-- tests 2 --><testcase name="top" classname="test" time="2"/></testsuites>`: `a b "c 1 failed, top 2 passed`,
		// Go
		`<testsuites><testsuite name="x.org/p"><testcase classname="x.org/p" name="TestA/b" time="0.010000000"></testcase></testsuite></testsuites>`: "x.org/p.TestA/b 0.01 passed",
		// Missing attributes, GoogleTest's status, and a declared encoding
		"<?xml version='1.0' encoding='ISO-8859-2'?><testsuite><testcase/><testcase name=\"\xe8\" status=\"notrun\"/><testcase name=\"Total\"/></testsuite>": "#1 ! passed, č ! skipped, Total ! passed",
	} {
		from := read(t, report, table.Options{})
		times := strings.Fields(numbers(from, column(t, from, "time")))
		var got []string
		for row := range from.Len() {
			got = append(got, column(t, from, from.Key()).Text(row)+" "+times[row]+" "+column(t, from, "status").Text(row))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%.60s:\n got %s\nwant %s", report, strings.Join(got, ", "), want)
		}
	}
}

// A large report is decoded in pieces, some of which here begin inside a test's output.
func TestLargeReports(t *testing.T) {
	var report strings.Builder
	report.WriteString("<testsuite>\n")
	const cases = 6000
	for i := range cases {
		output := strings.Repeat(`<testcase name="quoted"/>`, i%3+20000*(i/(cases-9)%2)*(i%2))
		fmt.Fprintf(&report, "<testcase name=\"t%d\"><!-- %s --><system-out><![CDATA[%[2]s]]></system-out><skipped/></testcase>\n", i, output)
	}
	from := read(t, report.String()+"</testsuite>", table.Options{})
	names, statuses := column(t, from, "name"), column(t, from, "status")
	for row := range max(cases, from.Len()) {
		if got, want := fmt.Sprint(names.Text(row), statuses.Text(row), from.Range(row)), fmt.Sprintf("t%dskippedt:%d", row, row+2); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	if got := outcome(report.String()+"<a b></testsuite>", table.Options{}); got != fmt.Sprintf("bad-table@%d:5", cases+2) {
		t.Errorf("a late fault: %.100s", got)
	}
}

func TestFloatsAreShortened(t *testing.T) {
	for values, want := range map[string]string{
		"0.30000000000000004, 1.2345678901234567, 2.9999999999999996": "0.3 1.234568 3",
		"1.2345678901234567, 0.1234567, 2.384185791015625e-07, 0":     "1.234568 0.1234567 0.000001 0",
		"0.0012345678901234567, 0.000244140625":                       "0.00123457 0.00024414",
		"0.1234567891, 12345678901234567890":                          "0.1234567891 12345678901234567890",
		"1.2345678901234567e-12":                                      "0.0000000000012345678901234567",
		`"1.2345678901234567", 1.234`:                                 "1.234568 1.234",
	} {
		from := read(t, "["+values+"]", table.Options{})
		if got := numbers(from, column(t, from, "value")); got != want {
			t.Errorf("%s: got %s, want %s", values, got, want)
		}
	}
	report := read(t, `<testsuite><testcase time="0.0001234567891"/><testcase time="2.5E-10"/></testsuite>`, table.Options{})
	if time := column(t, report, "time"); numbers(report, time) != "0.000123 0.000001" || !time.InSeconds() {
		t.Errorf("times: %s", numbers(report, time))
	}
}

func TestRangesInDocuments(t *testing.T) {
	for _, c := range []struct{ data, column, want string }{
		{"[{\"n\": 1},\n {\"é\": 0, \"n\": [2, 3]}]", "n", `2:17 2, 3`},
		{"[{\"n\": 1}, {\"m\": 2}]", "n", `1:12 {"m": 2}`},
		{"{\"a\": 1,\n \"b\": 2}", "key", `2:2 "b"`},
		{"<testsuite><testcase/><testcase name=' time=\"1\"'\n time = \"x\">..</testcase></testsuite>", "time", `2:2 time = "x"`},
		{"<testsuite><testcase/><testcase name='b'/></testsuite>", "time", `1:23 <testcase name='b'/>`},
	} {
		from := read(t, c.data, table.Options{})
		at := column(t, from, c.column).Range(1)
		if got := position(at) + " " + from.Source()[at.Start.Byte:at.End.Byte]; got != c.want {
			t.Errorf("%s: got %s, want %s", c.data, got, c.want)
		}
	}
}

func readAll(options table.Options, contents ...string) (*table.Table, lang.Diagnostics) {
	var files []table.File
	for i, content := range contents {
		files = append(files, table.File{Name: fmt.Sprint("f", i), Data: []byte(content)})
	}
	return table.ReadAll("f*", files, options)
}

func TestSeveralFiles(t *testing.T) {
	sheets, diagnostics := readAll(table.Options{Key: "id"}, "id;n\na;1,5\nb;1\nTotal;2,5\n", "id\n", "Title\nNote;N;ID\nx;1.200;c\n")
	n := column(t, sheets, "n")
	got := fmt.Sprint(cells(sheets), numbers(sheets, n), n.Range(2), sheets.Range(0), column(t, sheets, "note").HeaderRange(), len(diagnostics), diagnostics[0].Range)
	if want := "[[id n Note] [a 1,5 ] [b 1 ] [c 1.200 x]]1.5 1 1200f2:3 f0:2 f2:2 1 f0:4"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	const report = `<testsuite><testcase classname="C" name="a"/></testsuite>`
	reports, diagnostics := readAll(table.Options{}, "<testsuite/>", report, report)
	if keys, more := reports.Keys(); len(diagnostics)+len(more) > 0 || keys.Key(1) != "C.a #2" {
		t.Errorf("repeats across reports: %v, %v", diagnostics, more)
	}
	objects, _ := readAll(table.Options{}, `{"a": 1}`, "{\n\"a\": 2}")
	if _, got := objects.Keys(); len(got) != 1 || fmt.Sprint(got[0].Range, got[0].Related[0].Range) != "f1:2 f0:1" {
		t.Errorf("a key in two files: %+v", got)
	}
	for other, want := range map[string]string{"id;n\nb;2\n": `f1 is separated by ";"`, `[{"id": "b"}]`: "f1 is JSON", "%PDF-": "In f1: "} {
		if _, got := readAll(table.Options{}, "id,n\na,1\n", other); len(got) != 1 || !strings.Contains(got[0].Detail, want) {
			t.Errorf("%s: %+v", other, got)
		}
	}
}

// The standard library's encoders are the oracle of escaping and of structure.
func TestReadsWhatEncodersWrite(t *testing.T) {
	type testCase struct {
		Name   string `json:"name" xml:"name,attr"`
		Class  string `json:"classname" xml:"classname,attr"`
		Output string `json:"output" xml:"system-out"`
	}
	rapid.Check(t, func(rt *rapid.T) {
		text := rapid.Map(rapid.StringOfN(rapid.RuneFrom([]rune("aé1,:\"'\\{}[]<>&#;\n 🚀")), 0, 8, -1), strings.TrimSpace)
		cases := rapid.SliceOfN(rapid.Custom(func(rt *rapid.T) testCase {
			return testCase{text.Draw(rt, "name"), text.Draw(rt, "class"), text.Draw(rt, "output")}
		}), 1, 5).Draw(rt, "cases")
		indent := rapid.SampledFrom([]string{"", "\t"}).Draw(rt, "indent")
		list, err := json.MarshalIndent(cases, "", indent)
		check(t, err)
		report, err := xml.MarshalIndent(struct {
			XMLName xml.Name   `xml:"testsuite"`
			Cases   []testCase `xml:"testcase"`
		}{Cases: cases}, "", indent)
		check(t, err)
		for _, data := range [][]byte{list, report} {
			from, _ := table.Read("t", data, table.Options{Totals: new(false)})
			var got []testCase
			for row := range from.Len() {
				got = append(got, testCase{column(t, from, "name").Text(row), column(t, from, "classname").Text(row), cases[row].Output})
			}
			if difference := cmp.Diff(cases, got); difference != "" {
				rt.Fatalf("%s\n%s", data, difference)
			}
		}
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(`[{"id": "a\n", "n": 1.2345678901234567, "o": {"l": [1, {"x": null}], "e": []}}, {}, true]`, "")
	f.Add("{\"a\": {\"key\": 1}, \"total\": null}", "")
	f.Add("{\"r\": [{\"t\": {\"é\": 1e-9}}]}\n{\"r\": []}", "r[0].t")
	f.Fuzz(func(t *testing.T, data, rows string) { exercise(t, []byte(data), table.Options{Rows: rows}) })
}

func FuzzJUnit(f *testing.F) {
	f.Add(`<testsuite name="pytest" file='a.py'><testcase classname="a.B" name="&#55357;&#56960;&#1;" time = "1,0.5"><skipped/></testcase><testcase/><testcase/></testsuite>`)
	f.Fuzz(func(t *testing.T, inside string) {
		exercise(t, []byte("<testsuites>"+inside+"</testsuites>"), table.Options{})
	})
}

// BenchmarkDocuments reads and keys 100,000 tests in each format.
func BenchmarkDocuments(b *testing.B) {
	for _, format := range []struct{ name, start, row, end string }{
		{"junit", "<testsuite>", `<testcase classname="tests.test_m%d.TestCart" name="test_case[%d]" file="tests/test_m%[1]d.py" line="7" time="%[3]v"/>`, "</testsuite>"},
		{"list", "[", `{"class": "tests.test_m%d", "id": "test_case[%d]", "status": "passed", "time": %v},`, `{"id": "last"}]`},
		{"object", "{", `"tests/test_m%d.py::test_case[%d]": %v,`, `"last": 1}`},
	} {
		b.Run(format.name, func(b *testing.B) {
			data := bytes.NewBufferString(format.start)
			for i := range 100_000 {
				fmt.Fprintf(data, format.row+"\n", i/100, i, float64(i%997)/7)
			}
			data.WriteString(format.end)
			b.ReportAllocs()
			for b.Loop() {
				from, diagnostics := table.Read("t", data.Bytes(), table.Options{})
				if _, more := from.Keys(); len(diagnostics)+len(more) > 0 {
					b.Fatal(diagnostics, more)
				}
			}
		})
	}
}
