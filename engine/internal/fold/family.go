package fold

import "slices"

// family is a growing tree of sets, of which any two are disjoint or one holds the other.
// Its sets are numbered in the order of their making, from the root at 0.
type family struct {
	elements int32
	parent   []int32 // of each element, and then of each set
	width    []int32 // by set: how many of its own elements and subsets count
	hits     []int32 // by set, during add: how many of those the new set holds
	items    []int32
}

// newFamily returns the family whose elements and sets have the given parents. The root's is ignored,
// and no other set may be empty.
func newFamily(ofElements, ofSets []int32) *family {
	f := &family{elements: int32(len(ofElements)), width: make([]int32, len(ofSets)), hits: make([]int32, len(ofSets))}
	f.parent = append(append(f.parent, ofElements...), ofSets...)
	f.countOnly(func(int) bool { return true })
	return f
}

// countOnly lets later sets pass over the other elements, which may then fall on either side of them.
func (f *family) countOnly(counts func(element int) bool) {
	clear(f.width)
	for e := range int(f.elements) {
		if !counts(e) {
			continue
		}
		set := f.parent[e]
		for f.width[set]++; f.width[set] == 1 && set > 0; f.width[set]++ {
			set = f.parent[f.elements+set]
		}
	}
}

// add returns the set that has just these members, which it makes if it is new. It reports false,
// and changes nothing, if that would cross another. There must be some members, all of which count.
func (f *family) add(members []int32) (set int, nests bool) {
	// A set that the members fill is one more item, until only the largest are left.
	items := f.items[:0]
	items = append(items, members...)
	for i := 0; i < len(items); i++ {
		up := f.parent[items[i]]
		f.hits[up]++
		if f.hits[up] == f.width[up] && up > 0 {
			items = append(items, f.elements+up)
		}
	}
	f.items = items
	var largest []int32
	for _, item := range items {
		if up := f.parent[item]; f.hits[up] < f.width[up] {
			largest = append(largest, item)
		}
	}
	for _, item := range items {
		f.hits[f.parent[item]] = 0
	}
	return f.gather(largest)
}

func (f *family) gather(items []int32) (set int, nests bool) {
	switch {
	case len(items) == 0:
		return 0, true
	case len(items) == 1 && items[0] > f.elements:
		return int(items[0] - f.elements), true
	}
	up := f.parent[items[0]]
	for _, item := range items {
		if f.parent[item] != up {
			return 0, false
		}
	}
	set = len(f.width)
	for _, item := range items {
		f.parent[item] = int32(set)
	}
	f.width[up] -= int32(len(items) - 1)
	f.parent = append(f.parent, up)
	f.width = append(f.width, int32(len(items)))
	f.hits = append(f.hits, 0)
	return set, true
}

// innermost returns the smallest set that holds an element.
func (f *family) innermost(element int) int { return int(f.parent[element]) }

// above returns the next larger set. It means nothing for the root.
func (f *family) above(set int) int { return int(f.parent[int(f.elements)+set]) }

// topDown lists the sets so that each comes after its parent.
func (f *family) topDown() []int {
	order, listed := make([]int, 1, len(f.width)), make([]bool, len(f.width))
	listed[0] = true
	for set := range f.width {
		first := len(order)
		for ; !listed[set]; set = f.above(set) {
			order, listed[set] = append(order, set), true
		}
		slices.Reverse(order[first:])
	}
	return order
}
