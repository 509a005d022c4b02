package margin

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// sumOfProducts adds up random prices times integers, in floating point and exactly.
func sumOfProducts(rng *rand.Rand, terms int, signed bool) (figure, magnitude float64, exact *big.Rat) {
	exact = new(big.Rat)
	for range terms {
		price, weight := math.Ldexp(rng.Float64(), rng.IntN(40)-20), rng.Int64N(1<<(1+rng.IntN(62)))
		if signed && rng.IntN(2) == 0 {
			price = -price
		}
		figure += price * float64(weight)
		magnitude += math.Abs(price * float64(weight))
		term := new(big.Rat).SetFloat64(price)
		exact.Add(exact, term.Mul(term, big.NewRat(weight, 1)))
	}
	return figure, magnitude, exact
}

func TestTheTrueValueLiesWithinTheMargin(t *testing.T) {
	rng, inexact := rand.New(rand.NewPCG(1, 2)), 0
	for try := range 2000 {
		terms, signed := 1+rng.IntN(20), try%2 == 0
		figure, magnitude, exact := sumOfProducts(rng, terms, signed)
		roundings := terms + 2
		low, high := Below(figure, roundings), Above(figure, roundings)
		if signed {
			low, high = figure-Of(magnitude, roundings), figure+Of(magnitude, roundings)
		}
		if exact.Cmp(new(big.Rat).SetFloat64(low)) < 0 || exact.Cmp(new(big.Rat).SetFloat64(high)) > 0 {
			t.Fatalf("%s is not within %g and %g", exact.FloatString(20), low, high)
		}
		if exact.Cmp(new(big.Rat).SetFloat64(figure)) != 0 {
			inexact++
		}
	}
	if inexact < 1000 {
		t.Errorf("only %d sums were rounded", inexact)
	}
}

func TestNegativeAndInfiniteFiguresMoveTheRightWay(t *testing.T) {
	if above, below := Above(-1, 1), Below(-1, 1); above <= -1 || below >= -1 {
		t.Errorf("-1 lies between %g and %g", below, above)
	}
	if below := Below(math.Inf(1), 8); !math.IsInf(below, 1) {
		t.Errorf("infinity became %g", below)
	}
}
