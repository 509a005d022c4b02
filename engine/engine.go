// Package engine picks the most profitable elements that fit one budget and a tree of bounds
// on how many are picked: the budgeted laminar matroid problem. Knapsack, with or without a limit
// on the count, and multiple-choice knapsack are special cases. Rules that do not fit the tree
// are given as linear constraints.
//
// Fill in an [Instance] and call [Solve]. Answers are exact unless [Options] allow less, and are
// checked against the instance before they are returned. The same instance and options give the
// same selection on any number of processors, unless a limit stops the solve.
//
// The package uses only the standard library.
package engine

import (
	"math"
	"strconv"
)

// NoCap is the Cap of a group that has none.
const NoCap = -1

// NoGroup is the Group of an element that no group counts, not even the root.
const NoGroup = -1

// NoMin and NoMax are the bounds of a constraint that is open on that side.
const (
	NoMin int64 = math.MinInt64
	NoMax int64 = math.MaxInt64
)

// Instance asks for the most profitable selection within the budget, every group's bounds and every
// constraint. Costs and the budget are not negative. Neither the costs nor the profits, taken
// without their signs and over all copies, sum to 2^62.
type Instance struct {
	Budget   int64
	Elements []Element
	// Groups is a tree. Groups[0] is its root and holds every element but those in NoGroup;
	// each other group comes after its parent. With no groups, only the budget limits the selection.
	Groups []Group
	// Constraints may cross the groups and each other.
	Constraints []Constraint
	// Minimize asks for the cheapest selection instead. The budget still holds.
	Minimize bool
}

// Element is something to select or leave.
type Element struct {
	Cost, Profit       int64
	Group              int // the innermost group that holds it, or NoGroup
	Required, Excluded bool
	// Derived marks an element whose value follows from the others', such as a running sum or the
	// amount by which a soft bound is passed. It is in NoGroup, has no positive profit, and takes the
	// fewest copies that its constraints allow. Each constraint defines the last of its derived
	// elements, and any others in it must be defined by a constraint whose Min equals its Max.
	Derived bool
	// Copies is how many times the element may be selected, where 0 means once. Its cost, profit and
	// weights are those of one copy, and count that many times toward the bounds on their sums.
	// An element with several copies must be in NoGroup. Required asks for one copy or more.
	Copies int64
}

// Group bounds how many are selected of its own elements and its subgroups' together.
type Group struct {
	Parent   int // ignored for the root
	Min, Cap int // a Cap that is left out is 0, and allows nothing: write NoCap for none
}

// Constraint bounds the sum of the weights of its selected elements. "a requires b or c" has
// the weights 1, −1 and −1 and a Max of 0; "a conflicts with b" has 1 and 1 and a Max of 1.
type Constraint struct {
	// Terms ascend by Element. Their weights, taken without their signs, sum to less than 2^62.
	Terms    []Term
	Min, Max int64 // a bound that is left out is 0: write NoMin or NoMax for none
}

// Term is one element's weight in a constraint.
type Term struct {
	Element int
	Weight  int64
}

// Method is a way to solve.
type Method int

// The methods.
const (
	// Auto is dynamic programming over the few elements that a bound cannot decide. It turns to
	// Search where the constraints do not fit the tree.
	Auto Method = iota
	// Reference is the textbook table over counts and profits, for small trees.
	Reference
	// Search is branch and bound over linear rows. It takes any instance, in no guaranteed time.
	Search
)

// Options tune a solve. The zero value asks for a proven optimum, with no limit on memory.
type Options struct {
	// Epsilon, from 0 to below 1, lets the profit fall short of the optimum by that fraction.
	// Under Minimize it lets the cost exceed the least by that fraction.
	Epsilon float64
	Method  Method
	// MemoryLimit is the most bytes that the solve may hold, or 0 for no limit.
	MemoryLimit int64
	// Start is a selection to begin from. It is ignored unless feasible. If it meets the
	// guarantee it is the answer, less any needless element.
	Start []int
	// StartCounts gives the copies of each element of Start. Nil means one of each.
	// Derived elements may be left out of both, as they are worked out again.
	StartCounts []int64
	// Progress, if set, is called whenever the best profit or its bound improves; never concurrently.
	// Under Minimize it gets the cost and its lower bound.
	Progress func(profit, bound int64)
	// Differ makes each selection of [Top] hold this many elements that each earlier one lacks.
	// Elements in NoGroup do not count.
	Differ int
}

// Status says what a solve proved.
type Status int

// The outcomes of a solve.
const (
	Optimal     Status = iota // Profit equals Bound, or under Minimize, Cost does
	Approximate               // it is within Epsilon × |Bound| of Bound
	Stopped                   // the context ended first; Bound holds, and the selection is feasible or Missing
	OutOfMemory               // as Stopped, but at Options.MemoryLimit
	Infeasible                // no selection fits
)

// String returns "optimal", "approximate", "stopped", "out of memory" or "infeasible".
func (s Status) String() string {
	names := [...]string{"optimal", "approximate", "stopped", "out of memory", "infeasible"}
	if s < 0 || int(s) >= len(names) {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return names[s]
}

// Solution is a selection and what is known of it.
type Solution struct {
	Status   Status
	Selected []int // ascending indexes into Instance.Elements
	// Counts gives the copies of each element of Selected. It is nil where no element has several.
	Counts       []int64
	Cost, Profit int64
	Bound        int64 // no selection has more profit, or under Minimize, less cost
	// Missing is set where a limit struck before any selection was found. One may still exist.
	Missing bool
	// Method is the one that ran. Auto stands for its own dynamic program. Search also stands for
	// the solvers that Auto has for items in bins and for forests of requirements, which branch too.
	Method Method
}
