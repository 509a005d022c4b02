package funcs

import "github.com/blm-lang/blmc/checker/internal/value"

// parameterType is what an argument is converted to.
type parameterType int

const (
	anyType parameterType = iota // null included
	textType
	writtenType // text; a table cell gives its own, even in a numeric column, where 101,102 would be one number
	numberType
	wholeType
	listType
	sequenceType
	mapType
)

type parameter struct {
	name     string
	kind     parameterType
	optional bool
	repeats  bool
}

func anything(name string) parameter { return parameter{name: name, kind: anyType} }
func str(name string) parameter      { return parameter{name: name, kind: textType} }
func written(name string) parameter  { return parameter{name: name, kind: writtenType} }
func number(name string) parameter   { return parameter{name: name, kind: numberType} }
func whole(name string) parameter    { return parameter{name: name, kind: wholeType} }
func list(name string) parameter     { return parameter{name: name, kind: listType} }
func sequence(name string) parameter { return parameter{name: name, kind: sequenceType} }
func aMap() parameter                { return parameter{name: "map", kind: mapType} }

func (p parameter) orNone() parameter {
	p.optional = true
	return p
}

func (p parameter) oneOrMore() parameter {
	p.repeats = true
	return p
}

func (p parameter) anyNumber() parameter { return p.orNone().oneOrMore() }

func (p *parameter) convert(arg *value.Value) (fault *value.Fault) {
	switch kind := arg.Kind(); {
	case kind == value.Unknown:
	case p.kind == writtenType && kind == value.Number:
		own, _ := arg.AsKey() // a number always has one
		*arg = value.OfString(own)
	case p.kind == textType || p.kind == writtenType:
		*arg, fault = arg.ToString()
	case p.kind == numberType:
		*arg, fault = arg.ToNumber()
	case p.kind == wholeType:
		*arg, fault = arg.ToNumber()
		if fault == nil {
			_, fault = arg.AsInt()
		}
	case p.kind == listType && kind == value.Set:
		fault = arg.Invalid("Not a list", "This must be a list, but is a set. Convert it with tolist().")
	case (p.kind == listType || p.kind == sequenceType) && kind == value.Map:
		fault = arg.Invalid("Not a list",
			"This must be a list, but is %v. Use keys(), values() or a for expression to make one.", *arg)
	case (p.kind == listType || p.kind == sequenceType) && !arg.IsSequence():
		fault = arg.Wanted("a list")
	case p.kind == mapType && kind != value.Map:
		fault = arg.Wanted("a map")
	}
	return fault
}
