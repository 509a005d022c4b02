package steady

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// AtMost finds the best selection with at most so many changes. Its Status and Bound are about
// those selections alone. It starts from known, which may be nil, or else from the record.
func (r *Record) AtMost(
	ctx context.Context, changes int, known *engine.Solution, options engine.Options,
) (engine.Solution, error) {
	c := r.counter()
	instance := c.instance
	limit := engine.Constraint{Terms: c.terms, Min: engine.NoMin, Max: int64(changes) - c.base}
	if changes == 0 {
		instance, limit = r.unchanged(instance, limit)
	}
	instance.Constraints = append(slices.Clip(instance.Constraints), limit)
	if known == nil {
		known = &engine.Solution{}
		known.Selected, known.Counts = r.start()
	}
	solution, err := engine.Solve(ctx, instance, c.startAt(forRows(options), *known))
	return c.inProgram(solution), err
}

// unchanged rules out every entry but the recorded ones, and takes those out of the row that allows no change.
// That leaves the same selections, and spares a large model its search for them.
func (r *Record) unchanged(instance engine.Instance, limit engine.Constraint) (engine.Instance, engine.Constraint) {
	instance.Elements = slices.Clone(instance.Elements)
	recorded := copiesOf(r.start())
	for entry := range r.Program.Model.Elements {
		if e := &instance.Elements[entry]; recorded.of(entry) == 0 && !e.Required {
			e.Excluded = true
		}
	}
	limit.Terms = slices.DeleteFunc(slices.Clone(limit.Terms), func(term engine.Term) bool {
		return instance.Elements[term.Element].Excluded
	})
	return instance, limit
}

// Fewest finds a selection with the fewest changes, whatever its objective. It starts from
// any selection. Its Status is about the number of changes, and its Bound means nothing.
func (r *Record) Fewest(ctx context.Context, known engine.Solution, options engine.Options) (engine.Solution, error) {
	return r.fewest(ctx, nil, known, options)
}

// fewest is [Record.Fewest] among the selections that meet one more row, if there is one.
func (r *Record) fewest(
	ctx context.Context, row *engine.Constraint, known engine.Solution, options engine.Options,
) (engine.Solution, error) {
	c := r.counter()
	instance := c.instance
	instance.Elements, instance.Minimize = slices.Clone(instance.Elements), false
	for i := range instance.Elements {
		// The row may read several penalties, which the engine allows only of ordinary columns.
		instance.Elements[i].Profit, instance.Elements[i].Derived = 0, false
	}
	for _, term := range c.terms {
		instance.Elements[term.Element].Profit = -term.Weight
	}
	if row != nil {
		instance.Constraints = append(slices.Clip(instance.Constraints), *row)
	}
	options.Epsilon, options.Progress = 0, nil // both are about the model's own objective
	solution, err := engine.Solve(ctx, instance, c.startAt(forRows(options), known))
	return c.inProgram(solution), err
}

// Within takes the best selection of all. Of those whose objective is within a share of it, it finds
// the one with the fewest changes, and among these the best. Its Status is Optimal if both are proven,
// and its Bound means nothing. If a limit strikes, it is still within the share, with the fewest changes so far.
func (r *Record) Within(
	ctx context.Context, best engine.Solution, share lang.Number, options engine.Options,
) (engine.Solution, error) {
	goodEnough := r.goodEnough(best, share)
	kept, err := r.AtMost(ctx, 0, nil, options)
	isKept := kept.Status != engine.Infeasible && !kept.Missing
	if err != nil || isKept && scoreOf(r.Program.Instance, kept.Cost, kept.Profit) >= goodEnough.Min {
		return kept, err
	}
	if ctx.Err() != nil { // On a large model, even a search that stops at once takes a while to set up.
		best.Status = engine.Stopped
		return best, nil
	}
	first, release := timeshare.Of(ctx, 2)
	defer release()
	fewest, err := r.fewest(first, &goodEnough, best, options)
	if err != nil {
		return fewest, err
	}
	changes := r.Changes(r.Program.Answer(fewest))
	if changes == r.Changes(r.Program.Answer(best)) {
		best.Status = fewest.Status
		return best, nil
	}
	if ctx.Err() != nil {
		fewest.Status = engine.Stopped
		return fewest, nil
	}
	solution, err := r.AtMost(ctx, changes, &fewest, options)
	solution.Status = batch.Weakest(fewest.Status, solution.Status)
	return solution, err
}

// goodEnough returns the row that keeps the objective within a share of that of the best selection.
func (r *Record) goodEnough(best engine.Solution, share lang.Number) engine.Constraint {
	instance := r.Program.Instance
	score := scoreOf(instance, best.Cost, best.Profit)
	allowance, _ := lang.NewNumber(score, 0).Abs().Mul(share).Round(0, lang.Down).Int64() // it fits, as the score does
	row := engine.Constraint{Min: score - allowance, Max: engine.NoMax}
	for i, e := range instance.Elements {
		if weight := scoreOf(instance, e.Cost, e.Profit); weight != 0 {
			row.Terms = append(row.Terms, engine.Term{Element: i, Weight: weight})
		}
	}
	return row
}

// scoreOf returns the objective, signed so that more is better.
func scoreOf(instance engine.Instance, cost, profit int64) int64 {
	if instance.Minimize {
		return -cost
	}
	return profit
}

// forRows returns options for an instance with a row of changes, which the reference method cannot take.
func forRows(options engine.Options) engine.Options {
	if options.Method == engine.Reference {
		options.Method = engine.Auto
	}
	return options
}
