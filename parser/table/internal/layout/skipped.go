package layout

import "slices"

// skipped holds the signs that the rows above a header are no titles, so that it may be the wrong row.
type skipped uint32

const (
	tableAbove   skipped = 1 << iota // Another table is above, with one of the same columns.
	numbersAbove                     // Two rows above have numbers, and are as full and as wide as the header.
	twinAbove                        // The row right above has three cells or more, and is as wide and nearly as full.
	twinsAbove                       // So is the row above that.
	fitsAbove                        // The data is only as wide as a narrower row of words right above.
	unlikelyHead                     // The header has numbers, or no column under it has.
)

var skippedRules = []rule[skipped]{
	{maybe, tableAbove},
	{maybe, numbersAbove},
	{maybe, twinsAbove},
	{maybe, fitsAbove},
	{maybe, twinAbove | unlikelyHead},
}

// skippedRows counts the rows above the header that look like rows of a table, if there is reason to warn of them.
func (s *Sample) skippedRows() int {
	header := s.rows[s.header]
	if header.hasKey || header.filled < 3 {
		return 0 // The key is evidence enough, and a title such as "Year,2024" has two cells.
	}
	inTable, twins := s.rowsOfTableAbove(), s.twinsAbove()
	withNumbers := 0
	for _, r := range s.rows[:s.header] {
		if r.isData(header.filled) && r.reach == header.reach {
			withNumbers++
		}
	}
	shown := when(tableAbove, inTable > 1) |
		when(numbersAbove, withNumbers > 1) |
		when(twinAbove, twins > 0) |
		when(twinsAbove, twins > 1) |
		when(fitsAbove, s.fitsRowAbove()) |
		when(unlikelyHead, twins > 0 && (!header.wordy || !s.hasNumberColumn()))
	if decide(skippedRules, shown) == no {
		return 0
	}
	return max(inTable, withNumbers, twins, 1)
}

func (s *Sample) rowsOfTableAbove() int {
	names := map[string]bool{}
	for _, name := range s.rows[s.header].cells {
		names[name] = name != ""
	}
	isName := func(cell string) bool { return names[cell] }
	for i, r := range s.rows[:s.header] {
		if r.filled > 2 && s.headsTable(i) && slices.ContainsFunc(r.cells, isName) {
			return s.header - i - 1
		}
	}
	return 0
}

// twinsAbove counts the rows of the header's shape that lead down to it with no empty row between.
func (s *Sample) twinsAbove() (count int) {
	header := s.rows[s.header]
	for i := s.header; i > 0 && !s.rows[i].spaced; i-- {
		above := s.rows[i-1]
		isNearlyAsFull := above.filled > 2 && 3*above.filled >= 2*header.filled
		if above.comment || !isNearlyAsFull || above.reach != header.reach {
			break
		}
		count++
	}
	return count
}

func (s *Sample) fitsRowAbove() bool {
	header := s.rows[s.header]
	if s.header == 0 || header.spaced {
		return false
	}
	above, widest := s.rows[s.header-1], 0
	for _, r := range s.below() {
		widest = max(widest, r.reach)
	}
	mayBeNames := above.wordy && !above.comment && above.filled > 1
	return mayBeNames && widest == above.reach && widest < header.reach
}

// hasNumberColumn reports whether two rows or more are under the header, and some column of them holds numbers.
func (s *Sample) hasNumberColumn() bool {
	for field := range s.rows[s.header].cells {
		if len(s.below()) > 1 && mostlyNumbers(s.below(), field) {
			return true
		}
	}
	return false
}
