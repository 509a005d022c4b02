// Package eval evaluates a model's expressions.
//
// Each expression is compiled once, from HCL's syntax tree into closures over exact
// values (compile.go). Compiling finds every misspelled name, even in code that never runs.
// Variables, locals and tables are then evaluated in the order of their references
// (declaration.go). After that, a [Scope] evaluates the arguments of the other blocks.
//
// A fault ([value.Fault]) is an error that is not yet a diagnostic, since try() may still catch it.
// It is "placed" once it has a source range, and reported once, where it arises. Its result
// is unknown, and so is all that is computed from it, which keeps follow-on errors away.
//
// All work is counted in steps by one [value.Meter]. See docs/limits.md.
package eval

import (
	"context"
	"slices"
	"sync"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/funcs"
	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Options say where the values of variables come from.
type Options struct {
	Environment []string // NAME=VALUE
	Inputs      []Input  // in rising precedence
	Scenario    string   // the scenario to evaluate under, or ""; its variables rank just below Inputs
	// Tables holds, by name, the files to read in place of those that table blocks name.
	Tables map[string]string
	// AllowUnset makes a variable with no value unknown, with a warning, in place of an error.
	AllowUnset bool
}

// Input is a value for a variable from the command line, or a file of them.
type Input struct{ Name, Text, File string }

// Evaluator holds the state of one evaluation of a model. It is not safe for concurrent use.
type Evaluator struct {
	// Instances, once set, gives the keys of an element block, so that expressions can
	// go through them. It returns false if they are not all known.
	Instances func(block string) ([]string, bool)

	config  *configs.Config
	meter   *value.Meter
	library *funcs.Library // built on first use
	reports reports

	quantities      value.Quantities
	calendarUnknown bool // see [Evaluator.setCalendar]
	suggester       text.Suggester

	declarations map[name]*declaration
	declared     []*declaration              // in source order
	elements     map[string]*configs.Element // see [Evaluator.elementBlocks]
	programs     map[hcl.Expression]*program
	selectors    map[selectorSource]*selector.Selector
	anyTable     bool                           // whether one has been loaded
	dates        map[*table.Column]*date.Column // see [Evaluator.Dates]
	numeric      numericNames                   // see [Evaluator.readsAsNumber]
	numericOnce  sync.Once
	givenTables  map[string]string // see [Options.Tables]
	filesRead    map[string]bool
	earned       int // the steps that files have added to the meter; see [Evaluator.noteReading]

	scenarios []*Scenario
	scenario  *Scenario // the one that is chosen, or nil

	// scope is the instance whose argument is being evaluated. Compiled code reads each.key and each.value from here.
	scope Scope
	// each holds no values. Its version rises with every evaluation, which tells remembered parts that
	// scope may have changed.
	each  binding
	spare int            // what is left of maxFreeSteps
	unset []*declaration // the variables with no value, under [Options.AllowUnset]
}

// New evaluates a model's variables, locals and tables, and checks the references of all its expressions.
func New(ctx context.Context, config *configs.Config, options Options) *Evaluator {
	e := &Evaluator{
		config:       config,
		meter:        value.NewMeter(ctx),
		declarations: map[name]*declaration{},
		programs:     map[hcl.Expression]*program{},
		selectors:    map[selectorSource]*selector.Selector{},
		dates:        map[*table.Column]*date.Column{},
		filesRead:    map[string]bool{},
		spare:        maxFreeSteps,
	}
	e.quantities.Meter = e.meter
	e.declare()
	e.chooseScenario(options.Scenario)
	e.assignVariables(options)
	e.replaceTables(options.Tables)
	e.setCalendar()
	later := e.validateVariables()
	for _, d := range e.declared {
		e.resolve(d)
	}
	for _, d := range later {
		e.validate(d)
	}
	e.compileBlocks()
	return e
}

// Root returns the scope at the top level of the model, where there is no `each`.
func (e *Evaluator) Root() Scope { return Scope{Evaluator: e} }

// Meter returns the meter that all evaluation is charged to.
func (e *Evaluator) Meter() *value.Meter { return e.meter }

// Quantities returns the reader of the model's amounts.
func (e *Evaluator) Quantities() *value.Quantities { return &e.quantities }

// Suggester returns what all the model's "Did you mean" advice comes from.
func (e *Evaluator) Suggester() *text.Suggester { return &e.suggester }

// Spend accounts for work that is about to be done, in the steps of [value.MaxSteps]. It returns
// false once the limit is passed, which it reports, or the context has ended.
func (e *Evaluator) Spend(steps int, at lang.Range) bool {
	fault := e.meter.Spend(steps)
	if fault != nil {
		e.Root().ReportFault(fault.At(at))
	}
	return fault == nil
}

// Poll is [Evaluator.Spend] for work that another limit bounds. The steps are given back,
// and are spent only so that the meter looks at its context now and then.
func (e *Evaluator) Poll(steps int, at lang.Range) bool {
	e.meter.Allow(steps)
	return e.Spend(steps, at)
}

// Stopped reports whether evaluation has been cut short, by its limit or by the context.
// Every value is then unknown.
func (e *Evaluator) Stopped() bool { return e.meter.Stopped() }

// Used reports whether anything refers to a variable, local or table, apart from a variable's own validation.
// A selector that is not a literal counts only once it has been evaluated.
func (e *Evaluator) Used(kind configs.Kind, label string) bool {
	d := e.declarations[name{kind, label}]
	return d != nil && d.used
}

// Diagnostics returns what has been reported so far, in no particular order.
func (e *Evaluator) Diagnostics() lang.Diagnostics {
	return slices.Concat(e.reports.diagnostics(), e.skippedChecks(), e.mixedDurations())
}

func (e *Evaluator) functions() *funcs.Library {
	if e.library == nil {
		e.library = funcs.NewLibrary(&e.quantities, e.readFile, e.Dates)
	}
	return e.library
}

// readFile lets `try` catch a file that is missing, but not one that is forbidden or too large.
func (e *Evaluator) readFile(path string, at lang.Range) (string, *value.Fault) {
	path = e.config.From(at, path)
	data, diagnostics := e.config.ReadFile(path, value.MaxText, at)
	if len(diagnostics) == 0 {
		e.noteReading(path, len(data))
		return string(data), nil
	}
	d := diagnostics[0]
	fault := value.Faultf(d.Code, d.Summary, "%s", d.Detail)
	fault.Certain = d.Code != lang.CodeUnreadableFile
	return "", fault
}

// noteReading reports whether a file is read for the first time. Only then does it add
// to the work that expressions may do, so that naming one file many times gains nothing.
func (e *Evaluator) noteReading(path string, size int) (isFirst bool) {
	filename := e.config.Filename(path)
	if e.filesRead[filename] {
		return false
	}
	e.filesRead[filename] = true
	e.earn(size)
	return true
}

// earn adds to the work that expressions may do, for so many bytes of data.
func (e *Evaluator) earn(size int) {
	steps := min(value.StepsPerFileByte*size, value.MaxSteps-e.earned)
	e.earned += steps
	e.meter.Allow(steps)
}

func rangeOf(expr hcl.Expression) lang.Range { return syntax.Range(expr.Range()) }
