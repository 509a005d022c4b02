package supply

// substitutes is the kinds so far that cannot run out, by falling yield.
type substitutes struct {
	first   Kind
	profits []int64 // by cost: the most that they earn for no more than that
	work    int
}

func (s *substitutes) add(next Kind, budget int64) {
	const widest, mostWork = 1 << 15, 1 << 22
	if s.profits == nil {
		s.first, s.profits = next, make([]int64, min(budget, widest)+1)
	}
	if s.work > mostWork {
		return
	}
	for cost := next.Cost; cost < int64(len(s.profits)); cost++ {
		s.profits[cost] = max(s.profits[cost], s.profits[cost-next.Cost]+next.Profit)
		s.work++
	}
}

// earn returns a profit that the substitutes can make for a cost within the budget.
func (s *substitutes) earn(cost int64) int64 {
	beyond := max(0, cost-int64(len(s.profits))+s.first.Cost) / s.first.Cost
	beyond = min(beyond, cost/s.first.Cost)
	return beyond*s.first.Profit + s.profits[min(cost-beyond*s.first.Cost, int64(len(s.profits)-1))]
}

// spare returns how many copies of a kind are of use, as one more could be replaced at no loss.
func (s *substitutes) spare(next Kind) int64 {
	const mostTried = 256
	for copies := int64(1); s.profits != nil && copies <= min(next.Copies, mostTried); copies++ {
		if s.earn(copies*next.Cost) >= copies*next.Profit {
			return copies - 1
		}
	}
	return next.Copies
}
