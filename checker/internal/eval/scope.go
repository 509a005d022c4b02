package eval

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/lang"
)

// The first steps of each evaluation are free, up to a total. Work that grows only with
// the number of elements and groups thus does not count toward [value.MaxSteps].
const (
	freeSteps    = 500
	maxFreeSteps = 500_000_000
)

// shortText is the length below which a text that a block keeps is not paid for.
const shortText = 256

// form is what a scope's `each` stands for.
type form uint8

const (
	unrepeated      form = iota // there is no each
	repeated                    // one instance of a for_each
	split                       // one value of a `by` label
	unknownInstance             // any instance of a block whose for_each has failed
)

// Scope is a place in a model where expressions are evaluated: the top level, or one repetition of a block.
//
// Its methods take nil for an argument that is not written, which counts as null. They return
// ok false for a value that is unknown or unfit; the reason has then been reported.
type Scope struct {
	*Evaluator
	form  form
	over  *Repetition // with index, the instance of a for_each
	index int
	label string // the value of a by group
	// labels holds the value for each name, where a by is a list.
	labels *[]lang.Label
	option *Option // the option of an element that is being described, if any
}

// By returns the scope of one group of a `by` block.
func (s Scope) By(key string) Scope { return Scope{Evaluator: s.Evaluator, form: split, label: key} }

// ByAll is [Scope.By] for a list of names, whose values the key joins.
func (s Scope) ByAll(key string, labels *[]lang.Label) Scope {
	return Scope{Evaluator: s.Evaluator, form: split, label: key, labels: labels}
}

// UnknownEach returns a scope in which each.key and each.value are unknown. It serves to
// check what can be checked of a block whose repetitions are not known.
func (s Scope) UnknownEach() Scope { return Scope{Evaluator: s.Evaluator, form: unknownInstance} }

func (s Scope) key() value.Value {
	switch s.form {
	case repeated:
		return value.OfString(s.over.Key(s.index))
	case split:
		return value.OfLabel(s.label)
	}
	return value.OfUnknown()
}

func (s Scope) value() value.Value {
	if s.form == repeated {
		return s.over.Value(s.index)
	}
	if s.labels == nil {
		return s.key()
	}
	names, values := make([]string, len(*s.labels)), make([]value.Value, len(*s.labels))
	for i, label := range *s.labels {
		names[i], values[i] = label.Name, value.OfLabel(label.Value)
	}
	byName, fault := s.meter.NewMap(names, values)
	if fault != nil { // the meter has stopped, which the evaluation reports as it ends
		return value.OfUnknown()
	}
	return byName
}

// Value evaluates an expression. After a fault, the value is unknown.
func (s Scope) Value(expr hcl.Expression) value.Value {
	if expr == nil {
		return value.Value{}
	}
	if literal, ok := expr.(*hclsyntax.LiteralValueExpr); ok { // most arguments, and not worth compiling
		v, fault := value.FromCty(literal.Val)
		if s.Reject(expr, fault) {
			return value.OfUnknown()
		}
		return v
	}
	p := s.program(expr)
	if s.option != nil && len(p.options) == 0 {
		return s.runOnce(p)
	}
	return s.run(p)
}

// run evaluates a program in this scope, and reports any fault.
func (s Scope) run(p *program) value.Value {
	v, fault := s.attempt(p)
	if fault != nil {
		s.ReportFault(fault.At(p.at))
		return value.OfUnknown()
	}
	return v
}

// attempt evaluates a program in this scope, and gives the meter its free steps back.
func (s *Scope) attempt(p *program) (value.Value, *value.Fault) {
	if s.meter.Stopped() {
		return value.OfUnknown(), nil
	}
	s.scope = *s
	s.each.version++
	before := s.meter.Used()
	v, fault := p.run()
	free := min(s.meter.Used()-before, freeSteps, s.spare)
	s.spare -= free
	s.meter.Allow(free)
	if fault == nil {
		fault = s.meter.Spend(0)
	}
	return v, fault
}

