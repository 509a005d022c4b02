package command

import (
	"slices"
	"time"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/explain"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/plan"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
)

// This file holds what the commands can still say of a model that has no selection.

// admit reports a project's diagnostics, and returns the project to ask about. Return its error as it is.
//
// The checker finds some conflicts by the tree of groups alone. Where the model has other rules too, those errors
// are held back, and [session.ask] looks for a conflict that is minimal and for a fix that takes every rule into account.
func (s *session) admit(p *project.Project) (*project.Project, error) {
	if infeasible := p.AsInfeasible(); infeasible != nil && len(infeasible.Program.Rows) > 0 {
		s.report(p.Sources, withSeverity(p.Diagnostics, lang.Warning)...)
		return infeasible, nil
	}
	return p, s.accept(p)
}

// loadToAsk loads and admits a model, for a command that goes on to [session.ask].
func (s *session) loadToAsk(path string, options *project.Options) (*project.Project, error) {
	p, err := s.load(path, *options)
	if err != nil {
		return nil, err
	}
	return s.admit(p)
}

func withSeverity(all lang.Diagnostics, severity lang.Severity) lang.Diagnostics {
	return slices.DeleteFunc(slices.Clone(all), func(d lang.Diagnostic) bool { return d.Severity != severity })
}

// reportConflict names the rules that conflict, within one of so many parts of the time left. It returns the command's error.
func (s *session) reportConflict(run *decide.Run, result report.Result, parts int) error {
	run.SetTask("No selection fits; finding the rules that conflict")
	share, release := timeshare.Of(run.Context, parts)
	defer release()
	why, err := whatif.New(result.Program, result.Solution, run.Options, func(int, int) {}).Infeasibility(share)
	if err != nil {
		return err
	}
	errs := withSeverity(result.Diagnostics, lang.Error)
	if why.Minimal || len(errs) == 0 {
		errs = lang.Diagnostics{result.Infeasible(why, s.all, s.format == formatJSON)}
	}
	result.Diagnostics = append(withSeverity(result.Diagnostics, lang.Warning), errs...)
	s.report(result.Sources, errs...)
	return exitError
}

// foundOnlyInfeasible reports whether errors have been reported, and all say that the model is infeasible.
func (s *session) foundOnlyInfeasible() bool {
	errs := slices.DeleteFunc(slices.Clone(s.findings), func(f project.Finding) bool { return f.Severity != lang.Error })
	return len(errs) > 0 && !slices.ContainsFunc(errs, func(f project.Finding) bool { return f.Code != lang.CodeInfeasible })
}

// askInfeasible puts a question about a project, if its only errors say that it is infeasible, in the time that is left.
func (s *session) askInfeasible(p *project.Project, limits decide.Limits, question func(*decide.Run, report.Result) error) error {
	p = p.AsInfeasible()
	if p == nil {
		return nil
	}
	if limits.Time > 0 {
		limits.Time = max(time.Nanosecond, limits.Time-s.taken.Solve)
	}
	return s.solving(p, &limits, func(run *decide.Run) error {
		return question(run, report.Result{Result: decide.Result{Project: p, Epsilon: limits.Epsilon}}.Of(engine.Solution{Status: engine.Infeasible}))
	})
}

// explainShortfall adds to the error of a model that is over its budget what the least budget would buy.
func (s *session) explainShortfall(run *decide.Run, result report.Result) error {
	least, err := solverFor(run, result, "Finding the least budget").LeastBudget(run.Context)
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

// planInfeasible says why the recorded selection no longer fits a model in which none does.
// It takes the lock file if that has been read already, since a pipe can be read only once.
func (s *session) planInfeasible(p *project.Project, flag *lockFlag, lock *lockState) {
	p = p.AsInfeasible()
	if p == nil {
		return
	}
	if lock == nil {
		lock, _ = s.readLock(p, flag) // which reports its own errors
	}
	planned := report.Planned{Result: report.Result{Result: decide.Result{Project: p}}}
	if lock != nil && lock.recorded != nil {
		planned.Plan = decide.NoPlan(p.Program, lock.recorded)
	}
	switch s.format {
	case formatJSON:
		s.failureFields[s.command] = func() any { return planned.InfeasibleJSON() }
	case formatMarkdown:
		plan.InfeasibleMarkdown(s.stdout, planned, s.all)
	default:
		plan.InfeasibleText(s.stdout, planned, s.all)
	}
}
