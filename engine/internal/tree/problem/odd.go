package problem

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// Odd finds a unit that divides all values but a few, and returns it with the indexes of those few.
// For 300, 1200, 745, 500 and many more round hundreds, that is 100 and the index of 745.
// It returns no indexes where it finds no such unit above the divisor of them all.
func Odd(values []int64) (unit int64, odd []int32) {
	const mostOdd, starts = 24, 3
	few := min(mostOdd, len(values)/4)
	// The value that a try starts from may itself be odd.
	for i := 0; i < starts && few > 0; i++ {
		if u, others := unitFrom(values[i*len(values)/starts], values, few); u > unit && len(others) > 0 {
			unit, odd = u, others
		}
	}
	return unit, odd
}

// unitFrom lowers a unit as little as it can whenever it leaves too many values odd.
func unitFrom(unit int64, values []int64, few int) (int64, []int32) {
	var odd []int32
	for e := 0; e < len(values) && unit > 1; e++ {
		if values[e]%unit == 0 {
			continue
		}
		odd = append(odd, int32(e))
		if len(odd) > few {
			lower := int64(1)
			for _, i := range odd {
				lower = max(lower, integer.GCD(unit, values[i]))
			}
			unit = lower
			odd = slices.DeleteFunc(odd, func(i int32) bool { return values[i]%unit == 0 })
		}
	}
	return unit, odd
}

// Spendable lowers the budget to the most that the costs' remainders can add up to. If all costs
// are round hundreds but 745 and 130, a total ends in 00, 30, 45 or 75, so of 9,999 only 9,975 counts.
func (p *Problem) Spendable() *Problem {
	const mostRemainders = 1 << 12
	unit, odd := Odd(p.Cost)
	if len(odd) == 0 {
		return p
	}
	unspent := []int64{p.Budget % unit} // what each choice of odd elements leaves of a unit
	for _, e := range odd {
		for _, left := range unspent {
			unspent = append(unspent, (left+unit-p.Cost[e]%unit)%unit)
		}
		slices.Sort(unspent)
		unspent = slices.Compact(unspent)
		if unspent[0] == 0 || len(unspent) > mostRemainders {
			return p
		}
	}
	q := *p
	q.Budget -= unspent[0]
	return &q
}

// divisor returns the greatest common divisor, or 1 where all values are zero.
func divisor(values []int64) int64 {
	var d int64
	for i := 0; i < len(values) && d != 1; i++ {
		d = integer.GCD(d, values[i])
	}
	return max(d, 1)
}
