package simplex

import "math"

func (lp *Sparse) computeInverseRow(place int32) {
	lp.inverseRow.clear()
	lp.inverseRow.add(place, 1)
	lp.solveTransposed(&lp.inverseRow)
}

// computeLine sets lp.line to how fast a basic variable moves with each resting one. What it
// holds for basic variables means nothing.
func (lp *Sparse) computeLine(place int32) {
	lp.computeInverseRow(place)
	line, work := &lp.line, len(lp.line.used)
	line.clear()
	for k := range lp.inverseRow.indexes {
		factor, row := lp.inverseRow.values[k], lp.rowAt[k]
		line.add(lp.n+row, factor)
		for _, e := range lp.rows[row] {
			line.add(e.index, -factor*e.value)
		}
		work += 6 + 3*len(lp.rows[row])
	}
	*lp.work += int64(work)
}

// candidates lists the resting variables that can move a basic one in a direction, +1 or −1.
func (lp *Sparse) candidates(direction float64) []candidate {
	list, work := lp.movers[:0], 0
	for v := range lp.line.indexes {
		rate, bounds := direction*lp.line.values[v], lp.ranges[v]
		work += 6
		canMove := lp.place[v] < 0 && bounds.low < bounds.high
		if canMove && math.Abs(rate) >= pivotTolerance && (rate > 0) == (lp.value[v] == bounds.low) {
			list = append(list, newCandidate(v, lp.gain[v], rate, bounds))
		}
	}
	lp.movers = list
	*lp.work += int64(work + 6*len(list))
	return list
}

// Penalties implements Relaxation.
func (lp *Sparse) Penalties(b Basic) (down, up float64) {
	lp.computeLine(b.Place)
	down, up = lp.distances(b)
	return penalty(lp.candidates(-1), down) * lp.unit, penalty(lp.candidates(1), up) * lp.unit
}

// pivot rests a basic variable at the bound that it is beyond, and reports whether that is within reach.
func (lp *Sparse) pivot(r int32) bool {
	leaving := lp.basic[r]
	excess, bound := lp.ranges[leaving].excess(lp.value[leaving]), lp.ranges[leaving].high
	if excess < 0 {
		bound = lp.ranges[leaving].low
	}
	lp.computeLine(r)
	list := lp.candidates(math.Copysign(1, -excess))
	flipped := entering(list, math.Abs(excess))
	if flipped == len(list) {
		return false
	}
	lp.column.clear()
	for _, c := range list[:flipped] {
		lp.move(c.index, lp.ranges[c.index].other(lp.value[c.index]))
	}
	if flipped > 0 {
		lp.settle()
	}
	q := list[flipped].index
	lp.addColumn(q, 1)
	lp.solve(&lp.column)
	// The rate is now known from the line and from the column. If they disagree, the factors have drifted.
	rate := lp.line.values[q]
	if !(math.Abs(rate+lp.column.values[r]) <= 1e-6*math.Abs(rate)) && len(lp.updates) > 0 {
		lp.refactor()
		return true
	}
	change := (bound - lp.value[leaving]) / rate
	lp.shift(change)
	lp.value[q] += change
	lp.value[leaving] = bound
	lp.profit += change * lp.gain[q]

	step := lp.gain[q] / rate
	for v := range lp.line.indexes {
		if lp.place[v] < 0 {
			lp.gain[v] -= step * lp.line.values[v]
		}
	}
	lp.gain[q], lp.gain[leaving] = 0, step
	lp.exchange(r, q, -1/rate)
	return true
}

// exchange makes q basic at a place, with lp.column its solved column. It brings the weights up to
// date by the formula of Forrest and Goldfarb.
func (lp *Sparse) exchange(r, q int32, inverse float64) {
	length := 0.0
	lp.spare.clear()
	for k := range lp.inverseRow.indexes {
		x := lp.inverseRow.values[k]
		lp.spare.add(k, x)
		length += x * x
	}
	lp.solve(&lp.spare)
	if cap(lp.store) < len(lp.basic) {
		lp.store = make([]entry, 4*len(lp.basic)+1024)
	}
	others := lp.store[:0]
	for k := range lp.column.indexes {
		if x := lp.column.values[k]; k != r && math.Abs(x) > negligible/16 {
			others = append(others, entry{k, x})
			ratio, weight := x*inverse, &lp.weight[lp.basic[k]]
			*weight = max(*weight+ratio*(ratio*length-2*lp.spare.values[k]), 1e-4)
		}
	}
	lp.store = lp.store[len(others):]
	lp.updates = append(lp.updates, update{r, inverse, others})
	lp.weight[q] = max(length*inverse*inverse, 1e-4)
	lp.place[lp.basic[r]], lp.place[q], lp.basic[r] = -1, r, q
	lp.suspect[r>>6] |= 1 << (r & 63)
	*lp.work += int64(12*len(others) + 6*len(lp.suspect) + 100)
}
