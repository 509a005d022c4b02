package engine

import (
	"github.com/blm-lang/blmc/engine/internal/supply"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// units is the elements whose copies may be selected only along with a flag. The row that ties the two
// fits no tree, but the pair does in one of two ways. A flag that is just like one more copy is merged
// with the copies. Otherwise, as with a fixed cost, a least quantity or a cap, each count is listed.
type units struct {
	Instance
	roles        []role // by element; nil if there is no tie
	partners     []int  // by element: a flag's copies, or the copies' flag
	ties         []bool // by constraint
	alternatives int64  // how many counts are listed
}

type role uint8

const (
	ownBatches role = iota
	mergedFlag
	listedFlag
	tiedCopies
)

// mostAlternatives bounds the counts that are listed. Beyond it, the search takes the instance.
const mostAlternatives = 1 << 17

func (u *units) roleOf(i int) role {
	if u.roles == nil {
		return ownBatches
	}
	return u.roles[i]
}

func (u *units) isTie(c int) bool { return u.ties != nil && u.ties[c] }

func (instance Instance) findUnits() units {
	u := units{Instance: instance}
	for c, constraint := range instance.Constraints {
		flag, extra, isTie := instance.asTie(constraint)
		if !isTie || u.roleOf(flag) != ownBatches || u.roleOf(extra) != ownBatches {
			continue
		}
		if u.roles == nil {
			u.roles, u.partners = make([]role, len(instance.Elements)), make([]int, len(instance.Elements))
			u.ties = make([]bool, len(instance.Constraints))
		}
		u.roles[flag], u.roles[extra] = mergedFlag, tiedCopies
		u.partners[flag], u.partners[extra] = extra, flag
		u.ties[c] = true
	}
	if u.roles != nil {
		u.markListed()
	}
	return u
}

// asTie reports whether a constraint lets an element in NoGroup have copies only with a flag that is
// in a group. It passes over a tie that is settled, as folding deals with that by itself.
func (instance Instance) asTie(constraint Constraint) (flag, extra int, isTie bool) {
	if len(constraint.Terms) != 2 {
		return 0, 0, false
	}
	if extra = instance.dependent(constraint); extra == noElement {
		return 0, 0, false
	}
	flag = constraint.Terms[0].Element + constraint.Terms[1].Element - extra
	isOpen := fateOf(&instance.Elements[flag]) == problem.Open && fateOf(&instance.Elements[extra]) == problem.Open
	return flag, extra, isOpen && instance.Elements[extra].Group == NoGroup && instance.Elements[flag].Group != NoGroup
}

// markListed finds the flags that differ from a copy: in cost or profit, by a group that counts them, or
// in a constraint.
func (u *units) markListed() {
	isCounted := make([]bool, max(1, len(u.Groups)))
	sizes := u.groupSizes(everything(len(u.Elements)))
	for g, group := range u.Groups {
		canBind := group.Min > 0 || group.Cap != NoCap && group.Cap < sizes[g]
		isCounted[g] = canBind || g > 0 && isCounted[group.Parent]
	}
	list := func(flag int) {
		if u.roles[flag] == mergedFlag {
			u.roles[flag] = listedFlag
			u.alternatives = min(u.alternatives+u.mostAffordable(flag)+1, ceiling)
		}
	}
	for i, role := range u.roles {
		flag, extra := &u.Elements[i], &u.Elements[u.partners[i]]
		if role == mergedFlag && (flag.Cost != extra.Cost || flag.Profit != extra.Profit || isCounted[flag.Group]) {
			list(i)
		}
	}
	weights := make([]int64, len(u.Elements)) // within the constraint at hand
	for c, constraint := range u.Constraints {
		if u.ties[c] {
			continue
		}
		for _, term := range constraint.Terms {
			weights[term.Element] = term.Weight
		}
		for _, term := range constraint.Terms {
			if partner := u.partners[term.Element]; u.roles[term.Element] != ownBatches && weights[partner] != term.Weight {
				list(term.Element)
				list(partner)
			}
		}
		for _, term := range constraint.Terms {
			weights[term.Element] = 0
		}
	}
	if u.alternatives > 0 && !u.fitsWhenListed() {
		u.alternatives = ceiling
	}
}

// mostAffordable returns how many copies the budget allows along with a flag.
func (u *units) mostAffordable(flag int) int64 {
	extra := &u.Elements[u.partners[flag]]
	if extra.Cost == 0 {
		return extra.most()
	}
	return min(extra.most(), max(0, u.Budget-u.Elements[flag].Cost)/extra.Cost)
}

// fitsWhenListed reports whether every total stays below the ceiling, although each pair is counted once
// for each alternative.
func (u *units) fitsWhenListed() bool {
	times := func(i int) float64 {
		switch u.roles[i] {
		case listedFlag:
			return float64(u.mostAffordable(i) + 1)
		case tiedCopies:
			most := float64(u.Elements[i].most())
			return most * (most + 1)
		default:
			return float64(u.Elements[i].most())
		}
	}
	total := 0.0
	for i, e := range u.Elements {
		total += times(i) * float64(e.Cost+magnitude(e.Profit))
	}
	for _, constraint := range u.Constraints {
		for _, term := range constraint.Terms {
			total += times(term.Element) * float64(magnitude(term.Weight))
		}
	}
	return total < ceiling/2
}

// usefulCopies returns for each element how many copies some best selection makes do with, counting a
// merged flag as one. An element that is bound by any rule but the budget keeps all its copies.
func (u *units) usefulCopies() []int64 {
	useful, isBound := make([]int64, len(u.Elements)), make([]bool, len(u.Elements))
	for c, constraint := range u.Constraints {
		for _, term := range constraint.Terms {
			isBound[term.Element] = isBound[term.Element] || !u.isTie(c)
		}
	}
	var kinds []supply.Kind
	var elements []int // by kind
	isAll := true      // nothing but the kinds can spend the budget
	for i, e := range u.Elements {
		role := u.roleOf(i)
		if useful[i] = e.most(); role == mergedFlag {
			useful[i] += u.Elements[u.partners[i]].most()
		}
		isUncounted := role == mergedFlag || role == ownBatches && e.Group == NoGroup
		isOpen := !e.Required && !e.Excluded && !isBound[i]
		buysProfit := e.Cost > 0 && e.Profit > 0 && !u.Minimize
		if isUncounted && isOpen && buysProfit {
			kinds = append(kinds, supply.Kind{Cost: e.Cost, Profit: e.Profit, Copies: useful[i]})
			elements = append(elements, i)
		} else if e.Cost > 0 && !e.Excluded && role != tiedCopies || role == listedFlag {
			isAll = false
		}
	}
	for k, copies := range supply.Useful(kinds, u.Budget, isAll) {
		useful[elements[k]] = copies
	}
	return useful
}
