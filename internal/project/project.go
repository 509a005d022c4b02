// Package project takes a model from its files to an engine instance, and leads
// from there back to the files as the user sees them.
package project

import (
	"context"
	"slices"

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
	// SharedVariables says that the --var flags serve several models, each of which takes those it declares.
	SharedVariables bool
}

// Project is a model after parsing, checking and lowering.
type Project struct {
	Parsed      *parser.Config
	Config      *configs.Config // what Parsed declares
	Model       *lang.Model     // nil after an error, or where lint lacked a variable
	Program     *lower.Program  // nil where Model is
	Diagnostics lang.Diagnostics
	Sources     Sources

	infeasible *lang.Model // in place of Model, where the errors say only that it is infeasible
}

// Load runs every stage that precedes a solve on a model file or directory.
func Load(ctx context.Context, path string, options Options) *Project {
	config, parsed := parser.Load(path, options.Parser)
	declared := configs.Open(config)
	p := &Project{Parsed: config, Config: declared, Sources: sourcesOf(path, declared)}
	if options.SharedVariables {
		options.Checker.Variables = slices.DeleteFunc(slices.Clone(options.Checker.Variables),
			func(v checker.Variable) bool { return !p.Takes(v) })
	}
	options.Checker.AllowInfeasible = true
	model, checked := checker.Check(ctx, config, options.Checker)
	p.Diagnostics = slices.Concat(checker.Silence(config, parsed), checked)
	if model != nil && !p.Diagnostics.HasErrors() {
		program, lowered := lower.Lower(model)
		p.Diagnostics = append(p.Diagnostics, checker.Silence(config, lowered)...)
		if program != nil {
			p.Model, p.Program = model, program
		}
	} else if !parsed.HasErrors() {
		p.infeasible = model
	}
	p.Diagnostics.Sort()
	return p
}

// Declarations parses a model as far as its errors allow, and does no more.
func Declarations(path string, options parser.Options) *configs.Config {
	config, _ := parser.Load(path, options)
	return configs.Open(config)
}

// AsInfeasible returns the project with its Model and Program, if its errors
// say only that it is infeasible, and otherwise nil. It may be called on nil.
func (p *Project) AsInfeasible() *Project {
	if p != nil && p.Program != nil && p.Diagnostics.HasErrors() { // a search has added the error
		return p
	}
	if p == nil || p.infeasible == nil {
		return nil
	}
	// Lowering refuses a limit that rounded costs cannot meet, so it is shown one that affords everything.
	ample := *p.infeasible
	for i := range ample.Elements {
		ample.Budget.Limit = ample.Budget.Limit.Add(ample.Elements[i].Cost).Round(0, lang.Up)
	}
	program, _ := lower.Lower(&ample)
	if program == nil {
		return nil
	}
	program.Model, program.Instance.Budget = p.infeasible, program.Budget(p.infeasible.Budget.Limit)
	return &Project{Parsed: p.Parsed, Config: p.Config, Model: p.infeasible, Program: program, Diagnostics: p.Diagnostics, Sources: p.Sources}
}

// Takes reports whether the model has a use for a --var or --var-file flag.
func (p *Project) Takes(flag checker.Variable) bool {
	return flag.File != "" || p.Config.Missed.Mentions(flag.Name) ||
		slices.ContainsFunc(p.Config.Variables, func(v *configs.Variable) bool { return v.Name == flag.Name })
}
