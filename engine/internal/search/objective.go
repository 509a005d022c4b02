package search

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// profitRange returns the least and the most profit that a selection can have, going by the profits
// and by any row that adds them up. The rounds then never aim below a minimum on the profit.
func profitRange(p *linear.Problem) (least, most int64) {
	terms := 0
	for j, profit := range p.Profit {
		least, most = least+min(profit, 0)*p.Upper[j], most+max(profit, 0)*p.Upper[j]
		if profit != 0 {
			terms++
		}
	}
	for _, row := range p.Rows {
		addsUp := func(sign int64) bool {
			differs := func(e linear.Entry) bool { return e.Weight != sign*p.Profit[e.Index] }
			return len(row.Terms) == terms && !slices.ContainsFunc(row.Terms, differs)
		}
		switch {
		case addsUp(1):
			least, most = max(least, row.Min), min(most, row.Max)
		case addsUp(-1):
			least, most = max(least, -row.Max), min(most, -row.Min)
		}
	}
	return p.Settled + least, p.Settled + most
}

// borrowObjective is for a problem without profits, which only asks whether anything fits. That gives
// the search no bound to prune by. So it returns the weights of a row with one bound, turned so that
// more is better, or nil if the problem has profits or no such row. A long row with a minimum suits best.
func borrowObjective(p *linear.Problem) []int64 {
	if slices.ContainsFunc(p.Profit, func(profit int64) bool { return profit != 0 }) {
		return nil
	}
	var chosen linear.Row
	best := 0
	for _, row := range p.Rows {
		least, most := linear.Extremes(row.Terms, p.Upper)
		merit := len(row.Terms)
		if row.Min > least {
			merit *= 4
		}
		isWeighted := most-least > int64(len(row.Terms))
		hasOneBound := (row.Min > least) != (row.Max < most)
		if isWeighted && hasOneBound && merit > best {
			chosen, best = row, merit
			if row.Max < most {
				chosen.Min = -linear.Infinity
			}
		}
	}
	if best == 0 {
		return nil
	}
	profit := make([]int64, len(p.Profit))
	for _, term := range chosen.Terms {
		profit[term.Index] = term.Weight
		if chosen.Min == -linear.Infinity {
			profit[term.Index] = -term.Weight
		}
	}
	return profit
}

// findAny searches under borrowed profits, and stops at the first selection.
func findAny(ctx context.Context, p *linear.Problem, borrowed []int64, options Options) (Result, error) {
	progress := options.Progress
	options.Enough = func(int64) int64 { return linear.Infinity - 1 }
	options.Ceiling, options.Progress = linear.Infinity-1, nil
	result, err := Solve(ctx, linear.New(borrowed, p.Upper, p.Idle, p.Rows), options)
	if result.Rest != None {
		result.Rest = p.Settled
	}
	for k := range result.Selections {
		result.Selections[k].Profit = p.Settled
		if progress != nil {
			progress(p.Settled, p.Settled)
		}
	}
	return result, err
}
