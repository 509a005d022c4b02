package constraints

import (
	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// setComparisons makes the bounds that at_least and at_most give.
func (m *maker) setComparisons(d *draft) bool {
	leastOK, mostOK := true, true
	if d.block.AtLeast != nil {
		d.own.Min, leastOK = m.comparison(d, d.block.AtLeast, d.Entries[groups.AtLeast])
	}
	if d.block.AtMost != nil {
		d.own.Max, mostOK = m.comparison(d, d.block.AtMost, d.Entries[groups.AtMost])
	}
	return leastOK && mostOK
}

func (m *maker) comparison(d *draft, block *configs.Comparison, entries []int32) (*lang.Bound, bool) {
	if d.own.Mean {
		d.Scope.Report(lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeInvalidBlock, Range: block.DeclRange,
			Summary: "A mean cannot have " + block.Name + " as its bound",
			Detail: "The block compares one count or sum with another. Write sum in place of mean, " +
				"or bound the mean with a number.",
		})
		return nil, false
	}
	other := &measure{arguments: arguments{block: &d.block.Group, sum: block.Sum, count: block.Count}}
	other.Members, other.Range = entries, block.DeclRange
	ok := m.findSummand(d, other) && m.read(d, other, 0) && m.placeInPeriod(d, other)
	times, plus := d.Scope.Value(block.Times), d.Scope.Value(block.Plus)
	if !ok || d.own.summand == nil && !d.own.counts {
		return nil, false
	}
	bound := &lang.Bound{Range: block.DeclRange, Other: &other.Constraint}
	own, scale := m.scaleOf(&d.own), m.scaleOf(other)
	var timesOK bool
	bound.Times, timesOK = own.Factor(d.Scope, scale, elements.Factor{Expr: block.Times, Value: times, Block: block.Decl})
	plusOK := true
	if plus.Kind() != value.Null {
		var unit lang.Unit
		bound.Value, unit, plusOK = own.Bound(d.Scope, block.Plus, plus, "plus")
		d.printIn(unit, bound.Value)
	}
	if d.own.Unit == (lang.Unit{}) && d.own.summand != nil && len(d.own.Members) == 0 {
		d.own.Unit = other.Unit
	}
	if d.cumulative && d.Scope.ReadsEach(block.Times) {
		moveTimesInside(bound)
	}
	return bound, timesOK && plusOK
}

func (m *maker) scaleOf(x *measure) *elements.Scale {
	if x.counts {
		return m.set.CountScale()
	}
	return &x.scale
}

// moveTimesInside multiplies the amounts of the other side themselves, so that periods with different factors add up.
func moveTimesInside(bound *lang.Bound) {
	other := bound.Other
	parts := make([]lang.Amount, len(other.Members))
	for i := range parts {
		part := other.Part(i)
		parts[i] = lang.Amount{Each: part.Each.Mul(bound.Times), Once: part.Once.Mul(bound.Times)}
	}
	other.Parts, bound.Times = parts, lang.NewNumber(1, 0)
}
