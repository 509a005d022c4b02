// Package wide is the 128-bit signed arithmetic that keeps prices exact.
package wide

import (
	"cmp"
	"math"
	"math/bits"
)

// Int is a 128-bit signed integer.
type Int struct {
	high int64
	low  uint64
}

// Infinity returns a value above any sum of two products of numbers below 2^62.
func Infinity() Int { return Int{high: 1 << 61} }

// Mul returns a × b.
func Mul(a, b int64) Int {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return Int{int64(high) - (a>>63)&b - (b>>63)&a, low}
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	low, carry := bits.Add64(x.low, y.low, 0)
	return Int{x.high + y.high + int64(carry), low}
}

// Sub returns x − y.
func (x Int) Sub(y Int) Int {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return Int{x.high - y.high - int64(borrow), low}
}

// Neg returns −x.
func (x Int) Neg() Int { return Int{}.Sub(x) }

// Less reports whether x < y. Their difference must fit.
func (x Int) Less(y Int) bool { return x.Sub(y).high < 0 }

// Compare returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Compare(y Int) int {
	return cmp.Or(cmp.Compare(x.high, y.high), cmp.Compare(x.low, y.low))
}

// Positive reports whether x > 0.
func (x Int) Positive() bool { return Int{}.Less(x) }

// Min returns the lesser of x and y.
func Min(x, y Int) Int {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the greater of x and y.
func Max(x, y Int) Int {
	if x.Less(y) {
		return y
	}
	return x
}

// Div returns ⌊x / d⌋ for x ≥ 0 and d > 0, or 2^62 if that is less.
func (x Int) Div(d int64) int64 {
	const most = 1 << 62
	if x.high >= d {
		return most
	}
	quotient, _ := bits.Div64(uint64(x.high), x.low, uint64(d))
	return int64(min(quotient, most))
}

// Float returns x to within a relative error of 2^-51, with its sign exact.
func (x Int) Float() float64 {
	if x.high == int64(x.low)>>63 {
		return float64(int64(x.low))
	}
	if x.high < 0 {
		return -x.Neg().Float()
	}
	return float64(x.high)*(math.MaxUint64+1) + float64(x.low)
}
