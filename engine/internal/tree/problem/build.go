package problem

// Item is an element of an instance.
type Item struct {
	Cost, Profit int64
	Group        int
	Fate         Fate
}

// Build makes the first problem from an instance of n items. Only Parent, Min and Cap are read
// from its groups, whose root is first and in which parents come before their subgroups.
// It reports false if the bounds cannot be met or the taken items exceed the budget.
func Build(budget int64, groups []Group, n int, item func(int) Item) (*Problem, bool) {
	place, bounds := postOrder(groups), make([]Group, len(groups))
	for g, group := range groups {
		bounds[place[g]] = Group{Parent: -1, Min: group.Min, Cap: group.Cap}
		if g > 0 {
			bounds[place[g]].Parent = place[group.Parent]
		}
	}
	// A counting sort by group. Only indexes are scattered, as each write to a far place misses the cache.
	next := make([]int32, len(groups))
	for i := range n {
		next[item(i).Group]++
	}
	for g, size := range next {
		bounds[place[g]].End = size
	}
	layOut(bounds)
	for g, size := range next {
		group := &bounds[place[g]]
		next[g], group.End = group.Start, group.Start+size
	}
	order, fates := make([]int32, n), make([]Fate, n)
	for i := range n {
		it := item(i)
		order[next[it.Group]] = int32(i)
		if it.Fate != Open {
			fates[next[it.Group]] = it.Fate
		}
		next[it.Group]++
	}
	p, feasible := arrange(fates, bounds)
	if !feasible {
		return nil, false
	}
	for _, indexes := range [][]int32{p.index, p.taken} {
		for k, e := range indexes {
			indexes[k] = order[e]
		}
	}
	p.Budget = budget
	return p.withValues(func(i int32) (cost, profit int64) {
		it := item(int(i))
		return it.Cost, it.Profit
	})
}

// postOrder returns each group's position when every subtree is adjacent and ends with its top.
func postOrder(groups []Group) []int32 {
	size := make([]int32, len(groups))
	for g := len(groups) - 1; g > 0; g-- {
		size[g]++
		size[groups[g].Parent] += size[g]
	}
	place, next := make([]int32, len(groups)), make([]int32, len(groups))
	place[0] = size[0]
	for g := 1; g < len(groups); g++ {
		parent := groups[g].Parent
		next[g] = next[parent]
		next[parent] += size[g]
		place[g] = next[parent] - 1
	}
	return place
}

// layOut takes each group's End as its size, and leaves it an empty span with that much room after it.
func layOut(groups []Group) {
	var start int32
	for g := range groups {
		size := groups[g].End
		groups[g].Start, groups[g].End = start, start
		start += size
	}
}
