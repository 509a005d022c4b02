// Package measure reads a selection in the terms of the model that the user wrote. It has the one
// [Row] for a selected element, the one [Objective], and a [Metric] for every rule. The questions,
// the lock file and the views all read selections through it, and none decides for itself what fits.
package measure

import (
	"iter"

	"github.com/blm-lang/blmc/lang"
)

// Kind says what a [Metric] measures, and so which list of the model its Index points into.
type Kind int

// The kinds.
const (
	Spending   Kind = iota // the cost of a group's selected elements, or with lang.NoGroup of all
	Count                  // how many of a group's elements are selected, or with lang.NoGroup of all
	Choice                 // 1 if a required or excluded entry is selected, and otherwise 0
	Constraint             // the count, sum or mean of one of Model.Constraints
	Link                   // 1 if one of Model.Links is broken, and otherwise 0
	Presence               // 1 if any option of a required element is selected; Index is its first entry
)

// Metric is a number that each selection has, with the least and the most that the model allows.
// Every rule of a model is one. For example, `cap = 3` on a group is its Count with a Max of 3.
type Metric struct {
	Kind     Kind
	Index    int
	Address  string        // of the block, such as "budget" or group.team["a"]
	Min, Max *lang.Bound   // nil where there is none; each says where it is written
	Penalty  *lang.Penalty // nil unless the bounds are soft
}

// Metrics lists every rule of a model: the budget's, then each group's, the constraints, the links and each element's.
func Metrics(model *lang.Model) iter.Seq[Metric] {
	return func(yield func(Metric) bool) {
		offer := func(m Metric) bool { return m.Min == nil && m.Max == nil || yield(m) }
		for g := lang.NoGroup; g < len(model.Groups); g++ {
			if !offer(SpendingOf(model, g)) || !offer(CountOf(model, g)) {
				return
			}
		}
		for i := range model.Constraints {
			if !yield(ConstraintOf(model, i)) {
				return
			}
		}
		for i := range model.Links {
			if !yield(LinkOf(model, i)) {
				return
			}
		}
		for i := range model.Elements {
			e := &model.Elements[i]
			opensRequired := e.Option != nil && e.Option.Required && int(e.Option.First) == i
			if opensRequired && !yield(PresenceOf(model, i)) {
				return
			}
			if (e.Required || e.Excluded) && !yield(ChoiceOf(model, i)) {
				return
			}
		}
	}
}

// SpendingOf returns the spending of a group, or with lang.NoGroup of the whole selection.
func SpendingOf(model *lang.Model, g int) Metric {
	m := Metric{Kind: Spending, Index: g, Address: "budget"}
	if g != lang.NoGroup {
		m.Address, m.Max = model.Groups[g].Address, model.Groups[g].Limit
	} else if !model.Budget.Unlimited {
		m.Max = &lang.Bound{Value: model.Budget.Limit, Range: model.Budget.LimitRange}
	}
	return m
}

// CountOf returns the count of a group, or with lang.NoGroup of the whole selection.
func CountOf(model *lang.Model, g int) Metric {
	m, bounds := Metric{Kind: Count, Index: g, Address: "budget"}, model.Budget.Bounds
	if g != lang.NoGroup {
		m.Address, bounds = model.Groups[g].Address, model.Groups[g].Bounds
	}
	if bounds.Min > 0 {
		m.Min = &lang.Bound{Value: Whole(bounds.Min), Range: bounds.MinRange}
	}
	if bounds.Cap != lang.NoCap {
		m.Max = &lang.Bound{Value: Whole(bounds.Cap), Range: bounds.CapRange}
	}
	return m
}

// ChoiceOf returns the rule of an entry that is required or excluded. Its address names the option, if it is one.
func ChoiceOf(model *lang.Model, i int) Metric {
	e := &model.Elements[i]
	m := Metric{Kind: Choice, Index: i, Address: e.String()}
	if e.Option != nil {
		m.Address += e.Option.String()
	}
	if e.Required {
		m.Min = &lang.Bound{Value: Whole(1), Range: e.Range()}
	} else {
		m.Max = &lang.Bound{Range: e.Range()}
	}
	return m
}

// PresenceOf returns the rule that an element with options is required, given its first entry.
func PresenceOf(model *lang.Model, first int) Metric {
	e := &model.Elements[first]
	return Metric{
		Kind:    Presence,
		Index:   first,
		Address: e.String(),
		Min:     &lang.Bound{Value: Whole(1), Range: e.Range()},
	}
}

// ConstraintOf returns one of the model's constraints.
func ConstraintOf(model *lang.Model, i int) Metric {
	c := &model.Constraints[i]
	return Metric{Kind: Constraint, Index: i, Address: c.Address, Min: c.Min, Max: c.Max, Penalty: c.Penalty}
}

// LinkOf returns one of the model's links, under the address of the element that it is written on.
func LinkOf(model *lang.Model, i int) Metric {
	link := &model.Links[i]
	return Metric{
		Kind:    Link,
		Index:   i,
		Address: model.Elements[link.Element].String(),
		Max:     &lang.Bound{Range: link.Range()},
	}
}

// Whole returns a count as a number.
func Whole(n int) lang.Number { return lang.NewNumber(int64(n), 0) }
