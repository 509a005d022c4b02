package searchtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
	"github.com/blm-lang/blmc/engine/internal/search/simplex"
)

// Span returns a size for weights and profits, from those that often tie to those that floats cannot hold.
func Span(rng *rand.Rand) int64 { return []int64{3, 12, 1000, 1e15}[rng.IntN(4)] }

// Shape says what a random problem holds.
type Shape struct {
	Columns, Wide          int // how many in all, and how many of them have several copies
	Long, Short, Conflicts int // rows
	Knapsacks              int // rows over columns of their own
	Span                   int64
	OnlyLimits             bool // no minimum and no negative weight
}

// Draw makes a problem that has a selection, unless its conflicts rule that out.
func (sh Shape) Draw(rng *rand.Rand) *linear.Problem {
	n := sh.Columns
	profit, hidden := make([]int64, n), make([]int64, n)
	upper := slices.Repeat([]int64{1}, n)
	for _, j := range rng.Perm(n)[:sh.Wide] {
		upper[j] = 2 + rng.Int64N(4)
	}
	for j := range n {
		profit[j], hidden[j] = rng.Int64N(sh.Span+1)-sh.Span/5, rng.Int64N(upper[j]+2)%(upper[j]+1)
	}
	var rows []linear.Row
	for range sh.Long {
		rows = append(rows, sh.row(rng, rng.Perm(n), hidden, sh.Span, rng.IntN(3) == 0))
	}
	for range sh.Short {
		rows = append(rows, sh.row(rng, rng.Perm(n)[:2+rng.IntN(3)], hidden, 1+rng.Int64N(2), true))
	}
	for k := range sh.Knapsacks {
		own := slices.DeleteFunc(rng.Perm(n), func(j int) bool { return j%sh.Knapsacks != k })
		rows = append(rows, sh.row(rng, own, hidden, sh.Span, rng.IntN(3) == 0))
	}
	for range sh.Conflicts {
		pair := rng.Perm(n)
		rows = append(rows, AtMost(1, Term(pair[0], 1), Term(pair[1], 1)))
	}
	return linear.New(profit, upper, make([]bool, n), rows)
}

// row makes one that the hidden selection meets.
func (sh Shape) row(rng *rand.Rand, columns []int, hidden []int64, span int64, signed bool) linear.Row {
	row, sum := AtMost(0), int64(0)
	for _, j := range columns {
		weight := 1 + rng.Int64N(span)
		if signed && !sh.OnlyLimits && rng.IntN(2) == 0 {
			weight = -weight
		}
		row.Terms = append(row.Terms, Term(j, weight))
		sum += weight * hidden[j]
	}
	row.Max = sum + rng.Int64N(span)
	if !sh.OnlyLimits && rng.IntN(4) == 0 {
		row.Min = sum - rng.Int64N(span)
	}
	return row
}

// Term is a column with its weight.
func Term(column int, weight int64) linear.Entry {
	return linear.Entry{Index: int32(column), Weight: weight}
}

// AtMost is a row with only a maximum.
func AtMost(limit int64, terms ...linear.Entry) linear.Row {
	return linear.Row{Terms: terms, Min: -linear.Infinity, Max: limit}
}

// draft is a problem in the making.
type draft struct {
	profit, upper []int64
	rows          []linear.Row
}

func (d *draft) column(profit, upper int64) int {
	d.profit, d.upper = append(d.profit, profit), append(d.upper, upper)
	return len(d.profit) - 1
}

func (d *draft) problem() *linear.Problem {
	return linear.New(d.profit, d.upper, make([]bool, len(d.profit)), d.rows)
}

// Orders makes a problem of so many offers, each a flag with further units tied to it. They must meet a
// need within a limit. Some are one of a pair, and require a supplier.
func Orders(rng *rand.Rand, offers int) *linear.Problem {
	d := &draft{}
	supplier, sign := d.column(-rng.Int64N(9), 1), int64(1-2*rng.IntN(2))
	need, limit := AtMost(linear.Infinity), AtMost(10+rng.Int64N(40))
	need.Min = rng.Int64N(12)
	for k := range offers {
		least, further := 1+rng.Int64N(2)*rng.Int64N(4), 1+rng.Int64N(4)
		price, size := sign*rng.Int64N(7), 1+rng.Int64N(5)
		flag, units := d.column(least*price-rng.Int64N(2)*rng.Int64N(6), 1), d.column(price, further)
		// A few ties let one unit do without the flag, or keep the last one out even with it.
		d.rows = append(d.rows, AtMost(rng.Int64N(8)/7, Term(units, 1), Term(flag, rng.Int64N(8)/7-further)))
		need.Terms = append(need.Terms, Term(flag, least), Term(units, 1))
		limit.Terms = append(limit.Terms, Term(flag, least*size), Term(units, size))
		if k%2 == 1 && rng.IntN(2) == 0 {
			pair := AtMost(1, Term(flag, 1), Term(flag-2, 1))
			d.rows = append(d.rows, pair, AtMost(0, Term(flag, 1), Term(supplier, -1)))
			d.rows = append(d.rows, AtMost(0, Term(flag-2, 1), Term(supplier, -1)))
		}
	}
	d.rows = append(d.rows, need, limit)
	return d.problem()
}

// Bins makes a problem that puts each item in one bin at most. Many bins are alike, and so are many items.
// Either the items have profits, which may fall from bin to bin, or all must be placed and bins cost rent.
func Bins(rng *rand.Rand, items, bins int) *linear.Problem {
	d := &draft{}
	isRented, fall := rng.IntN(2) == 0, int64(rng.IntN(3)/2)
	rooms := make([]linear.Row, bins)
	for b := range rooms {
		room := 7 + int64(rng.IntN(4)/3)*2
		rooms[b] = AtMost(room)
		if isRented {
			rooms[b] = AtMost(0, Term(d.column(-room-rng.Int64N(5)/4, 1), -room))
		}
	}
	for range items {
		size, once := 2+rng.Int64N(4), AtMost(1)
		for b := range rooms {
			profit := 3*size + size*size%5 - fall*int64(b)
			if isRented {
				profit, once.Min = 0, 1
			}
			j := d.column(profit, 1)
			once.Terms, rooms[b].Terms = append(once.Terms, Term(j, 1)), append(rooms[b].Terms, Term(j, size))
		}
		d.rows = append(d.rows, once)
	}
	d.rows = append(d.rows, rooms...)
	return d.problem()
}

// Any makes a problem of any kind, with a few thousand choices at most.
func Any(rng *rand.Rand) *linear.Problem {
	switch rng.IntN(4) {
	case 0:
		return Orders(rng, 2+rng.IntN(3))
	case 1:
		return Bins(rng, 3+rng.IntN(2), 2+rng.IntN(2))
	}
	return Shape{
		Columns: 8, Wide: rng.IntN(3), Long: rng.IntN(3), Short: rng.IntN(7),
		Conflicts: rng.IntN(2) * rng.IntN(10), Span: Span(rng),
	}.Draw(rng)
}

// Bound returns a bound on a propagated state. Any prices will do, so some are far from the best.
func Bound(s *linear.State, rng *rand.Rand) *linear.Bound {
	lp, bound := simplex.NewSparse(s), linear.NewBound(s.Problem)
	lp.Solve(s, math.Inf(-1), []int64{0, 1 << 18, 1 << 18}[rng.IntN(3)])
	bound.Compute(s, lp.Prices(nil))
	return bound
}
