package eval

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// typeOf reads a type expression. HCL's typeexpr is not used, because it would
// evaluate the defaults of optional attributes with no bound on their work.
func (e *Evaluator) typeOf(expr hcl.Expression) (*value.Type, bool) {
	word := hcl.ExprAsKeyword(expr)
	switch word {
	case "any":
		return nil, true
	case "string":
		return &value.Type{Kind: value.String}, true
	case "number":
		return &value.Type{Kind: value.Number}, true
	case "bool":
		return &value.Type{Kind: value.Bool}, true
	case "list", "set", "map": // short for list(any) and so on
		return &value.Type{Kind: collectionKind(word)}, true
	}
	call, notCall := hcl.ExprCall(expr)
	switch {
	case notCall != nil:
		return e.unknownType(expr.Range(), word)
	case call.Name == "optional":
		return e.rejectType(call.NameRange, "optional() can only mark an attribute of an object type.")
	case !slices.Contains([]string{"list", "set", "map", "tuple", "object"}, call.Name):
		return e.unknownType(call.NameRange, call.Name)
	case len(call.Arguments) != 1:
		return e.rejectType(expr.Range(), call.Name+"() takes one argument.")
	case call.Name == "tuple":
		return e.tupleType(call.Arguments[0])
	case call.Name == "object":
		return e.objectType(call.Arguments[0])
	}
	item, ok := e.typeOf(call.Arguments[0])
	return &value.Type{Kind: collectionKind(call.Name), Item: item}, ok
}

func collectionKind(word string) value.Kind {
	switch word {
	case "list":
		return value.List
	case "set":
		return value.Set
	}
	return value.Map
}

func (e *Evaluator) tupleType(expr hcl.Expression) (*value.Type, bool) {
	exprs, notList := hcl.ExprList(expr)
	if notList != nil {
		return e.rejectType(expr.Range(), "tuple() takes a list of types, as in tuple([string, number]).")
	}
	t, ok := &value.Type{Kind: value.List, Fixed: true}, true
	for _, expr := range exprs {
		item, valid := e.typeOf(expr)
		t.Fields, ok = append(t.Fields, value.Field{Type: item}), ok && valid
	}
	return t, ok
}

func (e *Evaluator) objectType(expr hcl.Expression) (*value.Type, bool) {
	pairs, notMap := hcl.ExprMap(expr)
	if notMap != nil {
		return e.rejectType(expr.Range(), "object() takes names and types, as in object({ cost = number }).")
	}
	t, ok := &value.Type{Kind: value.Map, Fixed: true}, true
	for _, pair := range pairs {
		field, valid := e.field(pair.Value)
		field.Name = hcl.ExprAsKeyword(pair.Key)
		if field.Name == "" {
			_, valid = e.rejectType(pair.Key.Range(), "The name of an attribute is a bare word.")
		}
		t.Fields, ok = append(t.Fields, field), ok && valid
	}
	slices.SortStableFunc(t.Fields, func(a, b value.Field) int { return strings.Compare(a.Name, b.Name) })
	return t, ok
}

// field reads the type of an attribute, which may be optional(type) or optional(type, default).
func (e *Evaluator) field(expr hcl.Expression) (field value.Field, ok bool) {
	call, notCall := hcl.ExprCall(expr)
	field.Optional = notCall == nil && call.Name == "optional"
	if !field.Optional {
		field.Type, ok = e.typeOf(expr)
		return field, ok
	}
	if len(call.Arguments) != 1 && len(call.Arguments) != 2 {
		_, ok = e.rejectType(expr.Range(), "Write optional(type) or optional(type, default).")
		return field, ok
	}
	field.Type, ok = e.typeOf(call.Arguments[0])
	if !ok || len(call.Arguments) == 1 {
		return field, ok
	}
	var fault *value.Fault
	field.Default, fault = e.meter.Conform(e.constant(call.Arguments[1], "A default"), field.Type)
	return field, !e.Root().Reject(call.Arguments[1], fault)
}

func (e *Evaluator) unknownType(at hcl.Range, word string) (*value.Type, bool) {
	advice := ""
	switch word {
	case "":
		advice = " Write it without quotes."
	case "int", "integer", "float", "decimal":
		advice = ` Did you mean "number"?`
	case "boolean":
		advice = ` Did you mean "bool"?`
	default:
		advice = e.suggester.Suggest(word, "", func() []string {
			return []string{"any", "bool", "list", "map", "number", "object", "set", "string", "tuple"}
		})
	}
	return e.rejectType(at,
		"A type is string, number, bool, any, list(type), set(type), map(type), tuple([...]) or object({...})."+advice)
}

func (e *Evaluator) rejectType(at hcl.Range, detail string) (*value.Type, bool) {
	e.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeInvalidValue, Summary: "Invalid type", Detail: detail, Range: syntax.Range(at),
	})
	return nil, false
}
