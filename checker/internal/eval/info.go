package eval

import (
	"context"
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/funcs"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/lang"
)

// Signatures returns, by its name, how each function is called.
func Signatures() map[string]string {
	signatures := map[string]string{"try": "try(expressions...)", "can": "can(expression)"}
	library := funcs.NewLibrary(nil, nil, nil)
	for _, name := range library.Names() {
		signatures[name] = library.Lookup(name).Signature()
	}
	return signatures
}

// Columns returns the headers of each table that could be read, by the table's name.
func (e *Evaluator) Columns() map[string][]string {
	columns := map[string][]string{}
	for _, d := range e.declared {
		if t := d.value.AsTable(); t != nil && d.table != nil {
			for _, column := range t.Data().Columns() {
				columns[d.name.label] = append(columns[d.name.label], column.Name())
			}
		}
	}
	return columns
}

// Previews returns the beginning of each known variable and local, by its reference.
func (e *Evaluator) Previews() map[string]string {
	const longest = 200
	previews := map[string]string{}
	for _, d := range e.declared {
		if d.table == nil && d.value.Kind() != value.Unknown {
			previews[d.name.String()] = d.value.Preview(longest)
		}
	}
	return previews
}

// Ask evaluates a text that is no part of the model, with a fresh allowance of work, and prints its value.
// A reference to elements is printed as whatever describe makes of it.
func (e *Evaluator) Ask(
	ctx context.Context, source string, describe func(value.Member) (value.Value, *value.Fault),
) (string, lang.Diagnostics) {
	expr, diagnostics := e.config.ParseExpression("<console>", source)
	if diagnostics.HasErrors() {
		return "", diagnostics
	}
	e.reports = reports{}
	e.meter.Restart(ctx)
	v := e.Root().run((&compiler{Evaluator: e}).program(expr))
	var printed string
	var fault *value.Fault
	if v.Kind() == value.Reference {
		v, fault = describe(v.Member())
	}
	if fault == nil {
		printed, fault = e.meter.Print(v)
	}
	if !e.Root().Reject(expr, fault) && !v.IsWhollyKnown() && len(e.reports.list) == 0 {
		e.reportUnknown(expr)
	}
	diagnostics = e.reports.diagnostics()
	diagnostics.Sort()
	return printed, diagnostics
}

func (e *Evaluator) reportUnknown(expr hcl.Expression) {
	d := lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidValue, Range: rangeOf(expr),
		Summary: "The value is not known",
		Detail:  "It depends on a part of the model that has an error. `blmc lint` lists the errors.",
	}
	if len(e.unset) > 0 {
		d.Code = lang.CodeMissingVariable
		d.Detail = fmt.Sprintf("It may depend on %s, which has no value. Start the console again, and %s",
			e.unset[0].name, howToSet(e.unset[0].name.label))
	}
	e.Report(d)
}
