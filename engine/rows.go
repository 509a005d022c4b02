package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/epsilon"
	"github.com/blm-lang/blmc/engine/internal/halt"
	"github.com/blm-lang/blmc/engine/internal/search"
	"github.com/blm-lang/blmc/engine/internal/search/linear"
)

// solveBySearch runs branch and bound, given any bound on the score. Options.Start must be feasible or nil.
// The Status is Infeasible, or the one to give if the bound is not good enough.
func (instance Instance) solveBySearch(ctx context.Context, options Options, bound int64) Solution {
	settings := instance.searchOptions(options)
	settings.Ceiling, settings.Progress = min(settings.Ceiling, bound), instance.scoreReporter(options)
	if options.Start != nil {
		settings.Start = instance.amounts(options.Start, options.StartCounts)
	}
	result, status := instance.search(ctx, nil, settings)
	switch {
	case len(result.Selections) > 0:
		best := result.Selections[0]
		found := instance.solutionOf(best.Counts)
		found.Status = max(status, Stopped)
		found.Bound = instance.signed(max(best.Profit, result.Rest))
		found.Method = Search
		return found
	case result.Rest == search.None:
		return Solution{Status: Infeasible, Method: Search}
	}
	return Solution{Status: max(status, Stopped), Bound: instance.signed(result.Rest), Missing: true, Method: Search}
}

func (instance Instance) searchOptions(options Options) search.Options {
	exact, most := epsilon.Exact(options.Epsilon), int64(0)
	for _, e := range instance.Elements {
		if !e.Excluded {
			most += max(0, instance.score(Solution{Cost: e.Cost, Profit: e.Profit})) * e.most()
		}
	}
	return search.Options{
		Enough:  func(score int64) int64 { return epsilon.Enough(score, exact) },
		Ceiling: most, MemoryLimit: options.MemoryLimit,
	}
}

// search runs branch and bound with extra rows. It returns Stopped or OutOfMemory if it could not finish.
func (instance Instance) search(
	ctx context.Context, extra []linear.Row, options search.Options,
) (search.Result, Status) {
	rows, cut := instance.rows(ctx, options.MemoryLimit)
	if cut != Optimal {
		return search.Result{Rest: options.Ceiling}, cut
	}
	scores, copies := make([]int64, len(instance.Elements)), make([]int64, len(instance.Elements))
	idle := make([]bool, len(instance.Elements))
	for i, e := range instance.Elements {
		scores[i], idle[i] = instance.score(Solution{Cost: e.Cost, Profit: e.Profit}), instance.isIdle(i)
		copies[i] = e.most()
	}
	result, err := search.Solve(ctx, linear.New(scores, copies, idle, append(rows, extra...)), options)
	switch {
	case errors.Is(err, halt.ErrMemory):
		return result, OutOfMemory
	case err != nil:
		return result, Stopped
	}
	return result, Optimal
}

// manyTerms is where merely reading the constraints takes a noticeable time.
const manyTerms = 1 << 20

// rows writes every rule as a row, or returns the limit that it ran into.
func (instance Instance) rows(ctx context.Context, memoryLimit int64) ([]linear.Row, Status) {
	n := len(instance.Elements)
	sizes := instance.groupSizes(everything(n))
	// above[g] is the row of the nearest group, from g upwards, whose bounds can be broken.
	const none = -1
	var rows []linear.Row
	var groups []int // by row
	above, entries := make([]int, len(instance.Groups)), int64(n)
	for g, group := range instance.Groups {
		above[g] = none
		if g > 0 {
			above[g] = above[group.Parent]
		}
		if group.Cap == NoCap {
			group.Cap = n
		}
		if group.Min > 0 || group.Cap < sizes[g] {
			above[g], groups = len(rows), append(groups, g)
			rows = append(rows, linear.Row{Min: int64(group.Min), Max: int64(group.Cap)})
			entries += int64(sizes[g])
		}
	}
	for _, constraint := range instance.Constraints {
		entries += int64(len(constraint.Terms))
	}
	// A deep tree has far more entries than elements.
	if entries > 1<<28 || memoryLimit > 0 && 32*entries > memoryLimit {
		return nil, OutOfMemory
	}
	for k, g := range groups {
		rows[k].Terms = make([]linear.Entry, 0, sizes[g])
	}
	budget := linear.Row{Min: NoMin, Max: instance.Budget, Terms: make([]linear.Entry, n)}
	required, excluded := linear.Row{Max: NoMax}, linear.Row{Min: NoMin}
	for i, e := range instance.Elements {
		one := linear.Entry{Index: int32(i), Weight: 1}
		budget.Terms[i] = linear.Entry{Index: int32(i), Weight: e.Cost}
		switch {
		case e.Required && e.Copies > 1:
			rows = append(rows, linear.Row{Terms: []linear.Entry{one}, Min: 1, Max: NoMax})
		case e.Required:
			required.Terms, required.Min = append(required.Terms, one), required.Min+1
		case e.Excluded && e.Copies > 1:
			rows = append(rows, linear.Row{Terms: []linear.Entry{one}, Min: NoMin, Max: 0})
		case e.Excluded:
			excluded.Terms = append(excluded.Terms, one)
		}
		for g := e.Group; g != NoGroup && len(groups) > 0 && above[g] != none; g = instance.Groups[groups[above[g]]].Parent {
			rows[above[g]].Terms = append(rows[above[g]].Terms, one)
			if groups[above[g]] == 0 {
				break
			}
		}
	}
	rows = append(slices.Grow(rows, 3+len(instance.Constraints)), budget, required, excluded)
	written := 0
	for _, constraint := range instance.Constraints {
		// A small instance gets its first guess even after a limit, which takes no time to speak of.
		if written += len(constraint.Terms); written > manyTerms && ctx.Err() != nil {
			return nil, Stopped
		}
		rows = append(rows, instance.row(constraint))
	}
	return rows, Optimal
}

func (instance Instance) row(constraint Constraint) linear.Row {
	row := linear.Row{Min: constraint.Min, Max: constraint.Max, Terms: make([]linear.Entry, len(constraint.Terms))}
	for k, term := range constraint.Terms {
		row.Terms[k] = linear.Entry{Index: int32(term.Element), Weight: term.Weight}
	}
	if instance.dependent(constraint) != noElement {
		row.Kind = linear.Link
	}
	return row
}

func everything(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
