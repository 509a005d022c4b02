package value

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
	"github.com/blm-lang/blmc/parser/table"
)

// The conversions in this file are Terraform's: a string that spells a number or a
// boolean is one, and both print as strings. The caller deals with Unknown first.

// longestNumber spares the reading of a long text, as often as a loop may ask, to find that it is no number.
const longestNumber = 4000

// AsNumber converts v to a number.
func (v Value) AsNumber() (fraction.Fraction, *Fault) {
	switch {
	case v.kind == Number:
		return v.number, nil
	case v.kind != String:
		return fraction.Fraction{}, v.Wanted("a number")
	case len(v.text) > longestNumber:
		return fraction.Fraction{}, v.Wanted("a number")
	case v.column == nil:
		n, err := lang.ParseNumber(v.WithPoint())
		if errors.Is(err, strconv.ErrRange) {
			return fraction.Fraction{}, ExponentFault()
		} else if err != nil {
			return fraction.Fraction{}, v.Invalid("Not a number",
				"This must be a number, but is %v.%v", v, Later(v.quantityHint))
		}
		return fraction.Of(n), CheckNumber(fraction.Of(n))
	}
	n, unit, fault := v.AsQuantity()
	if fault == nil && (unit.Dimension == lang.Duration || unit.Dimension == lang.Size) {
		fault = v.Invalid("Not a plain number", "This must be a plain number, but is %v.%v", v, Later(v.quantityHint))
	}
	return n, fault
}

func (v Value) quantityHint() string {
	if _, unit, fault := v.AsQuantity(); fault == nil && unit.Dimension != lang.Plain {
		return fmt.Sprintf(" quantity() gives its amount as a plain number of %s. To make a result a quantity again, "+
			"add that unit: \"${quantity(x) * 2} %[1]s\".", unit.Name())
	}
	return ""
}

// AsQuantity converts a number, or a string such as "1h30m", to seconds, bytes or currency units.
func (v Value) AsQuantity() (fraction.Fraction, lang.Unit, *Fault) {
	return v.asQuantity(new(quantity.Parser))
}

func (v Value) asQuantity(parser *quantity.Parser) (fraction.Fraction, lang.Unit, *Fault) {
	var n lang.Number
	var unit lang.Unit
	var err error
	switch {
	case v.kind == Number && v.text != "":
		return v.number, lang.Unit{Dimension: lang.Money, Symbol: v.text}, nil
	case v.kind == Number:
		return v.number, unit, nil
	case v.kind != String || len(v.text) > longestNumber:
		return fraction.Fraction{}, unit, v.Wanted("a number")
	case v.column != nil:
		n, unit, err = v.column.Number(int(v.row))
		n = fraction.Of(n).Settled()
	default:
		written := v.WithPoint()
		n, err = lang.ParseNumber(written)
		if errors.Is(err, strconv.ErrSyntax) {
			n, unit, err = parser.Parse(written)
		}
	}
	if errors.Is(err, strconv.ErrRange) {
		fault := ExponentFault().Blame(v)
		fault.Uniform = false
		return fraction.Fraction{}, unit, fault
	}
	if err != nil {
		return fraction.Fraction{}, unit, v.notAQuantity(err)
	}
	return fraction.Of(n), unit, CheckNumber(fraction.Of(n))
}

func (v Value) notAQuantity(reason error) *Fault {
	switch {
	case v.column == nil:
		return v.Invalid("Not a number", "This is %v. %v", v, reason)
	case errors.Is(reason, table.ErrDecimalMark), errors.Is(reason, table.ErrTimeFormat):
		fault := v.Invalid("Not a number", "%v", reason)
		fault.Certain = true // it is a number, so a fallback would misread it
		return fault
	}
	return v.Invalid("Not a number", "%v Correct the cell, or leave such rows out with the table's where.", reason)
}

// AsInt converts v to a whole number.
func (v Value) AsInt() (int, *Fault) {
	n, fault := v.AsNumber()
	if fault != nil {
		return 0, fault
	}
	if !n.IsWhole() {
		return 0, v.Wanted("a whole number")
	}
	whole, fits := n.Decimal().Int64()
	if !fits || whole > math.MaxInt64/2 || whole < math.MinInt64/2 {
		return 0, v.Invalid("Number too large", "%v is too large here.", n)
	}
	return int(whole), nil
}

// AsBool converts v to a boolean. A table cell may also spell it yes, no and the like.
func (v Value) AsBool() (bool, *Fault) {
	switch {
	case v.kind == Bool:
		return v.truth, nil
	case v.column != nil && v.kind != Null:
		truth, err := v.column.Bool(int(v.row))
		if err != nil {
			return false, v.Invalid("Not true or false", "%v", err)
		}
		return truth, nil
	case v.kind == String && (v.text == "true" || v.text == "1"):
		return true, nil
	case v.kind == String && (v.text == "false" || v.text == "0"):
		return false, nil
	}
	return false, v.Wanted("true or false")
}

