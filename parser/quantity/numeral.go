package quantity

import (
	"strings"
	"unicode/utf8"
)

// span is where a numeral is in a text.
type span struct{ start, end int }

// placeholder stands for each numeral in a shape.
const placeholder = '0'

// lift splits text into its numerals and the shape that is left, if they fit in the given slices.
func lift(text string, shape []byte, numerals []span) (_ []byte, _ []span, fits bool) {
	for i := 0; i < len(text); {
		end := numeralEnd(text, i)
		switch {
		case len(shape) == cap(shape) || end > i && len(numerals) == cap(numerals):
			return nil, nil, false
		case end > i:
			shape, numerals = append(shape, placeholder), append(numerals, span{i, end})
			i = end
		default:
			shape = append(shape, text[i])
			i++
		}
	}
	return shape, numerals, true
}

// offsetInText maps an offset in a shape back to its text.
func offsetInText(offset int, numerals []span) int {
	for _, numeral := range numerals {
		if numeral.start < offset {
			offset += numeral.end - numeral.start - 1
		}
	}
	return offset
}

// numeralEnd returns the end of the digits, marks and exponent that begin at start, or start if none do.
func numeralEnd(text string, start int) int {
	end := start + digitRun(text[start:])
	for end < len(text) {
		mark, size := utf8.DecodeRuneInString(text[end:])
		digits := digitRun(text[end+size:])
		decimal := digits > 0 && (mark == '.' || mark == ',' && end > start)
		grouping := end > start && digits == 3 && isGroupingOnly(mark)
		if !decimal && !grouping {
			break
		}
		end += size + digits
	}
	if end == start || end+1 >= len(text) {
		return end
	}
	if text[end]|0x20 != 'e' {
		return end + noCents(text[end:])
	}
	exponent := end + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	if digits := digitRun(text[exponent:]); digits > 0 {
		return exponent + digits
	}
	return end
}

// dashes stand for the cents of a round price, as in "12,-" or "12.–".
const dashes = "-–—"

// noCents returns the length of a decimal mark and its dashes at the start of a text, or 0.
func noCents(text string) int {
	rest := strings.TrimLeft(text[1:], dashes)
	if text[0] != '.' && text[0] != ',' || len(rest) == len(text)-1 || digitRun(rest) > 0 {
		return 0
	}
	return len(text) - len(rest)
}

// isGroupingOnly reports whether a mark can part thousands, but never decimals.
func isGroupingOnly(mark rune) bool {
	switch mark {
	case ' ', '\u00a0', '\u2009', '\u202f', '\'', '’':
		return true
	}
	return false
}

// ungroup rewrites a numeral with a decimal point and no thousands marks, if its marks are in place.
func ungroup(numeral string, decimalComma bool) (plain string, ok bool) {
	decimalMark := "."
	if decimalComma {
		decimalMark = ","
	}
	whole, fraction, hasFraction := strings.Cut(numeral, decimalMark)
	if tail := fraction[digitRun(fraction):]; tail != "" && tail[0]|0x20 != 'e' {
		return "", false
	}
	if tail := whole[digitRun(whole):]; tail != "" && tail[0]|0x20 != 'e' {
		whole, ok = joinGroups(whole)
		if !ok {
			return "", false
		}
	} else if !decimalComma {
		return numeral, true
	}
	if hasFraction {
		return whole + "." + fraction, true
	}
	return whole, true
}

// joinGroups takes "1,234,567", and India's "12,34,567", with one kind of mark throughout.
func joinGroups(whole string) (string, bool) {
	first := digitRun(whole)
	if first == 0 || first > 3 || whole[0] == '0' {
		return "", false
	}
	mark, size := utf8.DecodeRuneInString(whole[first:])
	separator := whole[first : first+size]
	middle := 0 // the length of the groups between the first and the last
	for rest := whole[first+size:]; ; {
		group, after, more := strings.Cut(rest, separator)
		switch {
		case !isDigits(group):
			return "", false
		case !more:
			return strings.ReplaceAll(whole, separator, ""), len(group) == 3
		case middle == 0 && (len(group) == 3 || len(group) == 2 && mark == ',' && first <= 2):
			middle = len(group)
		case len(group) != middle:
			return "", false
		}
		rest = after
	}
}

func digitRun(text string) int {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

func isDigits(text string) bool { return text != "" && digitRun(text) == len(text) }
