package bins

import (
	"math"
	"slices"
)

// relaxation is what the bins take at some prices, if each may take any item. At those prices, the
// profit of every packing of the node, times the scale, is the value less
//
//   - for each bin, what its contents gain less than its pick does, and
//   - for each item that is left out, its price.
//
// The price of an item that may be left out is never negative, so none of these losses is.
type relaxation struct {
	value  int64
	prices []int64 // by item, times the scale
	gains  []int64 // by class: what each of its bins gains
	picks  [][]int // by class: the positions on its shelf that each of its bins takes
	uses   []int32 // by item: how many times it is taken
}

// relax rounds the prices to what is allowed, and solves each bin. Its result holds until the next call.
func (w *worker) relax(n *node, l *layout, prices []float64) *relaxation {
	r := &w.relaxation
	r.value = n.profit * w.scale
	for _, item := range l.items {
		price := prices[item]
		if math.IsNaN(price) || price < 0 && !n.must[item] {
			price = 0
		}
		prices[item] = min(max(price, -w.priceLimit), w.priceLimit)
		r.prices[item], r.uses[item] = int64(prices[item]*float64(w.scale)), 0
		r.value += r.prices[item]
	}
	for _, s := range l.shelves {
		grain := w.stock(&w.table, s, l, r)
		w.work += w.table.fill(int(l.classes[s.end-1].room/grain), int(l.classes[s.start].room/grain))
		for c := s.start; c < s.end; c++ {
			room, bins := int(l.classes[c].room/grain), len(l.classes[c].places)
			r.gains[c], r.picks[c] = w.table.best(len(w.table.entries), room), w.table.pick(room, r.picks[c][:0])
			r.value += r.gains[c] * int64(bins)
			for _, position := range r.picks[c] {
				r.uses[w.Places[s.places[position]].Item] += int32(bins)
			}
			w.work += int64(4 * len(w.table.entries))
		}
	}
	w.work += int64(12*len(l.items) + 100)
	w.offerIfPacking(n, l, r)
	n.bound = min(n.bound, w.floor(r.value))
	return r
}

// stock gives a table the places of a shelf that gain anything, and returns the grain of their weights.
func (w *worker) stock(t *table, s shelf, l *layout, r *relaxation) (grain int64) {
	grain = grainFor(l.classes[s.start].room)
	t.entries = t.entries[:0]
	for position, k := range s.places {
		if gain := w.gain(k, r); gain > 0 {
			t.entries = append(t.entries, entry{inGrains(w.Places[k].Weight, grain), gain, position})
		}
	}
	w.work += int64(4 * len(s.places))
	return grain
}

// inGrains spares the division where it can, as that would take much of the time.
func inGrains(weight, grain int64) int {
	if grain == 1 {
		return int(weight)
	}
	return int(weight / grain)
}

// gain returns a place's profit less its item's price.
func (m *model) gain(k int32, r *relaxation) int64 {
	place := &m.Places[k]
	return place.Profit*m.scale - r.prices[place.Item]
}

// floor turns a value into a bound on profit, which is -1 where there is no packing.
func (m *model) floor(value int64) int64 {
	if value < 0 {
		return -1
	}
	return value / m.scale
}

// gap returns the most that a packing which reaches the target may lose.
func (w *worker) gap(r *relaxation) int64 { return r.value - w.target*w.scale }

// offerIfPacking offers the picks if they happen to take no item twice, and all that must be taken.
func (w *worker) offerIfPacking(n *node, l *layout, r *relaxation) {
	isWrong := func(item int32) bool { return r.uses[item] > 1 || r.uses[item] == 0 && n.must[item] }
	if slices.ContainsFunc(l.items, isWrong) {
		return
	}
	packed := n.clone()
	for c, class := range l.classes {
		for _, position := range r.picks[c] {
			if k := class.places[0][position]; k != out {
				w.put(packed, k)
			}
		}
	}
	w.offer(packed)
}
