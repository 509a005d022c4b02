package layout

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
)

// RowName is the name of a first column that has none in the file. pandas and R write the names of rows there.
const RowName = "row_name"

// Header is the row that names the columns.
type Header struct {
	Line    int        // of its last row; the data starts below it
	Names   []string   // by field, with "" for a column that has none
	Aliases [][]string // by field, other names that a header of two rows gives; nil if it has one row
	Shift   int        // 1 if the header has no cell at all for the first field of the rows

	// SkippedRows counts the rows above the header that were passed over as titles, but look like data.
	SkippedRows int
	// LowerLine is that of a row which is read as data, but may be the second row of the header. It is 0 if none is.
	LowerLine int

	last row
}

// Header returns nil if the sheet is empty, or has no row where one is given.
// The delimiter is 0 for a workbook.
func (s *Sample) Header(delimiter byte) *Header {
	if s.header < 0 {
		return nil
	}
	found := s.rows[s.header]
	h := &Header{Line: found.line, Names: found.cells, last: found}
	if delimiter != 0 && s.lacksFirstName(delimiter) {
		h.Names, h.Shift = append([]string{""}, h.Names...), 1
	} else if s.stack(h) {
		return h
	}
	h.SkippedRows = s.skippedRows()
	return h
}

// findHeader returns the index of the row that names the columns, or -1.
func (s *Sample) findHeader() int {
	switch {
	case len(s.rows) == 0, s.given.HeaderRow > 0 && s.rows[0].line != s.given.HeaderRow:
		return -1
	case s.given.HeaderRow > 0:
		return 0
	}
	usual := s.usualFill()
	// These are the ways to know a header, from the surest. Each returns -1 if it finds none.
	for _, find := range [...]func(usual int) int{
		s.fullRowWithKey, s.headOfTableWithKey, s.headOfRowNames, s.headUnderSettings, s.fullRowOfWords,
	} {
		if i := find(usual); i >= 0 {
			return i
		}
	}
	return s.firstFullRow(usual)
}

// usualFill returns how many cells a row of data fills: the median among rows with more than a title in them.
func (s *Sample) usualFill() int {
	var fills []int
	for _, r := range s.rows {
		if !r.comment && (r.filled > 1 || !r.wordy) {
			fills = append(fills, r.filled)
		}
	}
	if len(fills) == 0 {
		return 1
	}
	slices.Sort(fills)
	return fills[len(fills)/2]
}

// fullRowWithKey trusts the key's name above all, since in a table of two
// columns a title such as "Year,2024" is as full as the data.
func (s *Sample) fullRowWithKey(usual int) int {
	i := slices.IndexFunc(s.rows, func(r row) bool { return r.hasKey && 2*r.filled > usual })
	if i < 0 {
		return -1
	}
	return s.pastTitles(i, usual, true)
}

// headOfTableWithKey is for a narrow table above a wider one, which has set the usual fill.
func (s *Sample) headOfTableWithKey(int) int {
	for i, r := range s.rows {
		if r.hasKey && s.headsTable(i) {
			return i
		}
	}
	return -1
}

// headOfRowNames takes the first row if it names every column but the first, which the rows below fill.
func (s *Sample) headOfRowNames(int) int {
	first := s.rows[0]
	lacksOnlyFirst := first.cells[0] == "" && first.filled == len(first.cells)-1
	misfits := func(r row) bool {
		return r.cells[0] == "" || r.reach > first.reach || r.wordy && r.filled > first.filled
	}
	if lacksOnlyFirst && s.headsNumbers(0) && !s.rows[1].spaced && !slices.ContainsFunc(s.rows[1:], misfits) {
		return 0
	}
	return -1
}

// headUnderSettings finds a wider header under a list of settings that is headed "key" and "value".
func (s *Sample) headUnderSettings(int) int {
	start := slices.IndexFunc(s.rows, func(r row) bool { return r.filled > 1 })
	settings := []string{"key", "value"}
	if start < 0 || !slices.EqualFunc(s.rows[start].cells[:s.rows[start].reach], settings, text.SameName) {
		return -1
	}
	for i := start + 2; i < len(s.rows); i++ {
		r := s.rows[i]
		followsBreak := r.spaced || s.rows[i-1].filled == 1
		if r.filled > 2 && r.wordy && followsBreak && s.headsNumbers(i) {
			return i
		}
	}
	return -1
}

func (s *Sample) fullRowOfWords(usual int) int {
	enough := max(usual-1, min(usual, 2))
	for i, r := range s.rows {
		if r.wordy && !r.comment && r.filled >= enough && !s.followsData(i, usual) {
			return s.pastTitles(i, usual, false)
		}
	}
	return -1
}

