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
