package eval

import (
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/lang"
)

func (c *compiler) unary(x *hclsyntax.UnaryOpExpr) node {
	operand, meter := c.expr(x.Val), c.meter
	return node{uses: operand.uses, run: func() (value.Value, *value.Fault) {
		v, fault := operand.run()
		meter.Charge(2)
		if fault != nil || v.Kind() == value.Unknown {
			return v, fault
		}
		if x.Op == hclsyntax.OpNegate {
			v, fault = v.ToNumber()
			v = value.OfMoney(v.Number().Neg(), v.Currency())
		} else {
			var truth bool
			truth, fault = v.AsBool()
			v = value.OfBool(!truth)
		}
		if fault != nil {
			return failed(fault, operand.at)
		}
		return v, nil
	}}
}

func (c *compiler) binary(x *hclsyntax.BinaryOpExpr) node {
	sides, uses := c.operands(x.LHS, x.RHS)
	switch x.Op {
	case hclsyntax.OpLogicalAnd, hclsyntax.OpLogicalOr:
		return node{uses: uses, run: c.logical(&sides[0], &sides[1], x.Op == hclsyntax.OpLogicalOr)}
	case hclsyntax.OpEqual, hclsyntax.OpNotEqual:
		return node{uses: uses, run: c.equality(sides, x.Op == hclsyntax.OpEqual, rangeOf(x))}
	}
	operate := c.numeric(x.Op)
	at := rangeOf(x)
	meter := c.meter
	var a, b value.Value
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		faultA, faultB := sides[0].number(meter, &a), sides[1].number(meter, &b)
		if faultA != nil || faultB != nil || a.Kind() == value.Unknown || b.Kind() == value.Unknown {
			return value.OfUnknown(), value.Join(faultA, faultB)
		}
		v, fault := operate(&a, &b)
		if fault != nil {
			return failed(fault, at)
		}
		return v, nil
	}}
}

// numeric returns the operation that an operator does on two numbers.
func (c *compiler) numeric(op *hclsyntax.Operation) func(a, b *value.Value) (value.Value, *value.Fault) {
	meter := c.meter
	switch op {
	case hclsyntax.OpAdd:
		return meter.Add
	case hclsyntax.OpSubtract:
		return meter.Subtract
	case hclsyntax.OpMultiply:
		return meter.Multiply
	case hclsyntax.OpDivide:
		return meter.Divide
	case hclsyntax.OpModulo:
		return meter.Modulo
	}
	less := op == hclsyntax.OpLessThan || op == hclsyntax.OpLessThanOrEqual
	equal := op == hclsyntax.OpLessThanOrEqual || op == hclsyntax.OpGreaterThanOrEqual
	holds := [3]bool{less, equal, !less}
	return func(a, b *value.Value) (value.Value, *value.Fault) {
		return value.OfBool(holds[meter.Compare(a, b)+1]), nil
	}
}

// number evaluates a node to a Number or an unknown.
func (n *node) number(meter *value.Meter, v *value.Value) (fault *value.Fault) {
	*v, fault = n.run()
	if fault == nil && v.Kind() != value.Number && v.Kind() != value.Unknown {
		meter.Charge(4 * v.Weight())
		*v, fault = v.ToNumber()
	}
	if fault != nil {
		fault.At(n.at)
	}
	return fault
}

// condition evaluates a node to a boolean, which is not known if the node's value is unknown.
func (n *node) condition() (truth, known bool, fault *value.Fault) {
	v, fault := n.run()
	if fault == nil && v.Kind() != value.Unknown {
		truth, fault = v.AsBool()
		known = fault == nil
	}
	if fault != nil {
		fault.At(n.at)
	}
	return truth, known, fault
}

// logical is && or ||. The deciding value is the one that settles the result alone: false for && and true for ||.
// As in Terraform, a side that decides the result hides a fault in the other.
func (c *compiler) logical(left, right *node, deciding bool) code {
	meter := c.meter
	return func() (value.Value, *value.Fault) {
		meter.Charge(2)
		a, knownA, faultA := left.condition()
		if knownA && a == deciding || faultA != nil && faultA.Certain {
			return value.OfBool(deciding), faultA
		}
		b, knownB, faultB := right.condition()
		switch {
		case knownB && b == deciding:
			meter.Charge(costOf(faultA))
			return value.OfBool(deciding), nil
		case faultB != nil && faultB.Certain:
			return value.Value{}, value.Join(faultA, faultB)
		case !knownA && faultA == nil, !knownB && faultB == nil: // the unknown side might decide
			meter.Charge(costOf(faultA) + costOf(faultB))
			return value.OfUnknown(), nil
		case !knownA || !knownB:
			return value.OfUnknown(), value.Join(faultA, faultB)
		}
		return value.OfBool(!deciding), nil
	}
}

// costOf returns the steps that went into a fault that is then dropped.
func costOf(fault *value.Fault) int {
	const stepsPerFault = 40
	if fault == nil {
		return 0
	}
	return stepsPerFault * (1 + len(fault.Others))
}

func (c *compiler) equality(sides []node, wanted bool, at lang.Range) code {
	meter := c.meter
	var values [2]value.Value
	return func() (value.Value, *value.Fault) {
		fault := runAll(sides, values[:])
		a, b := values[0], values[1]
		switch {
		case fault != nil || a.Kind() == value.Unknown || b.Kind() == value.Unknown:
			return value.OfUnknown(), fault
		case a.Kind() == b.Kind() && (!a.IsWhollyKnown() || !b.IsWhollyKnown()):
			return value.OfUnknown(), nil
		}
		meter.Charge(2)
		equal, fault := meter.Equal(a, b)
		if fault != nil {
			return failed(fault, at)
		}
		return value.OfBool(equal == wanted), nil
	}
}

// conditional evaluates only the branch that is taken, so the two need not be of one type.
func (c *compiler) conditional(x *hclsyntax.ConditionalExpr) node {
	parts, uses := c.operands(x.Condition, x.TrueResult, x.FalseResult)
	meter := c.meter
	return node{uses: uses, run: func() (value.Value, *value.Fault) {
		meter.Charge(2)
		switch truth, known, fault := parts[0].condition(); {
		case !known:
			return value.OfUnknown(), fault
		case truth:
			return parts[1].run()
		}
		return parts[2].run()
	}}
}
