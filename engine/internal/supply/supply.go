// Package supply cuts down the copies that a solve has to consider, where nothing but the budget bounds them.
// It draws on the kinds that cannot run out, as there are more of them than the budget can buy.
package supply

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/wide"
)

// Kind is so many copies of one thing. Its cost and its profit are above 0. Over all copies of all
// kinds, neither sums to 2^62.
type Kind struct{ Cost, Profit, Copies int64 }

// Useful returns for each kind how many copies some best selection makes do with.
// Unless isAll, other things may share the budget with the kinds.
func Useful(kinds []Kind, budget int64, isAll bool) []int64 {
	kinds = slices.Clone(kinds)
	var order []int
	for k := range kinds {
		if kinds[k].Copies = min(kinds[k].Copies, budget/kinds[k].Cost); kinds[k].Copies > 0 {
			order = append(order, k)
		}
	}
	byYield := func(a, b int) int {
		x, y := &kinds[a], &kinds[b]
		return cmp.Or(wide.Mul(y.Profit, x.Cost).Compare(wide.Mul(x.Profit, y.Cost)), cmp.Compare(x.Cost, y.Cost), a-b)
	}
	if isAll && len(order) > 0 {
		if best := byRemainders(kinds, slices.MinFunc(order, byYield), budget); best != nil {
			return best
		}
	}
	slices.SortFunc(order, byYield)
	useful := make([]int64, len(kinds))
	var better substitutes
	for _, k := range order {
		useful[k] = better.spare(kinds[k])
		if useful[k] > 0 && kinds[k].Copies == budget/kinds[k].Cost {
			better.add(kinds[k], budget)
		}
	}
	return useful
}
