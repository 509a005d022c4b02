package lang

// A quotient that does not end is held as a decimal over a divisor. The divisor has no factor in common
// with 10 or with the decimal's digits, so a value that has a decimal form is always held in that form.
//
// A sum of many unlike quotients would need an ever larger divisor, and ever more time. Past 32 bits the
// value is therefore rounded to 40 digits, and marked with the divisor 1, so that it still prints as 15.

import (
	"math"
	"math/big"
)

const (
	printedDigits  = 15
	keptDigits     = 40
	roundedDivisor = 1
)

// Div returns n / m. It is exact unless [Number.Divisor] of the result is 0. It panics if m is zero.
func (n Number) Div(m Number) Number {
	top, bottom := overCommonDivisor(n, m)
	if n.divisor == roundedDivisor || m.divisor == roundedDivisor {
		return roundedQuotient(top, bottom)
	}
	return quotient(top, bottom)
}

// Divisor returns the least whole number that gives a decimal when it multiplies n: 1 for 0.25, and 3 for
// a sixth. It returns 0 where that passed 32 bits, so that the number was rounded to 40 digits.
func (n Number) Divisor() int64 {
	if n.divisor == roundedDivisor {
		return 0
	}
	return max(1, int64(n.divisor))
}

// Decimal returns the number as it prints: rounded to 15 digits if it does not end, and otherwise as it is.
func (n Number) Decimal() Number {
	if n.divisor == 0 {
		return n
	}
	top, bottom := n.split()
	return significant(top, bottom, printedDigits)
}

// Rat returns the number as a fraction of whole numbers.
func (n Number) Rat() *big.Rat {
	top, bottom := n.split()
	exp := min(top.exp, bottom.exp)
	return new(big.Rat).SetFrac(top.bigAt(exp), bottom.bigAt(exp))
}

// split returns two decimals whose quotient is n.
func (n Number) split() (top, bottom Number) {
	return n.withDivisor(0), Number{small: max(1, int64(n.divisor))}
}

func (n Number) withDivisor(divisor uint32) Number {
	n.divisor = divisor
	return n
}

// overCommonDivisor returns the decimals that n and m become when both are multiplied by both divisors.
func overCommonDivisor(n, m Number) (Number, Number) {
	nTop, nBottom := n.split()
	mTop, mBottom := m.split()
	return nTop.Mul(mBottom), mTop.Mul(nBottom)
}

// combined divides a decimal by the divisors of both operands of a sum or a product.
func combined(top, n, m Number) Number {
	_, nBottom := n.split()
	_, mBottom := m.split()
	if n.divisor == roundedDivisor || m.divisor == roundedDivisor {
		return roundedQuotient(top, nBottom.Mul(mBottom))
	}
	return quotient(top, nBottom.Mul(mBottom))
}

// quotient divides two decimals, and brings the result to the form in which it is held.
func quotient(top, bottom Number) Number {
	if bottom.Sign() == 0 {
		panic("lang: division by zero")
	}
	if bottom.Sign() < 0 {
		top, bottom = top.Neg(), bottom.Neg()
	}
	top, bottom = lowestTerms(top, bottom)
	if bottom.large != nil {
		return roundedQuotient(top, bottom)
	}
	divisor, exact := bottom.small, top
	for ; divisor%2 == 0; divisor /= 2 {
		exact = exact.Mul(NewNumber(5, -1))
	}
	for ; divisor%5 == 0; divisor /= 5 {
		exact = exact.Mul(NewNumber(2, -1))
	}
	switch {
	case divisor == 1:
		return exact
	case divisor > math.MaxUint32:
		return roundedQuotient(top, bottom)
	}
	return exact.withDivisor(uint32(divisor))
}

// lowestTerms cancels the common factors of two decimals' digits, and moves the second's power of ten to the first.
func lowestTerms(top, bottom Number) (Number, Number) {
	exp := int(top.exp - bottom.exp)
	if top.large == nil && bottom.large == nil {
		common, rest := bottom.small, top.small%bottom.small
		for rest != 0 {
			common, rest = rest, common%rest
		}
		common = max(common, -common)
		return NewNumber(top.small/common, exp), Number{small: bottom.small / common}
	}
	a, b := top.bigAt(top.exp), bottom.bigAt(bottom.exp)
	common := new(big.Int).GCD(nil, nil, a, b)
	bottom = fromBig(b.Quo(b, common), 0)
	return fromBig(a.Quo(a, common), exp-int(bottom.exp)), bottom.Shift(-int(bottom.exp))
}

func roundedQuotient(top, bottom Number) Number {
	if top.Sign() == 0 {
		return Number{}
	}
	return significant(top, bottom, keptDigits).withDivisor(roundedDivisor)
}

// significant divides two decimals, and rounds to the nearest with so many digits.
func significant(top, bottom Number, digits int) Number {
	return top.Quo(bottom, digits-1-quotientMagnitude(top, bottom), Nearest)
}

// quotientMagnitude returns the power of ten of the leading digit of the quotient of two decimals.
func quotientMagnitude(top, bottom Number) int {
	estimate := top.Magnitude() - bottom.Magnitude()
	if top.Abs().Cmp(bottom.Abs().Shift(estimate)) < 0 {
		return estimate - 1
	}
	return estimate
}
