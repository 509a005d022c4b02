package engine

import (
	"errors"
	"fmt"
	"math"
)

// ceiling is above every total of costs or of profits, which leaves room to add and subtract them.
const ceiling = 1 << 62

// validate reports the first way in which the instance breaks the rules of its type.
func (instance Instance) validate() error {
	if instance.Budget < 0 {
		return errors.New("the budget is negative")
	}
	if len(instance.Elements) > math.MaxInt32/2 || len(instance.Groups) > math.MaxInt32/2 {
		return errors.New("there are more than 2^30 elements or groups")
	}
	for g, group := range instance.Groups {
		if g > 0 && (group.Parent < 0 || group.Parent >= g) {
			return fmt.Errorf("group %d does not come after its parent, %d", g, group.Parent)
		}
		if group.Min < 0 || group.Cap < NoCap {
			return fmt.Errorf("group %d has a negative bound", g)
		}
	}
	var costs, profits int64
	for i, e := range instance.Elements {
		switch {
		case e.Cost < 0:
			return fmt.Errorf("element %d has a negative cost", i)
		case e.Copies < 0 || e.Copies >= ceiling:
			return fmt.Errorf("element %d has a negative number of copies, or 2^62 or more", i)
		case e.overCopies(e.Cost) >= ceiling-costs || e.overCopies(e.Profit) >= ceiling-profits:
			return errors.New("the costs or the profits sum to 2^62 or more")
		case e.Group < NoGroup || e.Group >= max(1, len(instance.Groups)):
			return fmt.Errorf("element %d is in group %d, which does not exist", i, e.Group)
		case e.Required && e.Excluded:
			return fmt.Errorf("element %d is both required and excluded", i)
		case (e.Copies > 1 || e.Derived) && e.Group != NoGroup:
			return fmt.Errorf("element %d has several copies or is derived, and must be in NoGroup", i)
		case e.Derived && e.Profit > 0:
			return fmt.Errorf("element %d is derived, and cannot have a positive profit", i)
		}
		costs, profits = costs+e.overCopies(e.Cost), profits+e.overCopies(e.Profit)
	}
	for c, constraint := range instance.Constraints {
		if err := constraint.validate(instance.Elements); err != nil {
			return fmt.Errorf("constraint %d: %w", c, err)
		}
	}
	return instance.validateDerived()
}

func (constraint Constraint) validate(elements []Element) error {
	last, weights := -1, int64(0)
	for _, term := range constraint.Terms {
		if term.Element <= last || term.Element >= len(elements) {
			return fmt.Errorf("element %d is out of order or does not exist", term.Element)
		}
		weight := elements[term.Element].overCopies(term.Weight)
		if weight >= ceiling-weights {
			return errors.New("the weights sum to 2^62 or more")
		}
		last, weights = term.Element, weights+weight
	}
	return nil
}

// overCopies returns the magnitude of an amount over all the element's copies, or the ceiling if that is less.
func (e *Element) overCopies(amount int64) int64 {
	if e.Copies <= 1 {
		return magnitude(amount)
	}
	if magnitude(amount) > ceiling/e.Copies {
		return ceiling
	}
	return magnitude(amount) * e.Copies
}

// magnitude drops the sign. The least int64 has no opposite, and counts as the ceiling.
func magnitude(n int64) int64 { return max(n, -max(n, -ceiling)) }

// Check returns nil if the selection, with one copy of each of its elements, is feasible. Otherwise
// it returns the first rule that the selection breaks. It shares no logic with the solver.
func (instance Instance) Check(selected []int) error {
	if err := instance.validate(); err != nil {
		return err
	}
	return instance.check(selected, nil)
}

// check is Check for an instance that is known to be valid, and for any number of copies.
func (instance Instance) check(selected []int, counts []int64) error {
	if err := instance.checkForm(selected, counts); err != nil {
		return err
	}
	in := instance.marks(selected)
	for i, e := range instance.Elements {
		if e.Required && !in[i] || e.Excluded && in[i] {
			return fmt.Errorf("element %d is required and left out, or excluded and selected", i)
		}
	}
	if cost, _ := instance.totals(selected, counts); cost > instance.Budget {
		return fmt.Errorf("the cost, %d, exceeds the budget, %d", cost, instance.Budget)
	}
	sizes := instance.groupSizes(selected)
	for g, group := range instance.Groups {
		if sizes[g] < group.Min || group.Cap != NoCap && sizes[g] > group.Cap {
			return fmt.Errorf("group %d has %d selected, outside its bounds", g, sizes[g])
		}
	}
	if len(instance.Constraints) == 0 {
		return nil
	}
	held := instance.amounts(selected, counts)
	for c, constraint := range instance.Constraints {
		if sum := constraint.sum(held); sum < constraint.Min || sum > constraint.Max {
			return fmt.Errorf("constraint %d sums to %d, outside its bounds", c, sum)
		}
	}
	return nil
}

// checkForm reports a selection that names elements or copies which the instance does not have.
func (instance Instance) checkForm(selected []int, counts []int64) error {
	if counts != nil && len(counts) != len(selected) {
		return fmt.Errorf("there are %d counts for %d selected elements", len(counts), len(selected))
	}
	in := make([]bool, len(instance.Elements))
	for k, i := range selected {
		if i < 0 || i >= len(in) || in[i] {
			return fmt.Errorf("element %d is selected twice or does not exist", i)
		}
		in[i] = true
		if count := countAt(counts, k); count < 1 || count > instance.Elements[i].most() {
			return fmt.Errorf("element %d cannot be selected %d times", i, count)
		}
	}
	return nil
}
