// Package edit makes changed copies of a model, which are then lowered and solved like any other.
//
// A copy shares all that it does not change, and the original is never written to. Entries, groups,
// constraints and links keep their indexes, so a selection of one is a selection of the other.
package edit

import (
	"slices"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// Lift returns a model without some bounds on spending, counts or constraints.
func Lift(model *lang.Model, rules ...measure.Rule) *lang.Model {
	return withBound(model, model, nil, rules)
}

// Move returns a model in which some bounds on spending, counts or constraints have another value.
// The bound need not be written in the original.
func Move(model *lang.Model, to lang.Number, rules ...measure.Rule) *lang.Model {
	return withBound(model, model, &to, rules)
}

// Restore is [Move] for bounds that were lifted. They take their form, such as another side, from the original.
func Restore(model, original *lang.Model, to lang.Number, rules ...measure.Rule) *lang.Model {
	return withBound(model, original, &to, rules)
}

// withBound gives rules a value, or with nil takes them away.
func withBound(model, original *lang.Model, value *lang.Number, rules []measure.Rule) *lang.Model {
	changed := *model
	if slices.ContainsFunc(rules, func(r measure.Rule) bool { return r.Kind == measure.Constraint }) {
		changed.Constraints = slices.Clone(model.Constraints)
	}
	if slices.ContainsFunc(rules, isOfGroup) {
		changed.Groups = slices.Clone(model.Groups)
	}
	for _, rule := range rules {
		switch {
		case rule == measure.BudgetLimit():
			changed.Budget.Unlimited = value == nil
			if value != nil {
				changed.Budget.Limit = *value
			}
		case rule.Kind == measure.Spending:
			changed.Groups[rule.Index].Limit = moved(rule.Bound(original), value)
		case rule.Kind == measure.Count && rule.Index == lang.NoGroup:
			setCount(&changed.Budget.Bounds, rule.IsMin, value)
		case rule.Kind == measure.Count:
			setCount(&changed.Groups[rule.Index].Bounds, rule.IsMin, value)
		case rule.IsMin:
			changed.Constraints[rule.Index].Min = moved(rule.Bound(original), value)
		default:
			changed.Constraints[rule.Index].Max = moved(rule.Bound(original), value)
		}
	}
	return withUnitsBounded(&changed)
}

func isOfGroup(rule measure.Rule) bool {
	return rule.Kind != measure.Constraint && rule.Index != lang.NoGroup
}

func moved(written *lang.Bound, value *lang.Number) *lang.Bound {
	if value == nil {
		return nil
	}
	var bound lang.Bound
	if written != nil {
		bound = *written
	}
	bound.Value = *value
	return &bound
}

func setCount(bounds *lang.Bounds, isMin bool, value *lang.Number) {
	var count int64
	if value != nil {
		count, _ = value.Int64()
	}
	switch {
	case isMin:
		bounds.Min = int(count)
	case value == nil:
		bounds.Cap = lang.NoCap
	default:
		bounds.Cap = int(count)
	}
}

// Harden returns a model in which the bounds of some soft constraints may not be passed.
func Harden(model *lang.Model, constraints ...int) *lang.Model {
	changed := *model
	changed.Constraints = slices.Clone(model.Constraints)
	for _, i := range constraints {
		changed.Constraints[i].Penalty = nil
	}
	return &changed
}

// WithoutPenalties returns a model in which the soft constraints have no bounds. It allows the same selections.
func WithoutPenalties(model *lang.Model) *lang.Model {
	changed := *model
	changed.Constraints = slices.Clone(model.Constraints)
	for i := range changed.Constraints {
		if c := &changed.Constraints[i]; c.Penalty != nil {
			c.Min, c.Max, c.Penalty = nil, nil, nil
		}
	}
	return &changed
}

// Add returns a model with more constraints after its own.
func Add(model *lang.Model, constraints ...lang.Constraint) *lang.Model {
	changed := *model
	changed.Constraints = slices.Concat(model.Constraints, constraints)
	return withUnitsBounded(&changed)
}

// Entries returns a model whose entries a function has changed. That must replace an Option or Units, not write to it.
func Entries(model *lang.Model, change func(entry int, e *lang.Element)) *lang.Model {
	changed := *model
	changed.Elements = slices.Clone(model.Elements)
	for i := range changed.Elements {
		change(i, &changed.Elements[i])
	}
	return &changed
}

// Free makes an entry neither required nor excluded. One that stands for no option at all stays out.
func Free(e *lang.Element) {
	e.Required, e.Excluded = false, e.Excluded && e.Option != nil && e.Option.None
	if e.Option != nil && e.Option.Required {
		option := *e.Option
		option.Required = false
		e.Option = &option
	}
}

// Seeking returns a model that asks for the least cost, or else for the most profit.
func Seeking(model *lang.Model, leastCost bool) *lang.Model {
	changed := *model
	changed.Budget.Minimize = leastCost
	return &changed
}

// Indifferent returns a model in which every feasible selection is as good as any other.
func Indifferent(model *lang.Model) *lang.Model {
	changed := Entries(WithoutPenalties(model), func(_ int, e *lang.Element) { e.Profit = lang.Number{} })
	changed.Budget.Minimize = false
	return changed
}
