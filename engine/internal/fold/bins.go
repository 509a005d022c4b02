package fold

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/bins"
)

// Bins is an instance in which each open element is in at most two rules that can bind: one that allows
// only one of its members, which are the ways to take an item, and one that is the capacity of a bin.
type Bins struct {
	*Settled
	problem  bins.Problem
	elements []int32 // by place: its open element
	itemOf   []int32 // by open element
	// fallbacks holds for each item the best of its elements that need no bin, or none. The item
	// takes that one whenever it is in no bin, so its places earn only what they earn more.
	fallbacks []int32
}

// none stands for no element, rule or bin.
const none = -1

// part is what a rule is to the bins.
type part uint8

const (
	eitherPart part = iota
	itemPart
	binPart
)

// pairing is the rules that can bind, as a graph: each open element joins the two that it is in.
type pairing struct {
	rules  []openRow
	parts  []part     // by rule
	ofOpen [][2]int32 // by open element: its rules, or none
}

// AsBins returns the instance as bins, or false if it is not of that form or needs no knapsack.
func (s *Settled) AsBins() (*Bins, bool) {
	p := pairing{ofOpen: slices.Repeat([][2]int32{{none, none}}, len(s.origin))}
	for row := range s.Rows {
		r := reachOf(row, s.fates)
		if r.min > r.max || r.canBind() && !p.add(s.open(row, r)) {
			return nil, false
		}
	}
	if !p.addGroups(s) || !p.divide() || !slices.ContainsFunc(p.rules, openRow.isWeighted) {
		return nil, false
	}
	b := &Bins{Settled: s}
	b.describe(p)
	// Where the least cost is sought, the budget only rules out answers.
	return b, s.Minimize || b.mostSpent() <= s.Budget-s.spent
}

func (row openRow) isWeighted() bool {
	_, _, isCount := row.asCount()
	return !isCount
}

// add reports false for a rule that can be neither part, or that is an element's third.
func (p *pairing) add(row openRow) bool {
	least, most, isCount := row.asCount()
	switch isOnce := isCount && most == 1 && least <= 1; {
	case isOnce && row.hasMin:
		p.parts = append(p.parts, itemPart)
	case isOnce:
		p.parts = append(p.parts, eitherPart)
	case row.hasMin || slices.Min(row.weights) < 0:
		return false
	default:
		p.parts = append(p.parts, binPart)
	}
	for _, e := range row.members {
		free := slices.Index(p.ofOpen[e][:], none)
		if free < 0 {
			return false
		}
		p.ofOpen[e][free] = int32(len(p.rules))
	}
	p.rules = append(p.rules, row)
	return true
}

// addGroups adds the groups that can bind, as rows of ones.
func (p *pairing) addGroups(s *Settled) bool {
	bounds, isFeasible := s.openBounds()
	if !isFeasible {
		return false
	}
	rows := make([]openRow, len(bounds))
	binding := make([]int, len(bounds)) // the nearest group that can bind, from each group up
	above := func(g int) int {
		if g == 0 {
			return none
		}
		return binding[s.Groups[g].Parent]
	}
	for g, b := range bounds {
		if binding[g] = above(g); b.canBind() {
			binding[g] = g
			rows[g] = openRow{min: int64(b.least), max: int64(b.most), hasMin: b.least > 0, hasMax: b.most < b.open}
		}
	}
	for e, i := range s.origin {
		depth := 0
		for g := binding[s.Elements[i].Group]; g != none; g = above(g) {
			if depth++; depth > 2 {
				return false
			}
			rows[g].members, rows[g].weights = append(rows[g].members, int32(e)), append(rows[g].weights, 1)
		}
	}
	return !slices.ContainsFunc(rows, func(row openRow) bool { return len(row.members) > 0 && !p.add(row) })
}

// divide makes each rule an item or a bin, so that no element is in two of a kind. It reports whether it could.
func (p *pairing) divide() bool {
	var queue []int
	for rule, part := range p.parts {
		if part != eitherPart {
			queue = append(queue, rule)
		}
	}
	for next := 0; ; {
		for len(queue) == 0 {
			if next == len(p.rules) {
				return true
			}
			if p.parts[next] == eitherPart {
				p.parts[next], queue = itemPart, append(queue, next)
			}
			next++
		}
		rule := queue[0]
		queue = queue[1:]
		for _, e := range p.rules[rule].members {
			for _, other := range p.ofOpen[e] {
				switch {
				case other == none || int(other) == rule:
				case p.parts[other] == p.parts[rule]:
					return false
				case p.parts[other] == eitherPart:
					p.parts[other], queue = itemPart+binPart-p.parts[rule], append(queue, int(other))
				}
			}
		}
	}
}

// describe writes the problem. An element that is in no rule of an item is an item by itself.
func (b *Bins) describe(p pairing) {
	q, places := &b.problem, slices.Repeat([]bins.Place{{Item: none, Bin: none}}, len(b.origin))
	for rule, row := range p.rules {
		for k, e := range row.members {
			if p.parts[rule] == itemPart {
				places[e].Item = int32(len(q.Required))
			} else {
				places[e].Bin, places[e].Weight = int32(len(q.Capacities)), row.weights[k]
			}
		}
		if p.parts[rule] == itemPart {
			q.Required, b.fallbacks = append(q.Required, row.hasMin), append(b.fallbacks, none)
		} else {
			q.Capacities = append(q.Capacities, row.max)
		}
	}
	for e := range places {
		place := &places[e]
		if place.Item == none {
			place.Item = int32(len(q.Required))
			q.Required, b.fallbacks = append(q.Required, false), append(b.fallbacks, none)
		}
		place.Profit, b.itemOf = b.scoreOf(b.origin[e]), append(b.itemOf, place.Item)
		best := &b.fallbacks[place.Item]
		isWorthIt := place.Profit > 0 || q.Required[place.Item]
		if place.Bin == none && isWorthIt && (*best == none || place.Profit > places[*best].Profit) {
			*best = int32(e)
		}
	}
	q.Settled = b.settledScore()
	for item, e := range b.fallbacks {
		if e != none {
			q.Required[item] = false
			q.Settled += places[e].Profit
		}
	}
	for e, place := range places {
		if fallback := b.fallbacks[place.Item]; fallback != none {
			place.Profit -= places[fallback].Profit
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
		dearest[b.itemOf[e]] = max(dearest[b.itemOf[e]], b.Elements[i].Cost)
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
	result, err := bins.Solve(ctx, b.problem, settings)
	if result.In == nil {
		return Outcome{Bound: result.Bound}, err
	}
	in, chosen := make([]bool, len(b.origin)), slices.Clone(b.fallbacks)
	for k, e := range b.elements {
		if result.In[k] {
			chosen[b.itemOf[e]] = e
		}
	}
	for _, e := range chosen {
		if e != none {
			in[e] = true
		}
	}
	return Outcome{b.selection(in), result.Bound}, err
}
