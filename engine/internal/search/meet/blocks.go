package meet

import (
	"cmp"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// block is open columns that short rows tie together.
type block struct {
	columns []int32
	rows    []int32
	options []way // by rising loss
}

// way is a choice of a block's columns that its rows allow.
type way struct {
	values []int64 // by column of the block
	loss   float64
}

// mostSteps bounds the search for one block's options.
const mostSteps = 1 << 12

// findBlocks lets each binding row, the shortest first, join its columns into one block, unless that
// would be too large. It returns the blocks and the rows that did not fit: the long rows.
func findBlocks(s *linear.State) (blocks []block, long []int32) {
	type binding struct {
		row     int32
		columns []int32
	}
	var rows []binding
	for i, row := range s.Rows {
		if !s.Sums[i].Binds() {
			continue
		}
		b := binding{row: int32(i)}
		for _, term := range row.Terms {
			if s.IsOpen(term.Index) {
				b.columns = append(b.columns, term.Index)
			}
		}
		rows = append(rows, b)
	}
	s.Work += int64(10 * s.Size)
	slices.SortStableFunc(rows, func(a, b binding) int { return len(a.columns) - len(b.columns) })
	holder := make([]*block, len(s.Ranges))
	for _, j := range s.Open() {
		holder[j] = &block{columns: []int32{j}}
	}
	largest := min(32, len(s.Open())/3)
	for _, b := range rows {
		joined, size := []*block{}, 0
		for _, j := range b.columns {
			if size <= largest && !slices.Contains(joined, holder[j]) {
				joined, size = append(joined, holder[j]), size+len(holder[j].columns)
			}
		}
		if size > largest {
			long = append(long, b.row)
			continue
		}
		whole := joined[0]
		for _, part := range joined[1:] {
			whole.columns, whole.rows = append(whole.columns, part.columns...), append(whole.rows, part.rows...)
			for _, j := range part.columns {
				holder[j] = whole
			}
		}
		whole.rows = append(whole.rows, b.row)
	}
	for j, b := range holder {
		if b != nil && b.columns[0] == int32(j) {
			blocks = append(blocks, *b)
		}
	}
	return blocks, long
}

// lister goes through the ways of one block.
type lister struct {
	*block
	state         *linear.State
	gains, prices []float64
	room          float64
	favoured      []int64 // by column of the block: the value that loses nothing
	ends          []int64 // by row of the block: the sum that loses nothing
	steps         int
}

// listOptions finds the ways that lose no more than the room. It reports false if they are too many
// to find. A block with none gets one that loses more than any room.
func (b *block) listOptions(s *linear.State, gains, prices []float64, room float64) bool {
	l := lister{block: b, state: s, gains: gains, prices: prices, room: room}
	for _, j := range b.columns {
		l.favoured = append(l.favoured, s.Ranges[j].Favoured(gains[j]))
	}
	for _, row := range b.rows {
		l.ends = append(l.ends, s.Sums[row].End(prices[row]))
	}
	l.visit()
	slices.SortStableFunc(b.options, func(x, y way) int { return cmp.Compare(x.loss, y.loss) })
	if len(b.options) == 0 {
		b.options = []way{{loss: math.Inf(1)}}
	}
	return l.steps <= mostSteps
}

// visit lists the ways that the state allows, by halving the range of an open column.
func (l *lister) visit() {
	s := l.state
	loss, open := 0.0, int32(-1)
	for k, j := range l.columns {
		loss += l.gains[j] * float64(l.favoured[k]-s.Ranges[j].Favoured(l.gains[j]))
		if s.IsOpen(j) {
			open = j
		}
	}
	for k, row := range l.rows {
		loss += l.prices[row] * float64(l.ends[k]-s.Sums[row].End(l.prices[row]))
	}
	s.Work += int64(10 + 3*len(l.columns) + 4*len(l.rows))
	l.steps++
	switch {
	case loss > l.room || l.steps > mostSteps:
	case open < 0:
		found := way{make([]int64, len(l.columns)), loss}
		for k, j := range l.columns {
			found.values[k] = s.Ranges[j].Low
		}
		l.options = append(l.options, found)
	default:
		mark := s.Mark()
		for _, half := range s.Ranges[open].Halves() {
			s.Narrow(open, half)
			if s.Propagate() {
				l.visit()
			}
			s.Undo(mark)
		}
	}
}

// total returns what a way adds to a row, beyond the low ends of the columns' ranges.
func (b *block) total(s *linear.State, w way, weights []int64) (total int64) {
	for k, j := range b.columns {
		total += weights[j] * (w.values[k] - s.Ranges[j].Low)
	}
	return total
}
