package document_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/viewtest"
)

// sample has a block of every kind, each with the same words.
func sample(words string) document.Document {
	table := document.NewTable(
		document.Names(words), document.Words("Unused"), document.Numbers("Cost"), document.Words("Share"))
	table.Add(document.Code(words), nil, document.Styled(terminal.Caution, words), document.Bar(0.5))
	table.Add(document.Plain("b"))
	d := document.Document{Kind: "Comparison", Name: words, Headline: words}
	d.Add(document.Verdict{Proven: true, Lead: "Optimal.", Rest: words})
	d.Add(document.Figures{{Name: "Cost", Value: "12", Note: words}})
	d.Add(document.Heading(words), table, document.Note(words), document.NewTable(document.Words("No rows")))
	d.Add(document.Plot{Label: words, Caption: words}, document.Paragraph(words), document.List{document.Faint(words)})
	return d
}

func TestText(t *testing.T) {
	const want = `Optimal. a|b

Cost  12 a|b

a|b
a|b  Cost  Share
a|b   a|b  ██████░░░░░░
b
a|b

a|b

  * a|b
`
	if difference := cmp.Diff(want, viewtest.Printed(0, sample("a|b").Text)); difference != "" {
		t.Error(difference)
	}
}

func TestMarkdown(t *testing.T) {
	const want = `## Comparison for a\|b

**Optimal.** a\|b

| Cost |
|--:|
| **12** a\|b |

### a\|b

| a\|b | Cost | Share |
|---|--:|---|
| <code>a\|b</code> | **a\|b** | ██████░░░░░░ |
| b |  |  |

a\|b

a\|b

- a\|b
`
	if difference := cmp.Diff(want, viewtest.Printed(0, sample("a|b").Markdown)); difference != "" {
		t.Error(difference)
	}
}

func TestEveryFormatEscapesUsersText(t *testing.T) {
	d := sample("<img>\x1b[2J")
	page := viewtest.Printed(0, func(w *terminal.Writer) {
		if err := html.Write(w, d); err != nil {
			t.Fatal(err)
		}
	})
	markdown := viewtest.Printed(0, d.Markdown)
	if strings.Contains(viewtest.Printed(0, d.Text)+markdown+page, "\x1b") {
		t.Error("a control character is printed as it is")
	}
	if strings.Contains(markdown+page, "<img") {
		t.Error("a tag is printed as it is")
	}
	if got, want := strings.Count(page, "&lt;img&gt;"), 16; got != want {
		t.Errorf("the page has the words %d times, want %d", got, want)
	}
}
