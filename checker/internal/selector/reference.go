package selector

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
)

// A reference is names joined by dots, and may be indexed by text, by digits or by
// names joined by dots: var.caps['eu'], local.due[0], var.caps[each.key].most.

// startsReference reports whether a word is the beginning of a reference.
func startsReference(word string) bool {
	root, _, dotted := strings.Cut(word, ".")
	return dotted && (root == "var" || root == "local" || root == "each" || root == "table")
}

// cutStep takes an index or a name, with its brackets or dot, off the front of
// what follows a reference's first word. The step is "" if there is none.
func cutStep(rest string) (step, after string) {
	length := 0
	switch {
	case strings.HasPrefix(rest, "."):
		if n := nameLength(rest[1:]); n > 0 {
			length = 1 + n
		}
	case strings.HasPrefix(rest, "["):
		if n := keyLength(rest[1:]); n > 0 && strings.HasPrefix(rest[1+n:], "]") {
			length = 2 + n
		}
	}
	return rest[:length], rest[length:]
}

// keyLength measures what may appear between the brackets of an index.
func keyLength(rest string) int {
	if strings.HasPrefix(rest, "'") {
		return quotedLength(rest)
	}
	if n := wordLength(rest); startsReference(rest[:n]) {
		return n
	}
	return prefixLength(rest, func(r rune) bool { return '0' <= r && r <= '9' })
}

// referenceLength measures the reference that begins rest.
func referenceLength(rest string) int {
	step, after := cutStep(rest[wordLength(rest):])
	for step != "" {
		step, after = cutStep(after)
	}
	return len(rest) - len(after)
}

// expressionOf returns a reference token as HCL would have parsed it. Every part has the range of the whole.
func (l *locator) expressionOf(token lexer.Token) hclsyntax.Expression {
	place := l.locate(spanOf(token))
	at := hcl.Range{Filename: place.Filename, Start: hcl.Pos(place.Start), End: hcl.Pos(place.End)}
	head := token.Value[:wordLength(token.Value)]
	expr := traversalOf(head, at)
	for step, rest := cutStep(token.Value[len(head):]); step != ""; step, rest = cutStep(rest) {
		expr = &hclsyntax.IndexExpr{
			Collection: expr, Key: keyOf(step, at), SrcRange: at, OpenRange: at, BracketRange: at,
		}
	}
	return expr
}

func keyOf(step string, at hcl.Range) hclsyntax.Expression {
	key := step[1 : len(step)-1]
	switch {
	case step[0] == '.':
		key = splitNames(step[1:])[0]
	case key[0] == '\'':
		key = unquote(key)
	case startsReference(key):
		return traversalOf(key, at)
	}
	return &hclsyntax.LiteralValueExpr{Val: cty.StringVal(key), SrcRange: at}
}

func traversalOf(word string, at hcl.Range) hclsyntax.Expression {
	names := splitNames(word)
	traversal := hcl.Traversal{hcl.TraverseRoot{Name: names[0], SrcRange: at}}
	for _, name := range names[1:] {
		traversal = append(traversal, hcl.TraverseAttr{Name: name, SrcRange: at})
	}
	return &hclsyntax.ScopeTraversalExpr{Traversal: traversal, SrcRange: at}
}
