// Package meet finds the selections that reach a target by meeting in the middle. It suits a problem
// that is hard because a few long rows must all be filled almost exactly: several resources, say,
// with profits that follow their use. Branching then visits a great many nodes that miss narrowly.
//
// A linear.Bound says what each departure from the relaxation loses, and how much room the target
// leaves for such losses. The short rows tie the columns into small blocks, and each block has a few
// options that fit in the room (blocks.go). The blocks are dealt into two halves. Of any selection
// that reaches the target, one half loses at most half the room. So a pass lists those few choices of
// one half by what they add to the long rows, and then goes through all choices of the other half,
// looking up the partners that would fill the rows (pass.go). A second pass swaps the halves.
package meet

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// width is how many long rows a lookup knows. Others are checked only on a finished selection.
const width = 5

// sums holds a figure for each of those rows.
type sums [width]int64

// window is where a long row's sum must end, measured from the sum of every block's first option.
type window struct {
	row       int32
	low, high int64
	end       int64   // the sum that loses nothing
	price     float64 // the loss for each unit away from it
	shift     int     // sums that agree but for so many low bits are looked up together
	chance    float64 // about how often two choices do
}

// option is one way to decide a block, as a change from the block's first way.
type option struct {
	loss   float64
	change sums
	block  int32
	way    int32 // among the block's options
}

// Plan is a search that is ready to run.
type Plan struct {
	// Work and Bytes estimate the two passes together.
	Work, Bytes int64
	PairWork    int64 // the part of Work that goes into trying partners

	bound   *linear.Bound
	blocks  []block
	halves  [2][]option // by rising loss
	windows [width]window
	lost    float64 // what the blocks' first options lose
	half    float64
}

// mostListed is the longest list that is worth its memory.
const mostListed = 1 << 20

// Prepare plans a search of a propagated state, or returns nil if it does not suit. The bound must
// have been computed for that state, and stay as it is while the plan is in use.
func Prepare(s *linear.State, bound *linear.Bound, target int64) *Plan {
	p := &Plan{bound: bound}
	prices := make([]float64, len(s.Rows))
	for _, price := range bound.Prices() {
		prices[price.Row] = price.Value
	}
	var long []int32
	p.blocks, long = findBlocks(s)
	if len(long) == 0 || len(long) > 3*width || !(p.room(target) < math.MaxFloat64) {
		return nil
	}
	for k := range p.blocks {
		b := &p.blocks[k]
		if !b.listOptions(s, bound.Gain, prices, p.room(target)) {
			return nil
		}
		p.lost += b.options[0].loss
	}
	room := p.room(target)
	if room < 0 {
		return p
	}
	p.half = room / 2
	p.deal(s, long, prices, room)
	if !p.estimate(room) {
		return nil
	}
	return p
}

// room returns what the options may lose beyond the first ones.
func (p *Plan) room(target int64) float64 { return p.bound.RoomForMany(target) - p.lost }

// deal picks the long rows that tell choices apart best, and divides the options into the halves.
func (p *Plan) deal(s *linear.State, long []int32, prices []float64, room float64) {
	changes := map[int32][][]int64{} // by row, block and option
	var windows []window
	for _, row := range long {
		w, byBlock := p.measure(s, row, prices[row], room)
		windows, changes[row] = append(windows, w), byBlock
	}
	slices.SortStableFunc(windows, func(a, b window) int { return cmp.Compare(a.chance, b.chance) })
	windows = windows[:min(len(windows), width)]
	for d := range p.windows {
		p.windows[d] = window{shift: 64, chance: 1}
	}
	copy(p.windows[:], windows)

	// A block weighs about as much as it multiplies the choices by.
	weights, order := make([]float64, len(p.blocks)), make([]int32, len(p.blocks))
	for k, b := range p.blocks {
		for _, o := range b.options {
			weights[k] += b.likelihood(o, room)
		}
		weights[k], order[k] = math.Log(weights[k]), int32(k)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(weights[b], weights[a]) })
	lead := 0.0
	for _, k := range order {
		half, options := 0, p.blocks[k].options
		if lead > 0 {
			half = 1
		}
		lead += float64(1-2*half) * weights[k]
		for i := 1; i < len(options); i++ {
			o := option{loss: options[i].loss - options[0].loss, block: k, way: int32(i)}
			for d, w := range windows {
				o.change[d] = changes[w.row][k][i]
			}
			p.halves[half] = append(p.halves[half], o)
		}
	}
	for _, half := range p.halves {
		slices.SortStableFunc(half, func(a, b option) int { return cmp.Compare(a.loss, b.loss) })
	}
}

