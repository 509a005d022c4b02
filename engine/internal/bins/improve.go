package bins

// improve looks for better packings for as long as the worker goes on, and proves nothing. It empties
// a few bins of the best packing, and searches for the best way to refill them from their own items
// and those that are left out. It empties more bins while those searches finish in their time.
func (w *worker) improve(root *node) {
	// With no packing yet, it dives for one.
	for w.best.choice == nil && w.goesOn() {
		if len(w.stack) == 0 {
			w.stack = append(w.stack, root.clone())
		}
		w.visitNext()
	}
	for emptied := 2.0; w.goesOn(); {
		w.target = w.best.profit + 1
		if w.explore(w.around(root, int(emptied)), w.work+10*stride) {
			emptied = min(emptied+0.25, float64(len(w.Capacities)))
		} else {
			emptied = max(emptied-0.5, 2)
		}
	}
}

// around returns the packings that differ from the best only in so many bins, which it draws at random.
func (w *worker) around(root *node, bins int) *node {
	n, isEmptied := root.clone(), make([]bool, len(root.room))
	for _, bin := range w.random.Perm(len(n.room))[:min(bins, len(n.room))] {
		isEmptied[bin] = true
	}
	for item, k := range w.best.choice {
		if k != out && n.choice[item] == undecided && !isEmptied[w.Places[k].Bin] {
			w.put(n, k)
		}
	}
	n.close(func(k int32) bool { return !isEmptied[w.Places[k].Bin] })
	w.work += int64(4 * len(w.Places))
	return n
}
