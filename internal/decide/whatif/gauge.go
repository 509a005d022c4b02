package whatif

import (
	"context"
	"math/big"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// gauge measures what a rule bounds, so that its bound can be moved to any value.
//
// A selection's level is the value of the bound that it would just meet: its sum of over, divided by its sum
// of under if the rule is a mean or a share. For a min the sign is turned, so a lower level is always tighter.
type gauge struct {
	measure.Rule
	model       *lang.Model
	over, under *sum        // under is nil unless the level is a ratio
	grain       lang.Number // every sum of over or under is a multiple of this
}

func gaugeOf(model *lang.Model, rule measure.Rule) gauge {
	g := gauge{Rule: rule, model: model, over: newSum(model)}
	if rule.Kind != measure.Constraint {
		g.over.addGroup(rule)
		g.grain = g.over.grain()
		return g
	}
	c, bound := &model.Constraints[rule.Index], rule.Bound(model)
	g.over.addConstraint(c, measure.Whole(1))
	switch {
	case bound.Other != nil:
		g.over.addConstraint(bound.Other, bound.Times.Neg())
	case bound.Share:
		g.under = newSum(model)
		for entry := range model.Elements {
			g.under.add(entry, c.Whole(entry))
		}
	case c.Mean:
		g.under = newSum(model)
		for _, entry := range c.Members {
			g.under.add(int(entry), lang.Amount{Each: measure.Whole(1)})
		}
	}
	g.grain = g.over.grain()
	if g.isRatio() {
		g.grain = g.grain.Mul(g.under.grain())
	}
	return g
}

func (g gauge) isRatio() bool { return g.under != nil }

// signed turns a value into a level, and back.
func (g gauge) signed(n lang.Number) lang.Number {
	if g.IsMin {
		return n.Neg()
	}
	return n
}

// read returns the two sums of a level. The second is 1 unless the rule is a mean or a share.
func (g gauge) read(answer lower.Answer) (over, under lang.Number) {
	if !g.isRatio() {
		return g.signed(g.over.of(answer)), measure.Whole(1)
	}
	return g.signed(g.over.of(answer)), g.under.of(answer)
}

// levelOf returns a selection's level. It is nil for a mean of nothing, and a share of nothing or of less.
func (g gauge) levelOf(answer lower.Answer) *big.Rat {
	over, under := g.read(answer)
	if under.Sign() <= 0 {
		return nil
	}
	return new(big.Rat).Quo(over.Rat(), under.Rat())
}

// level converts a value of the bound.
func (g gauge) level(value lang.Number) *big.Rat { return g.signed(value).Rat() }

// value converts a level back, exactly unless its denominator is very large.
func (g gauge) value(level *big.Rat) lang.Number {
	over, under := split(level)
	return g.signed(over.Div(under))
}

// rounded converts a level back, with at most so many decimals. Up loosens the bound.
func (g gauge) rounded(level *big.Rat, decimals int, rounding lang.Rounding) lang.Number {
	over, under := split(level)
	return g.signed(over.Quo(under, decimals, rounding))
}

func split(r *big.Rat) (numerator, denominator lang.Number) {
	numerator, _ = lang.ParseNumber(r.Num().String())
	denominator, _ = lang.ParseNumber(r.Denom().String())
	return numerator, denominator
}

// grains returns a level that is so many grains above another.
func (g gauge) grains(level *big.Rat, n int64) *big.Rat {
	return new(big.Rat).Add(level, new(big.Rat).Mul(g.grain.Rat(), big.NewRat(n, 1)))
}

// floor returns the highest multiple of the grain that is not above a level.
func (g gauge) floor(level *big.Rat) *big.Rat { return floorTo(level, g.grain.Rat()) }

func floorTo(r, unit *big.Rat) *big.Rat {
	units := new(big.Rat).Quo(r, unit)
	units.SetInt(new(big.Int).Div(units.Num(), units.Denom()))
	return units.Mul(units, unit)
}

// lifted returns the model without the rule. For a ratio it leaves out the selections that have no level.
func (g gauge) lifted() *lang.Model {
	model := edit.Lift(g.model, g.Rule)
	if g.isRatio() {
		return edit.Add(model, g.under.bounded(true, g.grain))
	}
	return model
}

// probe is a question to the engine: what is the best selection whose level is at most, or below, this one?
type probe struct {
	level *big.Rat
	below bool
}

// try puts a probe to a variant that lacks the gauge's rule.
func (s *Solver) try(ctx context.Context, g gauge, free variant, p probe) (lower.Answer, error) {
	v := free
	v.model = g.at(free.model, p)
	answer, err := s.solveOne(ctx, v, 1)
	if err != nil || !g.isRatio() || !found(answer) {
		return answer, err
	}
	if beyond := g.levelOf(answer).Cmp(p.level); beyond < 0 || beyond == 0 && !p.below {
		return answer, nil
	}
	return s.tryAround(ctx, g, free, p, answer)
}

// at gives a model that lacks the gauge's rule the bound of a probe.
func (g gauge) at(free *lang.Model, p probe) *lang.Model {
	if g.isRatio() {
		return edit.Add(free, g.ratioAt(p))
	}
	level := p.level
	if p.below {
		level = g.grains(level, -1)
	}
	return edit.Restore(free, g.model, g.value(level), g.Rule)
}

// ratioAt keeps q·over − p·under at or below 0, for a level p/q. Where its amounts are too large for the engine,
// they lose their last digits and round down. The constraint then allows a few selections too many, and never too few.
func (g gauge) ratioAt(at probe) lang.Constraint {
	p, q := split(at.level)
	excess := newSum(g.model)
	excess.addSum(g.over, g.signed(q))
	excess.addSum(g.under, p.Neg())
	excess.makeWhole()
	var most lang.Number
	if at.below {
		most = excess.grain().Neg()
	}
	return excess.bounded(false, most)
}

// tryAround repeats a probe without the selections that have an answer's two sums, which only lost digits have let in.
// One that truly passes has less of over, or else an under that has moved the way that lowers the level.
func (s *Solver) tryAround(
	ctx context.Context, g gauge, free variant, p probe, answer lower.Answer,
) (lower.Answer, error) {
	over, under := g.read(answer)
	moved := g.under.bounded(true, under.Add(g.grain))
	if p.level.Sign() < 0 {
		moved = g.under.bounded(false, under.Sub(g.grain))
	}
	less, rest := free, free
	less.model = edit.Add(free.model, g.over.bounded(g.IsMin, g.signed(over.Sub(g.grain))))
	rest.model = edit.Add(free.model, g.over.bounded(!g.IsMin, g.signed(over)), moved)
	first, err := s.try(ctx, g, less, p)
	if err != nil {
		return first, err
	}
	second, err := s.try(ctx, g, rest, p)
	return goalOf(free.model).either(first, second), err
}

// tightest finds the selection with the lowest level of a gauge that is no ratio, whatever its rule says.
// The figure is the value of the bound that the selection just meets. It means nothing where none was found.
func (s *Solver) tightest(ctx context.Context, g gauge) (lower.Answer, Figure, error) {
	if g.Rule == measure.BudgetLimit() {
		return s.cheapest(ctx, g.model)
	}
	lowered := newSum(g.model)
	lowered.addSum(g.over, g.signed(measure.Whole(-1)))
	seeking, offset := lowered.asProfit(g.lifted())
	options := engine.Options{MemoryLimit: s.options.MemoryLimit, Epsilon: s.options.Epsilon}
	answer, err := solve(ctx, variant{model: seeking, starts: []lower.Answer{s.best}}, options)
	if err != nil || !found(answer) {
		return answer, Figure{}, err
	}
	figure := between(answer.Objective, answer.Bound).Plus(offset)
	if !g.IsMin {
		figure = figure.Neg()
	}
	return answer, figure.Plus(s.admitting(g, figure.Value, answer).Sub(figure.Value)), nil
}

// typable returns a value of the bound that a user can write. One that has no end
// as a decimal is loosened in its last digit.
func (g gauge) typable(value lang.Number) lang.Number {
	if value.Divisor() == 1 {
		return value
	}
	return g.rounded(g.level(value), value.Decimal().Decimals(), lang.Up)
}
