// Package rank lists the best selections of a problem, by Lawler's partition.
//
// Once the best selection of a part of the problem is listed, the rest of that part is split by the
// last element, in some order, that is decided the other way. The order is what makes this quick:
// the elements whose change loses least in the relaxation come first. So the j-th part has only j
// undecided elements, and its bound falls as j grows. A part is made and solved only when its
// bound says that it may hold the next selection, which for nearly all elements is never.
//
// Elements without profit take no part in that, or there would be a part for each of exponentially
// many ways to add them. Each listed selection holds no more of them than the minimums need,
// and the other ways to choose as many follow it in the list (fill.go).
package rank

import (
	"context"
	"math/big"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/tree"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// Options say what to list and how.
type Options struct {
	Count       int
	Epsilon     *big.Rat // nil for an exact list
	MemoryLimit int64    // 0 for none
	ByReference bool     // each part is solved by the reference method
	// Progress, if set, is called with the profit and bound of each selection after the first.
	Progress func(profit, bound int64)
}

// Solved is a selection of a part, or with a nil In none.
type Solved = tree.Answer

// List is distinct selections, which under ε or after an error need not be in order.
type List struct {
	Selections [][]int // ascending indexes into the instance
	Rest       int64   // bounds the profit of every selection that is not listed; -1 if there is none
}

// candidate is the best selection found in a part.
type candidate struct {
	part *problem.Problem
	Solved
}

type ranker struct {
	Options
	ctx   context.Context
	whole *problem.Problem
	list  List

	solved  queue[candidate]  // by profit
	waiting queue[*partition] // by the bound of the next part
	known   queue[struct{}]   // the Count highest profits found so far, negated
	held    int64             // bytes, roughly
}

// Best lists the best selections, from one whose profit is within ε of a bound on all. With
// an error, the list is still true: it holds what was found, and bounds what was not.
func Best(ctx context.Context, whole *problem.Problem, first []bool, bound int64, options Options) (List, error) {
	r := &ranker{Options: options, ctx: ctx, whole: whole, list: List{Rest: -1}}
	err := r.run(first, bound)
	for len(r.list.Selections) < r.Count && r.solved.Len() > 0 {
		c := r.solved.pop()
		r.add(c.part.Answer(c.In), c.Solved)
		r.list.Rest = max(r.list.Rest, c.Bound)
	}
	for r.solved.Len() > 0 {
		r.list.Rest = max(r.list.Rest, r.solved.pop().Bound)
	}
	if r.waiting.Len() > 0 {
		r.list.Rest = max(r.list.Rest, r.waiting.highest())
	}
	return r.list, err
}

func (r *ranker) run(first []bool, bound int64) error {
	best := r.whole.Pose(first)
	lean := withoutSpareFillers(r.whole)
	r.know(best.Profit)
	err := r.accept(candidate{lean, Solved{In: lean.Project(best.In).In, Profit: best.Profit, Bound: bound}}, first)
	for err == nil && !r.full() && r.solved.Len()+r.waiting.Len() > 0 {
		if r.nextIsKnown() {
			c := r.solved.pop()
			err = r.accept(c, c.part.Answer(c.In))
		} else {
			err = r.solveNextPart()
		}
	}
	return err
}

func (r *ranker) full() bool { return len(r.list.Selections) == r.Count }

// nextIsKnown reports whether no waiting part can beat the best candidate.
func (r *ranker) nextIsKnown() bool {
	if r.solved.Len() == 0 || r.waiting.Len() == 0 {
		return r.solved.Len() > 0
	}
	profit := r.solved.highest()
	return r.waiting.highest()-profit <= epsilon.Tolerance(profit, r.Epsilon)
}

// accept lists a candidate, given also by the instance's elements, and queues the rest of its part.
func (r *ranker) accept(c candidate, in []bool) error {
	r.add(in, c.Solved)
	err := r.addOtherFillings(in, c.Solved)
	if err == nil && !r.full() {
		err = r.split(c)
	}
	if err != nil || r.full() {
		r.list.Rest = max(r.list.Rest, c.Bound)
	}
	return err
}

func (r *ranker) add(in []bool, s Solved) {
	selected := []int{}
	for i, chosen := range in {
		if chosen {
			selected = append(selected, i)
		}
	}
	r.held += 8 * int64(cap(selected))
	r.list.Selections = append(r.list.Selections, selected)
	if r.Progress != nil && len(r.list.Selections) > 1 {
		r.Progress(s.Profit, s.Bound)
	}
}

func (r *ranker) solveNextPart() error {
	if err := r.withinLimits(); err != nil {
		return err
	}
	bound := r.waiting.highest()
	next := r.waiting.pop()
	part, feasible := next.take()
	r.wait(next)
	if !feasible {
		return nil
	}
	memory := r.MemoryLimit
	if memory > 0 {
		memory -= r.held
	}
	found, err := r.solve(part, memory)
	if found.In != nil {
		found.Bound = min(found.Bound, bound)
		r.solved.push(found.Profit, candidate{part, found})
		r.know(found.Profit)
		r.hold(part, next.part)
	}
	return err
}

// solve returns the best selection of a part, with no needless filler, or none if nothing reaches
// the floor. It may return both a selection and an error, which ends the list.
func (r *ranker) solve(part *problem.Problem, memoryLimit int64) (Solved, error) {
	options := tree.Options{Epsilon: r.Epsilon, MemoryLimit: memoryLimit, Floor: r.floor(), ByReference: r.ByReference}
	found, err := tree.Solve(r.ctx, part.Detached(), nil, options)
	if found.In == nil || found.Bound < options.Floor {
		return Solved{}, nil
	}
	dropNeedlessFillers(part, found.In)
	return found, err
}

// know notes the profit of a selection that is distinct from all before it.
func (r *ranker) know(profit int64) {
	r.known.push(-profit, struct{}{})
	if r.known.Len() > r.Count {
		r.known.pop()
	}
}

// floor returns the least profit that is still of interest: once there are
// enough selections to fill the list, only one that beats the worst of them.
func (r *ranker) floor() int64 {
	if r.known.Len() < r.Count {
		return 0
	}
	return 1 - r.known.highest()
}

// hold accounts for a part, which also remembers the elements that it took from its source.
func (r *ranker) hold(part, source *problem.Problem) {
	const perPart, perElement, perGroup, perTaken = 400, 40, 32, 4
	r.held += int64(perPart + perElement*part.Len() + perGroup*len(part.Groups) + perTaken*source.Len())
}

func (r *ranker) withinLimits() error {
	if r.MemoryLimit > 0 && r.held >= r.MemoryLimit {
		return halt.ErrMemory
	}
	return r.ctx.Err()
}
