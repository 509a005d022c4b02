package selector

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// maxPattern bounds the work for each character of a cell.
const maxPattern = 256

// pattern is the characters of a `like` pattern, among them these wildcards.
type pattern []rune

const (
	anyRun rune = -1 - iota
	anyOne
	noEscape // equal to no character
)

func (b *binder) like(subject term, t *test, want bool) condition {
	p, ok := b.pattern(t)
	switch {
	case !ok || subject.column == nil && !b.single(subject) || subject.isNull():
		return constant(false)
	case subject.column == nil:
		return constant(p.matches(fold(subject.value.spelling())) == want)
	case subject.column.Text == nil:
		return b.fail(&problem{lang.CodeInvalidValue, "A number is matched against a pattern",
			"like is for text. Compare a number with =, <, > or in.", subject.span})
	}
	x := subject.column.index()
	const comparisonsPerStep = 16 // the worst case is rare
	length := x.bytes / max(1, len(x.folded))
	b.perRow += stepsPerSearch + length + length*len(p)/comparisonsPerStep
	matches := p.matches
	if subject.column.Several {
		matches = func(cell string) bool { return slices.ContainsFunc(strings.Split(cell, "\n"), p.matches) }
	}
	answers := map[int32]bool{}
	return b.guard(subject, condition{holds: func(row int) bool {
		code := x.codes[row]
		if code < 0 {
			return false
		}
		if len(x.rowsOf(code)) == 1 {
			return matches(x.folded[code]) == want
		}
		answer, known := answers[code]
		if !known {
			answer = matches(x.folded[code]) == want
			answers[code] = answer
		}
		return answer
	}})
}

func (v Value) spelling() string {
	switch v.Kind {
	case Number:
		return cmp.Or(v.Text, v.Number.String())
	case Bool:
		return strconv.FormatBool(v.Bool)
	}
	return v.Text
}

// pattern returns false for a null, and after an error.
func (b *binder) pattern(t *test) (pattern, bool) {
	written, escape := b.term(t.Like), noEscape
	if t.Escape != nil {
		given := b.term(t.Escape)
		characters := []rune(text.Fold(given.value.Text))
		if len(characters) != 1 {
			b.fail(&problem{lang.CodeInvalidValue, "Invalid escape character",
				"The escape is one character, as in like '100!%' escape '!'.", given.span})
			return nil, false
		}
		escape = characters[0]
	}
	switch {
	case written.column != nil || written.value.Kind == List:
		b.fail(&problem{lang.CodeInvalidValue, "Invalid pattern",
			"A pattern is text in single quotes, as in like 'web-%', or a reference to text.", written.span})
	case utf8.RuneCountInString(written.value.Text) > maxPattern:
		b.fail(&problem{lang.CodeLimitExceeded, "Pattern is too long",
			"A pattern may hold " + text.Count(maxPattern, "character") + ".", written.span})
	case !written.isNull():
		return compilePattern(text.Fold(written.value.spelling()), escape), true
	}
	return nil, false
}

func compilePattern(written string, escape rune) pattern {
	var p pattern
	for rest := []rune(written); len(rest) > 0; rest = rest[1:] {
		switch r := rest[0]; {
		case r == escape && len(rest) > 1:
			rest = rest[1:]
			p = append(p, rest[0])
		case r == '%':
			p = append(p, anyRun)
		case r == '_':
			p = append(p, anyOne)
		default:
			p = append(p, r)
		}
	}
	return p
}

// matches only ever goes back to the latest %, since letting an earlier one take more
// cannot help. So it takes at most the product of the two lengths, never exponential time.
func (p pattern) matches(s string) bool {
	retryPattern, retryText := -1, 0
	for i, at := 0, 0; i < len(p) || at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		switch {
		case i < len(p) && p[i] == anyRun:
			i++
			retryPattern, retryText = i, at
		case i < len(p) && size > 0 && (p[i] == anyOne || p[i] == r):
			i, at = i+1, at+size
		case retryPattern >= 0 && retryText < len(s):
			_, size = utf8.DecodeRuneInString(s[retryText:])
			retryText += size
			i, at = retryPattern, retryText
		default:
			return false
		}
	}
	return true
}
