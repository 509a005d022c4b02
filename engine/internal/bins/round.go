package bins

import (
	"cmp"
	"slices"
)

// roundShares makes a packing of the places with the highest shares.
func (w *worker) roundShares(n *node) {
	packed := n.clone()
	places := slices.DeleteFunc(slices.Clone(n.open), func(k int32) bool { return w.shares[k] < whole })
	slices.SortStableFunc(places, func(a, b int32) int { return cmp.Compare(w.shares[b], w.shares[a]) })
	for _, k := range places {
		if packed.choice[w.Places[k].Item] == undecided && w.fits(packed, k) {
			w.put(packed, k)
		}
	}
	w.work += int64(100 * len(places))
	w.complete(packed)
}

func (m *model) fits(n *node, k int32) bool { return m.Places[k].Weight <= n.room[m.Places[k].Bin] }

// complete finds places for the undecided items, betters the packing by small moves, and offers it.
// It heeds only the problem's own rules, not the node's.
func (w *worker) complete(n *node) {
	var items []int32
	urgency := make([]float64, len(n.choice))
	for item, choice := range n.choice {
		if choice >= 0 || len(w.ofItem[item]) == 0 {
			continue
		}
		n.choice[item], items = out, append(items, int32(item))
		place := w.itemOf(int32(item))
		urgency[item] = -float64(place.Weight) / float64(place.Profit+1)
		if w.Required[item] {
			urgency[item] = float64(place.Weight) + 1
		}
	}
	slices.SortStableFunc(items, func(a, b int32) int { return cmp.Compare(urgency[b], urgency[a]) })
	deadline := w.work + 8*stride
	for _, item := range items {
		if !w.shift(n, item) && w.Required[item] && (w.work > deadline || !w.displace(n, item)) {
			return
		}
	}
	// Small moves seldom make up for much, so they are spent on packings that come close.
	for isBetter := n.profit+w.richest > w.best.profit; isBetter; {
		isBetter = false
		for item := 0; item < len(n.choice) && w.work < deadline; item++ {
			isBetter = w.shift(n, int32(item)) || w.displace(n, int32(item)) || isBetter
		}
	}
	w.offer(n)
}

// lift takes an item out of its bin, and returns the place that it had.
func (m *model) lift(n *node, item int32) int32 {
	k := n.choice[item]
	if k >= 0 {
		n.room[m.Places[k].Bin] += m.Places[k].Weight
		n.profit -= m.Places[k].Profit
	}
	n.choice[item] = out
	return k
}

// move lifts an item, and puts it in a place unless that is out.
func (m *model) move(n *node, item, k int32) {
	m.lift(n, item)
	if k != out {
		m.put(n, k)
	}
}

// worth returns the profit of a choice for an item. Leaving out a required one is worse than all else.
func (m *model) worth(item, k int32) int64 {
	switch {
	case k != out:
		return m.Places[k].Profit
	case m.Required[item]:
		return -2*m.richest - 1
	}
	return 0
}

// bestFit returns the most profitable place that has room for a lifted item, the tightest among equals, or out.
func (w *worker) bestFit(n *node, item int32) int32 {
	best := int32(out)
	for _, k := range w.ofItem[item] {
		if !w.fits(n, k) {
			continue
		}
		gain := w.worth(item, k) - w.worth(item, best)
		if best == out || gain > 0 || gain == 0 && n.room[w.Places[k].Bin] < n.room[w.Places[best].Bin] {
			best = k
		}
	}
	w.work += int64(4 * len(w.ofItem[item]))
	return best
}

// shift moves an item to the best place that has room, and reports whether that earns more.
func (w *worker) shift(n *node, item int32) bool {
	old := w.lift(n, item)
	k := w.bestFit(n, item)
	w.move(n, item, k)
	return w.worth(item, k) > w.worth(item, old)
}

// displace moves an item to a better place at the expense of another item, which goes where it can.
// It makes the best such move, and reports whether there was one that earns more.
func (w *worker) displace(n *node, item int32) bool {
	old := w.lift(n, item)
	var most int64
	to := old
	other := int32(out)
	otherTo := int32(out)
	for _, k := range w.ofItem[item] {
		place, gain := &w.Places[k], w.worth(item, k)-w.worth(item, old)
		if gain <= 0 {
			continue
		}
		w.work += int64(2 * len(n.choice))
		for _, held := range n.choice {
			if held < 0 || w.Places[held].Bin != place.Bin || n.room[place.Bin]+w.Places[held].Weight < place.Weight {
				continue
			}
			rival := w.Places[held].Item
			n.room[place.Bin] += w.Places[held].Weight - place.Weight
			refuge := w.bestFit(n, rival)
			n.room[place.Bin] -= w.Places[held].Weight - place.Weight
			total := gain + w.worth(rival, refuge) - w.worth(rival, held)
			if total > most && (refuge != out || !w.Required[rival]) {
				most, to = total, k
				other, otherTo = rival, refuge
			}
		}
	}
	if other != out {
		w.move(n, other, otherTo)
	}
	w.move(n, item, to)
	return other != out
}
