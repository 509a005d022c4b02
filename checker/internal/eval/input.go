package eval

import (
	"strings"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const environmentPrefix = "BLM_VAR_"

// input is a value that is given for a variable: an expression from a file, or else text.
type input struct {
	expr   hcl.Expression
	text   string
	source string // what to call the text's place, such as "<--var weeks>"
}

// gatherInputs returns the input of highest precedence for each variable.
// It is not complete if a file of them could not be read.
func (e *Evaluator) gatherInputs(options Options) (inputs map[string]input, complete bool) {
	inputs, complete = map[string]input{}, true
	for _, entry := range options.Environment {
		key, text, _ := strings.Cut(entry, "=")
		if label, found := strings.CutPrefix(key, environmentPrefix); found {
			inputs[label] = input{text: text, source: "<" + key + ">"}
		}
	}
	e.addAssignments(inputs, e.config.AutoVariables)
	if e.scenario != nil {
		for _, assignment := range e.scenario.Block.Assignments {
			inputs[assignment.Name] = input{expr: assignment.Value}
		}
	}
	for _, given := range options.Inputs {
		if given.File != "" {
			assignments, diagnostics := e.config.ReadVariableFile(given.File)
			complete = e.reportAll(diagnostics) && complete
			e.addAssignments(inputs, assignments)
			continue
		}
		inputs[given.Name] = input{text: given.Text, source: "<--var " + given.Name + ">"}
		if detail := e.undeclaredInput(given.Name); detail != "" {
			e.Report(lang.Diagnostic{
				Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "Unknown variable", Detail: detail,
				Range: e.AddText("<--var "+given.Name+">", given.Name+"="+given.Text),
			})
		}
	}
	return inputs, complete
}

// addAssignments only warns of an undeclared variable, as Terraform does: one file may serve several models.
func (e *Evaluator) addAssignments(inputs map[string]input, assignments []configs.Assignment) {
	for _, a := range assignments {
		inputs[a.Name] = input{expr: a.Value}
		if detail := e.undeclaredInput(a.Name); detail != "" {
			e.Report(lang.Diagnostic{
				Severity: lang.Warning, Code: lang.CodeUndeclaredVariable, Summary: "Value for an undeclared variable",
				Detail: detail, Range: a.NameRange,
			})
		}
	}
}

// undeclaredInput explains that the model has no such variable, or returns "" if it may have.
func (e *Evaluator) undeclaredInput(label string) string {
	if e.declarations[name{configs.KindVariable, label}] != nil || e.config.Missed.Mentions(label) {
		return ""
	}
	return "The model declares no variable named " + text.Quote(label) + "." +
		e.suggester.Suggest(label, "It declares", func() []string { return e.names(configs.KindVariable) })
}

// AddText makes text from the command line a source that diagnostics can point into, and returns its range.
func (e *Evaluator) AddText(source, text string) lang.Range {
	text = strings.ToValidUTF8(text, "\uFFFD")
	e.config.AddSource(source, text)
	line, _, _ := strings.Cut(text, "\n")
	return lang.Range{
		Filename: source,
		Start:    lang.Pos{Line: 1, Column: 1},
		End:      lang.Pos{Line: 1, Column: 1 + utf8.RuneCountInString(line), Byte: len(line)},
	}
}

// readText gives text the meaning that Terraform does: it is taken literally, unless the
// variable's type is a collection or `any`. A quantity needs no quotes even so, and an amount
// such as 3.5k or $1,200 may be given for a number.
func (e *Evaluator) readText(v *variable, given input) (value.Value, lang.Range) {
	at := e.AddText(given.source, given.text)
	literal, fault := e.meter.NewString(strings.ToValidUTF8(given.text, "\uFFFD"))
	if fault != nil {
		e.Root().ReportFault(fault.At(at))
		return value.OfUnknown(), at
	}
	amount, unit, notQuantity := literal.AsQuantity()
	switch t := v.constraint; {
	case t != nil && t.Kind == value.Number && notQuantity == nil && unit.Dimension == lang.Money:
		return value.OfMoney(amount, unit.Symbol), at
	case t != nil && t.Kind == value.Number && notQuantity == nil && unit.Dimension == lang.Plain:
		return value.OfNumber(amount), at
	case v.Type == nil, t != nil && (t.Kind == value.String || t.Kind == value.Number || t.Kind == value.Bool):
		return literal, at
	case t == nil && notQuantity == nil && unit.Dimension != lang.Plain:
		return literal, at
	}
	expr, diagnostics := e.config.ParseExpression(given.source, given.text)
	if !e.reportAll(diagnostics) {
		return value.OfUnknown(), at
	}
	return e.constant(expr, "A variable's value"), at
}

// constant evaluates an expression that may not refer to anything.
func (e *Evaluator) constant(expr hcl.Expression, what string) value.Value {
	if json, isJSON := expr.(*syntax.JSONValue); isJSON {
		return e.jsonValue(json)
	}
	return e.Root().run((&compiler{Evaluator: e, constantsOnly: what}).program(expr))
}
