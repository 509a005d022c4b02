package linear

import "github.com/blm-lang/blmc/engine/internal/integer"

// State is a problem with some decisions made, which can be taken back in reverse order.
type State struct {
	*Problem
	Ranges []Range // by column
	Sums   []Sum   // by row
	Taken  int64   // Settled, plus the profit of every column at the low end of its range
	Work   int64   // entries visited, as a clock that is the same on every run

	// order lists the open columns and then the decided ones, the latest first.
	order, place []int32
	open         int
	narrowings   []narrowing
	changes      []change
	queue        []int32 // rows that may force a column or be broken
	smallSteps   int     // how many more times Propagate may narrow a column by less than half
}

// Range is the values that a column may still take. The column is open while they are several.
type Range struct{ Low, High int64 }

// Width returns how far the column can move.
func (r Range) Width() int64 { return r.High - r.Low }

// Clamp returns the value in the range that is nearest to a given one.
func (r Range) Clamp(value int64) int64 { return min(max(value, r.Low), r.High) }

// Favoured returns the end of the range that is better for a column with this gain.
func (r Range) Favoured(gain float64) int64 {
	if gain > 0 {
		return r.High
	}
	return r.Low
}

// Halves splits the range of an open column.
func (r Range) Halves() [2]Range {
	middle := r.Low + r.Width()/2
	return [2]Range{{r.Low, middle}, {middle + 1, r.High}}
}

// Sum is what is known of a row's sum.
type Sum struct {
	Min, Max    int64 // its bounds, which decisions may have tightened
	Least, Most int64 // what the open columns can still make of it
	Taken       int64 // its value with every column at the low end of its range

	swing  int64 // no open column can move the sum by more
	first  int32 // the terms before this one are decided
	queued bool
}

// Binds reports whether some choice of the open columns would break the row.
func (s *Sum) Binds() bool { return s.Least < s.Min || s.Most > s.Max }

// narrowing is the earlier range of a column.
type narrowing struct {
	column int32
	was    Range
}

// change is the earlier form of a Sum, but for what undoing a narrowing restores.
type change struct {
	row, first      int32
	min, max, swing int64
}

// Mark is a point to go back to. The zero Mark is the point before any decision.
type Mark struct{ narrowings, changes int }

// Decision keeps a variable within bounds.
type Decision struct {
	Variable int32
	Min, Max int64
}

// NewState starts with every column open. Call Propagate next.
func NewState(p *Problem) *State {
	n := len(p.Profit)
	s := &State{
		Problem: p, Ranges: make([]Range, n), Sums: make([]Sum, len(p.Rows)), Taken: p.Settled,
		order: make([]int32, n), place: make([]int32, n), open: n, Work: int64(p.Size + n),
	}
	for j := range n {
		s.Ranges[j].High = p.Upper[j]
	}
	s.sortOrder()
	for i, row := range p.Rows {
		sum := Sum{Min: row.Min, Max: row.Max}
		sum.Least, sum.Most = Extremes(row.Terms, p.Upper)
		if len(row.Terms) > 0 {
			sum.swing = p.Swing(row.Terms[0])
		}
		s.Sums[i] = sum
		s.enqueue(int32(i))
	}
	return s
}

// sortOrder is for a state whose columns are all open. In order, they are read from memory far faster.
func (s *State) sortOrder() {
	for j := range s.order {
		s.order[j], s.place[j] = int32(j), int32(j)
	}
}

// Open lists the open columns. The list is valid until the next decision.
func (s *State) Open() []int32 { return s.order[:s.open] }

// IsOpen reports whether a column is still to be decided.
func (s *State) IsOpen(j int32) bool { return s.Ranges[j].Low < s.Ranges[j].High }

// Mark returns the present point.
func (s *State) Mark() Mark { return Mark{len(s.narrowings), len(s.changes)} }

// Narrowed returns how many times a column's range has been narrowed on the way to the present point.
func (s *State) Narrowed() int { return len(s.narrowings) }

// Undo takes back all that was decided after the mark.
func (s *State) Undo(to Mark) {
	for _, i := range s.queue {
		s.Sums[i].queued = false
	}
	s.queue = s.queue[:0]
	wereOpen := s.open
	for k := len(s.narrowings) - 1; k >= to.narrowings; k-- {
		j, was := s.narrowings[k].column, s.narrowings[k].was
		if !s.IsOpen(j) {
			s.open++
		}
		rise, fall := was.Low-s.Ranges[j].Low, s.Ranges[j].High-was.High
		s.Ranges[j] = was
		s.Taken += rise * s.Profit[j]
		for _, e := range s.Columns[j] {
			s.Sums[e.Index].shift(e.Weight, rise, fall)
		}
	}
	s.narrowings = s.narrowings[:to.narrowings]
	for k := len(s.changes) - 1; k >= to.changes; k-- {
		c := s.changes[k]
		sum := &s.Sums[c.row]
		sum.Min, sum.Max = c.min, c.max
		sum.first, sum.swing = c.first, c.swing
	}
	s.changes = s.changes[:to.changes]
	if s.open == len(s.order) && wereOpen < s.open/2 {
		s.sortOrder()
	}
}

// shift follows a column of this weight whose low end rises and whose high end falls by so much.
func (s *Sum) shift(weight, rise, fall int64) {
	positive, negative := max(weight, 0), min(weight, 0)
	s.Taken += weight * rise
	s.Least += positive*rise - negative*fall
	s.Most += negative*rise - positive*fall
}

