package eval

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

// Compiling turns each part of an expression into a closure, and notes which loops its value depends on.
// A part that does not depend on the loop around it is "remembered": computed once, and then reused. In
//
//	[for row in table.jobs : row.cost / sum(local.costs)]
//
// the division runs for every row, but the sum only once. A repeated block counts as the outermost loop.

// code computes a value. A fault that it returns has its source range, unless it is the meter's,
// which has no place of its own.
//
// No expression is evaluated within its own evaluation, since declarations are resolved
// in order. So code may keep its working state in the variables that it closes over.
type code func() (value.Value, *value.Fault)

// program is a compiled expression.
type program struct {
	run       code
	at        lang.Range
	reads     []read // what must be evaluated before it
	readsEach bool   // whether its value can differ between the instances of a block, or their options
	// options are the names that it reads, as in option.NAME. If there are none, latest spares
	// the further options of an element from computing the same value again.
	options []string
	latest  *outcome
}

// read is a reference to a variable, local or table.
type read struct {
	target *declaration
	at     lang.Range
}

// binding is a pair of names that change from one evaluation of a part of an expression
// to the next: `each`, or the names of a for expression, or the item of a splat.
type binding struct {
	keyName, valueName string
	symbol             *hclsyntax.AnonSymbolExpr // of a splat
	key, value         value.Value
	depth              int    // 0 for each, and one more for each loop inside
	version            uint64 // changes whenever the values do
}

// node is a compiled part of an expression.
type node struct {
	run   code
	at    lang.Range
	uses  []*binding // those that its value depends on, from the outermost
	cheap bool       // a constant or a name, which is not worth remembering
}

// depth returns that of the innermost binding that the node uses, or -1 if it is constant.
func (n *node) depth() int {
	if len(n.uses) == 0 {
		return -1
	}
	return n.uses[len(n.uses)-1].depth
}

// compiler holds the state of compiling one expression.
type compiler struct {
	*Evaluator
	loops   []*binding // from the outermost
	reads   []read
	options []string // the names that it reads, as in option.NAME
	guards  int      // the calls of try and can around the part that is being compiled
	// constantsOnly says where references are not allowed, as in "A default", if they are not.
	constantsOnly string
	// validating is the variable whose validation this is, if any.
	validating *declaration
}

func (e *Evaluator) program(expr hcl.Expression) *program {
	p := e.programs[expr]
	if p == nil {
		p = (&compiler{Evaluator: e}).program(expr)
		e.programs[expr] = p
	}
	return p
}

func (c *compiler) program(expr hcl.Expression) *program {
	n := c.expr(expr)
	return &program{
		run: remembered(n, 0), at: rangeOf(expr), reads: c.reads, readsEach: len(n.uses) > 0, options: c.options,
	}
}

func (c *compiler) expr(expr hcl.Expression) node {
	n := c.dispatch(expr)
	n.at = rangeOf(expr)
	return n
}

func (c *compiler) dispatch(expr hcl.Expression) node {
	switch x := expr.(type) {
	case *hclsyntax.LiteralValueExpr:
		v, fault := value.FromCty(x.Val)
		if fault != nil {
			return c.reject(rangeOf(x), fault)
		}
		return constant(v)
	case *hclsyntax.ParenthesesExpr:
		return c.expr(x.Expression)
	case *hclsyntax.TemplateWrapExpr:
		return c.expr(x.Wrapped)
	case *hclsyntax.TemplateExpr:
		return c.template(x)
	case *hclsyntax.TemplateJoinExpr:
		return c.templateJoin(x)
	case *hclsyntax.ScopeTraversalExpr:
		return c.reference(x.Traversal)
	case *hclsyntax.RelativeTraversalExpr:
		return c.traverse(c.expr(x.Source), x.Traversal)
	case *hclsyntax.IndexExpr:
		return c.index(x)
	case *hclsyntax.UnaryOpExpr:
		return c.unary(x)
	case *hclsyntax.BinaryOpExpr:
		return c.binary(x)
	case *hclsyntax.ConditionalExpr:
		return c.conditional(x)
	case *hclsyntax.FunctionCallExpr:
		return c.call(x)
	case *hclsyntax.TupleConsExpr:
		return c.tuple(x)
	case *hclsyntax.ObjectConsExpr:
		return c.object(x)
	case *hclsyntax.ObjectConsKeyExpr:
		return c.objectKey(x)
	case *hclsyntax.ForExpr:
		return c.loop(x)
	case *hclsyntax.SplatExpr:
		return c.splat(x)
	case *hclsyntax.AnonSymbolExpr:
		return c.splatItem(x)
	}
	return constant(value.OfUnknown()) // what the parser has left of a syntax error
}

