package bins

import (
	"cmp"
	"slices"
)

// The choices for an item, other than a place.
const (
	undecided = -1
	out       = -2
)

// node is the packings that follow from some decisions.
type node struct {
	choice []int32 // by item: its place, undecided or out
	must   []bool  // by item: it may not be left out
	room   []int64 // by bin
	open   []int32 // the places that are still allowed, ascending; nodes share it, so it is never changed
	profit int64   // of the items that have a place
	bound  int64

	prices   []float64 // by item
	patterns []pattern // that served its parent
}

func (m *model) root() *node {
	n := &node{
		choice: slices.Repeat([]int32{undecided}, len(m.Required)),
		must:   slices.Clone(m.Required),
		room:   slices.Clone(m.Capacities),
		open:   make([]int32, len(m.Places)),
		prices: make([]float64, len(m.Required)),
	}
	for k := range n.open {
		n.open[k] = int32(k)
	}
	for _, places := range m.ofItem {
		most := int64(0)
		for _, k := range places {
			most = max(most, m.Places[k].Profit)
		}
		n.bound += most
	}
	return n
}

func (n *node) clone() *node {
	c := *n
	c.choice, c.must = slices.Clone(n.choice), slices.Clone(n.must)
	c.room, c.prices = slices.Clone(n.room), slices.Clone(n.prices)
	return &c
}

func (n *node) bytes() int64 {
	return int64(13*len(n.choice) + 8*len(n.room) + 4*len(n.open) + 64*len(n.patterns))
}

func (n *node) isOverfull() bool {
	return slices.ContainsFunc(n.room, func(room int64) bool { return room < 0 })
}

// put gives an undecided item a place.
func (m *model) put(n *node, k int32) {
	place := &m.Places[k]
	n.choice[place.Item] = k
	n.room[place.Bin] -= place.Weight
	n.profit += place.Profit
}

// close takes places away, and reports whether there were any.
func (n *node) close(isClosed func(k int32) bool) bool {
	if !slices.ContainsFunc(n.open, isClosed) {
		return false
	}
	n.open = slices.DeleteFunc(slices.Clone(n.open), isClosed)
	return true
}

// settle closes the places that no longer fit, and decides the items that have no choice left.
// It reports false if the node has no packing.
func (w *worker) settle(n *node) bool {
	count, last := make([]int32, len(n.choice)), make([]int32, len(n.choice))
	for isChanged := true; isChanged; {
		isChanged = false
		w.work += int64(4*len(n.open) + 2*len(n.choice))
		n.close(func(k int32) bool {
			place := &w.Places[k]
			return n.choice[place.Item] != undecided || place.Weight > n.room[place.Bin]
		})
		clear(count)
		for _, k := range n.open {
			count[w.Places[k].Item]++
			last[w.Places[k].Item] = k
		}
		for item, choice := range n.choice {
			switch {
			case choice == out && n.must[item]:
				return false
			case choice != undecided:
			case count[item] == 0:
				n.choice[item], isChanged = out, isChanged || n.must[item]
			case count[item] == 1 && n.must[item]:
				w.put(n, last[item])
				isChanged = true
			}
		}
		if n.isOverfull() {
			return false
		}
	}
	return true
}

// layout sorts the bins of a settled node so that no work is done twice.
type layout struct {
	items   []int32 // the undecided ones
	shelves []shelf
	classes []class // those of a shelf are adjacent, the roomiest first
}

// shelf is bins that are offered the same items on the same terms, so that one table serves them all.
type shelf struct {
	places     []int32 // of its roomiest bin
	start, end int     // its classes
}

// class is the bins of a shelf that have the same room, and so can stand in for each other.
type class struct {
	room int64
	// places holds for each of its bins the place that matches each of the shelf's, or out where that does not fit.
	places [][]int32
}

func (w *worker) layOut(n *node) *layout {
	l := &layout{}
	for item, choice := range n.choice {
		if choice == undecided {
			l.items = append(l.items, int32(item))
		}
	}
	const lookBack = 16 // comparing each bin with every shelf would take quadratic time
	var classes [][]class
	for _, places := range w.byFallingRoom(n) {
		room, s := n.room[w.Places[places[0]].Bin], len(l.shelves)-1
		var matched []int32
		for ; s >= max(0, len(l.shelves)-lookBack); s-- {
			if matched = w.match(l.shelves[s].places, places, room); matched != nil {
				break
			}
		}
		if matched == nil {
			matched, s = places, len(l.shelves)
			l.shelves, classes = append(l.shelves, shelf{places: places}), append(classes, nil)
		}
		if last := len(classes[s]) - 1; last >= 0 && classes[s][last].room == room {
			classes[s][last].places = append(classes[s][last].places, matched)
		} else {
			classes[s] = append(classes[s], class{room, [][]int32{matched}})
		}
	}
	for s := range l.shelves {
		l.shelves[s].start = len(l.classes)
		l.classes = append(l.classes, classes[s]...)
		l.shelves[s].end = len(l.classes)
	}
	w.work += int64(8 * len(n.open))
	return l
}

// byFallingRoom returns the open places of each bin that has any.
func (m *model) byFallingRoom(n *node) (lists [][]int32) {
	start := 0
	for i, k := range n.open {
		if i+1 == len(n.open) || m.Places[n.open[i+1]].Bin != m.Places[k].Bin {
			lists, start = append(lists, n.open[start:i+1]), i+1
		}
	}
	slices.SortStableFunc(lists, func(a, b []int32) int {
		return cmp.Compare(n.room[m.Places[b[0]].Bin], n.room[m.Places[a[0]].Bin])
	})
	return lists
}

// match lines a bin's places up with a shelf's. It returns nil unless they are just those that fit its room.
func (m *model) match(shelf, places []int32, room int64) (matched []int32) {
	for _, k := range shelf {
		offered := &m.Places[k]
		if offered.Weight > room {
			matched = append(matched, out)
			continue
		}
		if len(places) == 0 {
			return nil
		}
		own := &m.Places[places[0]]
		if own.Item != offered.Item || own.Weight != offered.Weight || own.Profit != offered.Profit {
			return nil
		}
		matched, places = append(matched, places[0]), places[1:]
	}
	if len(places) > 0 {
		return nil
	}
	return matched
}
