package engine

// draft is a selection that is being edited, with its totals, its groups' sizes and its constraints' sums.
// A series of changes ends in commit or in undo.
type draft struct {
	Instance
	links
	held         amounts
	cost, profit int64
	sizes        []int
	sums         []int64
	changes      []change
}

// change is what it takes to undo one call of set.
type change struct {
	element int
	before  int64
}

// newDraft takes over the amounts.
func newDraft(instance Instance, l links, held amounts) *draft {
	s := instance.solutionOf(held)
	d := &draft{
		Instance: instance, links: l, held: held, cost: s.Cost, profit: s.Profit,
		sizes: instance.groupSizes(s.Selected), sums: make([]int64, len(instance.Constraints)),
	}
	for _, i := range s.Selected {
		for _, m := range d.of(i) {
			d.sums[m.constraint] += m.weight * held[i]
		}
	}
	return d
}

func (d *draft) value() int64 { return d.score(Solution{Cost: d.cost, Profit: d.profit}) }

// set changes an element's copies, unless that breaks a group's bound.
func (d *draft) set(i int, count int64) bool {
	before := d.held[i]
	if count == before {
		return true
	}
	if !d.allows(d.Elements[i].Group, int(count-before)) {
		return false
	}
	d.changes = append(d.changes, change{i, before})
	d.add(i, count-before)
	return true
}

// allows reports whether a group and all above it can change their sizes by so much.
func (d *draft) allows(group, by int) bool {
	for g := d.counting(group); g != NoGroup; g = d.above(g) {
		bounds := d.Groups[g]
		if size := d.sizes[g] + by; size < bounds.Min || bounds.Cap != NoCap && size > bounds.Cap {
			return false
		}
	}
	return true
}

func (d *draft) add(i int, by int64) {
	e := &d.Elements[i]
	d.held[i] += by
	d.cost, d.profit = d.cost+by*e.Cost, d.profit+by*e.Profit
	for g := d.counting(e.Group); g != NoGroup; g = d.above(g) {
		d.sizes[g] += int(by)
	}
	for _, m := range d.of(i) {
		d.sums[m.constraint] += by * m.weight
	}
}

// counting returns an element's group, or NoGroup where the instance has none.
func (instance *Instance) counting(group int) int {
	if len(instance.Groups) == 0 {
		return NoGroup
	}
	return group
}

// above returns a group's parent, or NoGroup for the root.
func (instance *Instance) above(group int) int {
	if group == 0 {
		return NoGroup
	}
	return instance.Groups[group].Parent
}

// commit lets the derived elements follow the changes, and keeps them all if they break no rule and
// leave a score of at least the given one. Otherwise it undoes them.
func (d *draft) commit(least int64) bool {
	d.follow()
	holds := d.cost <= d.Budget && d.value() >= least
	for k := 0; holds && k < len(d.changes); k++ {
		holds = !d.isInBrokenConstraint(d.changes[k].element)
	}
	if !holds {
		d.undo()
	}
	d.changes = d.changes[:0]
	return holds
}

func (d *draft) undo() {
	for k := len(d.changes) - 1; k >= 0; k-- {
		c := d.changes[k]
		d.add(c.element, c.before-d.held[c.element])
	}
	d.changes = d.changes[:0]
}

// atMinimum marks the groups that have none to spare, or are inside one that has none.
func (d *draft) atMinimum() []bool {
	marks := make([]bool, len(d.sizes))
	for g, group := range d.Groups {
		marks[g] = d.sizes[g] == group.Min || g > 0 && marks[group.Parent]
	}
	return marks
}

func (d *draft) isInBrokenConstraint(i int) bool {
	for _, m := range d.of(i) {
		if c, sum := &d.Constraints[m.constraint], d.sums[m.constraint]; sum < c.Min || sum > c.Max {
			return true
		}
	}
	return false
}
