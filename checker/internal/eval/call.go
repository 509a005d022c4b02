package eval

import (
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

func (c *compiler) call(x *hclsyntax.FunctionCallExpr) node {
	if x.Name == "try" || x.Name == "can" {
		c.guards++
		args, uses := c.operands(x.Args...)
		c.guards--
		return c.guard(x, args, uses)
	}
	args, uses := c.operands(x.Args...)
	function := c.functions().Lookup(x.Name)
	if function == nil {
		return c.reject(syntax.Range(x.NameRange), c.unknownFunction(x.Name))
	}
	if fault := function.CheckCount(len(args)); fault != nil && !x.ExpandFinal {
		return c.reject(rangeOf(x), fault)
	}
	if x.Name == "keys" || x.Name == "values" || x.Name == "length" {
		args[0] = c.enumerable(args[0])
	}
	ranges := make([]lang.Range, len(args))
	for i := range args {
		ranges[i] = args[i].at
	}
	call, place, values := c.library.NewCall(function, ranges), placer(x.Range()), make([]value.Value, len(args))
	// Inside try and can, coalesce(cell, "") fails as Terraform's does, since a model may rely on that.
	call.EndsWithEmptyText = c.guards == 0 && len(x.Args) > 0 && isEmptyText(x.Args[len(x.Args)-1])
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		if fault := runAll(args, values); fault != nil {
			return value.Value{}, fault
		}
		call.Args = values
		if x.ExpandFinal {
			last := len(values) - 1
			if values[last].Kind() == value.Unknown {
				return values[last], nil
			}
			if !values[last].IsSequence() {
				return failed(values[last].Wanted("a list"), ranges[last])
			}
			if fault := call.SpendItems(values[last].Len()); fault != nil {
				return value.Value{}, fault
			}
			call.Args = slices.Concat(values[:last], values[last].Items())
		}
		return place(call.Run())
	}}
}

func isEmptyText(expr hclsyntax.Expression) bool {
	template, isTemplate := expr.(*hclsyntax.TemplateExpr)
	return isTemplate && template.Range().End.Byte-template.Range().Start.Byte == len(`""`)
}

func (c *compiler) unknownFunction(name string) *value.Fault {
	return value.Faultf(lang.CodeUnknownReference, "Unknown function",
		"There is no function named %s.%v", text.Quote(name), value.Later(func() string {
			if instead := insteadOf(name); instead != "" {
				return " Write " + instead + "."
			}
			return c.suggester.Suggest(name, "", func() []string { return append(c.library.Names(), "can", "try") })
		}))
}

// insteadOf returns what to write for a function of other languages. The nearest name would
// mislead: mean is not min, nor sqrt sort.
func insteadOf(function string) string {
	switch function {
	case "round":
		return "signum(x) * floor(abs(x) + 0.5)"
	case "mean", "avg", "average":
		return "sum(list) / length(list)"
	case "sqrt":
		return "pow(x, 0.5)"
	case "mod":
		return "a % b"
	case "len", "count", "size":
		return "length(x)"
	case "log10", "log2":
		return "log(x, " + function[len("log"):] + ")"
	case "map", "filter":
		return "a for expression: [for item in list : item.name if item.cost > 0]"
	case "now", "today", "timestamp":
		return "a variable, and pass the date with --var, so that the same inputs always give the same answer"
	}
	return ""
}

// guard compiles try and can, which catch the faults of their arguments.
func (c *compiler) guard(x *hclsyntax.FunctionCallExpr, args []node, uses []*binding) node {
	isTry, meter := x.Name == "try", c.meter
	if len(args) == 0 || x.ExpandFinal || !isTry && len(args) > 1 {
		return c.reject(rangeOf(x), value.Faultf(lang.CodeInvalidValue, "Wrong arguments for "+x.Name,
			"Call these functions as try(expression, fallback) and can(expression), with each argument written out."))
	}
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		var faults *value.Fault
		for i := range args {
			v, fault := args[i].run()
			if stop := meter.Spend(2 + costOf(fault)); stop != nil {
				return v, stop
			}
			switch {
			case fault == nil && !v.IsWhollyKnown(): // once known, it might fail
				return value.OfUnknown(), nil
			case fault != nil && fault.Certain:
				return v, fault
			case !isTry:
				return value.OfBool(fault == nil), nil
			case fault == nil:
				return v, nil
			}
			faults = value.Join(faults, fault)
		}
		return value.Value{}, faults
	}}
}

// enumerable lets a reference to a repeated element block stand for the map of its instances.
func (c *compiler) enumerable(n node) node {
	e := c.Evaluator
	run := n.run
	at := n.at
	n.run = func() (value.Value, *value.Fault) {
		v, fault := run()
		if fault == nil && v.Kind() == value.Reference {
			v, fault = e.instancesOf(v)
			if fault != nil {
				fault.At(at)
			}
		}
		return v, fault
	}
	return n
}
