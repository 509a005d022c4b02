package fold

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Tree is an instance whose rows have all become part of its tree.
type Tree struct {
	settled *Settled
	folded
	isInfeasible bool // folding has already shown it
}

// folded is a tree over the open elements. Under Minimize, their profits are their weights in the target.
type folded struct {
	limits.Problem
	minimize bool
	spent    int64 // by the elements that are taken
	target   int64 // under Minimize, the least profit
}

// folding is a tree in the making. Until it is arranged, its groups are numbered as the family's sets.
type folding struct {
	Tree
	family    *family
	mayTarget bool

	counts    []openRow
	limits    []openRow
	conflicts []conflict
}

// AsTree returns the instance as a tree, or false if some row does not fit one.
func (s *Settled) AsTree() (*Tree, bool) {
	f := newFolding(s)
	for row := range s.Rows {
		if f.isInfeasible {
			break
		}
		if !f.sort(row) {
			return nil, false
		}
	}
	if f.isInfeasible || !f.adoptGroups() {
		return &Tree{isInfeasible: true}, true
	}
	if !f.nestCounts() || !f.nestConflicts() || !f.nestLimits() {
		return nil, false
	}
	f.arrange()
	t := f.Tree // a copy, which lets the rows go
	return &t, true
}

func newFolding(s *Settled) *folding {
	f := &folding{Tree: Tree{settled: s, isInfeasible: s.spent > s.Budget}, mayTarget: s.Minimize}
	f.minimize, f.spent = s.Minimize, s.spent
	f.Elements = make([]limits.Element, len(s.origin))
	var costs int64
	for e, i := range s.origin {
		item := &s.Elements[i]
		f.Elements[e], costs = limits.Element{Cost: item.Cost, Group: item.Group}, costs+item.Cost
		if !s.Minimize {
			f.Elements[e].Profit = item.Profit
		}
	}
	if !s.Minimize {
		f.Settled = s.earned
	}
	f.Groups = []limits.Group{{Cap: len(s.origin), Limit: min(s.Budget-s.spent, costs)}}
	return f
}

// sort files a row by its kind, and reports false if it is of none that can fold.
func (f *folding) sort(c Row) bool {
	r := reachOf(c, f.settled.fates)
	f.isInfeasible = r.min > r.max
	if f.isInfeasible || !r.canBind() {
		return true
	}
	row := f.settled.open(c, r)
	least, most, isCount := row.asCount()
	limit, isLimit := f.asLimit(row)
	switch {
	case isCount && len(row.members) == 2 && least == 0 && most == 1:
		f.conflicts = append(f.conflicts, conflict{row.members[0], row.members[1]})
	case isLimit && limit >= f.Groups[0].Limit:
	case isCount:
		f.counts = append(f.counts, row)
	case isLimit:
		f.limits = append(f.limits, row)
	default:
		return f.takeAsTarget(row)
	}
	return true
}

// takeAsTarget reports whether a row that fits nowhere else can be the one target of a least-cost model.
func (f *folding) takeAsTarget(row openRow) bool {
	if !f.mayTarget || row.hasMax {
		return false
	}
	f.mayTarget, f.target = false, row.min
	for i, e := range row.members {
		f.Elements[e].Profit = row.weights[i]
	}
	return true
}

// adoptGroups starts the family with the groups that can bind, so that a row may cross the others.
// It reports false if some group's bounds cannot be met.
func (f *folding) adoptGroups() bool {
	bounds, isFeasible := f.settled.openBounds()
	if !isFeasible {
		return false
	}
	sets, parents := make([]int32, len(bounds)), []int32{0}
	for g, b := range bounds {
		if g > 0 {
			sets[g] = sets[f.settled.Groups[g].Parent]
		}
		if !b.canBind() {
			continue
		}
		if g > 0 {
			parents = append(parents, sets[g])
			sets[g] = int32(len(parents) - 1)
		}
		f.bound(int(sets[g]), b.least, b.most)
	}
	innermost := make([]int32, len(f.Elements))
	for e, element := range f.Elements {
		innermost[e] = sets[element.Group]
	}
	f.family = newFamily(innermost, parents)
	return true
}

// group returns the bounds of a set, which may be the family's newest.
func (f *folding) group(set int) *limits.Group {
	if set == len(f.Groups) {
		f.Groups = append(f.Groups, limits.Group{Cap: len(f.Elements), Limit: noLimit})
	}
	return &f.Groups[set]
}

// noLimit is the Limit of a group that has none.
const noLimit = ceiling - 1

func (f *folding) bound(set, least, most int) {
	group := f.group(set)
	group.Min, group.Cap = max(group.Min, least), min(group.Cap, most)
}

// nestCounts takes last the rows that have another way to fold: as a limit on equal costs, or as the target.
func (f *folding) nestCounts() bool {
	for _, takesFlexible := range []bool{false, true} {
		for _, row := range f.counts {
			_, isLimit := f.asLimit(row)
			if isFlexible := isLimit || !row.hasMax; isFlexible != takesFlexible {
				continue
			}
			switch set, nests := f.family.add(row.members); {
			case nests:
				least, most, _ := row.asCount()
				f.bound(set, least, most)
			case isLimit:
				f.limits = append(f.limits, row)
			case !f.takeAsTarget(row):
				return false
			}
		}
	}
	return true
}

// nestLimits passes over the elements that cost nothing, as a limit is the same with or without them.
func (f *folding) nestLimits() bool {
	f.family.countOnly(func(e int) bool { return f.Elements[e].Cost > 0 })
	for _, row := range f.limits {
		set, nests := f.family.add(row.members)
		if !nests {
			return false
		}
		limit, _ := f.asLimit(row)
		f.group(set).Limit = min(f.group(set).Limit, limit)
	}
	return true
}

// arrange numbers the groups so that each comes after its parent.
func (f *folding) arrange() {
	groups, number := make([]limits.Group, len(f.Groups)), make([]int, len(f.Groups))
	for g, set := range f.family.topDown() {
		groups[g], number[set] = f.Groups[set], g
		groups[g].Parent = number[f.family.above(set)]
	}
	f.Groups = groups
	for e := range f.Elements {
		f.Elements[e].Group = number[f.family.innermost(e)]
	}
}

func (f folded) hasLimits() bool {
	return slices.ContainsFunc(f.Groups[1:], func(g limits.Group) bool { return g.Limit < f.Groups[0].Limit })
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
