package simplex

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Tableau is the dense form. It forgets what a state has decided, so it shrinks as the search goes
// deeper, and it can follow a state only forwards. A row that is not tight may wait outside it
// until the point breaks the row.
type Tableau struct {
	*scaled
	*workspace
	basic, resting []slot
	gain           []float64 // by resting variable
	cells          []float64 // cells[i×stride + j] is how fast basic[i] moves with resting[j]
	stride         int
	waiting        []int32 // rows
	profit         float64
	stuck          int // the basic variable that cannot reach its range, or -1
}

type slot struct {
	variable int32
	value    float64
	span
}

// fewRows is how many rows a tableau keeps whether or not they are tight.
const fewRows = 12

func (t *Tableau) line(i int) []float64 { return t.cells[i*t.stride:][:len(t.resting)] }

// Copy implements Relaxation.
func (t *Tableau) Copy(spare Relaxation) Relaxation {
	c, reusable := spare.(*Tableau)
	if !reusable {
		c = &Tableau{}
	}
	c.scaled, c.workspace = t.scaled, t.workspace
	c.profit, c.stride = t.profit, len(t.resting)
	c.basic, c.resting = append(c.basic[:0], t.basic...), append(c.resting[:0], t.resting...)
	c.gain, c.waiting = append(c.gain[:0], t.gain...), append(c.waiting[:0], t.waiting...)
	c.cells = c.cells[:0]
	for i := range t.basic {
		c.cells = append(c.cells, t.line(i)...)
	}
	*t.work += int64(len(c.cells)/4 + 40)
	return c
}

// Bytes implements Relaxation.
func (t *Tableau) Bytes() int64 {
	return int64(8*cap(t.cells) + 40*(cap(t.basic)+cap(t.resting)) + 4*cap(t.waiting))
}

// Profit implements Relaxation.
func (t *Tableau) Profit() float64 { return t.profit * t.unit }

// Solve implements Relaxation.
func (t *Tableau) Solve(s *linear.State, floor float64, effort int64) Outcome {
	t.follow(s)
	floor, until := floor/t.unit, *t.work+effort
	for t.stuck = -1; t.profit >= floor; {
		r := t.leaving()
		if r < 0 && !t.admitBroken(s) {
			return Solved
		}
		switch {
		case *t.work > until:
			return Unfinished
		case r >= 0 && !t.pivot(r):
			t.stuck = r
			return Infeasible
		}
	}
	return BelowFloor
}

// follow takes the bounds from the state, and drops the variables that no longer matter.
func (t *Tableau) follow(s *linear.State) {
	for j := len(t.resting) - 1; j >= 0; j-- {
		v := &t.resting[j]
		if v.variable < t.n && s.Ranges[v.variable].Width() == t.Upper[v.variable] {
			continue
		}
		v.span = t.rangeOf(s, v.variable)
		if to := v.rest(v.value, t.gain[j]); to != v.value {
			t.move(j, to)
		}
		// A row that still has open columns keeps its place, as its price is needed.
		if !t.isOpen(s, v.variable) {
			t.dropResting(j)
		}
	}
	for i := len(t.basic) - 1; i >= 0; i-- {
		v := &t.basic[i]
		v.span = t.rangeOf(s, v.variable)
		row := v.variable - t.n
		isSlack := v.value > v.low+1e-6 && v.value < v.high-1e-6
		switch {
		case row < 0:
			if v.low == v.high && v.excess(v.value) == 0 && t.isConstant(i) {
				t.dropBasic(i)
			}
		case t.Rows[row].Kind == linear.Tally:
		case !s.Sums[row].Binds():
			t.dropBasic(i)
		case isSlack && len(t.basic) > fewRows && len(t.rows[row]) < len(t.resting):
			t.waiting = append(t.waiting, row)
			t.dropBasic(i)
		}
	}
	*t.work += int64(2*len(t.resting) + 6*len(t.basic))
}

// isOpen reports whether a variable is an open column, or a row that has one.
func (m *scaled) isOpen(s *linear.State, variable int32) bool {
	if variable < m.n {
		return s.IsOpen(variable)
	}
	sum := &s.Sums[variable-m.n]
	return sum.Least < sum.Most
}

func (t *Tableau) isConstant(i int) bool {
	return !slices.ContainsFunc(t.line(i), func(rate float64) bool { return math.Abs(rate) > negligible })
}

func (t *Tableau) dropResting(j int) {
	last := len(t.resting) - 1
	for at := 0; at < len(t.basic)*t.stride; at += t.stride {
		t.cells[at+j] = t.cells[at+last]
	}
	t.resting[j], t.gain[j] = t.resting[last], t.gain[last]
	t.resting, t.gain = t.resting[:last], t.gain[:last]
	*t.work += int64(len(t.basic))
}

func (t *Tableau) dropBasic(i int) {
	last := len(t.basic) - 1
	copy(t.line(i), t.line(last))
	t.basic[i] = t.basic[last]
	t.basic, t.cells = t.basic[:last], t.cells[:last*t.stride]
}

// move gives a resting variable another value.
func (t *Tableau) move(j int, to float64) {
	change := to - t.resting[j].value
	t.resting[j].value = to
	t.profit += change * t.gain[j]
	for i := range t.basic {
		t.basic[i].value += change * t.cells[i*t.stride+j]
	}
}

