package whatif

import (
	"context"
	"math/big"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// Loosening is the least move of one bound that allows a better selection than the model's own.
type Loosening struct {
	measure.Rule
	// Extra is how far the bound must move. It is nil, and so is the rest but for Unsure, where no move was found
	// to gain. It is 0 where an unproven selection can be improved as it is.
	Extra *Figure
	// Unsure says that Extra is nil, but the search has not proven that no move gains.
	Unsure bool
	// To is the bound after the move. A mean or a share may have no end as a decimal. Rounded is then set, and
	// To has enough digits to gain just what the exact value does, which is Over divided by Under.
	To          lang.Number
	Rounded     bool
	Over, Under lang.Number
	Outcome     Outcome
	Status      engine.Status
}

// improves reports whether a solution is better than the model's own, or the model has none.
func (s *Solver) improves(solution engine.Solution) bool { return s.score(solution) > s.score(s.best) }

// bracket holds the least level at which a selection improves on the model's own.
type bracket struct {
	gauge
	best engine.Solution // improves, and is the best that was found at a level up to high
	high *big.Rat        // the level of best
	top  *big.Rat        // best is also the best at any level below this; nil for any at all
	miss *big.Rat        // nothing that improves was found at this level
	low  *big.Rat        // nothing improves below this level
	// status says why low has not reached high, if it has not.
	status engine.Status
}

// loosen takes the variant without a rule and its solution, which improves on the model's own.
//
// It asks for the best selection at one level after another. Those are the user's own problem with
// another bound, so a tree stays a tree, and the last one that gains is also the outcome.
func (s *Solver) loosen(ctx context.Context, g gauge, free variant, solution engine.Solution) (Loosening, error) {
	written := g.level(g.Bound(s.program.Model).Value)
	b := bracket{gauge: g, miss: written, low: written}
	if !g.isRatio() {
		b.miss = new(big.Rat).SetInt(floor(written))
	}
	if Weakest(s.best.Status) == engine.Optimal {
		b.low = b.above(b.miss)
	}
	free.auxiliary, free.ceiling = true, s.ceiling(solution)
	if !s.fits(solution) {
		b.take(s.program.Instance, solution, nil)
	}
	// The answer is mostly near the bound, so the first probes are too. After a miss, a probe
	// just below the best so far often ends the search, and the others come to halve the range.
	parts, missed := int64(32), false
	for !s.fits(solution) && b.low.Cmp(b.high) < 0 {
		p, timeParts := probe{level: b.between(parts)}, 2
		if missed || p.level.Cmp(b.high) >= 0 {
			p, timeParts = probe{b.high, true}, 1
		}
		share, release := timeshare.Of(ctx, timeParts)
		tried, err := s.try(share, g, free, p)
		release()
		if err != nil {
			return Loosening{}, err
		}
		missed = !s.improves(tried)
		switch {
		case !missed:
			solution, free.ceiling = tried, s.ceiling(tried)
			if !s.fits(solution) {
				b.take(s.program.Instance, solution, p.level)
			}
		case !b.ruleOut(p, s.ceiling(tried) <= s.score(s.best), tried.Status):
			return s.loosening(ctx, b, free)
		default:
			parts = max(2, parts/4)
		}
	}
	if s.fits(solution) {
		outcome, err := s.outcome(ctx, s.relaxed(s.program.Instance), solution)
		return Loosening{Rule: g.Rule, Extra: &Figure{}, To: g.Bound(s.program.Model).Value, Outcome: outcome, Status: Weakest(outcome.Status)}, err
	}
	return s.loosening(ctx, b, free)
}

// fits reports whether a solution meets every rule as it is written.
func (s *Solver) fits(solution engine.Solution) bool {
	return s.program.Instance.Check(solution.Selected) == nil
}

// take records a selection that improves, found by a probe at a level or with none.
func (b *bracket) take(instance engine.Instance, solution engine.Solution, level *big.Rat) {
	over, under := b.read(instance, solution.Selected)
	b.best, b.high, b.top = solution, big.NewRat(over, max(1, under)), level
}

// ruleOut records a probe that found nothing better, and reports whether any is left to make.
func (b *bracket) ruleOut(p probe, proven bool, status engine.Status) bool {
	switch {
	case !proven:
		b.status = Weakest(b.status, status)
	case p.below:
		b.low = p.level
	default:
		b.low = b.above(p.level)
	}
	b.miss = p.level
	return !p.below
}

// above returns a level that none above a given one is below: the next whole number, unless levels are fractions.
func (b *bracket) above(level *big.Rat) *big.Rat {
	if b.isRatio() {
		return level
	}
	return new(big.Rat).Add(level, big.NewRat(1, 1))
}

// between returns a level about one of so many parts of the way from the last miss to high. It has few digits, which keeps the weights small.
func (b *bracket) between(parts int64) *big.Rat {
	goal := new(big.Rat).Sub(b.high, b.miss)
	if goal.Sign() <= 0 {
		return b.high
	}
	goal.Add(b.miss, goal.Quo(goal, big.NewRat(parts, 1)))
	for scale := big.NewRat(1, 1); ; scale.Mul(scale, big.NewRat(10, 1)) {
		level := new(big.Rat).SetInt(floor(new(big.Rat).Mul(goal, scale)))
		if level.Quo(level, scale).Cmp(b.miss) > 0 {
			return level
		}
		if !b.isRatio() {
			return b.above(b.miss)
		}
	}
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// loosening puts a bracket into the model's numbers.
func (s *Solver) loosening(ctx context.Context, b bracket, free variant) (Loosening, error) {
	written := b.Bound(s.program.Model).Value
	distance := func(to lang.Number) lang.Number {
		if b.level(to).Cmp(b.level(written)) <= 0 {
			return lang.Number{}
		}
		return to.Sub(written).Abs()
	}
	l := Loosening{Rule: b.Rule, Status: Weakest(b.best.Status)}
	l.To, l.Rounded = b.decimal(written)
	extra := distance(l.To)
	l.Extra = &Figure{extra, extra, extra}
	if b.low.Cmp(b.high) < 0 {
		l.Extra.Low = distance(b.number(b.low, max(l.To.Decimals(), written.Decimals(), b.decimals), lang.Down))
		l.Status = Weakest(l.Status, b.status)
	}
	if !b.isRatio() {
		free.instance = withRows(free.instance, b.atMost(b.high.Num().Int64())) // which fewer swaps must keep to as well
		var err error
		l.Outcome, err = s.outcome(ctx, free, b.best)
		return l, err
	}
	c := &s.program.Model.Constraints[b.Index]
	tally := c.Tally(marks(free.instance, b.best.Selected))
	l.Over, l.Under = tally.Total, tally.Whole
	if c.Mean {
		l.Under = measure.Whole(tally.Count)
	}
	free.onlyGains = false // a share of a negative whole tightens as its bound is loosened
	l.Outcome = s.compare(free, b.best)
	return l, nil
}

// decimal writes high as a bound. If it must round, it keeps three digits of the move, or as many more as keep it below top.
func (b *bracket) decimal(written lang.Number) (bound lang.Number, rounded bool) {
	const finest, spare = 60, 4
	decimals := b.decimals
	if b.isRatio() {
		move := b.number(b.high, finest, lang.Up).Sub(written)
		decimals = max(0, written.Decimals(), 2-move.Magnitude())
	}
	for ; ; decimals++ {
		if exact := b.number(b.high, decimals+spare, lang.Up); b.level(exact).Cmp(b.high) == 0 {
			return exact, false
		}
		bound = b.number(b.high, decimals, lang.Up)
		if b.top == nil || b.level(bound).Cmp(b.top) < 0 || decimals >= finest {
			return bound, true
		}
	}
}