// AsString converts v to a string.
func (v Value) AsString() (string, *Fault) {
	switch v.kind {
	case String:
		return v.text, v.Unusable()
	case Number:
		return v.digits(), nil
	case Bool:
		return strconv.FormatBool(v.truth), nil
	}
	return "", v.Wanted("text")
}

// digits prints a Number. A cell that is written as a plain decimal keeps its zeros, since 1.10
// may be a version and 007 a code.
func (v Value) digits() string {
	if v.column == nil || v.computed {
		return v.number.String()
	}
	written := strings.Replace(v.column.Text(int(v.row)), ",", ".", 1)
	if n, ok := parseDecimal(written); ok && n.Cmp(v.number) == 0 && !strings.ContainsAny(written, "+eE") {
		return written
	}
	return v.number.String()
}

// AsKey is AsString for keys and labels, which keep the whole text of a cell: $1,200 stays $1,200.
func (v Value) AsKey() (string, *Fault) {
	if v.kind == Number && v.column != nil {
		return v.column.Text(int(v.row)), nil
	}
	return v.AsString()
}

// ToString converts v to a String that still knows its cell.
func (v Value) ToString() (Value, *Fault) {
	if v.kind == String {
		return v, v.Unusable()
	}
	s, fault := v.AsString()
	return Value{kind: String, text: s, column: v.column, row: v.row}, fault
}

// ToNumber converts v to a Number that still knows its cell.
func (v Value) ToNumber() (Value, *Fault) {
	if v.kind == Number {
		v.computed = true
		return v, nil
	}
	n, fault := v.AsNumber()
	number := Value{kind: Number, number: n, computed: true, column: v.column, row: v.row}
	if fault == nil && v.column != nil {
		if _, unit, _ := v.AsQuantity(); unit.Dimension == lang.Money {
			number.text = unit.Symbol
		}
	}
	return number, fault
}

// Wanted is the fault of finding v where something else belongs, such as "a number".
func (v Value) Wanted(what string) *Fault {
	if v.kind == Null && v.column != nil {
		return v.Invalid("Empty cell", "This must be %s, but is %v. Fill it in, leave such rows out with the table's where, "+
			"or give a fallback with coalesce().", what, v)
	}
	if v.kind == Reference {
		return NoAttributes(v)
	}
	return v.Invalid("Not "+what, "This must be %s, but is %v.", what, v)
}

// NewString returns a string that has just been built, in Unicode's composed form.
func (m *Meter) NewString(s string) (Value, *Fault) {
	if fault := m.SpendText(len(s)); fault != nil {
		return Value{}, fault
	}
	if !IsASCII(s) {
		if fault := m.Spend(2 * len(s)); fault != nil {
			return Value{}, fault
		}
		s = norm.NFC.String(s)
	}
	return OfString(s), nil
}

// IsASCII reports whether each byte of s is a character of its own.
func IsASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= 0x80 {
			return false
		}
	}
	return true
}

func parseDecimal(s string) (fraction.Fraction, bool) {
	const longest = 40
	if len(s) > longest {
		return fraction.Fraction{}, false
	}
	n, err := lang.ParseNumber(s)
	return fraction.Of(n), err == nil && CheckNumber(fraction.Of(n)) == nil
}

// Unify brings the items of a collection to one type, as tolist, toset and tomap do:
// numbers and booleans among strings become strings.
func (m *Meter) Unify(v Value) (Value, *Fault) {
	items, fault := m.Values(v)
	if fault == nil {
		fault = m.Spend(len(items))
	}
	if fault != nil {
		return Value{}, fault
	}
	var has [Reference + 1]bool
	for i := range items {
		has[items[i].kind] = true
	}
	primitive, sequence := has[String] || has[Number] || has[Bool], has[List] || has[Set]
	structured := sequence || has[Map] || has[Reference]
	mixesShapes := primitive && structured || sequence && has[Map]
	switch {
	case mixesShapes, has[Number] && has[Bool] && !has[String]:
		return Value{}, v.Invalid("Items of different types",
			"The items must all be of one type, or be text mixed with numbers or booleans.")
	case !has[String] || !has[Number] && !has[Bool]:
		return v, nil
	}
	return m.Rebuild(v, func(_ int, item Value) (Value, *Fault) {
		if item.kind == Null || item.kind == Unknown {
			return item, nil
		}
		m.Charge(item.Weight())
		return item.ToString()
	})
}
