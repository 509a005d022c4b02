package eval

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/selector"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// comparisonsPerStep is how many of a selector's comparisons take as long as one step of evaluation.
const comparisonsPerStep = 4

// selectorSource identifies a selector: an expression in a repeated block can give many.
type selectorSource struct {
	expr hcl.Expression
	text string
}

// Filter evaluates a where argument and returns those of the given rows that it matches.
// It is not given if it is null.
func (s Scope) Filter(where hcl.Expression, rows *selector.Rows, among []int32) (matches []int32, given, ok bool) {
	parsed, given, ok := s.selector(where)
	if parsed == nil {
		return nil, given, ok
	}
	matches, ok = parsed.Filter(rows, among, selectorScope{s})
	return matches, true, ok
}

// selector evaluates and parses a where argument. The result is nil if it is not given or not ok.
func (s Scope) selector(expr hcl.Expression) (parsed *selector.Selector, given, ok bool) {
	text, given, ok := s.Text(expr)
	if !given || !ok {
		return nil, given, ok
	}
	const stepsToStart, stepsPerByte = 500, 30
	parsed, seen := s.selectors[selectorSource{expr, text}]
	if !seen && s.Spend(stepsToStart+stepsPerByte*len(text), rangeOf(expr)) {
		parsed = s.parseSelector(expr, text)
		s.selectors[selectorSource{expr, text}] = parsed
	}
	return parsed, true, parsed != nil
}

func (e *Evaluator) parseSelector(expr hcl.Expression, text string) *selector.Selector {
	source, _ := e.config.Source(expr.Range().Filename)
	parsed, diagnostics := selector.Parse(text, expr, source)
	if e.reportAll(diagnostics) {
		e.readsOf(parsed.References()...) // so that they count as used, though no row is tested
	}
	return parsed
}

// selectorScope is a Scope as a [selector.Environment].
type selectorScope struct{ Scope }

func (s selectorScope) Spend(steps int, at lang.Range) bool {
	return s.Scope.Spend(1+steps/comparisonsPerStep, at)
}

func (s selectorScope) Reference(reference hcl.Expression) (selector.Value, bool) {
	v, at := s.Value(reference), rangeOf(reference)
	if !v.IsWhollyKnown() || !s.Scope.Spend(v.Weight(), at) {
		return selector.Value{}, false
	}
	converted, fault := s.operandOf(v)
	if v.IsSequence() {
		converted, fault = selector.Value{Kind: selector.List, Items: make([]selector.Value, v.Len())}, nil
		for i := 0; i < v.Len() && fault == nil; i++ {
			converted.Items[i], fault = s.operandOf(v.At(i))
		}
	}
	if fault != nil {
		s.ReportFault(fault.At(at))
	}
	return converted, fault == nil
}

// operandOf converts a single value for a selector.
func (e *Evaluator) operandOf(v value.Value) (selector.Value, *value.Fault) {
	column, _ := v.Source()
	switch v.Kind() {
	case value.Null:
		return selector.Value{}, nil
	case value.Bool:
		truth, fault := v.AsBool()
		return selector.Value{Kind: selector.Bool, Bool: truth}, fault
	case value.Number, value.String:
		if v.Kind() == value.Number || column != nil && column.Kind() == table.Quantity { // the column knows its decimal mark
			if n, unit, fault := v.AsQuantity(); fault == nil {
				digits, _ := v.AsString()
				return selector.Value{Kind: selector.Number, Text: digits, Number: n.Settled().Decimal(), Unit: unit}, nil
			}
		}
		text, fault := v.AsString()
		return selector.Value{Kind: selector.Text, Text: text, Dates: e.Dates(column)}, fault
	}
	return selector.Value{}, v.Invalid("Cannot compare with this value",
		"A selector compares with text, numbers and booleans, or after `in` with a list of them, and this is %v.", v)
}
