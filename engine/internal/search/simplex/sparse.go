package simplex

import (
	"math"
	"math/bits"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// Sparse is the form for large problems. It can follow a state backwards as well as forwards.
//
// Each row reads "its columns, less its own variable, make zero".
type Sparse struct {
	*scaled
	*workspace
	*factors
	updates  []update
	overhead int // the work that the updates have added to solving with the factors

	basic   []int32  // by place
	suspect []uint64 // by place: a bit for each basic variable that may be out of range
	cursor  int      // the word of suspect at which the next look begins

	// By variable:
	place       []int32 // -1 if it rests
	value, gain []float64
	ranges      []span
	weight      []float64 // of a basic one: the squared length of its row of the basis's inverse

	profit float64
	stuck  int32 // the place of the variable that cannot reach its range, or -1
}

// workspace is scratch memory that the copies of a relaxation share, and so they share a goroutine.
type workspace struct {
	work   *int64
	movers []candidate
	point  []float64 // by column
	where  []int32   // by variable

	elimination
	inverseRow, column, spare vector // by place
	line                      vector // by variable
	store                     []entry
}

func newWorkspace(m *scaled, work *int64) *workspace {
	rows, variables := len(m.Rows), len(m.Rows)+int(m.n)
	return &workspace{
		work: work, point: make([]float64, m.n), where: make([]int32, variables),
		inverseRow: newVector(rows), column: newVector(rows), spare: newVector(rows), line: newVector(variables),
	}
}

// NewSparse starts from the basis of the rows' own variables. It counts its work in the state's.
func NewSparse(s *linear.State) *Sparse {
	lp := newSparse(s)
	lp.start(0)
	return lp
}

// Extended is NewSparse for a state of the same problem with only some of its rows, and then further
// ones. It starts from lp's basis. The rows that were dropped must be slack.
func (lp *Sparse) Extended(s *linear.State, kept []int32) *Sparse {
	next := newSparse(s)
	carry := func(from, to int32) {
		next.value[to], next.weight[to] = lp.value[from], lp.weight[from]
		if lp.place[from] >= 0 {
			next.basic = append(next.basic, to)
		}
	}
	for j := range lp.n {
		carry(j, j)
	}
	for i, row := range kept {
		carry(lp.n+row, lp.n+int32(i))
	}
	next.start(len(kept))
	return next
}

// Presolved is NewSparse for a problem that was presolved from lp's. It starts near lp's basis.
func (lp *Sparse) Presolved(s *linear.State) *Sparse {
	next, from := newSparse(s), int32(0)
	// Presolve keeps the order of the columns, and gives each the origin of one that it stands for.
	for j, origin := range s.Origin {
		for lp.Origin[from] != origin {
			from++
		}
		next.value[j] = next.ranges[j].high * lp.value[from] / (float64(lp.Upper[from]) * lp.scale[from])
		if lp.place[from] >= 0 {
			next.basic = append(next.basic, int32(j))
		}
	}
	for i, row := range s.Rows {
		switch v := next.n + int32(i); {
		case row.Source == 0 || lp.IsSlack(row.Source-1):
			next.basic = append(next.basic, v)
		case row.Max < linear.Infinity:
			next.value[v] = next.ranges[v].high
		default:
			next.value[v] = next.ranges[v].low
		}
	}
	next.refactor()
	return next
}

// IsSlack reports whether a row's variable is basic, so that the row has no part in the bound.
func (lp *Sparse) IsSlack(row int32) bool { return lp.place[lp.n+row] >= 0 }

func newSparse(s *linear.State) *Sparse {
	m := newScaled(s.Problem)
	size := len(m.Rows) + int(m.n)
	lp := &Sparse{
		scaled: m, workspace: newWorkspace(m, &s.Work), place: make([]int32, size), ranges: make([]span, size),
		value: make([]float64, size), gain: make([]float64, size), weight: slices.Repeat([]float64{1}, size),
		suspect: make([]uint64, (len(m.Rows)+63)/64),
	}
	for v := range int32(size) {
		lp.ranges[v] = m.rangeOf(s, v)
	}
	return lp
}

// start completes the basis with the variables of the rows from the first on.
func (lp *Sparse) start(first int) {
	for i := first; i < len(lp.Rows); i++ {
		lp.basic = append(lp.basic, lp.n+int32(i))
	}
	lp.refactor()
}

// For returns a copy that another goroutine can use, with its own state of the same problem.
func (lp *Sparse) For(s *linear.State) *Sparse {
	c := lp.copy(&Sparse{})
	c.workspace = newWorkspace(lp.scaled, &s.Work)
	return c
}

// Copy implements Relaxation.
func (lp *Sparse) Copy(spare Relaxation) Relaxation {
	c, reusable := spare.(*Sparse)
	if !reusable {
		c = &Sparse{}
	}
	*lp.work += int64(2*len(lp.place) + 2*len(lp.updates))
	return lp.copy(c)
}

func (lp *Sparse) copy(c *Sparse) *Sparse {
	*c = Sparse{
		scaled: lp.scaled, workspace: lp.workspace, factors: lp.factors,
		overhead: lp.overhead, profit: lp.profit, stuck: -1,
		updates: append(c.updates[:0], lp.updates...), basic: append(c.basic[:0], lp.basic...),
		suspect: append(c.suspect[:0], lp.suspect...), place: append(c.place[:0], lp.place...),
		value: append(c.value[:0], lp.value...), gain: append(c.gain[:0], lp.gain...),
		ranges: append(c.ranges[:0], lp.ranges...), weight: append(c.weight[:0], lp.weight...),
	}
	return c
}

// Bytes implements Relaxation.
func (lp *Sparse) Bytes() int64 {
	return int64(48*len(lp.place) + 40*len(lp.basic) + 32*(len(lp.lower.entries)+len(lp.upper.entries)))
}

// Profit implements Relaxation.
func (lp *Sparse) Profit() float64 { return lp.profit * lp.unit }

// refactor factors the basis afresh, and works out the gains and values again to shed their drift.
func (lp *Sparse) refactor() {
	lp.factors, lp.basic = lp.factor(lp.scaled, lp.basic)
	lp.updates, lp.overhead = lp.updates[:0], 0
	lp.cost += 4*lp.Size + 10*len(lp.place)
	*lp.work += int64(lp.cost)
	for v := range lp.place {
		lp.place[v] = -1
	}
	prices := &lp.spare
	prices.clear()
	for k, v := range lp.basic {
		lp.place[v] = int32(k)
		lp.gain[v], lp.value[v] = 0, 0
		if v < lp.n {
			prices.add(int32(k), lp.scaled.profit[v])
		}
	}
	lp.solveTransposed(prices)
	lp.column.clear()
	lp.profit = 0
	for v := range int32(len(lp.place)) {
		if lp.place[v] >= 0 {
			continue
		}
		lp.gain[v] = lp.gainAt(v, prices.values)
		to := lp.ranges[v].rest(lp.value[v], lp.gain[v])
		lp.value[v] = 0
		lp.move(v, to)
	}
	lp.settle()
	for k := range lp.basic {
		lp.suspect[k>>6] |= 1 << (k & 63)
	}
}

func (lp *Sparse) gainAt(v int32, prices []float64) float64 {
	if v >= lp.n {
		return prices[lp.placeOf[v-lp.n]]
	}
	gain := lp.scaled.profit[v]
	for _, e := range lp.columns[v] {
		gain -= prices[lp.placeOf[e.index]] * e.value
	}
	return gain
}

// addColumn adds a multiple of a variable's column to lp.column.
func (lp *Sparse) addColumn(v int32, factor float64) {
	if v >= lp.n {
		lp.column.add(lp.placeOf[v-lp.n], -factor)
		return
	}
	for _, e := range lp.columns[v] {
		lp.column.add(lp.placeOf[e.index], factor*e.value)
	}
}

// move gives a resting variable another value. The basic ones follow at the next settle.
func (lp *Sparse) move(v int32, to float64) {
	if change := to - lp.value[v]; change != 0 {
		lp.value[v] = to
		lp.profit += change * lp.gain[v]
		lp.addColumn(v, change)
	}
}

// settle moves the basic variables to make up for the moves that lp.column has gathered.
func (lp *Sparse) settle() {
	lp.solve(&lp.column)
	lp.shift(1)
	lp.column.clear()
}

// shift moves the basic variables against a multiple of lp.column, which has been solved.
func (lp *Sparse) shift(factor float64) {
	for k := range lp.column.indexes {
		lp.value[lp.basic[k]] -= factor * lp.column.values[k]
	}
	for w, word := range lp.column.used {
		lp.suspect[w] |= word
	}
}

// Solve implements Relaxation.
func (lp *Sparse) Solve(s *linear.State, floor float64, effort int64) Outcome {
	lp.follow(s)
	floor, until := floor/lp.unit, *lp.work+effort
	for lp.stuck = -1; lp.profit >= floor; {
		if lp.overhead > lp.cost || len(lp.updates) > 1000 {
			lp.refactor()
		}
		r := lp.leaving()
		switch {
		case r < 0:
			return Solved
		case *lp.work > until:
			return Unfinished
		case !lp.pivot(r):
			lp.stuck = r
			return Infeasible
		}
	}
	return BelowFloor
}

// follow takes the bounds from the state.
func (lp *Sparse) follow(s *linear.State) {
	lp.column.clear()
	for v := range int32(len(lp.place)) {
		bounds := lp.rangeOf(s, v)
		if bounds == lp.ranges[v] {
			continue
		}
		lp.ranges[v] = bounds
		if k := lp.place[v]; k >= 0 {
			lp.suspect[k>>6] |= 1 << (k & 63)
		} else {
			lp.move(v, bounds.rest(lp.value[v], lp.gain[v]))
		}
	}
	lp.settle()
	*lp.work += int64(4 * len(lp.place))
}

// leaving returns the place of a basic variable that is far out of range for its weight, or -1.
// Where many are out of range it looks at only some, and at the next ones the next time.
func (lp *Sparse) leaving() int32 {
	best, bestScore := int32(-1), 0.0
	seen := 0
	for range lp.suspect {
		w := lp.cursor
		lp.cursor = (w + 1) % len(lp.suspect)
		for word := lp.suspect[w]; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			v := lp.basic[w<<6+bit]
			excess := lp.ranges[v].excess(lp.value[v])
			*lp.work += 4
			if excess == 0 {
				lp.suspect[w] &^= 1 << bit
				continue
			}
			seen++
			if best < 0 || excess*excess > bestScore*lp.weight[v] {
				best, bestScore = int32(w<<6+bit), excess*excess/lp.weight[v]
			}
		}
		if seen > 300 {
			break
		}
	}
	return best
}

