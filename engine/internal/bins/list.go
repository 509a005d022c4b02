package bins

import (
	"math"
	"math/bits"
	"slices"
)

// itemSet holds undecided items by their position in the layout.
type itemSet [2]uint64

const mostListedItems, mostFillings = 128, 20_000

func (s itemSet) has(i int) bool         { return s[i/64]>>(i%64)&1 != 0 }
func (s itemSet) meets(t itemSet) bool   { return s[0]&t[0]|s[1]&t[1] != 0 }
func (s itemSet) plus(t itemSet) itemSet { return itemSet{s[0] | t[0], s[1] | t[1]} }

func (s itemSet) with(i int) itemSet {
	s[i/64] |= 1 << (i % 64)
	return s
}

// tally counts one for each item of the set.
func (s itemSet) tally(counts *[mostListedItems]int32) {
	for half, word := range s {
		for ; word != 0; word &= word - 1 {
			counts[(64*half+bits.TrailingZeros64(word))%mostListedItems]++
		}
	}
}

// allowance is two things that a packing can run out of. Its losses must fit in the gap. And the
// items that must be packed leave only so much room to waste, or to spend on the others.
type allowance struct{ loss, waste int64 }

func (a allowance) less(b allowance, times int64) allowance {
	return allowance{a.loss - times*b.loss, a.waste - times*b.waste}
}

func (a allowance) covers(b allowance) bool { return b.loss <= a.loss && b.waste <= a.waste }

// filling is one way to fill a bin of some class.
type filling struct {
	items itemSet
	uses  allowance
	class int32
	first int32 // where its positions on the shelf start in the listing; they end with out
}

// listing is all fillings that an allowance covers.
type listing struct {
	*worker
	fillings  []filling
	positions []int32
	allowance allowance
	deadline  int64 // in work

	index  []int   // by item: its position in the layout
	needed []int64 // by item: the least room that it takes, if it must be packed
	// Of the shelf and the class at hand:
	places []int32
	grain  int64
	class  int32
	path   []int32
}

func (w *worker) newListing(n *node, l *layout, r *relaxation, work int64) *listing {
	t := &listing{worker: w, deadline: w.work + work}
	t.index, t.needed = make([]int, len(n.choice)), make([]int64, len(n.choice))
	t.allowance.loss = w.gap(r)
	for i, item := range l.items {
		t.index[item] = i
		if n.must[item] {
			t.needed[item] = math.MaxInt64
		}
	}
	for _, k := range n.open {
		t.needed[w.Places[k].Item] = min(t.needed[w.Places[k].Item], w.Places[k].Weight)
	}
	for _, item := range l.items {
		t.allowance.waste -= t.needed[item]
	}
	for _, c := range l.classes {
		t.allowance.waste += c.room * int64(len(c.places))
	}
	return t
}

// list reports false if there are too many fillings, or if finding them is too much work.
func (t *listing) list(l *layout, r *relaxation, each allowance) bool {
	t.fillings, t.positions = t.fillings[:0], t.positions[:0]
	gains, needs := &t.table, &t.mirror
	for _, s := range l.shelves {
		t.places, t.grain = s.places, grainFor(l.classes[s.start].room)
		gains.entries, needs.entries = gains.entries[:0], needs.entries[:0]
		for position, k := range s.places {
			weight := inGrains(t.Places[k].Weight, t.grain)
			gains.entries = append(gains.entries, entry{weight, t.gain(k, r), position})
			needs.entries = append(needs.entries, entry{weight, t.needed[t.Places[k].Item], position})
		}
		for _, table := range []*table{gains, needs} {
			t.work += table.fill(0, int(l.classes[s.start].room/t.grain))
			table.pad()
		}
		for c := s.start; c < s.end; c++ {
			t.class = int32(c)
			empty := filling{uses: allowance{r.gains[c], l.classes[c].room}, class: t.class}
			if !t.extend(empty, len(s.places), l.classes[c].room, each) {
				return false
			}
		}
	}
	return true
}

// extend lists a filling, and those that add some of the shelf's first places to it.
func (t *listing) extend(f filling, first int, room int64, each allowance) bool {
	if each.covers(f.uses) {
		f.first = int32(len(t.positions))
		t.fillings, t.positions = append(t.fillings, f), append(append(t.positions, t.path...), out)
	}
	if t.work > t.deadline || len(t.fillings) > mostFillings {
		return false
	}
	canReach := func(uses allowance, first int, room int64) bool {
		grains := inGrains(room, t.grain)
		return each.covers(uses.less(allowance{t.table.best(first, grains), t.mirror.best(first, grains)}, 1))
	}
	for position := first - 1; position >= 0 && canReach(f.uses, position+1, room); position-- {
		t.work += 12
		place := &t.Places[t.places[position]]
		if place.Weight > room || f.items.has(t.index[place.Item]) {
			continue
		}
		next := f
		next.uses = f.uses.less(allowance{t.table.entries[position].gain, t.needed[place.Item]}, 1)
		if !canReach(next.uses, position, room-place.Weight) {
			continue
		}
		next.items, t.path = f.items.with(t.index[place.Item]), append(t.path, int32(position))
		isListed := t.extend(next, position, room-place.Weight, each)
		t.path = t.path[:len(t.path)-1]
		if !isListed {
			return false
		}
	}
	return true
}

// positionsOf returns the positions on its shelf that a filling takes.
func (t *listing) positionsOf(f filling) []int32 {
	return t.positions[f.first:][:slices.Index(t.positions[f.first:], out)]
}
