package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// stray is a row that is read, but is probably no data. Its warning waits until the table's where has had a chance
// to drop it.
type stray struct {
	place           grid.Place
	code            lang.Code
	summary, detail string
}

// checkStrays warns of the strays and the notes that are still among the rows.
func (t *Table) checkStrays() lang.Diagnostics {
	diagnostics := t.checkNotes()
	for _, s := range t.strays {
		if slices.Contains(t.places, s.place) {
			var found faults
			found.add(s.place, grid.WholeRecord)
			diagnostics = append(diagnostics, found.warning(t.file, s.code, s.summary, s.detail))
		}
	}
	return diagnostics
}

// checkNotes warns of notes under a table that are read as rows: lines of words in one column, under an empty row.
func (t *Table) checkNotes() lang.Diagnostics {
	first := t.Len()
	for first > 0 && t.notesFrom > 0 && t.places[first-1].Line >= t.notesFrom {
		first--
	}
	if first == 0 || first == t.Len() {
		return nil
	}
	var notes faults
	for _, place := range t.places[first:] {
		notes.add(place, grid.WholeRecord)
	}
	return lang.Diagnostics{notes.warning(t.file, lang.CodeTableGuess, "Row may be a note", fmt.Sprintf(
		"This row is read as data, although it has only one cell and is set apart from the table. "+
			"Set last_row = %d to leave it out, or last_row = %d to keep it.", t.places[first-1].Line,
		t.places[t.Len()-1].Line))}
}

// noteLayoutRows finds what Markdown and database shells print around the rows: a line under the header, and a
// count such as "(3 rows)".
func (b *builder) noteLayoutRows() {
	t, last := b.table, b.rows-1
	if last < 1 {
		return
	}
	if line := t.rowText(0); strings.Contains(line, "---") && strings.Trim(line, "-+: ") == "" {
		b.strays = append(b.strays, stray{t.places[0], lang.CodeTableGuess, "Row may be a line under the header",
			"This row is read as data, although it has only dashes. " +
				"Delete it, or leave it out with the table's where."})
	}
	var count int
	if _, err := fmt.Sscanf(t.rowText(last), "(%d row", &count); err == nil && b.options.LastRow == 0 &&
		b.notesFrom == 0 {
		b.strays = append(b.strays,
			stray{t.places[last], lang.CodeTableGuess, "Row may be a count of the rows", fmt.Sprintf(
				"This row is read as data. Set last_row = %d to leave it out, or last_row = %d to keep it.",
				t.places[last-1].Line, t.places[last].Line)})
	}
}

// rowText returns the start of a row's cells, one after another.
func (t *Table) rowText(row int) string {
	const enough = 1024
	var joined strings.Builder
	for _, column := range t.columns {
		if joined.Len() < enough {
			joined.WriteString(column.Text(row))
		}
	}
	return joined.String()
}
