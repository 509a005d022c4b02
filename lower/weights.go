package lower

// One side of a constraint becomes "the weights of the selected elements add up to at most (or at least) a bound":
//
//	a count or a sum     weight: the amount                           bound: as written
//	a mean, bound b      weight: amount − b, for each unit            bound: 0
//	a share, p/q         weight: amount × (q − p) for a member,       bound: 0
//	                             amount × −p for any other element
//	another sum, t times weight: amount − t × the other's amount      bound: what is added to the other
//
// The weights are first worked out exactly, and then scaled to whole numbers. Where digits must go,
// each weight rounds up against a max and down against a min, so whatever meets the row also meets the rule.

import (
	"math"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/lang"
)

// side is the min or the max of a constraint, with the direction in which its weights may safely round.
type side struct {
	bound    *lang.Bound
	rounding lang.Rounding
}

func (s side) isMin() bool { return s.rounding == lang.Down }

func (s side) hasOther() bool { return s.bound.Other != nil }

func sidesOf(c *lang.Constraint) []side {
	var sides []side
	if c.Min != nil {
		sides = append(sides, side{c.Min, lang.Down})
	}
	if c.Max != nil {
		sides = append(sides, side{c.Max, lang.Up})
	}
	return sides
}

// weighing is one side of a constraint before it is scaled: a sum that must be at most, or at least, 0.
type weighing struct {
	linear
	side
	// factor is what the rule was multiplied by to keep its weights whole: the q of a share, and otherwise 1.
	factor lang.Number
}

func (p *Program) weigh(c *lang.Constraint, s side) weighing {
	w := weighing{side: s, factor: whole(1)}
	switch {
	case s.bound.Share:
		// The share is taken in lowest terms, to keep the weights small.
		share := s.bound.Value.Rat()
		w.factor, _ = lang.ParseNumber(share.Denom().String())
		part, _ := lang.ParseNumber(share.Num().String())
		all := p.linearOf(indexes.All(len(p.Model.Elements)), c.Whole)
		w.linear = linear{}.plus(w.factor, p.total(c)).plus(part.Neg(), all)
	case c.Mean:
		w.linear = p.distances(c, p.nearAmounts(c, s.bound.Value))
	default:
		w.linear = p.total(c)
		if s.hasOther() {
			w.linear = w.plus(s.bound.Times.Neg(), p.total(s.bound.Other))
		}
		w.constant = w.constant.Sub(s.bound.Value)
	}
	return w
}

// distances adds up how far each unit's amount lies above a mean.
func (p *Program) distances(c *lang.Constraint, mean lang.Number) linear {
	var sum linear
	for ; c != nil; c = c.Previous {
		sum = sum.plus(whole(1), p.linearOf(c.Members, func(member int) lang.Amount {
			amount := c.Part(member)
			amount.Each = amount.Each.Sub(mean)
			return amount
		}))
	}
	return sum
}

// nearAmounts brings a mean's bound that is far outside the amounts close to them, which allows the same selections.
func (p *Program) nearAmounts(c *lang.Constraint, bound lang.Number) lang.Number {
	if len(c.Members) == 0 || c.Previous != nil {
		return bound
	}
	least := c.Part(0).Each
	most := least
	include := func(perUnit lang.Number) {
		if perUnit.Cmp(least) < 0 {
			least = perUnit
		}
		if perUnit.Cmp(most) > 0 {
			most = perUnit
		}
	}
	for member, entry := range c.Members {
		amount := c.Part(member)
		include(amount.Each)
		if amount.Once.Sign() != 0 {
			fewest, _ := p.Model.Elements[entry].UnitRange()
			include(amount.For(fewest).Quo(fewest, 0, lang.Nearest))
		}
	}
	if below := least.Sub(whole(1)); bound.Cmp(below) < 0 {
		return below
	}
	if above := most.Add(whole(1)); bound.Cmp(above) > 0 {
		return above
	}
	return bound
}

// fewestDecimals undoes the factor, so that a share is too large only if its amounts are.
func (w weighing) fewestDecimals() int {
	if !w.bound.Share {
		return 0
	}
	return -1 - w.factor.Magnitude()
}

// hardRow scales one side of a constraint that may not be passed.
func (p *Program) hardRow(c *lang.Constraint, s side) (engine.Constraint, outcome) {
	w := p.weigh(c, s)
	needed := w.precision()
	// No rounded amount could meet an equality, so that keeps all the digits that fit.
	isEquality := c.Min != nil && c.Max != nil && c.Min.Value.Cmp(c.Max.Value) == 0
	mostDecimals := maxDecimals
	if isEquality {
		mostDecimals = math.MaxInt
	}
	how := conversion{scales: needed.scales(mostDecimals, w.fewestDecimals()), rounding: s.rounding, room: ceiling}

	// The engine recognises a limit on spending, or a target, by weights that are exactly its costs or profits.
	if shared, ok := p.sharedScale(c, s); ok {
		isWhole := c.Parts == nil && c.Previous == nil
		how.keepZeros = isWhole
		roundsAlike := shared.rounded > 0 && isWhole && !isEquality
		if shared.holds(needed) || roundsAlike {
			how.scales = append([]Scale{shared.Scale}, how.scales...)
		}
	}
	terms, scale, result := p.terms(w.linear, how)
	if result == exact && isEquality && needed.Decimals > maxDecimals {
		result = lostDigits // The checker has cut such amounts to 15 digits already.
	}
	return p.rowOf(w, terms, scale), result
}

// sharedScale returns the scale of the costs or the profits, if that is what a side simply adds up.
func (p *Program) sharedScale(c *lang.Constraint, s side) (scaling, bool) {
	if c.Amounts == nil || c.Mean || s.bound.Share || s.hasOther() {
		return scaling{}, false
	}
	switch c.Amounts.Name {
	case "cost":
		return p.costs, true
	case "profit":
		return p.profits, true
	}
	return scaling{}, false
}

// holds reports whether the scale makes whole all the numbers that were gathered.
func (s Scale) holds(needed precision) bool {
	return !needed.endless && s.Decimals >= needed.Decimals && max(1, s.Divisor)%max(1, needed.Divisor) == 0
}

// rowOf bounds the scaled terms of a weighing. The bound rounds inward, which loses nothing since every
// weight is whole. One beyond the reach of the terms is brought to just beyond it, which allows the same selections.
func (p *Program) rowOf(w weighing, terms []engine.Term, scale Scale) engine.Constraint {
	written, inward := w.constant.Neg(), lang.Down
	if w.isMin() {
		inward = lang.Up
	}
	bound, outcome := scale.whole(written, inward)
	if outcome == tooLarge {
		least, most := p.reach(terms)
		bound = int64(written.Sign()) * (1 + most - least)
	}
	if w.isMin() {
		return engine.Constraint{Terms: terms, Min: bound, Max: engine.NoMax}
	}
	return engine.Constraint{Terms: terms, Min: engine.NoMin, Max: bound}
}
