package html

import (
	"cmp"
	_ "embed" // for the template
	"html/template"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

//go:embed document.html
var documentTemplate string

// documentBody is what document.html shows. The first section has no heading, and is the page's header.
type documentBody struct {
	Kind, Name, Headline string
	Sections             []section
}

type section struct {
	Heading string
	Blocks  []block
}

// block has one field set, so that a template can tell its kind.
type block struct {
	Paragraph, Note string
	Verdict         *document.Verdict
	Figures         document.Figures
	List            []cell
	Plot            *document.Plot
	Table           *table
}

type table struct {
	Headings []cell
	Rows     [][]cell
}

type cell struct {
	Class   string
	Content template.HTML
}

// Write writes a document as one page.
func Write(w *terminal.Writer, d document.Document) error {
	body := documentBody{
		Kind:     d.Kind,
		Name:     text.Visible(d.Name),
		Headline: text.Visible(cmp.Or(d.Headline, d.Kind)),
		Sections: make([]section, 1),
	}
	for _, described := range d.Blocks {
		if heading, ok := described.(document.Heading); ok {
			body.Sections = append(body.Sections, section{Heading: text.Visible(string(heading))})
			continue
		}
		last := &body.Sections[len(body.Sections)-1]
		last.Blocks = append(last.Blocks, blockOf(described))
	}
	return Page{Title: body.Name + ": " + strings.ToLower(d.Kind), Template: documentTemplate}.Write(w, body)
}

func blockOf(described document.Block) (b block) {
	switch described := described.(type) {
	case document.Paragraph:
		b.Paragraph = text.Visible(string(described))
	case document.Note:
		b.Note = text.Visible(string(described))
	case document.Verdict:
		described.Lead, described.Rest = text.Visible(described.Lead), text.Visible(described.Rest)
		b.Verdict = &described
	case document.Figures:
		for _, f := range described {
			f.Name, f.Value = text.Visible(f.Name), text.Visible(f.Value)
			f.Note = text.Visible(f.Note)
			b.Figures = append(b.Figures, f)
		}
	case document.List:
		for _, item := range described {
			b.List = append(b.List, cell{Content: markup(item)})
		}
	case document.Plot:
		described.Label, described.Caption = text.Visible(described.Label), text.Visible(described.Caption)
		b.Plot = &described
	case *document.Table:
		b.Table = tableOf(described.Trimmed())
	}
	return b
}

func tableOf(described *document.Table) *table {
	if len(described.Rows) == 0 {
		return nil
	}
	t := &table{}
	for _, column := range described.Columns {
		t.Headings = append(t.Headings, cell{columnClass(column), markup(document.Plain(column.Heading))})
	}
	for _, row := range described.Rows {
		cells := make([]cell, len(row))
		for i := range row {
			cells[i] = cell{t.Headings[i].Class, markup(row[i])}
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func columnClass(column document.Column) string {
	switch {
	case column.Right:
		return "number"
	case column.Optional:
		return "source"
	case column.Elastic:
		return "prose"
	case column.Name:
		return "address"
	}
	return "words"
}

// markup escapes a cell's text. The template could do it, but takes many times as long over a large table.
func markup(c document.Cell) template.HTML {
	var out strings.Builder
	for _, span := range c {
		escaped := template.HTMLEscapeString(view.VisibleLines(span.Text))
		switch {
		case span.Bar:
			percent := strconv.FormatFloat(100*span.Share, 'f', 1, 64)
			out.WriteString(`<span class="meter" aria-hidden="true"><span class="bar">`)
			out.WriteString(`<span style="width:` + percent + `%"></span></span></span>`)
		case span.Code:
			out.WriteString("<code>" + escaped + "</code>")
		case span.Style == terminal.Plain:
			out.WriteString(escaped)
		default:
			out.WriteString(`<span class="` + styleClass(span.Style) + `">` + escaped + "</span>")
		}
	}
	return template.HTML(out.String())
}

func styleClass(style terminal.Style) string {
	switch style {
	case terminal.Faint:
		return "faint"
	case terminal.Good:
		return "good"
	case terminal.Bad, terminal.Caution:
		return "caution"
	case terminal.Accent:
		return "accent"
	default:
		return "strong"
	}
}
