package feasibility

import (
	"iter"

	"github.com/blm-lang/blmc/checker/internal/coarse"
	"github.com/blm-lang/blmc/lang"
)

// Side is the min or the max of a constraint, put as: what the selected elements give must add up to
// at least what the side needs. Under a min of 10 on a sum, an amount of 4 gives 4 toward a need of 10.
// Under a max of 3 on a mean, an amount of 1 gives 2 and an amount of 7 gives −4, toward a need of 0.
type Side struct {
	*lang.Constraint
	Bound *lang.Bound
	IsMax bool
}

// Sides returns those that a constraint has.
func Sides(c *lang.Constraint) []Side {
	var sides []Side
	if c.Min != nil {
		sides = append(sides, Side{c, c.Min, false})
	}
	if c.Max != nil {
		sides = append(sides, Side{c, c.Max, true})
	}
	return sides
}

// Name returns the side's argument or block.
func (s Side) Name() string {
	switch compares := s.Bound.Other != nil; {
	case compares && s.IsMax:
		return "at_most"
	case compares:
		return "at_least"
	case s.IsMax:
		return "max"
	}
	return "min"
}

// IsPlain reports whether the side bounds a count or a sum by a number.
func (s Side) IsPlain() bool { return !s.Mean && !s.Bound.Share && s.Bound.Other == nil }

// signed turns a count or a sum into what it gives, and back.
func (s Side) signed(n lang.Number) lang.Number {
	if s.IsMax {
		return n.Neg()
	}
	return n
}

// Need returns the least that the selected elements must give.
func (s Side) Need() lang.Number {
	if s.Mean || s.Bound.Share { // these hold when nothing is selected
		return lang.Number{}
	}
	return s.signed(s.Bound.Value)
}

// Gift is the least and the most that an element gives a side when it is selected, over its options and units.
// For an element that is excluded, it is what that would give otherwise.
type Gift struct {
	Element     int32
	Least, Most lang.Number
}

func (g *Gift) include(n lang.Number) {
	if n.Cmp(g.Least) < 0 {
		g.Least = n
	} else if n.Cmp(g.Most) > 0 {
		g.Most = n
	}
}

// Gifts yields each element that the side depends on. For a cumulative constraint it covers the instance's own period.
func (s Side) Gifts(view *coarse.View) iter.Seq[Gift] {
	return func(yield func(Gift) bool) {
		var gift Gift
		seen := int32(0) // how many of the element's entries are in gift
		finish := func() bool {
			if seen < view.Choices(gift.Element) { // it has an option that the side does not depend on
				gift.include(lang.Number{})
			}
			return yield(gift)
		}
		for entry, amount := range s.amounts(len(view.Fine.Elements)) {
			element := view.Owner(entry)
			if !view.IsUsable(entry) && view.Choices(element) > 0 {
				continue
			}
			if seen > 0 && element != gift.Element {
				if !finish() {
					return
				}
				seen = 0
			}
			fewest, most := s.given(amount, view.Fine.Elements[entry].Units)
			if seen++; seen == 1 {
				gift = Gift{element, fewest, fewest}
			}
			if !view.IsExact() {
				gift.include(fewest)
				gift.include(most)
			}
		}
		if seen > 0 {
			finish()
		}
	}
}

// given returns what an amount gives with the fewest and with the most units.
func (s Side) given(amount lang.Amount, units *lang.Units) (fewest, most lang.Number) {
	if units == nil {
		gift := s.signed(amount.Each.Add(amount.Once))
		return gift, gift
	}
	return s.signed(amount.For(units.Min)), s.signed(amount.For(units.Max))
}

// amounts yields the entries that the side depends on, ascending, with how far each moves the
// constraint above its bound.
func (s Side) amounts(entries int) iter.Seq2[int32, lang.Amount] {
	// A bound that moves with the selection is a factor times a count or a sum over some other entries.
	others := 0
	otherAt := func(i int) int32 { return int32(i) }
	otherPart := s.Whole
	factor := s.Bound.Value.Neg()
	if other := s.Bound.Other; other != nil {
		others, otherPart = len(other.Members), other.Part
		otherAt = func(i int) int32 { return other.Members[i] }
		factor = s.Bound.Times.Neg()
	} else if s.Bound.Share {
		others = entries
	}
	return func(yield func(int32, lang.Amount) bool) {
		for member, other := 0, 0; member < len(s.Members) || other < others; {
			var amount lang.Amount
			entry := int32(entries)
			if other < others {
				entry = otherAt(other)
			}
			if member < len(s.Members) && s.Members[member] <= entry {
				entry, amount = s.Members[member], s.Part(member)
				member++
			}
			if other < others && otherAt(other) == entry {
				part := otherPart(other)
				amount.Each = amount.Each.Add(part.Each.Mul(factor))
				amount.Once = amount.Once.Add(part.Once.Mul(factor))
				other++
			}
			if s.Mean {
				amount.Each = amount.Each.Sub(s.Bound.Value)
			}
			if !yield(entry, amount) {
				return
			}
		}
	}
}

// Reach bounds what any selection gives a side, from its elements taken one at a time.
type Reach struct {
	Least lang.Number // whether or not the required elements are selected
	Most  lang.Number // with the required elements
}

// Reacher works out the reach of sides. It remembers those of cumulative constraints, so that all
// periods take linear time.
type Reacher struct {
	*coarse.View
	running map[runningSide]Reach
}

type runningSide struct {
	constraint *lang.Constraint
	isMax      bool
}

// Reach returns the reach of a side. That of several periods is the sum of their own, which may be
// wider than the truth.
func (r *Reacher) Reach(side Side) Reach {
	key := runningSide{side.Constraint, side.IsMax}
	reach, isKnown := r.running[key]
	if isKnown {
		return reach
	}
	if side.Previous != nil {
		reach = r.Reach(side.Earlier())
	}
	for gift := range side.Gifts(r.View) {
		e := &r.Elements[gift.Element]
		if e.Required || !e.Excluded && gift.Most.Sign() > 0 {
			reach.Most = reach.Most.Add(gift.Most)
		}
		if !e.Excluded && gift.Least.Sign() < 0 {
			reach.Least = reach.Least.Add(gift.Least)
		}
	}
	if side.Previous != nil {
		if r.running == nil {
			r.running = map[runningSide]Reach{}
		}
		r.running[key] = reach
	}
	return reach
}

// Earlier returns the same side in the period before. It is good only for its gifts, as that
// period's bound may be null.
func (s Side) Earlier() Side {
	bound := *s.Bound
	if bound.Other != nil {
		bound.Other = bound.Other.Previous
	}
	return Side{s.Previous, &bound, s.IsMax}
}
