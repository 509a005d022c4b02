package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/parser/table/internal/delimited"
)

// delimiters are those that are detected. On a tie the earlier one wins, since commas also appear in numbers and prose.
const delimiters = "\t;,|"

// Delimiter returns the one under which the first rows of a text best agree with their header.
func Delimiter(source string, given Given) byte {
	sampleWith := func(delimiter byte) *Sample { return TakeSample(delimited.New(source, delimiter), given) }
	var best byte
	var bestSample *Sample
	for _, candidate := range []byte(delimiters) {
		if strings.IndexByte(source, candidate) < 0 {
			continue
		}
		if s := sampleWith(candidate); s.agreement() > 0 && (best == 0 || s.beats(bestSample)) {
			best, bestSample = candidate, s
		}
	}
	if best != 0 && bestSample.namesKey() {
		return best
	}
	if best == '|' && bestSample.mayBeListsInOneColumn() {
		best = 0
	}
	// A file of one column has no delimiter, so spreadsheets leave its commas unquoted.
	for _, candidate := range []byte(",;\t") {
		if s := sampleWith(candidate); s.isOneColumn() && (best == 0 || s.namesKey()) {
			return candidate
		}
	}
	return cmp.Or(best, ',')
}

func (s *Sample) namesKey() bool { return s.header >= 0 && s.rows[s.header].hasKey }

// mayBeListsInOneColumn is for bars, which also separate the values within a cell.
// The first line, which has none, is then the header, and what was taken for the header is data.
func (s *Sample) mayBeListsInOneColumn() bool {
	return s.header == 1 && !s.rows[0].comment && !s.rows[1].spaced && !s.hasNumbers()
}

func (s *Sample) isOneColumn() bool {
	return !slices.ContainsFunc(s.rows[max(s.header, 0):], func(r row) bool { return len(r.cells) > 1 })
}

// beats reports whether a sample looks more like a table than another of the same file.
// The first of these signs that only one of them shows decides.
func (s *Sample) beats(other *Sample) bool {
	for _, shows := range [...]func(s, other *Sample) bool{
		func(s, _ *Sample) bool { return s.namesKey() },
		func(s, _ *Sample) bool { return !s.tearsQuotes() },
		(*Sample).holdsHeaderOf,
		func(s, _ *Sample) bool { return s.rows[s.header].wordy },
	} {
		if own := shows(s, other); own != shows(other, s) {
			return own
		}
	}
	return s.agreement() > other.agreement()
}

// tearsQuotes reports whether a cell holds half of what another delimiter would read as a quoted cell.
func (s *Sample) tearsQuotes() bool {
	for _, r := range s.rows {
		for _, cell := range r.cells {
			quote := strings.IndexByte(cell, '"')
			if quote < 1 || strings.Count(cell, `"`) > 1 || strings.IndexByte(delimiters, cell[quote-1]) < 0 {
				continue
			}
			// If the cell was itself quoted, the file has that quote doubled.
			if !strings.Contains(s.source[r.start:r.end], cell[:quote]+`"`+cell[quote:]) {
				return true
			}
		}
	}
	return false
}

// holdsHeaderOf reports whether what another sample takes for its header is part of a row of data in this one.
func (s *Sample) holdsHeaderOf(other *Sample) bool {
	line := other.rows[other.header].line
	holds, split := false, 0
	for _, r := range s.below() {
		if len(r.cells) > 1 && len(r.cells) <= len(s.rows[s.header].cells) {
			split++
			spansLine := r.line <= line && line < r.line+r.lines
			holds = holds || spansLine && (!r.wordy || !other.hasNumbers())
		}
	}
	return holds && 2*split > len(s.below())
}

// agreement scores how well the rows agree with a header of several columns. It is 0 if there is no such header.
func (s *Sample) agreement() int {
	if s.header < 0 || len(s.rows[s.header].cells) < 2 {
		return 0
	}
	score := 1
	for _, r := range s.below() {
		switch {
		case len(r.cells) == len(s.rows[s.header].cells):
			score += 2
		case len(r.cells) > 1:
			score++
		}
	}
	return score
}
