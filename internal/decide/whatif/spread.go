package whatif

import "github.com/blm-lang/blmc/lang"

// Spread returns so many values, evenly spaced from one to another and including both. Those
// between are rounded to within a twentieth of a step, but the middle one is exact.
// For a single step, or an empty range, it returns only the upper end.
func Spread(from, to lang.Number, steps int) []lang.Number {
	width := to.Sub(from)
	if steps < 2 || width.Sign() == 0 {
		return []lang.Number{to}
	}
	intervals := lang.NewNumber(int64(steps-1), 0)
	decimals := max(from.Decimals(), to.Decimals())
	if step := width.Quo(intervals, decimals+2, lang.Down); step.Mul(intervals).Cmp(width) == 0 {
		decimals += 2 // a step such as 12.5 needs no rounding
	}
	for width.Quo(intervals, decimals, lang.Down).Cmp(lang.NewNumber(10, -decimals)) < 0 {
		decimals++
	}
	values := make([]lang.Number, steps)
	for i := range values {
		values[i] = from.Add(width.Mul(lang.NewNumber(int64(i), 0)).Quo(intervals, decimals, lang.Nearest))
	}
	if steps%2 == 1 {
		values[steps/2] = from.Add(width.Mul(lang.NewNumber(5, -1)))
	}
	return values
}
