package table

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// joined locates the cells of a table that is made of others. A place holds the part's index
// plus one as its Line and the row in that part as its Start. The zero place is the header.
type joined struct {
	parts   []*Table
	sources []map[int]*Column // by part, then by the field in the joined table
}

// Locate implements locator.
func (j *joined) Locate(place grid.Place, field int) lang.Range {
	if place.Line == 0 {
		for _, columns := range j.sources {
			if columns[field] != nil {
				return columns[field].HeaderRange()
			}
		}
		return j.parts[0].locate(j.parts[0].header, grid.WholeRecord)
	}
	if column := j.sources[place.Line-1][field]; column != nil {
		return column.Range(int(place.Start))
	}
	return j.parts[place.Line-1].Range(int(place.Start))
}

// join puts the rows of tables one after another, matching their columns by name. It returns nil after an error.
func (r *reader) join(parts []*Table) *Table {
	// A file without rows shows too little of its layout to be compared.
	first := parts[max(0, slices.IndexFunc(parts, func(part *Table) bool { return part.Len() > 0 }))]
	j := &joined{parts: parts}
	r.format = first.format
	r.delimiter = first.delimiter
	r.usualMark = first.usualMark
	r.options.Key = first.options.Key
	r.locator, r.store = j, &grid.Store{}
	t := &Table{file: r.file}
	for i, part := range parts {
		if part.Len() > 0 && (part.format != first.format || part.delimiter != first.delimiter) {
			r.fail(grid.BadTable("Files of different formats",
				fmt.Sprintf("%s is %s, but %s is %s. Narrow the pattern, or give each kind a table block of its own.",
					first.name, first.describe(), part.name, part.describe())))
			return nil
		}
		for row := range part.Len() {
			t.places = append(t.places, grid.Place{Line: uint32(i + 1), Start: uint32(row)})
		}
	}
	fault := j.matchColumns(t)
	if fault == nil {
		fault = j.copyCells(t)
	}
	if fault != nil {
		r.fail(fault)
		return nil
	}
	t.indexNames()
	return t
}

func (f *file) describe() string {
	if f.isText() {
		return fmt.Sprintf("separated by %q", string(rune(f.delimiter)))
	}
	return string(f.format)
}

// matchColumns gives the joined table the columns of all its parts, still without cells.
func (j *joined) matchColumns(t *Table) *grid.Fault {
	type identity struct {
		name       string
		occurrence int // columns that are ambiguous in a part stay so
	}
	known, held := map[identity]*Column{}, 0
	for _, part := range j.parts {
		sources, seen := map[int]*Column{}, map[string]int{}
		for _, source := range part.columns {
			name := text.FoldName(source.name)
			seen[name]++
			column := known[identity{name, seen[name]}]
			if column == nil {
				column = &Column{table: t, heading: source.heading}
				column.field, known[identity{name, seen[name]}] = len(t.columns), column
				t.columns = append(t.columns, column)
			}
			column.several, sources[column.field] = column.several || source.several, source
		}
		j.sources, held = append(j.sources, sources), held+part.Len()*len(part.columns)
	}
	switch cells := t.Len() * len(t.columns); {
	case len(t.columns) > grid.MaxColumns:
		return grid.TooManyColumns()
	case cells > grid.MaxCells:
		return grid.TooManyCells()
	case cells > 2*held+grid.MaxGaps:
		return grid.TooLarge("The files have too few columns in common: " +
			"a table may leave out at most 20 million cells more than it holds.")
	}
	return nil
}

func (j *joined) copyCells(t *Table) *grid.Fault {
	for _, column := range t.columns {
		column.cells = make([]grid.Cell, t.Len())
	}
	start := 0
	for i, part := range j.parts {
		for _, column := range t.columns {
			source := j.sources[i][column.field]
			for row := 0; source != nil && row < part.Len(); row++ {
				if t.store.Full() {
					return grid.TooMuchText()
				}
				copied := t.store.AddWritten(source.Text(row), source.Written(row))
				column.cells[start+row] = copied.As(source.cells[row].Kind())
			}
		}
		start += part.Len()
	}
	return nil
}
