package simplex

import "math"

// candidate is a resting variable that can move a basic one the way that it must go.
type candidate struct {
	index int32
	ratio float64 // the profit lost for each unit that the basic variable moves
	rate  float64 // how far the basic variable moves for each unit of this one
	reach float64 // how far it moves if this one goes to its other bound
}

func newCandidate(index int32, gain, rate float64, r span) candidate {
	rate = math.Abs(rate)
	return candidate{index, math.Abs(gain) / rate, rate, rate * (r.high - r.low)}
}

// cheapest finds the way to move a basic variable by the distance that loses least. It puts first
// the candidates that go all the way to their other bound, and returns how many those are. The one
// after them goes part of the way. If all go all the way, the distance is out of reach.
//
// This is a knapsack with fractions, so the order is by ratio. It need not be sorted in full.
func cheapest(c []candidate, distance float64) (flipped int) {
	end := len(c)
	for scans := 0; flipped < end; scans++ {
		if scans >= 3 && end-flipped > 12 {
			below, above := partition(c[flipped:end])
			var reach float64
			for k := range c[flipped : flipped+below] {
				reach += c[flipped+k].reach
			}
			if reach >= distance-rangeTolerance {
				end = flipped + below
				continue
			}
			distance -= reach
			for flipped, above = flipped+below, flipped+above; flipped < above; flipped++ {
				distance -= c[flipped].reach
				if distance <= rangeTolerance {
					return flipped
				}
			}
			continue
		}
		least := flipped
		for k := flipped + 1; k < end; k++ {
			if c[k].ratio < c[least].ratio {
				least = k
			}
		}
		c[flipped], c[least] = c[least], c[flipped]
		distance -= c[flipped].reach
		if distance <= rangeTolerance {
			return flipped
		}
		flipped++
	}
	if end < len(c) { // the same reaches, added in another order, did suffice
		return end - 1
	}
	return flipped
}

// partition orders the candidates as below, equal to and above a middling ratio.
func partition(c []candidate) (below, above int) {
	x, y, z := c[0].ratio, c[len(c)/2].ratio, c[len(c)-1].ratio
	middle := max(min(x, y), min(max(x, y), z))
	above = len(c)
	for k := 0; k < above; {
		switch {
		case c[k].ratio < middle:
			c[k], c[below] = c[below], c[k]
			k, below = k+1, below+1
		case c[k].ratio > middle:
			above--
			c[k], c[above] = c[above], c[k]
		default:
			k++
		}
	}
	return below, above
}

// entering is cheapest, but it avoids dividing by a small rate where a larger one does about as
// well. The candidate after the flipped ones is to become basic.
func entering(c []candidate, distance float64) (flipped int) {
	flipped = cheapest(c, distance)
	if flipped == len(c) || c[flipped].rate > 0.1 {
		return flipped
	}
	ratio, best := c[flipped].ratio, flipped
	for k := flipped + 1; k < len(c); k++ {
		if c[k].rate > c[best].rate && (c[k].ratio-ratio)*c[k].rate <= gainTolerance {
			best = k
		}
	}
	c[flipped], c[best] = c[best], c[flipped]
	// Stopping short at an earlier candidate is a smaller step, but a safe one.
	earlier := -1
	for k := range flipped {
		if c[k].rate > 1e5*c[flipped].rate && (earlier < 0 || c[k].ratio > c[earlier].ratio) {
			earlier = k
		}
	}
	if earlier < 0 {
		return flipped
	}
	chosen, count := c[earlier], 0
	for k := range flipped {
		if k != earlier && c[k].ratio <= chosen.ratio {
			c[count] = c[k]
			count++
		}
	}
	c[count] = chosen
	return count
}

// penalty returns the least loss of moving a basic variable by the distance, if no other were in the way.
func penalty(c []candidate, distance float64) (loss float64) {
	flipped := cheapest(c, distance)
	if flipped == len(c) {
		return math.Inf(1)
	}
	for k := range flipped {
		loss += c[k].ratio * c[k].reach
		distance -= c[k].reach
	}
	return loss + c[flipped].ratio*distance
}
