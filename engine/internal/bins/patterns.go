package bins

import (
	"cmp"
	"math"
	"slices"
)

// pattern is places that fit one bin together.
type pattern []int32

// mixture is the linear program in which each bin takes a mix of patterns. Its duals are the best
// prices that there are, once no bin has a better pattern to add.
//
// The duals are held in a box around the best prices so far, or they would swing wildly. For each
// item, one column buys it at the top of the box and one sells it at the bottom.
type mixture struct {
	*simplex
	rowOf    []int32   // by item
	classOf  []int     // by bin: the class that it is the first bin of, or -1
	items    int       // the rows of the classes come after so many
	patterns []pattern // of the last columns
}

func (w *worker) newMixture(n *node, l *layout) *mixture {
	m := &mixture{rowOf: make([]int32, len(n.choice)), classOf: slices.Repeat([]int{-1}, len(n.room)), items: len(l.items)}
	sums := slices.Repeat([]float64{1}, m.items)
	for c, class := range l.classes {
		sums = append(sums, float64(len(class.places)))
		m.classOf[w.Places[slices.Max(class.places[0])].Bin] = c
	}
	m.simplex = newSimplex(sums)
	for row, item := range l.items {
		m.rowOf[item] = int32(row)
		m.columns = append(m.columns, column{rows: []int32{int32(row)}, sign: -1})
	}
	// What is left of the parent's patterns makes a good start.
	isOpen := make([]bool, len(w.Places))
	for _, k := range n.open {
		isOpen[k] = true
	}
	for _, p := range n.patterns {
		p = slices.DeleteFunc(slices.Clone(p), func(k int32) bool { return !isOpen[k] })
		weight := int64(0)
		for _, k := range p {
			weight += w.Places[k].Weight
		}
		if len(p) > 0 && m.classOf[w.Places[p[0]].Bin] >= 0 && weight <= n.room[w.Places[p[0]].Bin] {
			m.add(w.columnOf(m, p), p)
		}
	}
	return m
}

func (w *worker) columnOf(m *mixture, p pattern) column {
	c := column{rows: make([]int32, 0, len(p)+1), sign: 1}
	for _, k := range p {
		c.rows, c.profit = append(c.rows, m.rowOf[w.Places[k].Item]), c.profit+float64(w.Places[k].Profit)
	}
	c.rows = append(c.rows, int32(m.items+m.classOf[w.Places[p[0]].Bin]))
	return c
}

func (m *mixture) add(c column, p pattern) {
	m.columns, m.patterns = append(m.columns, c), append(m.patterns, p)
}

// box puts the box around the node's prices.
func (m *mixture) box(n *node, l *layout, width float64) {
	for row, item := range l.items {
		low := n.prices[item] - width
		if !n.must[item] {
			low = max(low, 0)
		}
		m.columns[row].profit, m.columns[len(m.basis)+row].profit = low, -n.prices[item]-width
	}
}

// leansOnBox reports whether the solution buys or sells an item, other than by leaving it out at no price.
func (m *mixture) leansOnBox(n *node, l *layout) bool {
	for row, j := range m.basis {
		sells := j < m.items && (n.must[l.items[j]] || m.columns[j].profit > 0)
		if m.values[row] > 1e-4 && (sells || m.columns[j].sign < 0) {
			return true
		}
	}
	return false
}

// mix lowers a node's bound by column generation. The shares are those of the best mixture.
func (w *worker) mix(n *node, l *layout) {
	const mostRounds, firstWidth = 2000, 0.002
	m, prices := w.newMixture(n, l), slices.Clone(n.prices)
	width, tolerance := float64(w.richest)*firstWidth, max(1e-9*float64(w.richest), 1e-4)
	r := w.relax(n, l, n.prices)
	least := r.value
	m.box(n, l, width)
	for round := 0; round < mostRounds && n.bound >= w.target && w.goesOn(); round++ {
		m.solve(tolerance)
		for row, item := range l.items {
			prices[item] = m.duals[row]
		}
		if r = w.relax(n, l, prices); r.value <= least {
			least = r.value
			copy(n.prices, prices)
		}
		w.work, m.work = w.work+m.work, 0
		if w.addPicks(m, l, r, tolerance) {
			continue
		}
		if !m.leansOnBox(n, l) || width > w.priceLimit {
			break
		}
		width *= 2
		m.box(n, l, width)
	}
	w.readMixture(m, n)
}

// addPicks adds the picks that earn more than their duals, and reports whether there were any.
func (w *worker) addPicks(m *mixture, l *layout, r *relaxation, tolerance float64) (isAdded bool) {
	for c, class := range l.classes {
		var p pattern
		for _, position := range r.picks[c] {
			if k := class.places[0][position]; k != out {
				p = append(p, k)
			}
		}
		if len(p) == 0 {
			continue
		}
		if column := w.columnOf(m, p); m.reduced(&column) > 2*tolerance {
			m.add(column, p)
			isAdded = true
		}
	}
	return isAdded
}

// readMixture sets the shares, and leaves the node the patterns that come closest to being used.
func (w *worker) readMixture(m *mixture, n *node) {
	first := len(m.columns) - len(m.patterns)
	for _, k := range n.open {
		w.shares[k] = 0
	}
	for row, j := range m.basis {
		if j >= first && !math.IsNaN(m.values[row]) {
			for _, k := range m.patterns[j-first] {
				w.shares[k] += m.values[row]
			}
		}
	}
	order, earned := make([]int, len(m.patterns)), make([]float64, len(m.patterns))
	for j := range order {
		order[j], earned[j] = j, m.reduced(&m.columns[first+j])
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(earned[b], earned[a]), a-b) })
	n.patterns = nil
	for _, j := range order[:min(len(order), 3*len(m.basis))] {
		n.patterns = append(n.patterns, m.patterns[j])
	}
}
