package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// adviceOnEach says what to write for each.NAME at a place, which depends on the blocks that are repeated around it.
func (e *Evaluator) adviceOnEach(name string, at lang.Range) string {
	repeated := e.repeatedAround(at)
	if len(repeated) == 0 {
		return columnAdvice(name)
	}
	own, outer := repeated[len(repeated)-1], repeated[:len(repeated)-1]
	isNamed := func(block *configs.Group) bool {
		return text.SameName(block.Name, name) || slices.ContainsFunc(namesInBy(block), func(by string) bool {
			return text.SameName(by, name)
		})
	}
	names := namesInBy(own)
	_, isList := own.By.(*hclsyntax.TupleConsExpr)
	switch at := slices.IndexFunc(outer, isNamed); {
	case at >= 0 && names != nil && namesInBy(outer[at]) != nil:
		outerNames := namesInBy(outer[at])
		if len(outerNames) == 1 {
			name = outerNames[0]
		}
		return fmt.Sprintf(" A group sees only its own. To read the outer value too, split this group by both, "+
			"as below. Then write each.value.%s here, and each.value.%s in place of each.key.\n\n  by = [\"%s\"]",
			name, names[0], strings.Join(slices.Concat(outerNames, names), `", "`))
	case at >= 0:
		return " A group sees only its own. To read the outer one too, " +
			"repeat this group with a for_each whose values hold it, " +
			"as in { for name in names : name => each.key }."
	case own.By == nil || isList:
		return columnAdvice(name)
	case isNamed(own) || len(names) == 0:
		return " Here each.key is the value of the label that by names."
	}
	return fmt.Sprintf(" Here each.key is the value of %[1]s. To read another label as each.value.%[2]s, "+
		"split by both:\n\n"+
		"  by = [%[1]q, %[2]q]", names[0], name)
}

func columnAdvice(name string) string {
	return fmt.Sprintf(" To read a column or an attribute, write each.value.%s.", name)
}

// repeatedAround returns the groups with by or for_each that hold a place, from the outermost, or
// the constraint that does. It returns none within an element that has its own for_each.
func (e *Evaluator) repeatedAround(at lang.Range) (repeated []*configs.Group) {
	holds := func(decl configs.Decl) bool {
		return decl.Span.Filename == at.Filename && decl.Span.Start.Byte <= at.Start.Byte && at.End.Byte <= decl.Span.End.Byte
	}
	visit := func(block *configs.Group) {
		if (block.By != nil || block.ForEach != nil) && holds(block.Decl) {
			repeated = append(repeated, block)
		}
	}
	configs.Walk(nil, e.config.Groups, func(block *configs.Element) {
		if block.ForEach != nil && holds(block.Decl) {
			repeated = nil
		}
	}, visit)
	for _, block := range e.config.Constraints {
		visit(&block.Group)
	}
	return repeated
}

// namesInBy returns the labels in a block's by, if they are written out.
func namesInBy(block *configs.Group) (names []string) {
	if block.By == nil {
		return nil
	}
	items := []hclsyntax.Expression{block.By.(hclsyntax.Expression)}
	if list, isList := block.By.(*hclsyntax.TupleConsExpr); isList {
		items = list.Exprs
	}
	for _, item := range items {
		name, isLiteral := syntax.LiteralKey(item)
		if !isLiteral {
			return nil
		}
		names = append(names, name)
	}
	return names
}
