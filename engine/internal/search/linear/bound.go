package linear

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/margin"
)

// Price is what one unit of a row's sum is charged.
type Price struct {
	Row   int32
	Value float64
}

// Bound turns prices into a bound on the profit of every selection that a state still allows.
//
// For any prices y, a selection's profit is the sum of y × (each row's sum), plus the sum over its
// copies of their gain: the column's profit less its weights at those prices. Each part is at most
// what it would be at the better end of its own range, so adding these up gives a bound. Good prices
// make it tight, and bad ones only make it loose.
//
// The arithmetic is in floating point, so the bound is raised as package margin says.
type Bound struct {
	Gain []float64 // by column, for those that were open

	prices []Price
	byRow  []float64
	taken  int64
	margin float64 // the part of rest that is there for rounding
	rest   float64 // bounds the profit of the open columns, with room for the error of one gain
}

// NewBound makes room for the bounds of one problem.
func NewBound(p *Problem) *Bound {
	return &Bound{Gain: make([]float64, len(p.Profit)), byRow: make([]float64, len(p.Rows))}
}

// Compute sets the bound. A row must not be priced twice.
func (b *Bound) Compute(s *State, prices []Price) {
	b.prices, b.taken = prices, s.Taken
	b.rest, b.margin = b.total(s, prices, 1)
}

// Refutes reports whether the prices show that the state allows no selection: if all profits were
// zero, their bound would be below zero.
func (b *Bound) Refutes(s *State, prices []Price) bool {
	total, _ := b.total(s, prices, 0)
	return total < 0
}

// total returns the bound on the open columns, and the margin that it includes.
func (b *Bound) total(s *State, prices []Price, profitWeight float64) (total, allowance float64) {
	var magnitude float64
	for _, price := range prices {
		sum := &s.Sums[price.Row]
		part := price.Value * float64(sum.End(price.Value)-sum.Taken)
		total += part
		magnitude += math.Abs(part) + math.Abs(price.Value)*float64(sum.Most-sum.Least)
		b.byRow[price.Row] = price.Value
	}
	// Adding up in batches keeps the number of roundings, and so the margin, small on a large problem.
	const batch = 1 << 9
	work := 0
	for columns := range slices.Chunk(s.Open(), batch) {
		part := 0.0
		for _, j := range columns {
			gain, width := profitWeight*float64(s.Profit[j]), float64(s.Ranges[j].Width())
			magnitude += math.Abs(gain) * width
			for _, e := range s.Columns[j] {
				gain -= b.byRow[e.Index] * float64(e.Weight)
			}
			b.Gain[j] = gain
			part += (gain + math.Abs(gain)) / 2 * width
			work += 2 + len(s.Columns[j])
		}
		total += part
	}
	for _, price := range prices {
		b.byRow[price.Row] = 0
	}
	s.Work += int64(work)
	// A product is rounded within its gain, within its batch, and then among the prices and the batches.
	allowance = margin.Of(magnitude, min(s.open, batch)+s.open/batch+2*len(prices)+10)
	total += allowance
	if !(math.Abs(total) < math.MaxFloat64) { // it overflowed, or a price is not a number
		return math.Inf(1), 0
	}
	return total, allowance
}

// End returns the end of a sum's range that a price favours.
func (s *Sum) End(price float64) int64 {
	if price > 0 {
		return min(s.Max, s.Most)
	}
	return max(s.Min, s.Least)
}

// Prices returns those that the bound was computed from.
func (b *Bound) Prices() []Price { return b.prices }

// Value returns the bound, or Infinity where the prices are of no use.
func (b *Bound) Value() int64 { return b.Less(0) }

// Less returns the bound for selections that are known to lose so much against it.
func (b *Bound) Less(loss float64) int64 {
	loss = margin.Below(loss, manyLosses)
	if b.rest >= float64(Infinity) {
		return Infinity
	}
	return min(max(b.taken+int64(math.Floor(max(b.rest-loss, -float64(Infinity)))), -Infinity), Infinity)
}

// Room returns how much a selection may lose against the bound and still reach the target.
func (b *Bound) Room(target int64) float64 {
	needed := float64(target - b.taken)
	return b.rest - needed + margin.Of(math.Abs(needed), 2)
}

// manyLosses exceeds the roundings of any sum of losses. Losses are never negative, so such a sum is its own magnitude.
const manyLosses = 1 << 24

// RoomForMany is Room for a sum of many losses.
func (b *Bound) RoomForMany(target int64) float64 { return margin.Above(b.Room(target), manyLosses) }

// Narrow takes from each column the values that would lose more than the target leaves room for.
// With rows set, it does the same for the sums of rows. The state must be the
// one that the bound was computed for, and Propagate is due after.
func (b *Bound) Narrow(s *State, target int64, rows bool) {
	room := b.Room(target)
	if room < 0 || math.IsInf(room, 1) {
		return
	}
	for _, price := range b.prices {
		// A sum is whole, so one that cannot afford a single unit stays at its end.
		sum := &s.Sums[price.Row]
		if end := sum.End(price.Value); rows && math.Abs(price.Value) > room && sum.Least < sum.Most && sum.Min < sum.Max {
			s.tighten(price.Row, end, end)
		}
	}
	for k := s.open - 1; k >= 0; k-- {
		j := s.order[k]
		r, loss := s.Ranges[j], math.Abs(b.Gain[j])
		if !(loss*float64(r.Width()) > room) {
			continue
		}
		switch steps := int64(margin.Above(room/loss, 2)); {
		case steps >= r.Width():
		case b.Gain[j] > 0:
			s.Narrow(j, Range{r.High - steps, r.High})
		default:
			s.Narrow(j, Range{r.Low, r.Low + steps})
		}
	}
}
