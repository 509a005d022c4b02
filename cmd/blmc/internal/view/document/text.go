package document

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/text"
)

// Text writes the document for a terminal or a log, with an empty line between its blocks.
func (d Document) Text(w *terminal.Writer) {
	var previous Block
	for _, block := range d.Blocks {
		if isEmpty(block) {
			continue
		}
		_, afterHeading := previous.(Heading)
		_, isNote := block.(Note)
		if previous != nil && !afterHeading && !isNote {
			w.Println()
		}
		block.text(w)
		previous = block
	}
}

// isEmpty reports whether a block has nothing to show in text or Markdown.
func isEmpty(block Block) bool {
	switch block := block.(type) {
	case Paragraph:
		return block == ""
	case Note:
		return block == ""
	case Figures:
		return len(block) == 0
	case List:
		return len(block) == 0
	case *Table:
		return len(block.Rows) == 0
	case Plot:
		return true
	}
	return false
}

func (h Heading) text(w *terminal.Writer) {
	w.Println(w.Paint(terminal.Strong, text.Visible(string(h))))
}

func (p Paragraph) text(w *terminal.Writer) { w.Paragraph("", text.Visible(string(p))) }

func (n Note) text(w *terminal.Writer) {
	for _, line := range terminal.Wrap(text.Visible(string(n)), w.Width) {
		w.Println(w.Paint(terminal.Faint, line))
	}
}

func (v Verdict) text(w *terminal.Writer) {
	style := terminal.Caution
	if v.Proven {
		style = terminal.Good
	}
	view.Verdict(w, style, text.Visible(v.Lead), text.Visible(v.Rest))
}

func (f Figures) text(w *terminal.Writer) {
	table := terminal.Table{Columns: make([]terminal.Column, 2)}
	for _, figure := range f {
		value := Join(" ", Styled(terminal.Strong, figure.Value), Plain(figure.Note))
		table.Add(Plain(figure.Name).terminal(), value.terminal())
	}
	table.Print(w)
}

func (l List) text(w *terminal.Writer) {
	const bullet = "  * "
	for _, item := range l {
		var plain, painted strings.Builder
		for _, span := range item.terminal() {
			plain.WriteString(span.Text)
			painted.WriteString(w.Paint(span.Style, span.Text))
		}
		if w.Interactive && terminal.Width(bullet+plain.String()) > w.Width {
			view.Hanging(w, bullet, terminal.Spaces(len(bullet)), plain.String())
		} else {
			w.Println(bullet, painted.String())
		}
	}
}

func (Plot) text(*terminal.Writer) {}

func (t *Table) text(w *terminal.Writer) {
	t = t.Trimmed()
	var table terminal.Table
	var headings []terminal.Cell
	for _, column := range t.Columns {
		table.Columns = append(table.Columns, column.Column)
		headings = append(headings, Faint(column.Heading).terminal())
	}
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Heading != "" }) {
		table.Add(headings...)
	}
	for _, row := range t.Rows {
		cells := make([]terminal.Cell, len(row))
		for i, cell := range row {
			cells[i] = cell.terminal()
		}
		table.Add(cells...)
	}
	table.Print(w)
}

func (c Cell) terminal() (cell terminal.Cell) {
	for _, span := range c {
		if !span.Bar {
			cell = append(cell, terminal.Span{Style: span.Style, Text: text.Visible(span.Text)})
			continue
		}
		filled, empty := barParts(span.Share)
		cell = append(cell,
			terminal.Span{Style: terminal.Accent, Text: filled},
			terminal.Span{Style: terminal.Faint, Text: empty})
	}
	return cell
}
