// Package linear is the exact half of the search over linear rows. It holds a problem in integers,
// follows the consequences of a decision (state.go), turns any row prices into a true bound
// (bound.go, exact.go), and makes smaller and tighter problems (presolve.go, clique.go, requirements.go).
//
// No bound rules a selection out unless it was worked out here. The floating-point simplex only suggests.
//
// A column is a whole number from 0 to its upper bound: the copies of an element, or of several that
// go together. Most columns are bits. A row bounds a sum of weights times columns. A variable is a
// column, or the sum of a row; the columns are numbered first.
package linear

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/integer"
)

// Infinity exceeds every sum of weights or of profits. With either sign, it stands for no bound.
const Infinity int64 = 1 << 62

// Entry is a weight, in a row by its column and in a column by its row.
type Entry struct {
	Index  int32
	Weight int64
}

// Kind says why a row is there.
type Kind uint8

// The kinds of row.
const (
	Rule  Kind = iota // the model demands it
	Link              // a Rule which says that one column requires one of the others
	Extra             // it narrows the search, but never makes an idle column needed
	Cut               // the rows of the kinds above imply it
	Tally             // it has no bounds of its own, and is for the search to split on
)

// Row bounds a sum.
type Row struct {
	Terms    []Entry // by falling swing, once in a Problem
	Min, Max int64
	Kind     Kind
	// Source is the row of a presolved state that this one comes from, counted from 1, or 0 for none.
	Source int32
}

// Problem asks for the most profitable choice of columns within the rows' bounds.
// It is never changed once made.
type Problem struct {
	Profit  []int64 // by column: that of one copy
	Upper   []int64 // by column: its greatest value, at least 1
	Idle    []bool  // by column: it may have only the copies that a rule needs
	Settled int64   // the profit of what is already chosen
	Step    int64   // every total profit is Settled plus a multiple of this
	Rows    []Row
	Columns [][]Entry
	Origin  []int32 // by column: one of the first problem's columns that it stands for
	Size    int     // the number of entries

	source *Problem // the problem that this one was made from, or nil
	images []image  // by column of source
}

// image says what became of a column. Its value is the low end of its range, plus as much as the
// range holds of what the new column has beyond skip. A column that was decided has no new column.
type image struct {
	Range
	column int32
	skip   int32
}

// decided is the new column of a column that has none.
const decided int32 = -1

// New makes a problem. It takes the rows over, and they may be in any order and have zero weights.
// With no upper bounds, every column is a bit. In the profits and in each row, the weights times the
// upper bounds must sum to less than Infinity, without their signs.
func New(profit, upper []int64, idle []bool, rows []Row) *Problem {
	if upper == nil {
		upper = slices.Repeat([]int64{1}, len(profit))
	}
	p := &Problem{Profit: profit, Upper: upper, Idle: idle, Rows: rows, Origin: make([]int32, len(profit))}
	for j := range p.Origin {
		p.Origin[j] = int32(j)
	}
	for i := range rows {
		row := &rows[i]
		row.Min, row.Max = min(max(row.Min, -Infinity), Infinity), min(max(row.Max, -Infinity), Infinity)
		row.Terms = slices.DeleteFunc(row.Terms, func(e Entry) bool { return e.Weight == 0 })
	}
	p.index()
	return p
}

// WithRows returns the problem with further rows.
func (p *Problem) WithRows(rows []Row) *Problem {
	q := *p
	q.Rows = slices.Concat(p.Rows, rows)
	q.index()
	return &q
}

// WithOnly returns the problem with only some of its rows, and then further ones.
func (p *Problem) WithOnly(kept []int32, rows []Row) *Problem {
	q := *p
	q.Rows = make([]Row, len(kept))
	for k, i := range kept {
		q.Rows[k] = p.Rows[i]
	}
	return q.WithRows(rows)
}

// index orders the rows' terms and works out what follows from the rows and the profits.
func (p *Problem) index() {
	byFallingSwing := func(a, b Entry) int { return cmp.Compare(p.Swing(b), p.Swing(a)) }
	lengths := make([]int32, len(p.Profit))
	p.Size = 0
	for _, row := range p.Rows {
		if !slices.IsSortedFunc(row.Terms, byFallingSwing) {
			slices.SortFunc(row.Terms, byFallingSwing)
		}
		for _, term := range row.Terms {
			lengths[term.Index]++
		}
		p.Size += len(row.Terms)
	}
	entries := make([]Entry, p.Size)
	p.Columns, p.Step = make([][]Entry, len(p.Profit)), 0
	for j, length := range lengths {
		p.Columns[j], entries = entries[:0:length], entries[length:]
		p.Step = integer.GCD(p.Step, p.Profit[j])
	}
	p.Step = max(p.Step, 1)
	for i, row := range p.Rows {
		for _, term := range row.Terms {
			p.Columns[term.Index] = append(p.Columns[term.Index], Entry{int32(i), term.Weight})
		}
	}
}

// Reachable returns the greatest total, no more than profit, that the profits' common divisor allows.
func (p *Problem) Reachable(profit int64) int64 {
	return p.Settled + integer.FloorDiv(profit-p.Settled, p.Step)*p.Step
}

// Swing returns how far a term can move its row's sum.
func (p *Problem) Swing(term Entry) int64 { return integer.Abs(term.Weight) * p.Upper[term.Index] }

// Extremes returns the least and the most that some terms can add up to.
func Extremes(terms []Entry, upper []int64) (least, most int64) {
	for _, term := range terms {
		full := term.Weight * upper[term.Index]
		least, most = least+min(full, 0), most+max(full, 0)
	}
	return least, most
}

// Answer returns the choice of the first problem's columns that a choice in p stands for.
func (p *Problem) Answer(counts []int64) []int64 {
	for ; p.source != nil; p = p.source {
		outer := make([]int64, len(p.images))
		for j, image := range p.images {
			outer[j] = image.Low
			if image.column != decided {
				outer[j] = image.Clamp(image.Low + counts[image.column] - int64(image.skip))
			}
		}
		counts = outer
	}
	return counts
}

// Nearest returns a choice in p that is near to a choice of the first problem's columns. It undoes
// Answer. For any other choice, the result may break rows.
func (p *Problem) Nearest(first []int64) []int64 {
	if p.source == nil {
		return first
	}
	outer, counts := p.source.Nearest(first), make([]int64, len(p.Profit))
	for j, image := range p.images {
		if above := image.Clamp(outer[j]) - image.Low; above > 0 {
			counts[image.column] = max(counts[image.column], above+int64(image.skip))
		}
	}
	return counts
}

// Bytes estimates the memory that the problem holds together with one state of it.
func (p *Problem) Bytes() int64 { return int64(32*p.Size + 128*len(p.Profit) + 112*len(p.Rows)) }
