package problem

// Fate is what a restriction does with an element.
type Fate uint8

// The fates.
const (
	Open Fate = iota
	Take
	Leave
)

// As returns the fate that takes an element that is in a selection, and leaves one that is not.
func As(in bool) Fate {
	if in {
		return Take
	}
	return Leave
}

// tally is what a group holds once the fates are applied.
type tally struct {
	open, taken    int32 // open counts its own elements, taken its subgroups' too
	demand, supply int32 // the least and most that its contents can give
	min, cap       int32
	remains        bool
	owner          int32 // the group of the new problem that gets its elements
}

// Restrict returns the problem that is left when elements are settled and the groups get the
// given bounds. Groups that can no longer bind are dissolved into their parents.
// It reports false if the bounds cannot be met or the taken elements exceed the budget.
func (p *Problem) Restrict(fates []Fate, bounds []Group) (*Problem, bool) {
	q, feasible := arrange(fates, bounds)
	if !feasible {
		return nil, false
	}
	q.Budget = p.Budget
	q.Settled = p.Settled
	q.source = p
	return q.withValues(func(i int32) (cost, profit int64) { return p.Cost[i], p.Profit[i] })
}

// arrange starts a problem with the groups that remain, and the indexes of its open and taken elements.
func arrange(fates []Fate, bounds []Group) (*Problem, bool) {
	tallies, ok := tallyGroups(fates, bounds)
	if !ok {
		return nil, false
	}
	p := &Problem{outer: len(fates)}
	p.index = make([]int32, p.adoptGroups(bounds, tallies))
	p.taken = make([]int32, 0, tallies[len(bounds)-1].taken)
	for g, old := range bounds {
		group := &p.Groups[tallies[g].owner]
		for i := old.Start; i < old.End; i++ {
			switch fates[i] {
			case Take:
				p.taken = append(p.taken, i)
			case Open:
				p.index[group.End] = i
				group.End++
			}
		}
	}
	return p, true
}

// withValues finishes an arranged problem with its costs and profits, unless the taken elements exceed the budget.
func (p *Problem) withValues(values func(index int32) (cost, profit int64)) (*Problem, bool) {
	for _, i := range p.taken {
		cost, profit := values(i)
		p.Budget -= cost
		p.Settled += profit
	}
	if p.Budget < 0 {
		return nil, false
	}
	p.Cost, p.Profit = make([]int64, len(p.index)), make([]int64, len(p.index))
	for e, i := range p.index {
		p.Cost[e], p.Profit[e] = values(i)
	}
	// No selection can spend the part of the budget that the costs' divisor does not reach.
	p.Budget -= p.Budget % divisor(p.Cost)
	p.Step = divisor(p.Profit)
	return p, true
}

func tallyGroups(fates []Fate, bounds []Group) ([]tally, bool) {
	tallies := make([]tally, len(bounds))
	for g, group := range bounds {
		t := &tallies[g]
		var counts [4]int32
		for _, fate := range fates[group.Start:group.End] {
			counts[fate&3]++
		}
		t.open = counts[Open]
		t.taken += counts[Take]
		t.supply += t.open
		t.min, t.cap = max(group.Min-t.taken, t.demand), min(group.Cap-t.taken, t.supply)
		if t.min > t.cap {
			return nil, false
		}
		t.remains = t.min > t.demand || t.cap < t.supply
		if group.Parent >= 0 {
			parent := &tallies[group.Parent]
			parent.taken += t.taken
			parent.demand += t.min
			parent.supply += t.cap
		}
	}
	return tallies, true
}

// adoptGroups gives p the groups that remain, with room for their elements, and counts those.
func (p *Problem) adoptGroups(bounds []Group, tallies []tally) (open int32) {
	root := len(bounds) - 1
	for g := range tallies {
		if t := &tallies[g]; t.remains || g == root {
			t.owner = int32(len(p.Groups))
			p.Groups = append(p.Groups, Group{Parent: -1, Min: t.min, Cap: t.cap, Need: t.min - t.demand, Loose: !t.remains})
		}
	}
	for g := root; g >= 0; g-- {
		t := &tallies[g]
		if g < root {
			if above := tallies[bounds[g].Parent].owner; t.remains {
				p.Groups[t.owner].Parent = above
			} else {
				t.owner = above
			}
		}
		p.Groups[t.owner].End += t.open
		open += t.open
	}
	layOut(p.Groups)
	return open
}
