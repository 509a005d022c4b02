// Package grid is what the readers of text files and workbooks hand to a table: records of compact cells.
package grid

import (
	"encoding/binary"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/lang"
)

// The limits on a table.
const (
	MaxSize    int64 = 2 << 30
	MaxCell          = 32 << 20
	MaxColumns       = 16384 // as in Excel
	// MaxCells bounds rows times named columns. A cell takes eight bytes, however short its text.
	MaxCells = 200_000_000
	// MaxGaps bounds the empty cells that a file implies without spelling them out, since they cost it nothing.
	MaxGaps = 20_000_000
)

// Sheet is a text file, or one sheet of a workbook.
type Sheet interface {
	// Records yields the records in order, or ends with a fault. It reuses the record that it yields.
	Records() iter.Seq2[*Record, *Fault]
	// Store holds the text of the cells.
	Store() *Store
	// Size returns an upper bound on the records, and on the cells that the file spells out.
	Size() (records, cells int)
	// Locate returns the range of one field of a record, or of all of it for WholeRecord. It has no Filename.
	Locate(place Place, field int) lang.Range
}

// WholeRecord means all fields of a record.
const WholeRecord = -1

// Place is where a record is: enough to work out the range of any of its cells.
type Place struct {
	Line       uint32 // from 1
	Start, End uint32 // byte offsets in a text file; in a workbook, the first column and the one past the last
}

// Record is one row as the file has it.
type Record struct {
	Place
	Cells  []Cell
	Lines  uint32 // how many it spans
	Hidden uint32 // how many rows were left out since the last record, which are not empty ones
}

// Fault is why a file cannot be read.
type Fault struct {
	Code            lang.Code
	Summary, Detail string
	Range           lang.Range // without a Filename; zero for the file as a whole
}

// Kind is what a workbook knows about a cell beyond its text.
type Kind uint8

// The kinds of cell.
const (
	Typed        Kind = iota // text, whose meaning depends on the decimal mark
	Stored                   // a workbook's number or time, written with a decimal point
	Shared                   // a stored number that a merge spreads over several rows
	Failed                   // an error value, such as #DIV/0!
	Uncalculated             // a formula with no cached result
)

// Cell is a piece of a Store's text, in eight bytes. The zero Cell is empty.
type Cell struct {
	start uint32
	bits  uint32 // the length, whether the text was tidied, the Kind, and whether the text is in Store.added
}

const (
	tidiedBit  = 1 << 27 // in Store.added, the text is followed by its length as written, and then by itself as written
	lengthMask = tidiedBit - 1
	kindShift  = 28
	addedBit   = 1 << 31
)

// Empty reports whether the cell holds nothing.
func (c Cell) Empty() bool { return c.bits == 0 }

// Len returns the length of the cell's text.
func (c Cell) Len() int { return int(c.bits & lengthMask) }

// Kind returns the cell's kind.
func (c Cell) Kind() Kind { return Kind(c.bits &^ addedBit >> kindShift) }

// As returns a cell of the same text and another kind.
func (c Cell) As(kind Kind) Cell {
	return Cell{c.start, c.bits&(addedBit|tidiedBit|lengthMask) | uint32(kind)<<kindShift}
}

// Store holds the text of cells. Most are slices of the source; the few that need rewriting are kept beside it.
type Store struct {
	Source string
	added  strings.Builder
}

// Text returns a cell's text.
func (s *Store) Text(c Cell) string {
	if c.bits&addedBit != 0 {
		return s.added.String()[c.start : c.start+c.bits&lengthMask]
	}
	return s.Source[c.start : c.start+c.bits&lengthMask]
}

// Written returns a cell's text as it was before it was trimmed and put into NFC.
func (s *Store) Written(c Cell) string {
	if c.bits&tidiedBit == 0 {
		return s.Text(c)
	}
	const lengthBytes = 4
	rest := s.added.String()[c.start+c.bits&lengthMask:]
	return rest[lengthBytes:][:binary.LittleEndian.Uint32([]byte(rest[:lengthBytes]))]
}

// Plain makes a cell of a piece of the source that is already trimmed and in NFC.
func Plain(start, end int) Cell { return Cell{uint32(start), uint32(end - start)} }

