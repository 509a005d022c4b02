package value

import (
	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/quantity"
)

// The operations in this file take Numbers, by pointer for speed. A sum keeps its currency, and cannot mix two.
// A product or quotient is plain, since that is how one currency is changed into another.

// Add returns a + b.
func (m *Meter) Add(a, b *Value) (Value, *Fault) { return m.sum(a, b, a.number.Add(b.number)) }

// Subtract returns a − b.
func (m *Meter) Subtract(a, b *Value) (Value, *Fault) { return m.sum(a, b, a.number.Sub(b.number)) }

// Multiply returns a × b.
func (m *Meter) Multiply(a, b *Value) (Value, *Fault) { return m.result(a, b, a.number.Mul(b.number)) }

// Divide returns a / b.
func (m *Meter) Divide(a, b *Value) (Value, *Fault) {
	if b.number.Sign() == 0 {
		return Value{}, divisionByZero(*b)
	}
	m.Charge(6)
	return m.result(a, b, a.number.Quo(b.number))
}

// Modulo returns a % b, which has the sign of a.
func (m *Meter) Modulo(a, b *Value) (Value, *Fault) {
	if b.number.Sign() == 0 {
		return Value{}, divisionByZero(*b)
	}
	m.Charge(6)
	return m.result(a, b, a.number.Rem(b.number))
}

// Compare returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (m *Meter) Compare(a, b *Value) int {
	m.Charge(4 + a.number.Effort() + b.number.Effort())
	return a.number.Cmp(b.number)
}

// Number returns the amount of a Number.
func (v Value) Number() fraction.Fraction { return v.number }

func (m *Meter) sum(a, b *Value, total fraction.Fraction) (Value, *Fault) {
	currency := a.text
	if currency == "" {
		currency = b.text
	} else if b.text != "" && b.text != currency &&
		!quantity.SameMeasure(lang.Unit{Dimension: lang.Money, Symbol: currency},
			lang.Unit{Dimension: lang.Money, Symbol: b.text}) {
		return Value{}, Faultf(lang.CodeMixedUnits, "Two currencies in one sum",
			"This combines %s with %s. Multiply one of them by an exchange rate.", currency, b.text).Blame(*b)
	}
	result, fault := m.result(a, b, total)
	result.text = currency
	return result, fault
}

func (m *Meter) result(a, b *Value, n fraction.Fraction) (Value, *Fault) {
	if fault := m.Spend(5 + a.number.Effort() + b.number.Effort()); fault != nil {
		return Value{}, fault
	}
	return OfNumber(n), CheckNumber(n)
}

func divisionByZero(divisor Value) *Fault {
	return divisor.Invalid("Division by zero",
		"The divisor is 0. Say what the result should be in that case, as in: n == 0 ? fallback : total / n")
}

// Settled returns a Number as a model holds it; see [fraction.Fraction.Settled].
func (v Value) Settled() Value {
	v.number = fraction.Of(v.number.Settled())
	return v
}
