package linear

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// Presolve returns a problem with only the open columns and the rows that bind them, made as small
// as it can, or nil if it has no selection. The state must be propagated, and is left as it was.
//
// With all set, every selection survives. Otherwise only one of the best is sure to.
func (s *State) Presolve(all bool) *Problem {
	mark := s.Mark()
	defer s.Undo(mark)
	for from, passes := s, 0; ; passes++ {
		before := len(from.Open())
		together := newPartition(len(from.Value))
		from.joinCycles(together, all)
		if !all && !from.settleDominated(together) {
			return nil
		}
		p := from.extract(together)
		if p == nil {
			return nil
		}
		from = NewState(p)
		s.Work += 8 * from.Work
		if !from.Propagate() {
			return nil
		}
		// A pass takes linear time, so they stop once one gains little.
		if left := len(from.Open()); left == len(p.Profit) && left >= before-before/50 || passes == 12 {
			return p
		}
	}
}

// pair returns the open terms of a row that has just two.
func (s *State) pair(i int) (a, b Entry, isPair bool) {
	sum, found := &s.Sums[i], 0
	if (sum.Most-sum.Least)/2 > sum.heaviest {
		return a, b, false
	}
	for _, term := range s.Rows[i].Terms {
		if s.Value[term.Index] == Open {
			a, b = b, term
			found++
		}
	}
	return a, b, found == 2
}

// forbids reports whether a row breaks if its open columns add this much.
func (s *Sum) forbids(added int64) bool { return s.Taken+added < s.Min || s.Taken+added > s.Max }

// joinCycles joins the columns that require each other, directly or through others.
func (s *State) joinCycles(together partition, linksOnly bool) {
	var requirements []arc
	for i := range s.Rows {
		sum := &s.Sums[i]
		if !sum.Binds() || linksOnly && s.Rows[i].Kind != Link {
			continue
		}
		if a, b, isPair := s.pair(i); isPair {
			if sum.forbids(a.Weight) {
				requirements = append(requirements, arc{a.Index, b.Index})
			}
			if sum.forbids(b.Weight) {
				requirements = append(requirements, arc{b.Index, a.Index})
			}
		}
	}
	together.joinCycles(requirements)
}

// settleDominated finds the columns that some best selection has at their better value. A column
// without profit that no row holds up can be left out. If only one other column holds it up, by
// requiring it, the two go together. The same goes the other way up for a column without loss.
//
// These moves can all be made at once, as each keeps a selection feasible and loses nothing, and no
// column moves both ways.
func (s *State) settleDominated(together partition) bool {
	type move struct {
		column int32
		value  int8
	}
	var fixed []move
	for _, j := range s.Open() {
		for value := range int8(2) {
			if profit := s.Profit[j]; value == 0 && profit > 0 || value == 1 && profit < 0 {
				continue
			}
			row, count := s.obstacles(j, value)
			if count == 0 {
				fixed = append(fixed, move{j, value})
				break
			}
			if other, follows := s.follows(j, value, row, count); follows {
				together.join(j, other)
				break
			}
		}
	}
	for _, m := range fixed {
		s.Fix(m.column, m.value)
	}
	return s.Propagate()
}

// obstacles counts, up to two, the rows that could break if a column moved to the value.
func (s *State) obstacles(j int32, value int8) (row, count int) {
	for _, e := range s.Columns[j] {
		sum, rises := &s.Sums[e.Index], (e.Weight > 0) == (value == 1)
		if rises && sum.Most > sum.Max || !rises && sum.Least < sum.Min {
			row, count = int(e.Index), count+1
		}
		if count == 2 {
			break
		}
	}
	return row, count
}

// follows reports whether the only obstacle lets a column have the value just when one other has it too.
func (s *State) follows(j int32, value int8, row, obstacles int) (other int32, follows bool) {
	if obstacles != 1 {
		return 0, false
	}
	own, others, isPair := s.pair(row)
	if others.Index == j {
		own, others = others, own
	}
	sum, v := &s.Sums[row], int64(value)
	return others.Index, isPair && sum.forbids(v*own.Weight+(1-v)*others.Weight) && !sum.forbids(v*(own.Weight+others.Weight))
}

