package decide

import (
	"context"
	"fmt"
	"sync"

	"github.com/blm-lang/blmc/internal/decide/steady"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
)

// The parts into which [Best] divides the time that is left. The selection gets the first.
const (
	AllOfTheTime  = 1
	HalfOfTheTime = 2 // so that a hard model leaves some for the rest of the question
)

// Best finds the best selection, with which every question starts. Among equally
// good selections it keeps the recorded one. The project is one from [project.Project.ForQuestions].
//
// It is no error that a limit strikes, or that the model is infeasible: the result says so, and why.
func Best(run *Run, p *project.Project, parts int) (Result, error) {
	result := Result{Project: p, Epsilon: run.Epsilon, record: steady.NewRecord(p.Program, p.Lock().Recorded)}
	solution := engine.Solution{Status: engine.Infeasible}
	if !p.Diagnostics.HasErrors() {
		var err error
		if solution, err = solveSharing(run, parts, result.record); err != nil {
			return result, err
		}
	}
	result = result.Of(solution)
	result.Stop = run.Stop(solution.Status)
	if result.IsInfeasible() {
		return withConflict(run, result, parts)
	}
	return result, nil
}

// solveSharing solves within one of so many equal parts of the time left. If it has no
// selection by then, it goes on until it has one, since nothing else can be asked without it.
func solveSharing(run *Run, parts int, record *steady.Record) (engine.Solution, error) {
	share, release := timeshare.Of(run.Context, parts)
	defer release()
	ctx, stop := context.WithCancel(run.Context)
	defer stop()
	options, progress := run.Options, run.Options.Progress
	var first sync.Once
	options.Progress = func(value, bound int64) {
		first.Do(func() { context.AfterFunc(share, stop) })
		if progress != nil {
			progress(value, bound)
		}
	}
	return record.Solve(ctx, options)
}

// withConflict adds to an infeasible result the rules that conflict.
//
// The checker finds some conflicts by the tree of groups alone, and for a model with no other rules its errors
// say all there is. Otherwise a search looks for a minimal conflict, and for a fix that takes every rule into account.
func withConflict(run *Run, result Result, parts int) (Result, error) {
	checkerKnows := result.Diagnostics.HasErrors()
	if checkerKnows && len(result.Program.Rows) == 0 {
		return result, nil
	}
	run.SetTask("No selection fits; finding the rules that conflict")
	share, release := timeshare.Of(run.Context, parts)
	defer release()
	why, err := whatif.New(result.Program, result.Solution, run.Options, func(int, int) {}).Infeasibility(share)
	if err == nil && (why.Minimal || !checkerKnows) {
		result.Why = &why
	}
	return result, err
}

// SolverFor returns a solver for questions about a result, which counts its solves in the run's progress.
func SolverFor(run *Run, result Result, task string) *whatif.Solver {
	return whatif.New(result.Program, result.Solution, run.Options, func(finished, total int) {
		if finished == total { // as where the number of solves is not known beforehand
			run.SetTask(fmt.Sprintf("%s, %d done", task, finished))
		} else {
			run.SetTask(fmt.Sprintf("%s, %d of %d done", task, finished, total))
		}
	})
}
