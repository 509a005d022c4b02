package command

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	simulateview "github.com/blm-lang/blmc/cmd/blmc/internal/view/simulate"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/report"
)

const (
	defaultRuns = 200
	mostRuns    = 100_000
)

type simulateFlags struct {
	questionFlags
	doubts []simulate.Doubt
	runs   *int
	seed   int64
}

func (s *session) simulateCommand() *cobra.Command {
	flags := simulateFlags{seed: 1}
	cmd := &cobra.Command{
		Use:   "simulate [PATH]",
		Short: "Show whether the selection survives wrong estimates",
		Long: `Multiply each element's amounts by random factors, many times over. Show how often
the best selection still meets the rules, and how often each element is selected
when every run is solved again.

A SPREAD is 30% for as much either way, -10%..+50% for a lopsided one, or the
name of a label that holds each element's own.`,
		Example: `  blmc simulate --cost 30%
  blmc simulate --cost=-10%..+50% --profit 20% --runs 1000
  blmc simulate --cost risk --label dev=10% --format html > risks.html`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runSimulate(pathArg(args, 0), flags) },
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatMarkdown, formatHTML)
	flags.questionFlags = s.questionFlags(cmd)
	for _, amount := range []string{simulate.Cost, simulate.Profit} {
		set := func(value string) error { return flags.doubt(amount, value) }
		cmd.Flags().Var(&flagValue{kind: "SPREAD", set: set}, amount, "how far each element's "+amount+" may be off")
		completeFlag(cmd, amount, oneOf("10%", "30%"))
	}
	cmd.Flags().Var(&flagValue{kind: "NAME=SPREAD", set: flags.doubtLabel}, "label",
		"how far a label that a constraint adds up may be off; may be repeated")
	cmd.Flags().Var(&flagValue{kind: "N", shown: "1", set: flags.setSeed}, "seed", "which random factors to draw")
	completeFlag(cmd, "label", oneOf())
	completeFlag(cmd, "seed", oneOf())
	flags.runs = countFlag(cmd, "runs", "how many times to draw and solve", defaultRuns, mostRuns)
	s.failureFields[cmd] = func() any { return report.SimulateJSON{} }
	return cmd
}

// doubt reads a spread. What begins with a letter is the name of a label.
func (f *simulateFlags) doubt(amount, value string) error {
	doubt := simulate.Doubt{Amount: amount}
	var ok bool
	if strings.IndexFunc(value, unicode.IsLetter) == 0 {
		doubt.Label = value
	} else if doubt.Spread, ok = simulate.ParseSpread(value); !ok {
		return advice(simulate.SpreadAdvice)
	}
	f.doubts = append(f.doubts, doubt)
	return nil
}

func (f *simulateFlags) doubtLabel(value string) error {
	name, spread, found := strings.Cut(value, "=")
	if !found || strings.TrimSpace(name) == "" {
		return advice("It must be a label and a spread, such as dev=10%.")
	}
	return f.doubt(strings.TrimSpace(name), spread)
}

func (f *simulateFlags) setSeed(value string) (err error) {
	if f.seed, err = strconv.ParseInt(value, 10, 64); err != nil {
		return advice("It must be a whole number.")
	}
	return nil
}

func (s *session) runSimulate(path string, flags simulateFlags) error {
	if len(flags.doubts) == 0 {
		return usageError("Nothing is in doubt", "Say how far the estimates may be off, as in --cost 30%, --profit 20% or --label dev=10%.")
	}
	p, err := s.loadToAsk(path, flags.model)
	if err != nil {
		return err
	}
	draws, diags := simulate.NewDraws(p.Model, flags.doubts, flags.seed)
	if draws == nil {
		s.report(p.Sources, diags...)
		return exitError
	}
	var simulation decide.Simulation
	err = s.ask(p, flags.limits, func(run *decide.Run) (_ decide.Result, err error) {
		simulation, err = decide.Simulate(run, p, draws, *flags.runs)
		return simulation.Result, err
	})
	if tooLarge, ok := errors.AsType[*simulate.TooLargeError](err); ok {
		s.report(p.Sources, tooLarge.Diagnostics...)
		return exitError
	}
	if err != nil {
		return err
	}
	shown := report.NewSimulation(simulation)
	switch s.format {
	case formatJSON:
		s.printJSON(shown.JSON())
	case formatCSV:
		simulateview.CSV(s.stdout, shown, s.all)
	default:
		err = s.printForPeople(simulateview.Document(shown, s.all))
	}
	return cmp.Or(err, exitIfStopped(shown.Stop))
}
