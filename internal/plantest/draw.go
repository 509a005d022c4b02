package plantest

import (
	"slices"

	"pgregory.net/rapid"
)

// mostSelections keeps a brute force to a few milliseconds.
const mostSelections = 3000

// drawer draws the parts of one model.
type drawer struct {
	t *rapid.T
	m *Model
}

// Draw returns a model without mistakes. It may be infeasible, and may get warnings.
func Draw(t *rapid.T) *Model { return rapid.Custom(draw).Draw(t, "model") }

// GoString makes a failed test show the model's text.
func (m *Model) GoString() string { return m.Source() }

func draw(t *rapid.T) *Model {
	d := drawer{t: t, m: &Model{Cap: None}}
	m := d.m
	m.Minimize = d.oneIn(4)
	if !d.oneIn(4) {
		m.Periods = d.between(2, 4)
		m.Overrun = d.oneIn(4)
	}
	selections := 1
	for range d.between(2, 6) {
		e := d.element()
		if selections *= len(m.picksOf(&e)); selections > mostSelections {
			break
		}
		m.Elements = append(m.Elements, e)
	}
	for i := range m.Elements {
		d.links(i)
	}
	d.budget()
	if d.oneIn(2) {
		m.Group = d.group()
	}
	for range d.between(0, 2) {
		m.Constraints = append(m.Constraints, d.constraint())
	}
	return m
}

// between draws evenly, since rapid's own ranges favour their ends and would make most models alike.
func (d drawer) between(low, high int) int {
	bits := 0
	for range 6 {
		bits *= 2
		if rapid.Bool().Draw(d.t, "bit") {
			bits++
		}
	}
	return low + bits*(high-low+1)/64
}

func (d drawer) oneIn(n int) bool { return d.between(1, n) == n }

// amount draws a whole number, or now and then one with a half or a third.
func (d drawer) amount(low, high int) Value {
	amount := Value(d.between(low, high)) * One
	if d.oneIn(8) {
		amount += One / Value(d.between(2, 3))
	}
	return amount
}

func oneOf[T any](d drawer, items ...T) T { return items[d.between(0, len(items)-1)] }

func (d drawer) budget() {
	m := d.m
	isUnlimited := d.oneIn(5) || m.Minimize && d.oneIn(2)
	if !isUnlimited {
		m.Limit = new(d.amount(5, 24))
	}
	if m.Minimize && !d.oneIn(3) || d.oneIn(10) {
		m.Min = d.between(1, 2)
	}
	if d.oneIn(6) {
		m.Cap = d.between(2, 3)
	}
}

func (d drawer) element() Element {
	e := Element{Team: oneOf(d, d.m.values(Team)...), Earliest: None, Deadline: None}
	people := []string{""}
	if d.oneIn(2) {
		people = oneOf(d, d.m.values(Who), d.m.values(Who), d.m.values(Who)[1:])
	}
	isOnTimeline := d.m.Periods > 0 && !d.oneIn(5)
	hasProfile := isOnTimeline && d.oneIn(5)
	for _, who := range people {
		e.Ways = append(e.Ways, d.way(who, isOnTimeline, hasProfile))
	}
	e.Required = d.oneIn(7)
	e.Excluded = !e.Required && d.oneIn(20)
	if len(e.Ways) > 1 && d.oneIn(6) {
		e.Ways[d.between(0, 1)].Excluded = true
	}
	if isOnTimeline {
		d.window(&e)
	}
	if d.oneIn(3) {
		step := oneOf(d, One, One, One/2, 2*One)
		fewest := Value(d.between(1, 2)) * step
		e.Units = &Units{Min: fewest, Max: fewest + Value(d.between(0, 3))*step, Step: step}
		if !hasProfile && d.oneIn(2) {
			e.Units.FixedCost = d.amount(1, 3)
		}
	}
	return e
}

func (d drawer) way(who string, isOnTimeline, hasProfile bool) Way {
	way := Way{Who: who, Cost: d.amount(0, 5), Profit: d.amount(0, 12), Load: d.amount(0, 4)}
	if isOnTimeline {
		way.Duration = oneOf(d, 1, 1, 1, 2, 2, 3)
	}
	if hasProfile {
		way.Cost, way.Load = 0, 0
		for range way.Duration {
			phase := Phase{Cost: d.amount(0, 3), Load: d.amount(0, 2)}
			way.Profile = append(way.Profile, phase)
			way.Cost += phase.Cost
			way.Load += phase.Load
		}
	}
	return way
}

func (d drawer) window(e *Element) {
	last := d.m.Periods - 1
	e.Decay = oneOf(d, 0, One, One, One/2, -One)
	if d.oneIn(6) {
		e.Earliest = d.between(0, last)
	}
	if d.oneIn(6) {
		e.Deadline = d.between(max(0, e.Earliest), last)
	}
	if d.oneIn(8) {
		e.Starts = slices.Compact([]int{d.between(0, last), d.between(0, last)})
	}
}

