package layout

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
)

// A header may have two rows. A cell of the upper row is then a band over several columns, which the lower row names:
//
//	Project | Cost                   | Score
//	        | Design | Build | Total |
//
// Either row may have been found as the header. Joining the row above only adds names. Joining
// the row below takes it out of the data, and so needs more signs.

// stacking holds the signs that two rows are one header.
type stacking uint32

const (
	hasBand     stacking = 1 << iota // A cell of the upper row spans a further column, which the lower row names.
	bandHasData                      // The rows of data fill such a column.
	bandNumbers                      // They fill it with numbers.
	fillsGap                         // Only the upper row names some column of data.
	leadGap                          // The lower row is empty in the first column of data, or repeats the upper row.
	tellsApart                       // The lower row has one name under two different bands.
)

var (
	upperRowRules = []rule[stacking]{
		{yes, hasBand | fillsGap},
		{yes, hasBand | tellsApart},
	}
	lowerRowRules = []rule[stacking]{
		{yes, bandNumbers | leadGap},
		{maybe, bandHasData | leadGap},
		{maybe, bandNumbers | fillsGap},
	}
)

// stack is two rows that may be one header.
type stack struct {
	upper, lower row
	data         []row
	bands        []string // by field, the cell of the upper row that is at it or spans it
}

// stack joins the header with the row above or below it, and reports whether it did.
func (s *Sample) stack(h *Header) bool {
	found, above := s.rows[s.header], s.above
	if s.header > 0 && !found.spaced {
		above = s.rows[s.header-1]
	}
	if st := newStack(above, found, s.below()); decide(upperRowRules, st.signs()) == yes {
		st.name(h, false)
		return true
	}
	if s.given.HeaderRow > 0 || len(s.below()) == 0 || s.below()[0].spaced {
		return false
	}
	st := newStack(found, s.below()[0], s.below()[1:])
	switch decide(lowerRowRules, st.signs()) {
	case yes:
		st.name(h, true)
		return true
	case maybe:
		h.LowerLine = st.lower.line
	}
	return false
}

func newStack(upper, lower row, data []row) *stack {
	st := &stack{upper: upper, lower: lower, data: data, bands: make([]string, max(len(upper.cells), len(lower.cells)))}
	for field := range st.bands {
		st.bands[field] = upper.cell(field)
		if st.bands[field] == "" && field > 0 && lower.cell(field) != "" && st.namesPart(field-1) {
			st.bands[field] = st.bands[field-1]
		}
	}
	return st
}

// namesPart reports whether the lower row has a name of its own at a field. A merged cell only repeats the upper row.
func (st *stack) namesPart(field int) bool {
	return st.lower.cell(field) != "" && st.lower.cell(field) != st.upper.cell(field)
}

// continuesBand reports whether a field is under the same band as the one to its left.
func (st *stack) continuesBand(field int) bool {
	isInside := field > 0 && field < len(st.bands) && st.bands[field] != ""
	return isInside && st.bands[field] == st.bands[field-1] && st.namesPart(field) && st.namesPart(field-1)
}

func (st *stack) isInBand(field int) bool {
	return st.continuesBand(field) || st.continuesBand(field+1)
}

func (st *stack) signs() (shown stacking) {
	areNames := st.upper.wordy && st.lower.wordy && !st.upper.comment
	if !areNames || st.upper.filled < 2 || st.lower.filled < 2 {
		return 0
	}
	isFirst := true
	for field, band := range st.bands {
		hasData := slices.ContainsFunc(st.data, func(r row) bool { return r.cell(field) != "" })
		spans, name := st.continuesBand(field), st.lower.cell(field)
		shown |= when(hasBand, spans) |
			when(bandHasData, spans && hasData) |
			when(bandNumbers, spans && mostlyNumbers(st.data, field) && !st.isAmongData(field)) |
			when(fillsGap, hasData && name == "" && band != "") |
			when(leadGap, hasData && isFirst && !st.namesPart(field))
		isFirst = isFirst && !hasData
	}
	return shown | when(tellsApart, len(st.sharedParts()) > 0)
}

// isAmongData reports whether the lower row's cell is like the data under it: one of its values, or a year among years.
func (st *stack) isAmongData(field int) bool {
	name := st.lower.cell(field)
	return slices.ContainsFunc(st.data, func(r row) bool {
		return r.cell(field) == name || isAxisMark(name) && isAxisMark(r.cell(field))
	})
}

// name gives each column the shortest name that tells it from the others, and its longer ones as aliases.
// Where both rows name one column, the row that was found as the header has its way.
func (st *stack) name(h *Header, prefersUpper bool) {
	h.Line, h.last = st.lower.line, st.lower
	h.Names, h.Aliases = make([]string, len(st.bands)), make([][]string, len(st.bands))
	taken := st.sharedParts()
	for field, band := range st.bands {
		if !st.namesPart(field) {
			taken[text.FoldName(band)] = true
		}
	}
	for field, band := range st.bands {
		part, isAlone := st.lower.cell(field), !st.isInBand(field)
		switch {
		case !st.namesPart(field):
			h.Names[field] = band
		case band == "":
			h.Names[field] = part
		case isAlone && prefersUpper:
			h.Names[field], h.Aliases[field] = band, []string{part, band + " " + part}
		case taken[text.FoldName(part)]:
			h.Names[field] = band + " " + part
		case isAlone:
			h.Names[field], h.Aliases[field] = part, []string{band, band + " " + part}
		default:
			h.Names[field], h.Aliases[field] = part, []string{band + " " + part}
		}
	}
	// With the lower row alone as the header, the column before its first name has this name.
	if first := slices.IndexFunc(st.lower.cells, func(cell string) bool { return cell != "" }); first > 0 {
		h.Aliases[first-1] = append(h.Aliases[first-1], RowName)
	}
}

// sharedParts returns the names, folded, that the lower row has under several bands.
func (st *stack) sharedParts() map[string]bool {
	shared, bandOf := map[string]bool{}, map[string]string{}
	for field, band := range st.bands {
		if !st.isInBand(field) {
			continue
		}
		part := text.FoldName(st.lower.cell(field))
		if earlier, seen := bandOf[part]; seen && earlier != band {
			shared[part] = true
		}
		bandOf[part] = band
	}
	return shared
}
