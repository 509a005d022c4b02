package lang

import "slices"

// Selection says which entries of a model are selected, and with how many units.
type Selection struct {
	In []bool // indexed as Model.Elements is
	// Units is indexed likewise, and is 1 for a selected element without units. Nil means 1 for all.
	Units []Number
}

// UnitsOf returns the units of a selected entry.
func (s Selection) UnitsOf(entry int) Number {
	if s.Units == nil {
		return one()
	}
	return s.Units[entry]
}

// Tally is what a constraint comes to under one selection. All of it is exact.
type Tally struct {
	Total   Number // the count or the sum over the selected members
	Whole   Number // the same over the whole selection; set only if a bound is a share
	Count   int    // how many members are selected
	Missing int    // how many of those lack the label

	mean  bool
	units Number // of the selected members, which a mean is over
	// others holds the totals of the other sides of at_least and at_most.
	others [2]otherSide
}

type otherSide struct {
	of    *Constraint
	total Number
}

// Tally measures a selection, which says for each of Model.Elements whether it is selected.
// Each selected element counts as one unit; use a [Tallier] for a model with units.
func (c *Constraint) Tally(selected []bool) Tally {
	return NewTallier(Selection{In: selected}).Tally(c)
}

// Tallier measures one selection against any number of constraints. It remembers the running
// totals of cumulative ones, so that all the periods of a block take linear time together.
type Tallier struct {
	selection Selection
	running   map[*Constraint]Tally
}

// NewTallier returns a tallier of a selection, which must not change while it is in use.
func NewTallier(selection Selection) *Tallier { return &Tallier{selection: selection} }

// Tally measures the selection against a constraint.
func (m *Tallier) Tally(c *Constraint) Tally {
	t := m.total(c)
	t.mean = c.Mean
	if c.HasShare() {
		for e, in := range m.selection.In {
			if in {
				t.Whole = t.Whole.Add(c.Whole(e).For(m.selection.UnitsOf(e)))
			}
		}
	}
	for side, bound := range [...]*Bound{c.Min, c.Max} {
		if bound != nil && bound.Other != nil {
			t.others[side] = otherSide{of: bound.Other, total: m.total(bound.Other).Total}
		}
	}
	return t
}

// total adds up the constraint's members, on top of the periods before it.
func (m *Tallier) total(c *Constraint) Tally {
	var t Tally
	var pending []*Constraint // the earlier periods that are not yet measured, latest first
	for earlier := c.Previous; earlier != nil; earlier = earlier.Previous {
		if known, ok := m.running[earlier]; ok {
			t = known
			break
		}
		pending = append(pending, earlier)
	}
	if m.running == nil && len(pending) > 0 {
		m.running = map[*Constraint]Tally{}
	}
	for i := len(pending) - 1; i >= 0; i-- {
		m.addMembers(&t, pending[i])
		m.running[pending[i]] = t
	}
	m.addMembers(&t, c)
	return t
}

func (m *Tallier) addMembers(t *Tally, c *Constraint) {
	for member, e := range c.Members {
		if !m.selection.In[e] {
			continue
		}
		units := m.selection.UnitsOf(int(e))
		t.Total = t.Total.Add(c.Part(member).For(units))
		t.units = t.units.Add(units)
		t.Count++
		if c.Amounts != nil && c.Amounts.Missing != nil && c.Amounts.Missing[e] {
			t.Missing++
		}
	}
}

// Value returns the count, the sum or the mean. The mean of nothing is 0. A mean that does not end
// is rounded to 15 digits or more, so compare with [Tally.Cmp] and not with this.
func (t Tally) Value() Number {
	if !t.mean || t.Count == 0 {
		return t.Total
	}
	const digits = 15
	decimals := max(t.Total.Decimals()+1, digits-t.Total.Magnitude()+t.units.Magnitude())
	return t.Total.Quo(t.units, decimals, Nearest)
}

// Threshold returns the Total at which the selection would meet one of its constraint's bounds exactly.
func (t Tally) Threshold(bound *Bound) Number {
	switch {
	case bound.Share:
		return bound.Value.Mul(t.Whole)
	case t.mean:
		return bound.Value.Mul(t.units)
	}
	for _, other := range t.others {
		if other.of != nil && other.of == bound.Other {
			return bound.Value.Add(bound.Times.Mul(other.total))
		}
	}
	return bound.Value
}

// Cmp returns -1, 0 or 1 as the selection is below, at or above one of its constraint's bounds.
// With nothing selected, a mean or a share is at every bound, and so holds.
func (t Tally) Cmp(bound *Bound) int { return t.Total.Cmp(t.Threshold(bound)) }

// Passed returns by how much a tally of the constraint is below its min and above its max, together.
// The constraint's penalty is charged on this.
func (c *Constraint) Passed(t Tally) Number {
	var passed Number
	if c.Min != nil && t.Cmp(c.Min) < 0 {
		passed = t.Threshold(c.Min).Sub(t.Total)
	}
	if c.Max != nil && t.Cmp(c.Max) > 0 {
		passed = passed.Add(t.Total.Sub(t.Threshold(c.Max)))
	}
	return passed
}

// HasPenalties reports whether the model has a soft bound, so that its objective is not just a profit or a cost.
func (m *Model) HasPenalties() bool {
	return slices.ContainsFunc(m.Constraints, func(c Constraint) bool { return c.Penalty != nil })
}

// Penalty returns the price of all the soft bounds that a selection passes.
func (m *Model) Penalty(selection Selection) Number {
	var total Number
	tallier := NewTallier(selection)
	for i := range m.Constraints {
		if c := &m.Constraints[i]; c.Penalty != nil {
			total = total.Add(c.Passed(tallier.Tally(c)).Mul(c.Penalty.Price))
		}
	}
	return total
}