func (d drawer) links(i int) {
	e := &d.m.Elements[i]
	for other := range d.m.Elements {
		if other == i {
			continue
		}
		canFollow := other < i && e.isOnTimeline() && d.m.Elements[other].isOnTimeline()
		switch {
		case canFollow && d.oneIn(3):
			e.After = append(e.After, other)
		case d.oneIn(12):
			e.Requires = append(e.Requires, other)
		case d.oneIn(11):
			e.RequiresAny = append(e.RequiresAny, other)
		case d.oneIn(16):
			e.Conflicts = append(e.Conflicts, other)
		}
	}
	if e.After != nil {
		e.Lag = oneOf(d, 0, 0, -1, 1)
	}
	if len(e.Ways) > 1 && d.oneIn(4) {
		e.LinksOnlyFor = e.Ways[0].Who
	}
}

// splits lists the values of by that some element has labels for.
func (d drawer) splits() [][]string {
	splits := [][]string{{Team}}
	if d.m.hasElement((*Element).hasOptions) {
		splits = append(splits, []string{Who})
	}
	if d.m.hasElement((*Element).isOnTimeline) {
		splits = append(splits, []string{Period}, []string{Period}, []string{Period, Team})
	}
	if d.m.hasElement(func(e *Element) bool { return e.hasOptions() && e.isOnTimeline() }) {
		splits = append(splits, []string{Period, Who})
	}
	return splits
}

func (m *Model) hasElement(test func(*Element) bool) bool {
	return slices.ContainsFunc(m.Elements, func(e Element) bool { return test(&e) })
}

func (d drawer) group() *Group {
	g := &Group{By: oneOf(d, d.splits()...), Cap: None}
	runsLong := d.m.hasElement(func(e *Element) bool {
		return slices.ContainsFunc(e.Ways, func(way Way) bool { return way.Duration > 1 })
	})
	if runsLong && g.By[0] == Period {
		g.By = []string{Team}
	}
	if d.oneIn(2) {
		g.Limit = new(d.amount(2, 10))
	}
	if g.Limit == nil || d.oneIn(3) {
		g.Cap = d.between(1, 2)
	}
	if g.By[0] != Period && d.oneIn(6) {
		g.Min = 1
	}
	return g
}

func (d drawer) sum() Sum {
	sum := Sum{Of: oneOf(d, "elements", "units", "cost", Load, Load)}
	if d.oneIn(3) {
		sum.Team = oneOf(d, d.m.Elements...).Team
	}
	return sum
}

func (d drawer) constraint() Constraint {
	c := Constraint{Sum: d.sum()}
	if !d.oneIn(3) {
		c.By = oneOf(d, d.splits()...)
	}
	if slices.Contains(c.By, Team) {
		c.Team = ""
	}
	if c.isByPeriod() {
		c.Cumulative = len(c.By) == 1 && d.oneIn(3)
		c.Timing = oneOf(d, "every", "spread", "spread", "start", "end")
		if d.m.Overrun && c.Timing == "end" {
			c.Timing = "start"
		}
	}
	c.Mean = !c.isCount() && !c.isByPeriod() && d.oneIn(5)
	// With two names, only the combinations that occur have an instance, which a min would notice.
	if len(c.By) < 2 && d.oneIn(3) {
		c.Min = d.bound(&c, 0, 2)
	}
	if c.Min == nil || d.oneIn(3) {
		c.Max = d.bound(&c, 2, 6)
	}
	if c.Min != nil && c.Max != nil && c.Min.Value > c.Max.Value {
		c.Min = nil
	}
	isShare := func(b *Bound) bool { return b != nil && b.Share }
	if !c.Mean && !isShare(c.Min) && !isShare(c.Max) && d.oneIn(3) {
		c.Penalty = Value(d.between(1, 6)) * One / 2
	}
	return c
}

func (d drawer) bound(c *Constraint, low, high int) *Bound {
	isPart := c.Team != "" || c.By != nil
	switch {
	case c.Mean:
		return &Bound{Value: d.amount(low, 3)}
	case isPart && !c.isByPeriod() && d.oneIn(5):
		return &Bound{Value: Value(d.between(low/2+1, high/2)) * One / 4, Share: true}
	case len(c.By) < 2 && d.oneIn(4):
		other := d.sum()
		if other.isCount() != c.isCount() {
			other.Of = c.Of
		}
		return &Bound{Value: Value(d.between(0, low)) * One, Other: &other, Times: oneOf(d, One, One/2, 2*One)}
	case c.isCount():
		return &Bound{Value: Value(d.between(low/2, high/2)) * One}
	}
	return &Bound{Value: d.amount(low, high)}
}

func (s Sum) isCount() bool { return s.Of == "elements" || s.Of == "units" }

func (c *Constraint) isByPeriod() bool { return slices.Contains(c.By, Period) }
