package scaffold

import (
	"math"
	"slices"
)

// findSums marks each column that is the sum of its neighbours on one side, as a total is of its years.
func findSums(surveys []*survey, rows int) {
	const mostColumns = 200 // the search is quadratic in them
	numeric := matching(surveys, func(s *survey) bool { return s.holdsAmounts() && s.fault == nil })
	numeric = numeric[:min(len(numeric), mostColumns)]
	cells := make([][]float64, len(numeric))
	for i, s := range numeric {
		cells[i] = s.firstAmounts(rows)
	}
	for total, s := range numeric {
		for _, step := range []int{-1, 1} {
			left := slices.Clone(cells[total])
			var parts []*survey
			for i := total + step; i >= 0 && i < len(numeric) && s.parts == nil; i += step {
				for row, amount := range cells[i] {
					left[row] -= amount
				}
				parts = append(parts, numeric[i])
				if addsUp(cells[total], left, parts) {
					s.parts = parts
				}
			}
		}
		for _, part := range s.parts {
			part.isPart = true
		}
	}
}

// firstAmounts returns enough of a column to tell a sum by. A cell without an amount gives 0.
func (s *survey) firstAmounts(rows int) []float64 {
	const enough = 200
	amounts := make([]float64, min(rows, enough))
	for row := range amounts {
		if n, _, err := s.Number(row); err == nil {
			amounts[row] = n.Float64()
		}
	}
	return amounts
}

// addsUp reports whether nothing but rounding is left of the totals, in too many rows to be chance.
func addsUp(totals, left []float64, parts []*survey) bool {
	const fewestRows, rounding = 3, 1e-3
	filled := 0
	for row, total := range totals {
		if math.Abs(left[row]) > rounding*math.Abs(total) {
			return false
		}
		if total != 0 {
			filled++
		}
	}
	nonZero := matching(parts, func(s *survey) bool { return s.amounts > s.zero })
	return filled >= fewestRows && len(nonZero) >= 2
}

// isNamedForYear knows the columns 2027, FY27 and 2026/27, which hold one year's share of an amount.
func (s *survey) isNamedForYear() bool {
	name := s.Name()
	startsWithYear := len(s.name.words) == 0 && len(name) >= len("2027") && name[:2] == "20"
	return startsWithYear || hasDigit(name) && s.name.isJust("fy year yr")
}
