package lower

import (
	"math"

	"github.com/blm-lang/blmc/lang"
)

const (
	maxDecimals = 9
	ceiling     = 1 << 62 // every total stays below it
)

// Scale is the factor that turns some of the model's numbers into whole ones: 10^Decimals × Divisor.
type Scale struct {
	Decimals int
	Divisor  int64 // 3 where the numbers hold thirds; 0 and 1 both mean none
}

// Factor returns what the model's numbers are multiplied by.
func (s Scale) Factor() lang.Number { return lang.NewNumber(max(1, s.Divisor), s.Decimals) }

// Number converts a whole number back to the model's scale.
func (s Scale) Number(whole int64) lang.Number {
	if s.Divisor > 1 {
		return lang.NewNumber(whole, 0).Div(s.Factor())
	}
	return lang.NewNumber(whole, -s.Decimals)
}

// whole converts one of the model's numbers. It is too large if it reaches the ceiling.
func (s Scale) whole(n lang.Number, rounding lang.Rounding) (int64, outcome) {
	if s.Divisor > 1 {
		n = n.Mul(lang.NewNumber(s.Divisor, 0))
	}
	n = n.Shift(s.Decimals)
	result := exact
	whole, fits := n.Int64()
	if !fits {
		result = lostDigits
		whole, fits = n.Round(0, rounding).Int64()
	}
	if !fits || whole <= -ceiling || whole >= ceiling {
		return 0, tooLarge
	}
	return whole, result
}

// outcome is how scaling went, from best to worst.
type outcome int

const (
	exact outcome = iota
	lostDigits
	tooLarge
)

// precision gathers what a set of numbers needs to become whole.
type precision struct {
	Scale        // the least that loses nothing, unless endless is set
	endless bool // the divisors have no common multiple of 32 bits
}

func (p *precision) include(n lang.Number) {
	divisor := n.Divisor()
	if divisor == 1 && n.Decimals() <= maxDecimals {
		p.Decimals = max(p.Decimals, n.Decimals())
		return
	}
	if divisor == 0 || p.endless {
		p.endless = true
		return
	}
	decimal, twos := withFewDecimals(n.Mul(whole(divisor)))
	divisor *= twos
	p.Decimals = max(p.Decimals, decimal.Decimals())
	known := max(1, p.Divisor)
	missing := divisor / gcd(known, divisor)
	if missing > math.MaxUint32/known {
		p.endless = true
		return
	}
	p.Divisor = known * missing
}

// withFewDecimals doubles a decimal such as 1/1024 until it has no more decimals than are kept,
// and returns it with the factor. One that doubling does not help stays as it is.
func withFewDecimals(n lang.Number) (lang.Number, int64) {
	const mostDoublings = 30
	excess := n.Decimals() - maxDecimals
	if excess <= 0 || excess > mostDoublings {
		return n, 1
	}
	if doubled := n.Mul(whole(1 << excess)); doubled.Decimals() <= maxDecimals {
		return doubled, 1 << excess
	}
	return n, 1
}

// scales lists the scales to try, best first: the exact one, and then ever fewer decimals.
func (p precision) scales(mostDecimals, fewestDecimals int) []Scale {
	var scales []Scale
	decimals := min(p.Decimals, mostDecimals)
	if p.endless || p.Divisor > 1 {
		if !p.endless && p.Decimals <= mostDecimals {
			scales = append(scales, p.Scale)
		}
		decimals = max(decimals, maxDecimals) // No number of decimals is exact, so the most are the best.
	}
	for ; decimals >= fewestDecimals; decimals-- {
		scales = append(scales, Scale{Decimals: decimals})
	}
	return scales
}

// room is what is left below a ceiling for the magnitudes of some weights.
type room int64

// take makes room for so many copies of a weight, where 0 copies means one. It reports whether they fit.
func (r *room) take(weight, copies int64) bool {
	size := abs(weight)
	if copies > 1 {
		if size > int64(*r)/copies {
			return false
		}
		size *= copies
	}
	*r -= room(size)
	return *r > 0
}

func abs(n int64) int64 { return max(n, -n) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}
