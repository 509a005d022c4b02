package relax

import (
	"math"
	"slices"
)

// mixture is a small linear program, the master problem of Dantzig and Wolfe: mix known selections,
// in shares that sum to 1, for the most profit while the mix meets some conditions. Its dual values
// are the prices on those conditions at which to look for one more selection.
//
// A condition may be broken at its highest price, and room left in it earns its lowest price, so
// there is always a solution. All of this is floating point, and only suggests prices.
type mixture struct {
	columns []column // for each condition its room and its excess, and then the selections
	basis   []int    // the columns in use: one for each condition, and one more
	shares  []float64
	prices  []float64 // of each condition, and last the value of the mix
}

type column struct {
	profit float64
	usage  []float64 // how far it exceeds each condition, and last 1 for a selection
	in     []bool    // nil if it is not a selection
}

// newMixture starts from one selection, with every price held at zero.
func newMixture(first column) *mixture {
	size := len(first.usage)
	m := &mixture{}
	for i, excess := range first.usage[:size-1] {
		room, over := column{usage: make([]float64, size)}, column{usage: make([]float64, size)}
		room.usage[i], over.usage[i] = 1, -1
		m.columns = append(m.columns, room, over)
		m.basis = append(m.basis, 2*i+count(excess > 0))
	}
	m.basis = append(m.basis, len(m.columns))
	m.columns = append(m.columns, first)
	return m
}

// allow sets the range of a condition's price.
func (m *mixture) allow(condition int, lowest, highest float64) {
	m.columns[2*condition].profit, m.columns[2*condition+1].profit = lowest, -highest
}

// gain returns what a column would add at the present prices, or 0 if rounding could explain that.
func (m *mixture) gain(c column) float64 {
	gain, size := c.profit, math.Abs(c.profit)
	for i, usage := range c.usage {
		gain -= m.prices[i] * usage
		size += math.Abs(m.prices[i] * usage)
	}
	if gain <= size*0x1p-40 {
		return 0
	}
	return gain
}

// optimize is the simplex method. It reports false if rounding has defeated it.
func (m *mixture) optimize() bool {
	const mostPivots, tiny = 100, 1e-11
	size := len(m.basis)
	for range mostPivots {
		inverse := m.inverse()
		if inverse == nil {
			return false
		}
		m.shares, m.prices = make([]float64, size), make([]float64, size)
		for k, row := range inverse {
			m.shares[k] = max(0, row[size-1])
			for i, entry := range row {
				m.prices[i] += m.columns[m.basis[k]].profit * entry
			}
		}
		entering := m.mostGainful()
		if entering < 0 {
			return true
		}
		leaving, least := -1, math.Inf(1)
		for k, row := range inverse {
			rate := 0.0
			for i, usage := range m.columns[entering].usage {
				rate += row[i] * usage
			}
			if rate > tiny && m.shares[k]/rate < least {
				leaving, least = k, m.shares[k]/rate
			}
		}
		if leaving < 0 {
			return false
		}
		m.basis[leaving] = entering
	}
	return false
}

// mostGainful returns the column outside the basis with the most gain, or -1 if none has any.
func (m *mixture) mostGainful() int {
	best, most := -1, 0.0
	for j, c := range m.columns {
		if gain := m.gain(c); gain > most && !slices.Contains(m.basis, j) {
			best, most = j, gain
		}
	}
	return best
}

// inverse inverts the basis by Gauss-Jordan elimination, or returns nil. At a dozen rows
// or fewer that is cheap enough to do for each pivot, so errors do not build up.
func (m *mixture) inverse() [][]float64 {
	size := len(m.basis)
	rows := slices.Collect(slices.Chunk(make([]float64, 2*size*size), 2*size))
	for i, row := range rows {
		for k, j := range m.basis {
			row[k] = m.columns[j].usage[i]
		}
		row[size+i] = 1
	}
	for k := range rows {
		for i := k + 1; i < size; i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		pivot := rows[k][k]
		if pivot == 0 {
			return nil
		}
		for j := range rows[k] {
			rows[k][j] /= pivot
		}
		for i, row := range rows {
			factor := row[k]
			for j := k; i != k && j < len(row); j++ {
				row[j] -= factor * rows[k][j]
			}
		}
	}
	for i, row := range rows {
		rows[i] = row[size:]
	}
	return rows
}
