package eval

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Axis is one name of an element's options, or the timeline, with the values that it can take.
type Axis struct {
	Name   string
	Keys   []string
	Values []value.Value
	// Indexes gives each value's place in the list that it comes from. It is nil for a map, a set or a table.
	Indexes []int32
}

// Pick is one value of an axis.
type Pick struct {
	*Axis
	Index int32
}

// Key returns the key of the value.
func (p Pick) Key() string { return p.Keys[p.Index] }

// Value returns the value.
func (p Pick) Value() value.Value { return p.Values[p.Index] }

// Option is what `option` stands for while one option of an element is described.
type Option struct {
	Picks []Pick // by name
	Start Pick   // has no axis unless the element is on the timeline and its start has been chosen
	// Unknown makes every name unknown, so that a block whose options are at fault can still be checked.
	Unknown bool
}

// All returns the picks, with the start last.
func (o *Option) All() []Pick {
	if o.Start.Axis == nil {
		return o.Picks
	}
	return append(slices.Clip(o.Picks), o.Start)
}

// String lists the keys for a diagnostic, as in `person = "Ana", quarter = "Q1"`. It takes nil.
func (o *Option) String() string {
	if o == nil {
		return ""
	}
	var keys []string
	for _, pick := range o.All() {
		keys = append(keys, pick.Name+" = "+text.Quote(pick.Key()))
	}
	return strings.Join(keys, ", ")
}

// Find returns the pick whose name passes a test.
func (o *Option) Find(matches func(name string) bool) (Pick, bool) {
	for _, pick := range o.Picks {
		if matches(pick.Name) {
			return pick, true
		}
	}
	return o.Start, o.Start.Axis != nil && matches(o.Start.Name)
}

// With returns the scope of one of the options of the element that s is the scope of.
func (s Scope) With(option *Option) Scope {
	s.option = option
	return s
}

// ReadsEach reports whether the value of an expression, which may be nil, can differ between the
// instances of its block.
func (e *Evaluator) ReadsEach(expr hcl.Expression) bool {
	return expr != nil && !isLiteral(expr) && e.program(expr).readsEach
}

// ReadsOption reports whether an expression, which may be nil, refers to any option.
func (e *Evaluator) ReadsOption(expr hcl.Expression) bool { return len(e.optionsOf(expr)) > 0 }

// ReadsStart reports whether an expression, which may be nil, refers to the option that the timeline gives.
func (e *Evaluator) ReadsStart(expr hcl.Expression) bool {
	return slices.ContainsFunc(e.optionsOf(expr), e.isTimeline)
}

func (e *Evaluator) isTimeline(name string) bool {
	return e.config.Timeline != nil && e.config.Timeline.Name == name
}

func (e *Evaluator) optionsOf(expr hcl.Expression) []string {
	if expr == nil || isLiteral(expr) {
		return nil
	}
	return e.program(expr).options
}

// Try evaluates an expression, and returns false in place of reporting a fault that try() would catch.
func (s Scope) Try(expr hcl.Expression) (value.Value, bool) {
	v, fault := s.attempt(s.program(expr))
	if fault != nil && fault.Certain {
		s.ReportFault(fault.At(rangeOf(expr)))
	}
	return v, fault == nil
}

// instance identifies one repetition of a block.
type instance struct {
	over  *Repetition
	index int
}

func (s Scope) instance() instance { return instance{s.over, s.index} }

// isInstance reports whether the scope is one of several, by repetition or as an option.
func (s Scope) isInstance() bool { return s.form != unrepeated || s.option != nil }

// outcome is the value that a program had in an instance.
type outcome struct {
	instance
	value value.Value
}

// runOnce evaluates a program that reads no option once for all the options of an element, which come in a row.
func (s Scope) runOnce(p *program) value.Value {
	if p.latest == nil || p.latest.instance != s.instance() {
		p.latest = &outcome{s.instance(), s.With(nil).run(p)}
	}
	return p.latest.value
}

