package engine

import (
	"cmp"
	"context"
	"slices"
)

// isIdle reports whether a copy of an element is worth selecting only where a rule needs it.
func (instance Instance) isIdle(i int) bool {
	e := &instance.Elements[i]
	return (!e.Required || e.Copies > 1) && (e.Profit <= 0 || instance.Minimize && e.Cost == 0)
}

// tidied gives the derived elements their least values, and drops the idle copies that no rule needs.
func (instance Instance) tidied(ctx context.Context, s Solution) Solution {
	if !slices.ContainsFunc(s.Selected, instance.isIdle) {
		return s
	}
	d := newDraft(instance, instance.links(), instance.amounts(s.Selected, s.Counts))
	d.deriveAll()
	d.changes = nil
	d.dropNeedless(ctx)
	return s.holding(instance.solutionOf(d.held))
}

// isTidy reports whether tidied would leave a feasible selection as it is.
func (instance Instance) isTidy(l links, held amounts) bool {
	d := newDraft(instance, l, slices.Clone(held))
	d.deriveAll()
	if len(d.changes) > 0 {
		return false
	}
	idle, needed := d.candidates()
	return !slices.ContainsFunc(idle, func(i int) bool { return d.dropCopies(i, 1) || d.drop(i, needed) })
}

// candidates lists the selected elements that may be needless, and marks those that surely are not.
func (d *draft) candidates() (idle []int, needed []bool) {
	for i, count := range d.held {
		if count > 0 && d.isIdle(i) && !d.Elements[i].Derived {
			idle = append(idle, i)
		}
	}
	if len(idle) == 0 {
		return nil, nil
	}
	needed = d.surelyNeeded()
	return slices.DeleteFunc(idle, func(i int) bool { return needed[i] && d.held[i] == 1 }), needed
}

// dropNeedless takes the greatest loss first, and then the most expensive.
func (d *draft) dropNeedless(ctx context.Context) {
	idle, needed := d.candidates()
	slices.SortStableFunc(idle, func(a, b int) int {
		x, y := &d.Elements[a], &d.Elements[b]
		if d.Minimize {
			return cmp.Compare(y.Cost, x.Cost)
		}
		return cmp.Or(cmp.Compare(x.Profit, y.Profit), cmp.Compare(y.Cost, x.Cost))
	})
	// Where weights have both signs, one drop can make room for another.
	for again := true; again; {
		again = false
		for _, i := range idle {
			isThinner := d.thin(i)
			if d.drop(i, needed) || isThinner {
				again = len(d.Constraints) > 0
			}
		}
		again = again && (ctx.Err() == nil || len(idle) < 1000 && !d.hasCopies())
	}
}

// thin drops what it can of an element's copies after the first, in steps that grow and then shrink.
func (d *draft) thin(i int) bool {
	step := int64(1)
	for d.dropCopies(i, step) {
		step *= 2
	}
	isThinner := step > 1
	for ; step > 0; step /= 2 {
		d.dropCopies(i, step)
	}
	return isThinner
}

// dropCopies removes so many copies, unless that leaves none, breaks a rule or lowers the score.
func (d *draft) dropCopies(i int, count int64) bool {
	before := d.value()
	return d.held[i] > count && d.set(i, d.held[i]-count) && d.commit(before)
}

// drop removes an element's last copy with all that require it, unless one of them is needed, a rule
// breaks or the score falls.
func (d *draft) drop(first int, needed []bool) bool {
	before := d.value()
	if d.held[first] != 1 || needed[first] || !d.set(first, 0) {
		return false
	}
	for k := 0; k < len(d.changes); k++ {
		for _, m := range d.of(d.changes[k].element) {
			dependent := d.dependents[m.constraint]
			if dependent == noElement || d.sums[m.constraint] <= 0 {
				continue
			}
			if needed[dependent] || !d.set(dependent, 0) {
				d.undo()
				return false
			}
		}
	}
	return d.commit(before)
}

// surelyNeeded marks the selected elements that no series of drops can remove. Finding them first
// keeps the work linear on a long chain of requirements.
func (d *draft) surelyNeeded() []bool {
	needed, atMinimum := make([]bool, len(d.Elements)), d.atMinimum()
	least, most := d.reachOfDrops()
	var queue []int
	for i, count := range d.held {
		e := &d.Elements[i]
		if count == 0 || e.Derived {
			continue
		}
		holdsUp := func(m membership) bool {
			c, weight := &d.Constraints[m.constraint], m.weight*count
			if d.defines[m.constraint] != noElement {
				return false
			}
			return weight > 0 && most[m.constraint]-weight < c.Min || weight < 0 && least[m.constraint]-weight > c.Max
		}
		fillsGroup := e.Group != NoGroup && atMinimum[e.Group]
		needed[i] = e.Required || !d.isIdle(i) || fillsGroup || slices.ContainsFunc(d.of(i), holdsUp)
		if needed[i] && len(d.of(i)) > 0 {
			queue = append(queue, i)
		}
	}
	for k := 0; k < len(queue); k++ {
		for _, m := range d.of(queue[k]) {
			// The sum is lower than this where a second prerequisite could stand in.
			alone := d.held[queue[k]] - d.Elements[queue[k]].most()
			if d.dependents[m.constraint] != queue[k] || d.sums[m.constraint] != alone {
				continue
			}
			for _, term := range d.Constraints[m.constraint].Terms {
				if d.held[term.Element] > 0 && !needed[term.Element] {
					needed[term.Element] = true
					queue = append(queue, term.Element)
				}
			}
		}
	}
	return needed
}

// reachOfDrops returns the least and the most that each sum can become as idle elements are dropped.
func (d *draft) reachOfDrops() (least, most []int64) {
	least, most = slices.Clone(d.sums), slices.Clone(d.sums)
	for i, count := range d.held {
		if count == 0 || !d.isIdle(i) {
			continue
		}
		for _, m := range d.of(i) {
			least[m.constraint] -= max(m.weight, 0) * count
			most[m.constraint] -= min(m.weight, 0) * count
		}
	}
	return least, most
}
