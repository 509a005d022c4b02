package parts

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Rewritten is a problem whose columns are changes to one choice of a state's columns, the base.
type Rewritten struct {
	*linear.Problem
	// Listed is how many parts became a choice among their ways. The others keep their columns and rows.
	Listed int

	source *linear.Problem
	base   []int64
	high   []bool    // by column of the source: the base has it at the high end of its range
	flips  [][]int32 // by column: those of the source that each copy moves a step from their value in the base
}

// Selection returns the choice of the first problem's columns that a choice in the rewritten one stands for.
func (r *Rewritten) Selection(counts []int64) []int64 {
	outer := slices.Clone(r.base)
	for k, count := range counts {
		for _, j := range r.flips[k] {
			outer[j] += count * r.direction(j)
		}
	}
	return r.source.Answer(outer)
}

// direction returns the step by which a flip moves a column of the source.
func (r *Rewritten) direction(j int32) int64 {
	if r.high[j] {
		return -1
	}
	return 1
}

// Rewrite returns a problem that holds the selections that reach the target, or nil if it finds that
// none does. Unless all is set, only one of the best is sure to be there. Worse ones may be too.
// It reports false if it was halted, or if the problem or its sums would be too large.
func (split *Split) Rewrite(target int64, all bool, seeker linear.Seeker) (r *Rewritten, ok bool) {
	s, spare := split.state, split.bound.RoomForMany(target)-split.Lost
	if spare < 0 {
		return nil, true
	}
	b := newBuilder(split)
	// allowed is what each open column may lose. That of a listed part stays below zero.
	allowed := slices.Repeat([]float64{spare}, len(s.Ranges))
	for k := range split.parts {
		p := &split.parts[k]
		ways, isListed := split.listWays(p, p.least+spare)
		switch {
		case seeker.Halted() || b.size > 8*s.Size+1<<17:
			return nil, false
		case isListed && len(ways) == 0:
			return nil, true
		case isListed:
			b.addPart(p, ways, all)
		}
		for _, j := range p.columns {
			allowed[j] += p.least
			if isListed {
				allowed[j] = -1
			}
		}
	}
	for j, r := range s.Ranges {
		if r.Width() > 0 && split.loss(int32(j)) <= allowed[j] {
			b.high[j] = false
			b.add(b.change([]int32{int32(j)}), r.Width(), s.Idle[j])
		}
	}
	return b.finish()
}

// builder is a Rewritten in the making.
type builder struct {
	Rewritten
	*Split
	profit, upper []int64
	idle          []bool
	size          int          // entries and flips
	rows          []linear.Row // the source's, and then one for each listed part
	inside        []bool       // by row of the source: a listed part's ways all meet it
	weights       []int64      // by row of the source; all zero between calls
}

func newBuilder(split *Split) *builder {
	s := split.state
	b := &builder{
		Rewritten: Rewritten{source: s.Problem, high: make([]bool, len(s.Ranges))}, Split: split,
		rows: make([]linear.Row, len(s.Rows)), inside: make([]bool, len(s.Rows)), weights: make([]int64, len(s.Rows)),
	}
	for _, j := range s.Open() {
		b.high[j] = split.favours(j)
	}
	return b
}

// column is what some flips change.
type column struct {
	flips   []int32
	profit  int64
	entries []linear.Entry // by row, for those that stay
}

func (b *builder) change(flips []int32) column {
	s, c := b.state, column{flips: flips}
	for _, j := range flips {
		sign := b.direction(j)
		c.profit += sign * s.Profit[j]
		for _, e := range s.Columns[j] {
			if !b.inside[e.Index] && s.Sums[e.Index].Binds() {
				b.weights[e.Index] += sign * e.Weight
				c.entries = append(c.entries, linear.Entry{Index: e.Index})
			}
		}
		s.Work += int64(8 * len(s.Columns[j]))
	}
	slices.SortFunc(c.entries, func(x, y linear.Entry) int { return int(x.Index - y.Index) })
	c.entries = slices.Compact(c.entries)
	for k := range c.entries {
		e := &c.entries[k]
		e.Weight, b.weights[e.Index] = b.weights[e.Index], 0
	}
	return c
}

