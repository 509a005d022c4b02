package limits

import (
	"cmp"
	"math"
	"slices"
)

// queues holds a queue of elements for each group, all in one order. Each is a skew heap of
// positions in that order, counted from 1, so that a parent takes over a subgroup's in logarithmic time.
type queues struct {
	order       []keyed
	top         []int32 // by group
	left, right []int32
}

type keyed struct {
	key     int64
	element int32
}

func sortKeyed(order []keyed) {
	slices.SortFunc(order, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.element - b.element)
	})
}

func (p Problem) newQueues(order []keyed) *queues {
	q := &queues{order, make([]int32, len(p.Groups)), make([]int32, len(order)+1), make([]int32, len(order)+1)}
	for at := int32(len(order)); at > 0; at-- {
		top := &q.top[p.Elements[order[at-1].element].Group]
		q.left[at], *top = *top, at
	}
	return q
}

func (q *queues) meld(a, b int32) (top int32) {
	hook := &top
	for a != 0 && b != 0 {
		a, b = min(a, b), max(a, b)
		*hook, hook = a, &q.left[a]
		q.right[a], a = q.left[a], q.right[a]
	}
	*hook = a | b
	return top
}

func (q *queues) handOver(g, parent int) { q.top[parent] = q.meld(q.top[parent], q.top[g]) }

// pop removes and returns a group's first element that is not gone, which it marks as gone.
func (q *queues) pop(g int, gone []bool) int32 {
	for {
		at := q.top[g]
		q.top[g] = q.meld(q.left[at], q.right[at])
		if e := q.order[at-1].element; !gone[e] {
			gone[e] = true
			return e
		}
	}
}

// load is a number of elements and their cost.
type load struct {
	count int
	cost  int64
}

func (a load) plus(b load) load  { return load{a.count + b.count, a.cost + b.cost} }
func (a load) fits(g Group) bool { return a.count <= g.Cap && a.cost <= g.Limit }

// cheapest returns the selection of least cost, or nil if there is none, and for each group
// the most elements that its cap, its limit and its subgroups allow.
//
// The cheapest way to take one more element from a group adds to the cheapest way to take one
// fewer. So a group commits its cheapest candidates to its minimum, drops the most expensive until
// the rest fit together, and passes those to its parent.
func (p Problem) cheapest() (in []bool, most []int) {
	order := make([]keyed, len(p.Elements))
	committed, candidates := make([]load, len(p.Groups)), make([]load, len(p.Groups))
	for e, element := range p.Elements {
		order[e] = keyed{element.Cost, int32(e)}
		candidates[element.Group] = candidates[element.Group].plus(load{1, element.Cost})
	}
	sortKeyed(order)
	reversed := slices.Clone(order)
	slices.Reverse(reversed)
	cheap, expensive := p.newQueues(order), p.newQueues(reversed)
	in, most = make([]bool, len(p.Elements)), make([]int, len(p.Groups))
	gone := make([]bool, len(p.Elements))
	for g, group := range slices.Backward(p.Groups) {
		sure, open := committed[g], candidates[g]
		for sure.count < group.Min && open.count > 0 {
			e := cheap.pop(g, gone)
			in[e] = true
			sure, open = sure.plus(load{1, p.Elements[e].Cost}), open.plus(load{-1, -p.Elements[e].Cost})
		}
		if sure.count < group.Min || !sure.fits(group) {
			return nil, nil
		}
		for !sure.plus(open).fits(group) {
			open = open.plus(load{-1, -p.Elements[expensive.pop(g, gone)].Cost})
		}
		most[g] = sure.count + open.count
		if up := group.Parent; g > 0 {
			committed[up], candidates[up] = committed[up].plus(sure), candidates[up].plus(open)
			cheap.handOver(g, up)
			expensive.handOver(g, up)
		}
	}
	return in, most
}

// filled adds every profitable element to a feasible selection, and takes out again those with the
// least profit for their cost until it fits. It reuses the slice.
func (p Problem) filled(in []bool) []bool {
	order, loads := make([]keyed, 0, len(in)), make([]load, len(p.Groups))
	for e, element := range p.Elements {
		if !in[e] && element.Profit > 0 {
			in[e] = true
			order = append(order, keyed{yieldOf(element), int32(e)})
		}
		if in[e] {
			loads[element.Group] = loads[element.Group].plus(load{1, element.Cost})
		}
	}
	sortKeyed(order)
	worst, gone := p.newQueues(order), make([]bool, len(in))
	for g, group := range slices.Backward(p.Groups) {
		for !loads[g].fits(group) {
			e := worst.pop(g, gone)
			in[e], loads[g] = false, loads[g].plus(load{-1, -p.Elements[e].Cost})
		}
		if up := group.Parent; g > 0 {
			loads[up] = loads[up].plus(loads[g])
			worst.handOver(g, up)
		}
	}
	return in
}

// yieldOf returns a key that rises with profit over cost, as the bits of a positive float do.
func yieldOf(e Element) int64 { return int64(math.Float64bits(float64(e.Profit) / float64(e.Cost))) }

// round offers a selection that holds every element that the relaxation takes whole.
// Where caps bind, that is far better than going by profit for cost. Each menu must be an element.
func (s *solver) round() {
	in, loads := make([]bool, len(s.Elements)), make([]load, len(s.Groups))
	s.root.walk(func(n *node) {
		for _, m := range n.menus {
			in[m.choices[1].trail-1] = m.relaxed.Count > 0.999
		}
	})
	rest := Problem{Groups: slices.Clone(s.Groups)}
	var origin []int
	for e, element := range s.Elements {
		if in[e] {
			loads[element.Group] = loads[element.Group].plus(load{1, element.Cost})
		} else {
			rest.Elements, origin = append(rest.Elements, element), append(origin, e)
		}
	}
	for g, taken := range slices.Backward(loads) {
		group := &rest.Groups[g]
		group.Min -= taken.count
		group.Cap -= taken.count
		group.Limit -= taken.cost
		loads[group.Parent] = loads[group.Parent].plus(taken)
	}
	added, _ := rest.cheapest()
	if added == nil {
		return
	}
	for e, chosen := range rest.filled(added) {
		in[origin[e]] = chosen
	}
	if _, profit := s.Totals(in); profit > s.profit {
		s.best, s.profit = in, profit
		s.report()
	}
}
