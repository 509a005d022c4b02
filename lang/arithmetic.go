package lang

import (
	"cmp"
	"math"
	"math/big"
)

// Cmp returns -1, 0 or 1 as n is less than, equal to or greater than m.
func (n Number) Cmp(m Number) int {
	if n.divisor|m.divisor != 0 {
		n, m = overCommonDivisor(n, m)
	}
	exp := min(n.exp, m.exp)
	if a, ok := n.smallAt(exp); ok {
		if b, ok := m.smallAt(exp); ok {
			return cmp.Compare(a, b)
		}
	}
	return n.bigAt(exp).Cmp(m.bigAt(exp))
}

// Neg returns -n.
func (n Number) Neg() Number {
	if n.large == nil && n.small != math.MinInt64 {
		return Number{small: -n.small, exp: n.exp, divisor: n.divisor}
	}
	coefficient := n.bigAt(n.exp)
	return fromBig(coefficient.Neg(coefficient), int(n.exp)).withDivisor(n.divisor)
}

// Abs returns n without its sign.
func (n Number) Abs() Number {
	if n.Sign() < 0 {
		return n.Neg()
	}
	return n
}

// Add returns n + m.
func (n Number) Add(m Number) Number {
	if n.divisor|m.divisor != 0 {
		a, b := overCommonDivisor(n, m)
		return combined(a.Add(b), n, m)
	}
	exp := min(n.exp, m.exp)
	if a, ok := n.smallAt(exp); ok {
		if b, ok := m.smallAt(exp); ok && (a+b > a) == (b > 0) {
			return NewNumber(a+b, int(exp))
		}
	}
	sum := n.bigAt(exp)
	return fromBig(sum.Add(sum, m.bigAt(exp)), int(exp))
}

// Sub returns n − m.
func (n Number) Sub(m Number) Number { return n.Add(m.Neg()) }

// Mul returns n × m.
func (n Number) Mul(m Number) Number {
	if n.divisor|m.divisor != 0 {
		return combined(n.withDivisor(0).Mul(m.withDivisor(0)), n, m)
	}
	exp := int(n.exp + m.exp)
	if product, ok := mul64(n.small, m.small); ok && n.large == nil && m.large == nil {
		return NewNumber(product, exp)
	}
	product := n.bigAt(n.exp)
	return fromBig(product.Mul(product, m.bigAt(m.exp)), exp)
}

// Shift returns n × 10^places.
func (n Number) Shift(places int) Number {
	if n.large != nil {
		return Number{large: n.large, exp: n.exp + int32(places), divisor: n.divisor}
	}
	return NewNumber(n.small, int(n.exp)+places).withDivisor(n.divisor)
}

// Round returns n with at most the given decimals, which may be negative.
func (n Number) Round(decimals int, mode Rounding) Number {
	if int(n.exp) >= -decimals && n.divisor == 0 {
		return n
	}
	return n.Quo(Number{small: 1}, decimals, mode)
}

// Quo returns n / m with at most the given decimals. It panics if m is zero.
func (n Number) Quo(m Number, decimals int, mode Rounding) Number {
	if n.divisor|m.divisor != 0 {
		n, m = overCommonDivisor(n, m)
	}
	if m.Sign() < 0 {
		n, m = n.Neg(), m.Neg()
	}
	n = n.Shift(decimals)
	exp := min(n.exp, m.exp)
	if a, ok := n.smallAt(exp); ok {
		if b, ok := m.smallAt(exp); ok {
			remainder := a % b
			step := mode.step(cmp.Compare(remainder, 0), 2*magnitude64(remainder) >= uint64(b))
			return NewNumber(a/b+step, -decimals)
		}
	}
	divisor := m.bigAt(exp)
	quotient, remainder := new(big.Int).QuoRem(n.bigAt(exp), divisor, new(big.Int))
	step := mode.step(remainder.Sign(), remainder.Lsh(remainder, 1).CmpAbs(divisor) >= 0)
	return fromBig(quotient.Add(quotient, big.NewInt(step)), -decimals)
}

// step returns what to add to a truncated quotient whose remainder has the given sign.
func (mode Rounding) step(sign int, halfOrMore bool) int64 {
	if mode == Nearest && halfOrMore || mode == Up && sign > 0 || mode == Down && sign < 0 {
		return int64(sign)
	}
	return 0
}
