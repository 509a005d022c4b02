package bins

import "slices"

// whole is how close to 0 or 1 a share may be, and still count as that.
const whole = 1e-3

// presence returns for each item the sum of its places' shares.
func (w *worker) presence(n *node) []float64 {
	sums := make([]float64, len(n.choice))
	for _, k := range n.open {
		sums[w.Places[k].Item] += w.shares[k]
	}
	return sums
}

// branch decides first which items are packed, as that sets the profit, and then where they go.
func (w *worker) branch(n *node, l *layout) []*node {
	presence, favourite := w.presence(n), slices.Repeat([]int32{out}, len(n.choice))
	for _, k := range n.open {
		if best := &favourite[w.Places[k].Item]; *best == out || w.shares[k] > w.shares[*best] {
			*best = k
		}
	}
	partly, spread := int32(out), l.items[0]
	mostPartly, mostSpread := 0.0, -1.0
	for _, item := range l.items {
		k := favourite[item]
		weight := float64(w.Places[k].Weight + 1)
		if doubt := min(presence[item], 1-presence[item]); !n.must[item] && doubt > whole && doubt*weight > mostPartly {
			partly, mostPartly = item, doubt*weight
		}
		if doubt := min(w.shares[k], 1-w.shares[k]) * weight; doubt > mostSpread {
			spread, mostSpread = item, doubt
		}
	}
	switch {
	case partly != out:
		return w.branchOnItem(n, partly, presence[partly] >= 0.5)
	case !n.must[spread]:
		return w.branchOnItem(n, spread, presence[spread] >= 0.5)
	}
	return w.branchOnPlace(n, l, favourite[spread])
}

// branchOnItem packs an item or leaves it out. Some best packing never holds an item while it leaves
// out a better one, as the two could be exchanged. So the better ones follow it in, and the worse ones out.
func (w *worker) branchOnItem(n *node, item int32, isLikely bool) []*node {
	with, without := n.clone(), n
	with.must[item], without.choice[item] = true, out
	for other := range int32(len(n.choice)) {
		if !w.isOrdered || len(w.ofItem[other]) == 0 || w.Required[other] {
			continue
		}
		if w.isBetter(other, item) {
			with.must[other] = true
		}
		if w.isBetter(item, other) && without.choice[other] == undecided {
			without.choice[other] = out
		}
	}
	if isLikely {
		return []*node{without, with}
	}
	return []*node{with, without}
}

// isBetter reports whether an item is no heavier and no less profitable than another. Of two equal ones,
// the first is better.
func (m *model) isBetter(item, other int32) bool {
	a, b := m.itemOf(item), m.itemOf(other)
	isEqual := a.Weight == b.Weight && a.Profit == b.Profit
	return a.Weight <= b.Weight && a.Profit >= b.Profit && (!isEqual || item < other)
}

// branchOnPlace puts an item that must be packed in a place, or closes that place. It closes with it
// the same place of each bin in the class and of each twin of the item, as an exchange turns a packing
// that uses one of those into one that uses the place itself.
func (w *worker) branchOnPlace(n *node, l *layout, k int32) []*node {
	with, without := n.clone(), n
	w.put(with, k)
	place, isClosed := w.Places[k], make([]bool, len(w.Places))
	isTwin := w.twins(n, place.Item)
	for _, c := range l.classes {
		if !slices.ContainsFunc(c.places, func(places []int32) bool { return slices.Contains(places, k) }) {
			continue
		}
		for _, other := range slices.Concat(c.places...) {
			if other != out {
				p := &w.Places[other]
				isClosed[other] = isTwin[p.Item] && p.Weight == place.Weight && p.Profit == place.Profit
			}
		}
	}
	without.close(func(k int32) bool { return isClosed[k] })
	return []*node{without, with}
}

// twins marks the items that must be packed and have the same open places as this one, itself included.
func (w *worker) twins(n *node, item int32) []bool {
	var own []Place
	for _, k := range n.open {
		if w.Places[k].Item == item {
			own = append(own, w.Places[k])
		}
	}
	isTwin, matched := slices.Clone(n.must), make([]int, len(n.must))
	for _, k := range n.open {
		place := w.Places[k]
		other := place.Item
		place.Item = item
		isTwin[other] = isTwin[other] && matched[other] < len(own) && own[matched[other]] == place
		matched[other]++
	}
	for other := range isTwin {
		isTwin[other] = isTwin[other] && matched[other] == len(own)
	}
	return isTwin
}
