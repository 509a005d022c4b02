package bins

import (
	"math"
	"slices"
)

// guessPrices prices the room in each bin, as a linear relaxation would. An item's price is then the
// most that it can earn after paying for its room.
func (w *worker) guessPrices(n *node) {
	const steps, patience = 200, 8
	rents, used := make([]float64, len(n.room)), make([]float64, len(n.room))
	prices := make([]float64, len(n.prices))
	clear(w.shares)
	least, stale := math.Inf(1), 0
	reach := float64(n.bound-max(w.best.profit, 0)+1) / 2 // how much a step aims to gain
	for step := 0; step < steps && w.goesOn(); step++ {
		value := w.earnings(n, rents, prices, used, float64(step+1))
		if stale++; value < least {
			least, stale = value, 0
			copy(n.prices, prices)
		} else if stale%patience == 0 {
			reach /= 2
		}
		norm := 0.0
		for bin, room := range n.room {
			used[bin] -= float64(room)
			if used[bin] > 0 || rents[bin] > 0 {
				norm += used[bin] * used[bin]
			}
		}
		if norm == 0 {
			return
		}
		for bin := range rents {
			rents[bin] = max(0, rents[bin]+reach*used[bin]/norm)
		}
	}
}

// earnings sends each item where it earns the most after rent, and returns the bound that this gives.
// It adds the weight to the share of each place that it uses.
func (w *worker) earnings(n *node, rents, prices, used []float64, weight float64) (value float64) {
	favourite := slices.Repeat([]int32{out}, len(prices))
	clear(prices)
	for _, k := range n.open {
		place := &w.Places[k]
		earned := float64(place.Profit) - rents[place.Bin]*float64(place.Weight)
		if earned > prices[place.Item] || n.must[place.Item] && favourite[place.Item] == out {
			prices[place.Item], favourite[place.Item] = earned, k
		}
	}
	clear(used)
	for item, k := range favourite {
		if k != out {
			used[w.Places[k].Bin] += float64(w.Places[k].Weight)
			value += prices[item]
			w.shares[k] += weight
		}
	}
	for bin, room := range n.room {
		value += rents[bin] * float64(room)
	}
	w.work += int64(4 * len(n.open))
	return value
}

// pace says how long a descent goes on.
type pace struct {
	steps    int // at most
	patience int // after so many steps without a better bound, the steps get shorter
}

// The root is priced with care. Any other node starts from its parent's prices.
func carefully() pace { return pace{steps: 300, patience: 15} }
func briskly() pace   { return pace{steps: 20, patience: 5} }

// descend lowers a node's bound by subgradient steps: it raises the price of an item that several bins
// take, and lowers that of one that none takes. The shares are how often each place was taken of late.
func (w *worker) descend(n *node, l *layout, p pace) {
	const (
		memory     = 0.7   // how much of one direction is kept in the next, which damps the zigzag
		guessEvery = 80    // steps; a long descent should not keep the first good packing waiting
		shortest   = 0.005 // a step that aims to gain less profit than this is of no use
	)
	prices, direction := slices.Clone(n.prices), make([]float64, len(n.prices))
	for _, k := range n.open {
		w.shares[k] = 0
	}
	least, stale := math.Inf(1), 0
	var reach, weights float64
	for step := 0; step < p.steps && w.goesOn(); step++ {
		r := w.relax(n, l, prices)
		value := float64(r.value) / float64(w.scale)
		if step == 0 {
			reach = min(value-float64(w.target)+1, float64(w.richest))
		}
		if stale++; value < least {
			least, stale = value, 0
			copy(n.prices, prices)
		} else if stale%p.patience == 0 {
			reach /= 2
		}
		if step%guessEvery == guessEvery/2 {
			w.roundShares(n)
		}
		weights += float64(step + 1)
		w.addShares(l, r, float64(step+1))
		if n.bound < w.target || reach < shortest {
			break
		}
		norm := 0.0
		for _, item := range l.items {
			direction[item] = memory*direction[item] + float64(r.uses[item]-1)
			if direction[item] < 0 && prices[item] == 0 && !n.must[item] {
				direction[item] = 0
			}
			norm += direction[item] * direction[item]
		}
		if norm == 0 {
			break
		}
		length := (reach + (value-least)/2) / max(norm, 1)
		for _, item := range l.items {
			prices[item] += length * direction[item]
		}
	}
	for _, k := range n.open {
		w.shares[k] /= max(weights, 1)
	}
}

// addShares counts the picks with a weight.
func (w *worker) addShares(l *layout, r *relaxation, weight float64) {
	for c, class := range l.classes {
		for _, position := range r.picks[c] {
			if k := class.places[0][position]; k != out {
				w.shares[k] += weight * float64(len(class.places))
			}
		}
	}
}
