package command

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
)

// questionFlags decide which selection solve shows, and so which one a question is about.
type questionFlags struct {
	model  *project.Options
	limits *decide.Limits
	lock   *lockFlag
}

func (s *session) questionFlags(cmd *cobra.Command) questionFlags {
	flags := questionFlags{s.modelFlags(cmd), limitFlags(cmd), lockFlags(cmd)}
	whatIfFlags(cmd, flags.model)
	return flags
}

// The parts into which [session.ask] divides the time. The selection gets the first.
const (
	allOfTheTime  = 1
	halfOfTheTime = 2 // so that a hard model leaves some for the question
)

// ask finds the selection that solve shows, and puts a question about it within the same limits.
// The selection may be Missing. If the model has none at all, the error says why, and the question is not put.
func (s *session) ask(p *project.Project, flags questionFlags, parts int, question func(*decide.Run, report.Result) error) (*lockState, error) {
	lock, err := s.readLock(p, flags.lock)
	if err != nil {
		return nil, err
	}
	return lock, s.solving(p, flags.limits, func(run *decide.Run) error {
		result := report.Result{Result: decide.Result{Project: p, Epsilon: flags.limits.Epsilon}}
		if p.Diagnostics.HasErrors() { // see admit
			return s.reportConflict(run, result.Of(engine.Solution{Status: engine.Infeasible}), parts)
		}
		options := run.Options
		options.Start = lock.start
		solution, err := decide.SolveSharing(run.Context, parts, p.Program.Instance, options)
		if err != nil {
			return err
		}
		s.taken.Method = &solution.Method
		result.Stop = run.Stop(solution.Status)
		result = result.Of(solution)
		if solution.Status == engine.Infeasible {
			return s.reportConflict(run, result, parts)
		}
		return question(run, result)
	})
}

// solverFor returns a solver for questions about a result, which counts its solves on the progress line.
func solverFor(run *decide.Run, result report.Result, task string) *whatif.Solver {
	return whatif.New(result.Program, result.Solution, run.Options, func(finished, total int) {
		run.SetTask(fmt.Sprintf("%s, %d of %d done", task, finished, total))
	})
}

func exitIfStopped(stop decide.Stop) error {
	if stop != decide.NotStopped {
		return exitStopped
	}
	return nil
}
