package dp

import "math"

// sieve decides which states of one row are kept.
type sieve struct {
	floor  floor
	offset float64 // what the row's count and the gap add to the floor
	grain  int64   // by how much a state's profit must exceed the last one kept
}

// keepAll drops only dominated states.
func keepAll() sieve { return sieve{floor: floor{{until: beyond, profit: math.Inf(-1)}}} }

func (s *solver) newSieve(r rule, count int, grain int64) sieve {
	return sieve{r.floor, r.place*float64(count) - s.gap, grain}
}

// beyond is more than any change in cost.
const beyond = 1 << 62

// siftRow adds to the table a row of the states of a and the shifted b that pass the sieve.
func (s *solver) siftRow(t *table, a, b []state, shift state, v sieve) {
	start := len(t.states)
	t.states = s.sift(t.states, a, b, shift, v, t.history)
	// No feasible selection adds more profit than the bound, which keeps a thinned row short.
	// A blurred state above the bound may represent others below it, and stays.
	for last := len(t.states) - 1; s.Width == 0 && last >= start && t.states[last].profit > s.Bound-s.Settled; last-- {
		t.states = t.states[:last]
	}
	t.endRow()
}

// sift walks two Pareto lists together by rising cost, and appends to out the states that
// pass the sieve. Their options are recorded in the history, unless that is nil.
//
// A state that costs no less than another and has no more profit is dominated: whatever
// completes it does as well with the other.
func (s *solver) sift(out, a, b []state, shift state, v sieve, h *history) []state {
	w := sifter{sieve: v, shift: shift, best: -beyond}
	// A list that has run out is replaced by one state that is never taken.
	ends := [2]state{{cost: beyond}, {cost: beyond - shift.cost}}
	for len(a)+len(b) > 0 && len(w.floor) > 0 {
		x := a
		y := b
		steps := min(len(a), len(b), stride)
		if len(a) == 0 {
			x, steps = ends[:1], min(len(b), stride)
		} else if len(b) == 0 {
			y, steps = ends[1:], min(len(a), stride)
		}
		out = s.grown(out, steps)
		if s.Err != nil {
			break
		}
		i, j, kept := w.run(out[len(out):len(out)+steps], x, y)
		if h != nil {
			s.record(h, out[len(out):len(out)+kept])
		}
		a = a[i:]
		b = b[j:]
		out = out[:len(out)+kept]
		s.spend(i + j)
	}
	return out
}

// sifter is a sieve part way along a row.
type sifter struct {
	sieve
	shift state
	best  int64 // the profit that the next state must exceed
}

// run takes one state for each place in out, and returns how many came from each list and how
// many it kept. This is the engine's inner loop. Its choices are coin tosses to the
// processor, so they are made by arithmetic and not by branching.
func (w *sifter) run(out, a, b []state) (i, j, kept int) {
	p, best := w.floor[0], w.best
	p.profit += w.offset
	for range out {
		x, y := &a[i], &b[j]
		cost, profit := y.cost+w.shift.cost-x.cost, y.profit+w.shift.profit-x.profit
		fromB := (cost + (-profit)>>63) >> 63 // all ones if b is cheaper, or as cheap and richer
		cost, profit = x.cost+cost&fromB, x.profit+profit&fromB
		if cost > p.until {
			w.floor = w.floor[1:]
			break
		}
		mask := uint32(fromB)
		out[kept] = state{cost, profit, x.trail&^mask | y.trail&mask, x.option&^mask | (y.option|w.shift.option)&mask}
		i, j = i+1+int(fromB), j-int(fromB)
		// All ones if the state is richer than the last one kept, and above the floor.
		keep := (best - profit) >> 63 & (int64(math.Float64bits(p.at(cost)-float64(profit))) >> 63)
		best += (profit + w.grain - best) & keep
		kept -= int(keep)
	}
	w.best = best
	return i, j, kept
}
