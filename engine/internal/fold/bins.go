package fold

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/bins"
)

// Bins is an instance whose open elements are the ways to take some items, most of which use room in a bin.
// Any further rule is a side rule. The solver ignores those, and ends once its best packing breaks one.
type Bins struct {
	*Settled
	problem  bins.Problem
	places   []bins.Place // by open element; its item or its bin may be none until describe
	elements []int32      // by place of the problem: its open element
	// fallbacks holds for each item the best of its elements that need no bin, or none. The item
	// takes that one whenever it is in no bin, so its places earn only what they earn more.
	fallbacks    []int32
	hasSideRules bool
}

// none stands for no element, item or bin.
const none = -1

// AsBins returns the instance as bins, or false unless some item has a choice between bins that weigh it.
func (s *Settled) AsBins() (*Bins, bool) {
	b := &Bins{Settled: s, places: slices.Repeat([]bins.Place{{Item: none, Bin: none}}, len(s.origin))}
	rules := b.rules()
	// The options of one element are neighbours, and a rule over all elements is least likely to be a bin.
	slices.SortStableFunc(rules, func(x, y openRow) int {
		return cmp.Or(cmp.Compare(x.gaps(), y.gaps()), len(x.members)-len(y.members))
	})
	rules = slices.DeleteFunc(rules, b.addItem)
	slices.SortStableFunc(rules, func(x, y openRow) int { return len(x.members) - len(y.members) })
	isWeighed := false
	for _, rule := range rules {
		if !b.addBin(rule) {
			b.hasSideRules = true
			continue
		}
		_, _, isCount := rule.asCount()
		isWeighed = isWeighed || !isCount
	}
	if !isWeighed || !b.hasChoiceOfBins() {
		return nil, false
	}
	b.describe()
	// Where the least cost is sought, the budget only rules out answers.
	b.hasSideRules = b.hasSideRules || !s.Minimize && b.mostSpent() > s.Budget-s.spent
	return b, true
}

// rules returns the rows and the groups that can bind, and could be an item or a bin.
func (b *Bins) rules() (rules []openRow) {
	bounds, isFeasible := b.openBounds()
	if !isFeasible {
		return nil
	}
	for row := range b.Rows {
		switch r := reachOf(row, b.fates); {
		case r.min > r.max || len(rules) > 2*len(b.origin):
			return nil
		case !r.canBind():
		case r.least < r.settled && r.most > r.settled: // its weights differ in sign
			b.hasSideRules = true
		default:
			rules = append(rules, b.open(row, r))
		}
	}
	return append(rules, b.groupRules(bounds)...)
}

// groupRules writes as rows of ones the groups that can bind and hold no other that can.
func (b *Bins) groupRules(bounds []openBound) []openRow {
	rows := make([]openRow, len(bounds))
	nearest, isOuter := slices.Repeat([]int{none}, len(bounds)), make([]bool, len(bounds))
	for g, bound := range bounds {
		if g > 0 {
			nearest[g] = nearest[b.Groups[g].Parent]
		}
		if !bound.canBind() {
			continue
		}
		if nearest[g] != none {
			isOuter[nearest[g]], b.hasSideRules = true, true
		}
		nearest[g] = g
		rows[g] = openRow{min: int64(bound.least), max: int64(bound.most), hasMin: bound.least > 0}
	}
	for e, i := range b.origin {
		if g := nearest[b.Elements[i].Group]; g != none && !isOuter[g] {
			rows[g].members, rows[g].weights = append(rows[g].members, int32(e)), append(rows[g].weights, 1)
		}
	}
	return slices.DeleteFunc(rows, func(row openRow) bool { return len(row.members) == 0 })
}

// gaps returns 0 if a row's members are neighbours, and otherwise 1.
func (row openRow) gaps() int {
	return min(1, int(row.members[len(row.members)-1]-row.members[0])+1-len(row.members))
}

// addItem reports whether a rule allows just one of its members, none of which has an item yet.
func (b *Bins) addItem(rule openRow) bool {
	least, most, isCount := rule.asCount()
	hasItem := func(e int32) bool { return b.places[e].Item != none }
	if !isCount || most != 1 || least > 1 || slices.ContainsFunc(rule.members, hasItem) {
		return false
	}
	for _, e := range rule.members {
		b.places[e].Item = int32(len(b.problem.Required))
	}
	b.problem.Required = append(b.problem.Required, least == 1)
	return true
}

