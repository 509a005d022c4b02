package command

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/compare"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
)

type compareFlags struct {
	questionFlags
	scenarios []string // none for all
	labels    bool
}

func (s *session) compareCommand() *cobra.Command {
	var flags compareFlags
	cmd := &cobra.Command{
		Use:   "compare [PATH]",
		Short: "Set the model and its scenarios side by side",
		Long: `Solve the model as it stands, which is called base, and under each of its
scenario blocks. Show their totals, the elements that are always in, and those
that vary. A scenario changes as little of base as its best selection allows.`,
		Example: `  blmc compare
  blmc compare --scenario cut --scenario growth
  blmc compare --format html > scenarios.html`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runCompare(pathArg(args, 0), flags) },
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatMarkdown, formatHTML)
	cmd.Flags().Var(&flagValue{kind: "NAME", set: func(name string) error {
		if name == "" {
			return advice("The name of a scenario is needed.")
		}
		if !slices.Contains(flags.scenarios, name) {
			flags.scenarios = append(flags.scenarios, name)
		}
		return nil
	}}, "scenario", "compare only this scenario with base; repeatable")
	completeFlag(cmd, "scenario", completeScenarios)
	flags.questionFlags = s.questionFlags(cmd)
	labelsFlag(cmd, &flags.labels)
	s.failureFields[cmd] = func() any { return report.CompareJSON{} }
	return cmd
}

func (s *session) runCompare(path string, flags compareFlags) error {
	base, err := s.loadToAsk(path, flags.model)
	if err != nil {
		return err
	}
	if len(base.Model.Scenarios) == 0 {
		return usageError("The model has no scenario to compare",
			"Add one, such as:\n\n"+indent("scenario \"cut\" {\n  limit = 80\n}")+"\n\nIt takes variables, limit, require and exclude.")
	}
	names := flags.scenarios
	if names == nil {
		for _, scenario := range base.Model.Scenarios {
			names = append(names, scenario.Name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == configs.BaseScenario })
	scenarios, diags := base.ScenariosForQuestions(s.context(), names)
	if s.report(base.Sources, diags...); diags.HasErrors() {
		return exitError
	}
	var results []decide.Result
	err = s.solving(base, flags.limits, func(run *decide.Run) (err error) {
		results, err = decide.Compare(run, base, scenarios)
		return err
	})
	if err != nil {
		return err
	}
	comparison := report.NewComparison(results)
	switch s.format {
	case formatJSON:
		s.printJSON(comparison.JSON(flags.labels))
	case formatCSV:
		compare.CSV(s.stdout, comparison, s.all)
	default:
		err = s.printForPeople(compare.Document(comparison, s.all))
	}
	return cmp.Or(err, exitIfStopped(comparison.Stop))
}
