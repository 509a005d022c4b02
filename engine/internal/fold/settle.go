package fold

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Settled is an instance in which the elements that have no choice are taken or left. The others are open.
type Settled struct {
	Instance
	fates         []problem.Fate
	origin        []int   // each open element's index in the instance
	place         []int32 // each element's index among the open ones
	spent, earned int64   // by the elements that are taken
}

// Settle is the first step towards any form.
func (instance Instance) Settle() *Settled {
	n := len(instance.Elements)
	s := &Settled{Instance: instance, fates: instance.forcedFates(), origin: make([]int, 0, n), place: make([]int32, n)}
	for i, e := range instance.Elements {
		switch s.fates[i] {
		case problem.Take:
			s.spent, s.earned = s.spent+e.Cost, s.earned+e.Profit
		case problem.Open:
			s.place[i], s.origin = int32(len(s.origin)), append(s.origin, i)
		}
	}
	return s
}

func (s *Settled) scoreOf(i int) int64 {
	if s.Minimize {
		return -s.Elements[i].Cost
	}
	return s.Elements[i].Profit
}

func (s *Settled) settledScore() int64 {
	if s.Minimize {
		return -s.spent
	}
	return s.earned
}

// selection marks, by the instance's indexes, the elements that are taken and the open ones that are marked.
func (s *Settled) selection(in []bool) []bool {
	all := make([]bool, len(s.fates))
	for i, fate := range s.fates {
		all[i] = fate == problem.Take
	}
	for e, chosen := range in {
		all[s.origin[e]] = chosen
	}
	return all
}

// openBound is how many open elements a group holds, and how many of those it may select.
type openBound struct{ open, least, most int }

func (b openBound) canBind() bool { return b.open > 0 && (b.least > 0 || b.most < b.open) }

// openBounds reports false if some group's bounds cannot be met.
func (s *Settled) openBounds() (bounds []openBound, isFeasible bool) {
	bounds, taken := make([]openBound, len(s.Groups)), make([]int, len(s.Groups))
	for i, e := range s.Elements {
		switch s.fates[i] {
		case problem.Take:
			taken[e.Group]++
		case problem.Open:
			bounds[e.Group].open++
		}
	}
	for g, group := range slices.Backward(s.Groups) {
		b := &bounds[g]
		b.least, b.most = max(group.Min-taken[g], 0), min(group.Cap-taken[g], b.open)
		if b.least > b.most {
			return nil, false
		}
		if g > 0 {
			bounds[group.Parent].open += b.open
			taken[group.Parent] += taken[g]
		}
	}
	return bounds, true
}

// reach is what a row's sum can still be, once some elements are settled.
type reach struct {
	settled     int64 // the sum over the elements that are taken
	least, most int64
	min, max    int64 // the row's bounds, or those two where they are tighter
}

func (r reach) canBind() bool { return r.min > r.least || r.max < r.most }

func reachOf(c Row, fates []problem.Fate) reach {
	var r reach
	for _, term := range c.Terms {
		switch fates[term.Element] {
		case problem.Take:
			r.settled += term.Weight
		case problem.Open:
			r.least, r.most = r.least+min(term.Weight, 0), r.most+max(term.Weight, 0)
		}
	}
	r.least, r.most = r.least+r.settled, r.most+r.settled
	r.min, r.max = max(c.Min, r.least), min(c.Max, r.most)
	return r
}

// forcedFates settles the required and excluded elements, and those that one row alone decides.
// It stops after a few rounds, which keeps it linear: a longer chain of consequences is left to the search.
func (instance Instance) forcedFates() []problem.Fate {
	fates := make([]problem.Fate, len(instance.Elements))
	for i, e := range instance.Elements {
		fates[i] = e.Fate
	}
	const rounds = 4
	for round, changed := 0, true; changed && round < rounds; round++ {
		changed = false
		for c := range instance.Rows {
			changed = force(c, fates) || changed
		}
	}
	return fates
}

// force settles each element whose weight is more than the row has to spare on one side.
func force(c Row, fates []problem.Fate) (changed bool) {
	r := reachOf(c, fates)
	if r.min > r.max {
		return false
	}
	for _, term := range c.Terms {
		switch size := integer.Abs(term.Weight); {
		case fates[term.Element] != problem.Open:
		case size > r.max-r.least:
			fates[term.Element], changed = problem.As(term.Weight < 0), true
		case size > r.most-r.min:
			fates[term.Element], changed = problem.As(term.Weight > 0), true
		}
	}
	return changed
}

// openRow is a row over the open elements, which it names by their place among those.
// It has no weight of zero, and its first is positive unless its weights differ in sign.
type openRow struct {
	members        []int32
	weights        []int64
	min, max       int64
	hasMin, hasMax bool // that side can bind
}

func (s *Settled) open(c Row, r reach) openRow {
	row := openRow{
		members: make([]int32, 0, len(c.Terms)), weights: make([]int64, 0, len(c.Terms)),
		min: r.min - r.settled, max: r.max - r.settled, hasMin: r.min > r.least, hasMax: r.max < r.most,
	}
	sign := int64(1)
	if r.most == r.settled {
		sign = -1
		row.min, row.max = -row.max, -row.min
		row.hasMin, row.hasMax = row.hasMax, row.hasMin
	}
	for _, term := range c.Terms {
		if s.fates[term.Element] == problem.Open && term.Weight != 0 {
			row.members = append(row.members, s.place[term.Element])
			row.weights = append(row.weights, sign*term.Weight)
		}
	}
	return row
}

// asCount returns the bounds on the number of members, if all weights are equal.
func (row openRow) asCount() (least, most int, ok bool) {
	weight := row.weights[0]
	if slices.ContainsFunc(row.weights, func(w int64) bool { return w != weight }) {
		return 0, 0, false
	}
	return int((row.min + weight - 1) / weight), int(row.max / weight), true
}

// isFeasible reports whether a selection keeps to the budget, the groups and the rows.
func (instance Instance) isFeasible(in []bool) bool {
	left, sizes := instance.Budget, make([]int, len(instance.Groups))
	for i, e := range instance.Elements {
		if in[i] {
			left -= e.Cost
			sizes[e.Group]++
		}
	}
	for g, group := range slices.Backward(instance.Groups) {
		if sizes[g] < group.Min || sizes[g] > group.Cap {
			return false
		}
		sizes[group.Parent] += sizes[g]
	}
	for row := range instance.Rows {
		var sum int64
		for _, term := range row.Terms {
			if in[term.Element] {
				sum += term.Weight
			}
		}
		if sum < row.Min || sum > row.Max {
			return false
		}
	}
	return left >= 0
}
