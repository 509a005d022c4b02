package table

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// This file words what package layout has guessed, or doubts, about where a table starts and ends.

func (b *builder) warnOfHeader() {
	at := b.locate(b.header, grid.WholeRecord)
	if b.found.SkippedRows > 0 {
		b.warn(lang.CodeTableGuess, at, "Rows above the header skipped", fmt.Sprintf(
			"This row is read as the header, although it has %s above it that may be data. "+
				"Set header_row = %d to confirm that, or to the row that holds the column names.",
			text.Count(b.found.SkippedRows, "row"), b.found.Line))
	}
	if b.found.LowerLine > 0 {
		b.warn(lang.CodeTableGuess, at, "Header may have two rows", fmt.Sprintf(
			"The next row is read as data, although it may name columns that this one leaves unnamed. "+
				"Set header_row = %d to read both as the header, or header_row = %d to confirm this one alone.",
			b.found.LowerLine, b.found.Line))
	}
}

// endsAbove takes each record in turn. If it shows that another table has begun,
// the rows since the first one ended are taken back, with a warning.
func (b *builder) endsAbove(record *grid.Record) bool {
	if b.options.LastRow > 0 {
		return false
	}
	found := b.watcher.See(record)
	if found == nil {
		return false
	}
	if !found.Ends {
		b.doubted.add(found.Place, grid.WholeRecord)
		return false
	}
	last, unit := b.header.Line, "line"
	if b.rows > 0 {
		last = b.table.places[b.rows-1].Line
	}
	if !b.isText() {
		unit = "row"
	}
	summary := fmt.Sprintf("Table ends at %s %d", unit, last)
	b.warn(lang.CodeSecondTable, b.locate(found.Place, grid.WholeRecord), summary, fmt.Sprintf(
		"This row looks like the header of a second table, so nothing after %s %d is read. "+
			"Set last_row = %[2]d to confirm that, or a later last_row to read on. "+
			"To read the second table instead, set header_row = %d.", unit, last, found.Place.Line))
	return true
}

func (b *builder) warnOfEnding() {
	t := b.table
	if before, found := b.watcher.Notes(); found && before.rows < b.rows && len(t.columns) > 2 {
		b.notesFrom = t.places[before.rows].Line
	}
	b.noteLayoutRows()
	if first, before, found := b.watcher.Twin(); found && before.rows > 0 {
		b.strays = append(b.strays, stray{first, lang.CodeTableGuess, "Rows may be a second table",
			"This row and those under it are read as data, although they are set apart as another table would be. " +
				b.howToEnd(t.places[before.rows-1].Line)})
	}
	if b.doubted.count > 0 {
		b.diagnostics = append(b.diagnostics,
			b.doubted.warning(b.file, lang.CodeTableGuess, "Row may be a second header",
				"This row and those under it are read as data, although they look like another table. "+
					b.howToEnd(b.doubted.first[0].Line-1)))
	}
	if b.headers.count > 0 && b.options.LastRow == 0 {
		b.diagnostics = append(b.diagnostics, b.headers.warning(b.file, lang.CodeTableGuess, "Repeated header skipped",
			"This row repeats the header, so it is skipped, and the rows under it are read as part of the same table. "+
				"To confirm that, or to end the table here, set last_row."))
	}
}

func (b *builder) howToEnd(line uint32) string {
	return fmt.Sprintf("Set last_row = %d to end the table above it, or last_row = %d to keep them.",
		line, b.table.places[b.rows-1].Line)
}
