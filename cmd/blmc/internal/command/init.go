package command

import (
	"errors"
	"io/fs"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/blm-lang/blmc/cmd/blmc/internal/scaffold"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/initialize"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/lang"
)

func (s *session) initCommand() *cobra.Command {
	var request scaffold.Request
	cmd := &cobra.Command{
		Use:     "init [PATH]",
		GroupID: groupMain,
		Short:   "Write a first model, from nothing or from a spreadsheet",
		Long: `Write a small commented model in the directory PATH, or as the file PATH if that
ends in .blm.hcl. With --from, the model reads a table: CSV, TSV, xlsx, JSON or a
JUnit report. Its columns are guessed, and each guess is shown and has a flag.
For no such column, pass "none". Nothing is ever overwritten.`,
		Example: `  blmc init
  blmc init --from projects.xlsx
  blmc init plans --from export.csv --cost hours --profit votes
  blmc init --from tracker.csv --limit 20d --requires none`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runInit(pathArg(args, 0), request) },
	}
	s.formatFlag(cmd, formatText, formatJSON)
	initFlags(cmd.Flags(), &request)
	s.failureFields[cmd] = func() any { return initialize.InitJSON{} }
	return cmd
}

func initFlags(flags *pflag.FlagSet, request *scaffold.Request) {
	flags.Var(pathValue("FILE", func(file string) { request.From = file }), "from", "start from this table")
	flags.StringVar(&request.Table.Key, "key", "", "the `COLUMN` that names each row")
	flags.StringVar(&request.Cost, "cost", "", "the `COLUMN` of costs")
	flags.StringVar(&request.Profit, "profit", "", "the `COLUMN` of profits")
	flags.StringVar(&request.Status, "status", "", "the `COLUMN` that says which rows are finished")
	flags.StringVar(&request.Requires, "requires", "", "the `COLUMN` of rows that each row needs")
	flags.StringVar(&request.Blocks, "blocks", "", "the `COLUMN` of rows that need each row")
	flags.StringVar(&request.Conflicts, "conflicts", "", "the `COLUMN` of rows that each row rules out")
	flags.StringVar(&request.Limit, "limit", "", "the `AMOUNT` that the selection may cost")
	flags.StringVar(&request.Unit, "unit", "", "the `UNIT` of costs that are plain numbers")
	flags.Float64Var(&request.HoursPerDay, "hours-per-day", 0, "the `HOURS` in a day of the costs")
	flags.Float64Var(&request.DaysPerWeek, "days-per-week", 0, "the `DAYS` in a week of the costs")
	flags.StringVar(&request.Table.Sheet, "sheet", "", "the `NAME` of the workbook's sheet")
	flags.StringVar(&request.Table.Rows, "rows", "", "the `PATH` to the list of rows in a JSON document")
	flags.IntVar(&request.Table.HeaderRow, "header-row", 0, "the `ROW` of column names, from 1")
	flags.IntVar(&request.Table.LastRow, "last-row", 0, "the `ROW` that the table ends with")
	flags.Var(truthValue(func(has bool) { request.Table.Totals = &has }), "totals", "whether the table has a totals row")
	flags.Var(truthValue(func(read bool) { request.Table.SkipHidden = !read }), "hidden-rows", "whether to read a workbook's hidden rows")
	flags.StringVar(&request.Table.Delimiter, "delimiter", "", "the `CHARACTER` between cells")
	flags.StringVar(&request.Table.Decimal, "decimal", "", "the decimal `MARK`, a point or a comma")
	flags.StringVar(&request.Table.Encoding, "encoding", "", "the `NAME` of the file's encoding")
}

// truthValue is a flag that takes true or false, where leaving it out means neither.
func truthValue(set func(bool)) *flagValue {
	return &flagValue{kind: "BOOL", set: func(value string) error {
		truth, err := strconv.ParseBool(value)
		if err != nil {
			return advice("Pass true or false.")
		}
		set(truth)
		return nil
	}}
}

// tableFlag returns the name of a flag that was given and means nothing without --from, or "".
func (s *session) tableFlag() (name string) {
	all := pflag.NewFlagSet("init", pflag.ContinueOnError)
	initFlags(all, &scaffold.Request{})
	all.VisitAll(func(flag *pflag.Flag) {
		if s.command.Flags().Changed(flag.Name) {
			name = flag.Name
		}
	})
	return name
}

func (s *session) runInit(path string, request scaffold.Request) error {
	if name := s.tableFlag(); request.From == "" && name != "" {
		return usageError("The flag --"+name+" needs a table", "Name one with --from.")
	}
	if fileset.IsTable(path) {
		return usageError("PATH is where the model goes, but "+path+" is a table", "To start from it, run `blmc init --from "+path+"`.")
	}
	model, obstacle := scaffold.Target(path)
	if obstacle != "" {
		return alreadyExists(obstacle)
	}
	done := initialize.Initialized{Path: path, Files: []scaffold.File{scaffold.Starter(model)}}
	if request.From != "" {
		proposal, findings := scaffold.FromTable(s.command.Context(), model, request)
		s.findings = append(s.findings, findings...)
		if proposal == nil {
			return exitError
		}
		done.Files, done.Guess = proposal.Files, &proposal.Guess
	}
	if err := scaffold.Create(done.Files); err != nil {
		return creationError(err)
	}
	if s.format == formatJSON {
		s.printJSON(done.JSON())
	} else {
		initialize.Text(s.stdout, done)
	}
	return nil
}

func alreadyExists(path string) error {
	return failure(lang.CodeWriteFailed, path+" already exists", "Nothing was written. To start another model, name another directory, as in `blmc init plans`.")
}

func creationError(err error) error {
	name := "the model"
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		name = failed.Path
	}
	if errors.Is(err, fs.ErrExist) {
		return alreadyExists(name)
	}
	return writeError(name, err, "Nothing was written.")
}
