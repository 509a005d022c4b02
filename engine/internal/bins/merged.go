package bins

import (
	"cmp"
	"hash/fnv"
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Where an item is the same in every bin, one bin as large as all of them gives a second bound. With
// many items to a bin, its best selection can nearly always be split among the bins, which ends the solve.

// itemOf returns the weight and the profit of an item that is the same in every bin.
func (m *model) itemOf(item int32) *Place { return &m.Places[m.ofItem[item][0]] }

// boundAsOne lowers a node's bound to that of one large bin, and returns the items which that bin takes.
func (w *worker) boundAsOne(n *node, l *layout) (selected []int32) {
	const memory = 16 << 20 // a knapsack that needs more is left with a looser bound
	var room int64
	for _, s := range l.shelves {
		for _, c := range l.classes[s.start:s.end] {
			room += w.fillable(s.places, c.room) * int64(len(c.places))
		}
	}
	p, fits := problem.Build(room, []problem.Group{{Cap: int32(len(l.items))}}, len(l.items), func(i int) problem.Item {
		place := w.itemOf(l.items[i])
		if n.must[place.Item] {
			return problem.Item{Cost: place.Weight, Profit: place.Profit, Fate: problem.Take}
		}
		return problem.Item{Cost: place.Weight, Profit: place.Profit}
	})
	var answer tree.Answer
	if fits {
		// The answer holds whatever stops the solve.
		answer, _ = tree.Solve(w.ctx, p, nil, tree.Options{MemoryLimit: memory, Floor: w.target - n.profit})
	}
	if answer.In == nil {
		n.bound = -1
		return nil
	}
	w.work += int64(50_000 + 1000*len(l.items))
	n.bound = min(n.bound, n.profit+answer.Bound)
	for i, item := range l.items {
		if answer.In[i] {
			selected = append(selected, item)
		}
	}
	return selected
}

// widestSum bounds the room for which all sums of weights are worked out.
const widestSum = 1 << 20

// fillable returns no less than the most of a room that the places can fill.
func (w *worker) fillable(places []int32, room int64) int64 {
	if room > widestSum || !w.goesOn() {
		return room
	}
	return w.weightOf(w.fullest(places, room))
}

func (m *model) weightOf(places []int32) (weight int64) {
	for _, k := range places {
		weight += m.Places[k].Weight
	}
	return weight
}

// fullest returns places that fill as much of a room as can be, and prefers the earlier ones.
// Above widestSum it rounds the weights up, and may miss the best.
func (w *worker) fullest(places []int32, room int64) (picked []int32) {
	grain := (room-1)/widestSum + 1
	size := func(k int32) int { return int((w.Places[k].Weight + grain - 1) / grain) }
	top := int(room / grain)
	reached := make([]uint64, top/64+1)
	w.reachedBy = slices.Grow(w.reachedBy[:0], 64*len(reached))[:64*len(reached)]
	reached[0] = 1
	isReached := func(sum int) bool { return reached[sum/64]>>(sum%64)&1 != 0 }
	for _, k := range places {
		if isReached(top) {
			break
		}
		words, shift := size(k)/64, size(k)%64
		for i := len(reached) - 1; i >= words; i-- {
			moved := reached[i-words] << shift
			if i > words {
				moved |= reached[i-words-1] >> (64 - shift)
			}
			for fresh := moved &^ reached[i]; fresh != 0; fresh &= fresh - 1 {
				w.reachedBy[64*i+bits.TrailingZeros64(fresh)] = k
				w.work += 2
			}
			reached[i] |= moved
		}
		w.work += int64(4*len(reached) + 10)
	}
	for !isReached(top) {
		top--
	}
	for ; top > 0; top -= size(w.reachedBy[top]) {
		picked = append(picked, w.reachedBy[top])
	}
	return picked
}

// split tries to share some undecided items among the bins, unless it has tried just those before.
func (w *worker) split(n *node, items []int32, tries int) {
	part := n.clone()
	for item, choice := range part.choice {
		if choice == undecided {
			part.choice[item] = out
		}
	}
	profit := n.profit
	for _, item := range items {
		part.choice[item], part.must[item] = undecided, true
		profit += w.itemOf(item).Profit
	}
	if profit < w.target || !w.isNew(part) {
		return
	}
	for try := 0; try < tries && profit >= w.target && w.goesOn(); try++ {
		w.fillInTurn(n, part, try)
	}
	if profit < w.target || !w.settle(part) {
		return
	}
	// At these prices no place gains or loses, so that only the waste limits the fillings.
	for _, item := range items {
		part.prices[item] = float64(w.itemOf(item).Profit)
	}
	l := w.layOut(part)
	w.coverAll(part, l, w.relax(part, l, part.prices))
}

// isNew reports whether the items that a node packs differ from those of each earlier call.
func (w *worker) isNew(n *node) bool {
	const mostRemembered = 1 << 16
	hash := fnv.New64a()
	for _, choice := range n.choice {
		hash.Write([]byte{byte(min(choice, undecided))})
	}
	if w.tried[hash.Sum64()] {
		return false
	}
	if len(w.tried) == mostRemembered {
		clear(w.tried)
	}
	w.tried[hash.Sum64()] = true
	return true
}

// fillInTurn fills one bin after another, the smallest first, as full as the part's items can. It
// uses up heavy items first, as light ones fit in more ways. Each later try shuffles them a little.
func (w *worker) fillInTurn(n, part *node, try int) {
	packed, keys := n.clone(), make([]float64, len(n.choice))
	heaviest := int64(0)
	for item, choice := range part.choice {
		if choice == undecided {
			weight := w.itemOf(int32(item)).Weight
			keys[item], heaviest = float64(weight)*(1+float64(min(try, 1))*w.random.Float64()), max(heaviest, weight)
		}
	}
	for _, places := range slices.Backward(w.byFallingRoom(n)) {
		if !w.goesOn() {
			return
		}
		bin := w.Places[places[0]].Bin
		places = slices.DeleteFunc(slices.Clone(places), func(k int32) bool {
			return part.choice[w.Places[k].Item] != undecided || packed.choice[w.Places[k].Item] != undecided
		})
		slices.SortFunc(places, func(a, b int32) int {
			return cmp.Or(cmp.Compare(keys[w.Places[b].Item], keys[w.Places[a].Item]), cmp.Compare(a, b))
		})
		places = slices.CompactFunc(places, w.isSameSpot)
		w.work += int64(60 * len(places))
		// Only the last few items of a large bin need to be chosen with care.
		for ; len(places) > 0 && packed.room[bin]/8 > heaviest; places = places[1:] {
			w.put(packed, places[0])
		}
		for _, k := range w.fullest(places, packed.room[bin]) {
			w.put(packed, k)
		}
	}
	w.complete(packed)
}
