package bins

import "math"

// simplex maximizes over columns of zeros and ones, with every row's sum fixed. It holds the inverse of
// its basis in full, as the rows are few. Nothing rests on its being right.
type simplex struct {
	columns []column  // the first of which are the unit columns of the rows, in their order
	basis   []int     // by row: a column
	values  []float64 // by row: that column's value
	inverse []float64 // column after column
	duals   []float64
	work    int64
}

type column struct {
	rows   []int32
	sign   float64 // of its entries
	profit float64
}

// newSimplex starts from the unit columns. The sums are moved a little, so that steps seldom tie.
func newSimplex(sums []float64) *simplex {
	size := len(sums)
	s := &simplex{values: sums, inverse: make([]float64, size*size), duals: make([]float64, size)}
	for i := range size {
		_, spread := math.Modf(float64(i+1) * math.Phi)
		s.values[i] += 1e-7 * (1 + spread)
		s.columns, s.basis = append(s.columns, column{rows: []int32{int32(i)}, sign: 1}), append(s.basis, i)
		s.inverse[i*size+i] = 1
	}
	return s
}

func (s *simplex) inverseColumn(i int) []float64 { return s.inverse[i*len(s.basis):][:len(s.basis)] }

// reduced returns what a column earns beyond the duals of its rows.
func (s *simplex) reduced(c *column) float64 {
	sum := 0.0
	for _, i := range c.rows {
		sum += s.duals[i]
	}
	return c.profit - c.sign*sum
}

// solve pivots until no column earns more than the tolerance, or for a bounded number of steps.
func (s *simplex) solve(tolerance float64) {
	size := len(s.basis)
	for i := range size {
		s.duals[i] = 0
		for row, entry := range s.inverseColumn(i) {
			s.duals[i] += entry * s.columns[s.basis[row]].profit
		}
	}
	direction := make([]float64, size)
	for range 20 * size {
		entering, most := -1, tolerance
		for j := range s.columns {
			if earned := s.reduced(&s.columns[j]); earned > most {
				entering, most = j, earned
			}
		}
		s.work += int64(size*size/2 + 8*len(s.columns))
		if entering < 0 {
			return
		}
		clear(direction)
		for _, i := range s.columns[entering].rows {
			addScaled(direction, s.inverseColumn(int(i)), s.columns[entering].sign)
		}
		leaving := s.leaving(direction)
		if leaving < 0 {
			return
		}
		s.pivot(leaving, direction, most)
		s.basis[leaving] = entering
	}
}

// leaving returns the row whose value reaches zero first, or -1.
func (s *simplex) leaving(direction []float64) int {
	const smallestPivot = 1e-7
	leaving, least := -1, math.Inf(1)
	for row, rate := range direction {
		if rate > smallestPivot && max(s.values[row], 0)+1e-12 < least*rate {
			leaving, least = row, (max(s.values[row], 0)+1e-12)/rate
		}
	}
	return leaving
}

func (s *simplex) pivot(row int, direction []float64, earned float64) {
	rate := direction[row]
	eliminate := func(vector []float64) float64 {
		factor := vector[row] / rate
		if math.Abs(factor) < 1e-13 {
			factor = 0
		} else {
			addScaled(vector, direction, -factor)
		}
		vector[row] = factor
		return factor
	}
	eliminate(s.values)
	for i := range s.duals {
		s.duals[i] += earned * eliminate(s.inverseColumn(i))
	}
}

func addScaled(to, from []float64, factor float64) {
	from = from[:len(to)]
	for i := range to {
		to[i] += factor * from[i]
	}
}
