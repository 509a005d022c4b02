package lang

// Units is an element's units block. The element takes no units, or a multiple of Step from Min to Max.
type Units struct {
	// Min and Max are multiples of Step, and above 0. Where no multiple fits, Max is below Min,
	// and the entry is never selected.
	Min, Max, Step Number
	FixedCost      Number // paid once if any unit is selected
	// Open says that no max is written. Max then follows from the limits on cost; see [Model.BoundUnits].
	Open               bool
	MinRange, MaxRange Range // the cell or the expression, or else the block's header
}

// UnitRange returns the fewest and the most units that the entry has when it is selected.
// Both are 1 for an element without units.
func (e *Element) UnitRange() (fewest, most Number) {
	if e.Units == nil {
		return one(), one()
	}
	return e.Units.Min, e.Units.Max
}

// CostFor returns what the entry costs with a number of units, its fixed cost included.
func (e *Element) CostFor(units Number) Number {
	if e.Units == nil {
		return e.Cost
	}
	return e.Cost.Mul(units).Add(e.Units.FixedCost)
}

// ProfitFor returns what the entry earns with a number of units.
func (e *Element) ProfitFor(units Number) Number {
	if e.Units == nil {
		return e.Profit
	}
	return e.Profit.Mul(units)
}

// BoundUnits sets the Max of each entry whose units are open to the most that the limits on cost
// allow: the budget's, those of its groups, and each plain max on a sum of costs. Call it again after
// changing one of those. It returns the entries that no limit bounds. It replaces their Units and
// never edits them, so that a copy of Elements leaves the original model as it was.
func (m *Model) BoundUnits() (unbounded []int) {
	most := map[int32]Number{} // for each open entry, the least room that any limit leaves
	bound := func(entry int32, amount Amount, limit Number) {
		units := m.Elements[entry].Units
		if units == nil || !units.Open || amount.Each.Sign() <= 0 {
			return
		}
		steps := limit.Sub(amount.Once).Quo(amount.Each.Mul(units.Step), 0, Down)
		room := steps.Mul(units.Step)
		if known, ok := most[entry]; !ok || room.Cmp(known) < 0 {
			most[entry] = room
		}
	}
	var open []int32
	for i := range m.Elements {
		if units := m.Elements[i].Units; units != nil && units.Open {
			open = append(open, int32(i))
		}
	}
	if len(open) == 0 {
		return nil
	}
	boundCosts := func(entries []int32, limit Number) {
		for _, entry := range entries {
			if e := &m.Elements[entry]; e.Units != nil {
				bound(entry, Amount{Each: e.Cost, Once: e.Units.FixedCost}, limit)
			}
		}
	}
	if !m.Budget.Unlimited {
		boundCosts(open, m.Budget.Limit)
	}
	for i := range m.Groups {
		if group := &m.Groups[i]; group.Limit != nil {
			boundCosts(group.Members, group.Limit.Value)
		}
	}
	for i := range m.Constraints {
		if c := &m.Constraints[i]; c.limitsCost() {
			for member, entry := range c.Members {
				bound(entry, c.Part(member), c.Max.Value)
			}
		}
	}
	for _, entry := range open {
		units := *m.Elements[entry].Units
		room, ok := most[entry]
		if !ok {
			unbounded = append(unbounded, int(entry))
			continue
		}
		// An entry that cannot afford its minimum keeps it, so that the limit is what rules it out.
		units.Max = room
		if room.Cmp(units.Min) < 0 {
			units.Max = units.Min
		}
		m.Elements[entry].Units = &units
	}
	return unbounded
}

// limitsCost reports whether the constraint has a fixed max on a sum of costs, which nothing may pass.
func (c *Constraint) limitsCost() bool {
	sumsCost := c.Amounts != nil && c.Amounts.Name == "cost" && !c.Mean
	hasFixedMax := c.Max != nil && !c.Max.Share && c.Max.Other == nil
	return sumsCost && hasFixedMax && c.Penalty == nil
}