// Prices implements Relaxation.
func (lp *Sparse) Prices(to []linear.Price) []linear.Price {
	if lp.stuck >= 0 {
		v := lp.basic[lp.stuck]
		sign := math.Copysign(1, -lp.ranges[v].excess(lp.value[v]))
		return lp.appendInverseRow(to, lp.stuck, sign*lp.unit)
	}
	for v := lp.n; int(v) < len(lp.place); v++ {
		if lp.gain[v] != 0 {
			to = append(to, lp.price(v, lp.gain[v]))
		}
	}
	return to
}

// Combination appends the multiples of the rows that add up to a basic variable's equation, in
// which it has the weight 1 and the other basic variables have none.
func (lp *Sparse) Combination(to []linear.Price, b Basic) []linear.Price {
	return lp.appendInverseRow(to, b.Place, lp.size[b.Variable])
}

func (lp *Sparse) appendInverseRow(to []linear.Price, place int32, factor float64) []linear.Price {
	lp.computeInverseRow(place)
	for k := range lp.inverseRow.indexes {
		row := lp.rowAt[k]
		to = append(to, linear.Price{Row: row, Value: factor * lp.inverseRow.values[k] * lp.scale[lp.n+row]})
	}
	return to
}

// Fractional implements Relaxation.
func (lp *Sparse) Fractional(to []Basic) []Basic {
	for k, v := range lp.basic {
		to = lp.appendFractional(to, v, k, lp.value[v])
	}
	return to
}

// Point implements Relaxation.
func (lp *Sparse) Point(x []float64) {
	for j, value := range lp.value[:lp.n] {
		x[j] = value * lp.size[j]
	}
}