// extract makes a problem of the open columns, with those that go together as one.
func (s *State) extract(together partition) *Problem {
	p := &Problem{Settled: s.Taken, source: s.Problem, image: make([]int32, len(s.Value))}
	for j, value := range s.Value {
		p.image[j] = dropped
		if value == 1 {
			p.image[j] = kept
		}
	}
	// The columns keep their order, so that nothing depends on the order of past decisions.
	numbers := make([]int32, len(s.Value))
	for j, value := range s.Value {
		if value != Open {
			continue
		}
		leader := together.find(int32(j))
		if numbers[leader] == 0 {
			p.Profit, p.Idle, p.Origin = append(p.Profit, 0), append(p.Idle, true), append(p.Origin, s.Origin[j])
			numbers[leader] = int32(len(p.Profit))
		}
		k := numbers[leader] - 1
		p.image[j], p.Idle[k] = k, p.Idle[k] && s.Idle[j]
		p.Profit[k] += s.Profit[j]
	}
	rows := rowSet{weights: make([]int64, len(p.Profit)), seen: map[uint64]int{}}
	for i, row := range s.Rows {
		sum := &s.Sums[i]
		if !sum.Binds() {
			continue
		}
		bounds := Row{Min: max(sum.Min, sum.Least) - sum.Taken, Max: min(sum.Max, sum.Most) - sum.Taken, Kind: min(row.Kind, Extra)}
		if !rows.add(bounds, row.Terms[sum.first:], p.image) {
			return nil
		}
	}
	p.Rows = rows.rows
	p.index()
	return p
}

// rowSet collects rows in their simplest form, each sum once.
type rowSet struct {
	rows    []Row
	seen    map[uint64]int // by a hash of the terms
	weights []int64        // by column; all zero between calls
	store   []Entry
}

// add renames a row's columns and adds it, and reports whether it can be met.
func (set *rowSet) add(row Row, terms []Entry, image []int32) bool {
	for _, term := range terms {
		if k := image[term.Index]; k >= 0 {
			set.weights[k] += term.Weight
		}
	}
	if cap(set.store) < len(terms) {
		set.store = make([]Entry, max(len(terms), min(4*len(set.weights), 1<<12)))
	}
	row.Terms = set.store[:0]
	for _, term := range terms {
		if k := image[term.Index]; k >= 0 && set.weights[k] != 0 {
			row.Terms = append(row.Terms, Entry{k, set.weights[k]})
			set.weights[k] = 0
		}
	}
	if !row.simplify() {
		return false
	}
	if row.Min == -Infinity && row.Max == Infinity {
		return true
	}
	key := hash(row.Terms)
	if k, seen := set.seen[key]; seen && set.rows[k].Kind == row.Kind && slices.Equal(set.rows[k].Terms, row.Terms) {
		twin := &set.rows[k]
		twin.Min, twin.Max = max(twin.Min, row.Min), min(twin.Max, row.Max)
		return twin.Min <= twin.Max
	}
	set.seen[key] = len(set.rows)
	row.Terms, set.store = slices.Clip(row.Terms), set.store[len(row.Terms):]
	set.rows = append(set.rows, row)
	return true
}

// simplify rewrites a row so that it allows the same selections but fewer fractional ones, and
// reports whether it allows any. A bound that cannot be broken becomes infinite.
func (row *Row) simplify() bool {
	var least, most int64
	for _, term := range row.Terms {
		least, most = least+min(term.Weight, 0), most+max(term.Weight, 0)
	}
	hasMin, hasMax := row.Min > least, row.Max < most
	switch {
	case row.Min > most || row.Max < least:
		return false
	case hasMax && !hasMin:
		row.Max -= row.clip(most-row.Max, 1)
	case hasMin && !hasMax:
		row.Min += row.clip(row.Min-least, -1)
	}
	var divisor int64
	for _, term := range row.Terms {
		divisor = integer.GCD(divisor, term.Weight)
	}
	if divisor > 1 {
		for k := range row.Terms {
			row.Terms[k].Weight /= divisor
		}
		row.Min, row.Max = integer.CeilDiv(row.Min, divisor), integer.FloorDiv(row.Max, divisor)
	}
	if !hasMin {
		row.Min = -Infinity
	}
	if !hasMax {
		row.Max = Infinity
	}
	return row.Min <= row.Max
}

// clip cuts the weights down to the most by which the row's one bound can be broken: a heavier
// column, once on its harmless side, meets the bound whatever the others do. It returns how much
// was taken from the weights of the given sign, which is how far the bound must move.
func (row *Row) clip(excess, sign int64) (removed int64) {
	for k := range row.Terms {
		weight := &row.Terms[k].Weight
		clipped := max(-excess, min(*weight, excess))
		removed += max(0, sign*(*weight-clipped))
		*weight = clipped
	}
	return removed
}
