package lsp

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/fileset"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
)

// Some strings name a declaration without being a reference: "j17" in a link, "quarter" in by, "Q2" in deadline.
// Hover and definition take each for the reference that it stands for.

// referenceAt returns the reference at an offset, or the one that the string there stands for.
func (d *document) referenceAt(declared declarations, offset int) reference {
	if inside := declared.around(d.filename(), offset).owner(); inside != nil {
		for _, m := range inside.mentions {
			if word, at, found := wordAt(m.expr, offset); found {
				if steps := m.steps(declared, word, d.text[at.Start.Byte:at.End.Byte]); steps != nil {
					return reference{steps, at.Start.Byte, at.End.Byte}
				}
			}
		}
	}
	return referenceAt(d.text, offset)
}

// mention is an argument whose strings name declarations.
type mention struct {
	expr hcl.Expression // may be nil
	// steps returns the reference for a string, given its value and its source text, or nil if it names nothing.
	steps func(declared declarations, word, written string) []string
}

// wordAt returns the string at an offset: all of an expression, an item of its list, or a key of its map.
func wordAt(expr hcl.Expression, offset int) (word string, at hcl.Range, found bool) {
	for _, item := range itemsOf(expr) {
		if word, isWord := wordOf(item); isWord && item.Range().ContainsOffset(offset) {
			return word, item.Range(), true
		}
	}
	return "", hcl.Range{}, false
}

// itemsOf returns the items of a list, the keys of a map, or else the expression itself, which may be nil.
func itemsOf(expr hcl.Expression) (items []hcl.Expression) {
	switch x := expr.(type) {
	case nil:
	case *hclsyntax.TupleConsExpr:
		items = x.ExprList()
	case *hclsyntax.ObjectConsExpr:
		for _, item := range x.Items {
			items = append(items, item.KeyExpr)
		}
	default:
		items = append(items, expr)
	}
	return items
}

// wordOf returns a string that needs no evaluation, or the key of an item in a map.
func wordOf(expr hcl.Expression) (string, bool) {
	key, isKey := expr.(*hclsyntax.ObjectConsKeyExpr)
	if !isKey {
		return literalText(expr)
	}
	if name := hcl.ExprAsKeyword(key); name != "" {
		return name, true
	}
	return literalText(key.Wrapped)
}

// literalText returns the value of a string that needs no evaluation.
func literalText(expr hcl.Expression) (string, bool) {
	template, ok := expr.(*hclsyntax.TemplateExpr)
	if !ok || !template.IsStringLiteral() {
		return "", false
	}
	return syntax.LiteralKey(template)
}

// literalTexts returns the strings that an expression is or lists, and the keys of a map.
func literalTexts(expr hcl.Expression) (texts []string) {
	for _, item := range itemsOf(expr) {
		if word, isWord := wordOf(item); isWord {
			texts = append(texts, word)
		}
	}
	return texts
}

func elementMentions(e *configs.Element) (all []mention) {
	key := func(_ declarations, _, written string) []string {
		return []string{string(configs.KindElement), e.Name, "[" + written + "]"}
	}
	for _, link := range []hcl.Expression{e.Requires, e.RequiresAny, e.Conflicts, e.After} {
		if e.ForEach != nil {
			all = append(all, mention{link, key})
		}
	}
	for _, period := range []hcl.Expression{e.Start, e.Earliest, e.Deadline} {
		all = append(all, mention{period, periodSteps})
	}
	return all
}

func periodSteps(declared declarations, _, _ string) []string {
	if timeline := declared.timeline(); timeline != nil {
		return []string{string(configs.KindTimeline), timeline.Name}
	}
	return nil
}

// labelSteps leads from a name in by to the option or the timeline that gives that label.
func labelSteps(declared declarations, word, _ string) []string {
	isMeant := func(d *declaration) bool { return d.isOption() && text.SameName(d.Name, word) }
	if option := declared.last(isMeant); option != nil {
		return []string{string(kindOption), option.Name}
	}
	return nil
}

func variableSteps(_ declarations, word, _ string) []string {
	return []string{string(configs.KindVariable), word}
}

// forcedSteps reads what --require takes: an address, the name of a block, or a key of the one repeated block.
func forcedSteps(declared declarations, word, written string) []string {
	name, key, _ := strings.Cut(strings.TrimPrefix(word, "element."), "[")
	steps := []string{string(configs.KindElement), name}
	if declared.named(steps, nil) != nil {
		if key != "" {
			steps = append(steps, "["+key)
		}
		return steps
	}
	repeated := slices.DeleteFunc(slices.Clone(declared), func(d *declaration) bool {
		return d.kind != configs.KindElement || d.forEach == nil
	})
	if len(repeated) != 1 {
		return nil
	}
	return []string{string(configs.KindElement), repeated[0].Name, "[" + written + "]"}
}

// target returns the declaration that a reference in the document names, or nil.
func (d *document) target(declared declarations, r reference) *declaration {
	if fileset.IsVariableFile(d.path) && strings.HasPrefix(strings.TrimLeft(d.text[r.end:], " \t"), "=") {
		return declared.named([]string{string(configs.KindVariable), r.steps[0]}, nil)
	}
	return declared.named(r.steps, declared.around(d.filename(), r.start))
}
