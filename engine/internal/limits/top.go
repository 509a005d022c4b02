package limits

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// Ranking is distinct selections by falling profit.
type Ranking struct {
	Selections [][]bool
	Rest       int64 // bounds the profit of every other selection; math.MinInt64 if there is none
}

// Top lists the most profitable selections, given a feasible one, which stays first among its ties,
// and a bound on all. It leaves out the elements without profit that are under no minimum.
// Its error is the context's or [halt.ErrMemory], and comes with a ranking that is true but may be short.
//
// It is the same dynamic program, in which the selection to beat is the last of the list.
func (p Problem) Top(ctx context.Context, count int, first Result, options Options) (Ranking, error) {
	s := newSolver(ctx, p, options)
	none := s.reachable(s.lowest) - s.step
	s.Tolerance = func(profit int64) int64 {
		if profit == none {
			return 0
		}
		return options.Tolerance(profit)
	}
	s.pool = &pool{size: count, seen: map[string]bool{}}
	s.profit, s.bound = none, s.reachable(first.Bound)
	_, profit := p.Totals(first.In)
	s.list(first.In, profit)
	s.listLesser(first.In, profit)
	s.price()
	s.run(widest)
	ranking := Ranking{Rest: s.bound}
	if s.bound == none {
		ranking.Rest = math.MinInt64
	}
	for _, entry := range s.pool.entries {
		ranking.Selections = append(ranking.Selections, entry.in)
	}
	return ranking, s.err
}

// pool holds the best selections so far.
type pool struct {
	size    int
	entries []entry // by falling profit
	seen    map[string]bool
}

type entry struct {
	in     []bool
	profit int64
}

// selectionsWanted returns how many of the best selections the solve is after.
func (s *solver) selectionsWanted() int {
	if s.pool == nil {
		return 1
	}
	return s.pool.size
}

// list adds a feasible selection to the pool, unless it is there already.
func (s *solver) list(in []bool, profit int64) {
	p, key := s.pool, make([]byte, len(in)/8+1)
	for e, chosen := range in {
		if chosen {
			key[e/8] |= 1 << (e % 8)
		}
	}
	if p.seen[string(key)] {
		return
	}
	p.seen[string(key)] = true
	s.hold(len(in))
	at := sort.Search(len(p.entries), func(i int) bool { return p.entries[i].profit < profit })
	p.entries = slices.Insert(p.entries, at, entry{in, profit})
	if len(p.entries) >= p.size {
		p.entries = p.entries[:p.size]
		s.profit = p.entries[p.size-1].profit
	}
}

// listLesser fills the pool with a selection less one element each, which makes the first gap small.
func (s *solver) listLesser(in []bool, profit int64) {
	counts, held := make([]int, len(s.Groups)), make([]bool, len(s.Groups))
	var order []keyed
	for e, element := range s.Elements {
		if in[e] {
			counts[element.Group]++
			order = append(order, keyed{element.Profit, int32(e)})
		}
	}
	for g := len(counts) - 1; g > 0; g-- {
		counts[s.Groups[g].Parent] += counts[g]
	}
	for g, group := range s.Groups {
		held[g] = counts[g] == group.Min || held[group.Parent]
	}
	sortKeyed(order)
	for _, next := range order {
		if profit-next.key <= s.profit || !s.spend(len(in)/8) {
			return
		}
		if !held[s.Elements[next.element].Group] {
			lesser := slices.Clone(in)
			lesser[next.element] = false
			s.list(lesser, profit-next.key)
		}
	}
}

// listAll adds the feasible states at the root to the pool, where they beat its last.
func (m *merger) listAll() {
	slices.SortStableFunc(m.states, func(a, b state) int { return cmp.Compare(b.profit, a.profit) })
	for _, st := range m.states {
		if m.Settled+st.profit <= m.profit || !m.spend(len(m.Elements)/4) {
			return
		}
		in := make([]bool, len(m.Elements))
		m.mark(st.trail, in)
		m.solver.list(in, m.Settled+st.profit)
	}
}
