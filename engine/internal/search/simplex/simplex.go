// Package simplex solves the relaxation of a linear.State: the same problem, but with each open
// column free to take any fraction in its range. It works in floating point and proves nothing. Its
// prices go to linear.Bound, so an error here costs time and never the answer.
//
// The method is the dual simplex. As many variables as there are rows are basic: their values
// follow from the others, which each rest at a bound. A resting variable's gain is what the profit
// would rise by if it rose by one, and it rests at the bound that its gain favours. The profit of
// that point is always a bound on the relaxation's. A pivot takes a basic variable that is out of
// range, rests it at its bound, and makes another basic in its place; when none is out of range,
// the point is the best.
//
// There are two forms. Sparse factors the basis and suits large problems. Tableau writes out how
// each basic variable depends on each resting one, and is faster once little is left open.
package simplex

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Outcome is how a solve ended.
type Outcome int

// The outcomes.
const (
	Solved     Outcome = iota
	BelowFloor         // the profit fell below the floor
	Infeasible         // Prices are meant for linear.Bound.Refutes
	Unfinished         // the effort was not enough
)

// Basic is a basic variable of the problem's own, not scaled, with its place in the basis.
type Basic struct {
	Variable, Place int32
	Value           float64
}

// Relaxation is what the search needs of either form.
type Relaxation interface {
	// Solve takes the bounds from the state, and pivots until it has done about so much work. The floor and Profit
	// leave out the problem's Settled.
	Solve(s *linear.State, floor float64, effort int64) Outcome
	Profit() float64
	// Prices appends the rows' prices.
	Prices(to []linear.Price) []linear.Price
	// Fractional appends the basic columns and tallies whose values are not whole.
	Fractional(to []Basic) []Basic
	// Point writes the value of each open column.
	Point(x []float64)
	// Penalties estimates, from below, how far the profit falls if a variable is rounded down and up.
	Penalties(b Basic) (down, up float64)
	// Copy reuses the memory of an earlier copy, which may be nil.
	Copy(spare Relaxation) Relaxation
	Bytes() int64
}

// The tolerances, for rows and profits whose greatest swing is about 1.
const (
	rangeTolerance = 1e-9  // how far a basic variable may be out of range
	gainTolerance  = 1e-13 // how far a gain may be on the wrong side
	pivotTolerance = 1e-9  // the least rate to divide by
	negligible     = 1e-13 // a rate this small is taken for rounding error
	wholeTolerance = 1e-7
)

// scaled is a problem in floating point. Each variable and the profit are measured in a power of two.
type scaled struct {
	*linear.Problem
	n       int32 // the number of columns, and so the variable of the first row
	rows    [][]entry
	columns [][]entry
	profit  []float64
	unit    float64   // one unit of the scaled profit, in the problem's own
	size    []float64 // by variable: one unit of the scaled variable, in the problem's own
	scale   []float64 // by variable: 1 / size
	// loose gives each row a range where it has no bound, wider than its sum can reach.
	// With every variable in a range, every basis is a valid start.
	loose []span
}

type entry struct {
	index int32
	value float64
}

type span struct{ low, high float64 }

func newScaled(p *linear.Problem) *scaled {
	n := len(p.Profit)
	m := &scaled{
		Problem: p, n: int32(n), rows: make([][]entry, len(p.Rows)), columns: make([][]entry, n),
		profit: make([]float64, n), size: make([]float64, n+len(p.Rows)), loose: make([]span, len(p.Rows)),
	}
	for j, upper := range p.Upper {
		// A column runs from 0 to about 1, unless the tolerances would then blur its whole values.
		full := powerOfTwo(float64(upper))
		m.size[j] = min(full, max(0x1p10, full*0x1p-20))
	}
	store := make([]entry, 0, 2*p.Size)
	for i, row := range p.Rows {
		heaviest := 1.0
		for _, term := range row.Terms {
			heaviest = max(heaviest, math.Abs(float64(term.Weight))*m.size[term.Index])
		}
		size := powerOfTwo(heaviest)
		for _, term := range row.Terms {
			store = append(store, entry{term.Index, float64(term.Weight) * m.size[term.Index] / size})
		}
		least, most := linear.Extremes(row.Terms, p.Upper)
		m.size[n+i], m.loose[i] = size, span{float64(least)/size - 1, float64(most)/size + 1}
		m.rows[i] = store[len(store)-len(row.Terms):]
	}
	for j, column := range p.Columns {
		for _, e := range column {
			store = append(store, entry{e.Index, float64(e.Weight) * m.size[j] / m.size[m.n+e.Index]})
		}
		m.columns[j] = store[len(store)-len(column):]
	}
	m.scale = make([]float64, len(m.size))
	for v, size := range m.size {
		m.scale[v] = 1 / size
	}
	m.scaleProfits()
	return m
}

