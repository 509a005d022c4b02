// Package linear is the exact half of the search over linear rows. It holds a problem in integers,
// follows the consequences of a decision (state.go), turns any row prices into a true bound
// (bound.go), and makes smaller and tighter problems (presolve.go, clique.go, gomory.go).
//
// Everything that rules a selection out is decided here. The floating-point simplex only suggests.
//
// A column is one yes-or-no choice: an element, or several that go together. A row bounds the sum
// of the weights of its chosen columns. A variable is a column, or the sum of a row; the columns
// are numbered first.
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
	Tally             // an Extra with no bounds of its own, for the search to split on
)

// Row bounds a sum.
type Row struct {
	Terms    []Entry // the heaviest first, once in a Problem
	Min, Max int64
	Kind     Kind
}

// Problem asks for the most profitable choice of columns within the rows' bounds.
// It is never changed once made.
type Problem struct {
	Profit  []int64
	Idle    []bool // by column: it may be chosen only where a rule needs it
	Settled int64  // the profit of what is already chosen
	Step    int64  // every total profit is Settled plus a multiple of this
	Rows    []Row
	Columns [][]Entry
	Origin  []int32 // by column: one of the first problem's columns that it stands for
	Size    int     // the number of entries

	source *Problem // the problem that this one was made from, or nil
	image  []int32  // by column of source: the column that it became, or dropped or kept
}

// The images of columns that were decided.
const (
	dropped int32 = -1
	kept    int32 = -2
)

// New makes a problem. It takes the rows over, and they may be in any order and have zero weights.
func New(profit []int64, idle []bool, rows []Row) *Problem {
	p := &Problem{Profit: profit, Idle: idle, Rows: rows, Origin: make([]int32, len(profit))}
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

// index orders the rows' terms and works out what follows from the rows and the profits.
func (p *Problem) index() {
	heaviestFirst := func(a, b Entry) int { return cmp.Compare(integer.Abs(b.Weight), integer.Abs(a.Weight)) }
	lengths := make([]int32, len(p.Profit))
	p.Size = 0
	for _, row := range p.Rows {
		if !slices.IsSortedFunc(row.Terms, heaviestFirst) {
			slices.SortFunc(row.Terms, heaviestFirst)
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

// Answer returns the choice of the first problem's columns that a choice in p stands for.
func (p *Problem) Answer(in []bool) []bool {
	for ; p.source != nil; p = p.source {
		outer := make([]bool, len(p.image))
		for j, image := range p.image {
			outer[j] = image == kept || image >= 0 && in[image]
		}
		in = outer
	}
	return in
}

// Bytes estimates the memory that the problem holds together with one state of it.
func (p *Problem) Bytes() int64 { return int64(32*p.Size + 56*len(p.Profit) + 112*len(p.Rows)) }
