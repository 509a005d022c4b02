package lang

// Constraint is one instance of a constraint block: bounds on a count, a sum or a mean
// over a set of elements, which may cross any group.
type Constraint struct {
	Address     string // such as constraint.region["eu"]
	Description string
	Members     []int32  // ascending indexes into Model.Elements
	Amounts     *Amounts // what is added up, or nil if the members are counted
	Mean        bool     // the sum is divided by the number of selected members, or of their units
	Unit        Unit     // of the amounts, and of each bound that is not a share
	Min, Max    *Bound   // nil where there is none
	Range       Range    // the block's header
	CountUnits  bool     // a count is of units, and not of elements
	Hidden      bool     // left out of listings and charts
	Cell        *Cell    // nil unless the block has a by
	// Parts gives, for each of Members, the part of its amount that falls in this instance's period.
	// It is nil where each member adds its whole amount.
	Parts []Amount
	// Previous is set where amounts are cumulative: it is the instance for the period before, whose
	// total is added to this one's. Min and Max are already added up. It need not point into the model.
	Previous *Constraint
	Penalty  *Penalty // nil unless the bounds may be passed
}

// Penalty is the price of passing a constraint's bound.
type Penalty struct {
	Price Number // for each 1 in the scale of [Bound.Value]: for a second, where hours are printed
	Range Range  // the expression
}

// Amount is what one entry adds to a count or a sum when it is selected.
type Amount struct {
	Each Number // for each of its units; an element without units has one
	Once Number // however many units it has
}

// For returns the amount for a number of units.
func (a Amount) For(units Number) Number { return a.Each.Mul(units).Add(a.Once) }

// Bound is the min or the max of a constraint, or the limit of a group.
type Bound struct {
	// Value is in seconds, bytes or currency units. For a share it is a fraction: 0.2 for "20%".
	Value Number
	// Share says that the bound is that fraction of the same count or sum over the whole selection.
	Share bool
	Range Range // the expression
	// Other is set for at_most and at_least. The bound is then Value plus Times the count or sum
	// that Other describes. Other has no address and no bounds of its own.
	Other *Constraint
	Times Number
}

// Amounts is a label read as numbers, or the costs or the profits. Constraints that name the same one share it.
type Amounts struct {
	Name string // "cost", "profit", or the name of a label
	// Values is indexed as Model.Elements is. It is 0 where the label is missing,
	// and may be 0 for an element that no constraint reads.
	Values []Number
	// Fixed is what an element with units adds once, beside Values for each unit. It is nil where all are 0.
	Fixed   []Number
	Missing []bool // the elements that lack the label; nil if none does
	Locate  Locator
}

// Locator returns where something that belongs to an element is written: a table cell, or else an expression.
// It takes an index into Model.Elements, and is safe for concurrent use.
type Locator func(element int) Range

// HasShare reports whether a bound is a share, so that the constraint depends on every element.
func (c *Constraint) HasShare() bool {
	return c.Min != nil && c.Min.Share || c.Max != nil && c.Max.Share
}

// Format prints one of the constraint's bounds for people: 3, 64GiB or 20%.
func (c *Constraint) Format(bound *Bound) string {
	if bound.Share {
		return bound.Value.Shift(2).String() + "%"
	}
	return c.Unit.Format(bound.Value)
}

// Amount returns what an element, or one unit of it, adds to the constraint's count or sum over all periods.
func (c *Constraint) Amount(element int) Number {
	if c.Amounts == nil {
		return one()
	}
	return c.Amounts.Values[element]
}

// Whole returns what an entry adds to the count or the sum over all periods, whether or not it is a member.
func (c *Constraint) Whole(element int) Amount {
	switch {
	case c.Amounts == nil && !c.CountUnits:
		return Amount{Once: one()}
	case c.Amounts != nil && c.Amounts.Fixed != nil:
		return Amount{Each: c.Amounts.Values[element], Once: c.Amounts.Fixed[element]}
	}
	return Amount{Each: c.Amount(element)}
}

// Part returns what Members[member] adds to this instance.
func (c *Constraint) Part(member int) Amount {
	if c.Parts != nil {
		return c.Parts[member]
	}
	return c.Whole(int(c.Members[member]))
}
