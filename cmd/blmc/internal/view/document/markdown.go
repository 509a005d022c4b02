package document

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

// Markdown writes the document with GitHub's tables.
func (d Document) Markdown(w *terminal.Writer) {
	title := d.Name
	if d.Kind != "" {
		title = d.Kind + " for " + d.Name
	}
	w.Println("## ", view.Markdown(title))
	for _, block := range d.Blocks {
		if !isEmpty(block) {
			w.Println()
			block.markdown(w)
		}
	}
}

func (h Heading) markdown(w *terminal.Writer) { w.Println("### ", view.Markdown(string(h))) }

func (p Paragraph) markdown(w *terminal.Writer) { w.Println(prose(string(p))) }

func (n Note) markdown(w *terminal.Writer) { w.Println(prose(string(n))) }

// prose escapes a sentence, and sets the flag that most notes name as code.
func prose(sentence string) string {
	return strings.ReplaceAll(view.Markdown(sentence), " --all ", " `--all` ")
}

func (v Verdict) markdown(w *terminal.Writer) {
	w.Println(strings.TrimSpace("**" + view.Markdown(v.Lead) + "** " + view.Markdown(v.Rest)))
}

// The figures stand side by side, and the first is the one that matters most.
func (f Figures) markdown(w *terminal.Writer) {
	var table Table
	var row []Cell
	style := terminal.Strong
	for _, figure := range f {
		table.Columns = append(table.Columns, Numbers(figure.Name))
		row = append(row, Join(" ", Styled(style, figure.Value), Plain(figure.Note)))
		style = terminal.Plain
	}
	table.Add(row...)
	table.markdown(w)
}

func (l List) markdown(w *terminal.Writer) {
	for _, item := range l {
		w.Println("- ", item.Markdown())
	}
}

func (Plot) markdown(*terminal.Writer) {}

func (t *Table) markdown(w *terminal.Writer) { t.Markdown(w) }

// Markdown writes the table alone.
func (t *Table) Markdown(w *terminal.Writer) {
	t = t.Trimmed()
	cells, rules := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for i, column := range t.Columns {
		cells[i], rules[i] = view.Markdown(column.Heading), "---"
		if column.Right {
			rules[i] = "--:"
		}
	}
	w.Println("| ", strings.Join(cells, " | "), " |")
	w.Println("|", strings.Join(rules, "|"), "|")
	for _, row := range t.Rows {
		for i, cell := range row {
			cells[i] = cell.Markdown()
		}
		w.Println("| ", strings.Join(cells, " | "), " |")
	}
}

// Markdown gives the cell for the middle of a line. What stands out on a terminal is bold.
func (c Cell) Markdown() string {
	var out strings.Builder
	for _, span := range c {
		standsOut := span.Style != terminal.Plain && span.Style != terminal.Faint && span.Style != terminal.Accent
		words := strings.TrimSpace(span.Text) // emphasis ends at a space
		switch {
		case span.Bar:
			filled, empty := barParts(span.Share)
			out.WriteString(filled + empty)
		case span.Code:
			out.WriteString(view.MarkdownCode(span.Text))
		case span.Aside:
			out.WriteString("*" + view.Markdown(span.Text) + "*")
		case standsOut && words != "":
			before, after, _ := strings.Cut(span.Text, words)
			out.WriteString(before + "**" + view.Markdown(words) + "**" + after)
		default:
			out.WriteString(view.Markdown(span.Text))
		}
	}
	return out.String()
}
