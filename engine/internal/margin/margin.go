// Package margin holds the engine's one argument for trusting floating point.
//
// Every solver bounds the profit by prices, and drops what loses too much against that bound. Any
// prices are valid, so they count as exact inputs, as do the integers of the problem. Bounds and
// losses are then sums of products of exact inputs, and only their rounding can make them wrong.
//
// One rounding, be it of a conversion, a sum, a product or a quotient, multiplies its result by
// 1 + d, with |d| at most 2^-53. Write a figure out as a sum of terms, and call the sum of the terms
// without their signs its magnitude. If no term passes through more than k roundings, the figure is
// off by at most ((1 + 2^-53)^k − 1) × its magnitude, in whatever order it was added up.
// A fused multiply-add only saves a
// rounding, and taking the greater or the lesser of two figures adds no error.
//
// A margin is four times k × 2^-53 × the magnitude. While k is below 2^50, one share covers the
// figure. The others cover the rounding of the magnitude itself, of adding the margin, and of one
// more figure that has no greater magnitude, such as the loss that the bound is compared with.
//
// So a caller states a magnitude and a number of roundings, moves its figure by the margin to the
// side on which less is dropped, and needs no argument of its own.
package margin

import "math"

// underflow exceeds all that can be lost by results that are too small for a float64.
const underflow = 0x1p-900

// Of returns more than the rounding error of a figure with this magnitude, none of whose terms has
// passed through more than so many roundings. Count at least one.
func Of(magnitude float64, roundings int) float64 {
	return magnitude*float64(roundings)*0x1p-51 + underflow
}

// Above returns no less than the true value of a figure whose terms all have one sign, so that it is
// its own magnitude. An infinite figure stays as it is.
func Above(figure float64, roundings int) float64 {
	return figure * (1 + math.Copysign(float64(roundings)*0x1p-51, figure))
}

// Below returns no more than the true value of a figure whose terms all have one sign.
func Below(figure float64, roundings int) float64 { return -Above(-figure, roundings) }
