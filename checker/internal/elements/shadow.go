package elements

import (
	"fmt"
	"iter"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// shadow is a label called cost or profit. In a sum, a mean or a where, that word means the element's own amount.
type shadow struct {
	label *Label
	// blocks are those whose own amount is not computed from the label, and so may be something else altogether.
	blocks map[*configs.Element]bool
	warned map[lang.Range]bool
}

// warnIfShadowed warns where a word that is written at some place, "cost" or "profit", stands for the own
// amounts of some entries, though one of them has a label of that name with another number.
func (s *Set) warnIfShadowed(word string, entries iter.Seq[int32], at lang.Range) {
	sh := s.shadowOf(word)
	if len(sh.blocks) == 0 || sh.warned[at] {
		return
	}
	for entry := range entries {
		e := &s.Elements[entry]
		b, instance := s.origin(int(entry))
		if !sh.blocks[b.block] || b.isNone(instance) {
			continue
		}
		written := sh.label.valueOf(int(entry))
		number, unit, fault := written.AsQuantity()
		own := e.Cost
		scale := &s.CostScale
		ownAt := b.CostRange(instance)
		if word == "profit" {
			own = e.Profit
			scale = &s.profitScale
			ownAt = b.ProfitRange(instance)
		}
		if fault != nil || scale.inBaseUnit(&amount{number: number, unit: unit}).Cmp(own) == 0 {
			continue
		}
		sh.warned[at] = true
		given, _ := written.AsKey()
		s.evaluator.Report(lang.Diagnostic{
			Severity: lang.Warning, Code: lang.CodeShadowedLabel, Range: at,
			Summary: fmt.Sprintf("This reads the element's own %s, and not its label %s", word, text.Quote(sh.label.Name)),
			Detail: fmt.Sprintf("The word always means the element's %s argument. That is %s for %s, whose label says %s. %s",
				word, scale.Unit.Format(own), e, text.Shorten(given), sh.advice(written.Source())),
			Related: []lang.Related{
				{Message: "the element's own " + word, Range: ownAt},
				{Message: "the label", Range: sh.label.Range(int(entry))},
			},
		})
		return
	}
}

func (sh *shadow) advice(column *table.Column, _ int) string {
	if column == nil || sh.label.written {
		return "To use the label, give it another name."
	}
	return fmt.Sprintf("To use the column, give it another name in the element's block, and write that name here:\n\n"+
		"  labels = { listed_%s = each.value.%[1]s }", sh.label.folded)
}

func (s *Set) shadowOf(word string) *shadow {
	sh := s.shadows[word]
	if sh != nil {
		return sh
	}
	sh = &shadow{label: s.labels.byFolded[word], blocks: map[*configs.Element]bool{}, warned: map[lang.Range]bool{}}
	s.shadows[word] = sh
	if sh.label == nil {
		return sh
	}
	search := mentionSearch{word: word, locals: map[string]hcl.Expression{}, found: map[string]bool{}}
	for _, local := range s.config.Locals {
		search.locals[local.Name] = local.Value
	}
	for _, b := range s.blocks {
		own := b.Cost
		if word == "profit" {
			own = b.Profit
		}
		if (b.ForEach != nil || b.Labels != nil) && !search.mentions(own) {
			sh.blocks[b.Element] = true
		}
	}
	return sh
}

// mentionSearch finds out whether an expression reads a column or an attribute of some name,
// directly or through locals.
type mentionSearch struct {
	word   string
	locals map[string]hcl.Expression // those not yet searched
	found  map[string]bool           // the locals that mention the word
	depth  int
}

func (m *mentionSearch) mentions(expr hcl.Expression) (found bool) {
	isWord := func(step hcl.Traverser) bool { return text.FoldName(stepName(step)) == m.word }
	_ = hclsyntax.VisitAll(expr.(hclsyntax.Node), func(node hclsyntax.Node) hcl.Diagnostics {
		switch x := node.(type) {
		case *hclsyntax.ScopeTraversalExpr:
			found = found || slices.ContainsFunc(x.Traversal, isWord) || m.localMentions(x.Traversal)
		case *hclsyntax.RelativeTraversalExpr:
			found = found || slices.ContainsFunc(x.Traversal, isWord)
		case *hclsyntax.TemplateExpr: // as in lookup(each.value, "cost", 0)
			name, _ := syntax.LiteralKey(x)
			found = found || text.FoldName(name) == m.word
		}
		return nil
	})
	return found
}

// localMentions follows a reference to a local. At the end of a very long chain it takes the word to be there.
func (m *mentionSearch) localMentions(reference hcl.Traversal) bool {
	const deepest = 16
	if len(reference) < 2 || configs.Kind(reference.RootName()) != configs.KindLocal {
		return false
	}
	name := stepName(reference[1])
	if expr := m.locals[name]; expr != nil {
		delete(m.locals, name)
		m.depth++
		m.found[name] = m.depth > deepest || m.mentions(expr)
		m.depth--
	}
	return m.found[name]
}

// stepName returns the name that a step such as .cost or ["cost"] reads, or "".
func stepName(step hcl.Traverser) string {
	switch step := step.(type) {
	case hcl.TraverseAttr:
		return step.Name
	case hcl.TraverseIndex:
		if step.Key.IsKnown() && !step.Key.IsNull() && step.Key.Type() == cty.String {
			return step.Key.AsString()
		}
	}
	return ""
}
