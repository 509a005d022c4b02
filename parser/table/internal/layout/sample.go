package layout

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// SampleRows is how many rows a sample has, not counting empty ones. It ends sooner if they are long.
const SampleRows = 100

const sampleBytes = 1 << 20

// Sample is the first rows of a sheet, from which its header is found.
type Sample struct {
	given  Given
	source string // of a text file
	rows   []row
	header int // an index into rows, or -1
	above  row // the last row above a header that is given
}

// row is a record that is not empty, with the facts that every question asks about.
type row struct {
	line       int
	lines      int // how many it spans
	start, end int // its offsets in a text file
	cells      []string
	filled     int  // the cells that are not empty
	reach      int  // the cells up to the last that is filled
	wordy      bool // no cell is a number, other than a year, or a word for a missing one
	spaced     bool // an empty row is right above it
	hasKey     bool // a cell is the name of the key column
	comment    bool
}

// TakeSample reads the first rows of a sheet, and finds its header.
func TakeSample(sheet grid.Sheet, given Given) *Sample {
	s := &Sample{given: given, source: sheet.Store().Source}
	key := text.FoldName(given.Key)
	size, nextLine := 0, 1
	for record, fault := range sheet.Records() {
		isFull := len(s.rows) == SampleRows || size > sampleBytes && len(s.rows) > 2
		if fault != nil || isFull || given.LastRow > 0 && int(record.Line) > given.LastRow {
			break
		}
		isAbove := int(record.Line) < given.HeaderRow
		if grid.IsBlank(record.Cells) || isAbove && int(record.Line+record.Lines) != given.HeaderRow {
			continue
		}
		r := newRow(record, sheet.Store(), key)
		if isAbove {
			s.above = r
			continue
		}
		r.spaced = int(record.Line-record.Hidden) > nextLine
		nextLine = r.line + r.lines
		for _, cell := range r.cells {
			size += 1 + len(cell)
		}
		s.rows = append(s.rows, r)
	}
	s.header = s.findHeader()
	return s
}

// newRow describes a record. The key's name is folded, and may be "".
func newRow(record *grid.Record, store *grid.Store, key string) row {
	r := row{
		line: int(record.Line), lines: int(record.Lines), start: int(record.Start), end: int(record.End),
		cells: make([]string, len(record.Cells)), wordy: true,
	}
	for field := range r.cells {
		cell := store.Text(record.Cells[field])
		if cell == "" {
			continue
		}
		r.cells[field] = cell
		r.filled++
		r.reach = field + 1
		r.wordy = r.wordy && !looksNumeric(cell) && !isMissingNumber(cell)
		r.hasKey = r.hasKey || key != "" && len(cell) <= longestName && text.FoldName(cell) == key
	}
	r.comment = strings.HasPrefix(r.cell(0), "# ")
	return r
}

// cell returns "" past the end of the row.
func (r *row) cell(field int) string {
	if field < len(r.cells) {
		return r.cells[field]
	}
	return ""
}

// isData reports whether a row has a number, and fills at least so many cells.
func (r *row) isData(fill int) bool { return !r.wordy && !r.comment && r.filled >= fill }

// below returns the rows under the header.
func (s *Sample) below() []row { return s.rows[s.header+1:] }

func (s *Sample) hasNumbers() bool {
	return slices.ContainsFunc(s.below(), func(r row) bool { return !r.wordy })
}

// mostlyNumbers reports whether a field has numbers in more of the rows than it has words.
func mostlyNumbers(rows []row, field int) bool {
	balance := 0
	for _, r := range rows {
		if isNumberCell(r.cell(field)) {
			balance++
		} else if isWordCell(r.cell(field)) {
			balance--
		}
	}
	return balance > 0
}

// Rank says how surely a sheet holds the table that is wanted, and not a cover or notes. It is 0 for an empty one.
func (s *Sample) Rank() int {
	if s.header < 0 {
		return 0
	}
	switch header := s.rows[s.header]; {
	case header.hasKey:
		return 4
	case header.filled < 2 || len(s.below()) == 0:
		return 1
	case !header.wordy || !s.hasNumbers():
		return 2
	}
	return 3
}

// HasHeaderOf reports whether two samples, neither of them empty, have the same columns.
func (s *Sample) HasHeaderOf(other *Sample) bool {
	return slices.EqualFunc(s.rows[s.header].cells, other.rows[other.header].cells, text.SameName)
}
