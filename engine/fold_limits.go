package engine

import (
	"slices"

	"github.com/blm-lang/blmc/engine/internal/limits"
)

// The solver for plain trees is the faster one, above all where profit follows cost. It can stand
// in where the limits do not bind, and where nothing but the limits does.

// rough is an ε at which a solve ends with its first relaxation.
const rough = 0.5

// solveLoosened ignores the limits, and if need be the losses, and reports whether the answer has no
// need of them. It gives up at once if a rough answer has. Its bound holds either way.
func (run foldedSolve) solveLoosened() (found outcome, isDone bool, err error) {
	free := run
	free.Groups, free.Progress, free.Epsilon = slices.Clone(run.Groups), nil, max(run.Epsilon, rough)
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
	if err != nil || first.status == Infeasible {
		return first, true, err
	}
	if !holds(first.in) {
		return outcome{bound: first.bound}, false, nil
	}
	score := run.scoreOf(first.in)
	run.report(score, first.bound)
	free.Epsilon = run.Epsilon
	found, err = solve(free)
	if err != nil {
		return outcome{}, true, err
	}
	if holds(found.in) && run.scoreOf(found.in) >= score {
		first.in, score = found.in, run.scoreOf(found.in)
	}
	first.status, first.bound = found.status, min(first.bound, found.bound)
	run.report(score, first.bound)
	return first, first.bound-score <= run.tolerance(score) || run.ctx.Err() != nil, nil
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

func (run foldedSolve) scoreOf(in []bool) int64 {
	cost, profit := run.Totals(in)
	if run.minimize {
		return -run.spent - cost
	}
	return profit
}

// pieces returns one problem for each of the root's subgroups, and one for its own elements,
// if the root's bounds cannot bind and each of those is a plain tree with no losses.
func (run foldedSolve) pieces() []folded {
	f, root := run.folded, run.Groups[0]
	if run.minimize || root.Min > 0 || root.Cap < len(f.Elements) || f.Settled < 0 || f.hasLosses() {
		return nil
	}
	pieces := []folded{{Problem: limits.Problem{Groups: []limits.Group{root}}}}
	piece, number := make([]int, len(f.Groups)), make([]int, len(f.Groups))
	for g, group := range f.Groups[1:] {
		piece[g+1] = piece[group.Parent]
		if group.Parent == 0 {
			piece[g+1], pieces = len(pieces), append(pieces, folded{})
		} else if group.Limit < root.Limit {
			return nil
		}
		p := &pieces[piece[g+1]]
		group.Parent, number[g+1] = number[group.Parent], len(p.Groups)
		p.Groups = append(p.Groups, group)
	}
	costs := make([]int64, len(pieces))
	for e, element := range f.Elements {
		p := &pieces[piece[element.Group]]
		costs[piece[element.Group]] += element.Cost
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
func (run foldedSolve) solvePieces(pieces []folded) (outcome, error) {
	whole, profit := outcome{in: make([]bool, len(run.Elements)), bound: run.Settled, status: Stopped}, run.Settled
	answers := make([]Solution, len(pieces))
	for round, epsilon := range []float64{max(run.Epsilon, rough), run.Epsilon} {
		for i, piece := range pieces {
			old := answers[i]
			if round > 0 && (old.Bound == old.Profit || whole.bound-profit <= run.tolerance(profit) || run.ctx.Err() != nil) {
				continue
			}
			found, err := piece.plainTree().solvePlainTree(run.ctx, Options{Epsilon: epsilon, MemoryLimit: run.MemoryLimit}, 0)
			if err != nil || found.Status == Infeasible {
				return outcome{status: Infeasible}, err
			}
			if round > 0 {
				found.Bound = min(found.Bound, old.Bound)
			}
			if found.Profit < old.Profit {
				found.Selected, found.Profit = old.Selected, old.Profit
			}
			answers[i], whole.status = found, max(whole.status, found.Status)
			profit, whole.bound = profit+found.Profit-old.Profit, whole.bound+found.Bound-old.Bound
			if round > 0 || i == len(pieces)-1 {
				run.report(profit, whole.bound)
			}
		}
	}
	for i, piece := range pieces {
		for _, e := range answers[i].Selected {
			whole.in[piece.origin[e]] = true
		}
	}
	return whole, nil
}
