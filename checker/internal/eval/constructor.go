package eval

import (
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

func (c *compiler) tuple(x *hclsyntax.TupleConsExpr) node {
	parts, uses := c.operands(x.Exprs...)
	meter, place := c.meter, placer(x.SrcRange)
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		meter.Charge(10 * len(parts))
		items := make([]value.Value, len(parts))
		if fault := runAll(parts, items); fault != nil {
			return value.Value{}, fault
		}
		return place(meter.NewList(items))
	}}
}

func (c *compiler) object(x *hclsyntax.ObjectConsExpr) node {
	count := len(x.Items)
	exprs := make([]hclsyntax.Expression, 2*count)
	for i, item := range x.Items {
		exprs[i], exprs[count+i] = item.KeyExpr, item.ValueExpr
	}
	parts, uses := c.operands(exprs...)
	meter := c.meter
	place := placer(x.SrcRange)
	names := make([]value.Value, count)
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		meter.Charge(16 * count)
		keys, items := make([]string, count), make([]value.Value, count)
		fault := value.Join(runAll(parts[:count], names), runAll(parts[count:], items))
		for i := 0; i < count && fault == nil; i++ {
			if names[i].Kind() == value.Unknown {
				return names[i], nil
			}
			keys[i], fault = names[i].AsKey()
			if fault != nil {
				fault.At(parts[i].at)
			}
		}
		if fault != nil {
			return value.Value{}, fault
		}
		object, fault := meter.NewMap(keys, items)
		if fault == nil && object.Len() < count {
			first, second := firstRepeat(keys)
			fault = value.Faultf(lang.CodeDuplicateKey, "Duplicate key",
				"The key %s is given twice. Remove or rename one.", text.Quote(keys[first]))
			fault.Related = []lang.Related{{Message: "first given here", Range: parts[first].at}}
			fault.At(parts[second].at)
		}
		return place(object, fault)
	}}
}

// firstRepeat returns the indexes of the first key that occurs again, and of its repeat. There must be one.
func firstRepeat(keys []string) (first, second int) {
	seen := map[string]int{}
	for {
		if first, found := seen[keys[second]]; found {
			return first, second
		}
		seen[keys[second]] = second
		second++
	}
}

// objectKey takes a bare word as text.
func (c *compiler) objectKey(x *hclsyntax.ObjectConsKeyExpr) node {
	if x.ForceNonLiteral {
		return c.expr(x.Wrapped)
	}
	if word := hcl.ExprAsKeyword(x.Wrapped); word != "" {
		v, _ := c.meter.NewString(word) // a meter that has run out stops the evaluation anyway
		return constant(v)
	}
	if _, dotted := x.Wrapped.(*hclsyntax.ScopeTraversalExpr); dotted {
		c.expr(x.Wrapped) // what it refers to counts as used
		return c.reject(rangeOf(x), value.Faultf(lang.CodeInvalidValue, "Ambiguous key",
			"To use the value of this reference as the key, put it in parentheses. To use these very words, "+
				"put them in quotes."))
	}
	return c.expr(x.Wrapped)
}

func (c *compiler) template(x *hclsyntax.TemplateExpr) node {
	if x.IsStringLiteral() {
		if literal := c.expr(x.Parts[0]); isString(literal) {
			return literal
		}
	}
	parts, uses := c.operands(x.Parts...)
	meter, values := c.meter, make([]value.Value, len(parts))
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		if fault := runAll(parts, values); fault != nil {
			return value.Value{}, fault
		}
		v, culprit, fault := concatenate(meter, values)
		switch {
		case fault == nil:
			return v, nil
		case culprit < len(parts):
			return failed(fault, parts[culprit].at)
		}
		return failed(fault, rangeOf(x))
	}}
}

// isString reports whether a constant is a string.
func isString(literal node) bool {
	v, _ := literal.run()
	return v.Kind() == value.String
}

// templateJoin is the %{ for } directive.
func (c *compiler) templateJoin(x *hclsyntax.TemplateJoinExpr) node {
	tuple, meter, place := c.expr(x.Tuple), c.meter, placer(x.Range())
	return node{uses: tuple.uses, run: func() (value.Value, *value.Fault) {
		v, fault := tuple.run()
		if fault == nil && v.IsSequence() {
			v, _, fault = concatenate(meter, v.Items())
		}
		return place(v, fault)
	}}
}

// concatenate joins values as text. With a fault it returns the index of the value to blame, or their number.
func concatenate(meter *value.Meter, values []value.Value) (value.Value, int, *value.Fault) {
	texts, size := make([]string, 0, 8), 0
	for i, v := range values {
		if v.Kind() == value.Unknown {
			return v, 0, nil
		}
		s, fault := v.AsString()
		if fault != nil {
			return value.Value{}, i, fault
		}
		meter.Charge(5 + v.Weight())
		texts, size = append(texts, s), size+len(s)
	}
	if fault := value.CheckText(size); fault != nil {
		return value.Value{}, len(values), fault
	}
	v, fault := meter.NewString(strings.Join(texts, ""))
	return v, len(values), fault
}