// Slice makes a cell of Source[start:end], trimmed and in NFC. It must be no longer than MaxCell.
func (s *Store) Slice(start, end int) Cell {
	text := s.Source[start:end]
	if !isTidyASCII(text) {
		if from, to := Trim(text, 0, len(text)); to-from < len(text) || norm.NFC.QuickSpanString(text) < len(text) {
			return s.Add(text)
		}
	}
	return Plain(start, end)
}

// Add makes a cell of other text, trimmed and in NFC. It must be no longer than MaxCell.
func (s *Store) Add(text string) Cell { return s.AddWritten(text, text) }

// AddWritten is Add for a text that the caller has already tidied in part.
func (s *Store) AddWritten(text, written string) Cell {
	if !isTidyASCII(text) {
		start, end := Trim(text, 0, len(text))
		text = norm.NFC.String(text[start:end])
	}
	if text == "" {
		return Cell{}
	}
	s.added.Grow(len(text)) // which doubles the room, where writing alone would add a quarter
	cell := Cell{uint32(s.added.Len()), uint32(len(text)) | addedBit}
	s.added.WriteString(text)
	if written != text {
		cell.bits |= tidiedBit
		s.added.Write(binary.LittleEndian.AppendUint32(nil, uint32(len(written))))
		s.added.WriteString(written)
	}
	return cell
}

// Join makes one cell of several values, each on a line and each once. They must total no more than MaxCell.
func (s *Store) Join(values []Cell) Cell {
	values = slices.DeleteFunc(values, Cell.Empty)
	switch len(values) {
	case 0:
		return Cell{}
	case 1:
		return values[0]
	}
	lines, seen := make([]string, 0, len(values)), map[string]bool{}
	for _, value := range values {
		if value.Kind() == Failed || value.Kind() == Uncalculated {
			return value
		}
		if text := s.Text(value); !seen[text] {
			lines, seen[text] = append(lines, text), true
		}
	}
	return s.Add(strings.Join(lines, "\n"))
}

// Full reports whether rewritten text has passed the limit on size, so that no more may be added.
func (s *Store) Full() bool { return int64(s.added.Len()) > MaxSize }

// Trim narrows text[start:end] past spaces, the invisible ones included.
func Trim(text string, start, end int) (int, int) {
	blank := func(r rune) bool {
		return unicode.IsSpace(r) || r >= utf8.RuneSelf && strings.ContainsRune("\u200b\ufeff\u200e\u200f", r)
	}
	end = start + len(strings.TrimRightFunc(text[start:end], blank))
	return end - len(strings.TrimLeftFunc(text[start:end], blank)), end
}

func isTidyASCII(text string) bool {
	var bits byte
	for i := range len(text) {
		bits |= text[i]
	}
	return bits < utf8.RuneSelf && (text == "" || text[0] > ' ' && text[len(text)-1] > ' ')
}

// BadTable is the fault of a file that cannot be read as a table.
func BadTable(summary, detail string) *Fault {
	return &Fault{Code: lang.CodeBadTable, Summary: summary, Detail: detail}
}

// TooLarge is the fault of a table past one of its limits.
func TooLarge(detail string) *Fault {
	return &Fault{Code: lang.CodeLimitExceeded, Summary: "Table too large", Detail: detail}
}

// TooMuchText is the fault of a table past MaxSize.
func TooMuchText() *Fault { return TooLarge("A table may hold at most 2 GiB, unpacked.") }

// TooLongCell is the fault of a cell past MaxCell.
func TooLongCell() *Fault { return TooLarge("A cell may hold at most 32 MiB.") }

// TooManyColumns is the fault of a record past MaxColumns.
func TooManyColumns() *Fault { return TooLarge("A table may have at most 16,384 columns.") }

// TooManyCells is the fault of a table past MaxCells.
func TooManyCells() *Fault { return TooLarge("A table may have at most 200 million cells.") }

// TooSparse is the fault of a table that implies far more cells than it spells out.
func TooSparse() *Fault {
	return TooLarge(
		"A table may leave out at most 20 million cells more than it holds. Delete stray cells far to the right.")
}
