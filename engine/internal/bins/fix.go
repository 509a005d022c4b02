package bins

import (
	"math"
	"slices"
)

// losses says what a decision costs the bound at the least.
type losses struct {
	taking  []int64 // by place: what its bin loses by taking it
	leaving []int64 // by place: what its bin loses by leaving it, counted for only one place of an item in a bin
	absent  []int64 // by item: what all bins lose by leaving it
	least   []int64 // by item: the least that it loses in any place
}

// lossOf returns what a packing loses if it uses a place.
func (w *worker) lossOf(k int32) int64 {
	place, own := &w.Places[k], w.losses.leaving[k]
	// An item's places in one bin are adjacent, and what that bin loses is all in taking.
	for other := k - 1; other >= 0 && w.isSameSpot(other, k); other-- {
		own += w.losses.leaving[other]
	}
	for other := k + 1; int(other) < len(w.Places) && w.isSameSpot(other, k); other++ {
		own += w.losses.leaving[other]
	}
	return w.losses.taking[k] + w.losses.absent[place.Item] - own
}

func (m *model) isSameSpot(a, b int32) bool {
	return m.Places[a].Item == m.Places[b].Item && m.Places[a].Bin == m.Places[b].Bin
}

// fix makes the decisions whose opposite would lose more than the gap, and reports whether there were any.
func (w *worker) fix(n *node, l *layout, r *relaxation) (isChanged bool) {
	w.measureLosses(l, r)
	gap, least := w.gap(r), w.losses.least
	for _, item := range l.items {
		least[item] = math.MaxInt64
	}
	for _, k := range n.open {
		least[w.Places[k].Item] = min(least[w.Places[k].Item], w.lossOf(k))
	}
	for _, item := range l.items {
		if !n.must[item] && r.prices[item]+w.losses.absent[item] > gap {
			n.must[item], isChanged = true, true
		}
		if least[item] > gap {
			n.choice[item], isChanged = out, true
		}
	}
	// Closing single places would set bins apart that now share a table, which costs more than it saves.
	if 2*len(l.shelves) > len(w.byFallingRoom(n)) {
		isChanged = n.close(func(k int32) bool { return w.lossOf(k) > gap }) || isChanged
	}
	w.work += int64(20 * len(n.open))
	return isChanged
}

// measureLosses joins, for each entry, the table of the entries before it with that of those after it.
func (w *worker) measureLosses(l *layout, r *relaxation) {
	clear(w.losses.leaving)
	clear(w.losses.absent)
	before, after := &w.table, &w.mirror
	for _, s := range l.shelves {
		grain := w.stock(before, s, l, r)
		after.entries = append(after.entries[:0], before.entries...)
		slices.Reverse(after.entries)
		for _, t := range []*table{before, after} {
			w.work += t.fill(0, int(l.classes[s.start].room/grain))
			t.pad()
		}
		for c := s.start; c < s.end; c++ {
			w.measureClass(s, l.classes[c], grain, r.gains[c], r.picks[c])
		}
	}
}

func (w *worker) measureClass(s shelf, c class, grain, best int64, pick []int) {
	entries, room := w.table.entries, int(c.room/grain)
	next, lastLeft := 0, int32(out)
	for position, k := range s.places {
		isEntry := next < len(entries) && entries[next].position == position
		if isEntry {
			next++
		}
		if c.places[0][position] == out {
			continue
		}
		item, gain := w.Places[k].Item, w.gain(k, &w.relaxation)
		rest := room - inGrains(w.Places[k].Weight, grain)
		var taking, leaving int64
		switch {
		case !isEntry:
			taking = best - gain - w.table.best(len(entries), rest)
		case !slices.Contains(pick, position):
			taking = best - gain - w.bestWithout(next-1, rest)
		case item != lastLeft:
			leaving, lastLeft = best-w.bestWithout(next-1, room), item
		}
		for _, places := range c.places {
			w.losses.taking[places[position]], w.losses.leaving[places[position]] = taking, leaving
			w.losses.absent[item] += leaving
		}
	}
}

// bestWithout returns the most that all entries but one gain in a room.
func (w *worker) bestWithout(skipped, room int) (best int64) {
	room = min(room, w.table.total)
	before, after := w.table.row(skipped)[:room+1], w.mirror.row(len(w.table.entries) - 1 - skipped)[:room+1]
	for c, gain := range before {
		best = max(best, gain+after[room-c])
	}
	w.work += int64(room)
	return best
}
