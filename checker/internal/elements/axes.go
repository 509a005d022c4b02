package elements

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// axisSource is a name in an options argument with its values. Elements that have the same one share its axis.
type axisSource struct {
	name   string
	values value.Value
}

// readAxes evaluates the options argument of one element. The axes are in order of their names.
func (x *expander) readAxes(scope eval.Scope, expr hcl.Expression) ([]*eval.Axis, bool) {
	options := scope.Value(expr)
	if options.Kind() == value.Null {
		return nil, true
	}
	if table, _ := options.AsRow(); options.Kind() != value.Map || options.AsTable() != nil || table != nil {
		return nil, !scope.Reject(expr, options.Invalid("Invalid options",
			`options gives each name its values, as in { person = ["Ana", "Bo"] }, and this is %v.`, options))
	}
	axes := make([]*eval.Axis, options.Len())
	for i := range axes {
		source := axisSource{options.KeyAt(i), options.At(i)}
		fault := x.checkName(source.name, axes[:i])
		if axes[i] = x.axes[source]; axes[i] == nil && fault == nil {
			axes[i], fault = newAxis(scope.Meter(), source)
		}
		if fault != nil {
			scope.Reject(expr, fault.At(syntax.Range(itemNamed(expr, source.name).Range())))
			return nil, false
		}
		x.axes[source] = axes[i]
		x.set.labelNamed(source.name).chosen = true
	}
	return axes, true
}

// checkName refuses a name that could not be read as option.NAME, or whose label would be mistaken for another.
func (x *expander) checkName(name string, earlier []*eval.Axis) *value.Fault {
	refuse := func(code lang.Code, format string, arguments ...any) *value.Fault {
		fault := value.Faultf(code, "Invalid name for an option", format, arguments...)
		fault.Uniform = true
		return fault
	}
	switch folded := text.FoldName(name); {
	case !syntax.IsName(name):
		return refuse(lang.CodeInvalidValue, "%s could not be read as option.NAME. Use letters, digits, _ and -.",
			text.Quote(name))
	case folded == "cost" || folded == "profit" || folded == "key":
		return refuse(lang.CodeInvalidValue,
			"Each name is also a label, and %q has a meaning of its own in a where. Choose another.", name)
	case x.set.Timeline.IsCalled(name):
		return refuse(lang.CodeDuplicateName,
			"%q is the timeline's name, and stands for the start of an element with a duration. "+
				"To allow only some periods, write duration = 1 and list them in start.", name)
	}
	for _, other := range earlier {
		if text.SameName(name, other.Name) {
			return refuse(lang.CodeDuplicateName, "%q and %q are one label, as case, - and _ make no difference. Rename one.",
				other.Name, name)
		}
	}
	return nil
}

func newAxis(meter *value.Meter, source axisSource) (*eval.Axis, *value.Fault) {
	values := source.values
	if !values.IsCollection() {
		return nil, values.Invalid("Invalid values for an option",
			"The values of %s are a table, a map or a list, and this is %v. For a cell that lists them, write pieces(cell).",
			source.name, values)
	}
	if fault := meter.Spend(values.Len()); fault != nil {
		return nil, fault
	}
	axis := &eval.Axis{Name: source.name}
	if values.Kind() == value.Map {
		for i, key := range values.Keys() {
			if _, fault := keyOf(value.OfString(key), "option"); fault != nil {
				return nil, fault
			}
			axis.Keys = append(axis.Keys, key)
			axis.Values = append(axis.Values, values.At(i))
		}
		return axis, nil
	}
	seen := make(map[string]bool, values.Len())
	for i, item := range values.Items() {
		key, fault := keyOf(item, "option")
		if fault != nil && item.IsCollection() {
			return nil, fault.Advise(func() string { return " Give its items keys: { for item in list : item.name => item }" })
		}
		if fault != nil {
			return nil, fault
		}
		if seen[key] { // as where a cell names someone twice
			continue
		}
		seen[key] = true
		axis.Keys = append(axis.Keys, key)
		axis.Values = append(axis.Values, item)
		if values.Kind() == value.List {
			axis.Indexes = append(axis.Indexes, int32(i))
		}
	}
	return axis, nil
}

// combinations returns how many ways there are to pick a value of each axis, or any number above maxOptions.
func combinations(axes []*eval.Axis) int {
	count := 1
	for _, axis := range axes {
		count = min(count*len(axis.Keys), maxOptions+1)
	}
	return count
}

// combination returns the picks with the given number, in an order in which the last axis changes fastest.
func combination(axes []*eval.Axis, number int) []eval.Pick {
	picks := make([]eval.Pick, len(axes))
	for i := len(axes) - 1; i >= 0; i-- {
		size := len(axes[i].Keys)
		picks[i] = eval.Pick{Axis: axes[i], Index: int32(number % size)}
		number /= size
	}
	return picks
}
