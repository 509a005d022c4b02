package cuts

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Mixed-integer rounding. Measure each column, and each row's sum, from one end of its range: those
// distances are whole and not negative. Any whole multiples of the rows give an equation between
// them. Let its constant leave the remainder r on division by some d, and let
//
//	F(a) = ⌊a/d⌋ × (d − r) + max(0, a mod d − r).
//
// F never falls, F(0) is 0, and F(a) + F(b) is at most F(a + b). So the equation, with F applied to
// every weight and to the constant, still holds as an upper bound. Gomory's cuts and flow covers are
// both of this kind.

// mostMagnitude keeps every sum that a cut is made from far from overflow.
const mostMagnitude = 1 << 58

// distance is sign × (variable − end), with its weight in an equation and its value at the point.
type distance struct {
	variable          int32
	sign, end, weight int64
	width             int64
	value             float64
}

// equation says that the distances, times their weights, add up to the constant.
type equation struct {
	distances []distance
	constant  int64
}

// FromCombination rounds a sum of rows. The multiples are a hint, and of use where they are simple fractions.
func (f *Finder) FromCombination(multiples []linear.Price) {
	d, found := commonDenominator(multiples)
	if !found {
		return
	}
	var whole []linear.Entry
	for _, m := range multiples {
		// A multiple of d changes no remainder.
		if k := int64(math.Round(m.Value*float64(d))) % d; k != 0 {
			whole = append(whole, linear.Entry{Index: m.Row, Weight: k})
		}
	}
	if e, fits := f.combine(whole); fits {
		f.round(e, d)
	}
}

// commonDenominator returns the least that makes the multiples about whole.
func commonDenominator(multiples []linear.Price) (int64, bool) {
	const mostDenominator = 24
	for d := int64(2); d <= mostDenominator; d++ {
		isFractional := func(m linear.Price) bool {
			x := m.Value * float64(d)
			return !(math.Abs(x-math.Round(x)) < 1e-8 && math.Abs(x) < 1e9)
		}
		if !slices.ContainsFunc(multiples, isFractional) {
			return d, true
		}
	}
	return 0, false
}

// tie is a row that bounds a wide column by one other column, such as the flag of its units.
type tie struct {
	row    int32
	weight int64 // the wide column's, 1 or −1; 0 if it has no tie
	slack  float64
}

// findTies picks, for each wide column, the tie that leaves it least room at the point.
func (f *Finder) findTies() {
	s := f.state
	f.ties = make([]tie, len(s.Ranges))
	for i, row := range s.Rows {
		if len(row.Terms) != 2 || !s.Sums[i].Binds() {
			continue
		}
		slack := f.rowDistance(int32(i), 0).value
		for _, term := range row.Terms {
			own := &f.ties[term.Index]
			if s.Upper[term.Index] > 1 && integer.Abs(term.Weight) == 1 && (own.weight == 0 || slack < own.slack) {
				*own = tie{row: int32(i), weight: term.Weight, slack: slack}
			}
		}
	}
	s.Work += int64(4 * len(s.Rows))
}

// roundRow rounds one side of a row: its maximum for the sign 1, and its minimum for −1.
//
// Rounding gains little from a wide column that is far from its ends and its tie. So it also tries the
// row with one other that cancels such a column: a running total less an earlier one, say.
func (f *Finder) roundRow(row int32, sign int64) {
	const mostPartners = 6
	if f.ties == nil {
		f.findTies()
	}
	s, own := f.state, linear.Entry{Index: row, Weight: sign}
	f.roundSum(own)
	var tried []int32
	for _, term := range s.Rows[row].Terms {
		if s.Upper[term.Index] == 1 || !f.isInside(term.Index) {
			continue
		}
		for _, e := range s.Columns[term.Index] {
			s.Work += 8
			if len(tried) == mostPartners {
				return
			}
			isNew := e.Index != row && !slices.Contains(tried, e.Index)
			if isNew && term.Weight%e.Weight == 0 && f.isTight(e.Index) {
				tried = append(tried, e.Index)
				f.roundSum(own, linear.Entry{Index: e.Index, Weight: -sign * term.Weight / e.Weight})
			}
		}
	}
}

// isInside reports whether the point has a wide column away from both its ends and from its tie.
func (f *Finder) isInside(j int32) bool {
	t := f.ties[j]
	return f.columnDistance(j, 0).value > fuzz && (t.weight == 0 || t.slack > fuzz)
}

// isTight reports whether a row is a rule that the point meets with nothing to spare.
func (f *Finder) isTight(row int32) bool {
	return f.state.Rows[row].Kind < linear.Cut && f.rowDistance(row, 0).value < fuzz
}

// roundSum rounds a sum of multiples of rows. A wide column that is nearer to its tie than to an end
// of its range is first replaced through that tie.
func (f *Finder) roundSum(multiples ...linear.Entry) {
	e, fits := f.combine(multiples)
	if !fits {
		return
	}
	rows := len(multiples)
	for _, z := range e.distances {
		if int(z.variable) >= len(f.point) {
			continue
		}
		if t := f.ties[z.variable]; t.weight != 0 && t.slack <= z.value+fuzz {
			multiples = append(multiples, linear.Entry{Index: t.row, Weight: -z.sign * z.weight * t.weight})
		}
	}
	if len(multiples) > rows {
		e, fits = f.combine(multiples)
	}
	if !fits {
		return
	}
	if d := f.bestDivisor(&e); d != 0 {
		f.round(e, d)
	}
}

