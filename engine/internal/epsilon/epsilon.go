// Package epsilon says, in exact arithmetic, how close to its bound a score must come.
// A score is what a solve maximizes: the profit, or the cost with its sign turned.
package epsilon

import (
	"math/big"
	"strconv"
)

// Exact reads ε as the decimal that was written, or as nil for zero.
func Exact(epsilon float64) *big.Rat {
	if epsilon == 0 {
		return nil
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(epsilon, 'g', -1, 64))
	return exact
}

// Enough returns the highest bound, up to 2^62, that a score is within ε of. That is measured as a
// share of the bound's magnitude.
func Enough(score int64, epsilon *big.Rat) int64 {
	const most = 1 << 62
	if epsilon == nil {
		return score
	}
	share := new(big.Int).Sub(epsilon.Denom(), epsilon.Num())
	if score < 0 {
		share.Add(epsilon.Denom(), epsilon.Num())
	}
	bound := new(big.Int).Mul(big.NewInt(score), epsilon.Denom())
	if bound.Div(bound, share); !bound.IsInt64() {
		return most
	}
	return min(bound.Int64(), most)
}

// Tolerance returns how far above a score its bound may stay.
func Tolerance(score int64, epsilon *big.Rat) int64 { return Enough(score, epsilon) - score }
