package whatif

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
)

// nearestFlip returns the best feasible selection that makes the other choice for one element and
// for at most one more, or nil. A solve that starts from it keeps it unless something is better,
// so where many selections tie, the explanation is a single swap rather than a reshuffle.
// The instance must have no columns beside the model's entries.
func nearestFlip(instance engine.Instance, from engine.Solution, flipped int) *engine.Solution {
	if instance.Elements[flipped].Excluded { // it may have no number of units that it can take
		return nil
	}
	chosen := marks(instance, from.Selected)
	chosen[flipped] = !chosen[flipped]
	step := -1 // what the flip does to a count; its partner does the opposite
	if chosen[flipped] {
		step = 1
	}
	brokenBounds, moreBounds := groupsToBalance(instance, chosen, -step)
	e := instance.Elements[flipped]
	cost, profit := from.Cost+int64(step)*e.Cost, from.Profit+int64(step)*e.Profit

	brokenRows, moreRows := partnersForRows(instance, chosen, int64(-step))
	isBetter := func(a, b engine.Solution) bool {
		if instance.Minimize {
			return a.Cost < b.Cost
		}
		return a.Profit > b.Profit
	}

	var nearest *engine.Solution
	if brokenBounds == 0 && brokenRows == 0 && cost <= instance.Budget {
		nearest = &engine.Solution{Cost: cost, Profit: profit}
	}
	partner := -1
	for i, other := range instance.Elements {
		canSwap := i != flipped && chosen[i] == chosen[flipped] && !other.Required && !other.Excluded
		mendsAll := brokenBounds+moreBounds[other.Group] == 0 && brokenRows+moreRows[i] == 0
		if !canSwap || !mendsAll {
			continue
		}
		swapped := engine.Solution{Cost: cost - int64(step)*other.Cost, Profit: profit - int64(step)*other.Profit}
		if swapped.Cost <= instance.Budget && (nearest == nil || isBetter(swapped, *nearest)) {
			nearest, partner = new(swapped), i
		}
	}
	if nearest == nil {
		return nil
	}
	nearest.Selected = toggled(from.Selected, flipped)
	if partner >= 0 {
		nearest.Selected = toggled(nearest.Selected, partner)
	}
	return nearest
}

// groupsToBalance counts the bounds that are broken, and for each group how many more
// are once one of its own elements is added (step 1) or dropped (step -1).
func groupsToBalance(instance engine.Instance, chosen []bool, step int) (total int, more []int) {
	counts := countByGroup(instance, chosen)
	more = make([]int, len(counts))
	for g, group := range instance.Groups {
		if g > 0 {
			more[g] = more[group.Parent]
		}
		if !holds(group, counts[g]) {
			total++
			more[g]--
		}
		if !holds(group, counts[g]+step) {
			more[g]++
		}
	}
	return total, more
}

// partnersForRows is [groupsToBalance] for the instance's constraints, and for each element.
func partnersForRows(instance engine.Instance, chosen []bool, step int64) (total int, more []int) {
	more = make([]int, len(chosen))
	for _, row := range instance.Constraints {
		breaks := func(sum int64) int {
			if sum < row.Min || sum > row.Max {
				return 1
			}
			return 0
		}
		var sum int64
		for _, term := range row.Terms {
			if chosen[term.Element] {
				sum += term.Weight
			}
		}
		total += breaks(sum)
		for _, term := range row.Terms {
			more[term.Element] += breaks(sum+step*term.Weight) - breaks(sum)
		}
	}
	return total, more
}

// marks says of each of an instance's elements whether a list holds it.
func marks(instance engine.Instance, selected []int) []bool {
	chosen := make([]bool, len(instance.Elements))
	for _, i := range selected {
		chosen[i] = true
	}
	return chosen
}

func holds(group engine.Group, count int) bool {
	return count >= group.Min && (group.Cap == engine.NoCap || count <= group.Cap)
}

// toggled returns a copy of an ascending list with a member added or removed.
func toggled(list []int, member int) []int {
	at, found := slices.BinarySearch(list, member)
	if found {
		return slices.Concat(list[:at], list[at+1:])
	}
	return slices.Concat(list[:at], []int{member}, list[at:])
}

// countByGroup counts, for each group with its subgroups, the elements that are chosen.
func countByGroup(instance engine.Instance, chosen []bool) []int {
	counts := make([]int, len(instance.Groups))
	for i, e := range instance.Elements {
		if chosen[i] {
			counts[e.Group]++
		}
	}
	for g := len(counts) - 1; g > 0; g-- {
		counts[instance.Groups[g].Parent] += counts[g]
	}
	return counts
}