// likelihood estimates how often a choice within the room holds a way, against the block's first way.
func (b *block) likelihood(w way, room float64) float64 {
	return math.Exp(-8 * (w.loss - b.options[0].loss) / (room + math.SmallestNonzeroFloat64))
}

// measure returns a long row's window, and what each option of each block adds to the row.
func (p *Plan) measure(s *linear.State, row int32, price, room float64) (window, [][]int64) {
	weights := make([]int64, len(s.Ranges))
	for _, term := range s.Rows[row].Terms {
		weights[term.Index] = term.Weight
	}
	sum, variance := &s.Sums[row], 0.0
	first, changes := sum.Taken, make([][]int64, len(p.blocks))
	for k, b := range p.blocks {
		base := b.total(s, b.options[0], weights)
		first += base
		for _, o := range b.options {
			change := b.total(s, o, weights) - base
			changes[k] = append(changes[k], change)
			variance += float64(change) * float64(change) / (2 + 1/b.likelihood(o, room))
		}
	}
	s.Work += int64(30 * len(s.Ranges))
	w := window{row: row, end: sum.End(price) - first, price: math.Abs(price)}
	w.low, w.high = sum.End(-1)-first, sum.End(1)-first
	if reach := room / w.price; reach < float64(linear.Infinity) {
		w.low, w.high = max(w.low, w.end-int64(reach)-1), min(w.high, w.end+int64(reach)+1)
	}
	w.shift = bits.Len64(uint64(w.high-w.low)) + 1
	w.chance = math.Ldexp(1, w.shift) / (2.5 * math.Sqrt(variance))
	if !(w.chance < 0.7) {
		w.shift, w.chance = 64, 1
	}
	return w, changes
}

// estimate sets Work and Bytes from the number of choices at each loss, and reports whether they are within reason.
func (p *Plan) estimate(room float64) bool {
	const steps = 48
	var counts [2][steps + 1]float64 // by half and loss
	for h, half := range p.halves {
		byBlock := slices.Clone(half)
		slices.SortStableFunc(byBlock, func(a, b option) int { return int(a.block - b.block) })
		counts[h][0] = 1
		var without [steps + 1]float64
		for k, o := range byBlock {
			if k == 0 || o.block != byBlock[k-1].block {
				without = counts[h]
			}
			step, part := math.Modf(min(steps*o.loss/(room+math.SmallestNonzeroFloat64), steps+1))
			for from, to := 0, int(step); to <= steps; from, to = from+1, to+1 {
				counts[h][to] += without[from] * (1 - part)
				if to < steps {
					counts[h][to+1] += without[from] * part
				}
			}
		}
	}
	var listed, visited, pairs, partners float64
	for step := range steps + 1 {
		both := counts[0][step] + counts[1][step]
		visited += both
		if step <= steps/2 {
			listed += both
		}
		partners += counts[0][step]
		pairs += partners * counts[1][steps-step]
	}
	for _, w := range p.windows {
		pairs *= w.chance
	}
	work := listWork*listed + visitWork*visited + pairWork*pairs
	p.Work, p.Bytes = int64(min(work, 1e15)), int64(min(listed, mostListed))*listedBytes
	p.PairWork = int64(min(pairWork*pairs, 1e15))
	return listed < mostListed && work < 1e12
}
