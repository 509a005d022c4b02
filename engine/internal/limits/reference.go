package limits

import (
	"context"
	"slices"
)

// Table is the textbook table of a whole problem: every profit that a feasible selection can have
// at a cost that no more profitable one matches. It is built with no prices and no pruning, as an
// oracle for tests and for the reference method.
type Table struct {
	solver *solver
	states []state // by rising cost and profit
}

// Tabulate builds the table. Its error is the context's or [halt.ErrMemory].
func (p Problem) Tabulate(ctx context.Context, memoryLimit int64) (Table, error) {
	s := &solver{Problem: p, meter: meter{ctx: ctx, limit: memoryLimit}}
	s.firstLink = trail(len(p.Elements) + 1)
	tables := slices.Repeat([][]state{{{}}}, len(p.Groups))
	for e, element := range p.Elements {
		g, taken := element.Group, state{cost: element.Cost, profit: element.Profit, count: 1, trail: trail(e + 1)}
		tables[g] = s.convolve(tables[g], []state{{}, taken}, p.Groups[g])
	}
	for g, group := range slices.Backward(p.Groups) {
		tables[g] = slices.DeleteFunc(slices.Clone(tables[g]), func(st state) bool {
			return int(st.count) < group.Min || int(st.count) > group.Cap
		})
		if up := group.Parent; g > 0 {
			tables[up] = s.convolve(tables[up], tables[g], p.Groups[up])
		}
	}
	return Table{s, newSieve(false, 1).tidy(tables[0])}, s.err
}

// convolve returns the sums of a state of each table that fit a group, less those that another beats.
func (s *solver) convolve(a, b []state, group Group) (sums []state) {
	tidied := len(a)
	for _, y := range b {
		if !s.look() || !s.hold(2*stateSize*(len(sums)+len(a))) {
			return nil
		}
		s.hold(-2 * stateSize * (len(sums) + len(a)))
		for _, x := range a {
			if sum := x.plus(y); (load{int(sum.count), sum.cost}).fits(group) {
				sum.added = y.trail
				sums = append(sums, sum)
			}
		}
		if len(sums) > 4*tidied {
			sums = newSieve(true, 1).tidy(sums)
			tidied = max(tidied, len(sums))
		}
	}
	sums = newSieve(true, 1).tidy(sums)
	for i := range sums {
		sums[i].trail = s.join(sums[i].trail, sums[i].added)
	}
	s.hold(stateSize * (len(sums) - len(a)))
	return sums
}

// Richest returns the most profitable selection, or nil if there is none.
func (t Table) Richest() []bool { return t.selection(len(t.states) - 1) }

// Cheapest returns the cheapest selection whose profit reaches the target, or nil if there is none.
func (t Table) Cheapest(target int64) []bool {
	return t.selection(slices.IndexFunc(t.states, func(st state) bool { return t.solver.Settled+st.profit >= target }))
}

func (t Table) selection(index int) []bool {
	if index < 0 {
		return nil
	}
	in := make([]bool, len(t.solver.Elements))
	t.solver.mark(t.states[index].trail, in)
	return in
}
