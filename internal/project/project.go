// Package project is the one loader. It takes a model from a path and settings to a lowered
// program with its lock file, and leads from there back to the files as the user sees them.
package project

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
	"github.com/blm-lang/blmc/parser"
)

// Options are the inputs that are not in the model's files.
type Options struct {
	Parser  parser.Options
	Checker checker.Options
	// Lock names the lock file to use in place of the one beside the model.
	Lock string
	// EveryScenario also checks the model under each of its scenarios, unless one is chosen.
	EveryScenario bool
	// SharedVariables says that --var, --table and --scenario serve several models, which take what they declare.
	SharedVariables bool
}

// Project is a model after parsing, checking and lowering.
type Project struct {
	Parsed      *parser.Config
	Config      *configs.Config // what Parsed declares
	Settings    checker.Options // what it was checked with
	Model       *lang.Model     // nil after an error, or where lint lacked a variable
	Program     *lower.Program  // nil where Model is
	Diagnostics lang.Diagnostics
	Sources     Sources

	files      *files
	infeasible *lang.Model // in place of Model, where the errors say only that it is infeasible
}

// files is what is read only once, however often the model is checked.
type files struct {
	parsed      *parser.Config
	config      *configs.Config
	diagnostics lang.Diagnostics
	sources     Sources
	lock        func() *Lock
}

// Load runs every stage that precedes a solve on a model file or directory.
func Load(ctx context.Context, path string, options Options) *Project {
	parsed, diagnostics := parser.Load(path, options.Parser)
	f := &files{parsed: parsed, config: configs.Open(parsed), diagnostics: checker.Silence(parsed, diagnostics)}
	f.sources = sourcesOf(path, f.config)
	f.lock = sync.OnceValue(func() *Lock { return f.readLock(options.Lock) })

	settings := options.Checker
	if options.SharedVariables {
		isForOthers := func(flag checker.Variable) bool { return !takes(f.config, flag) }
		settings.Variables = slices.DeleteFunc(slices.Clone(settings.Variables), isForOthers)
		if !f.config.HasScenario(settings.Scenario) {
			settings.Scenario = ""
		}
		settings.Tables = maps.Clone(settings.Tables)
		maps.DeleteFunc(settings.Tables, func(name, _ string) bool { return !hasTable(f.config, name) })
	}
	p := f.check(ctx, settings)
	if options.EveryScenario && settings.Scenario == "" && !p.Diagnostics.HasErrors() {
		p.checkScenarios(ctx)
	}
	return p
}

// With returns the same files, checked and lowered under other settings. Several may be made at once.
func (p *Project) With(ctx context.Context, settings checker.Options) *Project {
	return p.files.check(ctx, settings)
}

func (f *files) check(ctx context.Context, settings checker.Options) *Project {
	p := &Project{Parsed: f.parsed, Config: f.config, Settings: settings, Sources: f.sources, files: f}
	p.Settings.Info = nil // it describes this check alone
	settings.AllowInfeasible = true
	model, checked := checker.Check(ctx, f.parsed, settings)
	p.Diagnostics = slices.Concat(f.diagnostics, checked)
	if model != nil && !p.Diagnostics.HasErrors() {
		program, lowered := lower.Lower(model)
		p.Diagnostics = append(p.Diagnostics, checker.Silence(f.parsed, lowered)...)
		if program != nil {
			p.Model, p.Program = model, program
		}
	} else if !f.diagnostics.HasErrors() {
		p.infeasible = model
	}
	traceIncludes(f.config, p.Diagnostics)
	p.Diagnostics.Sort()
	return p
}

// Declarations parses a model as far as its errors allow, and does no more.
func Declarations(path string, options parser.Options) *configs.Config {
	config, _ := parser.Load(path, options)
	return configs.Open(config)
}

// ForQuestions returns the project with a Model and a Program, or nil if it has an error that leaves none.
// A model whose errors say only that it is infeasible can still be asked why, and what would help.
func (p *Project) ForQuestions() *Project {
	if p.Program != nil {
		return p
	}
	if p.infeasible == nil {
		return nil
	}
	// Lowering refuses a limit that rounded costs cannot meet, so it is shown one that affords everything.
	ample := *p.infeasible
	for i := range ample.Elements {
		_, most := ample.Elements[i].UnitRange()
		ample.Budget.Limit = ample.Budget.Limit.Add(ample.Elements[i].CostFor(most).Abs()).Round(0, lang.Up)
	}
	program, _ := lower.Lower(&ample)
	if program == nil {
		return nil
	}
	program.Model, program.Instance.Budget = p.infeasible, program.Budget(p.infeasible.Budget.Limit)
	lowered := *p
	lowered.Model, lowered.Program = p.infeasible, program
	return &lowered
}

// Warnings returns the diagnostics that are not errors.
func (p *Project) Warnings() lang.Diagnostics { return p.withSeverity(lang.Warning) }

// Errors returns the diagnostics that are errors.
func (p *Project) Errors() lang.Diagnostics { return p.withSeverity(lang.Error) }

func (p *Project) withSeverity(severity lang.Severity) lang.Diagnostics {
	return slices.DeleteFunc(slices.Clone(p.Diagnostics),
		func(d lang.Diagnostic) bool { return d.Severity != severity })
}

// Takes reports whether the model has a use for a --var or --var-file flag.
func (p *Project) Takes(flag checker.Variable) bool { return takes(p.Config, flag) }

func takes(config *configs.Config, flag checker.Variable) bool {
	return flag.File != "" || config.Missed.Mentions(flag.Name) ||
		slices.ContainsFunc(config.Variables, func(v *configs.Variable) bool { return v.Name == flag.Name })
}

func hasTable(config *configs.Config, name string) bool {
	return config.Missed.Mentions(name) ||
		slices.ContainsFunc(config.Tables, func(t *configs.Table) bool { return t.Name == name })
}
