// Package delimited splits CSV and its relatives into records.
//
// It replaces encoding/csv, which copies every record, knows no lone CR and cannot say where a field ends.
package delimited

import (
	"fmt"
	"iter"
	"strings"

	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// File is decoded text with a delimiter.
type File struct {
	store     grid.Store
	delimiter byte
}

// New returns the sheet of a text that has passed through Tidy. The delimiter is an ASCII character.
func New(text string, delimiter byte) *File {
	return &File{store: grid.Store{Source: text}, delimiter: delimiter}
}

// Tidy turns each lone CR into LF, which moves no offset, and drops the end-of-file mark of DOS.
func Tidy(text string) string {
	text = strings.TrimSuffix(text, "\x1a")
	if returns := strings.Count(text, "\r"); returns == 0 || returns == strings.Count(text, "\r\n") {
		return text
	}
	tidy := []byte(text)
	for i, c := range tidy {
		if c == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			tidy[i] = '\n'
		}
	}
	return string(tidy)
}

// Declared returns the delimiter that a first line such as "sep=;" names for Excel, and where the next line starts.
func Declared(text string) (delimiter byte, next int) {
	line, _, _ := strings.Cut(text, "\n")
	hint := strings.TrimPrefix(line, `"`)
	const prefix = "sep="
	if len(hint) <= len(prefix) || !strings.EqualFold(hint[:len(prefix)], prefix) {
		return 0, 0
	}
	delimiter = hint[len(prefix)]
	if !IsDelimiter(delimiter) || strings.Trim(hint[len(prefix):], "\"\r "+string(rune(delimiter))) != "" {
		return 0, 0
	}
	return delimiter, min(len(line)+1, len(text))
}

// IsDelimiter reports whether c can separate fields.
func IsDelimiter(c byte) bool { return c < 0x80 && strings.IndexByte("\x00\"\r\n", c) < 0 }

// Store implements grid.Sheet.
func (f *File) Store() *grid.Store { return &f.store }

// Size implements grid.Sheet.
func (f *File) Size() (records, cells int) {
	return strings.Count(f.store.Source, "\n") + 1, len(f.store.Source) + 1
}

// Records implements grid.Sheet.
func (f *File) Records() iter.Seq2[*grid.Record, *grid.Fault] {
	return func(yield func(*grid.Record, *grid.Fault) bool) {
		s := scanner{text: f.store.Source, delimiter: f.delimiter, line: 1}
		_, s.offset = Declared(s.text)
		if s.offset > 0 {
			s.line++
		}
		var record grid.Record
		for s.offset < len(s.text) {
			fault := f.read(&s, &record)
			record.Lines = uint32(s.line) - record.Line
			if !yield(&record, fault) || fault != nil {
				return
			}
		}
	}
}

func (f *File) read(s *scanner, record *grid.Record) *grid.Fault {
	record.Line, record.Start = uint32(s.line), uint32(s.offset)
	record.Cells = record.Cells[:0]
	for {
		// Most fields need no unquoting, trimming or normalizing.
		if start, end, last := s.plainField(); end > 0 && len(record.Cells) < grid.MaxColumns {
			record.Cells, record.End = append(record.Cells, grid.Plain(start, end)), uint32(end)
			s.offset = end + 1
			if !last {
				continue
			}
			s.line++
			return nil
		}
		next := s.field()
		var fault *grid.Fault
		switch {
		case next.form == broken:
			return f.brokenQuote(record.Place, next)
		case next.end-next.start > grid.MaxCell:
			fault = grid.TooLongCell()
		case len(record.Cells) == grid.MaxColumns:
			fault = grid.TooManyColumns()
		case f.store.Full():
			fault = grid.TooMuchText()
		}
		if fault != nil {
			fault.Range = f.span(record.Place, next.start, next.start)
			return fault
		}
		record.Cells = append(record.Cells, f.cell(next))
		record.End = uint32(next.end)
		if next.last {
			return nil
		}
	}
}

func (f *File) cell(from field) grid.Cell {
	if from.form == bare {
		// Without quotes, spaces around a field are layout, and no part of it even as written.
		return f.store.Slice(grid.Trim(f.store.Source, from.start, from.end))
	}
	text := f.store.Source[from.start:from.end]
	start, end := from.start+strings.IndexByte(text, '"')+1, from.start+strings.LastIndexByte(text, '"')
	if from.form == escaped {
		return f.store.Add(strings.ReplaceAll(f.store.Source[start:end], `""`, `"`))
	}
	return f.store.Slice(start, end)
}

func (f *File) brokenQuote(place grid.Place, at field) *grid.Fault {
	detail := "The quote that opens this cell is never closed, so the rest of the file would be part of it."
	if at.end < len(f.store.Source) {
		detail = fmt.Sprintf("The quote that opens this cell is closed on line %d, but more text follows it there.",
			f.span(place, at.end, at.end).Start.Line)
	}
	quote := at.start + strings.IndexByte(f.store.Source[at.start:], '"')
	fault := grid.BadTable("Broken quotes in a table",
		detail+` Close the quote where the cell ends, and double any quote inside it, as in "a 5"" disk".`)
	fault.Range = f.span(place, quote, quote+1)
	return fault
}
