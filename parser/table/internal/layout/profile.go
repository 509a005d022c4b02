package layout

import (
	"strings"

	"github.com/blm-lang/blmc/internal/text"
)

// profile is what the first rows of data hold, to compare a later row with.
type profile struct {
	header *Header
	isText bool
	reach  int             // the fields up to the header's last name
	names  map[string]bool // the header's, folded

	seen       int // rows of data, up to SampleRows
	short      int // those that do not reach the last name
	fields     []fieldProfile
	hasNumbers bool
	values     map[fieldValue]bool // the words in them

	// The first column mostly names the rows.
	leaders     map[string]bool
	stem        string // see [stemOf]; "" unless all of them have the same
	hasTwoAlike bool
}

// fieldProfile counts the cells of one field.
type fieldProfile struct {
	numbers, words int
	marks          int // the years, dates and percentages among the numbers
	mostDigits     int // see [leadingDigits]
}

type fieldValue struct {
	field int
	text  string
}

func (f fieldProfile) onlyNumbers() bool   { return f.numbers > 0 && f.words == 0 }
func (f fieldProfile) onlyWords() bool     { return f.words > 0 && f.numbers == 0 }
func (f fieldProfile) mostlyNumbers() bool { return f.numbers > 4*f.words }

func newProfile(header *Header, isText bool) profile {
	p := profile{
		header: header, isText: isText, fields: make([]fieldProfile, len(header.Names)),
		names: map[string]bool{}, values: map[fieldValue]bool{}, leaders: map[string]bool{},
	}
	for field, name := range header.Names {
		if name != "" {
			p.reach = field + 1
			p.names[text.FoldName(name[:min(len(name), longestName)])] = true
		}
	}
	return p
}

// count adds a row of data.
func (p *profile) count(r row) {
	if p.seen == SampleRows {
		return
	}
	p.seen++
	if r.reach < p.reach {
		p.short++
	}
	for field, cell := range r.cells[:min(len(r.cells), len(p.fields))] {
		switch f := &p.fields[field]; {
		case isNumberCell(cell):
			p.hasNumbers = true
			f.numbers++
			f.mostDigits = max(f.mostDigits, leadingDigits(cell))
			if isAxisMark(cell) {
				f.marks++
			}
		case isWordCell(cell):
			f.words++
			p.values[fieldValue{field, cell}] = true
		}
	}
	leader := r.cell(0)
	p.hasTwoAlike = p.hasTwoAlike || p.leaders[leader] || leader == ""
	p.leaders[leader] = true
	if p.seen == 1 {
		p.stem = stemOf(leader)
	} else if p.stem != stemOf(leader) {
		p.stem = ""
	}
}

// leadingDigits measures the size of a number without knowing its decimal mark: 2 for "12.5", and 4 for "$1,200".
func leadingDigits(cell string) (digits int) {
	isNotDigit := func(r rune) bool { return r < '0' || r > '9' }
	for i, group := range strings.FieldsFunc(cell, isNotDigit) {
		if i > 0 && len(group) != 3 {
			break
		}
		digits += len(group)
	}
	return digits
}