// addBin reports whether a rule is a capacity for members of which none has a bin yet.
func (b *Bins) addBin(rule openRow) bool {
	if rule.hasMin || slices.ContainsFunc(rule.members, func(e int32) bool { return b.places[e].Bin != none }) {
		return false
	}
	for k, e := range rule.members {
		b.places[e].Bin, b.places[e].Weight = int32(len(b.problem.Capacities)), rule.weights[k]
	}
	b.problem.Capacities = append(b.problem.Capacities, rule.max)
	return true
}

func (b *Bins) hasChoiceOfBins() bool {
	firstBin := slices.Repeat([]int32{none}, len(b.problem.Required))
	for _, place := range b.places {
		switch {
		case place.Item == none || place.Bin == none:
		case firstBin[place.Item] == none:
			firstBin[place.Item] = place.Bin
		case firstBin[place.Item] != place.Bin:
			return true
		}
	}
	return false
}

// describe finishes the problem. An element that is in no rule of an item is an item by itself.
func (b *Bins) describe() {
	q := &b.problem
	b.fallbacks = slices.Repeat([]int32{none}, len(q.Required))
	for e := range b.places {
		place := &b.places[e]
		if place.Item == none {
			place.Item = int32(len(q.Required))
			q.Required, b.fallbacks = append(q.Required, false), append(b.fallbacks, none)
		}
		place.Profit = b.scoreOf(b.origin[e])
		best := &b.fallbacks[place.Item]
		isWorthIt := place.Profit > 0 || q.Required[place.Item]
		if place.Bin == none && isWorthIt && (*best == none || place.Profit > b.places[*best].Profit) {
			*best = int32(e)
		}
	}
	q.Settled = b.settledScore()
	for item, e := range b.fallbacks {
		if e != none {
			q.Required[item] = false
			q.Settled += b.places[e].Profit
		}
	}
	for e, place := range b.places {
		if fallback := b.fallbacks[place.Item]; fallback != none {
			place.Profit -= b.places[fallback].Profit
		}
		if place.Bin != none {
			q.Places, b.elements = append(q.Places, place), append(b.elements, int32(e))
		}
	}
}

// mostSpent bounds what the open elements can cost: by the dearest way to take each item, or by
// the capacities if each place weighs at least what it costs.
func (b *Bins) mostSpent() int64 {
	dearest := make([]int64, len(b.fallbacks))
	for e, i := range b.origin {
		item := b.places[e].Item
		dearest[item] = max(dearest[item], b.Elements[i].Cost)
	}
	var byItems, byBins int64
	for item, e := range b.fallbacks {
		byItems += dearest[item]
		if e != none {
			byBins += b.Elements[b.origin[e]].Cost
		}
	}
	for k, e := range b.elements {
		if b.Elements[b.origin[e]].Cost > b.problem.Places[k].Weight {
			return byItems
		}
	}
	for _, capacity := range b.problem.Capacities {
		byBins = min(byBins+capacity, byItems)
	}
	return min(byBins, byItems)
}

// Solve makes Bins a [Shortcut].
func (b *Bins) Solve(ctx context.Context, options Options) (Outcome, error) {
	settings := bins.Options{
		Enough: options.enough(), Floor: bins.None,
		MemoryLimit: options.MemoryLimit, Progress: options.Progress,
	}
	if b.Minimize {
		settings.Floor = -min(b.Budget, ceiling)
	}
	if options.Start != nil {
		settings.Start = make([]bool, len(b.elements))
		for k, e := range b.elements {
			settings.Start[k] = options.Start[b.origin[e]]
		}
	}
	if b.hasSideRules {
		settings.Accepts = func(in []bool) bool { return b.isFeasible(b.selectionOf(in)) }
	}
	result, err := bins.Solve(ctx, b.problem, settings)
	if result.In == nil {
		return Outcome{Bound: result.Bound}, err
	}
	return Outcome{b.selectionOf(result.In), result.Bound}, err
}

// selectionOf turns a choice of places into one of the instance's elements.
func (b *Bins) selectionOf(places []bool) []bool {
	in, chosen := make([]bool, len(b.origin)), slices.Clone(b.fallbacks)
	for k, e := range b.elements {
		if places[k] {
			chosen[b.places[e].Item] = e
		}
	}
	for _, e := range chosen {
		if e != none {
			in[e] = true
		}
	}
	return b.selection(in)
}