// followsData keeps a row of data that has no numbers from being taken for the header, when the real one has some.
func (s *Sample) followsData(i, usual int) bool {
	startsAfresh := s.headsNumbers(i) || s.standsApart(i)
	return slices.ContainsFunc(s.rows[:i], func(above row) bool {
		return above.isData(usual) && (above.filled > s.rows[i].filled || !startsAfresh)
	})
}

// firstFullRow is the last resort, where the header has gaps or numbers, or the rows are too long for it.
// It prefers a row of words right above the first full row.
func (s *Sample) firstFullRow(usual int) int {
	first := slices.IndexFunc(s.rows, func(r row) bool { return r.filled >= usual && !r.comment })
	if first < 1 {
		return 0
	}
	above := s.rows[first-1]
	namesOneColumn := s.rows[first].line == 2 && looksNumeric(s.rows[first].cells[0])
	if above.wordy && (above.filled > 1 || namesOneColumn) {
		return first - 1
	}
	return first
}

// pastTitles goes on from the first row that could be the header to any likelier one before the data.
// It does not look far, since a table of words alone never shows where its data begins.
func (s *Sample) pastTitles(start, usual int, needsKey bool) int {
	const mostTitles = 8
	best := start
	for i := start + 1; i < min(len(s.rows), start+mostTitles); i++ {
		r := s.rows[i]
		mayHead := !r.comment && (r.hasKey || !needsKey)
		if mayHead && decide(rivalRules, s.rivalSigns(i, best)) == yes {
			best = i
		} else if r.isData(usual) {
			break
		}
	}
	return best
}

// rival holds the signs that a row is a likelier header than an earlier one, which is then a title.
type rival uint32

const (
	onlyNames    rival = 1 << iota // It has only words, and is not like the row of data under it.
	namesKey                       // It has the key's name, among cells of which some are numbers.
	asFull                         // It fills at least as many cells as the earlier row.
	fuller                         // It fills more.
	reachesPast                    // Its last cell is further right.
	headsNumbers                   // The next row has a number.
	standsApart                    // An empty row is above it, and none is below.
)

var rivalRules = []rule[rival]{
	{yes, namesKey | reachesPast},
	{yes, onlyNames | fuller | reachesPast},
	{yes, onlyNames | fuller | headsNumbers},
	{yes, onlyNames | fuller | standsApart},
	{yes, onlyNames | asFull | headsNumbers | standsApart},
}

func (s *Sample) rivalSigns(i, earlier int) rival {
	r, title := s.rows[i], s.rows[earlier]
	return when(onlyNames, r.wordy && (r.hasKey || !s.sharesValues(i))) |
		when(namesKey, !r.wordy && r.hasKey) |
		when(asFull, r.filled >= title.filled) |
		when(fuller, r.filled > title.filled) |
		when(reachesPast, r.reach > title.reach) |
		when(headsNumbers, s.headsNumbers(i)) |
		when(standsApart, s.standsApart(i))
}

// sharesValues reports whether a row has the same words as the one right below in two columns, but not in all.
// No header has.
func (s *Sample) sharesValues(i int) bool {
	if i+1 == len(s.rows) || s.rows[i+1].spaced {
		return false
	}
	shared := 0
	for field, cell := range s.rows[i].cells {
		if isWordCell(cell) && cell == s.rows[i+1].cell(field) {
			shared++
		}
	}
	return shared > 1 && shared < s.rows[i].filled
}

func (s *Sample) headsNumbers(i int) bool { return i+1 < len(s.rows) && !s.rows[i+1].wordy }

func (s *Sample) standsApart(i int) bool {
	return s.rows[i].spaced && i+1 < len(s.rows) && !s.rows[i+1].spaced
}

// headsTable reports whether a row of words has two rows with numbers right below it, which are as wide.
func (s *Sample) headsTable(i int) bool {
	header := s.rows[i]
	misfits := func(r row) bool { return r.wordy || r.spaced || r.reach != header.reach }
	return header.wordy && header.filled > 1 && i+2 < len(s.rows) && !slices.ContainsFunc(s.rows[i+1:i+3], misfits)
}

// lacksFirstName reports whether the header has no cell at all for the names of rows, as R's write.table leaves it.
// Every row is then one cell longer, which an unquoted delimiter could also cause. So it takes R's quotes, or the key.
func (s *Sample) lacksFirstName(delimiter byte) bool {
	header, rows := s.rows[s.header], s.below()
	allOneLonger := !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(header.cells)+1 })
	fillsExtraCell := slices.ContainsFunc(rows, func(r row) bool { return r.reach > header.reach })
	switch {
	case header.filled < len(header.cells) || !allOneLonger || !fillsExtraCell:
		return false
	case s.given.Key != "":
		return text.SameName(s.given.Key, RowName) && !header.hasKey
	}
	// With decimal commas in a file of commas, the extra cell is the digits after the mark.
	isUnquoted := func(r row) bool { return s.source[r.start] != '"' }
	return delimiter != ',' && !slices.ContainsFunc(s.rows[s.header:], isUnquoted)
}
