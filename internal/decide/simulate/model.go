package simulate

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Model returns the model as it turns out in one run. It shares all that does not change with the original.
func (d *Draws) Model(run int) *lang.Model {
	s := scaler{
		factors: map[string][]lang.Number{},
		amounts: map[*lang.Amounts]*lang.Amounts{},
		sums:    map[*lang.Constraint]*lang.Constraint{},
	}
	for name, entries := range d.amounts {
		s.factors[name] = factors(entries, run)
	}
	model := *d.model
	model.Widen = nil
	model.Elements = slices.Clone(model.Elements)
	for i, factor := range s.factors[Cost] {
		e := &model.Elements[i]
		e.Cost = e.Cost.Mul(factor)
		if e.Units != nil {
			units := *e.Units
			units.FixedCost = units.FixedCost.Mul(factor)
			e.Units = &units
		}
	}
	for i, factor := range s.factors[Profit] {
		model.Elements[i].Profit = model.Elements[i].Profit.Mul(factor)
	}
	model.Constraints = slices.Clone(model.Constraints)
	for i := range model.Constraints {
		if c := &model.Constraints[i]; d.varies(c) {
			s.scale(c)
		}
	}
	model.BoundUnits() // Cheaper units may allow more of them.
	return &model
}

// scaler multiplies the amounts of one run's constraints. What they share is scaled once, and stays shared.
type scaler struct {
	factors map[string][]lang.Number // by the amount's folded name, for each entry
	amounts map[*lang.Amounts]*lang.Amounts
	sums    map[*lang.Constraint]*lang.Constraint
}

// scale edits a copy of a constraint.
func (s scaler) scale(c *lang.Constraint) {
	c.Min, c.Max = s.bound(c.Min), s.bound(c.Max)
	c.Previous = s.sum(c.Previous)
	if c.Amounts == nil {
		return
	}
	factors := s.factors[text.FoldName(c.Amounts.Name)]
	if factors == nil {
		return
	}
	if s.amounts[c.Amounts] == nil {
		scaled := *c.Amounts
		scaled.Values, scaled.Fixed = times(scaled.Values, factors), times(scaled.Fixed, factors)
		s.amounts[c.Amounts] = &scaled
	}
	c.Amounts = s.amounts[c.Amounts]
	c.Parts = slices.Clone(c.Parts)
	for member, part := range c.Parts {
		factor := factors[c.Members[member]]
		c.Parts[member] = lang.Amount{Each: part.Each.Mul(factor), Once: part.Once.Mul(factor)}
	}
}

func (s scaler) bound(bound *lang.Bound) *lang.Bound {
	if bound == nil || bound.Other == nil {
		return bound
	}
	scaled := *bound
	scaled.Other = s.sum(bound.Other)
	return &scaled
}

// sum returns the scaled copy of a constraint that another points to.
func (s scaler) sum(c *lang.Constraint) *lang.Constraint {
	if c != nil && s.sums[c] == nil {
		scaled := *c
		s.scale(&scaled)
		s.sums[c] = &scaled
	}
	return s.sums[c]
}

func times(values, factors []lang.Number) []lang.Number {
	values = slices.Clone(values)
	for i := range values {
		values[i] = values[i].Mul(factors[i])
	}
	return values
}
