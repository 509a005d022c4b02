package syntax

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// CheckKeys reports each literal key that an object of the expression repeats, and drops the repeat.
func (f *Findings) CheckKeys(expr hclsyntax.Expression) {
	if _, literal := expr.(*hclsyntax.LiteralValueExpr); literal {
		return
	}
	_ = hclsyntax.VisitAll(expr, func(node hclsyntax.Node) hcl.Diagnostics {
		if object, ok := node.(*hclsyntax.ObjectConsExpr); ok && len(object.Items) > 1 {
			f.checkObject(object)
		}
		return nil
	})
}

func (f *Findings) checkObject(object *hclsyntax.ObjectConsExpr) {
	seen := make(map[string]hclsyntax.Expression, len(object.Items))
	kept := object.Items[:0]
	for _, item := range object.Items {
		key, literal := LiteralKey(item.KeyExpr)
		if first := seen[key]; literal && first != nil {
			f.Report(Problem(lang.CodeDuplicateKey, Range(item.KeyExpr.Range()),
				fmt.Sprintf("Duplicate key %s", text.Quote(key)),
				"One of the two values would be lost. Remove one, or change its key.",
				lang.Related{Message: "first used here", Range: Range(first.Range())}))
			continue
		}
		if literal {
			seen[key] = item.KeyExpr
		}
		kept = append(kept, item)
	}
	object.Items = kept
}

// LiteralKey returns the text of a key that needs no evaluation.
func LiteralKey(expr hclsyntax.Expression) (string, bool) {
	if key, ok := expr.(*hclsyntax.ObjectConsKeyExpr); ok {
		if word := hcl.ExprAsKeyword(key.Wrapped); word != "" && !key.ForceNonLiteral {
			return word, true
		}
		expr = key.Wrapped
	}
	if template, ok := expr.(*hclsyntax.TemplateExpr); ok && template.IsStringLiteral() {
		expr = template.Parts[0]
	}
	literal, ok := expr.(*hclsyntax.LiteralValueExpr)
	if !ok {
		return "", false
	}
	return keyText(literal.Val)
}

// keyText returns a string or a whole number as the key of a map. Rarer keys are left to evaluation.
func keyText(literal cty.Value) (string, bool) {
	switch literal.Type() {
	case cty.String:
		return literal.AsString(), true
	case cty.Number:
		whole, accuracy := literal.AsBigFloat().Int64()
		return strconv.FormatInt(whole, 10), accuracy == big.Exact
	}
	return "", false
}
