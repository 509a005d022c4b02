package engine

import (
	"cmp"
	"slices"
)

// toppedUp adds profitable elements that still fit, the richest first. An answer that is not proven
// best should at least leave nothing for a reader to add at a glance.
func (instance Instance) toppedUp(s Solution) Solution {
	d := newDraft(instance, instance.links(), instance.amounts(s.Selected, s.Counts))
	// This also runs after a limit has struck, so its work is bounded.
	const mostWork = 1 << 24
	for _, i := range d.fitting() {
		if d.work > mostWork {
			break
		}
		for step := d.Elements[i].most() - d.held[i]; step > 0; {
			if !d.addCopies(i, step) {
				step /= 2
			}
			step = min(step, d.Elements[i].most()-d.held[i])
		}
	}
	return s.holding(instance.solutionOf(d.held))
}

// addCopies adds so many copies if they break no rule and raise the score.
func (d *draft) addCopies(i int, count int64) bool {
	before := d.value()
	return count*d.Elements[i].Cost <= d.Budget-d.cost && d.set(i, d.held[i]+count) && d.commit(before+1)
}

// fitting lists the profitable elements that the budget and the groups have room for, the richest first.
func (d *draft) fitting() []int {
	full := make([]bool, len(d.sizes))
	for g, group := range d.Groups {
		full[g] = d.sizes[g] == group.Cap || g > 0 && full[group.Parent]
	}
	var fitting []int
	for i, e := range d.Elements {
		hasRoom := e.Cost <= d.Budget-d.cost && (e.Group == NoGroup || !full[e.Group])
		if hasRoom && d.held[i] < e.most() && e.Profit > 0 && !e.Excluded {
			fitting = append(fitting, i)
		}
	}
	const mostTries = 1 << 14
	fitting = fitting[:min(len(fitting), mostTries)]
	slices.SortStableFunc(fitting, func(a, b int) int { return cmp.Compare(d.Elements[b].Profit, d.Elements[a].Profit) })
	return fitting
}
