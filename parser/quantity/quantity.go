// Package quantity parses durations ("1h30m"), sizes ("512MiB"), money ("$1,200.50") and plain numbers.
//
// A column of a million quantities has only a few shapes, such as "0h0m" or "$0". So the numerals are
// lifted out of a text, the grammar turns its shape into a form, and a [Parser] remembers the forms.
package quantity

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"github.com/blm-lang/blmc/lang"
)

const (
	maxNumerals = 8    // one for each unit of time
	maxShape    = 120  // bytes
	maxForms    = 1024 // remembered by one Parser
	maxExponent = 100
)

// Error is a fault in the text of a quantity.
type Error struct {
	Offset  int    // in bytes
	Message string // sentences for the user
	cause   error
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns [strconv.ErrRange] for a number past the limit on exponents, and otherwise nil.
func (e *Error) Unwrap() error { return e.cause }

// Parse returns the exact value in seconds, bytes or currency units, and the unit as it was written.
// The decimal mark is the point. Its error is an [*Error]. For many texts, a [Parser] is far quicker.
func Parse(text string) (lang.Number, lang.Unit, error) { return new(Parser).Parse(text) }

// Parser parses many quantities. The zero value is ready to use, and is safe for concurrent use.
type Parser struct {
	// DecimalComma reads "1.234,5" in place of "1,234.5".
	DecimalComma bool
	// Calendar says how long days and weeks are. Set it before the first use.
	Calendar lang.Calendar

	mutex sync.Mutex
	forms map[string]*form
}

// Parse is the package's [Parse], with the parser's decimal mark and calendar.
func (p *Parser) Parse(text string) (lang.Number, lang.Unit, error) {
	if isDigits(text) && len(text) <= maxExponent {
		n, err := lang.ParseNumber(text)
		return n, lang.Unit{}, err
	}
	narrow := narrowed(text)
	n, unit, err := p.parse(narrow)
	if err == nil {
		return n, unit, nil
	}
	if narrow != text {
		err.Offset = 0
	}
	return lang.Number{}, lang.Unit{}, err
}

func (p *Parser) parse(text string) (lang.Number, lang.Unit, *Error) {
	var shapeSpace [maxShape]byte
	var numeralSpace [maxNumerals]span
	shape, numerals, fits := lift(text, shapeSpace[:0], numeralSpace[:0])
	if !fits || len(numerals) == 0 && !isAccountingZero(text) {
		return lang.Number{}, lang.Unit{}, &Error{Message: expected}
	}
	f := p.form(shape)
	if f.fault != nil {
		return lang.Number{}, lang.Unit{},
			&Error{Offset: offsetInText(f.fault.Offset, numerals), Message: f.fault.Message}
	}
	var sum lang.Number
	for i, at := range numerals {
		n, err := p.numeral(text, at)
		if err != nil {
			return lang.Number{}, lang.Unit{}, err
		}
		if f.clock && !fitsClock(n, i) {
			return lang.Number{}, lang.Unit{}, &Error{
				Offset:  at.start,
				Message: "In a time such as 1:30:00, minutes and seconds are below 60, and only seconds have decimals.",
			}
		}
		sum = sum.Add(n.Mul(f.scales[i]))
	}
	if f.negative {
		sum = sum.Neg()
	}
	return sum, f.unit, nil
}

func (p *Parser) numeral(text string, at span) (lang.Number, *Error) {
	written := text[at.start:at.end]
	if !isDigits(written[len(written)-1:]) {
		written = strings.TrimRight(written, dashes) + "0"
	}
	plain, ok := ungroup(written, p.DecimalComma)
	if !ok {
		example := "1,234.5"
		if p.DecimalComma {
			example = "1.234,5"
		}
		return lang.Number{}, &Error{
			Offset:  at.start,
			Message: "The marks in the number are out of place: write it like " + example + ".",
		}
	}
	n, err := lang.ParseNumber(plain)
	if err != nil || n.Magnitude() > maxExponent || n.Magnitude() < -maxExponent {
		return lang.Number{},
			&Error{at.start, fmt.Sprintf("A number's exponent must lie within ±%d.", maxExponent), strconv.ErrRange}
	}
	return n, nil
}

func (p *Parser) form(shape []byte) *form {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if f, seen := p.forms[string(shape)]; seen {
		return f
	}
	if p.forms == nil || len(p.forms) == maxForms {
		p.forms = map[string]*form{}
	}
	f := newForm(string(shape), p.Calendar)
	p.forms[string(shape)] = f
	return f
}

func fitsClock(n lang.Number, place int) bool {
	return (place == 2 || n.Decimals() == 0) && (place == 0 || n.Cmp(lang.NewNumber(60, 0)) < 0)
}

// isAccountingZero knows the "$ -" that a spreadsheet's accounting format shows for nothing.
func isAccountingZero(text string) bool {
	before, after, found := strings.Cut(text, "-")
	before, after = strings.TrimSpace(before), strings.TrimSpace(after)
	return found && (before == "" || after == "") && isCurrency(before+after)
}

// narrowed replaces the full-width digits and signs of East Asian keyboards.
func narrowed(text string) string {
	const fullWidthLead = 0xEF
	if strings.IndexByte(text, fullWidthLead) < 0 {
		return text
	}
	return width.Fold.String(text)
}
