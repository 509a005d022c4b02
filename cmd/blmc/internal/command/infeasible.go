package command

import (
	"slices"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/explain"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// This file holds what the commands can still say of a model that has no selection.

// askInfeasible puts a question about an infeasible project, in the time that is left.
func (s *session) askInfeasible(p *project.Project, limits decide.Limits, question func(*decide.Run, report.Result) error) error {
	if limits.Time > 0 {
		limits.Time = max(time.Nanosecond, limits.Time-s.taken.Solve)
	}
	return s.solving(p, &limits, func(run *decide.Run) error {
		return question(run, report.Result{Result: decide.Result{Project: p, Epsilon: limits.Epsilon}}.Of(engine.Solution{Status: engine.Infeasible}))
	})
}

// explainShortfall adds to the error of a model that is over its budget what the least budget would buy.
func (s *session) explainShortfall(run *decide.Run, result report.Result) error {
	least, err := decide.SolverFor(run, result.Result, "Finding the least budget").LeastBudget(run.Context)
	if err != nil || least.Status == engine.Infeasible || least.Missing {
		return err
	}
	program := result.Program
	instance, options := program.Instance, run.Options
	instance.Budget = least.Cost
	if !whatif.IsPlain(instance) { // where a search could stop with no selection
		options.Start = least.Selected
	}
	solution, err := engine.Solve(run.Context, instance, options)
	at := slices.IndexFunc(s.findings, func(f project.Finding) bool { return f.Code == lang.CodeInfeasible })
	if err == nil && at >= 0 {
		s.findings[at].Detail += "\n\n" + explain.Shortfall(result.Model.Budget, whatif.CostOf(program, least), program.Answer(solution))
	}
	return err
}
