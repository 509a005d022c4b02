package engine

import "slices"

// amounts is a selection as the number of copies that it holds of each element.
type amounts []int64

// most returns how many copies of the element there are.
func (e *Element) most() int64 { return max(e.Copies, 1) }

// countAt reads Solution.Counts, where nil stands for one of each.
func countAt(counts []int64, k int) int64 {
	if counts == nil {
		return 1
	}
	return counts[k]
}

func (instance Instance) hasCopies() bool {
	return slices.ContainsFunc(instance.Elements, func(e Element) bool { return e.Copies > 1 })
}

// hasUngrouped reports whether any element is in NoGroup, as all that are derived or have copies are.
func (instance Instance) hasUngrouped() bool {
	return slices.ContainsFunc(instance.Elements, func(e Element) bool { return e.Group == NoGroup })
}

func (instance Instance) amounts(selected []int, counts []int64) amounts {
	held := make(amounts, len(instance.Elements))
	for k, i := range selected {
		held[i] = countAt(counts, k)
	}
	return held
}

// solution holds one copy of each selected element.
func (instance Instance) solution(selected []int) Solution {
	cost, profit := instance.totals(selected, nil)
	return Solution{Selected: selected, Cost: cost, Profit: profit}
}

// selected lists the elements that have any copies.
func (held amounts) selected() []int {
	size := 0
	for _, count := range held {
		size += int(min(count, 1))
	}
	selected := make([]int, 0, size)
	for i, count := range held {
		if count > 0 {
			selected = append(selected, i)
		}
	}
	return selected
}

func (instance Instance) solutionOf(held amounts) Solution {
	s := Solution{Selected: held.selected()}
	if instance.hasCopies() {
		s.Counts = make([]int64, len(s.Selected))
		for k, i := range s.Selected {
			s.Counts[k] = held[i]
		}
	}
	s.Cost, s.Profit = instance.totals(s.Selected, s.Counts)
	return s
}

// holding returns the solution with the selection of another, and with its own status and bound.
func (s Solution) holding(other Solution) Solution {
	s.Selected, s.Counts = other.Selected, other.Counts
	s.Cost, s.Profit = other.Cost, other.Profit
	s.Missing = false
	return s
}

func (instance Instance) totals(selected []int, counts []int64) (cost, profit int64) {
	for k, i := range selected {
		cost += instance.Elements[i].Cost * countAt(counts, k)
		profit += instance.Elements[i].Profit * countAt(counts, k)
	}
	return cost, profit
}

// groupSizes returns how many of the selected each group holds.
func (instance Instance) groupSizes(selected []int) []int {
	sizes := make([]int, max(1, len(instance.Groups)))
	for _, i := range selected {
		if g := instance.Elements[i].Group; g != NoGroup {
			sizes[g]++
		}
	}
	for g := len(sizes) - 1; g > 0; g-- {
		sizes[instance.Groups[g].Parent] += sizes[g]
	}
	return sizes
}

func (constraint Constraint) sum(held amounts) (sum int64) {
	for _, term := range constraint.Terms {
		sum += term.Weight * held[term.Element]
	}
	return sum
}

// marks says of each element whether it is selected.
func (instance Instance) marks(selected []int) []bool {
	in := make([]bool, len(instance.Elements))
	for _, i := range selected {
		in[i] = true
	}
	return in
}

// marked lists the elements that are marked as selected.
func marked(in []bool) []int {
	selected := []int{}
	for i, chosen := range in {
		if chosen {
			selected = append(selected, i)
		}
	}
	return selected
}

// required lists the elements that every selection holds.
func (instance Instance) required() (selected []int) {
	for i, e := range instance.Elements {
		if e.Required {
			selected = append(selected, i)
		}
	}
	return selected
}
