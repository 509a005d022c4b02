// Package fold finds out which solver can take an instance, and puts the instance in that solver's form.
//
// It first settles the elements that are required, excluded or forced by one row (settle.go). What is
// left may be one of three things:
//
//   - A [Tree], if every row counts elements or limits their cost in a set that nests with the groups
//     (tree.go, conflicts.go). Package tree solves it wherever it can be made a plain tree (plain.go,
//     loosen.go), and package limits otherwise (solve.go).
//   - [Bins], if some rows are knapsacks that are tied by "at most once" (bins.go).
//   - A [Forest], if each row makes an element require one other (forest.go).
//
// All else is for package search. Each element here is selected at most once.
package fold

import (
	"context"
	"iter"
	"math"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// ceiling is above every total of costs, profits or weights.
const ceiling = 1 << 62

// Unbounded is the bound on a score of which nothing is known, and Infeasible that of an instance with no selection.
const (
	Unbounded  = math.MaxInt64
	Infeasible = math.MinInt64
)

// Instance asks for the selection with the highest score: its profit, or under Minimize its cost with the sign turned.
type Instance struct {
	Budget   int64
	Elements []problem.Item
	Groups   []Group // the root first, and each other after its parent
	// Rows is read several times. It may reuse a row's terms for the next one.
	Rows     iter.Seq[Row]
	Minimize bool
}

// Group bounds how many are selected of its own elements and its subgroups' together.
type Group struct{ Parent, Min, Cap int }

// Row bounds the sum of the weights of its selected elements.
type Row struct {
	Terms    []Term // no element twice
	Min, Max int64
}

// Term is one element's weight in a row.
type Term struct {
	Element int
	Weight  int64
}

// Options tune a solve.
type Options struct {
	Epsilon     float64
	ByReference bool   // a tree is solved by the textbook table
	Start       []bool // a feasible selection, or nil; only bins make use of it
	MemoryLimit int64
	Progress    func(score, bound int64) // may be nil
}

func (o Options) enough() func(score int64) int64 {
	exact := epsilon.Exact(o.Epsilon)
	return func(score int64) int64 { return epsilon.Enough(score, exact) }
}

func (o Options) report(score, bound int64) {
	if o.Progress != nil {
		o.Progress(score, bound)
	}
}

// Outcome is a selection, and a bound on the score of all. It is true even where it comes with the
// context's error or halt.ErrMemory.
type Outcome struct {
	In    []bool // by element; nil if none was found
	Bound int64
}

func infeasible() Outcome { return Outcome{Bound: Infeasible} }

// Shortcut is a solver for instances of one form that are no tree. It may return a selection that is
// not yet close enough to its bound, and no error. Package search can go on from there.
type Shortcut interface {
	Solve(ctx context.Context, options Options) (Outcome, error)
}

// Shortcut returns nil if the instance has none of the forms.
func (s *Settled) Shortcut() Shortcut {
	if f, isForest := s.AsForest(); isForest {
		return f
	}
	if b, isBins := s.AsBins(); isBins {
		return b
	}
	return nil
}
