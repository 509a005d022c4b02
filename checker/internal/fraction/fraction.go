// Package fraction is the arithmetic of expressions: decimals that stay exact
// through division, so that 10 / 3 * 3 is 10.
//
// Size is bounded, since models are untrusted. A result whose divisor passes
// 63 bits, or that has more than 40 decimals, is rounded to nearest, keeping at
// least 40 significant digits.
package fraction

import "github.com/blm-lang/blmc/lang"

// keptDigits is the precision of a result that cannot be held exactly.
const keptDigits = 40

// Fraction is a decimal divided by a whole number. The zero value is 0.
type Fraction struct {
	top lang.Number
	// bottom is 0 for a plain decimal. Otherwise it is coprime to 10 and does not divide
	// top's digits, so that a value that has a decimal form is always held in it.
	bottom int64
}

// Of returns a number as a fraction.
func Of(n lang.Number) Fraction {
	switch divisor := n.Divisor(); divisor {
	case 1:
		return Fraction{top: n}
	case 0:
		return Fraction{top: n.Decimal()}
	default:
		return Fraction{top: n.Mul(whole(divisor)), bottom: divisor}
	}
}

// Int returns a whole number as a fraction.
func Int(n int) Fraction { return Of(whole(int64(n))) }

func whole(n int64) lang.Number { return lang.NewNumber(n, 0) }

func (f Fraction) divisor() lang.Number { return whole(max(1, f.bottom)) }

// Sign returns -1, 0 or 1.
func (f Fraction) Sign() int { return f.top.Sign() }

// Neg returns -f.
func (f Fraction) Neg() Fraction { return Fraction{f.top.Neg(), f.bottom} }

// Cmp returns -1, 0 or 1 as f is less than, equal to or greater than g.
func (f Fraction) Cmp(g Fraction) int {
	if f.bottom == g.bottom {
		return f.top.Cmp(g.top)
	}
	return f.top.Mul(g.divisor()).Cmp(g.top.Mul(f.divisor()))
}

// Add returns f + g.
func (f Fraction) Add(g Fraction) Fraction {
	switch {
	case f.bottom == 0 && g.bottom == 0:
		return decimal(f.top.Add(g.top))
	case f.bottom == g.bottom:
		return ratio(f.top.Add(g.top), f.divisor())
	}
	shared := gcd(max(1, f.bottom), max(1, g.bottom))
	fScale, gScale := whole(max(1, g.bottom)/shared), whole(max(1, f.bottom)/shared)
	return ratio(f.top.Mul(fScale).Add(g.top.Mul(gScale)), f.divisor().Mul(fScale))
}

// Sub returns f − g.
func (f Fraction) Sub(g Fraction) Fraction { return f.Add(g.Neg()) }

// Mul returns f × g.
func (f Fraction) Mul(g Fraction) Fraction {
	if f.bottom == 0 && g.bottom == 0 {
		return decimal(f.top.Mul(g.top))
	}
	return ratio(f.top.Mul(g.top), f.divisor().Mul(g.divisor()))
}

// Quo returns f / g. It panics if g is zero.
func (f Fraction) Quo(g Fraction) Fraction {
	if g.Sign() < 0 {
		f, g = f.Neg(), g.Neg()
	}
	return ratio(f.top.Mul(g.divisor()), g.top.Mul(f.divisor()))
}

// Rem returns what is left of f after truncated division by g, with the sign of f. It panics if g is zero.
func (f Fraction) Rem(g Fraction) Fraction {
	towardZero := lang.Down
	if f.Sign() != g.Sign() {
		towardZero = lang.Up
	}
	times := f.top.Mul(g.divisor()).Quo(g.top.Mul(f.divisor()), 0, towardZero)
	return f.Sub(g.Mul(Of(times)))
}

// Round returns f with at most the given decimals.
func (f Fraction) Round(decimals int, mode lang.Rounding) lang.Number {
	if f.bottom == 0 {
		return f.top.Round(decimals, mode)
	}
	return f.top.Quo(f.divisor(), decimals, mode)
}

// IsWhole reports whether f has no fractional part.
func (f Fraction) IsWhole() bool { return f.bottom == 0 && f.top.Decimals() == 0 }