// Fix decides an open column as a value in its range. Call Propagate before relying on the state.
func (s *State) Fix(j int32, value int64) { s.Narrow(j, Range{value, value}) }

// Narrow gives an open column a part of its range. Call Propagate before relying on the state.
func (s *State) Narrow(j int32, to Range) {
	was := s.Ranges[j]
	s.narrowings = append(s.narrowings, narrowing{j, was})
	s.Ranges[j] = to
	if to.Low == to.High {
		s.open--
		last := s.order[s.open]
		s.order[s.place[j]], s.place[last] = last, s.place[j]
		s.order[s.open], s.place[j] = j, int32(s.open)
	}
	rise, fall := to.Low-was.Low, was.High-to.High
	s.Taken += rise * s.Profit[j]
	for _, e := range s.Columns[j] {
		sum := &s.Sums[e.Index]
		sum.shift(e.Weight, rise, fall)
		if sum.Max-sum.Least < sum.swing || sum.Most-sum.Min < sum.swing {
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
	if row := d.Variable - int32(len(s.Ranges)); row >= 0 {
		s.tighten(row, d.Min, d.Max)
		return s.Propagate()
	}
	was := s.Ranges[d.Variable]
	to := Range{max(was.Low, d.Min), min(was.High, d.Max)}
	if to.Low > to.High {
		return false
	}
	if to != was {
		s.Narrow(d.Variable, to)
	}
	return s.Propagate()
}

// Try is Decide, but it takes the decision back if that breaks a row. The state must be propagated.
func (s *State) Try(d Decision) bool {
	mark := s.Mark()
	if s.Decide(d) {
		return true
	}
	s.Undo(mark)
	return false
}

// Decisions lists what leads from one mark to a later one.
func (s *State) Decisions(from, to Mark) []Decision {
	// then holds the bounds, at the later mark, of the variables that were narrowed both before it and since.
	n, then := int32(len(s.Ranges)), map[int32]Range{}
	for k := len(s.narrowings) - 1; k >= to.narrowings; k-- {
		if c := s.narrowings[k]; c.was.Width() < s.Upper[c.column] {
			then[c.column] = c.was
		}
	}
	for k := len(s.changes) - 1; k >= to.changes; k-- {
		then[n+s.changes[k].row] = Range{s.changes[k].min, s.changes[k].max}
	}
	var list []Decision
	add := func(variable int32, bounds Range) {
		if earlier, changedSince := then[variable]; changedSince {
			bounds = earlier
		}
		list = append(list, Decision{variable, bounds.Low, bounds.High})
	}
	for _, c := range s.narrowings[from.narrowings:to.narrowings] {
		add(c.column, s.Ranges[c.column])
	}
	for _, c := range s.changes[from.changes:to.changes] {
		add(n+c.row, Range{s.Sums[c.row].Min, s.Sums[c.row].Max})
	}
	return list
}

// Narrowings lists the ranges of the columns that have been narrowed.
func (s *State) Narrowings() []Decision {
	return s.Decisions(Mark{}, Mark{narrowings: len(s.narrowings)})
}

// Propagate narrows every column that a single row forces, and reports whether no row is broken.
// After false, the state is of no use until Undo.
func (s *State) Propagate() bool {
	s.smallSteps = 64 + 2*len(s.Ranges)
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

// force narrows the columns that can move the row's sum further than it has room for.
func (s *State) force(i int32) bool {
	sum, terms := &s.Sums[i], s.Rows[i].Terms
	if sum.Min > sum.Max {
		return false
	}
	firstOpen := sum.first
	for k := sum.first; ; k++ {
		up, down := sum.Max-sum.Least, sum.Most-sum.Min
		if up < 0 || down < 0 {
			return false
		}
		if sum.Least == sum.Most {
			return true
		}
		if int(k) == len(terms) || s.Swing(terms[k]) <= min(up, down) {
			s.Work += int64(k - firstOpen)
			break
		}
		s.fit(terms[k], up, down)
		if k == firstOpen && !s.IsOpen(terms[k].Index) {
			firstOpen++
		}
	}
	// Skipping what is decided keeps a long row from being read again for each column.
	if firstOpen-sum.first > 8 {
		s.remember(i)
		sum.first, sum.swing = firstOpen, s.Swing(terms[firstOpen])
	}
	return true
}

// fit narrows a term's column to what a sum allows that may rise from its least by up, and fall from
// its most by down. Where it breaks both, it heeds the first, and the row is then looked at again.
func (s *State) fit(term Entry, up, down int64) {
	was, weight := s.Ranges[term.Index], integer.Abs(term.Weight)
	room, keepsLow := up, term.Weight > 0
	if swing := weight * was.Width(); swing <= up {
		if swing <= down {
			return
		}
		room, keepsLow = down, !keepsLow
	}
	var width int64
	if room >= weight {
		width = room / weight
	}
	// Two rows can take turns to narrow two wide columns by one step each. To stop early only loses strength.
	if width > was.Width()/2 {
		if s.smallSteps == 0 {
			return
		}
		s.smallSteps--
	}
	if keepsLow {
		s.Narrow(term.Index, Range{was.Low, was.Low + width})
	} else {
		s.Narrow(term.Index, Range{was.High - width, was.High})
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
	s.changes = append(s.changes, change{i, sum.first, sum.Min, sum.Max, sum.swing})
}

// Selection returns the choice that a state with no open columns has made, in the first problem's columns.
func (s *State) Selection() []int64 {
	counts := make([]int64, len(s.Ranges))
	for j, r := range s.Ranges {
		counts[j] = r.Low
	}
	return s.Answer(counts)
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
