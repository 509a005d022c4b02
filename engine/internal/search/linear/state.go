package linear

import "github.com/blm-lang/blmc/engine/internal/integer"

// Open is the Value of a column that is not decided. The others are 0 and 1.
const Open int8 = -1

// State is a problem with some decisions made, which can be taken back in reverse order.
type State struct {
	*Problem
	Value []int8
	Sums  []Sum // by row
	Taken int64 // Settled, plus the profit of the columns decided as 1
	Work  int64 // entries visited, as a clock that is the same on every run

	// order lists the open columns and then the decided ones, the latest first.
	order, place []int32
	open         int
	changes      []change
	queue        []int32 // rows that may force a column or be broken
}

// Sum is what is known of a row's sum.
type Sum struct {
	Min, Max    int64 // its bounds, which decisions may have tightened
	Least, Most int64 // what the open columns can still make of it
	Taken       int64 // the weights of the columns decided as 1

	heaviest int64 // no open column weighs more
	first    int32 // the terms before this one are decided
	queued   bool
}

// Binds reports whether some choice of the open columns would break the row.
func (s *Sum) Binds() bool { return s.Least < s.Min || s.Most > s.Max }

// change is the earlier form of a Sum, but for what undoing a column restores.
type change struct {
	row, first         int32
	min, max, heaviest int64
}

// Mark is a point to go back to.
type Mark struct{ open, changes int }

// Decision keeps a variable within bounds.
type Decision struct {
	Variable int32
	Min, Max int64
}

// NewState starts with every column open. Call Propagate next.
func NewState(p *Problem) *State {
	n := len(p.Profit)
	s := &State{
		Problem: p, Value: make([]int8, n), Sums: make([]Sum, len(p.Rows)), Taken: p.Settled,
		order: make([]int32, n), place: make([]int32, n), open: n, Work: int64(p.Size + n),
	}
	for j := range n {
		s.Value[j], s.order[j], s.place[j] = Open, int32(j), int32(j)
	}
	for i, row := range p.Rows {
		sum := Sum{Min: row.Min, Max: row.Max}
		for _, term := range row.Terms {
			sum.Least += min(term.Weight, 0)
			sum.Most += max(term.Weight, 0)
			sum.heaviest = max(sum.heaviest, integer.Abs(term.Weight))
		}
		s.Sums[i] = sum
		s.enqueue(int32(i))
	}
	return s
}

// Open lists the open columns. The list is valid until the next decision.
func (s *State) Open() []int32 { return s.order[:s.open] }

// Mark returns the present point.
func (s *State) Mark() Mark { return Mark{s.open, len(s.changes)} }

// Start returns the point before any decision.
func (s *State) Start() Mark { return Mark{open: len(s.Value)} }

// Undo takes back all that was decided after the mark.
func (s *State) Undo(to Mark) {
	for _, i := range s.queue {
		s.Sums[i].queued = false
	}
	s.queue = s.queue[:0]
	undone := to.open - s.open
	for ; s.open < to.open; s.open++ {
		j := s.order[s.open]
		taken := int64(s.Value[j])
		s.Value[j] = Open
		s.Taken -= taken * s.Profit[j]
		for _, e := range s.Columns[j] {
			sum, weight := &s.Sums[e.Index], taken*e.Weight
			sum.Taken -= weight
			sum.Least -= weight - min(e.Weight, 0)
			sum.Most -= weight - max(e.Weight, 0)
		}
	}
	for k := len(s.changes) - 1; k >= to.changes; k-- {
		c := s.changes[k]
		sum := &s.Sums[c.row]
		sum.Min, sum.Max, sum.first, sum.heaviest = c.min, c.max, c.first, c.heaviest
	}
	s.changes = s.changes[:to.changes]
	if to.open == len(s.order) && undone > len(s.order)/2 { // back in order, they are read from memory far faster
		for j := range s.order {
			s.order[j], s.place[j] = int32(j), int32(j)
		}
	}
}

// Fix decides an open column. Call Propagate before relying on the state.
func (s *State) Fix(j int32, value int8) {
	s.open--
	last := s.order[s.open]
	s.order[s.place[j]], s.place[last] = last, s.place[j]
	s.order[s.open], s.place[j] = j, int32(s.open)
	s.Value[j] = value
	taken := int64(value)
	s.Taken += taken * s.Profit[j]
	for _, e := range s.Columns[j] {
		sum, weight := &s.Sums[e.Index], taken*e.Weight
		sum.Taken += weight
		sum.Least += weight - min(e.Weight, 0)
		sum.Most += weight - max(e.Weight, 0)
		if sum.Max-sum.Least < sum.heaviest || sum.Most-sum.Min < sum.heaviest {
			s.enqueue(e.Index)
		}
	}
	s.Work += int64(4 + 3*len(s.Columns[j]))
}

