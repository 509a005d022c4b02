package syntax

import (
	"bytes"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
)

// cut is the start of a line, inside so many blocks, across which the layout aligns nothing.
type cut struct{ at, depth int }

// mayCut records the current offset as a cut, if the last one is a piece away.
func (o *outliner) mayCut(depth int) {
	last := 0
	if len(o.cuts) > 0 {
		last = o.cuts[len(o.cuts)-1].at
	}
	if o.at-last >= pieceSize {
		o.cuts = append(o.cuts, cut{o.at, depth})
	}
}

// Format returns the canonical layout of a file that was parsed without errors.
// It works in pieces, since hclwrite holds hundreds of bytes for each token.
func (f *File) Format() string {
	var out strings.Builder
	from := cut{}
	for _, to := range slices.Concat(f.cuts, []cut{{at: len(f.src)}}) {
		out.Write(formatPiece(f.src[from.at:to.at], from.depth))
		from = to
	}
	return out.String()
}

func formatPiece(piece string, depth int) []byte {
	before := []byte(strings.Repeat("{\n", depth) + piece)
	after := hclwrite.Format(before)
	// Closing up spaces can join tokens, as in `list.0 .1`. Such text stays as it is.
	if !bytes.Equal(before, after) && !sameTokens(before, after) {
		after = before
	}
	for range depth {
		_, after, _ = bytes.Cut(after, []byte("\n"))
	}
	return after
}

func sameTokens(a, b []byte) bool {
	left, _ := hclsyntax.LexConfig(a, "", hcl.InitialPos)
	right, _ := hclsyntax.LexConfig(b, "", hcl.InitialPos)
	return slices.EqualFunc(left, right, func(x, y hclsyntax.Token) bool {
		return x.Type == y.Type && bytes.Equal(x.Bytes, y.Bytes)
	})
}
