package table

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text/rate"
	"github.com/blm-lang/blmc/lang"
)

// sums compares rows that may be totals with the rows that they would add up.
type sums struct {
	table   *Table
	closing int
	key     *Column   // or nil
	names   []*Column // where a subtotal is labelled: the first named column and any before it, then the key
}

func newSums(t *Table, closing int) *sums {
	first := slices.IndexFunc(t.columns, func(column *Column) bool { return !column.unnamed })
	s := &sums{table: t, closing: closing, names: slices.Clone(t.columns[:first+1])}
	s.key, _ = t.Column(t.options.Key)
	if s.key != nil && s.key != t.columns[first] {
		s.names = append(s.names, s.key)
	}
	return s
}

// evidence counts a row's numbers, other than zeros, by how they compare with other rows.
type evidence struct {
	numbers int
	equal   int // to the sum, but for rounding
	near    int // within a tenth of it, or equal
	low     int // further below it, or small
	small   int // below one of the other rows, as a sum is not
}

func (e evidence) allEqual() bool { return e.numbers > 0 && e.equal == e.numbers }

// subtotals returns the rows before the closing one that are called totals and add up
// the rows since the last such row, all the rows above or, at the very top, all the others.
// It doubts those that are called totals and come close to that sum.
func (s *sums) subtotals() (rows, doubted []int) {
	// Any candidate that is not a plain subtotal costs a pass over the rows above it.
	const mostPasses = 20
	start, passes := 0, 0
	for row := 1; row < s.closing && passes < mostPasses; row++ {
		name := s.label(row)
		if name == noLabel {
			continue
		}
		found := s.isSubtotal(row, start, name, rows)
		if !found {
			passes++
			found = len(rows) > 0 && s.weigh(row, 0, row, rows).allEqual()
		}
		if found {
			rows, start = append(rows, row), row+1
		} else if name == labelled && s.mayBeStale(row, start, row) {
			doubted, start = append(doubted, row), row+1
		}
	}
	switch {
	case s.closing < 2 || s.table.label(0, s.names) != labelled:
	case s.weigh(0, 1, s.closing+1, rows).allEqual():
		rows = slices.Insert(rows, 0, 0)
	case s.mayBeStale(0, 1, s.closing+1):
		doubted = slices.Insert(doubted, 0, 0)
	}
	return rows, doubted
}

// mayBeStale reports whether a row comes close to the sums of the rows from start up to end.
func (s *sums) mayBeStale(row, start, end int) bool {
	e := s.weigh(row, start, end, nil)
	return end-start > 1 && e.numbers > 0 && (e.near == e.numbers || e.equal > 0 && e.small == 0)
}

// isSubtotal asks for more the fewer rows there are to add up, since a small sum is more easily met by chance.
func (s *sums) isSubtotal(row, start int, name label, earlier []int) bool {
	switch e := s.weigh(row, start, row, nil); row - start {
	case 1:
		return e.allEqual() && e.equal > 1 && (name == labelled || len(earlier) > 0 || s.lacksText(row, earlier))
	case 2:
		return e.allEqual()
	default:
		return e.allEqual() || e.equal > 0 && name == labelled
	}
}

// weigh compares a row with those from start up to end, less the skipped ones.
func (s *sums) weigh(row, start, end int, skipped []int) (e evidence) {
	for _, column := range s.table.columns {
		if column.unnamed || column.cells[row].Empty() || s.table.isKey(column) {
			continue
		}
		figure, _ := rate.Cut(column.Text(row))
		if _, marks := s.table.parsers.classify(figure); marks == 0 {
			continue
		}
		if total, err := column.amount(row); err == nil && total.number.Sign() != 0 {
			e.add(total.number, column, start, end, skipped)
		}
	}
	return e
}

func (e *evidence) add(total lang.Number, column *Column, start, end int, skipped []int) {
	e.numbers++
	var sum lang.Number
	decimals, terms, negative, small := total.Decimals(), 0, total.Sign() < 0, false
	// An ordinary row is soon passed, which spares nearly every table a reading of all its numbers.
	const convincing = 1000
	for row := start; row < end && (terms < convincing || negative || sum.Cmp(total.Add(total)) <= 0); row++ {
		if _, found := slices.BinarySearch(skipped, row); found {
			continue
		}
		term, err := column.amount(row)
		if err != nil {
			continue
		}
		sum, terms = sum.Add(term.number), terms+1
		decimals, negative = max(decimals, term.number.Decimals()), negative || term.number.Sign() < 0
		small = small || term.number.Cmp(total) > 0
	}
	miss := sum.Sub(total).Abs()
	switch {
	case miss.Sign() == 0 || decimals > 0 && isRounding(miss, total, decimals, terms):
		e.equal++
		e.near++
	case small && !negative:
		e.small++
		e.low++
	case miss.Mul(lang.NewNumber(10, 0)).Cmp(sum) <= 0:
		e.near++
	case total.Cmp(sum) < 0:
		e.low++
	}
}

// isRounding reports whether a miss is no more than comes of showing each term with so many decimals.
func isRounding(miss, total lang.Number, decimals, terms int) bool {
	const mostDigits = 9 // beyond them lies the noise of binary floats
	return miss.Cmp(lang.NewNumber(int64(terms+1)*5, -min(decimals, mostDigits)-1)) <= 0 && miss.Shift(3).Cmp(total) <= 0
}
