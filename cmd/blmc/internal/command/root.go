// Package command is blmc's command line. Each command has one thin file:
// it declares its flags, loads the model, calls the logic and hands the result to a view.
package command

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/fault"
)

// The headings under which help lists the commands.
const (
	groupMain  = "main"
	groupOther = "other"
)

func (s *session) commands() []*cobra.Command {
	return []*cobra.Command{
		s.initCommand(),
		s.solveCommand(),
		s.planCommand(),
		s.lintCommand(),
		s.exportCommand(),
		s.explainCommand(),
		s.frontierCommand(),
		s.compareCommand(),
		s.simulateCommand(),
		s.consoleCommand(),
		s.completionCommand(),
		s.fmtCommand(),
		s.lspCommand(),
		s.versionCommand(),
	}
}

// Run runs one command line, without the program's name, and returns its exit code.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := newSession(stdin, terminal.NewWriter(stdout), terminal.NewWriter(stderr))
	code, err := s.run(args)
	if s.releaseSignals(); err != nil { // the fault lies in printing, so print no more than this
		_, _ = fmt.Fprintln(stderr, "Error:", err)
		return int(exitError)
	}
	return int(code)
}

func (s *session) run(args []string) (code exitCode, err error) {
	defer fault.Recover(&err)
	return s.finish(s.execute(s.rootCommand(), args)), nil
}

func (s *session) execute(root *cobra.Command, args []string) (err error) {
	defer fault.Recover(&err)
	args = canonicalArgs(root, args)
	s.command, _, _ = root.Find(args)
	s.anticipate(args)
	root.SetArgs(args)
	return root.Execute()
}

func (s *session) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "blmc",
		Short: "Pick the most profitable selection within a budget, quotas and constraints",
		Long: `blmc picks the most profitable selection (or the cheapest) that fits a budget,
nested quotas, constraints and dependencies, and proves that nothing better
exists. A model is one *.blm.hcl file, or all
such files in a directory.`,
		Example: `  blmc init --from projects.csv   # start a model from a spreadsheet
  blmc solve                      # print the best selection
  blmc solve --save               # and record it in blm.lock.json
  blmc plan                       # after an edit, see what would change`,
		Args:              unknownCommand,
		RunE:              func(root *cobra.Command, _ []string) error { return root.Help() },
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return s.settleFlags(cmd) },
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	root.SetIn(s.stdin)
	root.SetOut(s.stdout)
	root.SetErr(s.stderr)
	root.SetFlagErrorFunc(flagError)
	root.PersistentFlags().BoolVar(&s.noColor, "no-color", false, "write no colour")
	root.AddGroup(&cobra.Group{ID: groupMain, Title: "Main commands:"},
		&cobra.Group{ID: groupOther, Title: "Other commands:"})
	for _, cmd := range s.commands() {
		if cmd.GroupID == "" {
			cmd.GroupID = groupOther
		}
		root.AddCommand(cmd)
	}
	root.SetHelpFunc(s.printHelp)
	root.SetHelpCommand(helpCommand())
	root.InitDefaultHelpCmd()
	return root
}
