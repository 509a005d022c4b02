package relax

import "math"

// bracket is the prices at which Base and Over were found, or NaN until they are known.
// The crossing of their lines only halves the distance between them with each pass. But over
// many elements the cost falls smoothly as the price rises, so interpolation comes far closer.
type bracket struct {
	base, over float64
	guesses    int
}

// guess returns a price to try. Any price is safe, as only a crossing can end the pricing.
func (b *bracket) guess(r *Relaxation) (Price, bool) {
	const fewest, most, lopsided = 2000, 12, 0.1
	if r.Len() < fewest || b.guesses == most || math.IsNaN(b.base+b.over) {
		return Price{}, false
	}
	b.guesses++
	// Once one of the two selections costs nearly the budget, aim past the budget to bring the other one closer.
	share := float64(r.Budget-r.Base.Cost) / float64(r.Over.Cost-r.Base.Cost)
	if share < lopsided {
		share *= 2
	} else if share > 1-lopsided {
		share = 1 - 2*(1-share)
	}
	return priceNear(b.base + share*(b.over-b.base))
}

// priceNear returns a price as a fraction, unless it is too high for one.
func priceNear(price float64) (Price, bool) {
	_, exponent := math.Frexp(price)
	shift := min(61, 52-exponent)
	if shift < 0 || math.IsNaN(price) || math.IsInf(price, 0) {
		return Price{}, false
	}
	return Price{int64(math.Ldexp(price, shift)), 1 << shift}, true
}
