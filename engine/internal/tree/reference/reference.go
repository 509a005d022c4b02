// Package reference is the table of Doron-Arad, Kulik and Shachnai, "An FPTAS for Budgeted
// Laminar Matroid Independent Set" (arXiv:2304.13984), with minimums added. It is kept plain,
// as the oracle for tests and the baseline for benchmarks.
//
// DP[q][t] is the least cost of exactly q elements with profit t. A group's table is the
// (min, +) convolution of its subgroups' and elements' tables, less the rows outside its bounds.
package reference

import (
	"context"
	"errors"
	"math"

	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// ErrTooLarge is returned before any work where the tables would exceed the memory limit.
var ErrTooLarge = errors.New("the reference method's table would not fit in memory")

const impossible = math.MaxInt64

// table is an element's, an empty group's, or the convolution of two others.
type table struct {
	low, high   int64 // the counts kept
	profit      int64 // the last column
	element     int   // or -1
	left, right *table
	cost        [][]int64
}

type solver struct {
	*problem.Problem
	unit, axis int64
	order      []*table // each after its two halves
}

// Solve returns the best selection once profits are rounded down to multiples of unit, which loses
// less than unit for each element selected. The bound is a profit that no selection exceeds.
func Solve(ctx context.Context, p *problem.Problem, unit, bound, memoryLimit int64) (problem.Selection, error) {
	s := &solver{Problem: p, unit: unit, axis: (bound - p.Settled) / unit}
	root := s.plan()
	cells := 0.0
	for _, t := range s.order {
		cells += float64(t.high+1) * float64(t.profit+1)
	}
	if 8*cells > float64(memoryLimit) {
		return problem.Selection{}, ErrTooLarge
	}
	for _, t := range s.order {
		if err := s.fill(ctx, t); err != nil {
			return problem.Selection{}, err
		}
	}
	bestQ, bestT := int64(0), int64(-1)
	root.each(func(q, t, cost int64) bool {
		if t > bestT && cost <= p.Budget {
			bestQ, bestT = q, t
		}
		return true
	})
	in := make([]bool, p.Len())
	root.backtrack(bestQ, bestT, in)
	return p.Select(in), nil
}

// plan lays out the tables, splitting off one subgroup or element at a time.
func (s *solver) plan() *table {
	add := func(t *table) *table {
		s.order = append(s.order, t)
		return t
	}
	tables := make([]*table, len(s.Groups))
	for g := range tables {
		tables[g] = add(&table{element: -1})
	}
	extend := func(g int32, right *table) {
		left := tables[g]
		tables[g] = add(&table{
			high: min(left.high+right.high, int64(s.Groups[g].Cap)), profit: min(left.profit+right.profit, s.axis),
			element: -1, left: left, right: right,
		})
	}
	for g, group := range s.Groups {
		for e := group.Start; e < group.End; e++ {
			extend(int32(g), add(&table{high: 1, profit: s.Profit[e] / s.unit, element: int(e)}))
		}
		tables[g].low = int64(group.Min)
		if group.Parent >= 0 {
			extend(group.Parent, tables[g])
		}
	}
	return tables[s.Root()]
}

func (s *solver) fill(ctx context.Context, t *table) error {
	t.cost = make([][]int64, t.high+1)
	for q := range t.cost {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.cost[q] = make([]int64, t.profit+1)
		for i := range t.cost[q] {
			t.cost[q][i] = impossible
		}
	}
	if t.left == nil {
		t.cost[0][0] = 0
		if t.element >= 0 {
			t.cost[1][t.profit] = s.Cost[t.element]
		}
		return nil
	}
	t.right.each(func(q2, t2, cost2 int64) bool {
		for q1 := t.left.low; q1 <= min(t.left.high, t.high-q2) && t2 <= t.profit && ctx.Err() == nil; q1++ {
			from, to := t.left.cost[q1], t.cost[q1+q2][t2:]
			for t1, cost1 := range from[:min(len(from), len(to))] {
				if cost1 != impossible {
					to[t1] = min(to[t1], cost1+cost2)
				}
			}
		}
		return ctx.Err() == nil
	})
	return ctx.Err()
}

// each visits the table's possible entries until visit returns false.
func (t *table) each(visit func(q, t, cost int64) bool) {
	for q := t.low; q <= t.high; q++ {
		for profit, cost := range t.cost[q] {
			if cost != impossible && !visit(q, int64(profit), cost) {
				return
			}
		}
	}
}

func (t *table) backtrack(q, profit int64, in []bool) {
	if t.left == nil {
		if q == 1 {
			in[t.element] = true
		}
		return
	}
	t.right.each(func(q2, t2, cost2 int64) bool {
		q1, t1 := q-q2, profit-t2
		isInTable := q1 >= t.left.low && q1 <= t.left.high && t1 >= 0 && t1 <= t.left.profit
		if !isInTable || t.left.cost[q1][t1] != t.cost[q][profit]-cost2 {
			return true
		}
		t.left.backtrack(q1, t1, in)
		t.right.backtrack(q2, t2, in)
		return false
	})
}
