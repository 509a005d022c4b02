package text

import (
	"iter"
	"strings"
)

// Pieces yields what lies between the semicolons, commas, bars and line breaks of a cell that lists keys.
// The pieces are trimmed, and none is empty.
func Pieces(cell string) iter.Seq[string] {
	separates := func(r rune) bool { return strings.ContainsRune(";,|\n\r", r) }
	return func(yield func(string) bool) {
		for piece := range strings.FieldsFuncSeq(cell, separates) {
			piece = strings.TrimSpace(piece)
			if piece != "" && !yield(piece) {
				return
			}
		}
	}
}

// PiecesKeeping is [Pieces], but does not cut up a key such as "Search, basic". The longest key wins.
func PiecesKeeping(cell string, isKey func(string) bool) []string {
	const mostPiecesInKey = 12
	var starts, ends []int
	from := 0
	for piece := range Pieces(cell) {
		start := from + strings.Index(cell[from:], piece)
		from = start + len(piece)
		starts, ends = append(starts, start), append(ends, from)
	}
	var found []string
	for first := 0; first < len(starts); {
		last := min(first+mostPiecesInKey, len(starts)) - 1
		for last > first && !isKey(cell[starts[first]:ends[last]]) {
			last--
		}
		found = append(found, cell[starts[first]:ends[last]])
		first = last + 1
	}
	return found
}