// optionName compiles option.NAME and the steps that follow it.
func (c *compiler) optionName(name string, steps hcl.Traversal, at lang.Range) node {
	c.options = append(c.options, name)
	read := c.wholePick
	if len(steps) > 0 {
		key, _ := stepKey(steps[0])
		attribute, _ := key.AsString()
		if read = pickAttribute(attribute); read == nil {
			return c.reject(at, value.Faultf(lang.CodeUnknownReference, "Unknown attribute of an option",
				"option.%s has key and value, and for a list index. To read a column or an attribute, write option.%[1]s.value.%s.",
				name, text.Shorten(attribute)))
		}
		steps = steps[1:]
	}
	e := c.Evaluator
	isName := func(other string) bool { return other == name }
	run := func() (value.Value, *value.Fault) {
		option := e.scope.option
		if option == nil {
			return failed(e.noOption(name), at)
		}
		if option.Unknown {
			return value.OfUnknown(), nil
		}
		pick, found := option.Find(isName)
		if !found {
			return failed(e.noOption(name), at)
		}
		v, fault := read(pick)
		if fault != nil {
			return failed(fault, at)
		}
		return v, nil
	}
	return c.traverse(node{cheap: true, uses: []*binding{&c.each}, run: run}, steps)
}

// pickAttribute returns the reader of key, value or index, and nil for any other name.
func pickAttribute(name string) func(Pick) (value.Value, *value.Fault) {
	switch name {
	case "key":
		return func(p Pick) (value.Value, *value.Fault) { return value.OfString(p.Key()), nil }
	case "value":
		return func(p Pick) (value.Value, *value.Fault) { return p.Value(), nil }
	case "index":
		return indexOf
	}
	return nil
}

func indexOf(p Pick) (value.Value, *value.Fault) {
	if p.Indexes != nil {
		return value.OfInt(int(p.Indexes[p.Index])), nil
	}
	fault := value.Faultf(lang.CodeUnknownReference, "This option has no index",
		"Only a list and the timeline have an order, and option.%s comes from a table, a map or a set. "+
			"Give its values as a list, or read a number from option.%[1]s.value.", p.Name)
	fault.Uniform = true
	return value.Value{}, fault
}

// wholePick returns option.NAME as a map.
func (e *Evaluator) wholePick(p Pick) (value.Value, *value.Fault) {
	names := []string{"key", "value"}
	values := []value.Value{value.OfString(p.Key()), p.Value()}
	if index, fault := indexOf(p); fault == nil {
		names, values = append(names, "index"), append(values, index)
	}
	return e.meter.NewMap(names, values)
}

// noOption is the fault of reading an option that the current scope lacks.
func (e *Evaluator) noOption(name string) *value.Fault {
	var fault *value.Fault
	switch option := e.scope.option; {
	case option == nil:
		fault = value.Faultf(lang.CodeUnknownReference, "There is no option here",
			"option.%s exists only in an element with options or on the timeline, and there only in the arguments that "+
				"describe the choice. So for_each, options, required, hidden and description cannot read it.", name)
	case e.isTimeline(name):
		fault = value.Faultf(lang.CodeUnknownReference, "There is no start here",
			"option.%s is the start of an element with a duration or a profile. "+
				"The arguments that decide when it may start cannot read it: duration, start, earliest and deadline.", name)
	default:
		var names []string
		for _, pick := range option.All() {
			names = append(names, pick.Name)
		}
		fault = value.Faultf(lang.CodeUnknownReference, "Unknown option",
			"The element has no option named %s.%v", text.Quote(name),
			value.Later(func() string { return e.suggester.Suggest(name, "It has", func() []string { return names }) }))
		// Instances may differ in their names, so try() can stand in for one that some lack.
		fault.Uniform = true
		return fault
	}
	fault.Certain, fault.Uniform = true, true
	return fault
}