func constant(v value.Value) node {
	return node{cheap: true, run: func() (value.Value, *value.Fault) { return v, nil }}
}

// reject reports a fault that needs no evaluation to be seen.
func (c *compiler) reject(at lang.Range, fault *value.Fault) node {
	c.Root().ReportFault(fault.At(at))
	return constant(value.OfUnknown())
}

// operands compiles the parts of an expression, and returns the bindings that they use between them.
func (c *compiler) operands(exprs ...hclsyntax.Expression) ([]node, []*binding) {
	nodes := make([]node, len(exprs))
	for i, expr := range exprs {
		nodes[i] = c.expr(expr)
	}
	return nodes, combine(nodes)
}

// combine returns the bindings that sibling nodes use, and has each node that
// changes less often than their parent remember its value.
func combine(siblings []node) []*binding {
	var parent node
	for _, n := range siblings {
		parent.uses = union(parent.uses, n.uses)
	}
	for i, n := range siblings {
		siblings[i].run = remembered(n, parent.depth())
	}
	return parent.uses
}

// union merges two lists of bindings, which are in order of depth. It changes neither.
func union(a, b []*binding) []*binding {
	if len(a) == 0 {
		return b
	}
	for _, used := range b {
		if at, found := slices.BinarySearchFunc(a, used, func(x, y *binding) int { return x.depth - y.depth }); !found {
			a = slices.Insert(slices.Clip(a), at, used)
		}
	}
	return a
}

// remembered returns the code of a node that is asked for its value in a loop of the given depth.
// If it does not depend on that loop, it computes its value again only when what it uses has changed.
func remembered(n node, depth int) code {
	if n.cheap || n.depth() >= depth {
		return n.run
	}
	innermost := &binding{} // one that never changes
	if len(n.uses) > 0 {
		innermost = n.uses[len(n.uses)-1]
	}
	var (
		run     = n.run
		held    bool
		version uint64
		v       value.Value
		fault   *value.Fault
	)
	return func() (value.Value, *value.Fault) {
		if !held || version != innermost.version {
			v, fault = run()
			held, version = true, innermost.version
		}
		return v, fault
	}
}

// runAll evaluates every node, so that independent faults are all found.
func runAll(nodes []node, values []value.Value) (faults *value.Fault) {
	for i := range nodes {
		var fault *value.Fault
		values[i], fault = nodes[i].run()
		if fault != nil {
			faults = value.Join(faults, fault.At(nodes[i].at))
		}
	}
	return faults
}

// failed returns a fault, placed, as the result of some code.
func failed(fault *value.Fault, at lang.Range) (value.Value, *value.Fault) {
	return value.Value{}, fault.At(at)
}

// placer returns a function that passes a result on, with any fault placed at the given range.
func placer(r hcl.Range) func(value.Value, *value.Fault) (value.Value, *value.Fault) {
	at := syntax.Range(r)
	return func(v value.Value, fault *value.Fault) (value.Value, *value.Fault) {
		if fault != nil {
			return failed(fault, at)
		}
		return v, nil
	}
}
