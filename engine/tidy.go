package engine

import (
	"cmp"
	"context"
	"slices"
)

// isIdle reports whether a copy of an element is worth selecting only where a rule needs it.
func (instance Instance) isIdle(i int) bool {
	e := &instance.Elements[i]
	canLoseCopy := !e.Required || e.Copies > 1
	gainsNothing := e.Profit <= 0 || instance.Minimize && e.Cost == 0
	return canLoseCopy && gainsNothing
}

// tidied gives the derived elements their least values, and drops the idle copies that no rule needs.
func (instance Instance) tidied(ctx context.Context, s Solution) Solution {
	if !slices.ContainsFunc(s.Selected, instance.isIdle) {
		return s
	}
	d := newDraft(instance, instance.links(), instance.amounts(s.Selected, s.Counts))
	d.deriveAll()
	d.keep()
	for t := newTidying(ctx, d); t.pass(); {
		// Where weights have both signs, one drop can make room for another.
		if len(d.Constraints) == 0 {
			break
		}
	}
	return s.holding(instance.solutionOf(d.held))
}

// isTidy reports whether tidied would leave a feasible selection as it is.
func (instance Instance) isTidy(l links, held amounts) bool {
	if !slices.ContainsFunc(held.selected(), instance.isIdle) {
		return true
	}
	d := newDraft(instance, l, slices.Clone(held))
	d.deriveAll()
	return len(d.changes) == 0 && !newTidying(context.Background(), d).pass()
}

// tidying drops from a draft what is needless.
type tidying struct {
	*draft
	ctx    context.Context
	idle   []int  // the selected elements that may be needless, in the order in which they are tried
	needed []bool // those that surely are not, but for their further copies
}

// newTidying puts the greatest loss first, and then the most expensive.
func newTidying(ctx context.Context, d *draft) *tidying {
	t := &tidying{draft: d, ctx: ctx, needed: d.surelyNeeded()}
	for i := range d.held {
		if t.mayDrop(i) {
			t.idle = append(t.idle, i)
		}
	}
	slices.SortStableFunc(t.idle, func(a, b int) int {
		x, y := &d.Elements[a], &d.Elements[b]
		if d.Minimize {
			return cmp.Compare(y.Cost, x.Cost)
		}
		return cmp.Or(cmp.Compare(x.Profit, y.Profit), cmp.Compare(y.Cost, x.Cost))
	})
	return t
}

func (t *tidying) mayDrop(i int) bool {
	isSpare := t.held[i] > 1 || t.held[i] == 1 && !t.needed[i]
	return isSpare && t.isIdle(i) && !t.Elements[i].Derived
}

// goesOn allows a few milliseconds of work after a limit, which is enough for nearly any selection.
func (t *tidying) goesOn() bool { return t.work < 1<<22 || t.ctx.Err() == nil }

// pass tries each idle element, and reports whether it dropped anything.
func (t *tidying) pass() (hasDropped bool) {
	var deferred, next []int
	for _, first := range t.idle {
		for next = append(next, first); len(next) > 0 && t.goesOn(); {
			i := next[len(next)-1]
			next = next[:len(next)-1]
			if !t.mayDrop(i) {
				continue
			}
			isThinner := t.thin(i)
			isGone, isLong := t.drop(i)
			if isLong {
				deferred = append(deferred, i)
			}
			if isGone {
				next = t.appendNeighbours(next, i)
			}
			hasDropped = hasDropped || isThinner || isGone
		}
	}
	return t.dropChains(deferred) || hasDropped
}

// few bounds the terms of a short constraint, and the elements of a short cascade.
const few = 32

// appendNeighbours adds the elements that a dropped one may have held in by a short constraint.
// Trying those at once unravels a chain in one pass, whatever its order.
func (t *tidying) appendNeighbours(list []int, i int) []int {
	for _, m := range t.of(i) {
		if terms := t.Constraints[m.constraint].Terms; len(terms) <= few {
			for _, term := range terms {
				if (term.Weight > 0) != (m.weight > 0) {
					list = append(list, term.Element)
				}
			}
		}
	}
	return list
}

// thin drops what it can of an element's copies after the first, in steps that grow and then shrink.
func (t *tidying) thin(i int) bool {
	step := int64(1)
	for t.dropCopies(i, step) {
		step *= 2
	}
	isThinner := step > 1
	for step /= 2; step > 0; step /= 2 {
		t.dropCopies(i, step)
	}
	return isThinner
}

// dropCopies removes so many copies, unless that leaves none, breaks a rule or lowers the score.
func (t *tidying) dropCopies(i int, count int64) bool {
	before := t.value()
	return t.held[i] > count && t.set(i, t.held[i]-count) && t.commit(before)
}

// drop removes an element's last copy with all that require it, unless one of them is needed, a rule
// breaks or the score falls. It gives up if those are more than a few.
func (t *tidying) drop(i int) (isGone, isLong bool) {
	before := t.value()
	if t.held[i] == 1 && t.remove(i, few) {
		return t.commit(before), false
	}
	isLong = len(t.changes) > few
	t.undo()
	return false, isLong
}

// remove takes an element out with all that require it. It reports false if one of them is needed
// or fills a group's minimum, or once there are more than so many changes.
func (t *tidying) remove(first, most int) bool {
	start := len(t.changes)
	if t.needed[first] || !t.set(first, 0) {
		return false
	}
	for k := start; k < len(t.changes); k++ {
		for _, m := range t.of(t.changes[k].element) {
			dependent := t.dependents[m.constraint]
			if dependent == noElement || t.sums[m.constraint] <= 0 {
				continue
			}
			if t.needed[dependent] || !t.set(dependent, 0) || len(t.changes) > most {
				return false
			}
		}
	}
	return true
}
