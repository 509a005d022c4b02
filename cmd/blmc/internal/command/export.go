package command

import (
	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/export"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
)

const (
	formatLP  = "lp"
	formatMPS = "mps"
)

func (s *session) exportCommand() *cobra.Command {
	var options *project.Options
	cmd := &cobra.Command{
		Use:   "export [PATH]",
		Short: "Write the model for another solver, as LP, MPS or JSON",
		Long: `Write the model to standard output for another solver, with a row for each rule.
LP (also called text) maximizes the profit, and MPS minimizes the negated
profit. With minimize, both minimize the cost. JSON is the instance that blmc's
own engine gets. With --allow-crossing, LP and MPS also take groups that cross.`,
		Example: `  blmc export > model.lp
  blmc export --format mps --allow-crossing > model.mps`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runExport(pathArg(args, 0), options) },
	}
	s.formatFlag(cmd, formatLP, formatMPS, formatJSON, formatText)
	options = s.modelFlags(cmd)
	whatIfFlags(cmd, options)
	cmd.Flags().BoolVar(&options.Checker.AllowCrossing, "allow-crossing", false,
		"take a model that is not laminar; for lp and mps")
	s.failureFields[cmd] = func() any { return export.Instance{} }
	return cmd
}

func (s *session) runExport(path string, options *project.Options) error {
	if s.format == formatText {
		s.format = formatLP // which also keeps --stats out of the program
	}
	p, err := s.load(path, *options)
	if err == nil {
		err = s.accept(p)
	}
	switch {
	case err != nil:
		return err
	case s.format != formatJSON:
		program := export.New(p.Program)
		s.report(p.Sources, checker.Silence(p.Parsed, program.Warnings)...)
		if s.format == formatLP {
			program.LP(s.stdout.Writer)
		} else {
			program.MPS(s.stdout.Writer)
		}
	case p.Model.Crossing:
		return failure(lang.CodeNotLaminar, "Groups that cross cannot be exported as JSON",
			"The JSON form holds the groups as a tree. Use --format lp or --format mps.")
	default:
		s.printJSON(export.JSON(p.Program))
	}
	return nil
}
