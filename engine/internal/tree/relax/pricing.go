package relax

import (
	"context"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// pricing looks for the penalties with the least bound, by column generation: a mixture of the
// selections found so far suggests prices, and a greedy pass at those prices finds one more.
type pricing struct {
	*problem.Problem
	rows  []problem.Row
	exact []bool // for the budget and then each row: it must be met with no room, so its price may be negative

	penalties []int64
	passes    int
	mixture   *mixture
	greedy    *greedy
	costUnit  float64 // brings the budget's condition to the scale of the rows'
	ceiling   float64 // the highest penalty: it keeps the sum of the penalized profits' magnitudes below 2^62
	origin    int64   // the profit from which the mixture measures
}

func newPricing(p *problem.Problem, rows []problem.Row) *pricing {
	g := newGreedy(p.WithProfits(slices.Clone(p.Profit), p.Settled))
	s := &pricing{
		Problem: p, rows: rows, exact: make([]bool, len(rows)+1), penalties: make([]int64, len(rows)),
		greedy: g, costUnit: float64(max(1, slices.Max(p.Cost))),
	}
	room, units := 1<<62-p.Settled, int64(1)
	for _, profit := range p.Profit {
		room -= profit
	}
	for _, row := range rows {
		units += max(row.Limit, -row.Limit) + math.MaxInt8*int64(p.Len())
	}
	s.ceiling = math.Floor(float64(room/units) / 2)
	return s
}

// run leaves the best penalties that it finds.
func (s *pricing) run(ctx context.Context, enough int64) {
	const widening, passesPerPrice, negligible = 64, 40, 0.01
	first := s.pass(Price{Cost: 1})
	s.origin = first.Profit
	s.mixture = newMixture(s.column(first))
	best, least := slices.Clone(s.penalties), math.Inf(1)
	// Prices start on the scale of one element's profit. They go higher only if the mix breaks a condition.
	highest := min(s.ceiling, 4*float64(slices.Max(s.Profit)))
	atHighest := func(price float64) bool { return math.Abs(price) > 0.99*highest }
	for s.passes < passesPerPrice*len(s.exact) && ctx.Err() == nil && least > float64(enough-s.origin) {
		for i, exact := range s.exact {
			s.mixture.allow(i, -highest*float64(count(exact)), highest)
		}
		if !s.mixture.optimize() {
			break
		}
		next, bound, ok := s.try(s.mixture.prices)
		if !ok {
			break
		}
		if bound < least {
			best, least = slices.Clone(s.penalties), bound
		}
		switch {
		case s.mixture.gain(next) > negligible:
			s.mixture.columns = append(s.mixture.columns, next)
		case highest < s.ceiling && slices.ContainsFunc(s.mixture.prices[:len(s.exact)], atHighest):
			highest = min(s.ceiling, widening*highest)
		default:
			return
		}
	}
	s.penalties = best
}

// try makes a pass at the given prices. It returns the selection, and about what bound it shows.
func (s *pricing) try(prices []float64) (next column, bound float64, ok bool) {
	price, ok := priceNear(prices[0] / s.costUnit)
	if !ok || slices.ContainsFunc(prices, math.IsNaN) {
		return column{}, 0, false
	}
	// The bound is true only for penalties in this range, whatever the mixture suggests.
	for i := range s.penalties {
		lowest := -s.ceiling * float64(count(s.exact[i+1]))
		s.penalties[i] = int64(math.Round(min(max(prices[i+1], lowest), s.ceiling)))
	}
	next = s.column(s.pass(price))
	bound = next.profit - prices[0]*next.usage[0]
	for i, penalty := range s.penalties {
		bound -= float64(penalty) * next.usage[i+1]
	}
	return next, bound, true
}

// pass returns the heaviest selection under the present penalties, with its true profit.
func (s *pricing) pass(price Price) problem.Selection {
	s.passes++
	s.penalize(s.greedy.Profit)
	return s.Select(s.greedy.best(price).In)
}

func (s *pricing) penalize(profits []int64) {
	copy(profits, s.Profit)
	for i, row := range s.rows {
		for e, weight := range row.Weight {
			profits[e] -= s.penalties[i] * int64(weight)
		}
	}
}

// penalized returns the problem with the present penalties in its profits.
func (s *pricing) penalized() *problem.Problem {
	profits, settled := s.greedy.Profit, s.Settled
	s.penalize(profits)
	for i, row := range s.rows {
		settled += s.penalties[i] * row.Limit
	}
	return s.WithProfits(profits, settled)
}

func (s *pricing) column(selection problem.Selection) column {
	usage := []float64{float64(selection.Cost-s.Budget) / s.costUnit}
	for _, row := range s.rows {
		usage = append(usage, float64(row.Excess(selection.In)))
	}
	return column{float64(selection.Profit - s.origin), append(usage, 1), selection.In}
}

// mix returns the selections that the mixture uses.
func (s *pricing) mix() []part {
	var mix []part
	for k, share := range s.mixture.shares {
		if in := s.mixture.columns[s.mixture.basis[k]].in; in != nil && share > 0 {
			mix = append(mix, part{in, min(share, 1)})
		}
	}
	return mix
}
