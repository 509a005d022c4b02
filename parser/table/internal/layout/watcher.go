package layout

import (
	"slices"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// Watcher looks at the records under a header for the start of another table. That shows only a row or more
// after the first table has ended, so the Watcher keeps copies of the reader's progress, P, to go back to.
type Watcher[P any] struct {
	profile
	store    *grid.Store
	progress *P
	columns  int

	nextLine   int  // where the next record starts, unless empty rows come first
	breaks     int  // the pauses so far among the rows of data, which show that the table has sections
	hasTitle   bool // a title is right under the header, as that of a first section
	pause      pause
	before     P // up to the pause's first empty row, or else its first title, or else the last row
	candidate  *candidate
	rewind     P // before, as it was at the candidate
	twin       grid.Place
	beforeTwin P
}

// pause is a run of empty rows and titles. A title is a row of one cell.
type pause struct {
	gaps  int // empty rows
	title bool
}

func (p pause) isBreak() bool { return p.gaps > 0 || p.title }

// candidate is a row that may start another table. The row after it decides.
type candidate struct {
	row
	pause
	place   grid.Place
	isFirst bool // no break has come before its own
	repeats bool // it is the header again
}

// Finding is what a Watcher has to say of an earlier row.
type Finding struct {
	Place grid.Place
	// Ends says that the row starts another table, and that the reader's progress has been put back
	// to the end of the first. Otherwise the row only may be the header of one.
	Ends bool
}

// NewWatcher returns a Watcher for a table of so many columns. In a text file, a row shows how many cells it has.
func NewWatcher[P any](header *Header, columns int, store *grid.Store, isText bool, progress *P) *Watcher[P] {
	return &Watcher[P]{
		profile: newProfile(header, isText), store: store, progress: progress, columns: columns,
		nextLine: header.last.line + header.last.lines,
	}
}

// See takes each record before the reader does. It mostly returns nil.
func (w *Watcher[P]) See(record *grid.Record) (found *Finding) {
	if grid.IsBlank(record.Cells) {
		return nil
	}
	gaps := max(0, int(record.Line)-int(record.Hidden)-w.nextLine)
	w.nextLine = int(record.Line + record.Lines)
	if w.candidate != nil {
		if found = w.judge(newRow(record, w.store, "")); found != nil && found.Ends {
			return found
		}
	}
	if gaps > 0 && w.pause.gaps == 0 {
		w.before = *w.progress
	}
	w.pause.gaps += gaps
	if w.seen < SampleRows || w.pause.isBreak() || !w.isOrdinary(record) {
		w.note(record)
	}
	return found
}

// isOrdinary is a quick test that spares most rows a closer look. Such a row has a number, or
// fills a table of words, where only a break can start another.
func (w *Watcher[P]) isOrdinary(record *grid.Record) bool {
	filled := 0
	for _, cell := range record.Cells {
		if text := w.store.Text(cell); text != "" {
			filled++
			if filled > 1 && len(text) != len("2024") && grid.IsDigits(text) {
				return true
			}
		}
	}
	hasNumber := slices.ContainsFunc(record.Cells, func(cell grid.Cell) bool {
		return looksNumeric(w.store.Text(cell))
	})
	return filled > 1 && (hasNumber || !w.hasNumbers)
}

// note takes a record as a title, a candidate or a row of data.
func (w *Watcher[P]) note(record *grid.Record) {
	r := newRow(record, w.store, "")
	if !w.pause.isBreak() {
		w.before = *w.progress
	}
	if r.filled == 1 && (r.wordy || w.pause.gaps > 0) && w.columns > 1 {
		w.pause.title = true
		w.hasTitle = w.hasTitle || w.seen == 0
		return
	}
	repeats := w.header.IsRepeatedBy(record, w.store)
	mayStart := r.wordy || repeats || w.pause.isBreak() && w.breaks == 0
	if mayStart && r.filled > 1 && w.seen > 0 {
		w.candidate = &candidate{row: r, pause: w.pause, place: record.Place, isFirst: w.breaks == 0, repeats: repeats}
		w.rewind = w.before
	}
	if w.pause.isBreak() && w.seen > 0 {
		w.breaks++
	}
	w.pause = pause{}
	if w.candidate == nil {
		w.count(r)
	}
}

func (w *Watcher[P]) judge(next row) (found *Finding) {
	c := w.candidate
	w.candidate = nil
	shown := w.signsOf(c, next)
	switch decide(secondTableRules, shown) {
	case yes:
		*w.progress = w.rewind
		return &Finding{Place: c.place, Ends: true}
	case maybe:
		found = &Finding{Place: c.place}
	case no:
		if !w.hasTitle && decide(twinTableRules, shown) == maybe {
			w.twin, w.beforeTwin = c.place, w.rewind
		}
	}
	if !c.repeats {
		w.count(c.row)
	}
	return found
}

// Twin returns, once all records are seen, the first row of what may be a second table in the shape of the first.
// It also returns the reader's progress before that. A table with several breaks has sections, and so has no twin.
func (w *Watcher[P]) Twin() (first grid.Place, before P, found bool) {
	return w.twin, w.beforeTwin, w.twin.Line > 0 && w.breaks == 1
}

// Notes returns, once all records are seen, the reader's progress before closing rows that look like notes:
// single cells under the table's only empty row.
func (w *Watcher[P]) Notes() (before P, found bool) {
	return w.before, w.pause.gaps > 0 && w.pause.title && w.breaks == 0
}

// IsRepeatedBy finds the header again, as it is in exports that were pasted together or split into pages.
func (h *Header) IsRepeatedBy(record *grid.Record, store *grid.Store) bool {
	if h.last.reach+h.Shift > len(record.Cells) {
		return false
	}
	for field, name := range h.last.cells {
		if name != "" && store.Text(record.Cells[field+h.Shift]) != name {
			return false
		}
	}
	return h.last.filled > 1
}
