package meet

import (
	"math"
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// The work of each step, on the scale of linear.State.Work, and the memory of a listed choice.
const (
	listWork    = 100
	visitWork   = 8
	pairWork    = 8
	listedBytes = 192
)

// choice is some options of one half, from different blocks.
type choice struct {
	loss   float64
	change sums
	link   int32 // the last of its options
}

// link is an option of a listed choice, and the link of the one before. The empty choice has -1.
type link struct{ option, before int32 }

type pass struct {
	*Plan
	seeker linear.Seeker
	state  *linear.State
	room   float64
	above  float64 // the choices that lose no more than this were met in the other pass
	halted bool

	short, long []option // the half that is listed, and the half that is gone through
	busy        []bool   // by block
	path        []int32  // the long half's options in hand

	listed []choice
	links  []link
	// A bucket holds the listed choices that could complete some changes, by rising loss.
	starts, members []int32
	least           []uint8 // by bucket: its least loss, in steps of grain
	grain           float64
	drop            int // the bits of a hash that do not pick the bucket
}

// Run makes the pass with the number 0 or 1, on a state like the one that the plan was prepared for.
// The two may run at once. It reports false if the list grew far beyond the estimate.
func (p *Plan) Run(number int, s *linear.State, seeker linear.Seeker) bool {
	r := &pass{
		Plan: p, seeker: seeker, state: s, room: p.room(seeker.Wanted()), above: -1,
		short: p.halves[number], long: p.halves[1-number], busy: make([]bool, len(p.blocks)),
	}
	limit := min(p.half, r.room)
	if number == 1 {
		r.above, limit = p.half, r.room-p.half
	}
	if limit < 0 {
		return true
	}
	r.listed, r.links = make([]choice, 0, p.Bytes/listedBytes*2/3), make([]link, 0, p.Bytes/listedBytes*2/3)
	r.list(choice{link: -1}, 0, limit)
	if len(r.listed) > 2*mostListed {
		return false
	}
	r.fileListed(limit)
	r.visit(0, 0, &sums{})
	return true
}

// list adds a choice, and all that extend it by later options within the limit.
func (r *pass) list(c choice, from int32, limit float64) {
	r.listed = append(r.listed, c)
	r.state.Work += listWork / 5
	r.halted = r.seeker.Halted() || len(r.listed) > 2*mostListed
	for k := from; int(k) < len(r.short) && c.loss+r.short[k].loss <= limit && !r.halted; k++ {
		if o := &r.short[k]; !r.busy[o.block] {
			r.busy[o.block], r.links = true, append(r.links, link{k, c.link})
			r.list(choice{c.loss + o.loss, c.change.plus(&o.change), int32(len(r.links) - 1)}, k+1, limit)
			r.busy[o.block] = false
		}
	}
}

func (a *sums) plus(b *sums) sums {
	return sums{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]}
}

// mix gives a row's share of a hash. A shift of 64 leaves the row out.
func mix(d int, sum int64, shift int) uint64 {
	odd := [width]uint64{
		0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0xd6e8feb86659fd93,
	}
	return (uint64(sum) ^ 1<<63) >> uint(shift) * odd[d]
}

// bucketsOf lists the buckets of all changes that would bring a listed choice into every window.
// A window is narrower than the sums that are looked up together, so it spans two at most.
func (r *pass) bucketsOf(c *choice, buckets []uint64) []uint64 {
	buckets = append(buckets[:0], 0)
	for d := range r.windows {
		w := &r.windows[d]
		low, high := mix(d, w.low-c.change[d], w.shift), mix(d, w.high-c.change[d], w.shift)
		for k := range buckets {
			if high != low {
				buckets = append(buckets, buckets[k]+high)
			}
			buckets[k] += low
		}
	}
	for k := range buckets {
		buckets[k] >>= r.drop
	}
	return buckets
}

