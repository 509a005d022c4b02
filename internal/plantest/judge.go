package plantest

import (
	"fmt"
	"slices"
	"strings"
)

// Outcome is what a selection comes to.
type Outcome struct {
	Selection                        Selection
	Cost, Profit, Penalty, Objective Value
	Broken                           []Rule // nil if it is feasible
}

// Rule is one argument of one instance of a block.
type Rule struct {
	Address  string // such as budget, element.e1 or constraint.c0["P9 / ana"]
	Argument string // such as cap or after; at_most and at_least count as max and min
	Other    string // for a link but requires_any, the address of the other element
}

// instance is one instance of the group or of a constraint.
type instance struct {
	address string
	values  map[string]string // for each name of by
}

// instances holds those of the group, and of each constraint.
type instances struct {
	group       []instance
	constraints [][]instance
}

func (m *Model) instances() instances {
	var all instances
	if m.Group != nil {
		all.group = m.split("group.g", m.Group.By)
	}
	for i, c := range m.Constraints {
		all.constraints = append(all.constraints, m.split(fmt.Sprint("constraint.c", i), c.By))
	}
	return all
}

// split lists a block's instances, with its periods in the order of time.
func (m *Model) split(block string, by []string) []instance {
	if by == nil {
		return []instance{{address: block}}
	}
	var split []instance
	add := func(keys ...string) {
		values := map[string]string{}
		for i, key := range keys {
			values[by[i]] = key
		}
		split = append(split, instance{fmt.Sprintf("%s[%q]", block, strings.Join(keys, " / ")), values})
	}
	for _, first := range m.values(by[0]) {
		if len(by) == 1 {
			add(first)
			continue
		}
		for _, second := range m.values(by[1]) {
			add(first, second)
		}
	}
	return split
}

// Judge measures a selection, and lists the rules that it breaks.
func (m *Model) Judge(selection Selection) Outcome { return m.judge(selection, m.instances()) }

func (m *Model) judge(selection Selection, all instances) Outcome {
	j := judge{Model: m, Outcome: Outcome{Selection: selection}}
	for i, pick := range selection {
		j.element(i)
		j.Profit += m.Elements[i].profitOfUnit(pick).Times(pick.Units)
	}
	whole := instance{address: "budget"}
	j.Cost = j.total(Sum{Of: "cost"}, whole, "")
	j.bounds(whole, m.Min, m.Cap, m.Limit)
	for _, in := range all.group {
		j.bounds(in, m.Group.Min, m.Group.Cap, m.Group.Limit)
	}
	for i := range m.Constraints {
		j.constraint(&m.Constraints[i], all.constraints[i])
	}
	j.Objective = j.Profit - j.Penalty
	if m.Minimize {
		j.Objective = j.Cost + j.Penalty
	}
	return j.Outcome
}

// judge works out one outcome.
type judge struct {
	*Model
	Outcome
}

func (j *judge) demand(holds bool, address, argument string) {
	if !holds {
		j.Broken = append(j.Broken, Rule{Address: address, Argument: argument})
	}
}

func (e *Element) profitOfUnit(pick Pick) Value {
	return e.Ways[pick.Way].Profit - e.Decay*Value(pick.Start)
}

func (j *judge) end(element int) int {
	pick := j.Selection[element]
	return pick.Start + j.Elements[element].Ways[pick.Way].Duration - 1
}

func (j *judge) element(i int) {
	e, pick, address := &j.Elements[i], j.Selection[i], "element."+ElementName(i)
	if !pick.In() {
		j.demand(!e.Required, address, "required")
		return
	}
	way := e.Ways[pick.Way]
	j.demand(!e.Excluded && !way.Excluded, address, "excluded")
	if u := e.Units; u != nil {
		j.demand(u.Min <= pick.Units && pick.Units <= u.Max && pick.Units%u.Step == 0, address, "units")
	}
	if e.isOnTimeline() {
		j.demand(j.Overrun || j.end(i) < j.Periods, address, "duration")
		j.demand(e.Starts == nil || slices.Contains(e.Starts, pick.Start), address, "start")
		j.demand(pick.Start >= e.Earliest, address, "earliest")
		j.demand(e.Deadline == None || j.end(i) <= e.Deadline, address, "deadline")
	}
	if e.LinksOnlyFor != "" && e.LinksOnlyFor != way.Who {
		return
	}
	isIn := func(other int) bool { return j.Selection[other].In() }
	link := func(argument string, others []int, holds func(other int) bool) {
		for _, other := range others {
			if !holds(other) {
				j.Broken = append(j.Broken, Rule{address, argument, "element." + ElementName(other)})
			}
		}
	}
	link("requires", e.Requires, isIn)
	link("conflicts", e.Conflicts, func(other int) bool { return !isIn(other) })
	link("after", e.After, func(other int) bool { return isIn(other) && j.end(other)+e.Lag < pick.Start })
	j.demand(e.RequiresAny == nil || slices.ContainsFunc(e.RequiresAny, isIn), address, "requires_any")
}

