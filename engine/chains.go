package engine

import (
	"math"
	"slices"
)

// dropChains tries the idle elements that many others require, and reports whether it dropped any.
//
// To try each by itself would take quadratic time on a chain. But all that goes with an element also
// goes with the one that it requires. So one climb up a chain tries all its elements, and undoes nothing on the way.
func (t *tidying) dropChains(elements []int) (hasDropped bool) {
	slices.Sort(elements)
	elements = slices.DeleteFunc(slices.Compact(elements), func(i int) bool { return t.held[i] != 1 })
	order, above := t.chains(elements)
	isTried := make([]bool, len(elements))
	for _, k := range order {
		before, isBlocked := t.value(), false
		for ; k != noElement && !isTried[k] && t.goesOn(); k = above[k] {
			isTried[k] = true
			if isBlocked = isBlocked || !t.remove(elements[k], math.MaxInt); isBlocked || len(t.changes) == 0 {
				continue
			}
			if t.holds(before) {
				t.keep()
				before, hasDropped = t.value(), true
			}
		}
		t.undo()
	}
	return hasDropped
}

// chains cuts some ascending elements into chains that are as long as they can be. By their positions,
// it returns an order in which each chain's foot comes first, and for each the next one up or noElement.
func (t *tidying) chains(elements []int) (order, above []int) {
	above = make([]int, len(elements))
	waiting := make([]int, len(elements)) // how many that require it are not yet in the order
	for k, i := range elements {
		if above[k] = t.solePrerequisite(i, elements); above[k] != noElement {
			waiting[above[k]]++
		}
	}
	for k, count := range waiting {
		if count == 0 {
			order = append(order, k)
		}
	}
	for next := 0; next < len(order); next++ {
		k := order[next]
		if above[k] == noElement {
			continue
		}
		// Only the last to arrive, whose chain is the longest, climbs on.
		if waiting[above[k]]--; waiting[above[k]] == 0 {
			order = append(order, above[k])
		} else {
			above[k] = noElement
		}
	}
	for k, count := range waiting {
		if count > 0 { // it is on a cycle
			order = append(order, k)
		}
	}
	return order, above
}

// solePrerequisite returns the position of one of the elements that i cannot do without, or noElement.
func (t *tidying) solePrerequisite(i int, elements []int) int {
	for _, m := range t.of(i) {
		if !t.hangsOnOne(i, m.constraint) {
			continue
		}
		for _, term := range t.Constraints[m.constraint].Terms {
			if k, isAmong := slices.BinarySearch(elements, term.Element); isAmong && term.Element != i {
				return k
			}
		}
	}
	return noElement
}
