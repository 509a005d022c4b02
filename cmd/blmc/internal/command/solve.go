package command

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/page"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/jsonout"
)

const (
	formatCSV   = "csv"
	formatHTML  = "html"
	formatKeys  = "keys"
	formatKeys0 = "keys0"
	mostRanked  = 1_000_000
)

type solveFlags struct {
	questionFlags
	labels      bool
	steadiness  *decide.Steadiness
	top, differ *int
	accept      bool
	save        bool
}

func (s *session) solveCommand() *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:     "solve [PATH]",
		GroupID: groupMain,
		Short:   "Print the best selection",
		Long: `Print the most profitable selection, or with minimize the cheapest, under its
group tree. Show the use of each cap, limit and constraint, and what is proven.
Among equally good selections, the one in the lock file is kept.

The format keys prints only the selected keys, one to a line and exactly as
written. The format keys0 ends each with NUL instead, for xargs -0.`,
		Example: `  blmc solve examples/roadmap
  blmc solve --limit 45 --exclude cache
  blmc solve --epsilon 0.001 --time-limit 10s --format json
  blmc solve --top 5 --differ 3
  blmc solve --format keys0 | xargs -0 -r pytest --
  blmc solve --format html > report.html
  blmc solve --save`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runSolve(pathArg(args, 0), flags) },
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatMarkdown, formatHTML, formatKeys, formatKeys0)
	flags.questionFlags = s.questionFlags(cmd)
	flags.steadiness = steadyFlags(cmd)
	flags.top = countFlag(cmd, "top", "list the N best distinct selections", 0, mostRanked)
	flags.differ = countFlag(cmd, "differ", "with --top: each has N elements that each earlier one lacks", 0,
		mostRanked)
	cmd.Flags().BoolVar(&flags.save, "save", false, "record the selection in the lock file")
	cmd.Flags().BoolVar(&flags.accept, "accept", false, "with --save: record it even if a limit stopped the search")
	labelsFlag(cmd, &flags.labels)
	s.failureFields[cmd] = func() any {
		if *flags.top > 0 {
			return report.SolveJSON{Alternatives: &jsonout.Stream[report.AlternativeJSON]{}}
		}
		return report.SolveJSON{}
	}
	return cmd
}

func (s *session) runSolve(path string, flags solveFlags) error {
	keys := s.format == formatKeys || s.format == formatKeys0
	switch {
	case *flags.differ > 0 && *flags.top == 0:
		return usageError("The flag --differ needs --top", "Say how many selections to list, as in --top 5.")
	case flags.accept && !flags.save:
		return usageError("The flag --accept needs --save",
			"It lets --save record the selection of a search that was stopped.")
	case *flags.top > 0 && *flags.steadiness != decide.Steadiness{}:
		return usageError("The flag --top ranks selections whatever their changes",
			"Leave out --keep-within and --max-changes, or --top.")
	case *flags.top > 1 && keys:
		return usageError("The format "+s.format+" holds only one selection",
			"Leave out --top, or use --format json or csv.")
	}
	p, err := s.loadToAsk(path, flags.model)
	if err != nil {
		return err
	}
	var r report.Report
	err = s.ask(p, flags.limits, func(run *decide.Run) (decide.Result, error) {
		solved, err := decide.Solve(run, p, decide.SolveOptions{
			Top: *flags.top, Differ: *flags.differ, Sketch: s.format == formatHTML, Steadiness: *flags.steadiness,
		})
		r = report.NewReport(solved)
		r.WithLabels = flags.labels
		return solved.Result, err
	})
	if err != nil {
		return err
	}
	if keys {
		// A key that looks like a workflow command is a danger in a CI log. The format keys0 is
		// meant for a pipe, so it refuses such a key only where it certainly runs in GitHub Actions.
		inLog := s.format == formatKeys || os.Getenv("GITHUB_ACTIONS") == "true"
		if problem := solve.UnprintableKey(r.Result, s.keyEnd(), inLog, s.all); problem != nil {
			s.report(r.Sources, *problem)
			return exitError
		}
	}
	overall := r.Overall()
	saved := flags.save && s.maySave(overall.Result, flags.accept)
	if saved {
		if err := s.saveLock(overall.Result); err != nil {
			return err
		}
	}
	if err := s.printReport(r); err != nil {
		return err
	}
	if saved {
		s.announceSave(p.Lock())
	}
	return exitIfStopped(overall.Stop)
}

func (s *session) keyEnd() byte {
	if s.format == formatKeys0 {
		return 0
	}
	return '\n'
}

// warnIf puts the verdict on standard error, for a format that has no place for it.
func (s *session) warnIf(needed bool, r report.Result) {
	if needed {
		verdict, sentence := r.Proof()
		view.Verdict(s.stderr, terminal.Caution, verdict+".", sentence)
	}
}

func (s *session) printReport(r report.Report) error {
	switch s.format {
	case formatJSON:
		s.printJSON(r.JSON())
	case formatCSV:
		solve.CSV(s.stdout, r, s.all)
		s.warnIf(r.Answer.Missing, r.Result)
	case formatKeys, formatKeys0:
		solve.Keys(s.stdout, r.Result, s.keyEnd(), s.all)
		s.warnIf(r.Stop != decide.NotStopped, r.Result)
	case formatMarkdown:
		solve.Markdown(s.stdout, r, s.all)
	case formatHTML:
		return page.Write(s.stdout, r, s.all)
	default:
		solve.Text(s.stdout, r, s.all)
	}
	return nil
}
