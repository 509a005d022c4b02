package engine

// draft is a selection that is being edited, with its totals, its groups' sizes and its constraints' sums.
// A series of changes ends in keep or in undo.
type draft struct {
	Instance
	links
	held         amounts
	cost, profit int64
	sizes        []int
	sums         []int64
	broken       int // how many constraints are outside their bounds
	work         int // the steps that changes have taken

	changes  []change
	followed int // how many of the changes the derived elements have followed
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
	for c := range d.sums {
		d.broken += d.breaks(c)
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
		d.work++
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
		d.broken -= d.breaks(m.constraint)
		d.sums[m.constraint] += by * m.weight
		d.broken += d.breaks(m.constraint)
	}
	d.work += 1 + len(d.of(i))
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

// holds lets the derived elements follow the changes, and reports whether the selection then breaks
// no rule and has at least the given score.
func (d *draft) holds(least int64) bool {
	d.follow()
	return d.broken == 0 && d.cost <= d.Budget && d.value() >= least
}

// commit keeps the changes if the selection holds, and otherwise undoes them.
func (d *draft) commit(least int64) bool {
	if !d.holds(least) {
		d.undo()
		return false
	}
	d.keep()
	return true
}

func (d *draft) keep() { d.changes, d.followed = d.changes[:0], 0 }

func (d *draft) undo() {
	for k := len(d.changes) - 1; k >= 0; k-- {
		c := d.changes[k]
		d.add(c.element, c.before-d.held[c.element])
	}
	d.keep()
}

// atMinimum marks the groups that have none to spare, or are inside one that has none.
func (d *draft) atMinimum() []bool {
	marks := make([]bool, len(d.sizes))
	for g, group := range d.Groups {
		marks[g] = d.sizes[g] == group.Min || g > 0 && marks[group.Parent]
	}
	return marks
}

// breaks returns 1 if a constraint is outside its bounds, and otherwise 0.
func (d *draft) breaks(c int) int {
	if d.sums[c] < d.Constraints[c].Min || d.sums[c] > d.Constraints[c].Max {
		return 1
	}
	return 0
}
