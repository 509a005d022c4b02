package selector

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/lang"
)

// A piece of a cell is what lies between its separators: "infra; ui" has the pieces infra and ui.

func isSeparator(r rune) bool { return strings.ContainsRune(";,|/\n\r", r) }

func piecesOf(folded string) []string {
	var pieces []string
	for piece := range strings.FieldsFuncSeq(folded, isSeparator) {
		piece = strings.TrimSpace(piece)
		if piece != "" {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// holdsPiece reports whether a value is one of a cell's pieces. A value that has
// separators of its own, such as "kind/bug", must match pieces that follow each other.
func holdsPiece(cell, value string) bool {
	isBoundary := func(rest string, at int) bool { return rest == "" || isSeparator(rune(rest[at])) }
	for from := 0; value != ""; {
		at := strings.Index(cell[from:], value)
		if at < 0 {
			break
		}
		before, after := strings.TrimRight(cell[:from+at], " \t"), strings.TrimLeft(cell[from+at+len(value):], " \t")
		if isBoundary(before, len(before)-1) && isBoundary(after, 0) {
			return true
		}
		from += at + 1
	}
	return false
}

func (b *binder) has(subject, object term, want bool) condition {
	switch {
	case subject.column == nil && !b.single(subject), !b.single(object), subject.isNull(), object.isNull():
		return constant(false)
	case subject.column != nil && subject.column.Text == nil, object.column != nil && object.column.Text == nil:
		return b.fail(&problem{lang.CodeInvalidValue, "has is used on a number",
			"has looks for one of several values in a text. Compare a number with =, <, > or in.",
			span{subject.start, object.end}})
	case len(object.value.Text) > maxPattern:
		return b.fail(&problem{lang.CodeLimitExceeded, "Value is too long", "The value after has may hold 256 bytes.",
			object.span})
	}
	subject.value.Text, object.value.Text = subject.value.spelling(), b.asWritten(object)
	if subject.column == nil || object.column != nil {
		return b.guard(subject, b.guard(object, b.hasInEachRow(subject, object, want)))
	}
	b.review.checkPiece(subject.column, object)
	x := subject.column.index()
	listed := b.withPiece(x, fold(object.value.Text))
	b.perRow += bits.Len(uint(len(listed)))
	result := condition{holds: func(row int) bool {
		_, found := slices.BinarySearch(listed, x.codes[row])
		return x.codes[row] >= 0 && found == want
	}}
	if want {
		result.candidates = x.candidates(listed)
	}
	return b.guard(subject, result)
}

// asWritten returns a value as text. A number in the selector keeps its digits, so that has 1.10 does not find 1.1.
func (b *binder) asWritten(t term) string {
	if written := b.written(t.span); t.value.Kind == Number && startsNumber(written) {
		return written
	}
	return t.value.spelling()
}

func (b *binder) hasInEachRow(subject, object term, want bool) condition {
	length := len(subject.value.Text)
	if c := subject.column; c != nil {
		length = c.index().longest
	}
	b.perRow += stepsPerSearch + length
	cell, value := subject.folded(), object.folded()
	return condition{holds: func(row int) bool {
		areFilled := cell(row) != "" && value(row) != ""
		return areFilled && len(value(row)) <= maxPattern && holdsPiece(cell(row), value(row)) == want
	}}
}

// withPiece returns the codes of the texts that hold a value, ascending. The texts
// are split only once, so a block that is repeated for each tag stays quick.
func (b *binder) withPiece(x *index, value string) []int32 {
	if x.pieces == nil {
		b.once += x.bytes
		x.pieces = map[string][]int32{}
		for code, folded := range x.folded {
			for _, piece := range piecesOf(folded) {
				if codes := x.pieces[piece]; len(codes) == 0 || codes[len(codes)-1] != int32(code) {
					x.pieces[piece] = append(codes, int32(code))
				}
			}
		}
	}
	pieces := piecesOf(value)
	if len(pieces) == 0 {
		return nil
	}
	codes := x.pieces[pieces[len(pieces)-1]]
	b.once += len(codes)
	if pieces[0] == value {
		return codes
	}
	return slices.DeleteFunc(slices.Clone(codes), func(code int32) bool {
		b.once += len(x.folded[code])
		return !holdsPiece(x.folded[code], value)
	})
}
