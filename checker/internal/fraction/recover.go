package fraction

import (
	"math"
	"math/big"

	"github.com/blm-lang/blmc/lang"
)

// trustedDigits is how many of the kept digits survive a few more operations, such as the conversion of a unit.
const trustedDigits = keptDigits - 4

// recoverQuotient returns the simple quotient that a long decimal was rounded from, if there is one.
// A label is text, so 100 / 7 reaches a constraint as 40 digits. A quotient with a divisor of 32 bits
// cannot agree with that many by chance.
func recoverQuotient(n lang.Number) (lang.Number, bool) {
	if n.Magnitude()+n.Decimals() < trustedDigits {
		return n, false
	}
	// Euclid's algorithm gives the divisors of the best approximations, in ascending order.
	exact := n.Abs().Rat()
	larger, smaller := new(big.Int).Set(exact.Denom()), new(big.Int).Mod(exact.Num(), exact.Denom())
	before, divisor := int64(0), int64(1)
	for times := new(big.Int); smaller.Sign() != 0; larger, smaller = smaller, larger {
		times.QuoRem(larger, smaller, larger)
		if !times.IsInt64() || times.Int64() > (math.MaxUint32-before)/divisor {
			break
		}
		before, divisor = divisor, times.Int64()*divisor+before
	}
	quotient := n.Mul(whole(divisor)).Round(0, lang.Nearest).Div(whole(divisor))
	miss := quotient.Sub(n)
	return quotient, miss.Sign() == 0 || miss.Magnitude() < min(n.Magnitude()-trustedDigits, -25)
}
