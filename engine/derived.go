package engine

import (
	"fmt"
	"slices"
)

// noElement stands where a constraint has no element of the kind that is asked for.
const noElement = -1

func (instance Instance) hasDerived() bool {
	return slices.ContainsFunc(instance.Elements, func(e Element) bool { return e.Derived })
}

// defined returns the derived element that a constraint defines, which is its last, or noElement.
func (instance Instance) defined(constraint Constraint) int {
	for _, term := range slices.Backward(constraint.Terms) {
		if term.Weight != 0 && instance.Elements[term.Element].Derived {
			return term.Element
		}
	}
	return noElement
}

// validateDerived makes sure that no derived element is traded against another. Each can then take
// its least value in turn, and those values together are the best for the selection.
func (instance Instance) validateDerived() error {
	if !instance.hasDerived() {
		return nil
	}
	isExact := make([]bool, len(instance.Elements))
	for _, constraint := range instance.Constraints {
		if last := instance.defined(constraint); last != noElement && constraint.Min == constraint.Max {
			isExact[last] = true
		}
	}
	for c, constraint := range instance.Constraints {
		last := instance.defined(constraint)
		for _, term := range constraint.Terms {
			i := term.Element
			if i < last && term.Weight != 0 && instance.Elements[i].Derived && !isExact[i] {
				return fmt.Errorf("constraint %d: derived element %d is not its last, and no equality defines it", c, i)
			}
		}
	}
	return nil
}

// withDerived gives each derived element the value that follows from the others. It reuses the slice.
func (instance Instance) withDerived(held amounts) amounts {
	if !instance.hasDerived() {
		return held
	}
	d := newDraft(instance, instance.links(), held)
	d.deriveAll()
	return d.held
}

func (d *draft) deriveAll() {
	for i := range d.Elements {
		if d.Elements[i].Derived {
			d.set(i, d.leastValue(i))
		}
	}
}

// follow brings the derived elements up to date with the changes.
// Each depends only on earlier ones, so in ascending order none is worked out twice.
func (d *draft) follow() {
	if !d.anyDerived {
		return
	}
	var stale []int // descending
	for {
		for ; d.followed < len(d.changes); d.followed++ {
			for _, m := range d.of(d.changes[d.followed].element) {
				if last := d.defines[m.constraint]; last != noElement && last != d.changes[d.followed].element {
					stale = insertDescending(stale, last)
				}
			}
		}
		if len(stale) == 0 {
			return
		}
		next := stale[len(stale)-1]
		stale = stale[:len(stale)-1]
		d.set(next, d.leastValue(next))
	}
}

func insertDescending(list []int, value int) []int {
	at, isListed := slices.BinarySearchFunc(list, value, func(a, b int) int { return b - a })
	if isListed {
		return list
	}
	return slices.Insert(list, at, value)
}

// leastValue returns the fewest copies that the constraints which define a derived element ask for.
// Where no number meets them all, one of them is left broken.
func (d *draft) leastValue(i int) int64 {
	e := &d.Elements[i]
	if e.Excluded {
		return 0
	}
	least := int64(0)
	if e.Required {
		least = 1
	}
	for _, m := range d.of(i) {
		if d.defines[m.constraint] != i {
			continue
		}
		c := &d.Constraints[m.constraint]
		others := d.sums[m.constraint] - m.weight*d.held[i]
		short := min(max(c.Min, -ceiling), ceiling) - others
		if m.weight < 0 {
			short = others - min(max(c.Max, -ceiling), ceiling)
		}
		if short > 0 {
			least = max(least, (short-1)/magnitude(m.weight)+1)
		}
	}
	return min(least, e.most())
}
