// Package value holds the values of expressions.
//
// They behave as Terraform's do, but are not go-cty's, for three reasons: numbers are
// exact, a table is read in place and each cell remembers where it came from, and
// the time and memory of every operation are counted by a [Meter].
// go-cty remains for what HCL's parser hands over, which is literals (cty.go), and for a few
// functions of text and dates. Tuples and lists are one kind here, and so are objects and maps.
//
// Values are immutable, but cache their indexes, so they are not safe for concurrent use.
package value

import (
	"fmt"
	"strconv"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Kind is the type of a value.
type Kind uint8

// The kinds of value.
const (
	Null Kind = iota
	// Unknown stands for a value that is not available: its fault has been reported,
	// or it depends on a variable with no value. Nothing may be concluded from it.
	Unknown
	Bool
	Number
	String
	List
	Set
	Map // also a table, and a row of one
	Reference
)

// Value is the value of an expression. The zero Value is null.
type Value struct {
	kind     Kind
	truth    bool  // of a Bool
	role     role  // of a String
	computed bool  // a Number that has been through a function or a conversion, and so no longer prints as its cell does
	row      int32 // of a cell, or of a table's row
	number   fraction.Fraction
	text     string // of a String; the currency of a Number
	column   *table.Column
	contents *contents
}

type role uint8

const (
	label     role = iota + 1 // as a key, it also finds one that differs in case
	attribute                 // it is written after a dot
	commaText                 // its numbers have a decimal comma; see piece.go
)

// Member is a reference to an element, or to every instance of an element block.
type Member struct {
	Address lang.Address
	Range   lang.Range // where the reference is written
	Key     Value      // what gave the address its key, which may lead to a table cell
}

// OfUnknown returns the unknown value.
func OfUnknown() Value { return Value{kind: Unknown} }

// OfBool returns a boolean.
func OfBool(b bool) Value { return Value{kind: Bool, truth: b} }

// OfInt returns a whole number.
func OfInt(n int) Value { return OfNumber(fraction.Int(n)) }

// OfNumber returns a number.
func OfNumber(n fraction.Fraction) Value { return Value{kind: Number, number: n} }

// OfMoney returns a number that remembers its currency, which may be empty.
func OfMoney(n fraction.Fraction, currency string) Value {
	return Value{kind: Number, number: n, text: currency}
}

// OfString returns a string, which must be in Unicode's composed form.
func OfString(s string) Value { return Value{kind: String, text: s} }

// OfName returns the name in a step such as .cost.
func OfName(s string) Value { return Value{kind: String, text: s, role: attribute} }

// OfLabel returns a string that, as a key, falls back to the one key that matches without regard to case.
func OfLabel(s string) Value { return Value{kind: String, text: s, role: label} }

// OfMember returns a reference to elements.
func OfMember(member Member) Value {
	return Value{kind: Reference, text: member.Address.String(), contents: &contents{member: &member}}
}

// Kind returns the value's type.
func (v Value) Kind() Kind { return v.kind }

// IsSequence reports whether v is a list or a set.
func (v Value) IsSequence() bool { return v.kind == List || v.kind == Set }

// IsCollection reports whether v is a list, a set or a map.
func (v Value) IsCollection() bool { return v.IsSequence() || v.kind == Map }

// IsWhollyKnown reports whether there is nothing unknown in v, however deep.
func (v Value) IsWhollyKnown() bool {
	return v.kind != Unknown && (v.contents == nil || !v.contents.unknown)
}

// Member returns what a Reference refers to.
func (v Value) Member() Member { return *v.contents.member }

// Currency returns the currency of a Number that comes from a money column, or "".
func (v Value) Currency() string {
	if v.kind != Number {
		return ""
	}
	return v.text
}

// Cell returns the place of the table cell that v was read from, if any.
func (v Value) Cell() (lang.Range, bool) {
	if v.column == nil {
		return lang.Range{}, false
	}
	return v.column.Range(int(v.row)), true
}

// Source returns the column and row that v was read from. The column is nil if there is none.
func (v Value) Source() (*table.Column, int) { return v.column, int(v.row) }

// String describes the value for a diagnostic, as in `the text "abc"` or `a list of 3 items`.
func (v Value) String() string {
	switch v.kind {
	case Null:
		if v.column != nil {
			return fmt.Sprintf("an empty cell in the column %s", text.Quote(v.column.Name()))
		}
		return "null"
	case Bool:
		return strconv.FormatBool(v.truth)
	case Number:
		return "the number " + v.number.String()
	case String:
		return "the text " + text.Quote(v.text)
	case List:
		return "a list"
	case Set:
		return "a set"
	case Map:
		return v.describeMap()
	case Reference:
		return "a reference to element." + v.text
	}
	return "an unknown value"
}

func (v Value) describeMap() string {
	switch {
	case v.isRow():
		return "a row of table." + v.contents.table.name
	case v.contents.table != nil:
		return "table." + v.contents.table.name
	}
	return "a map"
}
