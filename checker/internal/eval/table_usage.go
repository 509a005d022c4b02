package eval

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
)

// A table takes a column such as "1,2" as evidence of its decimal mark only if the model reads that column as
// numbers. The answer must not depend on the order of evaluation, so it comes from the model's text.
// A reading that is missed here only withholds evidence, and the table then asks for its decimal argument.

// numericNames finds the names that a model reads where a number is wanted.
type numericNames struct {
	found  map[string]bool           // folded
	locals map[string]hcl.Expression // those that have not yet been walked as numbers
}

// readsAsNumber reports whether the model's text uses a column of this name as a number.
func (e *Evaluator) readsAsNumber(column string) bool {
	e.numericOnce.Do(e.findNumericNames)
	return e.numeric.found[text.FoldName(column)]
}

func (e *Evaluator) findNumericNames() {
	n := &e.numeric
	n.found, n.locals = map[string]bool{}, map[string]hcl.Expression{}
	for _, local := range e.config.Locals {
		n.locals[local.Name] = local.Value
	}
	for _, local := range e.config.Locals {
		n.search(local.Value)
	}
	for _, block := range e.config.Tables {
		if block.Where != nil {
			n.selector(block.Where)
		}
	}
	var labels []hcl.Expression
	e.eachArgument(func(a argument) {
		n.search(a.expr)
		switch a.name {
		case "cost", "profit", "fixed_cost", "limit", "cap", "min", "max", "step",
			"duration", "lag", "penalty", "times", "plus":
			n.number(a.expr)
		case "sum", "mean":
			n.literals(a.expr)
		case "where":
			n.selector(a.expr)
		case "labels":
			labels = append(labels, a.expr)
		}
	})
	for _, expr := range labels {
		n.labels(expr)
	}
}

func (n *numericNames) add(name string) { n.found[text.FoldName(name)] = true }

// eachNode calls a function for an expression and each of its parts.
func eachNode(expr hcl.Expression, each func(hclsyntax.Node)) {
	_ = hclsyntax.VisitAll(expr.(hclsyntax.Expression), func(node hclsyntax.Node) hcl.Diagnostics {
		each(node)
		return nil
	})
}

// search finds the operators and functions that take numbers, anywhere in an expression.
func (n *numericNames) search(expr hcl.Expression) {
	notNumeric := []*hclsyntax.Operation{
		hclsyntax.OpEqual, hclsyntax.OpNotEqual, hclsyntax.OpLogicalAnd, hclsyntax.OpLogicalOr,
	}
	numeric := []string{"abs", "ceil", "floor", "log", "max", "min", "pow", "quantity", "signum", "sum", "tonumber"}
	eachNode(expr, func(node hclsyntax.Node) {
		switch x := node.(type) {
		case *hclsyntax.BinaryOpExpr:
			if !slices.Contains(notNumeric, x.Op) {
				n.number(x.LHS)
				n.number(x.RHS)
			}
		case *hclsyntax.UnaryOpExpr:
			if x.Op == hclsyntax.OpNegate {
				n.number(x.Val)
			}
		case *hclsyntax.FunctionCallExpr:
			if slices.Contains(numeric, x.Name) {
				n.numbers(x.Args)
			}
		}
	})
}

// number notes the names from which an expression takes its value, given that the value is used as a number.
func (n *numericNames) number(expr hcl.Expression) {
	switch x := expr.(type) {
	case *hclsyntax.ScopeTraversalExpr:
		n.lastStep(x.Traversal)
		n.followLocal(x.Traversal)
	case *hclsyntax.RelativeTraversalExpr:
		n.lastStep(x.Traversal)
	case *hclsyntax.IndexExpr:
		n.literals(x.Key)
		n.number(x.Collection)
	case *hclsyntax.SplatExpr:
		n.number(x.Each)
	case *hclsyntax.ParenthesesExpr:
		n.number(x.Expression)
	case *hclsyntax.TemplateWrapExpr:
		n.number(x.Wrapped)
	case *hclsyntax.TemplateExpr:
		n.numbers(x.Parts)
	case *hclsyntax.ConditionalExpr:
		n.number(x.TrueResult)
		n.number(x.FalseResult)
	case *hclsyntax.ForExpr:
		n.number(x.ValExpr)
	case *hclsyntax.TupleConsExpr:
		n.numbers(x.Exprs)
	case *hclsyntax.FunctionCallExpr:
		if slices.Contains([]string{"coalesce", "try", "values", "flatten"}, x.Name) {
			n.numbers(x.Args)
		} else if x.Name == "lookup" && len(x.Args) > 1 {
			n.literals(x.Args[1])
		}
	}
}

func (n *numericNames) numbers(exprs []hclsyntax.Expression) {
	for _, expr := range exprs {
		n.number(expr)
	}
}

func (n *numericNames) lastStep(traversal hcl.Traversal) {
	switch step := traversal[len(traversal)-1].(type) {
	case hcl.TraverseAttr:
		n.add(step.Name)
	case hcl.TraverseIndex:
		if step.Key.Type() == cty.String && step.Key.IsKnown() && !step.Key.IsNull() {
			n.add(step.Key.AsString())
		}
	}
}

func (n *numericNames) followLocal(traversal hcl.Traversal) {
	if len(traversal) < 2 || traversal.RootName() != "local" {
		return
	}
	if step, isName := traversal[1].(hcl.TraverseAttr); isName && n.locals[step.Name] != nil {
		expr := n.locals[step.Name]
		delete(n.locals, step.Name)
		n.number(expr)
	}
}

// literals notes a name, or a list of names, in quotes.
func (n *numericNames) literals(expr hcl.Expression) {
	items := []hclsyntax.Expression{expr.(hclsyntax.Expression)}
	if list, isList := expr.(*hclsyntax.TupleConsExpr); isList {
		items = list.Exprs
	}
	for _, item := range items {
		if name, isLiteral := syntax.LiteralKey(item); isLiteral {
			n.add(name)
		}
	}
}

// selector notes the names that stand before < or > in the text of a selector.
func (n *numericNames) selector(expr hcl.Expression) {
	compared := regexp.MustCompile("([\\pL\\pN_]+|\"[^\"]+\"|`[^`]+`)\\s*(?:>|<[^>]|<$)")
	eachNode(expr, func(node hclsyntax.Node) {
		if literal, isLiteral := node.(*hclsyntax.LiteralValueExpr); isLiteral {
			written, _ := syntax.LiteralKey(literal)
			for _, match := range compared.FindAllStringSubmatch(written, -1) {
				n.add(strings.Trim(match[1], "\"`"))
			}
		}
	})
}

// labels follows a label that is used as a number to the column that it is made from.
func (n *numericNames) labels(expr hcl.Expression) {
	pairs, _ := hcl.ExprMap(expr)
	for _, pair := range pairs {
		if n.found[text.FoldName(hcl.ExprAsKeyword(pair.Key))] {
			n.number(pair.Value)
		}
	}
}