// Reject reports a fault in the value of an expression, if there is one, and says whether there was.
// A fault that blames an unknown value is not reported.
func (s Scope) Reject(expr hcl.Expression, fault *value.Fault) bool {
	if fault == nil {
		return false
	}
	if fault.Culprit.Kind() != value.Unknown {
		if s.isInstance() && !s.program(expr).readsEach {
			s = s.Root() // the instance has no part in it
		} else if s.option != nil && !s.ReadsOption(expr) {
			s.option = &Option{} // nor has the option
		}
		s.ReportFault(fault.At(rangeOf(expr)))
	}
	return true
}

// Text evaluates an argument that takes a string. It is not given if it is null.
func (s Scope) Text(expr hcl.Expression) (text string, given, ok bool) {
	v := s.Value(expr)
	if v.Kind() == value.Null {
		return "", false, true
	}
	text, fault := v.AsKey()
	return text, true, !s.Reject(expr, fault) && (len(text) < shortText || s.Spend(len(text)/16, rangeOf(expr)))
}

// Truth evaluates an argument that takes true or false. Null, and so an empty cell, is false.
func (s Scope) Truth(expr hcl.Expression) (truth, ok bool) { return s.TruthOf(expr, s.Value(expr)) }

// TruthOf is [Scope.Truth] for v, the value of the expression.
func (s Scope) TruthOf(expr hcl.Expression, v value.Value) (truth, ok bool) {
	if v.Kind() == value.Null {
		return false, true
	}
	truth, fault := v.AsBool()
	return truth, !s.Reject(expr, fault)
}

// Texts evaluates an argument that takes a list or set of strings. It is not given if it is null.
func (s Scope) Texts(expr hcl.Expression) (texts []string, given, ok bool) {
	return s.TextsOf(expr, s.Value(expr))
}

// TextsOf is [Scope.Texts] for v, which is the value of the expression or a part of it.
func (s Scope) TextsOf(expr hcl.Expression, v value.Value) (texts []string, given, ok bool) {
	switch {
	case v.Kind() == value.Null:
		return nil, false, true
	case v.Kind() == value.Map:
		fault := v.Invalid("Not a list", "This must be a list, but is %v. To list its keys, wrap it in keys().", v)
		return nil, true, !s.Reject(expr, fault)
	case !v.IsSequence():
		return nil, true, !s.Reject(expr, v.Wanted("a list"))
	case !s.Spend(2*v.Weight(), rangeOf(expr)):
		return nil, true, false
	}
	texts, ok = make([]string, v.Len()), true
	for i, item := range v.Items() {
		var fault *value.Fault
		texts[i], fault = item.AsKey()
		if s.Reject(itemOf(expr, i), fault) {
			ok = false
		}
	}
	return texts, true, ok
}

// Members evaluates a list of references to elements, which may hold further lists. It is
// not given if it is null. Where it is not ok, the members that are known are returned.
func (s Scope) Members(expr hcl.Expression) (members []value.Member, given, ok bool) {
	v := s.Value(expr)
	switch {
	case v.Kind() == value.Null:
		return nil, false, true
	case v.Kind() == value.String || v.Kind() == value.Map:
		return nil, true, !s.Reject(expr, notAMember(v))
	case !s.Spend(8*v.Weight(), rangeOf(expr)):
		return nil, true, false
	}
	ok = true
	var gather func(v value.Value, from hcl.Expression)
	gather = func(v value.Value, from hcl.Expression) {
		switch {
		case v.Kind() == value.Reference:
			members = append(members, v.Member())
		case v.IsSequence():
			for i, item := range v.Items() {
				gather(item, itemOf(from, i))
			}
		default:
			ok = !s.Reject(from, notAMember(v))
		}
	}
	gather(v, expr)
	return members, true, ok
}

// itemOf returns the expression of a list's item if the list is written out, and otherwise the list's.
func itemOf(list hcl.Expression, i int) hcl.Expression {
	if written, ok := list.(*hclsyntax.TupleConsExpr); ok {
		return written.Exprs[i]
	}
	return list
}

func notAMember(v value.Value) *value.Fault {
	return v.Invalid("Not a reference to an element",
		`members lists references without quotes, as in [element.cache, element.job["j17"]], but here is %v.`, v)
}
