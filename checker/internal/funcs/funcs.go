// Package funcs is the function library, under Terraform's names and with its behaviour.
//
// go-cty does the work of formatdate, timeadd, title and strrev, counts and cuts characters in text
// that is not ASCII, and prints format's rarer verbs. Every other function is written here, because
// go-cty's compute in binary floating point, walk every argument on every call, and cannot be metered.
// Each function pays its meter before it works, so none can be made to run long or build much.
package funcs

import (
	"maps"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text/date"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// ReadFile returns the text of a file whose name is written at the given place.
type ReadFile func(name string, at lang.Range) (string, *value.Fault)

// Dates returns how the dates in a column are read, or nil for a nil column.
type Dates func(*table.Column) *date.Column

// Library is the functions of one evaluation, with what they share.
type Library struct {
	functions  map[string]*Function
	quantities *value.Quantities
	readFile   ReadFile
	dates      Dates
	patterns   map[string]*pattern
	// commaColumns holds the result of CommaInText for each column that was asked.
	commaColumns map[*table.Column]func(row int) bool
}

// NewLibrary returns the functions, which charge their work to the meter of the quantities.
func NewLibrary(quantities *value.Quantities, readFile ReadFile, dates Dates) *Library {
	l := &Library{
		functions:  map[string]*Function{},
		quantities: quantities,
		readFile:   readFile,
		patterns:   map[string]*pattern{},
	}
	l.dates = dates
	l.commaColumns = map[*table.Column]func(row int) bool{}
	for _, family := range [][]Function{
		numberFunctions(), stringFunctions(), formatFunctions(), regexFunctions(),
		listFunctions(), mapFunctions(), setFunctions(), conversionFunctions(), encodingFunctions(),
		tableFunctions(),
	} {
		for i := range family {
			l.functions[family[i].name] = &family[i]
		}
	}
	return l
}

// Lookup returns the function with the given name, or nil.
func (l *Library) Lookup(name string) *Function { return l.functions[name] }

// Names lists the functions in order.
func (l *Library) Names() []string { return slices.Sorted(maps.Keys(l.functions)) }

// Function is one function of the library.
type Function struct {
	name       string
	parameters []parameter
	run        func(*Call) (value.Value, *value.Fault)
	// shallow marks a function that only moves items about, and so works though some are unknown.
	shallow bool
}

func define(name string, run func(*Call) (value.Value, *value.Fault), parameters ...parameter) Function {
	return Function{name: name, parameters: parameters, run: run}
}

func (f Function) structural() Function {
	f.shallow = true
	return f
}

// Signature returns how the function is called, as in "lookup(map, key, [default])".
func (f *Function) Signature() string {
	names := make([]string, len(f.parameters))
	for i, p := range f.parameters {
		names[i] = p.name
		switch {
		case p.repeats:
			names[i] += "..."
		case p.optional:
			names[i] = "[" + p.name + "]"
		}
	}
	return f.name + "(" + strings.Join(names, ", ") + ")"
}

// CheckCount returns the fault of calling the function with n arguments, if that is one.
func (f *Function) CheckCount(n int) *value.Fault {
	summary := ""
	switch {
	case n < len(f.parameters) && !f.parameters[n].optional:
		summary = "Too few arguments"
	case n > len(f.parameters) && !f.parameters[len(f.parameters)-1].repeats:
		summary = "Too many arguments"
	default:
		return nil
	}
	return value.Faultf(lang.CodeInvalidValue, summary, "Call it as %s.", f.Signature())
}

// Call is one place where a function is called. It is used again for each evaluation.
type Call struct {
	// Args are the arguments of the next Run, which converts them in place.
	Args []value.Value
	// EndsWithEmptyText says that the last argument is written as "", which coalesce then takes as its fallback.
	EndsWithEmptyText bool

	*value.Meter
	library  *Library
	function *Function
	ranges   []lang.Range
}

// NewCall prepares to call a function with arguments that are written at the given ranges.
func (l *Library) NewCall(f *Function, ranges []lang.Range) *Call {
	return &Call{Meter: l.quantities.Meter, library: l, function: f, ranges: ranges}
}

// Run calls the function. The result is unknown if it depends on an unknown argument.
func (c *Call) Run() (value.Value, *value.Fault) {
	if fault := c.function.CheckCount(len(c.Args)); fault != nil {
		return value.Value{}, fault
	}
	const stepsToConvert = 500 // at most, since long text is not read as a number
	known := true
	for i := range c.Args {
		arg := &c.Args[i]
		known = known && arg.Kind() != value.Unknown && (c.function.shallow || arg.IsWhollyKnown())
		if arg.Kind() == value.String {
			c.Charge(min(arg.Weight(), stepsToConvert))
		}
		p := &c.function.parameters[min(i, len(c.function.parameters)-1)]
		if fault := p.convert(arg); fault != nil {
			return value.Value{}, c.blame(i, fault)
		}
	}
	if fault := c.Spend(4 + 3*len(c.Args)); fault != nil || !known {
		return value.OfUnknown(), fault
	}
	result, fault := c.function.run(c)
	if fault != nil && fault.Culprit.Kind() == value.Unknown {
		return value.OfUnknown(), nil
	}
	return result, fault
}

// blame places a fault, which may be nil, at an argument.
func (c *Call) blame(i int, fault *value.Fault) *value.Fault {
	if fault == nil {
		return nil
	}
	return fault.At(c.ranges[min(i, len(c.ranges)-1)])
}

// reject returns the fault of an argument that the function cannot work with.
func (c *Call) reject(i int, format string, arguments ...any) (value.Value, *value.Fault) {
	return value.Value{}, c.blame(i, c.Args[i].Invalid("Invalid argument to "+c.function.name, format, arguments...))
}

// fail returns the fault of the call as a whole.
func (c *Call) fail(format string, arguments ...any) (value.Value, *value.Fault) {
	return value.Value{}, value.Faultf(lang.CodeInvalidValue, "Call to "+c.function.name+" failed",
		format, arguments...)
}

// text returns an argument that its parameter has made a string.
func (c *Call) text(i int) string {
	s, _ := c.Args[i].AsString()
	return s
}

// whole returns an argument that its parameter has found to be a whole number.
func (c *Call) whole(i int) int {
	n, _ := c.Args[i].AsInt()
	return n
}

// texts returns the items of a sequence argument as strings.
func (c *Call) texts(i int) ([]string, *value.Fault) {
	fault := c.Spend(2*c.Args[i].Len() + c.Args[i].Weight())
	if fault != nil {
		return nil, fault
	}
	texts := make([]string, c.Args[i].Len())
	for j, item := range c.Args[i].Items() {
		texts[j], fault = item.AsString()
		if fault != nil {
			return nil, c.blame(i, fault)
		}
	}
	return texts, nil
}