// Decimal returns f, rounded to 40 significant digits if it has no decimal form.
func (f Fraction) Decimal() lang.Number {
	if f.bottom == 0 {
		return f.top
	}
	return significant(f.top, f.divisor(), keptDigits)
}

// Settled returns f as a model holds it. A third and the like stay exact. A number with more than nine
// decimals or a huge divisor is rounded to 15 digits, which removes noise such as that in 0.30000000000000004.
func (f Fraction) Settled() lang.Number {
	isDecimal, isShort := f.bottom == 0, f.top.Decimals() <= 9
	switch {
	case isDecimal && isShort:
		return f.top
	case isShort:
		if exact := f.top.Div(f.divisor()); exact.Divisor() != 0 {
			return exact
		}
	case isDecimal:
		if exact, ok := recoverQuotient(f.top); ok {
			return exact
		}
	}
	return significant(f.top, f.divisor(), 15)
}

// Magnitude returns the power of ten of the leading digit.
func (f Fraction) Magnitude() int {
	if f.bottom == 0 {
		return f.top.Magnitude()
	}
	return magnitude(f.top, f.divisor())
}

// Effort estimates the time of an operation on f, in units of the time for small whole numbers.
// It is 0 only for numbers that are far from every limit.
func (f Fraction) Effort() int {
	digits, fits := digitsOf(f.top)
	switch decimals := f.top.Decimals(); {
	case !fits || decimals > 18:
		return 150
	case f.bottom > 1e6:
		return 60
	case f.bottom != 0 || decimals > 6 || digits > 1e12 || digits < -1e12:
		return 15
	}
	return 0
}

func (f Fraction) String() string { return f.Decimal().String() }

// digitsOf returns a number without its decimal point, if that fits.
func digitsOf(n lang.Number) (int64, bool) {
	if n.Decimals() > 0 {
		n = n.Shift(n.Decimals())
	}
	return n.Int64()
}

func decimal(n lang.Number) Fraction {
	if n.Decimals() > keptDigits {
		n = n.Round(max(keptDigits, keptDigits-1-n.Magnitude()), lang.Nearest)
	}
	return Of(n)
}

// ratio returns top / bottom, for a positive bottom.
func ratio(top, bottom lang.Number) Fraction {
	divisor, fits := digitsOf(bottom)
	if !fits {
		return decimal(top.Quo(bottom, max(keptDigits, keptDigits-1-magnitude(top, bottom)), lang.Nearest))
	}
	top = top.Shift(bottom.Decimals())
	if digits, small := digitsOf(top); small {
		shared := gcd(divisor, digits%divisor)
		top, divisor = lang.NewNumber(digits/shared, -top.Decimals()), divisor/shared
	} else if quotient := top.Quo(whole(divisor), top.Decimals()+63, lang.Down); quotient.Mul(whole(divisor)).Cmp(top) == 0 {
		return decimal(quotient) // a 63-bit divisor adds fewer than 63 decimals, or endlessly many
	}
	for ; divisor%2 == 0; divisor /= 2 {
		top = top.Mul(lang.NewNumber(5, -1))
	}
	for ; divisor%5 == 0; divisor /= 5 {
		top = top.Mul(lang.NewNumber(2, -1))
	}
	switch {
	case divisor == 1:
		return decimal(top)
	case top.Decimals() > keptDigits:
		return decimal(top.Quo(whole(divisor), max(keptDigits, keptDigits-1-magnitude(top, whole(divisor))), lang.Nearest))
	}
	return Fraction{top, divisor}
}

// magnitude returns the power of ten of the leading digit of top / bottom, for a positive bottom.
func magnitude(top, bottom lang.Number) int {
	estimate := top.Magnitude() - bottom.Magnitude()
	if top.Abs().Cmp(bottom.Shift(estimate)) < 0 {
		return estimate - 1
	}
	return estimate
}

func significant(top, bottom lang.Number, digits int) lang.Number {
	return top.Quo(bottom, digits-1-magnitude(top, bottom), lang.Nearest)
}

// gcd returns the greatest common divisor of a positive a and any smaller or positive b.
func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
