package fold

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/limits"
	"github.com/blm-lang/blmc/engine/internal/tree"
)

// The solver for plain trees is the faster one, above all where profit follows cost. It can stand
// in where the limits do not bind, and where nothing but the limits does.

// rough is an ε at which a solve ends with its first relaxation.
const rough = 0.5

// solveLoosened ignores the limits, and if need be the losses, and reports whether the answer has no
// need of them. It gives up at once if a rough answer has. Its bound holds either way.
func (run solving) solveLoosened() (found Outcome, isDone bool, err error) {
	free := run
	free.Groups = slices.Clone(run.Groups)
	free.Progress, free.Epsilon = nil, max(run.Epsilon, rough)
	for g := 1; g < len(free.Groups); g++ {
		free.Groups[g].Limit = noLimit
	}
	solve := free.plainSolver()
	if solve == nil {
		free.Elements = slices.Clone(run.Elements)
		for e := range free.Elements {
			free.Elements[e].Profit = max(free.Elements[e].Profit, 0)
		}
		solve = free.plainSolver()
	}
	holds := func(in []bool) bool {
		if in == nil || !run.meetsLimits(in) {
			return false
		}
		_, profit := run.Totals(in)
		_, loosened := free.Totals(in)
		return profit == loosened
	}
	first, err := solve(free)
	if first.Bound == Infeasible {
		return first, true, err
	}
	if !holds(first.In) {
		return Outcome{Bound: first.Bound}, false, nil
	}
	score := run.scoreOf(first.In)
	run.report(score, first.Bound)
	free.Epsilon = run.Epsilon
	found, err = solve(free)
	if holds(found.In) && run.scoreOf(found.In) >= score {
		first.In, score = found.In, run.scoreOf(found.In)
	}
	first.Bound = min(first.Bound, found.Bound)
	run.report(score, first.Bound)
	return first, first.Bound-score <= run.tolerance(score) || run.ctx.Err() != nil, err
}

func (f folded) meetsLimits(in []bool) bool {
	costs := make([]int64, len(f.Groups))
	for e, element := range f.Elements {
		if in[e] {
			costs[element.Group] += element.Cost
		}
	}
	for g, group := range slices.Backward(f.Groups) {
		if costs[g] > group.Limit {
			return false
		}
		costs[group.Parent] += costs[g]
	}
	return true
}

func (run solving) scoreOf(in []bool) int64 {
	cost, profit := run.Totals(in)
	if run.minimize {
		return -run.spent - cost
	}
	return profit
}

// piece is a part of a tree that can be solved by itself.
type piece struct {
	folded
	origin []int // each element's index in the whole
}

// pieces returns one problem for each of the root's subgroups, and one for its own elements,
// if the root's bounds cannot bind and each of those is a plain tree with no losses.
func (run solving) pieces() []piece {
	f, root := run.folded, run.Groups[0]
	countsBind := root.Min > 0 || root.Cap < len(f.Elements)
	if run.minimize || countsBind || f.Settled < 0 || f.hasLosses() {
		return nil
	}
	pieces := make([]piece, 1)
	pieces[0].Groups = []limits.Group{root}
	pieceOf, number := make([]int, len(f.Groups)), make([]int, len(f.Groups))
	for g, group := range f.Groups[1:] {
		pieceOf[g+1] = pieceOf[group.Parent]
		if group.Parent == 0 {
			pieceOf[g+1], pieces = len(pieces), append(pieces, piece{})
		} else if group.Limit < root.Limit {
			return nil
		}
		p := &pieces[pieceOf[g+1]]
		group.Parent, number[g+1] = number[group.Parent], len(p.Groups)
		p.Groups = append(p.Groups, group)
	}
	costs := make([]int64, len(pieces))
	for e, element := range f.Elements {
		p := &pieces[pieceOf[element.Group]]
		costs[pieceOf[element.Group]] += element.Cost
		element.Group = number[element.Group]
		p.Elements, p.origin = append(p.Elements, element), append(p.origin, e)
	}
	var most int64
	for i, p := range pieces {
		most += min(costs[i], p.Groups[0].Limit)
	}
	if most > root.Limit || costs[0] > root.Limit {
		return nil
	}
	return pieces
}

// solvePieces solves each piece roughly, so that a stop finds an answer for all, and then each in full.
func (run solving) solvePieces(pieces []piece) (Outcome, error) {
	whole, profit := Outcome{In: make([]bool, len(run.Elements)), Bound: run.Settled}, run.Settled
	answers := make([]tree.Answer, len(pieces))
	var cut error
	for round, allowed := range []float64{max(run.Epsilon, rough), run.Epsilon} {
		options := tree.Options{Epsilon: epsilon.Exact(allowed), MemoryLimit: run.MemoryLimit}
		for i, piece := range pieces {
			old := answers[i]
			if round > 0 && (old.Bound == old.Profit || whole.Bound-profit <= run.tolerance(profit) || run.ctx.Err() != nil) {
				continue
			}
			found, err := piece.plainTree().solve(run.ctx, options)
			if found.In == nil {
				return infeasible(), nil
			}
			if round > 0 {
				found.Bound = min(found.Bound, old.Bound)
			}
			if found.Profit < old.Profit {
				found.In, found.Profit = old.In, old.Profit
			}
			answers[i], cut = found, cmp.Or(cut, err)
			profit, whole.Bound = profit+found.Profit-old.Profit, whole.Bound+found.Bound-old.Bound
			if round > 0 || i == len(pieces)-1 {
				run.report(profit, whole.Bound)
			}
		}
	}
	for i, piece := range pieces {
		for e, chosen := range answers[i].In {
			whole.In[piece.origin[e]] = chosen
		}
	}
	return whole, cmp.Or(cut, run.ctx.Err())
}
