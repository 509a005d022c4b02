package syntax

import (
	"sort"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Locator gives the offsets of a source their lines and columns, counted as HCL counts them.
type Locator struct {
	filename, src string
	starts        []int32 // of the lines found so far
	last          lang.Pos
}

// NewLocator returns a Locator for a source of less than 2 GiB.
func NewLocator(filename, src string) *Locator {
	return &Locator{filename: filename, src: src, starts: []int32{0}}
}

// Range locates the bytes from start to end.
func (l *Locator) Range(start, end int) lang.Range {
	return lang.Range{Filename: l.filename, Start: l.pos(start), End: l.pos(end)}
}

func (l *Locator) hclRange(start, end int) hcl.Range {
	return hcl.Range{Filename: l.filename, Start: hcl.Pos(l.pos(start)), End: hcl.Pos(l.pos(end))}
}

func (l *Locator) lineAt(offset int) int {
	for known := int(l.starts[len(l.starts)-1]); known <= offset; {
		length := strings.IndexByte(l.src[known:], '\n')
		if length < 0 {
			break
		}
		known += length + 1
		l.starts = append(l.starts, int32(known))
	}
	return sort.Search(len(l.starts), func(i int) bool { return int(l.starts[i]) > offset })
}

func (l *Locator) pos(offset int) lang.Pos {
	// Counting on from the last position keeps many positions on one long line cheap.
	onward := l.last.Line > 0 && l.last.Byte <= offset && !strings.Contains(l.src[l.last.Byte:offset], "\n")
	if !onward {
		line := l.lineAt(offset)
		l.last = lang.Pos{Line: line, Column: 1, Byte: int(l.starts[line-1])}
	}
	l.last.Column += text.Columns(l.src[l.last.Byte:offset])
	l.last.Byte = offset
	return l.last
}

// Range converts one of HCL's ranges.
func Range(r hcl.Range) lang.Range {
	return lang.Range{Filename: r.Filename, Start: lang.Pos(r.Start), End: lang.Pos(r.End)}
}

// TopOf is the place for what is said of a file as a whole.
func TopOf(filename string) lang.Range {
	top := lang.Pos{Line: 1, Column: 1}
	return lang.Range{Filename: filename, Start: top, End: top}
}
