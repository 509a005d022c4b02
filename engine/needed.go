package engine

import "slices"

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
			if !d.hangsOnOne(queue[k], m.constraint) {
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

// hangsOnOne reports whether a constraint makes an element require others, of which just one copy is selected.
func (d *draft) hangsOnOne(i, c int) bool {
	return d.dependents[c] == i && d.sums[c] == d.held[i]-d.Elements[i].most()
}