// leaving returns the basic variable that is furthest from its range, measured by how far the
// resting ones would have to move, or -1 if all are in range.
func (t *Tableau) leaving() int {
	best, bestScore := -1, -1.0
	for i := range t.basic {
		if t.basic[i].excess(t.basic[i].value) == 0 {
			continue
		}
		if best >= 0 && bestScore < 0 {
			bestScore = t.urgency(best, 0)
		}
		if best < 0 {
			best = i
		} else if score := t.urgency(i, bestScore); score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// urgency scores a basic variable that is out of range, or returns 0 if it cannot beat a rival.
func (t *Tableau) urgency(i int, rival float64) float64 {
	excess, length := t.basic[i].excess(t.basic[i].value), 1.0
	if excess*excess <= rival {
		return 0
	}
	for _, rate := range t.line(i) {
		length += rate * rate
	}
	*t.work += int64(len(t.resting))
	return excess * excess / length
}

// candidates lists the resting variables that can move a line in a direction, +1 or −1.
func (t *Tableau) candidates(line []float64, direction float64) []candidate {
	list := t.movers[:0]
	resting, gain := t.resting[:len(line)], t.gain[:len(line)]
	for j, rate := range line {
		if math.Abs(rate) < pivotTolerance {
			continue
		}
		if v := &resting[j]; (direction*rate > 0) == (v.value == v.low) && v.low < v.high {
			list = append(list, newCandidate(int32(j), gain[j], rate, v.span))
		}
	}
	t.movers = list
	*t.work += int64(len(line) + 6*len(list))
	return list
}

// pivot rests basic[r] at the bound that it is beyond, and reports whether that is within reach.
func (t *Tableau) pivot(r int) bool {
	leaving := &t.basic[r]
	excess, bound := leaving.excess(leaving.value), leaving.high
	if excess < 0 {
		bound = leaving.low
	}
	list := t.candidates(t.line(r), math.Copysign(1, -excess))
	flipped := entering(list, math.Abs(excess))
	if flipped == len(list) {
		return false
	}
	for _, c := range list[:flipped] {
		v := &t.resting[c.index]
		t.move(int(c.index), v.other(v.value))
	}
	q, line := int(list[flipped].index), t.line(r)
	inverse := 1 / line[q]
	t.move(q, t.resting[q].value+(bound-leaving.value)*inverse)
	leaving.value = bound
	t.basic[r], t.resting[q] = t.resting[q], t.basic[r]

	// Solve the line for the variable that became basic, and put that into every other line.
	line[q] = -1
	for j := range line {
		line[j] *= -inverse
	}
	for i := range t.basic {
		if i != r {
			t.substitute(t.line(i), line, q, negligible)
		}
	}
	t.substitute(t.gain, line, q, 0)
	*t.work += int64(len(t.basic)*(flipped+3) + len(line))
	return true
}

func (t *Tableau) substitute(into, line []float64, q int, least float64) {
	factor := into[q]
	into[q] = 0
	if math.Abs(factor) > least {
		addScaled(into, line, factor)
		*t.work += int64(len(line) / 2)
	}
}

// addScaled is where a tableau spends most of its time.
func addScaled(into, from []float64, factor float64) {
	from = from[:len(into)]
	j := 0
	for ; j+4 <= len(into); j += 4 {
		a, b := into[j:j+4:j+4], from[j:j+4:j+4]
		a[0] += factor * b[0]
		a[1] += factor * b[1]
		a[2] += factor * b[2]
		a[3] += factor * b[3]
	}
	for ; j < len(into); j++ {
		into[j] += factor * from[j]
	}
}

// other returns the bound that a resting variable is not at.
func (r span) other(value float64) float64 {
	if value == r.low {
		return r.high
	}
	return r.low
}

// Prices implements Relaxation.
func (t *Tableau) Prices(to []linear.Price) []linear.Price {
	gains, sign := t.gain, 1.0
	if t.stuck >= 0 {
		v := t.basic[t.stuck]
		gains, sign = t.line(t.stuck), math.Copysign(1, -v.excess(v.value))
		if v.variable >= t.n {
			to = append(to, t.price(v.variable, -sign))
		}
	}
	for j := range t.resting {
		if variable := t.resting[j].variable; variable >= t.n {
			to = append(to, t.price(variable, sign*gains[j]))
		}
	}
	return to
}

// Fractional implements Relaxation.
func (t *Tableau) Fractional(to []Basic) []Basic {
	for i := range t.basic {
		to = t.appendFractional(to, t.basic[i].variable, i, t.basic[i].value)
	}
	return to
}

// Point implements Relaxation.
func (t *Tableau) Point(x []float64) {
	for _, slots := range [2][]slot{t.basic, t.resting} {
		for k := range slots {
			if v := &slots[k]; v.variable < t.n {
				x[v.variable] = v.value * t.size[v.variable]
			}
		}
	}
}

// Penalties implements Relaxation.
func (t *Tableau) Penalties(b Basic) (down, up float64) {
	down, up = t.distances(b)
	line := t.line(int(b.Place))
	return penalty(t.candidates(line, -1), down) * t.unit, penalty(t.candidates(line, 1), up) * t.unit
}
