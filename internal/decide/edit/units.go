package edit

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
)

func isOpen(e lang.Element) bool { return e.Units != nil && e.Units.Open }

// withUnitsBounded works out again the most units of the entries that have no max. It writes to the model
// itself, but not to what that shares. An entry that no limit bounds any more gets more than any rule asks for.
func withUnitsBounded(model *lang.Model) *lang.Model {
	if !slices.ContainsFunc(model.Elements, isOpen) {
		return model
	}
	model.Elements = slices.Clone(model.Elements)
	unbounded := model.BoundUnits()
	if len(unbounded) == 0 {
		return model
	}
	plenty := Plenty(model)
	for _, entry := range unbounded {
		units := *model.Elements[entry].Units
		units.Max = plenty[entry]
		model.Elements[entry].Units = &units
	}
	return model
}

// Unbounded lists the entries that have no max on their units, and that no limit on cost bounds either.
// The Max that they have in an edited model is made up: see [Plenty].
func Unbounded(model *lang.Model) []int {
	if !slices.ContainsFunc(model.Elements, isOpen) {
		return nil
	}
	scratch := *model
	scratch.Elements = slices.Clone(model.Elements)
	return scratch.BoundUnits()
}

// Plenty returns, for each entry with units, a number of them that stands in for "no max". It is above the
// entry's own Max, and so many that the entry alone earns more than all the others, and takes each sum that
// it is in past any of its bounds.
func Plenty(model *lang.Model) []lang.Number {
	plenty := make([]lang.Number, len(model.Elements))
	raise := func(entry int, to lang.Number) {
		step := model.Elements[entry].Units.Step
		whole := to.Quo(step, 0, lang.Up).Mul(step).Add(step)
		if whole.Cmp(plenty[entry]) > 0 {
			plenty[entry] = whole
		}
	}
	var profits lang.Number
	for entry := range model.Elements {
		_, most := model.Elements[entry].UnitRange()
		profits = profits.Add(model.Elements[entry].ProfitFor(most).Abs())
	}
	for entry := range model.Elements {
		e := &model.Elements[entry]
		if e.Units == nil {
			continue
		}
		raise(entry, e.Units.Max)
		raise(entry, e.Units.Min)
		if e.Profit.Sign() > 0 {
			raise(entry, profits.Quo(e.Profit, 0, lang.Up))
		}
	}
	reaches := reachOfBlocks(model)
	for i := range model.Constraints {
		reach := reaches[model.Constraints[i].Range]
		eachAmount(&model.Constraints[i], func(entry int, amount lang.Amount) {
			if model.Elements[entry].Units != nil && amount.Each.Sign() != 0 {
				raise(entry, reach.Quo(amount.Each.Abs(), 0, lang.Up))
			}
		})
	}
	return plenty
}

// reachOfBlocks returns, for each constraint block, the most that one entry may have to make up for: the largest
// bound and all the other amounts. It takes a block's instances together, since cumulative ones add up.
func reachOfBlocks(model *lang.Model) map[lang.Range]lang.Number {
	amounts, bounds := map[lang.Range]lang.Number{}, map[lang.Range]lang.Number{}
	for i := range model.Constraints {
		c := &model.Constraints[i]
		var total lang.Number
		eachAmount(c, func(entry int, amount lang.Amount) {
			_, most := model.Elements[entry].UnitRange()
			total = total.Add(amount.For(most).Abs())
		})
		amounts[c.Range] = amounts[c.Range].Add(total)
		for _, bound := range []*lang.Bound{c.Min, c.Max} {
			if bound != nil && bound.Value.Abs().Cmp(bounds[c.Range]) > 0 {
				bounds[c.Range] = bound.Value.Abs()
			}
		}
	}
	for block, bound := range bounds {
		amounts[block] = amounts[block].Add(bound)
	}
	return amounts
}

// eachAmount visits what each entry adds to one instance of a constraint, and to the other side of its bounds.
func eachAmount(c *lang.Constraint, visit func(entry int, amount lang.Amount)) {
	for member, entry := range c.Members {
		visit(int(entry), c.Part(member))
	}
	for _, bound := range []*lang.Bound{c.Min, c.Max} {
		if bound == nil || bound.Other == nil {
			continue
		}
		for member, entry := range bound.Other.Members {
			part := bound.Other.Part(member)
			visit(int(entry), lang.Amount{Each: part.Each.Mul(bound.Times), Once: part.Once.Mul(bound.Times)})
		}
	}
}
