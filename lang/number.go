package lang

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// Number is an exact decimal: a whole coefficient times a power of ten. After [Number.Div]
// it may also be a quotient that does not end, such as a third, which stays exact too.
// The zero value is 0. Numbers are immutable; compare them with [Number.Cmp].
type Number struct {
	small int64    // the coefficient, unless large is set
	large *big.Int // a coefficient that does not fit in small
	exp   int32    // never leaves a trailing zero in the coefficient when negative
	// divisor is 0 for a decimal. Otherwise the decimal is divided by it; see quotient.go.
	divisor uint32
}

// Rounding says which way [Number.Round] and [Number.Quo] move a value that they cannot keep.
type Rounding int

// The directions of rounding. Nearest takes halves away from zero.
const (
	Nearest Rounding = iota
	Up
	Down
)

// maxWritten bounds the digits and the exponent that ParseNumber takes, so that
// no text can make arithmetic slow.
const maxWritten = 2000

// NewNumber returns coefficient × 10^exponent.
func NewNumber(coefficient int64, exponent int) Number {
	if coefficient == 0 {
		return Number{}
	}
	for exponent < 0 && coefficient%10 == 0 {
		coefficient /= 10
		exponent++
	}
	return Number{small: coefficient, exp: int32(exponent)}
}

// fromBig takes ownership of coefficient.
func fromBig(coefficient *big.Int, exponent int) Number {
	ten, quotient, remainder := big.NewInt(10), new(big.Int), new(big.Int)
	for !coefficient.IsInt64() {
		quotient.QuoRem(coefficient, ten, remainder)
		if remainder.Sign() != 0 {
			return Number{large: coefficient, exp: int32(exponent)}
		}
		coefficient, quotient = quotient, coefficient
		exponent++
	}
	return NewNumber(coefficient.Int64(), exponent)
}

// ParseNumber reads a plain decimal such as "-12.5" or "3e6", exactly.
// Its error is [strconv.ErrSyntax], or [strconv.ErrRange] past 2,000 digits or an exponent of ±2,000.
func ParseNumber(text string) (Number, error) {
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	var coefficient int64
	digits, exponent, point, end := 0, 0, false, 0
	for ; end < len(rest); end++ {
		c := rest[end]
		if c == '.' && !point {
			point = true
			continue
		}
		if c < '0' || c > '9' {
			break
		}
		coefficient = coefficient*10 + int64(c-'0')
		digits++
		if point {
			exponent--
		}
	}
	if digits == 0 || end < len(rest) && rest[end]|0x20 != 'e' {
		return Number{}, strconv.ErrSyntax
	}
	if end < len(rest) {
		written, err := strconv.Atoi(rest[end+1:])
		if errors.Is(err, strconv.ErrSyntax) {
			return Number{}, strconv.ErrSyntax
		}
		if written > maxWritten || written < -maxWritten {
			return Number{}, strconv.ErrRange
		}
		exponent += written
	}
	if digits > maxWritten {
		return Number{}, strconv.ErrRange
	}
	n := NewNumber(coefficient, exponent)
	if digits > 18 {
		large, _ := new(big.Int).SetString(strings.Replace(rest[:end], ".", "", 1), 10)
		n = fromBig(large, exponent)
	}
	if negative {
		return n.Neg(), nil
	}
	return n, nil
}

// String prints the number in full, with no exponent and no needless zero.
// One that does not end is printed as its [Number.Decimal].
func (n Number) String() string {
	n = n.Decimal()
	digits := strconv.FormatInt(n.small, 10)
	if n.large != nil {
		digits = n.large.String()
	}
	if n.exp >= 0 {
		return digits + strings.Repeat("0", int(n.exp))
	}
	sign := ""
	if digits[0] == '-' {
		sign, digits = "-", digits[1:]
	}
	whole := len(digits) + int(n.exp)
	if whole <= 0 {
		return sign + "0." + strings.Repeat("0", -whole) + digits
	}
	return sign + digits[:whole] + "." + digits[whole:]
}

// MarshalJSON writes the number as it prints.
func (n Number) MarshalJSON() ([]byte, error) { return []byte(n.String()), nil }

// UnmarshalJSON reads a JSON number exactly.
func (n *Number) UnmarshalJSON(data []byte) (err error) {
	*n, err = ParseNumber(string(data))
	return err
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	if n.large != nil {
		return n.large.Sign()
	}
	return cmp.Compare(n.small, 0)
}

// Decimals returns the number of digits that are printed after the decimal point. It is 0 only for a whole number.
func (n Number) Decimals() int {
	if n.divisor != 0 {
		return max(1, n.Decimal().Decimals())
	}
	return max(0, -int(n.exp))
}

// Magnitude returns the power of ten of the leading digit: 2 for 123, -2 for 0.05, and 0 for 0.
func (n Number) Magnitude() int {
	if n.divisor != 0 {
		return quotientMagnitude(n.split())
	}
	if n.large != nil {
		return len(new(big.Int).Abs(n.large).String()) - 1 + int(n.exp)
	}
	magnitude := int(n.exp)
	for rest := n.small / 10; rest != 0; rest /= 10 {
		magnitude++
	}
	return magnitude
}

// Int64 returns the value if it is whole and fits.
func (n Number) Int64() (int64, bool) {
	if n.divisor != 0 {
		return 0, false
	}
	return n.smallAt(0)
}

// Float64 returns the nearest float, for drawing and estimates.
func (n Number) Float64() float64 {
	if n.large == nil && n.exp == 0 && n.divisor == 0 {
		return float64(n.small)
	}
	f, _ := strconv.ParseFloat(n.String(), 64) // out of range gives an infinity, as it should
	return f
}

// smallAt returns the coefficient that n has when written with the given exponent.
func (n Number) smallAt(exp int32) (int64, bool) {
	if n.large != nil || n.small != 0 && n.exp < exp {
		return 0, false
	}
	coefficient := n.small
	for e := n.exp; e > exp && coefficient != 0; e-- {
		if coefficient > math.MaxInt64/10 || coefficient < math.MinInt64/10 {
			return 0, false
		}
		coefficient *= 10
	}
	return coefficient, true
}

// bigAt is smallAt without the bound on size. The exponent must not exceed n's.
func (n Number) bigAt(exp int32) *big.Int {
	coefficient := big.NewInt(n.small)
	if n.large != nil {
		coefficient.Set(n.large)
	}
	if n.exp == exp {
		return coefficient
	}
	return coefficient.Mul(coefficient, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n.exp-exp)), nil))
}

func magnitude64(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}

func mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude64(a), magnitude64(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

func one() Number { return Number{small: 1} }
