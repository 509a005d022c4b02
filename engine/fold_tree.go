package engine

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/limits/laminar"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// folded is an instance whose constraints have all become part of its tree. It holds only the open
// elements. Under Minimize, their profits are their weights in the target.
type folded struct {
	limits.Problem
	origin     []int // each open element's index in the instance
	fates      []problem.Fate
	spent      int64 // by the elements that are taken
	target     int64 // under Minimize, the least profit
	infeasible bool  // folding has already shown it
}

// folding is a folded instance in the making. Until it is arranged, its groups are numbered as the family's sets.
type folding struct {
	folded
	place     []int32 // each element's index among the open ones
	family    *laminar.Family
	mayTarget bool

	counts    []openRow
	limits    []openRow
	conflicts []conflict
}

// fold returns the instance as a tree, or false if some constraint does not fit one.
func (instance Instance) fold() (folded, bool) {
	f := &folding{mayTarget: instance.Minimize}
	f.settle(instance)
	for _, c := range instance.Constraints {
		if !f.infeasible && !f.sort(c) {
			return folded{}, false
		}
	}
	f.adoptGroups(instance)
	if f.infeasible {
		return f.folded, true
	}
	if !f.nestCounts() || !f.nestConflicts() || !f.nestLimits() {
		return folded{}, false
	}
	f.arrange()
	return f.folded, true
}

func (f *folding) settle(instance Instance) {
	n := len(instance.Elements)
	f.fates, f.place = instance.forcedFates(), make([]int32, n)
	f.Elements, f.origin = make([]limits.Element, 0, n), make([]int, 0, n)
	var costs int64
	for i, e := range instance.Elements {
		if instance.Minimize {
			e.Profit = 0
		}
		switch f.fates[i] {
		case problem.Take:
			f.spent, f.Settled = f.spent+e.Cost, f.Settled+e.Profit
		case problem.Open:
			f.place[i], costs = int32(len(f.origin)), costs+e.Cost
			f.Elements, f.origin = append(f.Elements, limits.Element{Cost: e.Cost, Profit: e.Profit, Group: e.Group}), append(f.origin, i)
		}
	}
	f.Groups = []limits.Group{{Cap: len(f.origin), Limit: min(instance.Budget-f.spent, costs)}}
	f.infeasible = f.spent > instance.Budget
}

// sort files a constraint by its kind, and reports false if it is of none that can fold.
func (f *folding) sort(c Constraint) bool {
	r := reachOf(c, f.fates)
	f.infeasible = r.min > r.max
	if f.infeasible || r.min == r.least && r.max == r.most {
		return true
	}
	row := f.open(c, r)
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

// adoptGroups starts the family with the groups that can bind, so that a constraint may cross the others.
func (f *folding) adoptGroups(instance Instance) {
	groups := instance.Groups
	if len(groups) == 0 {
		groups = []Group{{Cap: NoCap}}
	}
	open, taken := instance.groupSizes(f.origin), instance.groupSizes(f.selection(nil))
	sets, parents := make([]int32, len(groups)), []int32{0}
	for g, group := range groups {
		least, most := max(group.Min-taken[g], 0), open[g]
		if group.Cap != NoCap {
			most = min(most, group.Cap-taken[g])
		}
		f.infeasible = f.infeasible || least > most
		if g > 0 {
			sets[g] = sets[group.Parent]
		}
		if open[g] == 0 || least == 0 && most == open[g] {
			continue
		}
		if g > 0 {
			parents = append(parents, sets[g])
			sets[g] = int32(len(parents) - 1)
		}
		f.bound(int(sets[g]), least, most)
	}
	innermost := make([]int32, len(f.Elements))
	for e, element := range f.Elements {
		innermost[e] = sets[element.Group]
	}
	f.family = laminar.New(innermost, parents)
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
			switch set, nests := f.family.Add(row.members); {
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
	f.family.CountOnly(func(e int) bool { return f.Elements[e].Cost > 0 })
	for _, row := range f.limits {
		set, nests := f.family.Add(row.members)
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
	for g, set := range f.family.TopDown() {
		groups[g], number[set] = f.Groups[set], g
		groups[g].Parent = number[f.family.Parent(set)]
	}
	f.Groups = groups
	for e := range f.Elements {
		f.Elements[e].Group = number[f.family.Innermost(e)]
	}
}

// selection lists, by the instance's indexes, the elements that are taken and the open ones that are marked.
func (f folded) selection(in []bool) []int {
	all := make([]bool, len(f.fates))
	for i, fate := range f.fates {
		all[i] = fate == problem.Take
	}
	for e, chosen := range in {
		all[f.origin[e]] = chosen
	}
	return marked(all)
}

func (f folded) hasLimits() bool {
	return slices.ContainsFunc(f.Groups[1:], func(g limits.Group) bool { return g.Limit < f.Groups[0].Limit })
}
