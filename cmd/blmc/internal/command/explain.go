package command

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/explain"
	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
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
                    the rules in its way, and where the choice flips
  group.NAME        what one more or one fewer place is worth, and its limit
  constraint.NAME   its slack, what dropping it gains, and the least loosening
                    that gains anything
  budget            what is unspent, and the least extra that raises the profit
  CODE              the documentation of a diagnostic code; needs no model

A key or a name alone will do where it is unique. A repeated group or constraint
without a key gives a table of all its instances.`,
		Example: `  blmc explain element.cache
  blmc explain 'element.job["j17"]' models/jobs
  blmc explain 'group.region["eu"].big'
  blmc explain group.team
  blmc explain constraint.memory
  blmc explain budget --format json
  blmc explain not-laminar`,
		Args: argsBetween(1, 2),
	}
	s.formatFlag(cmd, formatText, formatJSON)
	flags := s.questionFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error { return s.runExplain(args[0], pathArg(args, 1), flags) }
	cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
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
			s.printJSON(report.CodeJSON{Code: doc.Code, Severity: doc.Severity, Summary: doc.Summary, Documentation: doc.Markdown})
		} else {
			explain.CodeText(s.stdout, doc)
		}
		return nil
	}
	reference, noAddress := configs.ParseAddress(word)
	options := *flags.model
	options.Checker.Info = &checker.Info{}
	p, err := s.load(path, options)
	if err != nil {
		return err
	}
	if noAddress != nil && len(p.Config.Elements) == 0 { // with no model here, a code was most likely meant
		_, err = resolveWord(nil, word, noAddress)
		return err
	}
	p, err = s.admit(p)
	var about subject
	if err == nil {
		about, err = s.lookUp(p, options.Checker.Info, word)
	}
	if err == nil {
		err = s.explainSubject(p, about, flags)
	}
	if errors.Is(err, errInfeasible) && reference.Kind == configs.KindBudget {
		return cmp.Or(s.askInfeasible(p, *flags.limits, s.explainShortfall), err)
	}
	return err
}

// lookUp finds what an address, a key or a name means. If it is a row that a table's where has dropped, the error says so.
func (s *session) lookUp(p *project.Project, info *checker.Info, word string) (subject, error) {
	row := lang.Address{Key: word, Keyed: true}
	reference, err := configs.ParseAddress(word)
	if err != nil {
		reference, err = resolveWord(p.Model, word, err)
	}
	if err == nil {
		about, unknown := find(p.Model, reference)
		if unknown == nil {
			return about, nil
		}
		err = diagnosticError{*unknown}
		if reference.Kind == configs.KindElement {
			row = reference.Steps[0]
		}
	}
	if dropped := info.Dropped(row); len(dropped) > 0 && called(p.Model, word) == nil {
		s.report(p.Sources, dropped...)
		return subject{}, exitError
	}
	return subject{}, err
}

func (s *session) explainSubject(p *project.Project, about subject, flags questionFlags) error {
	x := report.Explanation{Address: about.address}
	err := s.askAbout(p, flags, func(run *decide.Run, result report.Result) (err error) {
		x.Result = result
		if !result.Answer.Missing {
			err = answer(run.Context, decide.SolverFor(run, result.Result, "Solving again"), about, &x)
		}
		x.Stopped = cmp.Or(result.Stop, run.Stop(x.Status))
		return err
	})
	if err != nil {
		return err
	}
	if s.format == formatJSON {
		s.printJSON(x.JSON())
	} else {
		explain.Text(s.stdout, x, s.all)
	}
	return exitIfStopped(x.Stopped)
}

// answer fills in the answer and its status.
func answer(ctx context.Context, solver *whatif.Solver, about subject, x *report.Explanation) (err error) {
	switch {
	case about.kind == configs.KindBudget:
		answer, err := solver.Budget(ctx)
		x.Budget, x.Status = &answer, answer.Status
		return err
	case about.kind == configs.KindElement:
		answer, err := solver.Element(ctx, about.indexes[0])
		x.Element, x.Status = &answer, answer.Status
		return err
	case about.kind == configs.KindGroup && about.repeated:
		x.Groups, x.Status, err = solver.Groups(ctx, about.indexes)
		return err
	case about.kind == configs.KindGroup:
		answer, err := solver.Group(ctx, about.indexes[0])
		x.Group, x.Status = &answer, answer.Status
		return err
	case about.repeated:
		x.Constraints, x.Status, err = solver.Constraints(ctx, about.indexes)
		return err
	default:
		answer, err := solver.Constraint(ctx, about.indexes[0])
		x.Constraint, x.Status = &answer, answer.Status
		return err
	}
}
