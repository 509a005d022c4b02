package dp

import (
	"math"
	"slices"
)

// side is one of the two lists at the centre.
type side struct {
	*table
	completions
}

// solveCentre merges the parts into two lists and joins those.
func (s *solver) solveCentre(c centre) {
	if s.Err != nil {
		return
	}
	order(c.parts, s.strategy)
	all := s.completionsOf(c.parts, c.place)
	list := &side{unchanged(), all}
	other := &side{unchanged(), completions{slices.Clone(all.up), slices.Clone(all.down)}}
	rest := totalCounts(c.parts).plus(c.slack)
	s.join(list.table, other.table, c.slack) // the base itself may reach the target
	var f floor
	for _, p := range c.parts {
		if s.strategy == MeetInTheMiddle && len(other.states) < len(list.states) {
			list, other = other, list
		}
		p.side = list
		rest = rest.without(p.counts())
		low, high := list.costs()
		f = s.floorFor(&list.completions, list, low-p.reach, high+p.reach, f)
		list.table = s.merge(list.table, p.table, rule{rest.plus(other.counts()).negated(), c.place, f})
		s.blur(list.table)
		s.join(list.table, other.table, c.slack)
		if s.Err != nil || len(list.states) == 0 || s.finished() {
			return
		}
	}
}

func (t *table) costs() (low, high int64) {
	low, high = math.MaxInt64, math.MinInt64
	for c := t.low; c <= t.counts().high; c++ {
		if row := t.row(c); len(row) > 0 {
			low, high = min(low, row[0].cost), max(high, row[len(row)-1].cost)
		}
	}
	return low, high
}

// join takes the best pair of states whose counts balance and that fit the budget together.
// The parts that are in neither list stay as in the base.
func (s *solver) join(a, b *table, slack span) {
	if len(a.states) < len(b.states) {
		a, b = b, a
	}
	var left, right state
	best := s.least - s.Base.Profit - 1
	found := false
	for c := b.low; c <= b.counts().high; c++ {
		balancing := slack.plus(span{c, c}).negated().within(a.counts())
		for d := balancing.low; d <= balancing.high && s.spend(1); d++ {
			if x, y, ok := s.bestPair(a.row(d), b.row(c)); ok && x.profit+y.profit > best {
				left = x
				right = y
				best = x.profit + y.profit
				found = true
			}
		}
	}
	if found {
		in := slices.Clone(s.Base.In)
		a.history.replay(left.trail, in)
		b.history.replay(right.trail, in)
		// Only blurred states can understate their cost.
		if selection := s.Select(in); selection.Cost <= s.Budget {
			s.best = &selection
		}
		s.aim(min(s.Base.Profit+best, s.Bound) + s.Tolerance + 1)
		s.spend(s.Len() / 4)
	}
}

// bestPair walks one list up and the other down, with the sum of their costs within budget.
func (s *solver) bestPair(a, b []state) (x, y state, ok bool) {
	if len(a) == 0 || len(b) == 0 {
		return x, y, false
	}
	fitting, _ := slices.BinarySearchFunc(a, s.room-b[0].cost, func(st state, most int64) int {
		if st.cost <= most {
			return -1
		}
		return 1
	})
	i := fitting - 1
	for _, st := range b {
		for i >= 0 && a[i].cost+st.cost > s.room {
			i--
		}
		if i < 0 {
			break
		}
		if !ok || a[i].profit+st.profit > x.profit+y.profit {
			x = a[i]
			y = st
			ok = true
		}
	}
	s.spend((fitting - i + len(b)) / 4)
	return x, y, ok
}
