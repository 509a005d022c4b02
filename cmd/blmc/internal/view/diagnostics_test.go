package view

import (
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
)

func printed(width int, write func(*terminal.Writer)) string {
	var b strings.Builder
	w := terminal.NewWriter(&b)
	w.Width = width
	write(w)
	_ = w.Flush()
	return b.String()
}

// snippetOf shows the range that « and » mark in a source, without the two lines of heading.
func snippetOf(marked string, width int) string {
	before, rest, _ := strings.Cut(marked, "«")
	inside, after, _ := strings.Cut(rest, "»")
	start := lang.Pos{Line: 1 + strings.Count(before, "\n"), Column: 1, Byte: len(before)}
	end := lang.Pos{Line: start.Line + strings.Count(inside, "\n"), Column: 1, Byte: len(before) + len(inside)}
	sources := project.Sources{Text: func(string) (string, bool) { return before + inside + after, true }}
	findings := sources.Findings(lang.Diagnostic{Range: lang.Range{Filename: "f", Start: start, End: end}})
	return strings.SplitN(printed(width, func(w *terminal.Writer) { Findings(w, findings, false) }), "\n", 3)[2]
}

func TestSnippets(t *testing.T) {
	for name, test := range map[string][2]string{
		"tabs and wide characters": {"x\r\n\t名前 = «値»\r\n", `
 2 |     名前 = 値
   |            ^^
`},
		"controls": {"a = \"\x1b[2J\" + «b\u202e»", `
 1 | a = "\x1b[2J" + b\u202e
   |                 ^^^^^^^
`},
		"the end of the file": {"a = {\n«»", `
 2 |
   | ^
`},
		"a range that takes its line end": {"«a,b\n»c,d\n", `
 1 | a,b
   | ^^^
`},
		"many lines": {"a = «[\n  1,\n  2,\n  3,\n]» # list", `
 1 | a = [
   |     ^
 2 |   1,
   |   ^^
   :
 5 | ] # list
   | ^
`},
		"a very long line": {strings.Repeat("a", 1e6) + "«fault»" + strings.Repeat("z", 1e6), `
 1 | …aaaaaaaaaaaaaaaaaafaultzzzzzzzzzz…
   |                    ^^^^^
`},
		"a very long fault": {"x = «" + strings.Repeat("y", 1e6) + "»", `
 1 | x = yyyyyyyyyyyyyyyyyyyyyyyyyyyyyy…
   |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
`},
	} {
		if got := "\n" + snippetOf(test[0], 40); got != test[1] {
			t.Errorf("%s:%s", name, got)
		}
	}
}

func TestMarkerStandsUnderTheFault(t *testing.T) {
	filler := rapid.StringOfN(rapid.RuneFrom([]rune("a 語é\t\x00\x1b😀")), 0, 120, -1)
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(30, 120).Draw(t, "width")
		source := filler.Draw(t, "before") + "«@" + filler.Draw(t, "inside") + "»" + filler.Draw(t, "after")
		code, marker, _ := strings.Cut(snippetOf(source, width), "\n")
		if terminal.Width(code) > width || strings.ContainsFunc(code, unicode.IsControl) {
			t.Fatalf("%q is too wide, or holds a control", code)
		}
		if before, _, found := strings.Cut(code, "@"); !found || terminal.Width(before) != strings.Index(marker, "^") {
			t.Fatalf("\n%s\n%s", code, marker)
		}
	})
}

func TestRelatedRangesCellsAndAdvice(t *testing.T) {
	sources := project.Sources{Dir: "models", Text: func(name string) (string, bool) { return "cost = x\n", name == "m.blm.hcl" }}
	findings := sources.Findings(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidValue, Summary: "Bad \x1b[31m cell",
		Detail: "These words are too many for one line of forty columns.\n\n  but code is never wrapped, however long it is",
		Range:  lang.Range{Filename: "../data.xlsx", Sheet: "Jobs", Start: lang.Pos{Line: 7, Column: 3}},
		Related: []lang.Related{{Message: "read here", Range: lang.Range{
			Filename: "m.blm.hcl", Start: lang.Pos{Line: 1, Column: 8, Byte: 7}, End: lang.Pos{Line: 1, Column: 9, Byte: 8},
		}}},
	})
	const want = `Error: Bad \x1b[31m cell [invalid-value]
  --> data.xlsx:Jobs!C7
  --> models/m.blm.hcl:1:8
 1 | cost = x
   |        - read here

  These words are too many for one line
  of forty columns.

    but code is never wrapped, however long it is
`
	if got := printed(40, func(w *terminal.Writer) { Findings(w, findings, false) }); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestEnormousTextIsCut(t *testing.T) {
	huge := strings.Repeat("key", 1e6)
	findings := project.Sources{}.Findings(lang.Diagnostic{Summary: huge, Detail: huge, Related: []lang.Related{{Message: huge}}})
	if got := printed(80, func(w *terminal.Writer) { Findings(w, findings, false) }); len(got) > 10_000 || strings.Count(got, "…") != 3 {
		t.Errorf("got %d bytes", len(got))
	}
}

func TestWarningsNeverCrowdOutErrors(t *testing.T) {
	findings := make([]project.Finding, 102)
	for i := range findings {
		findings[i].Severity = lang.Warning
	}
	findings[100].Severity, findings[101].Severity = lang.Error, lang.Error
	got := printed(80, func(w *terminal.Writer) { Findings(w, findings, false) })
	if strings.Count(got, "Error:") != 2 || strings.Count(got, "Warning:") != 28 || !strings.Contains(got, "Not shown: 72 warnings.") {
		t.Errorf("got\n%s", got)
	}
	if got := printed(80, func(w *terminal.Writer) { Findings(w, findings, true) }); strings.Count(got, "Warning:") != 100 {
		t.Errorf("with all:\n%s", got)
	}
}
