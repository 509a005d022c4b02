package linear

import (
	"math"
	"math/big"

	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Where profits have a dozen digits or more, the margin of a bound exceeds one step of profit. A node
// that only ties with the best selection is then not ruled out, and ties can be very many. There are
// two remedies: to work the bound out again in integers, and to take the large part out of the profits.

// IsCoarse reports whether the margin is so wide that the bound cannot tell a tie from a gain.
func (b *Bound) IsCoarse(p *Problem) bool {
	return b.margin > float64(p.Step)/4 && b.rest < math.MaxFloat64
}

// RulesOut reports whether no selection of the state reaches the target. The state must be the one
// that the bound was computed for.
func (b *Bound) RulesOut(s *State, target int64) bool {
	room := b.Room(target)
	if room < 0 || !b.IsCoarse(s.Problem) || room > 2*b.margin {
		return room < 0
	}
	// Where rows only count, the best prices are whole, and rounding takes the simplex's error out of them.
	greatest := 1.0
	for _, price := range b.prices {
		greatest = max(greatest, math.Abs(price.Value))
	}
	_, exponent := math.Frexp(greatest)
	return b.fallsShort(s, target, 0) || exponent < 60 && b.fallsShort(s, target, min(60-exponent, 40))
}

// fallsShort works the bound out exactly, with prices rounded to so many binary places, and reports
// whether it is below the target.
func (b *Bound) fallsShort(s *State, target int64, places int) bool {
	scale := int64(1) << places
	prices, unused := make([]int64, len(s.Rows)), make([]int64, len(s.Rows))
	magnitude := 0.0
	for _, price := range b.prices {
		whole, sum := math.Round(math.Ldexp(price.Value, places)), &s.Sums[price.Row]
		magnitude += math.Abs(whole) * float64(sum.Most-sum.Least)
		if !(math.Abs(whole) < 0x1p62 && magnitude < 0x1p120) {
			return false
		}
		prices[price.Row], unused[price.Row] = int64(whole), sum.End(whole)-sum.Taken
	}
	// The bound is the profit of each column at its better end, plus the price of what that leaves of each row.
	profit := s.Taken
	for _, j := range s.Open() {
		gain := wide.Mul(s.Profit[j], scale)
		for _, e := range s.Columns[j] {
			gain = gain.Sub(wide.Mul(prices[e.Index], e.Weight))
		}
		if width := s.Ranges[j].Width(); gain.Positive() {
			profit += s.Profit[j] * width
			for _, e := range s.Columns[j] {
				unused[e.Index] -= e.Weight * width
			}
		}
		s.Work += int64(4 + 6*len(s.Columns[j]))
	}
	lacking := wide.Mul(target, scale).Sub(wide.Mul(profit, scale))
	for _, price := range b.prices {
		lacking = lacking.Sub(wide.Mul(prices[price.Row], unused[price.Row]))
	}
	return lacking.Positive()
}

// Rebased returns the problem with whole multiples of its equalities taken out of the profits, if that
// makes them far smaller. Every selection keeps its profit, as the sum of an equality is settled.
// The multiples are the prices of the rows that they were presolved from.
func (p *Problem) Rebased(sourcePrices []Price) *Problem {
	bySource := map[int32]float64{}
	for _, price := range sourcePrices {
		bySource[price.Row+1] = math.Round(price.Value)
	}
	settled, profits := big.NewInt(p.Settled), make([]big.Int, len(p.Profit))
	for j, profit := range p.Profit {
		profits[j].SetInt64(profit)
	}
	for _, row := range p.Rows {
		// A cut is left out: the search may drop it, or ask which selections the other rows allow.
		if price := bySource[row.Source]; row.Min == row.Max && row.Kind < Cut && math.Abs(price) < 0x1p62 {
			settled.Add(settled, product(int64(price), row.Max))
			for _, term := range row.Terms {
				profits[term.Index].Sub(&profits[term.Index], product(int64(price), term.Weight))
			}
		}
	}
	var before, after float64 // the magnitudes of the profits
	q := *p
	q.Profit, q.Settled = make([]int64, len(p.Profit)), settled.Int64()
	for j, upper := range p.Upper {
		profit, _ := profits[j].Float64()
		before += math.Abs(float64(p.Profit[j] * upper))
		after += math.Abs(profit) * float64(upper)
		q.Profit[j] = profits[j].Int64()
	}
	base, _ := settled.Float64()
	if after > before/1024 || math.Abs(base)+after > 0.999*float64(Infinity) {
		return p
	}
	return q.WithRows(nil)
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