// scaleProfits also nudges them. Where gains tie, pivots can go round without end. Small unequal
// nudges break the ties, and together move the bound by a small part of one step of profit.
func (m *scaled) scaleProfits() {
	greatest := 1.0
	for j, profit := range m.Profit {
		greatest = max(greatest, math.Abs(float64(profit))*m.size[j])
	}
	m.unit = powerOfTwo(greatest)
	nudge := min(0.02*float64(m.Step)/float64(m.n+1), 1e-6*greatest)
	for j, profit := range m.Profit {
		mixed := uint32(j+1) * 0x9e3779b1
		share := (0.5 + float64((mixed^mixed>>15)*0x85ebca6b)/(1<<33)) / float64(m.Upper[j])
		m.profit[j] = (float64(profit) + math.Copysign(nudge*share, float64(profit)-0.5)) * m.size[j] / m.unit
	}
}

// powerOfTwo returns the greatest that is no more than the magnitude of x.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-1)
}

// rangeOf returns the bounds that a state gives a variable.
func (m *scaled) rangeOf(s *linear.State, variable int32) span {
	scale := m.scale[variable]
	if variable < m.n {
		r := s.Ranges[variable]
		return span{float64(r.Low) * scale, float64(r.High) * scale}
	}
	i := variable - m.n
	sum, bounds := &s.Sums[i], m.loose[i]
	if sum.Least == sum.Most {
		return span{float64(sum.Least) * scale, float64(sum.Least) * scale}
	}
	if sum.Min > -linear.Infinity {
		bounds.low = float64(sum.Min) * scale
	}
	if sum.Max < linear.Infinity {
		bounds.high = float64(sum.Max) * scale
	}
	return bounds
}

// rest returns the bound at which a variable rests: the one that its gain favours, or the nearer.
func (r span) rest(value, gain float64) float64 {
	if gain > 100*gainTolerance || gain >= -100*gainTolerance && value-r.low > r.high-value {
		return r.high
	}
	return r.low
}

// excess returns how far a value is above the range, or as a negative number how far below.
func (r span) excess(value float64) float64 {
	switch {
	case value > r.high+rangeTolerance:
		return value - r.high
	case value < r.low-rangeTolerance:
		return value - r.low
	}
	return 0
}

// appendFractional appends a basic variable if the search could split on it.
func (m *scaled) appendFractional(to []Basic, variable int32, place int, value float64) []Basic {
	if variable >= m.n && m.Rows[variable-m.n].Kind != linear.Tally {
		return to
	}
	size := m.size[variable]
	value *= size
	if !(math.Abs(value-math.RoundToEven(value)) > max(wholeTolerance, 4*rangeTolerance*size)) {
		return to
	}
	return append(to, Basic{variable, int32(place), value})
}

// price converts the gain of a row's variable.
func (m *scaled) price(variable int32, gain float64) linear.Price {
	return linear.Price{Row: variable - m.n, Value: gain * m.scale[variable] * m.unit}
}

// distances returns how far a scaled variable moves if it is rounded down and up.
func (m *scaled) distances(b Basic) (down, up float64) {
	fraction := b.Value - math.Floor(b.Value)
	return fraction * m.scale[b.Variable], (1 - fraction) * m.scale[b.Variable]
}
