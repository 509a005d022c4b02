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
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Options are the inputs to [Solve] that are not in the model's files. The zero value asks for a proven optimum.
type Options struct {
	Variables map[string]string // by name, each as the text of a --var flag
	Epsilon   float64           // as --epsilon
	Scenario  string            // as --scenario
	// Require and Exclude force elements in and out, as --require and --exclude do.
	Require, Exclude []string
	// Limit replaces the budget's limit, as --limit does. It is a number or a quantity, such as "8h".
	Limit string
	// TimeLimit stops the search after this long. With 0, only the context does.
	TimeLimit time.Duration
	// MemoryLimit is the most bytes that the search may hold. It is 4 GiB if 0, and there is none if it is negative.
	MemoryLimit int64
}

// Result is a solved model. Selected holds indexes into Model.Elements.
type Result struct {
	lower.Answer
	Model       *lang.Model
	Diagnostics lang.Diagnostics // the warnings, and the errors if Solve fails because of them
	// Rounded says that some numbers lost digits, so that Status holds only for the rounded ones.
	Rounded bool
}

// Solve finds the best selection of a model file or directory. Among equally good
// ones it keeps the one in the model's lock file, and it follows the budget's keep_within.
// It writes no file, and ignores the environment.
//
// A model that is invalid or infeasible is an error. The result then has no Model, its selection is
// Missing, and its Diagnostics are those of `blmc solve --json`. Its Status is [engine.Infeasible]
// if that is the reason, and otherwise [engine.Stopped].
//
// If the context ends during the search, or the search reaches a limit, there is no error:
// Status says so, and the selection is the best so far, or Missing.
func Solve(ctx context.Context, path string, options Options) (Result, error) {
	limits, err := options.limits()
	if err != nil {
		return failed(engine.Stopped, nil, err)
	}
	loaded := project.Load(ctx, path, project.Options{Checker: options.settings()})
	p := loaded.ForQuestions()
	if p == nil {
		return failed(engine.Stopped, loaded.Diagnostics, ctx.Err())
	}
	if problems := p.Lock().Problems; problems != nil {
		diagnostics := p.Diagnostics
		for _, problem := range problems {
			diagnostics = append(diagnostics, problem.Diagnostic)
		}
		return failed(engine.Stopped, diagnostics, nil)
	}
	run := decide.Start(ctx, p.Program, limits)
	defer run.End()
	result, err := decide.Shown(run, p, decide.AllOfTheTime, decide.Steadiness{})
	switch {
	case err != nil:
		return failed(engine.Stopped, p.Diagnostics, err)
	case result.IsInfeasible():
		const all, forProgram = false, true
		why := report.Result{Result: result}.InfeasibleErrors(all, forProgram)
		return failed(engine.Infeasible, append(p.Warnings(), why...), nil)
	}
	return Result{Answer: result.Answer, Model: p.Model, Diagnostics: p.Diagnostics, Rounded: p.Program.Rounded}, nil
}

// failed returns a result without a selection. Its error is that of the diagnostics, if they have one.
func failed(status engine.Status, diagnostics lang.Diagnostics, err error) (Result, error) {
	return Result{
		Answer:      lower.Answer{Status: status, Missing: true},
		Diagnostics: diagnostics,
	}, cmp.Or(diagnostics.Err(), err)
}

func (o Options) settings() checker.Options {
	settings := checker.Options{Scenario: o.Scenario, Require: o.Require, Exclude: o.Exclude, Limit: o.Limit}
	for _, name := range slices.Sorted(maps.Keys(o.Variables)) {
		settings.Variables = append(settings.Variables, checker.Variable{Name: name, Text: o.Variables[name]})
	}
	return settings
}

func (o Options) limits() (decide.Limits, error) {
	epsilon, err := lang.ParseNumber(strconv.FormatFloat(o.Epsilon, 'e', -1, 64))
	if err != nil || o.Epsilon < 0 || o.Epsilon >= 1 {
		return decide.Limits{}, fmt.Errorf("blmc: Epsilon is %v, but must be from 0 to below 1", o.Epsilon)
	}
	memory := max(0, cmp.Or(o.MemoryLimit, decide.DefaultMemoryLimit))
	return decide.Limits{Epsilon: epsilon, Time: o.TimeLimit, Memory: memory}, nil
}
