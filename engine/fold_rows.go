package engine

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// reach is what a constraint's sum can still be, once some elements are settled.
type reach struct {
	settled     int64 // the sum over the elements that are taken
	least, most int64
	min, max    int64 // the constraint's bounds, or those two where they are tighter
}

func reachOf(c Constraint, fates []problem.Fate) reach {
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

// forcedFates settles the required and excluded elements, and those that one constraint alone decides.
// It stops after a few rounds, which keeps it linear: a longer chain of consequences is left to the search.
func (instance Instance) forcedFates() []problem.Fate {
	fates := make([]problem.Fate, len(instance.Elements))
	for i, e := range instance.Elements {
		if e.Required || e.Excluded {
			fates[i] = problem.As(e.Required)
		}
	}
	const rounds = 4
	for round, changed := 0, true; changed && round < rounds; round++ {
		changed = false
		for _, c := range instance.Constraints {
			changed = force(c, fates) || changed
		}
	}
	return fates
}

// force settles each element whose weight is more than the constraint has to spare on one side.
func force(c Constraint, fates []problem.Fate) (changed bool) {
	r := reachOf(c, fates)
	if r.min > r.max {
		return false
	}
	for _, term := range c.Terms {
		switch size := magnitude(term.Weight); {
		case fates[term.Element] != problem.Open:
		case size > r.max-r.least:
			fates[term.Element], changed = problem.As(term.Weight < 0), true
		case size > r.most-r.min:
			fates[term.Element], changed = problem.As(term.Weight > 0), true
		}
	}
	return changed
}

// openRow is a constraint over the open elements, which it names by their place among those.
// It has no weight of zero, and its first is positive unless its weights differ in sign.
type openRow struct {
	members        []int32
	weights        []int64
	min, max       int64
	hasMin, hasMax bool // that side can bind
}

func (f *folding) open(c Constraint, r reach) openRow {
	row := openRow{
		members: make([]int32, 0, len(c.Terms)), weights: make([]int64, 0, len(c.Terms)),
		min: r.min - r.settled, max: r.max - r.settled, hasMin: r.min > r.least, hasMax: r.max < r.most,
	}
	sign := int64(1)
	if r.most == r.settled {
		sign, row.min, row.max, row.hasMin, row.hasMax = -1, -row.max, -row.min, row.hasMax, row.hasMin
	}
	for _, term := range c.Terms {
		if f.fates[term.Element] == problem.Open && term.Weight != 0 {
			row.members, row.weights = append(row.members, f.place[term.Element]), append(row.weights, sign*term.Weight)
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

// asLimit returns the limit on the members' cost, if the weights are in proportion to the costs.
func (f *folding) asLimit(row openRow) (limit int64, ok bool) {
	weight, cost := row.weights[0], f.Elements[row.members[0]].Cost
	if row.hasMin || cost == 0 {
		return 0, false
	}
	for i, e := range row.members {
		if wide.Mul(row.weights[i], cost) != wide.Mul(f.Elements[e].Cost, weight) {
			return 0, false
		}
	}
	return wide.Mul(row.max, cost).Div(weight), true
}
