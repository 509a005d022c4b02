package simplex

import (
	"math"
	"slices"
)

// elimination factors a basis by Gaussian elimination. Most bases are nearly triangular, so it
// takes the pivots that add no entries first: a row or a column with one entry left. After those,
// it takes the shortest column, at its shortest row.
//
// Its memory is reused from one basis to the next.
type elimination struct {
	columns      [][]entry // by basic column: what is left of it
	holders      [][]int32 // by row: the columns that have an entry in it, finished ones included
	counts       []int32   // by row: its entries in unfinished columns
	columnPlace  []int32   // by basic column: where it was eliminated, or unplaced or dependent
	byLength     [][]int32 // columns, filed again whenever their length changes
	shortest     int
	lonely       []int32 // rows that had one entry left
	lower, upper []triplet
}

const (
	unplaced  = -1
	dependent = -2 // it is a combination of other columns, and leaves the basis
	longest   = 64 // longer columns are filed as this long
)

// factor returns the factors, and the basic variables in their order. A row's own variable takes
// the place of any column that depends on the others, or that is missing.
func (e *elimination) factor(m *scaled, basis []int32) (*factors, []int32) {
	size := len(m.Rows)
	f := &factors{
		placeOf: slices.Repeat([]int32{unplaced}, size), rowAt: make([]int32, 0, size), inverse: make([]float64, 0, size),
	}
	order, variables := make([]int32, 0, size), make([]int32, 0, size)
	place := func(row, variable int32, pivot float64) {
		f.placeOf[row] = int32(len(order))
		f.rowAt, f.inverse = append(f.rowAt, row), append(f.inverse, 1/pivot)
		order = append(order, variable)
	}
	for _, v := range basis {
		if v >= m.n {
			place(v-m.n, v, -1)
		} else {
			variables = append(variables, v)
		}
	}
	e.load(m, variables, f.placeOf)
	for range variables {
		c, k := e.choose()
		if k < 0 {
			e.finish(c, dependent)
			continue
		}
		pivot := e.columns[c][k]
		e.eliminate(c, k, int32(len(order)))
		place(pivot.index, variables[c], pivot.value)
	}
	for row, at := range f.placeOf {
		if at == unplaced {
			place(int32(row), m.n+int32(row), -1)
		}
	}
	e.upper = slices.DeleteFunc(e.upper, func(t triplet) bool { return e.columnPlace[t.column] == dependent })
	for k, t := range e.upper {
		e.upper[k].row, e.upper[k].column = f.placeOf[t.row], e.columnPlace[t.column]
	}
	for k, t := range e.lower {
		e.lower[k].row = f.placeOf[t.row]
	}
	f.lower, f.lowerT = newTriangles(size, e.lower)
	f.upper, f.upperT = newTriangles(size, e.upper)
	f.cost = 30*size + 40*(len(variables)+len(e.lower)+len(e.upper))
	return f, order
}

func (e *elimination) load(m *scaled, variables, placeOf []int32) {
	if e.holders == nil {
		e.holders, e.counts = make([][]int32, len(placeOf)), make([]int32, len(placeOf))
		e.byLength = make([][]int32, longest+1)
	}
	if len(e.columns) < len(variables) {
		size := max(len(placeOf), len(variables))
		e.columns, e.columnPlace = make([][]entry, size), make([]int32, size)
	}
	e.lower, e.upper = e.lower[:0], e.upper[:0]
	e.lonely = e.lonely[:0]
	for row := range e.holders {
		e.holders[row], e.counts[row] = e.holders[row][:0], 0
	}
	for length := range e.byLength {
		e.byLength[length] = e.byLength[length][:0]
	}
	for k, v := range variables {
		c := int32(k)
		e.columns[c], e.columnPlace[c] = e.columns[c][:0], unplaced
		for _, cell := range m.columns[v] {
			if placeOf[cell.index] == unplaced {
				e.insert(c, cell)
			} else {
				e.upper = append(e.upper, triplet{cell.index, c, cell.value})
			}
		}
		e.file(c)
	}
	for row, count := range e.counts {
		if count == 1 {
			e.lonely = append(e.lonely, int32(row))
		}
	}
}

func (e *elimination) insert(c int32, cell entry) {
	e.columns[c], e.holders[cell.index] = append(e.columns[c], cell), append(e.holders[cell.index], c)
	e.counts[cell.index]++
}

func (e *elimination) file(c int32) {
	length := min(len(e.columns[c]), longest)
	e.byLength[length], e.shortest = append(e.byLength[length], c), min(e.shortest, length)
}

// choose returns a column and which of its entries to pivot on, or -1 if all are about zero.
func (e *elimination) choose() (c int32, k int) {
	for {
		list := e.byLength[e.shortest]
		if len(list) == 0 {
			e.shortest++
			continue
		}
		c = list[len(list)-1]
		if e.columnPlace[c] == unplaced && min(len(e.columns[c]), longest) == e.shortest {
			break
		}
		e.byLength[e.shortest] = list[:len(list)-1]
	}
	for e.shortest > 1 && len(e.lonely) > 0 {
		row := e.lonely[len(e.lonely)-1]
		e.lonely = e.lonely[:len(e.lonely)-1]
		if e.counts[row] == 1 {
			c = e.holders[row][slices.IndexFunc(e.holders[row], func(c int32) bool { return e.columnPlace[c] == unplaced })]
			break
		}
	}
	greatest := 0.0
	for _, cell := range e.columns[c] {
		greatest = max(greatest, math.Abs(cell.value))
	}
	k = -1
	for at, cell := range e.columns[c] {
		stable := math.Abs(cell.value) >= max(greatest/200, pivotTolerance/100)
		if stable && (k < 0 || e.counts[cell.index] < e.counts[e.columns[c][k].index]) {
			k = at
		}
	}
	return c, k
}

// finish takes a column out of the part that is left.
func (e *elimination) finish(c, place int32) {
	e.columnPlace[c] = place
	for _, cell := range e.columns[c] {
		e.counts[cell.index]--
		if e.counts[cell.index] == 1 {
			e.lonely = append(e.lonely, cell.index)
		}
	}
}

// eliminate pivots on an entry of a column, and clears its row from the other columns.
func (e *elimination) eliminate(c int32, k int, place int32) {
	e.finish(c, place)
	column := e.columns[c]
	pivot := column[k]
	column = slices.Delete(column, k, k+1)
	for at := range column {
		column[at].value /= pivot.value
		e.lower = append(e.lower, triplet{column[at].index, place, column[at].value})
	}
	for _, other := range e.holders[pivot.index] {
		if e.columnPlace[other] != unplaced {
			continue
		}
		at := e.find(other, pivot.index)
		cells, last := e.columns[other], len(e.columns[other])-1
		value := cells[at].value
		cells[at], e.columns[other] = cells[last], cells[:last]
		if math.Abs(value) > negligible/16 {
			e.upper = append(e.upper, triplet{pivot.index, other, value})
			e.subtract(other, column, value)
		}
		e.file(other)
	}
	e.counts[pivot.index] = 0
}

func (e *elimination) subtract(c int32, column []entry, factor float64) {
	for _, cell := range column {
		if at := e.find(c, cell.index); at >= 0 {
			e.columns[c][at].value -= factor * cell.value
		} else {
			e.insert(c, entry{cell.index, -factor * cell.value})
		}
	}
}

func (e *elimination) find(c, row int32) int {
	for at, cell := range e.columns[c] {
		if cell.index == row {
			return at
		}
	}
	return -1
}