func (b *builder) add(c column, upper int64, idle bool) {
	for _, e := range c.entries {
		row := &b.rows[e.Index]
		row.Terms = append(row.Terms, linear.Entry{Index: int32(len(b.profit)), Weight: e.Weight})
	}
	b.profit, b.flips = append(b.profit, c.profit), append(b.flips, c.flips)
	b.upper, b.idle = append(b.upper, upper), append(b.idle, idle)
	b.size += len(c.entries) + len(c.flips)
}

// addPart puts the first way into the base, and adds a column for each other. Unless all is set,
// it passes over those that an earlier one outdoes.
func (b *builder) addPart(p *part, ways []way, all bool) {
	for _, row := range p.rows {
		b.inside[row] = true
	}
	first := ways[0].flips
	for _, j := range first {
		b.high[j] = !b.high[j]
	}
	kept, atMostOne := []column{{}}, linear.Row{Min: -linear.Infinity, Max: 1}
	for _, w := range ways[1:] {
		c := b.change(inOneOf(first, w.flips))
		b.state.Work += int64(2 * len(kept))
		if all || !slices.ContainsFunc(kept, func(other column) bool { return b.outdoes(other, c) }) {
			kept = append(kept, c)
			atMostOne.Terms = append(atMostOne.Terms, linear.Entry{Index: int32(len(b.profit)), Weight: 1})
			b.add(c, 1, false)
		}
	}
	b.rows = append(b.rows, atMostOne)
	b.Listed++
}

// inOneOf lists the columns that are in one list and not in the other.
func inOneOf(a, b []int32) []int32 {
	isInBoth := func(j int32) bool { return slices.Contains(a, j) && slices.Contains(b, j) }
	return slices.DeleteFunc(slices.Concat(a, b), isInBoth)
}

// outdoes reports whether one way can take another's place in any selection, at no loss of profit.
func (b *builder) outdoes(x, y column) bool {
	if x.profit < y.profit {
		return false
	}
	for own, other := x.entries, y.entries; len(own)+len(other) > 0; {
		var row int32
		var mine, theirs int64
		takesOwn := len(other) == 0 || len(own) > 0 && own[0].Index <= other[0].Index
		takesOther := len(own) == 0 || len(other) > 0 && other[0].Index <= own[0].Index
		if takesOwn {
			row, mine = own[0].Index, own[0].Weight
			own = own[1:]
		}
		if takesOther {
			row, theirs = other[0].Index, other[0].Weight
			other = other[1:]
		}
		sum := &b.state.Sums[row]
		mayExceed, mayFallShort := mine > theirs && sum.Most > sum.Max, mine < theirs && sum.Least < sum.Min
		if mayExceed || mayFallShort {
			return false
		}
	}
	return true
}

// finish measures the rows from the base. Ways share columns, so their weights may add up to more than the source's.
func (b *builder) finish() (*Rewritten, bool) {
	s := b.state
	settled, sums := b.source.Settled, make([]int64, len(b.source.Rows))
	b.base = make([]int64, len(s.Ranges))
	for j, r := range s.Ranges {
		b.base[j] = r.Low
		if b.high[j] {
			b.base[j] = r.High
		}
		settled += s.Profit[j] * b.base[j]
		for _, e := range s.Columns[j] {
			sums[e.Index] += e.Weight * b.base[j]
		}
	}
	for i, sum := range s.Sums {
		row := &b.rows[i]
		row.Min, row.Max = -linear.Infinity, linear.Infinity
		if !b.inside[i] && sum.Least < sum.Min {
			row.Min = sum.Min - sums[i]
		}
		if !b.inside[i] && sum.Most > sum.Max {
			row.Max = sum.Max - sums[i]
		}
		swing := func(k int) int64 { return row.Terms[k].Weight * b.upper[row.Terms[k].Index] }
		if !fits(0, len(row.Terms), swing) {
			return nil, false
		}
	}
	if !fits(settled, len(b.profit), func(k int) int64 { return b.profit[k] * b.upper[k] }) {
		return nil, false
	}
	b.Problem = linear.New(b.profit, b.upper, b.idle, b.rows)
	b.Settled = settled
	s.Work += int64(10 * (s.Size + b.Size))
	return &b.Rewritten, true
}

// fits reports whether a number and so many others, without their signs, sum to less than linear.Infinity.
func fits(first int64, count int, number func(k int) int64) bool {
	total := integer.Abs(first)
	for k := range count {
		total += integer.Abs(number(k))
		if total >= linear.Infinity {
			return false
		}
	}
	return true
}
