package linear

import "slices"

// Presolve returns a problem with only the open columns and the rows that bind them, made as small
// as it can, or nil if it has no selection. The state must be propagated, and is left as it was.
//
// With all set, every selection survives. Otherwise only one of the best is sure to.
// It makes no further pass once halted reports true.
func (s *State) Presolve(all bool, halted func() bool) *Problem {
	const mostPasses = 12
	defer s.Undo(s.Mark())
	for from, passes := s, 0; ; passes++ {
		before := len(from.Open())
		if !all && !from.dropUnprofitable() {
			return nil
		}
		together := newPartition(len(from.Ranges))
		from.joinCycles(together, all)
		if !all && !from.settleDominated(together) {
			return nil
		}
		p := from.extract(together, from.findExtensions(), passes == 0)
		if p == nil {
			return nil
		}
		from = NewState(p)
		s.Work += 8 * from.Work
		if !from.Propagate() {
			return nil
		}
		// A pass takes linear time, so they stop once one gains little.
		gainedLittle := from.Narrowed() == 0 && len(p.Profit) >= before-before/50
		if gainedLittle || passes == mostPasses || halted() {
			return p
		}
	}
}

// dropUnprofitable lowers each wide column without profit to what a row can need of it. Any copy
// beyond that can be dropped from a selection at no loss.
func (s *State) dropUnprofitable() bool {
	for j, r := range s.Ranges {
		if r.Width() < 2 || s.Profit[j] > 0 {
			continue
		}
		if most := max(r.Low, s.mostNeeded(int32(j), Tally)); most < r.High {
			s.Narrow(int32(j), Range{r.Low, most})
		}
	}
	return s.Propagate()
}

// pair returns the open terms of a row that has just two.
func (s *State) pair(i int) (a, b Entry, isPair bool) {
	sum, found := &s.Sums[i], 0
	if (sum.Most-sum.Least)/2 > sum.swing {
		return a, b, false
	}
	for _, term := range s.Rows[i].Terms[sum.first:] {
		if s.IsOpen(term.Index) {
			a, b = b, term
			found++
		}
		if found > 2 {
			break
		}
	}
	return a, b, found == 2
}

// pairOfBits is pair for two columns that each have two values left.
func (s *State) pairOfBits(i int) (a, b Entry, isPair bool) {
	a, b, isPair = s.pair(i)
	return a, b, isPair && s.Ranges[a.Index].Width() == 1 && s.Ranges[b.Index].Width() == 1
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
		if a, b, isPair := s.pairOfBits(i); isPair {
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
		value  int64
	}
	var fixed []move
	for _, j := range s.Open() {
		for value := range int64(2) {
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
		r := s.Ranges[m.column]
		s.Fix(m.column, r.Low+m.value*r.Width())
	}
	return s.Propagate()
}

// obstacles counts, up to two, the rows that could break if a column moved to an end: 0 for low, 1 for high.
func (s *State) obstacles(j int32, value int64) (row, count int) {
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
func (s *State) follows(j int32, value int64, row, obstacles int) (other int32, follows bool) {
	if obstacles != 1 {
		return 0, false
	}
	own, others, isPair := s.pairOfBits(row)
	if others.Index == j {
		own, others = others, own
	}
	sum, v := &s.Sums[row], value
	failsAlone := sum.forbids(v*own.Weight + (1-v)*others.Weight)
	fitsTogether := !sum.forbids(v * (own.Weight + others.Weight))
	return others.Index, isPair && failsAlone && fitsTogether
}

// extension is a wide column that only continues a bit: it may leave its low end only if the bit is
// set, and apart from the row that says so, a step of either has the same profit and weights.
// Their sum then tells both, and one column can stand for it.
type extension struct{ row, bit, wide int32 }

func (s *State) findExtensions() (found []extension) {
	for i := range s.Rows {
		sum := &s.Sums[i]
		if !sum.Binds() {
			continue
		}
		bit, wide, isPair := s.pair(i)
		if !isPair {
			continue
		}
		if s.Ranges[bit.Index].Width() > 1 {
			bit, wide = wide, bit
		}
		width := s.Ranges[wide.Index].Width()
		if width == 1 || s.Ranges[bit.Index].Width() > 1 {
			continue
		}
		// A row allows a range of sums, so it is enough to try the ends.
		closes := !sum.forbids(0) && sum.forbids(wide.Weight)
		opens := !sum.forbids(bit.Weight) && !sum.forbids(bit.Weight+width*wide.Weight)
		if closes && opens && s.areAlikeBut(int32(i), bit.Index, wide.Index) {
			found = append(found, extension{int32(i), bit.Index, wide.Index})
		}
	}
	return found
}

// areAlikeBut reports whether two columns differ only in one row, and in rows that cannot be broken.
func (s *State) areAlikeBut(row, a, b int32) bool {
	if s.Profit[a] != s.Profit[b] || s.Idle[a] != s.Idle[b] {
		return false
	}
	matters := func(e Entry) bool { return e.Index != row && s.Sums[e.Index].Binds() }
	others := s.Columns[b]
	for _, e := range s.Columns[a] {
		if !matters(e) {
			continue
		}
		k := slices.IndexFunc(others, matters)
		if k < 0 || others[k] != e {
			return false
		}
		others = others[k+1:]
	}
	return !slices.ContainsFunc(others, matters)
}
