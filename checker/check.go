// Package checker turns a model's declarations into a checked model: it
// evaluates them, fills the groups, and verifies that the groups are laminar
// and that their bounds can be met.
package checker

import (
	"context"
	"sync"

	"github.com/blm-lang/blmc/checker/internal/constraints"
	"github.com/blm-lang/blmc/checker/internal/elements"
	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/groups"
	"github.com/blm-lang/blmc/checker/internal/lint"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// Options are the inputs to [Check] that are not in the model's files.
type Options struct {
	// Environment holds NAME=VALUE entries, as from os.Environ. Those that begin with
	// BLM_VAR_ set variables. They outrank defaults, and *.auto.blmvars files outrank them.
	Environment []string
	// Variables outrank all other sources, and a later one outranks an earlier one.
	Variables []Variable
	// Tables holds, by a table's name, the file or pattern to read in place of its path. It is relative to the
	// working directory, and may be of another format. Here and in Variables, "-" is [parser.Options.Stdin].
	Tables map[string]string
	// Require and Exclude hold element addresses, or keys or names that only one element or block has.
	// Options may follow, as in P12@quarter=Q1. They replace what the model says of those elements.
	Require, Exclude []string
	// Lint adds the warnings of `blmc lint`, and lets a variable go without a value:
	// what depends on it is left unchecked.
	Lint bool
	// AllowCrossing accepts groups that are not laminar.
	AllowCrossing bool
	// AllowInfeasible returns the model even so, if its only errors say that it is infeasible.
	AllowInfeasible bool
	// Info, if set, is filled in as far as errors allow.
	Info *Info
	// Limit, if set, replaces the budget's limit. It is a number or a quantity, read as a group's limit would be.
	Limit string
	// Scenario, if set, names the scenario block to check the model under. Variables, Require, Exclude
	// and Limit outrank it.
	Scenario string
}

// Variable is one --var or --var-file flag.
type Variable struct {
	// Name and Text are the two sides of NAME=VALUE. As in Terraform, Text is taken
	// literally unless the variable is declared with a collection type or `any`.
	Name, Text string
	// File, if set, is a file of assignments, relative to the working directory. Name and Text are then unused.
	File string
}

// Check evaluates and verifies a model. The config may have had syntax errors, and the
// diagnostics, which are sorted, do not repeat them.
//
// The model is nil if there is an error, if ctx ends first, or if under
// [Options.Lint] the model depends on a variable that has no value.
func Check(ctx context.Context, config *parser.Config, options Options) (*lang.Model, lang.Diagnostics) {
	return check(ctx, configs.Open(config), options, false)
}

// check is [Check], which for a widened model keeps the options that [lang.Model.Widen] describes.
func check(
	ctx context.Context, declared *configs.Config, options Options, widened bool,
) (*lang.Model, lang.Diagnostics) {
	inputs := make([]eval.Input, len(options.Variables))
	for i, variable := range options.Variables {
		inputs[i] = eval.Input(variable)
	}
	evaluator := eval.New(ctx, declared, eval.Options{
		Environment: options.Environment, Inputs: inputs, Tables: options.Tables,
		Scenario: options.Scenario, AllowUnset: options.Lint,
	})
	builder := elements.NewBuilder(evaluator, declared, widened)
	outline := groups.Declare(declared, evaluator, builder)
	set := builder.Finish(options.Require, options.Exclude)
	set.OverrideLimit(options.Limit)
	set.ReadKeepWithin()
	v := &verifier{config: declared, options: options, evaluator: evaluator, set: set}
	v.filled = outline.Fill(set)
	v.made = constraints.Make(declared.Constraints, evaluator, set)
	if options.Info != nil {
		*options.Info = Info{
			Columns: evaluator.Columns(), Values: evaluator.Previews(), Dropped: set.Dropped,
			Evaluate: func(ctx context.Context, expression string) (string, lang.Diagnostics) {
				return evaluator.Ask(ctx, expression, set.Describe)
			},
		}
	}
	if ctx.Err() != nil {
		return nil, nil
	}
	model, diagnostics := v.verify()
	if model != nil && set.Narrowed {
		model.Widen = widener(ctx, declared, options, len(model.Elements))
	}
	return model, diagnostics
}

// widener returns [lang.Model.Widen]. That may be called after ctx has ended, and the limit on its size keeps it short.
func widener(ctx context.Context, declared *configs.Config, options Options, entries int) func() *lang.Model {
	if entries > elements.MaxWidened {
		return func() *lang.Model { return nil }
	}
	options.Lint, options.Info = false, nil
	options.AllowInfeasible = true
	return sync.OnceValue(func() *lang.Model {
		model, _ := check(context.WithoutCancel(ctx), declared, options, true)
		return model
	})
}

// Silence returns the diagnostics less the warnings that the model's ignore comments
// cover. [Check] has done so for its own; this is for those of the other stages.
func Silence(config *parser.Config, diagnostics lang.Diagnostics) lang.Diagnostics {
	kept, _ := lint.Silence(configs.Open(config), diagnostics)
	return kept
}
