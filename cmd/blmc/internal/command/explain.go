package command

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/explain"
	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

func (s *session) explainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "explain ADDRESS [PATH]",
		GroupID: groupMain,
		Short:   "Say why the selection is what it is, or what a diagnostic means",
		Long: `Solve the model again with one thing changed, and say what follows.

  element.NAME      what forcing the other choice loses, the swaps that follow,
                    the rules in its way, where the choice flips, and what each
                    other option or a unit more or fewer would lose
  group.NAME        what one more or one fewer place is worth, and its limit
  constraint.NAME   its slack, what dropping it gains, and the least loosening
                    that gains anything
  budget            what is unspent, and the least extra that raises the profit
  CODE              the documentation of a diagnostic code; needs no model

A key or a name alone will do where it is unique, and P12@quarter=Q1 names an
option. A repeated block without a key gives a table of all its instances. For
elements, that ranks them by how firmly they are in or out.`,
		Example: `  blmc explain element.cache
  blmc explain 'element.job["j17"]' models/jobs
  blmc explain 'group.region["eu"].big'
  blmc explain P12@quarter=Q1
  blmc explain element.job --format csv
  blmc explain group.team
  blmc explain constraint.memory
  blmc explain budget --format json
  blmc explain not-laminar`,
		Args: argsBetween(1, 2),
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatMarkdown, formatHTML)
	flags := s.questionFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return s.runExplain(args[0], pathArg(args, 1), flags) }
	cmd.ValidArgsFunction = func(
		cmd *cobra.Command, args []string, typed string,
	) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		elements, directive := completeElements(flags.model)(cmd, args, typed)
		return slices.Concat(elements, []cobra.Completion{"budget"}, codes.Names()), directive
	}
	s.failureFields[cmd] = func() any { return report.NoExplanationJSON{} }
	return cmd
}

func (s *session) runExplain(word, path string, flags questionFlags) error {
	if doc, found := codes.Lookup(lang.Code(word)); found {
		if s.format == formatJSON {
			s.printJSON(report.CodeJSON{Code: doc.Code, Severity: doc.Severity, Summary: doc.Summary,
				Documentation: doc.Markdown})
		} else {
			explain.CodeText(s.stdout, doc)
		}
		return nil
	}
	options := *flags.model
	options.Checker.Info = &checker.Info{}
	p, err := s.load(path, options)
	if err != nil {
		return err
	}
	if _, noAddress := configs.ParseAddress(word); noAddress != nil && len(p.Config.Elements) == 0 {
		// With no model here, a code was most likely meant.
		_, err = decide.SubjectOf(&lang.Model{}, nil, word)
		return s.refuse(p, err)
	}
	if p, err = s.admit(p); err != nil {
		return err
	}
	subject, err := decide.SubjectOf(p.Model, options.Checker.Info, word)
	if err != nil {
		return s.refuse(p, err)
	}
	var explained decide.Explanation
	err = s.ask(p, flags.limits, func(run *decide.Run) (_ decide.Result, err error) {
		explained, err = decide.Explain(run, p, subject, s.all)
		return explained.Result, err
	})
	x := report.NewExplanation(explained)
	if errors.Is(err, errInfeasible) && x.Shortfall != nil {
		isInfeasible := func(f project.Finding) bool { return f.Code == lang.CodeInfeasible }
		s.findings[slices.IndexFunc(s.findings, isInfeasible)].Detail += "\n\n" + explain.Shortfall(x)
	}
	if err != nil {
		return s.refuse(p, err)
	}
	switch s.format {
	case formatJSON:
		s.printJSON(x.JSON())
	case formatCSV:
		explain.CSV(s.stdout, x, s.all)
	case formatText:
		explain.Text(s.stdout, x, s.all)
	default:
		err = s.printForPeople(explain.Document(x, s.all))
	}
	return cmp.Or(err, exitIfStopped(x.Stopped))
}
