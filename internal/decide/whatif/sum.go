package whatif

import (
	"cmp"
	"math/big"

	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// sum is an amount for each entry of a model. Every count, spending and constraint
// can be written as one, with its earlier periods and its other side worked in.
type sum struct {
	model      *lang.Model
	each, once []lang.Number // once is nil while no entry with units has such an amount
}

func newSum(model *lang.Model) *sum {
	return &sum{model: model, each: make([]lang.Number, len(model.Elements))}
}

func (s *sum) amount(entry int) lang.Amount {
	if s.once == nil {
		return lang.Amount{Each: s.each[entry]}
	}
	return lang.Amount{Each: s.each[entry], Once: s.once[entry]}
}

func (s *sum) add(entry int, amount lang.Amount) {
	s.each[entry] = s.each[entry].Add(amount.Each)
	switch {
	case amount.Once.Sign() == 0:
	case s.model.Elements[entry].Units == nil:
		s.each[entry] = s.each[entry].Add(amount.Once)
	default:
		if s.once == nil {
			s.once = make([]lang.Number, len(s.each))
		}
		s.once[entry] = s.once[entry].Add(amount.Once)
	}
}

func times(amount lang.Amount, factor lang.Number) lang.Amount {
	return lang.Amount{Each: amount.Each.Mul(factor), Once: amount.Once.Mul(factor)}
}

func (s *sum) addSum(other *sum, factor lang.Number) {
	for entry := range s.each {
		s.add(entry, times(other.amount(entry), factor))
	}
}

func (s *sum) addConstraint(c *lang.Constraint, factor lang.Number) {
	for ; c != nil; c = c.Previous {
		for member, entry := range c.Members {
			s.add(int(entry), times(c.Part(member), factor))
		}
	}
}

// addGroup adds what a rule on the spending or the count of a group, or of the whole selection, bounds.
func (s *sum) addGroup(rule measure.Rule) {
	add := func(entry int) {
		e := &s.model.Elements[entry]
		switch {
		case rule.Kind == measure.Count:
			s.add(entry, lang.Amount{Once: measure.Whole(1)})
		case e.Units == nil:
			s.add(entry, lang.Amount{Each: e.Cost})
		default:
			s.add(entry, lang.Amount{Each: e.Cost, Once: e.Units.FixedCost})
		}
	}
	if rule.Index == lang.NoGroup {
		for entry := range s.each {
			add(entry)
		}
		return
	}
	for _, entry := range s.model.Groups[rule.Index].Members {
		add(int(entry))
	}
}

// of adds up a selection.
func (s *sum) of(answer lower.Answer) (total lang.Number) {
	for place, entry := range answer.Selected {
		total = total.Add(s.amount(entry).For(answer.UnitsAt(place)))
	}
	return total
}

// grain returns a number of which every selection's total is a multiple: 0.01 for amounts in cents.
func (s *sum) grain() lang.Number {
	var g grainFinder
	for entry := range s.each {
		amount := s.amount(entry)
		if units := s.model.Elements[entry].Units; units != nil {
			amount.Each = amount.Each.Mul(units.Step)
		}
		g.include(amount.Each)
		g.include(amount.Once)
	}
	return g.grain()
}

// grainFinder finds a number of which some others are all multiples: a power of ten over their common divisor.
type grainFinder struct {
	decimals int
	divisor  *big.Int // nil for 1
}

func (g *grainFinder) include(n lang.Number) {
	if own := n.Divisor(); own > 1 {
		n = n.Mul(lang.NewNumber(own, 0))
		g.divisor = cmp.Or(g.divisor, big.NewInt(1))
		common := new(big.Int).GCD(nil, nil, g.divisor, big.NewInt(own))
		g.divisor.Mul(g.divisor, big.NewInt(own/common.Int64()))
	}
	g.decimals = max(g.decimals, n.Decimals())
}

func (g *grainFinder) grain() lang.Number {
	power := lang.NewNumber(1, -g.decimals)
	if g.divisor == nil {
		return power
	}
	divisor, _ := lang.ParseNumber(g.divisor.String())
	return power.Div(divisor)
}

// makeWhole scales the sum so that every total is a whole number that the engine can hold.
// Where that loses digits, each amount rounds down.
func (s *sum) makeWhole() {
	const mostDigits = 18
	factor, size := measure.Whole(1).Div(s.grain()), lang.Number{}
	for entry := range s.each {
		_, most := s.model.Elements[entry].UnitRange()
		amount := s.amount(entry)
		size = size.Add(amount.Each.Abs().Mul(most)).Add(amount.Once.Abs())
	}
	factor = factor.Shift(-max(0, size.Mul(factor).Magnitude()+1-mostDigits))
	for entry := range s.each {
		step := measure.Whole(1)
		if units := s.model.Elements[entry].Units; units != nil {
			step = units.Step
		}
		s.each[entry] = s.each[entry].Mul(step).Mul(factor).Round(0, lang.Down).Div(step)
		if s.once != nil {
			s.once[entry] = s.once[entry].Mul(factor).Round(0, lang.Down)
		}
	}
}

// bounded returns the constraint that keeps the sum at or above a min, or else at or below a max.
func (s *sum) bounded(isMin bool, bound lang.Number) lang.Constraint {
	nowhere := func(int) lang.Range { return lang.Range{} }
	c := lang.Constraint{Amounts: &lang.Amounts{Values: s.each, Fixed: s.once, Locate: nowhere}}
	for entry := range s.each {
		if amount := s.amount(entry); amount.Each.Sign() != 0 || amount.Once.Sign() != 0 {
			c.Members = append(c.Members, int32(entry))
		}
	}
	if isMin {
		c.Min = &lang.Bound{Value: bound}
	} else {
		c.Max = &lang.Bound{Value: bound}
	}
	return c
}

// asProfit returns a model that seeks the highest total of the sum. That total
// is the model's objective plus the offset.
func (s *sum) asProfit(model *lang.Model) (seeking *lang.Model, offset lang.Number) {
	seeking = edit.Indifferent(model)
	for entry := range seeking.Elements {
		seeking.Elements[entry].Profit = s.each[entry]
	}
	if s.once == nil {
		return seeking, offset
	}
	// A profit is for each unit. What is added once becomes a penalty, for falling short of the most that it can be.
	fixed := &sum{model: s.model, each: make([]lang.Number, len(s.each)), once: s.once}
	for _, once := range s.once {
		if once.Sign() > 0 {
			offset = offset.Add(once)
		}
	}
	shortfall := fixed.bounded(true, offset)
	shortfall.Penalty = &lang.Penalty{Price: measure.Whole(1)}
	return edit.Add(seeking, shortfall), offset
}