func (j *judge) bounds(in instance, fewest, most int, limit *Value) {
	count := int(j.total(Sum{Of: "elements"}, in, "") / One)
	j.demand(count >= fewest, in.address, "min")
	j.demand(most == None || count <= most, in.address, "cap")
	j.demand(limit == nil || j.total(Sum{Of: "cost"}, in, "every") <= *limit, in.address, "limit")
}

func (j *judge) constraint(c *Constraint, split []instance) {
	var total, least, most Value
	for _, in := range split {
		if !c.Cumulative {
			total, least, most = 0, 0, 0
		}
		total += j.total(c.Sum, in, c.Timing)
		var under, over Value
		if c.Min != nil {
			least += j.threshold(c, c.Min, in)
			under = max(0, least-total)
		}
		if c.Max != nil {
			most += j.threshold(c, c.Max, in)
			over = max(0, total-most)
		}
		j.Penalty += c.Penalty.Times(under + over)
		j.demand(under == 0 || c.Penalty > 0, in.address, "min")
		j.demand(over == 0 || c.Penalty > 0, in.address, "max")
	}
}

// threshold returns the total at which an instance meets a bound exactly.
func (j *judge) threshold(c *Constraint, b *Bound, in instance) Value {
	switch {
	case c.Mean:
		return b.Value.Times(j.total(Sum{Team: c.Team, Of: "units"}, in, ""))
	case b.Share:
		return b.Value.Times(j.total(Sum{Of: c.Of}, instance{}, ""))
	case b.Other != nil:
		return b.Value + b.Times.Times(j.total(*b.Other, in, c.Timing))
	}
	return b.Value
}

// total adds up the selected elements that have an instance's values.
func (j *judge) total(sum Sum, in instance, timing string) Value {
	var total Value
	has := func(name, value string) bool { return in.values[name] == "" || in.values[name] == value }
	for i, pick := range j.Selection {
		e := &j.Elements[i]
		way := e.Ways[pick.Way]
		isMember := pick.In() && (sum.Team == "" || sum.Team == e.Team)
		if !isMember || !has(Team, e.Team) || !has(Who, way.Who) {
			continue
		}
		if in.values[Period] == "" {
			total += e.amount(sum.Of, pick, Phase{way.Cost, way.Load})
			continue
		}
		if phase := periodOf(in.values[Period]) - pick.Start; 0 <= phase && phase < way.Duration {
			total += e.amountInPhase(sum, pick, phase, timing)
		}
	}
	return total
}

func (e *Element) amount(of string, pick Pick, perUnit Phase) Value {
	switch of {
	case "elements":
		return One
	case "units":
		return pick.Units
	case Load:
		return perUnit.Load.Times(pick.Units)
	}
	cost := perUnit.Cost.Times(pick.Units)
	if e.Units != nil {
		cost += e.Units.FixedCost
	}
	return cost
}

// amountInPhase returns what a selected element adds in one period of its run, counted from 0.
func (e *Element) amountInPhase(sum Sum, pick Pick, phase int, timing string) Value {
	way := e.Ways[pick.Way]
	if way.Profile != nil {
		return e.amount(sum.Of, pick, way.Profile[phase])
	}
	all := e.amount(sum.Of, pick, Phase{way.Cost, way.Load})
	switch {
	case sum.isCount():
		return all
	case timing == "spread":
		return all.Times(One / Value(way.Duration))
	case timing == "start" && phase > 0, timing == "end" && phase < way.Duration-1:
		return 0
	}
	return all
}
