package command

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
)

// questionFlags decide which selection solve shows, and so which one a question is about.
type questionFlags struct {
	model  *project.Options
	limits *decide.Limits
}

func (s *session) questionFlags(cmd *cobra.Command) questionFlags {
	flags := questionFlags{s.modelFlags(cmd), limitFlags(cmd)}
	lockFlag(cmd, flags.model)
	whatIfFlags(cmd, flags.model)
	return flags
}

// loadToAsk loads and admits a model, for a command that goes on to [session.ask].
func (s *session) loadToAsk(path string, options *project.Options) (*project.Project, error) {
	p, err := s.load(path, *options)
	if err != nil {
		return nil, err
	}
	return s.admit(p)
}

// admit returns the project to ask about, with its warnings reported. It fails if the model or its lock file has
// errors. Those that say only that the model is infeasible are held back, since the question may find better ones.
func (s *session) admit(p *project.Project) (*project.Project, error) {
	admitted := p.ForQuestions()
	if admitted == nil {
		s.report(p.Sources, p.Diagnostics...)
		return nil, exitError
	}
	if problems := p.Lock().Problems; problems != nil {
		s.report(p.Sources, p.Diagnostics...)
		s.findings = append(s.findings, problems...)
		return nil, exitError
	}
	s.report(p.Sources, p.Warnings()...)
	return admitted, nil
}

// ask puts a question, which returns the result that it started from, within the limits and under the progress line.
// If the model is infeasible, it reports why and returns errInfeasible.
func (s *session) ask(
	p *project.Project, limits *decide.Limits, question func(*decide.Run) (decide.Result, error),
) error {
	var result decide.Result
	err := s.solving(p, limits, func(run *decide.Run) (err error) {
		result, err = question(run)
		return err
	})
	if err != nil {
		return err
	}
	if !p.Diagnostics.HasErrors() {
		s.taken.Method = &result.Solution.Method
	}
	if result.IsInfeasible() {
		s.report(p.Sources, report.Result{Result: result}.InfeasibleErrors(s.all, s.format == formatJSON)...)
		return errInfeasible
	}
	return nil
}

// refuse turns the error of a question that cannot be asked into the command's. It leaves any other as it is.
func (s *session) refuse(p *project.Project, err error) error {
	refusal, refused := errors.AsType[decide.Refusal](err)
	switch {
	case !refused:
		return err
	case refusal.Diagnostics[0].Range.Filename == "":
		return diagnosticError{refusal.Diagnostics[0]}
	}
	s.report(p.Sources, refusal.Diagnostics...)
	return exitError
}

func exitIfStopped(stop decide.Stop) error {
	if stop != decide.NotStopped {
		return exitStopped
	}
	return nil
}
