package whatif

import (
	"context"
	"math/big"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Loosening is the least move of one bound that allows a better selection than the model's own.
type Loosening struct {
	measure.Rule
	// Extra is how far the bound must move. It is nil, and so is the rest but for Unsure, where no move was found
	// to gain. It is 0 where an unproven selection can be improved as it is. A soft bound gains by ever
	// smaller moves, so it moves in steps of the last digit of its amounts.
	Extra *Figure
	// Unsure says that Extra is nil, but the search has not proven that no move gains.
	Unsure bool
	// To is the bound after the move. Its exact value may have no end as a decimal. Rounded is then set, and
	// To has enough digits to gain just what the exact value does, which is Over divided by Under.
	To          lang.Number
	Rounded     bool
	Over, Under lang.Number
	Outcome     Outcome
	Status      engine.Status
}

// improves reports whether an answer is better than the model's own, or the model has none.
func (s *Solver) improves(answer lower.Answer) bool { return s.beats(answer, s.best) }

// side loosens one bound. It takes the answer to the model with that bound looser or lifted, and perhaps others too.
func (s *Solver) side(ctx context.Context, g gauge, looser lower.Answer) (Loosening, error) {
	free := s.relaxed(g.lifted())
	free.auxiliary = true
	if edit.Unbounded(free.model) == nil {
		free.bound = &looser.Bound
	}
	if s.improves(looser) {
		// The answer may owe its gain to another bound that was lifted with this one.
		free.starts = append(free.starts, looser)
		if own := free.start(); s.beats(looser, own) {
			var err error
			if looser, err = s.solveOne(ctx, free, 2); err != nil {
				return Loosening{}, err
			}
		}
	}
	if s.improves(looser) {
		return s.loosen(ctx, g, free, looser)
	}
	none := Loosening{Rule: g.Rule, Unsure: s.mayBeat(looser, s.best)}
	if none.Unsure {
		none.Status = looser.Status
	}
	return none, nil
}

// bracket holds the least level at which a selection improves on the model's own.
type bracket struct {
	gauge
	best lower.Answer // improves, and is the best that was found at a level up to high
	high *big.Rat     // the lowest level at which best is known to improve
	top  *big.Rat     // best is also the best at any level below this; nil for any at all
	miss *big.Rat     // nothing that improves was found at this level
	low  *big.Rat     // nothing improves below this level
	// status says why low has not reached high, if it has not.
	status engine.Status
}

// loosen takes the variant without a rule, and an answer to it that improves on the model's own.
//
// It asks for the best selection at one level after another. Those are the user's own problem with
// another bound, so a tree stays a tree, and the last one that gains is also the outcome.
func (s *Solver) loosen(ctx context.Context, g gauge, free variant, answer lower.Answer) (Loosening, error) {
	written := g.level(g.Bound(s.model).Value)
	b := bracket{gauge: g, miss: written, low: written}
	if !g.isRatio() {
		b.miss = g.floor(written)
	}
	if batch.Weakest(s.best.Status) == engine.Optimal {
		b.low = b.above(b.miss)
	}
	// The answer is mostly near the bound, so the first probes are too. After a miss, a probe
	// just below the best so far often ends the search, and the others come to halve the range.
	parts, missed := int64(32), false
	var probed *big.Rat
	for {
		if !missed {
			if asWritten := (variant{model: s.model, starts: []lower.Answer{answer}}).start(); s.improves(asWritten) {
				return s.needless(ctx, g, s.withSelection(answer, asWritten))
			}
			b.take(answer, probed)
			free.starts = []lower.Answer{s.best, answer}
			if probed != nil {
				free.bound = new(answer.Bound)
			}
		}
		if b.low.Cmp(b.high) >= 0 {
			return s.loosening(ctx, b, free)
		}
		p, timeParts := probe{level: b.between(parts)}, 2
		if missed || p.level.Cmp(b.high) >= 0 {
			p, timeParts = probe{level: b.high, below: true}, 1
		}
		share, release := timeshare.Of(ctx, timeParts)
		tried, err := s.try(share, g, free, p)
		release()
		if err != nil {
			return Loosening{}, err
		}
		missed = !s.improves(tried)
		if !missed {
			answer, probed = tried, p.level
			if p.below && !g.isRatio() {
				probed = g.grains(p.level, -1)
			}
			continue
		}
		b.ruleOut(p, !s.mayBeat(tried, s.best), tried.Status)
		if p.below || ctx.Err() != nil {
			return s.loosening(ctx, b, free)
		}
		parts = max(2, parts/4)
	}
}

// needless is the loosening of a bound within which a better selection has turned up.
func (s *Solver) needless(ctx context.Context, g gauge, better lower.Answer) (Loosening, error) {
	outcome, err := s.outcome(ctx, s.relaxed(s.model), better)
	return Loosening{
		Rule: g.Rule, Extra: &Figure{}, To: g.Bound(s.model).Value,
		Outcome: outcome, Status: batch.Weakest(outcome.Status),
	}, err
}

// take records a selection that improves, found by a probe at a level or with nil by none.
func (b *bracket) take(answer lower.Answer, probed *big.Rat) {
	b.best, b.high, b.top = answer, b.levelOf(answer), probed
	if probed != nil && probed.Cmp(b.high) < 0 { // a soft bound may be passed
		b.high = probed
	}
}

// ruleOut records a probe that found nothing better.
func (b *bracket) ruleOut(p probe, proven bool, status engine.Status) {
	switch {
	case !proven:
		b.status = batch.Weakest(b.status, status)
	case p.below:
		b.low = p.level
	default:
		b.low = b.above(p.level)
	}
	b.miss = p.level
}

// above returns the lowest level that can follow a given one: one grain more, unless levels are ratios.
func (b *bracket) above(level *big.Rat) *big.Rat {
	if b.isRatio() {
		return level
	}
	return b.grains(level, 1)
}

// between returns a level about one of so many parts of the way from the last miss to high.
// For a ratio it has few digits, which keeps the weights small.
func (b *bracket) between(parts int64) *big.Rat {
	aim := new(big.Rat).Sub(b.high, b.miss)
	if aim.Sign() <= 0 {
		return b.high
	}
	aim.Add(b.miss, aim.Quo(aim, big.NewRat(parts, 1)))
	if !b.isRatio() {
		if level := b.floor(aim); level.Cmp(b.miss) > 0 {
			return level
		}
		return b.above(b.miss)
	}
	for unit := big.NewRat(1, 1); ; unit.Quo(unit, big.NewRat(10, 1)) {
		if level := floorTo(aim, unit); level.Cmp(b.miss) > 0 {
			return level
		}
	}
}

// loosening puts a bracket into the model's numbers.
func (s *Solver) loosening(ctx context.Context, b bracket, free variant) (l Loosening, err error) {
	written := b.Bound(s.model).Value
	distance := func(to lang.Number) lang.Number {
		if b.level(to).Cmp(b.level(written)) <= 0 {
			return lang.Number{}
		}
		return to.Sub(written).Abs().Decimal()
	}
	l = Loosening{Rule: b.Rule, Status: batch.Weakest(b.best.Status)}
	l.To, l.Rounded = b.decimal(written)
	l.To = s.admitting(b.gauge, l.To, b.best)
	extra := distance(l.To)
	l.Extra = &Figure{extra, extra, extra}
	if b.low.Cmp(b.high) < 0 {
		decimals := max(l.To.Decimals(), written.Decimal().Decimals(), b.grain.Decimal().Decimals())
		l.Extra.Low = distance(b.rounded(b.low, decimals, lang.Down))
		l.Status = batch.Weakest(l.Status, b.status)
	}
	if b.isRatio() {
		l.Over, l.Under = b.over.of(b.best), b.under.of(b.best)
		free.onlyGains = false // a share of a negative whole tightens as its bound is loosened
		l.Outcome = s.compare(free, b.best)
		return l, nil
	}
	l.Over, l.Under = split(b.value(b.high).Rat())
	free.model = edit.Move(s.model, l.To, b.Rule)
	if b.Metric(s.model).Penalty != nil { // where a rounded bound changes the penalty
		free.bound, free.starts = nil, []lower.Answer{b.best}
		l.Outcome, err = s.outcomeOf(ctx, free)
		return l, err
	}
	l.Outcome, err = s.outcome(ctx, free, b.best)
	return l, err
}

// decimal writes high as a bound. If it must round, it keeps three digits of the
// move, or as many more as keep it below top.
func (b *bracket) decimal(written lang.Number) (bound lang.Number, rounded bool) {
	const finest, spare = 60, 4
	top := b.top
	if !b.isRatio() {
		if exact := b.value(b.high); exact.Divisor() == 1 {
			return exact, false
		}
		top = b.above(b.high)
	}
	move := b.rounded(b.high, finest, lang.Up).Sub(written)
	for decimals := max(0, written.Decimal().Decimals(), 2-move.Magnitude()); ; decimals++ {
		if exact := b.rounded(b.high, decimals+spare, lang.Up); b.level(exact).Cmp(b.high) == 0 {
			return exact, false
		}
		bound = b.rounded(b.high, decimals, lang.Up)
		if top == nil || b.level(bound).Cmp(top) < 0 || decimals >= finest {
			return bound, true
		}
	}
}

// admitting returns a value for a bound that a selection just meets. Where the model loses digits in
// lowering, they count against the selection, and the value is loosened by the least power of ten that covers them.
func (s *Solver) admitting(g gauge, value lang.Number, answer lower.Answer) lang.Number {
	const finestKept = 9 // decimals
	if !s.program.Rounded {
		return value
	}
	loosened := value
	for decimals := finestKept; decimals >= 0; decimals-- {
		program, _ := lower.Lower(edit.Move(edit.WithoutPenalties(g.model), loosened, g.Rule))
		if program != nil && admits(program, answer) {
			return loosened
		}
		loosened = g.rounded(g.level(value), decimals, lang.Up).Add(g.signed(lang.NewNumber(1, -decimals)))
	}
	return value
}
