package engine

import (
	"math/big"
	"strconv"

	"github.com/blm-lang/blmc/engine/internal/tree"
)

// A score is what a solve maximizes: the profit, or under Minimize the cost with its sign turned.

// score returns a selection's score.
func (instance Instance) score(s Solution) int64 {
	if instance.Minimize {
		return -s.Cost
	}
	return s.Profit
}

// signed turns a Bound into a bound on the score, and back.
func (instance Instance) signed(bound int64) int64 {
	if instance.Minimize {
		return -bound
	}
	return bound
}

// enough returns the highest bound that a score is within ε of, measured as a share of the bound.
func enough(score int64, epsilon *big.Rat) int64 {
	if score >= 0 || epsilon == nil {
		return score + tree.Tolerance(score, epsilon)
	}
	bound := new(big.Int).Mul(big.NewInt(score), epsilon.Denom())
	return bound.Div(bound, new(big.Int).Add(epsilon.Denom(), epsilon.Num())).Int64()
}

// verdict says what a bound proves of a score, or else returns the reason that the solve ended.
func verdict(score, bound int64, epsilon *big.Rat, otherwise Status) Status {
	switch {
	case score == bound:
		return Optimal
	case bound <= enough(score, epsilon):
		return Approximate
	}
	return otherwise
}

// exactly reads ε as the decimal that was written, or as nil for zero.
func exactly(epsilon float64) *big.Rat {
	if epsilon == 0 {
		return nil
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(epsilon, 'g', -1, 64))
	return exact
}

// onlyForward wraps Options.Progress for a solve that may run its method twice, so that the
// second run does not report again what the first has already bettered.
func (instance Instance) onlyForward(progress func(value, bound int64)) func(value, bound int64) {
	if progress == nil {
		return nil
	}
	best, least := NoMin, NoMax
	return func(value, bound int64) {
		score, bound := instance.signed(value), instance.signed(bound)
		if score > best || bound < least {
			best, least = max(best, score), min(least, bound)
			progress(instance.signed(best), instance.signed(least))
		}
	}
}