// bestDivisor tries the weights of the distances that are not zero, and then their other ends.
// It leaves the equation with the best ends, and returns 0 if no divisor cuts the point off.
func (f *Finder) bestDivisor(e *equation) (best int64) {
	const mostTries = 8
	var tried []int64
	deepest := math.Inf(-1)
	try := func(d int64) bool {
		f.state.Work += int64(8 * len(e.distances))
		depth := e.depth(d)
		if depth <= deepest {
			return false
		}
		best, deepest = d, depth
		return true
	}
	isColumnInside := func(z distance) bool { return z.value > fuzz && int(z.variable) < len(f.point) }
	heaviest := int64(0)
	for _, z := range e.distances {
		d := integer.Abs(z.weight)
		heaviest = max(heaviest, d)
		if isColumnInside(z) && len(tried) < mostTries && !slices.Contains(tried, d) {
			tried = append(tried, d)
		}
	}
	for _, d := range append(tried, heaviest+1) {
		try(d)
	}
	if best == 0 {
		return 0
	}
	for d := best; d%2 == 0 && d > best/8; {
		d /= 2
		try(d)
	}
	turned := 0
	for k, z := range e.distances {
		if isColumnInside(z) && turned < 2*mostTries {
			turned++
			if e.turn(k); !try(best) {
				e.turn(k)
			}
		}
	}
	if deepest <= 0 {
		return 0
	}
	return best
}

// turn measures a distance from the other end of its range.
func (e *equation) turn(k int) {
	z := &e.distances[k]
	e.constant -= z.weight * z.width
	z.end += z.sign * z.width
	z.sign, z.weight = -z.sign, -z.weight
	z.value = float64(z.width) - z.value
}

// rounding is the function F for one divisor and remainder.
type rounding struct{ divisor, remainder int64 }

func newRounding(constant, d int64) rounding {
	return rounding{d, constant - integer.FloorDiv(constant, d)*d}
}

func (r rounding) of(a int64) int64 {
	quotient := integer.FloorDiv(a, r.divisor)
	return quotient*(r.divisor-r.remainder) + max(0, a-quotient*r.divisor-r.remainder)
}

// depth estimates how far rounding by d would cut the point off.
func (e *equation) depth(d int64) float64 {
	r := newRounding(e.constant, d)
	if r.remainder == 0 {
		return math.Inf(-1)
	}
	excess, length := -float64(r.of(e.constant)), 1e-9
	for _, z := range e.distances {
		weight := float64(r.of(z.weight))
		excess += weight * z.value
		length += weight * weight * float64(z.width) * float64(z.width)
	}
	return excess / math.Sqrt(length)
}

// combine adds up whole multiples of rows. It reports false if the sum is too long or too heavy.
func (f *Finder) combine(multiples []linear.Entry) (e equation, fits bool) {
	s := f.state
	magnitude, length := 0.0, 0
	for _, m := range multiples {
		magnitude += math.Abs(float64(m.Weight)) * f.extent(int32(len(f.point))+m.Index)
		length += len(s.Rows[m.Index].Terms)
	}
	if magnitude > mostMagnitude/4 || length > 4*mostTerms {
		return e, false
	}
	s.Work += int64(20 * length)
	e.distances = f.distances[:0]
	add := func(z distance) {
		e.constant -= z.sign * z.weight * z.end
		if z.width > 0 {
			e.distances = append(e.distances, z)
		}
	}
	for _, m := range multiples {
		f.sum.addAll(s.Rows[m.Index].Terms, m.Weight)
		add(f.rowDistance(m.Index, -m.Weight))
	}
	for _, term := range f.sum.drain() {
		add(f.columnDistance(term.Index, term.Weight))
	}
	f.distances = e.distances
	return e, true
}

// extent returns no less than the magnitude of any value of a variable.
func (f *Finder) extent(variable int32) float64 {
	s := f.state
	if row := int(variable) - len(f.point); row >= 0 {
		terms := s.Rows[row].Terms
		if len(terms) == 0 {
			return 0
		}
		return float64(len(terms)) * float64(s.Swing(terms[0]))
	}
	return float64(s.Upper[variable])
}

func (f *Finder) columnDistance(j int32, weight int64) distance {
	return fromNearerEnd(j, f.state.Ranges[j], f.point[j], weight)
}

func (f *Finder) rowDistance(row int32, weight int64) distance {
	sum, value := &f.state.Sums[row], f.sums[row]
	return fromNearerEnd(int32(len(f.point))+row, linear.Range{Low: sum.End(-1), High: sum.End(1)}, value, weight)
}

// fromNearerEnd takes the weight that the variable itself has.
func fromNearerEnd(variable int32, r linear.Range, value float64, weight int64) distance {
	z := distance{variable: variable, sign: 1, end: r.Low, width: r.Width()}
	if 2*value > float64(r.Low)+float64(r.High) {
		z.sign, z.end = -1, r.High
	}
	z.weight, z.value = z.sign*weight, float64(z.sign)*(value-float64(z.end))
	return z
}

// round applies F to an equation, and writes the result in terms of the columns.
func (f *Finder) round(e equation, d int64) {
	r := newRounding(e.constant, d)
	magnitude := 0.0
	for _, z := range e.distances {
		magnitude += math.Abs(float64(r.of(z.weight))) * f.extent(z.variable)
	}
	if r.remainder == 0 || magnitude > mostMagnitude {
		return
	}
	limit := r.of(e.constant)
	for _, z := range e.distances {
		factor := z.sign * r.of(z.weight)
		limit += factor * z.end
		if row := int(z.variable) - len(f.point); row >= 0 {
			f.sum.addAll(f.state.Rows[row].Terms, factor)
		} else {
			f.sum.add(z.variable, factor)
		}
	}
	f.keep(limit)
}
