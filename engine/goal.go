package engine

import (
	"context"
	"errors"
	"math/big"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/halt"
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

// verdict says what a bound proves of a score, or else returns the reason that the solve ended.
func verdict(score, bound int64, exact *big.Rat, otherwise Status) Status {
	switch {
	case score == bound:
		return Optimal
	case bound <= epsilon.Enough(score, exact):
		return Approximate
	}
	return otherwise
}

// cutBy sorts a solver's error. It returns Stopped or OutOfMemory for a limit, after which the solver's
// result still holds, and Optimal for no error. Any other error it hands back.
func cutBy(ctx context.Context, err error) (Status, error) {
	switch {
	case errors.Is(err, halt.ErrMemory):
		return OutOfMemory, nil
	case err != nil && errors.Is(err, ctx.Err()):
		return Stopped, nil
	}
	return Optimal, err
}

// scoreReporter turns Options.Progress into a function of a score and its bound, or returns nil.
func (instance Instance) scoreReporter(options Options) func(score, bound int64) {
	if options.Progress == nil {
		return nil
	}
	return func(score, bound int64) { options.Progress(instance.signed(score), instance.signed(bound)) }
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
