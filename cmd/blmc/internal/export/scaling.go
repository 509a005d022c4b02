package export

import (
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/engine"
)

// inLowestTerms divides a constraint by the greatest common divisor of its weights, and rounds the bounds
// inward, which allows the same selections. With sizes in bytes, GLPK otherwise calls selecting nothing optimal.
func inLowestTerms(c engine.Constraint) (reduced engine.Constraint, divisor int64) {
	for _, term := range c.Terms {
		for rest := max(term.Weight, -term.Weight); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	if divisor <= 1 {
		return c, 1
	}
	c.Terms = slices.Clone(c.Terms)
	for i := range c.Terms {
		c.Terms[i].Weight /= divisor
	}
	roundDown := func(n int64) int64 { return (n - (n%divisor+divisor)%divisor) / divisor }
	if c.Max != engine.NoMax {
		c.Max = roundDown(c.Max)
	}
	if c.Min != engine.NoMin {
		c.Min = -roundDown(-c.Min)
	}
	return c, divisor
}

// halvingsOf returns how often to halve a row whose coefficients are too large for a solver's tolerances. With sizes
// of several gigabytes in bytes, GLPK otherwise answers 0 and CBC may say infeasible. Halving loses nothing in
// floating point. It stops while the smallest coefficient is still well above those tolerances.
func halvingsOf(terms []engine.Term) int {
	const (
		harmlessBits = 24
		exactBits    = 49 // a larger number gets a warning instead
		wantedBits   = 16
		finestBits   = 16 // behind the point
	)
	largest, smallest := 0, 64
	for _, term := range terms {
		if length := bits.Len64(uint64(max(term.Weight, -term.Weight))); length > 0 {
			largest, smallest = max(largest, length), min(smallest, length)
		}
	}
	if largest <= harmlessBits || largest > exactBits {
		return 0
	}
	return min(largest-wantedBits, smallest+finestBits)
}

// number prints one of the row's coefficients, or its bound. A halved one reads back as exactly that.
func (r row) number(whole int64) string {
	if r.halvings == 0 {
		return strconv.FormatInt(whole, 10)
	}
	return strconv.FormatFloat(math.Ldexp(float64(whole), -r.halvings), 'f', -1, 64)
}