func (r *pass) fileListed(limit float64) {
	size := bits.Len(uint(4 * len(r.listed)))
	r.drop, r.grain = 64-size, max(limit/254, 1e-200)
	r.starts, r.least = make([]int32, 1<<size+1), slices.Repeat([]uint8{math.MaxUint8}, 1<<size)
	// The choices that lose least are looked at most, so they are brought together, in order of loss.
	var next [256]int
	level := func(c *choice) uint8 { return uint8(max(0, c.loss/r.grain-0.001)) }
	var buckets []uint64
	for k := 0; k < len(r.listed) && !r.halted; k++ {
		next[level(&r.listed[k])+1]++
		buckets = r.bucketsOf(&r.listed[k], buckets)
		for _, b := range buckets {
			r.starts[b]++
		}
		r.state.Work += listWork * 2 / 5
		r.halted = r.seeker.Halted()
	}
	if r.halted {
		return
	}
	for k := range 255 {
		next[k+1] += next[k]
	}
	sorted := make([]choice, len(r.listed))
	for k := range r.listed {
		at := &next[level(&r.listed[k])]
		sorted[*at] = r.listed[k]
		*at++
	}
	for b := range r.least {
		r.starts[b+1] += r.starts[b]
	}
	r.listed, r.members = sorted, make([]int32, r.starts[len(r.least)])
	for k := len(sorted) - 1; k >= 0 && !r.halted; k-- {
		buckets = r.bucketsOf(&sorted[k], buckets)
		for _, b := range buckets {
			r.starts[b]--
			r.members[r.starts[b]], r.least[b] = int32(k), level(&sorted[k])
		}
		r.state.Work += listWork * 2 / 5
		r.halted = r.seeker.Halted()
	}
}

// visit looks up the partners of the long half's choice in hand, and of all that extend it.
func (r *pass) visit(from int, loss float64, change *sums) {
	if r.halted {
		return
	}
	w := &r.windows
	bucket := (mix(0, change[0], w[0].shift) + mix(1, change[1], w[1].shift) + mix(2, change[2], w[2].shift) +
		mix(3, change[3], w[3].shift) + mix(4, change[4], w[4].shift)) >> r.drop
	if loss > r.above && loss+float64(r.least[bucket])*r.grain <= r.room {
		r.pair(bucket, loss, change)
	}
	r.state.Work += visitWork
	if len(r.path) < 4 || r.state.Work&(1<<14-1) < 4*visitWork {
		r.halted, r.room = r.seeker.Halted(), r.Plan.room(r.seeker.Wanted())
	}
	for k := from; k < len(r.long) && loss+r.long[k].loss <= r.room; k++ {
		if o := &r.long[k]; !r.busy[o.block] {
			next := change.plus(&o.change)
			r.busy[o.block], r.path = true, append(r.path, int32(k))
			r.visit(k+1, loss+o.loss, &next)
			r.busy[o.block], r.path = false, r.path[:len(r.path)-1]
		}
	}
}

// pair tries the choice in hand with each partner in its bucket.
func (r *pass) pair(bucket uint64, loss float64, change *sums) {
	var offsets sums
	var spans [width]uint64
	for d := range width {
		offsets[d], spans[d] = change[d]-r.windows[d].low, uint64(r.windows[d].high-r.windows[d].low)
	}
	for _, k := range r.members[r.starts[bucket]:r.starts[bucket+1]] {
		partner := &r.listed[k]
		total := loss + partner.loss
		r.state.Work += pairWork
		if total > r.room+2*r.grain || r.halted { // the order is only to within a grain
			return
		}
		// A sum below its window wraps round to a large one, and one test serves all the rows.
		var outside uint64
		for d := range width {
			_, borrow := bits.Sub64(spans[d], uint64(partner.change[d]+offsets[d]), 0)
			outside |= borrow
		}
		if outside != 0 {
			continue
		}
		for d := range width {
			total += r.windows[d].price * math.Abs(float64(change[d]+partner.change[d]-r.windows[d].end))
		}
		if total <= r.room {
			r.try(partner)
		}
	}
}

// try offers the selection that a pair makes, if every row allows it.
func (r *pass) try(partner *choice) {
	s := r.state
	mark := s.Mark()
	decide := func(b *block, way int32) {
		for k, j := range b.columns {
			if s.IsOpen(j) {
				s.Fix(j, b.options[way].values[k])
			}
		}
	}
	for _, k := range r.path {
		decide(&r.blocks[r.long[k].block], r.long[k].way)
	}
	for at := partner.link; at >= 0; at = r.links[at].before {
		o := &r.short[r.links[at].option]
		decide(&r.blocks[o.block], o.way)
	}
	for k := range r.blocks {
		decide(&r.blocks[k], 0)
	}
	if s.Propagate() {
		r.seeker.Offer()
	}
	s.Undo(mark)
	r.halted, r.room = r.seeker.Halted(), r.Plan.room(r.seeker.Wanted())
}