func (s *State) tighten(i int32, least, most int64) {
	s.remember(i)
	sum := &s.Sums[i]
	sum.Min, sum.Max = max(sum.Min, least), min(sum.Max, most)
	s.enqueue(i)
}

// Decide applies a decision with all that follows from it, and reports whether no row is broken.
func (s *State) Decide(d Decision) bool {
	switch n := int32(len(s.Value)); {
	case d.Variable >= n:
		s.tighten(d.Variable-n, d.Min, d.Max)
	case s.Value[d.Variable] == Open:
		s.Fix(d.Variable, int8(max(d.Min, 0)))
	case int64(s.Value[d.Variable]) != max(d.Min, 0):
		return false
	}
	return s.Propagate()
}

// Decisions lists what leads from one mark to a later one.
func (s *State) Decisions(from, to Mark) []Decision {
	var list []Decision
	for _, j := range s.order[to.open:from.open] {
		list = append(list, Decision{j, int64(s.Value[j]), int64(s.Value[j])})
	}
	bounds := map[int32]change{}
	for k := len(s.changes) - 1; k >= to.changes; k-- {
		bounds[s.changes[k].row] = s.changes[k]
	}
	for _, c := range s.changes[from.changes:to.changes] {
		then, changedSince := bounds[c.row]
		if !changedSince {
			then.min, then.max = s.Sums[c.row].Min, s.Sums[c.row].Max
		}
		list = append(list, Decision{int32(len(s.Value)) + c.row, then.min, then.max})
	}
	return list
}

// Propagate decides every column that a single row forces, and reports whether no row is broken.
// After false, the state is of no use until Undo.
func (s *State) Propagate() bool {
	for len(s.queue) > 0 {
		i := s.queue[len(s.queue)-1]
		s.queue = s.queue[:len(s.queue)-1]
		s.Sums[i].queued = false
		if !s.force(i) {
			return false
		}
	}
	return true
}

// force decides the columns that weigh more than the row has room for.
func (s *State) force(i int32) bool {
	sum, terms := &s.Sums[i], s.Rows[i].Terms
	if sum.Min > sum.Max {
		return false
	}
	for k := sum.first; ; k++ {
		up, down := sum.Max-sum.Least, sum.Most-sum.Min
		if up < 0 || down < 0 {
			return false
		}
		if sum.Least == sum.Most {
			return true
		}
		term := terms[k]
		weight := integer.Abs(term.Weight)
		if weight <= min(up, down) {
			// Skipping what is decided keeps a long row from being read again for each column.
			if k-sum.first > 8 {
				s.remember(i)
				sum.first, sum.heaviest = k, weight
			}
			return true
		}
		if s.Value[term.Index] == Open {
			var value int8
			if (weight > up) == (term.Weight < 0) {
				value = 1
			}
			s.Fix(term.Index, value)
		}
	}
}

func (s *State) enqueue(i int32) {
	if sum := &s.Sums[i]; !sum.queued {
		sum.queued = true
		s.queue = append(s.queue, i)
	}
}

func (s *State) remember(i int32) {
	sum := &s.Sums[i]
	s.changes = append(s.changes, change{i, sum.first, sum.Min, sum.Max, sum.heaviest})
}

// Selection returns the choice that a state with no open columns has made, in the first problem's columns.
func (s *State) Selection() []bool {
	in := make([]bool, len(s.Value))
	for j, value := range s.Value {
		in[j] = value == 1
	}
	return s.Answer(in)
}

// Needs reports whether the rules could break if a column were chosen and then dropped again.
func (s *State) Needs(j int32) bool {
	for _, e := range s.Columns[j] {
		sum := &s.Sums[e.Index]
		without := e.Weight * int64(max(s.Value[j], 0))
		if s.Rows[e.Index].Kind <= Link && (e.Weight > 0 && sum.Least-without < sum.Min || e.Weight < 0 && sum.Most-without > sum.Max) {
			return true
		}
	}
	return false
}

// DropNeedless leaves out the open idle columns that no rule can need. It reports false if that
// breaks a row, or if an idle column that no rule can need is already chosen.
func (s *State) DropNeedless(idle []int32) bool {
	s.Work += int64(len(idle))
	for _, j := range idle {
		if s.Value[j] != 0 && !s.Needs(j) && !s.Decide(Decision{Variable: j}) {
			return false
		}
	}
	return true
}

// Seeker is whoever has a state searched.
type Seeker interface {
	// Wanted returns the least profit of interest, which may rise as the search goes on.
	Wanted() int64
	// Halted reports whether to stop.
	Halted() bool
	// Offer takes the selection that the state then holds.
	Offer()
}
