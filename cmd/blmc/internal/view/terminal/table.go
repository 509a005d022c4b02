package terminal

import (
	"slices"
	"strings"
)

// Span is a piece of text in one style. Users' text must have been made visible first.
type Span struct {
	Style Style
	Text  string
}

// Cell is one entry of a [Table].
type Cell []Span

// Text returns a cell in one style.
func Text(style Style, text string) Cell { return Cell{{style, text}} }

// Width returns the columns that the cell takes.
func (c Cell) Width() (columns int) {
	for _, span := range c {
		columns += Width(span.Text)
	}
	return columns
}

// Column says how a column of a [Table] is laid out. Only on a terminal is anything cut or left out.
type Column struct {
	Right    bool // aligned to the right, as numbers are
	Name     bool // is shortened, and then loses its middle, rather than push figures or descriptions off the line
	Optional bool // is left out if it does not fit
	Elastic  bool // is cut to what the others leave of the line, or left out
	Least    int  // an elastic column keeps at least this width
}

// Table aligns rows of cells. A column that is empty throughout takes no room.
type Table struct {
	Indent  string
	Columns []Column
	rows    [][]Cell
	notes   map[int][]string // by the number of rows above them
}

// Widths in columns.
const (
	columnGap       = 2
	narrowest       = 12 // nothing is cut to less
	readableElastic = 36
	widestAligned   = 100 // a wider cell sticks out, rather than have every other row padded to match
)

// Add appends a row, which may leave out its last cells.
func (t *Table) Add(cells ...Cell) { t.rows = append(t.rows, cells) }

// AddNote appends a faint line that belongs to no column.
func (t *Table) AddNote(note string) {
	if t.notes == nil {
		t.notes = map[int][]string{}
	}
	t.notes[len(t.rows)] = append(t.notes[len(t.rows)], note)
}

// Print writes the table.
func (t *Table) Print(w *Writer) {
	if w.Interactive {
		t.shortenAddresses(w.Width - Width(t.Indent))
	}
	widths := t.widths()
	if w.Interactive {
		t.fit(widths, w.Width-Width(t.Indent))
	} else {
		for i := range widths {
			widths[i] = min(widths[i], widestAligned)
		}
	}
	for i, row := range t.rows {
		t.printRow(w, row, widths)
		for _, note := range t.notes[i+1] {
			w.Println(t.Indent, w.Paint(Faint, note))
		}
	}
}

// widths returns that of the widest cell in each column.
func (t *Table) widths() []int {
	widths := make([]int, len(t.Columns))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cell.Width())
		}
	}
	return widths
}

func (t *Table) printRow(w *Writer, row []Cell, widths []int) {
	_, _ = w.WriteString(t.Indent) // w keeps the first error
	pending := 0                   // spaces are written only before text, so that no line ends in one
	for i, cell := range row {
		if widths[i] == 0 {
			continue
		}
		if w.Interactive {
			cell = t.Columns[i].cut(cell, widths[i])
		}
		padding := max(0, widths[i]-cell.Width())
		if t.Columns[i].Right {
			pending, padding = pending+padding, 0
		}
		for _, span := range cell {
			if span.Text != "" {
				_, _ = w.WriteString(Spaces(pending))
				_, _ = w.WriteString(w.Paint(span.Style, span.Text))
				pending = 0
			}
		}
		pending += padding + columnGap
	}
	w.Println()
}

// cut shortens the last span of a cell that is too wide.
func (c Column) cut(cell Cell, width int) Cell {
	excess := cell.Width() - width
	if excess <= 0 {
		return cell
	}
	cell = slices.Clone(cell)
	last := &cell[len(cell)-1].Text
	switch room := max(Width(*last)-excess, narrowest); {
	case Width(*last) <= room:
	case c.Name: // names often differ only at their ends
		end := strings.TrimPrefix(CutStart(*last, room/3+1), Ellipsis)
		*last = Cut(strings.TrimSuffix(*last, end), room-Width(end)) + end
	default:
		*last = Cut(*last, room)
	}
	return cell
}

// fit narrows the columns that can give way until the table fits a line, or none can give more.
// Each in turn takes what it can while leaving the later ones enough to be read.
func (t *Table) fit(widths []int, room int) {
	claimed := 0 // what the elastic columns would like
	for i, column := range t.Columns {
		switch {
		case widths[i] == 0 || column.Name || column.Optional:
		case column.Elastic:
			claimed += min(widths[i], readableElastic) + columnGap
		default:
			room -= widths[i] + columnGap
		}
	}
	for i, column := range t.Columns {
		switch {
		case widths[i] == 0:
			continue
		case column.Name:
			widths[i] = min(widths[i], max(room-claimed, 2*narrowest))
		case column.Optional && widths[i] > room-claimed:
			widths[i] = 0
			continue
		case column.Elastic && max(room, column.Least) < min(widths[i], narrowest):
			widths[i] = 0
			continue
		case column.Elastic:
			widths[i] = min(widths[i], max(room, column.Least))
		case !column.Optional:
			continue
		}
		room -= widths[i] + columnGap
	}
}
