package layout

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// finestDecimals is how many decimals count in a comparison. Beyond them lies the noise of binary floats.
const finestDecimals = 9

// Column is what the search for totals needs of a column.
type Column struct {
	Cells   []grid.Cell
	Text    func(row int) string
	Amount  func(row int) (lang.Number, bool)
	IsText  func() bool // it holds no amounts or booleans
	IsKey   bool        // it is the key, or a part of it
	Unnamed bool
}

// sums compares rows that may be totals with the rows that they would add up.
type sums struct {
	columns []*Column
	closing int       // see [Totals.Closing]
	key     *Column   // or nil
	names   []*Column // where a subtotal is labelled: the first named column and any before it, then the key
}

func newSums(columns []Column, rows int) *sums {
	s := &sums{}
	for i := range columns {
		s.columns = append(s.columns, &columns[i])
	}
	first := max(0, slices.IndexFunc(columns, func(column Column) bool { return !column.Unnamed }))
	s.names = slices.Clone(s.columns[:first+1])
	if i := slices.IndexFunc(columns, func(column Column) bool { return column.IsKey }); i >= 0 {
		s.key = s.columns[i]
		if i != first {
			s.names = append(s.names, s.key)
		}
	}
	s.closing = s.closingRow(rows)
	return s
}

func (s *sums) closingRow(rows int) int {
	for row := rows - 1; row >= max(0, rows-1-maxFooter); row-- {
		if labelIn(s.columns, row) == labelled {
			return row
		}
		if s.filled(row) > 1 {
			break
		}
	}
	return rows - 1
}

// filled counts a row's cells, less one that only numbers the row, as pandas does in the unnamed column.
func (s *sums) filled(row int) (count int) {
	for _, column := range s.columns {
		isCounter := column.Unnamed && grid.IsDigits(column.Text(row))
		if !column.Cells[row].Empty() && !isCounter {
			count++
		}
	}
	return count
}

// label reads the cells that name a row, or all of them if it has no name.
func (s *sums) label(row int) label {
	if s.isKeyless(row) {
		return labelIn(s.columns, row)
	}
	return labelIn(s.names, row)
}

// namer returns the column that names rows.
func (s *sums) namer() *Column { return s.names[len(s.names)-1] }

func (s *sums) isKeyless(row int) bool { return s.namer().Cells[row].Empty() }

// lacksText reports whether a row is empty in a column of text, or the key, that the rows above fill.
func (s *sums) lacksText(row int, skipped []int) bool {
	for _, column := range s.columns {
		if !column.Cells[row].Empty() || column.Unnamed && column != s.key {
			continue
		}
		if column == s.key {
			return true
		}
		hasGap := false
		for other := 0; other < row && !hasGap; other++ {
			hasGap = column.Cells[other].Empty() && !isIn(skipped, other)
		}
		if !hasGap && (column.IsText() || column == s.namer()) {
			return true
		}
	}
	return false
}

func isIn(sorted []int, row int) bool {
	_, found := slices.BinarySearch(sorted, row)
	return found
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

// weigh compares a row with those from start up to end, less the skipped ones.
func (s *sums) weigh(row, start, end int, skipped []int) (e evidence) {
	for _, column := range s.columns {
		if column.IsKey || column.Unnamed || column.Cells[row].Empty() {
			continue
		}
		if claimed, ok := column.Amount(row); ok && claimed.Sign() != 0 {
			e.add(claimed, addUp(column, start, end, skipped, claimed))
		}
	}
	return e
}

// addition is the amounts of some rows, added up.
type addition struct {
	sum         lang.Number
	terms       int
	decimals    int  // the most that a term or the claimed total has
	hasNegative bool // among the same
	hasLarger   bool // a term is above the claimed total
}

func addUp(column *Column, start, end int, skipped []int, claimed lang.Number) addition {
	// The sum soon passes an ordinary row by far, which spares nearly every table a reading of all its numbers.
	const convincing = 1000
	a := addition{decimals: claimed.Decimals(), hasNegative: claimed.Sign() < 0}
	for row := start; row < end; row++ {
		if a.terms >= convincing && !a.hasNegative && a.sum.Cmp(claimed.Add(claimed)) > 0 {
			break
		}
		if term, ok := column.Amount(row); ok && !isIn(skipped, row) {
			a.sum = a.sum.Add(term)
			a.terms++
			a.decimals = max(a.decimals, term.Decimals())
			a.hasNegative = a.hasNegative || term.Sign() < 0
			a.hasLarger = a.hasLarger || term.Cmp(claimed) > 0
		}
	}
	return a
}

func (e *evidence) add(claimed lang.Number, a addition) {
	e.numbers++
	miss := a.sum.Sub(claimed).Abs()
	isRounding := a.decimals > 0 && miss.Cmp(rounding(a.terms+1, a.decimals)) <= 0 && miss.Shift(3).Cmp(claimed) <= 0
	switch {
	case miss.Sign() == 0 || isRounding:
		e.equal++
		e.near++
	case a.hasLarger && !a.hasNegative:
		e.small++
		e.low++
	case miss.Shift(1).Cmp(a.sum) <= 0:
		e.near++
	case claimed.Cmp(a.sum) < 0:
		e.low++
	}
}

// rounding returns the most that a sum can be off when each of its terms is shown with so many decimals.
func rounding(terms, decimals int) lang.Number {
	return lang.NewNumber(int64(terms)*5, -min(decimals, finestDecimals)-1)
}

// isAverage reports whether the closing row is called an average, and in some column is that of the rows above.
func (s *sums) isAverage(skipped []int) bool {
	isCalledSo := slices.ContainsFunc(s.names, func(column *Column) bool {
		return meansAverage(column.Text(s.closing))
	})
	return isCalledSo && slices.ContainsFunc(s.columns, func(column *Column) bool {
		average, ok := column.Amount(s.closing)
		var miss lang.Number
		terms := 0
		for row := 0; ok && row < s.closing; row++ {
			if term, isAmount := column.Amount(row); isAmount && !isIn(skipped, row) {
				miss = miss.Add(term).Sub(average)
				terms++
			}
		}
		return terms > 1 && miss.Abs().Cmp(rounding(terms, average.Decimals())) <= 0
	})
}
