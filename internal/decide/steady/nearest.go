package steady

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// Nearest finds the best selection, and among equally good ones that with the fewest changes.
// Under ε, where selections of unequal worth are good enough, it is [Record.Solve].
//
// One solve does both: the objective is multiplied by more than all the changes can weigh, and they are added to it.
func (r *Record) Nearest(ctx context.Context, options engine.Options) (engine.Solution, error) {
	if options.Epsilon > 0 {
		return r.Solve(ctx, options)
	}
	c := r.counter()
	factor := c.base + int64(len(c.terms)) + 1
	instance, fits := c.scaled(factor)
	if !fits {
		return r.nearestInTwo(ctx, options)
	}
	var start engine.Solution
	start.Selected, start.Counts = r.start()
	options.Progress = nil // it would hear of the scaled objective
	solution, err := engine.Solve(ctx, instance, c.startAt(forRows(options), start))
	if err != nil || solution.Status == engine.Infeasible {
		return solution, err
	}
	// A selection's scaled objective is its own times the factor, plus base, less its changes.
	most, _ := lang.NewNumber(solution.Bound-c.base+factor-1, 0).Quo(lang.NewNumber(factor, 0), 0, lang.Down).Int64()
	solution = c.inProgram(solution)
	solution.Bound = scoreOf(r.Program.Instance, most, most)
	if !solution.Missing && most == scoreOf(r.Program.Instance, solution.Cost, solution.Profit) {
		solution.Status = engine.Optimal // even if a limit cut the search among its ties short
	}
	return solution, nil
}

// scaled returns an instance that seeks the most of factor × objective − changes, if its numbers fit the engine's.
func (c *counter) scaled(factor int64) (instance engine.Instance, fits bool) {
	const ceiling = 1 << 61 // half of what the engine takes, which covers the rounding of the total below
	instance = c.instance
	instance.Elements, instance.Minimize = slices.Clone(instance.Elements), false
	total := 0.0
	for i := range instance.Elements {
		e := &instance.Elements[i]
		score := scoreOf(c.instance, e.Cost, e.Profit)
		total += (float64(max(score, -score))*float64(factor) + 1) * float64(max(1, e.Copies))
		e.Profit = score * factor
	}
	for _, term := range c.terms {
		instance.Elements[term.Element].Profit -= term.Weight
	}
	return instance, total < ceiling
}

// nearestInTwo finds the best objective first, and then the fewest changes that reach it.
func (r *Record) nearestInTwo(ctx context.Context, options engine.Options) (engine.Solution, error) {
	best, err := r.Solve(ctx, options)
	if err != nil || best.Status != engine.Optimal {
		return best, err
	}
	nearest, err := r.Within(ctx, best, lang.Number{}, options)
	nearest.Status, nearest.Bound = best.Status, best.Bound
	return nearest, err
}
