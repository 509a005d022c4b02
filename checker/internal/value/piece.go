package value

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/quantity"
)

// A piece is text that a function has cut from a cell, such as the "1.200" of "1.200 kcal".
// It keeps its text, and remembers a decimal comma in case it is read as a number.

// OfCommaText returns a string whose numbers have a decimal comma.
func OfCommaText(s string) Value { return Value{kind: String, text: s, role: commaText} }

// IsCommaText reports whether v is a string whose numbers have a decimal comma.
func (v Value) IsCommaText() bool { return v.role == commaText }

// CutFrom returns the string v with the decimal comma of the text that it was made from.
// It leaves v as it is if its number was changed on the way, or is none with that mark.
func (v Value) CutFrom(whole string) Value {
	number := text.Numeral.FindString(v.text)
	if !strings.ContainsAny(number, ".,") || !slices.Contains(text.Numeral.FindAllString(whole, -1), number) ||
		!fitsComma(number) {
		return v
	}
	return OfCommaText(v.text)
}

// WithPoint returns the text of a string, with a decimal point in place of a comma that it remembers.
func (v Value) WithPoint() string {
	if v.role != commaText {
		return v.text
	}
	return text.Numeral.ReplaceAllStringFunc(v.text, func(number string) string {
		if !fitsComma(number) {
			return number
		}
		return strings.ReplaceAll(swapMarks(number), ",", "")
	})
}

// fitsComma reports whether digits and marks make a number with a decimal comma.
func fitsComma(number string) bool {
	_, _, err := quantity.Parse(swapMarks(number))
	return err == nil
}

func swapMarks(number string) string {
	return strings.Map(func(r rune) rune {
		if r == '.' || r == ',' {
			return '.' + ',' - r
		}
		return r
	}, number)
}
