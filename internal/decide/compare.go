package decide

import (
	"context"
	"fmt"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/steady"
	"github.com/blm-lang/blmc/internal/project"
)

// Compare finds the best selection of a model, and of the same model under each of some scenarios.
// The results are in that order. Every project is one from [project.Project.ForQuestions].
//
// Of its equally good selections, each scenario takes the one with the fewest changes from the
// model's own, so that every difference between them is a real one.
func Compare(run *Run, base *project.Project, scenarios []*project.Project) ([]Result, error) {
	parts := 1 + len(scenarios)
	first, err := Best(run, base, parts)
	if err != nil {
		return nil, err
	}
	toward := base.Lock().Recorded
	if first.HasSelection() {
		toward = lockfile.New(first.Model, first.Answer)
	}
	options := run.Options
	options.Progress = nil // A scenario's numbers may be in another scale.
	solve := func(ctx context.Context, p *project.Project, options engine.Options) (engine.Solution, error) {
		if p.Diagnostics.HasErrors() {
			return engine.Solution{Status: engine.Infeasible}, nil
		}
		return steady.NewRecord(p.Program, toward).Nearest(ctx, options)
	}
	solutions, _, err := batch.Job[engine.Solution]{
		Tasks: len(scenarios),
		Do: func(ctx context.Context, task int, _ *engine.Solution, options engine.Options) (engine.Solution, engine.Status, error) {
			solution, err := solve(ctx, scenarios[task], options)
			return solution, solution.Status, err
		},
		Progress: func(finished, total int) {
			run.SetTask(fmt.Sprintf("Solving scenarios, %d of %d done", finished, total))
		},
	}.Run(run.Context, options)
	if err != nil {
		return nil, err
	}
	results := []Result{first}
	for i, p := range scenarios {
		if solutions[i] == nil { // The run ended before its turn, so this only gives it a bound.
			solution, err := solve(run.Context, p, options)
			if err != nil {
				return nil, err
			}
			solutions[i] = &solution
		}
		result := Result{Project: p, Epsilon: run.Epsilon, Stop: run.Stop(solutions[i].Status)}.Of(*solutions[i])
		if result.IsInfeasible() {
			if result, err = withConflict(run, result, len(scenarios)-i); err != nil {
				return nil, err
			}
		}
		results = append(results, result)
	}
	return results, nil
}
