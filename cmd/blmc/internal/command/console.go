package command

import (
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

func (s *session) consoleCommand() *cobra.Command {
	var options *project.Options
	cmd := &cobra.Command{
		Use:   "console [PATH]",
		Short: "Evaluate expressions with the model's variables, locals and tables",
		Long: `Read expressions, and print the value of each. At a terminal there is line
editing and history; type exit to leave. From a pipe, the exit code is 1 if
any expression fails. Nothing is solved, and no file is written.`,
		Example: `  blmc console --var weeks=20
  echo 'length(table.jobs)' | blmc console`,
		Args: argsBetween(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return s.runConsole(args, options) },
	}
	options = s.modelFlags(cmd)
	whatIfFlags(cmd, options)
	return cmd
}

func (s *session) runConsole(args []string, options *project.Options) error {
	info := &checker.Info{}
	options.Checker.Info, options.Checker.AllowCrossing = info, true
	options.Checker.Lint = true // This lets a variable go without a value.
	p, err := s.load(pathArg(args, 0), *options)
	if err != nil {
		return err
	}
	s.releaseSignals() // there is no result to save, so Ctrl-C may simply end the program

	// As in Terraform, a directory with no model still has the functions.
	// A model with errors has every value that does not depend on them.
	isInFile := func(d lang.Diagnostic) bool { return project.IsFile(d.Range) }
	nothingRead := p.Config.Missed.Everything && !slices.ContainsFunc(p.Diagnostics, isInFile)
	if nothingRead && len(args) > 0 {
		s.report(p.Sources, p.Diagnostics...)
		return exitError
	}
	faults := slices.DeleteFunc(p.Diagnostics, func(d lang.Diagnostic) bool {
		onlyStopsASolve := d.Code == lang.CodeInfeasible || d.Code == lang.CodeMissingBudget
		return nothingRead || d.Severity != lang.Error || onlyStopsASolve
	})
	p.Config.Missed.Everything = p.Config.Missed.Everything && !nothingRead
	s.showNow(p, faults)

	prompt := terminal.NewPrompt(s.stdin, s.stdout, consoleWords(info))
	failed, err := s.converse(prompt, p, info)
	if err == nil && !prompt.Interactive() && (failed || len(faults) > 0) {
		return exitError
	}
	return err
}

// converse answers expressions until the input ends, and reports whether any failed.
func (s *session) converse(prompt *terminal.Prompt, p *project.Project, info *checker.Info) (failed bool, err error) {
	for s.stdout.Flush() == nil { // The writer keeps its error, which is reported when the command returns.
		expression, err := readExpression(prompt)
		if errors.Is(err, io.EOF) {
			return failed, nil
		}
		if err != nil {
			return failed, err
		}
		switch word := strings.TrimSpace(expression); {
		case word == "exit" || word == "quit":
			return failed, nil
		case word == "help":
			view.ConsoleHelp(s.stdout)
		case word != "" && word[0] != '#' && !strings.HasPrefix(word, "//"):
			printed, diagnostics := info.Evaluate(context.Background(), expression)
			if diagnostics.HasErrors() {
				failed = true
			} else {
				view.ConsoleValue(s.stdout, printed, s.all)
			}
			s.showNow(p, diagnostics)
		}
	}
	return failed, nil
}

// readExpression reads a line, and more while a bracket or a heredoc is open.
func readExpression(prompt *terminal.Prompt) (string, error) {
	const mostLines = 2000 // each new line means scanning them all again
	expression, err := prompt.ReadLine("> ")
	expression = strings.TrimPrefix(expression, "\uFEFF")
	for lines := 1; err == nil && lines < mostLines && syntax.Unfinished(expression); lines++ {
		line, ended := prompt.ReadLine("  ")
		if ended != nil && prompt.Interactive() {
			return "", nil // Ctrl-C gives up the expression, not the console
		}
		if ended != nil {
			break
		}
		expression += "\n" + line
	}
	return expression + "\n", err
}

func (s *session) showNow(p *project.Project, diagnostics lang.Diagnostics) {
	view.Findings(s.stderr, p.Sources.Findings(diagnostics...), s.all)
	_ = s.stderr.Flush() // there is nowhere to complain
}

// consoleWords lists what Tab completes.
func consoleWords(info *checker.Info) []string {
	words := slices.Collect(maps.Keys(info.Values))
	for name := range info.Columns {
		words = append(words, "table."+name)
	}
	for name := range checker.Functions() {
		words = append(words, name+"(")
	}
	return words
}
