package command

import (
	"context"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/fault"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/memory"
	"github.com/blm-lang/blmc/lang"
)

// modelFlags declares the flags of every command that loads a model, and returns the options that they fill.
func (s *session) modelFlags(cmd *cobra.Command) *project.Options {
	options, flags := &project.Options{}, cmd.Flags()
	variables := &options.Checker.Variables // one list, since the order of the two flags matters
	flags.Var(&flagValue{kind: "NAME=VALUE", set: func(assignment string) error {
		name, value, ok := strings.Cut(assignment, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" {
			return advice("Write a name, an equals sign and a value, as in --var weeks=30.")
		}
		*variables = append(*variables, checker.Variable{Name: name, Text: value})
		return nil
	}}, "var", "set a variable; repeatable")
	flags.Var(&flagValue{kind: "FILE", set: func(file string) error {
		if file == "" {
			return advice("The name of a file is needed.")
		}
		*variables = append(*variables, checker.Variable{File: file})
		return s.claimStdin(cmd, file, "--var-file")
	}}, "var-file", "set variables from a file, or from standard input with -; repeatable")
	s.replaceTableFlag(cmd, options)
	if flags.Lookup("scenario") == nil { // a command that takes several has declared its own
		scenarioFlag(cmd, &options.Checker.Scenario)
	}
	flags.Var(&flagValue{kind: "DIR", set: func(dir string) error {
		if _, err := os.Stat(dir); err != nil {
			return advice("There is no such directory.")
		}
		options.Parser.AllowPaths = append(options.Parser.AllowPaths, dir)
		return nil
	}}, "allow-path", "let the model read files here too; repeatable")
	flags.BoolVar(&s.all, "all", false, "do not cut long listings short, and show what is hidden")
	flags.BoolVar(&s.stats, "stats", false, "add the time taken, and the method that ran")
	completeFlag(cmd, "var", completeVariables)
	_ = cmd.MarkFlagDirname("allow-path")
	return options
}

func scenarioFlag(cmd *cobra.Command, scenario *string) {
	cmd.Flags().Var(&flagValue{kind: "NAME", set: func(name string) error {
		switch {
		case name == "":
			return advice("The name of a scenario is needed.")
		case *scenario != "" && *scenario != name:
			return advice("This command takes one scenario. `blmc compare` sets several side by side.")
		}
		*scenario = name
		return nil
	}}, "scenario", "apply a scenario block; other flags apply on top")
	completeFlag(cmd, "scenario", completeScenarios)
}

// whatIfFlags declares --require, --exclude and --limit.
func whatIfFlags(cmd *cobra.Command, options *project.Options) {
	addresses := func(name, usage string, list *[]string) {
		cmd.Flags().Var(&flagValue{kind: "ADDRESS", set: func(address string) error {
			*list = append(*list, address)
			return nil
		}}, name, usage)
		completeFlag(cmd, name, completeElements(options))
	}
	addresses("require", "force in an element, by address, key or name, or KEY@OPTION=VALUE; repeatable",
		&options.Checker.Require)
	addresses("exclude", "force an element or an option out; repeatable", &options.Checker.Exclude)
	declareAmount(cmd, &options.Checker.Limit, "limit", "use this budget in place of the model's limit")
}

// pathValue is a flag that names a file. An empty name is most likely an unset shell variable.
func pathValue(kind string, set func(string)) *flagValue {
	return &flagValue{kind: kind, set: func(path string) error {
		if path == "" {
			return advice("The name of a file is needed.")
		}
		set(path)
		return nil
	}}
}

// accept reports the diagnostics of a project, and fails if they leave no program. Return its error as it is.
func (s *session) accept(p *project.Project) error {
	s.report(p.Sources, p.Diagnostics...)
	if p.Program == nil {
		return exitError
	}
	return nil
}

// load parses, checks and lowers a model. It fails only on an interrupt or a fault.
// The project may hold errors, which are not yet reported.
func (s *session) load(path string, options project.Options) (*project.Project, error) {
	ctx, started := s.context(), time.Now()
	defer func() { s.taken.Load += time.Since(started) }()
	options.Checker.Environment = os.Environ()
	options.Parser.Stdin = s.piped.read

	// Not every stage watches the context, and Ctrl-C should not wait for one that does not.
	var p *project.Project
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer fault.Recover(&err)
		p = project.Load(ctx, path, options)
	}()
	watch, stopWatching := context.WithCancel(ctx)
	defer stopWatching()
	select {
	case <-memory.Exhausted(watch):
		return nil, failure(lang.CodeLimitExceeded, memory.Summary+" to load the model", memory.Advice())
	case err := <-done:
		if ctx.Err() == nil {
			return p, err
		}
	case <-ctx.Done():
	}
	return nil, failure(lang.CodeInterrupted, "Interrupted while loading the model", "")
}
