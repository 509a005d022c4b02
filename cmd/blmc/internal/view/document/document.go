// Package document describes an answer once, as sentences, tables and charts, and prints it as text or
// as Markdown. The html package makes a page of the same description.
//
// Every string is plain text, which may be a user's: each format escapes it.
package document

import (
	"html/template"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

// Document is one answer. Text leaves out its Kind, Name and Headline, as the user has just asked the question.
type Document struct {
	Kind     string // such as "Comparison"
	Name     string // the model's title
	Headline string // the answer in a few words, which heads a page; the Kind does if it is empty
	Blocks   []Block
}

// Add appends blocks.
func (d *Document) Add(blocks ...Block) { d.Blocks = append(d.Blocks, blocks...) }

// Block is a [Heading], [Paragraph], [Note], [Verdict], [Figures], [List], [*Table] or [Plot].
type Block interface {
	text(w *terminal.Writer)
	markdown(w *terminal.Writer)
}

// Heading begins a section.
type Heading string

// Paragraph is prose.
type Paragraph string

// Note is an aside, such as a legend or what a listing leaves out.
type Note string

// Verdict says what is proven.
type Verdict struct {
	Proven     bool
	Lead, Rest string // such as "Optimal." and "No selection has more profit."
}

// Figures are the few numbers that matter most.
type Figures []Figure

// Figure is a number with its name, and any words that follow it.
type Figure struct{ Name, Value, Note string }

// List is short items, each on a line of its own.
type List []Cell

// Plot is a drawing from the chart package, which only a page shows. Give its figures in a table too.
type Plot struct {
	SVG     template.HTML
	Label   string // what it shows, for a reader who cannot see it
	Caption string
}

// Table is rows of cells. A column whose cells are all empty is left out, heading and all.
type Table struct {
	Columns []Column
	Rows    [][]Cell // a row may leave out its last cells
}

// Column is a heading with a layout. Only a terminal cuts a column or leaves it out.
type Column struct {
	Heading string
	terminal.Column
}

// Names returns a column of addresses, which lose their middles on a narrow terminal.
func Names(heading string) Column { return Column{heading, terminal.Column{Name: true}} }

// Words returns a column of short text or of bars, which is never cut.
func Words(heading string) Column { return Column{Heading: heading} }

// Numbers returns a column that is aligned to the right.
func Numbers(heading string) Column { return Column{heading, terminal.Column{Right: true}} }

// Sources returns a column that a narrow terminal leaves out.
func Sources(heading string) Column { return Column{heading, terminal.Column{Optional: true}} }

// Descriptions returns a column that takes what the others leave of a terminal's line.
func Descriptions(heading string) Column { return Column{heading, terminal.Column{Elastic: true}} }

// NewTable returns a table without rows.
func NewTable(columns ...Column) *Table { return &Table{Columns: columns} }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, cells) }

// Trimmed returns the table without its empty columns, and with a cell for every column in each row.
func (t *Table) Trimmed() *Table {
	used := make([]bool, len(t.Columns))
	for _, row := range t.Rows {
		for i, cell := range row {
			used[i] = used[i] || len(cell) > 0
		}
	}
	trimmed := &Table{Rows: make([][]Cell, len(t.Rows))}
	for i, column := range t.Columns {
		if !used[i] {
			continue
		}
		trimmed.Columns = append(trimmed.Columns, column)
		for r, row := range t.Rows {
			var cell Cell
			if i < len(row) {
				cell = row[i]
			}
			trimmed.Rows[r] = append(trimmed.Rows[r], cell)
		}
	}
	return trimmed
}
