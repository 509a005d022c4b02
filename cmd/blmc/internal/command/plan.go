package command

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/plan"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/report"
)

type planFlags struct {
	questionFlags
	labels           bool
	steadiness       *decide.Steadiness
	detailedExitCode bool
}

func (s *session) planCommand() *cobra.Command {
	var flags planFlags
	cmd := &cobra.Command{
		Use:     "plan [PATH]",
		GroupID: groupMain,
		Short:   "Show how the best selection differs from the recorded one",
		Long: `Show the model in brief, and how its best selection differs from the one in the
lock file: + added, - dropped, ~ kept with another option, other units, or
another cost or profit. Nothing is written; "blmc solve --save" records the new
selection.`,
		Example: `  blmc plan
  blmc plan --var weeks=30
  blmc plan --keep-within 2%
  blmc plan --detailed-exitcode --format markdown > comment.md`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runPlan(pathArg(args, 0), flags) },
	}
	s.formatFlag(cmd, formatText, formatJSON, formatMarkdown)
	flags.questionFlags = s.questionFlags(cmd)
	flags.steadiness = steadyFlags(cmd)
	cmd.Flags().BoolVar(&flags.detailedExitCode, "detailed-exitcode", false, "exit 2 if anything would change")
	labelsFlag(cmd, &flags.labels)
	s.failureFields[cmd] = func() any { return report.PlanJSON{} }
	return cmd
}

func (s *session) runPlan(path string, flags planFlags) error {
	p, err := s.loadToAsk(path, flags.model)
	if err != nil {
		return err
	}
	planned := report.Planned{LockPath: p.Lock().Shown}
	err = s.ask(p, flags.limits, func(run *decide.Run) (result decide.Result, err error) {
		result, planned.Plan, err = decide.MakePlan(run, p, *flags.steadiness)
		planned.Result = report.Result{Result: result}
		return result, err
	})
	if errors.Is(err, errInfeasible) {
		s.printInfeasiblePlan(planned)
	}
	if err != nil {
		return err
	}
	switch s.format {
	case formatJSON:
		planned.WithLabels = flags.labels
		s.printJSON(planned.JSON())
	case formatMarkdown:
		plan.Markdown(s.stdout, planned, s.all)
	default:
		plan.Text(s.stdout, planned, s.all)
	}
	if planned.Stop == decide.NotStopped && flags.detailedExitCode && len(planned.Changes) > 0 {
		return exitChanges
	}
	return exitIfStopped(planned.Stop)
}

// printInfeasiblePlan says why the recorded selection no longer fits a model in which none does.
func (s *session) printInfeasiblePlan(planned report.Planned) {
	switch s.format {
	case formatJSON:
		s.failureFields[s.command] = func() any { return planned.InfeasibleJSON() }
	case formatMarkdown:
		plan.InfeasibleMarkdown(s.stdout, planned, s.all)
	default:
		plan.InfeasibleText(s.stdout, planned, s.all)
	}
}
