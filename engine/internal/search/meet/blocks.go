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
	chosen uint32 // a bit for each column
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
			if s.Value[term.Index] == linear.Open {
				b.columns = append(b.columns, term.Index)
			}
		}
		rows = append(rows, b)
	}
	s.Work += int64(10 * s.Size)
	slices.SortStableFunc(rows, func(a, b binding) int { return len(a.columns) - len(b.columns) })
	holder := make([]*block, len(s.Value))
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

// listOptions finds the ways that lose no more than the room. It reports false if they are too many
// to find. A block with none gets one that loses more than any room.
func (b *block) listOptions(s *linear.State, gains, prices []float64, room float64) bool {
	ends := make([]int64, len(b.rows))
	for k, row := range b.rows {
		ends[k] = s.Sums[row].End(prices[row])
	}
	steps := 0
	var decide func()
	decide = func() {
		found, open := way{}, int32(-1)
		for k, j := range b.columns {
			switch value := s.Value[j]; {
			case value == linear.Open:
				open = j
			case (value == 1) != (gains[j] > 0):
				found.loss += math.Abs(gains[j])
			}
			if s.Value[j] == 1 {
				found.chosen |= 1 << k
			}
		}
		for k, row := range b.rows {
			found.loss += prices[row] * float64(ends[k]-s.Sums[row].End(prices[row]))
		}
		s.Work += int64(10 + 3*len(b.columns) + 4*len(b.rows))
		steps++
		switch {
		case found.loss > room || steps > mostSteps:
		case open < 0:
			b.options = append(b.options, found)
		default:
			for value := range int8(2) {
				mark := s.Mark()
				s.Fix(open, value)
				if s.Propagate() {
					decide()
				}
				s.Undo(mark)
			}
		}
	}
	decide()
	slices.SortStableFunc(b.options, func(x, y way) int { return cmp.Compare(x.loss, y.loss) })
	if len(b.options) == 0 {
		b.options = []way{{loss: math.Inf(1)}}
	}
	return steps <= mostSteps
}

// total adds up the weights of the chosen columns.
func (b *block) total(chosen uint32, weights []int64) (total int64) {
	for k, j := range b.columns {
		total += weights[j] * int64(chosen>>k&1)
	}
	return total
}
