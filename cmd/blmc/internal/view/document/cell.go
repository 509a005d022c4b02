package document

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
)

// Cell is an entry of a table or a list. The nil cell is empty.
type Cell []Span

// Span is a piece of text in one style, or a bar.
type Span struct {
	Text  string
	Style terminal.Style
	Code  bool // an address or a path
	Aside bool // in italics, where a format has them
	Bar   bool
	Share float64 // how much of a bar is filled, from 0 to 1
}

// Styled returns a cell in one style, which is empty if the text is.
func Styled(style terminal.Style, text string) Cell {
	if text == "" {
		return nil
	}
	return Cell{{Text: text, Style: style}}
}

// Plain returns a cell without a style.
func Plain(text string) Cell { return Styled(terminal.Plain, text) }

// Faint returns a cell that stands back.
func Faint(text string) Cell { return Styled(terminal.Faint, text) }

// Aside returns a remark that follows a name.
func Aside(text string) Cell { return Cell{{Text: text, Style: terminal.Faint, Aside: true}} }

// Code returns a cell with an address or a path.
func Code(text string) Cell {
	if text == "" {
		return nil
	}
	return Cell{{Text: text, Code: true}}
}

// Bar returns a cell that draws a share of 1.
func Bar(share float64) Cell {
	if !(share > 0) { // which takes in NaN
		share = 0
	}
	return Cell{{Bar: true, Share: min(share, 1)}}
}

// Join returns the cells that are not empty as one, with a separator between them.
func Join(separator string, cells ...Cell) (joined Cell) {
	for _, cell := range cells {
		if len(cell) > 0 && len(joined) > 0 {
			joined = append(joined, Plain(separator)...)
		}
		joined = append(joined, cell...)
	}
	return slices.Clip(joined)
}

// If returns a cell, or an empty one if it is not shown.
func If(shown bool, cell Cell) Cell {
	if !shown {
		return nil
	}
	return cell
}

// barParts draws a bar in characters. Only all of it fills the bar, and only none of it leaves the bar empty.
func barParts(share float64) (filled, empty string) {
	const length = 12
	count := int(share * length)
	if share > 0 {
		count = max(count, 1)
	}
	return strings.Repeat("█", count), strings.Repeat("░", length-count)
}
