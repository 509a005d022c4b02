package supply

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
	"github.com/blm-lang/blmc/engine/internal/wide"
)

// way is the copies that reach some remainder with the least loss, and then the least cost.
type way struct {
	loss, cost int64
	last       int // the kind of one of them
}

// byRemainders returns the copies of a best selection, or nil if it does not find one soon.
//
// Say that the kind with the best yield fills whatever the others leave, and could even be taken a
// negative number of times. Then only two things matter of the others: their loss against that yield,
// and the remainder of their cost by its cost. That is a table as wide as one cost, whatever the budget.
// Its answer is the true one if it needs no more copies than there are, and no fewer than none.
func byRemainders(kinds []Kind, best int, budget int64) []int64 {
	const widest, mostWork, highest = 1 << 18, 1 << 24, 1 << 60
	filler := kinds[best]
	if filler.Cost > widest || filler.Profit > highest/filler.Cost {
		return nil
	}
	// All losses are times the filler's cost. Money that is left over loses what the filler would have made of it.
	lossOfRest := func(remainder int64) int64 { return (budget + filler.Cost - remainder) % filler.Cost * filler.Profit }
	least, end := lossOfRest(0), int64(0)
	losses, order := make([]int64, len(kinds)), []int{}
	for k, kind := range kinds {
		losses[k] = wide.Max(wide.Mul(kind.Cost, filler.Profit).Sub(wide.Mul(kind.Profit, filler.Cost)), wide.Int{}).Div(1)
		if kind.Copies > 0 && losses[k] < least {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(losses[a], losses[b]), a-b) })
	ways := slices.Repeat([]way{{loss: highest}}, int(filler.Cost))
	ways[0] = way{}
	for tried, k := range order {
		// Profits are whole, so a loss of less than one cannot be bettered.
		if losses[k] >= least || least < filler.Cost {
			break
		}
		if int64(tried)*filler.Cost > mostWork {
			return nil
		}
		extend(ways, way{losses[k], kinds[k].Cost, k}, least, func(remainder int64) {
			if loss := ways[remainder].loss + lossOfRest(remainder); loss < least {
				least, end = loss, remainder
			}
		})
	}
	copies, left := make([]int64, len(kinds)), budget
	for remainder := end; remainder != 0; {
		k := ways[remainder].last
		if copies[k], left = copies[k]+1, left-kinds[k].Cost; left < 0 || copies[k] > kinds[k].Copies {
			return nil
		}
		remainder = (remainder + filler.Cost - kinds[k].Cost%filler.Cost) % filler.Cost
	}
	if copies[best] = left / filler.Cost; copies[best] > filler.Copies {
		return nil
	}
	return copies
}

// extend lets the ways take any number of one more kind, while they lose less than a limit.
// Its cost leads round the remainders in cycles. Once round each, it goes on only while that helps.
func extend(ways []way, step way, limit int64, onBetter func(remainder int64)) {
	const dearest = 1 << 62
	size := int64(len(ways))
	shift := step.cost % size
	cycles := integer.GCD(size, shift)
	for from := range cycles {
		for left, isBetter := size/cycles, false; left > 0 || isBetter; left-- {
			to := from + shift
			if to >= size {
				to -= size
			}
			next := way{ways[from].loss + step.loss, min(ways[from].cost+step.cost, dearest), step.last}
			old := &ways[to]
			isBetter = next.loss < limit && (next.loss < old.loss || next.loss == old.loss && next.cost < old.cost)
			if isBetter {
				*old = next
				onBetter(to)
			}
			from = to
		}
	}
}
