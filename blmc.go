// Package blmc solves a model in one call, as `blmc solve` does. See [Solve].
//
// A program that needs more control calls the stages itself:
//
//  1. [github.com/blm-lang/blmc/parser.Load] reads the files into declarations.
//  2. [github.com/blm-lang/blmc/checker.Check] evaluates them into a checked model.
//  3. [github.com/blm-lang/blmc/lower.Lower] scales the model to an integer instance.
//  4. [github.com/blm-lang/blmc/engine.Solve] finds the best selection.
//
// A program whose costs and profits are already integers needs only the last.
package blmc

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/conflict"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
	"github.com/blm-lang/blmc/parser"
)

// Options are the inputs to [Solve] that are not in the model's files. The zero value asks for a proven optimum.
type Options struct {
	Variables map[string]string // by name, each as the text of a --var flag
	Epsilon   float64           // as --epsilon
}

// Result is a solved model. Selected holds indexes into Model.Elements.
type Result struct {
	lower.Answer
	Model       *lang.Model
	Diagnostics lang.Diagnostics // the warnings, and the errors if Solve fails because of them
}

// Solve finds the best selection of a model file or directory. Among equally good
// ones it keeps the one in the model's lock file. It writes no file, and ignores the environment.
//
// A model that is invalid or infeasible is an error, and the result then holds only Diagnostics.
// If the context ends during the search, or the search needs more than 4 GiB, there is no error:
// Status says so, and the selection is the best so far, or Missing.
func Solve(ctx context.Context, path string, options Options) (Result, error) {
	var variables []checker.Variable
	for _, name := range slices.Sorted(maps.Keys(options.Variables)) {
		variables = append(variables, checker.Variable{Name: name, Text: options.Variables[name]})
	}
	config, parsed := parser.Load(path, parser.Options{})
	model, checked := checker.Check(ctx, config, checker.Options{Variables: variables})
	diags := slices.Concat(checker.Silence(config, parsed), checked)
	if model == nil || diags.HasErrors() {
		return Result{Diagnostics: diags}, cmp.Or(diags.Err(), ctx.Err())
	}
	program, lowered := lower.Lower(model)
	start, locked := recorded(configs.Open(config), model)
	diags = slices.Concat(diags, checker.Silence(config, lowered), locked)
	if diags.HasErrors() {
		return Result{Diagnostics: diags}, diags.Err()
	}
	settings := engine.Options{Epsilon: options.Epsilon, MemoryLimit: decide.DefaultMemoryLimit, Start: start}
	solution, err := decide.Solve(ctx, program.Instance, settings)
	switch {
	case err != nil:
		return Result{Diagnostics: diags}, err
	case solution.Status == engine.Infeasible:
		found, err := conflict.Find(ctx, program, program.Instance, settings)
		if err == nil {
			diags = append(diags, infeasible(model, found.Rules))
		}
		return Result{Diagnostics: diags}, cmp.Or(err, diags.Err())
	}
	return Result{program.Answer(solution), model, diags}, nil
}

// recorded returns the elements that the model's lock file selects, if it has one.
func recorded(config *configs.Config, model *lang.Model) ([]int, lang.Diagnostics) {
	name := lockfile.Name(config.File)
	if _, err := os.Lstat(filepath.Join(config.Dir, name)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return lockfile.Recorded(model, name, lockfile.MaxSize, config.ReadFile)
}

// infeasible points at each of the rules that conflict.
func infeasible(model *lang.Model, rules []measure.Rule) lang.Diagnostic {
	const mostNamed = 10
	names, places := make([]string, len(rules)), make([]lang.Related, len(rules))
	for k, rule := range rules {
		names[k] = rule.Metric(model).Address + " (" + rule.Argument() + ")"
		places[k] = lang.Related{Message: names[k], Range: rule.Bound(model).Range}
	}
	return lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInfeasible, Summary: "No selection meets every rule",
		Detail: "These cannot all hold: " + text.List(names, mostNamed) + ".", Range: places[0].Range, Related: places[1:],
	}
}
