package bins

import "slices"

// entry is a place as a knapsack sees it.
type entry struct {
	weight   int
	gain     int64
	position int // on its shelf
}

// table is the dynamic program of one knapsack. Row k holds, for each room, the most that the first k entries gain.
type table struct {
	entries []entry
	cells   []int64
	stride  int
	total   int // the weight of all entries, or the widest room if that is less
}

// mostRoom bounds a table's width. A wider shelf counts its weights in coarser grains, rounded down,
// which lets more fit and so keeps the bound true.
const mostRoom = 1 << 13

func grainFor(room int64) int64 { return room/mostRoom + 1 }

func (t *table) row(k int) []int64 { return t.cells[k*t.stride : (k+1)*t.stride] }

// fill works out the cells that are needed for rooms from narrowest to widest, and returns how many those are.
// With a narrowest of 0 and a padded table, that is all of them.
func (t *table) fill(narrowest, widest int) (work int64) {
	left := 0
	for _, e := range t.entries {
		left += e.weight
	}
	t.total = min(left, widest)
	t.stride, narrowest = t.total+1, min(narrowest, t.total)
	size := (len(t.entries) + 1) * t.stride
	t.cells = slices.Grow(t.cells[:0], size)[:size]
	t.cells[0] = 0
	high := 0 // with more room than this, the entries so far gain no more
	for k, e := range t.entries {
		previous, next := t.row(k), t.row(k+1)
		reach := min(high+e.weight, t.total)
		for c := high + 1; c <= reach; c++ {
			previous[c] = previous[high]
		}
		high, left = reach, left-e.weight
		low := max(0, narrowest-left)
		fits := min(max(low, e.weight), high+1)
		copy(next[low:fits], previous[low:fits])
		if fits <= high {
			improve(next[fits:high+1], previous[fits:], previous[fits-e.weight:], e.gain)
		}
		work += int64(high-low) + 16
	}
	return work
}

// improve is the inner loop of every bound.
func improve(next, without, with []int64, gain int64) {
	without, with = without[:len(next)], with[:len(next)]
	for c := range next {
		next[c] = max(without[c], with[c]+gain)
	}
}

// pad fills in the cells that fill leaves out at the wide end of each row.
func (t *table) pad() {
	high := 0
	for k, e := range t.entries {
		row := t.row(k)
		for c := high + 1; c <= t.total; c++ {
			row[c] = row[high]
		}
		high = min(high+e.weight, t.total)
	}
}

// best returns the most that the first k entries gain in a room. Unless k is all of them, the table must be padded.
func (t *table) best(k, room int) int64 { return t.cells[k*t.stride+min(room, t.total)] }

// pick appends the positions of the entries that gain the most in a room.
func (t *table) pick(room int, positions []int) []int {
	room = min(room, t.total)
	before := 0 // the weight of the entries before the one at hand
	for _, e := range t.entries {
		before += e.weight
	}
	for k, e := range slices.Backward(t.entries) {
		room = min(room, before)
		before -= e.weight
		if t.cells[(k+1)*t.stride+room] != t.cells[k*t.stride+room] {
			positions, room = append(positions, e.position), room-e.weight
		}
	}
	return positions
}
