package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/blm-lang/blmc/parser/table"
)

// reportOf makes a report of test cases, each given as "classname name file time outcome", with - for none.
func reportOf(suite string, cases ...string) string {
	report := `<testsuite name="` + suite + `">`
	for _, c := range cases {
		fields := []string{"-", "-", "-", "1", "-"}
		copy(fields, strings.Fields(c))
		report += "<testcase"
		for i, attribute := range []string{"classname", "name", "file", "time"} {
			if fields[i] != "-" {
				report += fmt.Sprintf(` %s="%s"`, attribute, fields[i])
			}
		}
		report += ">"
		if fields[4] != "-" {
			report += "<" + fields[4] + "/>"
		}
		report += "</testcase>"
	}
	return report + "</testsuite>"
}

// texts lists some columns of a report, row by row.
func texts(t *testing.T, report string, names ...string) string {
	t.Helper()
	from := read(t, report, table.Options{})
	var rows []string
	for row := range from.Len() {
		var values []string
		for _, name := range names {
			values = append(values, column(t, from, name).Text(row))
		}
		rows = append(rows, strings.Join(values, " "))
	}
	return strings.Join(rows, ", ")
}

func TestPytestNodeIDs(t *testing.T) {
	for want, cases := range map[string][]string{
		"test_a.py::TestB::test_c":                  {"test_a.TestB test_c base.py"},
		"t/u/test_a.py::test_imported":              {"t.u.test_a test_imported t/lib.py"},
		"t/test_a.py::TestB::Inner::test_c":         {"t.test_a.TestB.Inner test_c ../lib/unittest/case.py"},
		"t/test_a.py::myTests::test_c":              {"t.test_a.myTests test_c t.py"},
		"v1.2/test_a.py::TestB::test_c":             {"v1.2.test_a.TestB test_c v1.2/base.py"},
		`t\test_a.py::TestB::test_c`:                {`t.test_a.TestB test_c t\base.py`},
		"Cart.py::TestB::test_c, Cart.py::test_d":   {"Cart.TestB test_c base.py", "Cart test_d Cart.py"},
		"a_test.py::B::test_c, t/test_d.py::test_e": {"ci.x.a_test.B test_c base.py", "ci.x.t.test_d test_e t/test_d.py"},
		"p/m.py::p.m.f, doc/use.rst::use.rst":       {"p.m p.m.f p/m.py", "doc.use.rst use.rst doc/use.rst"},
		"t/test_broken.py":                          {"- t.test_broken t/test_broken.py"},
	} {
		if got := texts(t, reportOf("shop", cases...), "id"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRepeatedTestsAreOneRow(t *testing.T) {
	for want, report := range map[string]string{
		"x.py::a 3 failed, x.py::b 1 passed": reportOf("shop", "x a x.py 1 failure", "x b x.py", "x a x.py 2 error"),
		"test_x.test_a 2 passed":             reportOf("shop", "test_x test_a - 1 failure", "test_x test_a"),
		"x.org/p.TestA 4 passed":             reportOf("x.org/p", "x.org/p TestA - 4 failure", "x.org/p TestA - 3"),
		"x.org/p.TestA 2 failed":             reportOf("x.org/p", "x.org/p TestA - 1 failure", "x.org/p TestA - 2 failure"),
		// Elsewhere, two tests may have one name.
		"p.C.TestA 1 passed, p.C.TestA #2 1 passed": reportOf("p.C", "p.C TestA", "p.C TestA"),
	} {
		if got := texts(t, report, "id", "time", "status"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestGoTestsCostTheirParallelSubtests(t *testing.T) {
	for want, cases := range map[string][]string{
		"5, 5":             {"p TestA/b - 5", "p TestA - 0"},
		"2, 3, 6":          {"p TestA/b - 2", "p TestA/c - 3", "p TestA - 6"},
		"6, 5, 2, 3, 1":    {"p TestA - 1", "p TestA/b - 0", "p TestA/b/c - 2", "p TestA/b/d/e - 3", "p TestA/f"},
		"0.01, 0.01, 0.01": {"p TestA/b - 0.01", "p TestA/c - 0.01", "p TestA - 0.01"},
		"5, 0":             {"p TestAB/b - 5", "p TestA - 0"},
	} {
		if got := texts(t, reportOf("p", cases...), "time"); got != want {
			t.Errorf("%q: got %s, want %s", cases, got, want)
		}
	}
}

func TestTimesInALocale(t *testing.T) {
	for times, want := range map[string]string{
		"1,250 2,125 3": "1.25 2.125 3",
		"1.250 2.125":   "1.25 2.125",
		"1,250 2.125":   "1250 2.125",
		"1,250 3":       "! 3",
	} {
		var cases []string
		for i, time := range strings.Fields(times) {
			cases = append(cases, fmt.Sprintf("C t%d - %s", i, time))
		}
		from := read(t, reportOf("s", cases...), table.Options{})
		if got := numbers(from, column(t, from, "time")); got != want {
			t.Errorf("%s: got %s, want %s", times, got, want)
		}
	}
}

func TestStrayBytesInATestsOutput(t *testing.T) {
	const declared = `<?xml version="1.0" encoding="%s"?>`
	for _, c := range []struct{ start, name, want string }{
		{fmt.Sprintf(declared, "UTF-8"), "café", "café"},
		{"\ufeff", "café", "café"},
		{"", "日本", "日本"},
		{fmt.Sprintf(declared, "Shift_JIS"), "\x93\xfa\x96\x7b", "日本"},
		{fmt.Sprintf(declared, "ISO-8859-2"), "\xe8", "č"},
	} {
		report := c.start + `<testsuite><testcase name="` + c.name + "\"><failure>\xff\xfe caf\xe9 \x00 </failure></testcase></testsuite>"
		if got := texts(t, report, "id"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.start, got, c.want)
		}
	}
	garbled := "<testsuite><testcase name=\"é ü\"/>\n<testcase name=\"\xff\"/></testsuite>"
	if got := outcome(garbled, table.Options{}); got != "bad-table@2:17" {
		t.Errorf("a stray byte in a name: %s", got)
	}
}
