package dp

import "math"

// tree is the core's groups, seen from the centre.
type tree struct {
	*solver
	children [][]int32 // those whose count matters to the group
	apart    []int32   // groups whose count matters to nothing above them
	edge     []span    // the changes in count that each group's bounds allow
	weight   []float64 // an estimate of the logarithm of the size of each subtree's table
}

// centre is the group where the last merges happen. The table of everything outside it is one of its parts.
type centre struct {
	parts []*part
	place float64
	slack span // what the bounds of a top group let it add to the count of its parts to balance them
}

// partsAtCentre merges everything else into the parts that meet at the centre.
func (s *solver) partsAtCentre() centre {
	t := s.newTree()
	top, g := t.centroid()
	var c centre
	if g >= 0 {
		c = centre{parts: t.partsOf(g, -1), place: s.Prices.Place[g]}
		if g == top {
			c.slack = t.edge[g].negated()
		} else {
			c.parts = append(c.parts, s.newPart(t.outside(g, top), c.place))
		}
	}
	for _, other := range t.apart {
		if int(other) != top {
			c.parts = append(c.parts, s.newPart(s.collapse(t.inside(int(other))), 0))
		}
	}
	if s.Groups[s.Root()].Loose {
		c.parts = s.ownParts(c.parts, s.Root())
	}
	return c
}

func (s *solver) newTree() *tree {
	n := len(s.Groups)
	t := &tree{solver: s, children: make([][]int32, n), edge: make([]span, n), weight: make([]float64, n)}
	counts, bounds := s.Counts(s.Base.In), s.Prices.Tighten(s.Problem, s.gap)
	for g, group := range bounds {
		t.edge[g] = span{int(group.Min - counts[g]), int(group.Cap - counts[g])}
		for _, loss := range s.Prices.Loss[group.Start:group.End] {
			// An element with no loss doubles a table, and one that loses the whole gap hardly adds to it.
			t.weight[g] += math.Exp(-4 * loss / max(s.gap, math.SmallestNonzeroFloat64))
		}
		switch {
		case group.Loose:
		case group.Parent < 0 || bounds[group.Parent].Loose:
			t.apart = append(t.apart, int32(g))
		default:
			t.children[group.Parent] = append(t.children[group.Parent], int32(g))
			t.weight[group.Parent] += t.weight[g]
		}
	}
	return t
}

// centroid returns the lowest group with most of the weight, and the group apart that holds it.
// No table that meets there is much more than half of the whole. It returns -1 if no group has that much.
func (t *tree) centroid() (top, g int) {
	total := 0.0
	if t.Groups[t.Root()].Loose {
		total = t.weight[t.Root()]
	}
	for _, other := range t.apart {
		total += t.weight[other]
	}
	heavy := func(among []int32) int {
		for _, g := range among {
			if t.weight[g] > total/2 {
				return int(g)
			}
		}
		return -1
	}
	top = heavy(t.apart)
	for g = top; g >= 0; {
		child := heavy(t.children[g])
		if child < 0 {
			break
		}
		g = child
	}
	return top, g
}

// partsOf returns the parts for a group's elements and subgroups, except one subgroup.
func (t *tree) partsOf(g, except int) []*part {
	parts := t.ownParts(nil, g)
	for _, child := range t.children[g] {
		if int(child) != except {
			parts = append(parts, t.newPart(t.inside(int(child)), t.Prices.Place[g]))
		}
	}
	return parts
}

// inside returns the table of everything in a group.
func (t *tree) inside(g int) *table {
	return t.mergeAll(t.partsOf(g, -1), span{}, t.edge[g], t.Prices.Place[g])
}

// outside returns the table of everything in top but not in g. Its rows are the changes in count
// that g must make up for, so it merges with g's parts like one of them.
func (t *tree) outside(g, top int) *table {
	parent := int(t.Groups[g].Parent)
	parts, place := t.partsOf(parent, g), t.Prices.Place[parent]
	if parent == top {
		return t.mergeAll(parts, t.edge[top].negated(), t.edge[g].negated(), place)
	}
	parts = append(parts, t.newPart(t.outside(parent, top), place))
	return t.mergeAll(parts, span{}, t.edge[g].negated(), place)
}

// mergeAll merges parts, and then the slack, into a table whose rows lie within the edge.
func (t *tree) mergeAll(parts []*part, slack, edge span, place float64) *table {
	order(parts, MeetInTheMiddle)
	rest := totalCounts(parts).plus(slack)
	list, f := unchanged(), t.lossFloor()
	for _, p := range parts {
		rest = rest.without(p.counts())
		list = t.merge(list, p.table, rule{edge.plus(rest.negated()), place, f})
	}
	if slack != (span{}) {
		list = t.merge(list, slackTable(slack), rule{edge, place, f})
	}
	return list
}
