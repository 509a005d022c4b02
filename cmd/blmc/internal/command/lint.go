package command

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/build"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/ci"
	"github.com/blm-lang/blmc/internal/codes"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const (
	formatSARIF  = "sarif"
	formatGitHub = "github"
	formatGitLab = "gitlab"
	formatJUnit  = "junit"
)

type lintFlags struct {
	model             *project.Options
	strict, recursive bool
	disabled          []lang.Code
}

func (s *session) lintCommand() *cobra.Command {
	var flags lintFlags
	cmd := &cobra.Command{
		Use:     "lint [PATH...]",
		Aliases: []string{"validate"},
		GroupID: groupMain,
		Short:   "Report errors and likely mistakes, without solving",
		Long: `Report every error and every likely mistake in a model, without solving it. A
variable with no value is not an error here: what depends on it is skipped. The
model is also checked under each of its scenarios, unless --scenario names one.
"blmc explain CODE" documents a diagnostic.`,
		Example: `  blmc lint
  blmc lint --recursive --strict models
  blmc lint --disable slack-budget --format sarif > blmc.sarif`,
		RunE: func(_ *cobra.Command, args []string) error { return s.runLint(args, flags) },
	}
	s.formatFlag(cmd, formatText, formatJSON, formatSARIF, formatGitHub, formatGitLab, formatJUnit)
	flags.model = s.modelFlags(cmd)
	flags.model.Checker.Lint, flags.model.EveryScenario = true, true
	whatIfFlags(cmd, flags.model)
	cmd.Flags().BoolVar(&flags.strict, "strict", false, "fail on warnings too")
	cmd.Flags().BoolVar(&flags.recursive, "recursive", false, "take each directory with model files as a model")
	cmd.Flags().Var(&flagValue{kind: "CODE", set: flags.disable}, "disable", "leave out a warning; repeatable")
	completeFlag(cmd, "disable", completeWarnings)
	s.failureFields[cmd] = func() any { return report.NewLintJSON(s.findings) }
	return cmd
}

func (f *lintFlags) disable(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		switch doc, known := codes.Lookup(lang.Code(name)); {
		case !known:
			return advice(fmt.Sprintf("No diagnostic has the code %q.%s", name, text.DidYouMean(name, codes.Names())))
		case doc.Severity == lang.Error:
			return advice(fmt.Sprintf("%q is an error, and only warnings can be disabled.", name))
		}
		f.disabled = append(f.disabled, lang.Code(name))
	}
	return nil
}

func (s *session) runLint(args []string, flags lintFlags) error {
	s.rebaseJSON = true
	paths, err := lintPaths(args, flags.recursive)
	if err != nil {
		return err
	}
	list := project.Checklist{Models: paths}
	if flags.recursive {
		list = project.ChecklistFor(paths, flags.model.Parser)
	}
	findings, models, err := s.lintModels(list, flags)
	if err != nil {
		return err
	}
	failed := slices.ContainsFunc(findings, func(f project.Finding) bool {
		// A variable that gets its value only at run time must not fail CI.
		return f.Severity == lang.Error || flags.strict && f.Code != lang.CodeSkippedChecks
	})
	switch out := s.stdout.Writer; s.format {
	case formatJSON:
		s.findings = findings
		s.printJSON(report.NewLintJSON(findings))
	case formatSARIF:
		ci.SARIF(out, models, build.Read().Version)
	case formatGitHub:
		ci.GitHub(out, models)
	case formatGitLab:
		ci.GitLab(out, models)
	case formatJUnit:
		ci.JUnit(out, models)
	default:
		view.Lint(s.stdout, findings, len(models), failed, s.all)
	}
	if failed {
		return exitError
	}
	return nil
}

func (s *session) lintModels(
	list project.Checklist, flags lintFlags,
) (findings []project.Finding, models []ci.Model, _ error) {
	paths, said := slices.Concat(list.Models, list.Spare), sharedFindings{}
	options := *flags.model
	options.SharedVariables = len(paths) > 1
	unused := slices.Clone(options.Checker.Variables)
	scenarioFound := options.Checker.Scenario == ""
	unusedTables := slices.Sorted(maps.Keys(options.Checker.Tables))
	for i, path := range paths {
		p, err := s.load(path, options)
		if err != nil {
			return nil, nil, err
		}
		p.Diagnostics = slices.DeleteFunc(p.Diagnostics, func(d lang.Diagnostic) bool {
			isDisabled := d.Severity == lang.Warning && slices.Contains(flags.disabled, d.Code)
			isSpare := i >= len(list.Models)
			// A JUnit report has a result for each model, which must fail for a fault that it shares.
			isRepeat := s.format != formatJUnit && said.repeats(p, d)
			return isDisabled || isRepeat || isSpare && d.Code != lang.CodeSyntax
		})
		findings, models = append(findings, p.Sources.Findings(p.Diagnostics...)...), append(models, ci.NewModel(p))
		unused = slices.DeleteFunc(unused, p.Takes)
		scenarioFound = scenarioFound || p.Config.HasScenario(options.Checker.Scenario)
		unusedTables = slices.DeleteFunc(unusedTables, func(name string) bool { return p.Settings.Tables[name] != "" })
	}
	if options.SharedVariables && !scenarioFound {
		return nil, nil, usageError(fmt.Sprintf("No model declares the scenario %q", options.Checker.Scenario), "")
	}
	if len(unusedTables) > 0 {
		return nil, nil, usageError(fmt.Sprintf("No model declares the table %q", unusedTables[0]), "")
	}
	if options.SharedVariables && len(unused) > 0 {
		return nil, nil, usageError(fmt.Sprintf("No model declares the variable %q", unused[0].Name), "")
	}
	return findings, models, nil
}

// sharedFindings holds what has been said of files that several models include.
type sharedFindings map[sharedFinding]bool

type sharedFinding struct {
	at              lang.Range
	summary, detail string
}

// repeats reports whether a diagnostic is in an included file, and has been seen before.
func (said sharedFindings) repeats(p *project.Project, d lang.Diagnostic) bool {
	if !p.Config.IsIncluded(d.Range.Filename) {
		return false
	}
	key := sharedFinding{d.Range, d.Summary, d.Detail}
	key.at.Filename = p.Config.Identity(d.Range.Filename)
	seen := said[key]
	said[key] = true
	return seen
}

// lintPaths returns the models that the arguments name, each once.
func lintPaths(args []string, recursive bool) ([]string, error) {
	if len(args) == 0 {
		args = []string{"."}
	}
	var paths []string
	for _, arg := range args {
		found := []string{arg}
		if info, err := os.Stat(arg); recursive && err == nil && info.IsDir() {
			found, err = project.Discover(arg, fileset.IsModelFile)
			if err != nil {
				return nil, err
			}
			if len(found) == 0 { // loading it will say so
				found = []string{arg}
			}
		}
		for _, path := range found {
			paths = append(paths, project.FromWorkingDirectory(path))
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}
