package eval

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// argument is an argument of any block but a variable, a table or locals.
type argument struct {
	kind  configs.Kind
	block string // the name, if that kind has one
	name  string
	expr  hcl.Expression
}

func (a argument) String() string {
	if a.block == "" {
		return fmt.Sprintf("the %s's %s", a.kind, a.name)
	}
	return fmt.Sprintf("the %s of %s %q", a.name, a.kind, a.block)
}

// eachArgument visits the arguments that are written. Those of a nested block count as its parent's.
func (e *Evaluator) eachArgument(visit func(argument)) {
	names := map[string][]string{}
	nested := func(kind configs.Kind, block, blockType string, fields configs.Fields) {
		if names[blockType] == nil {
			names[blockType] = configs.SchemaOf(blockType).ArgumentNames()
		}
		for i, expr := range fields {
			if *expr != nil {
				visit(argument{kind, block, names[blockType][i], *expr})
			}
		}
	}
	each := func(kind configs.Kind, block string, fields configs.Fields) {
		nested(kind, block, string(kind), fields)
	}
	if b := e.config.Budget; b != nil {
		each(configs.KindBudget, "", b.Fields())
	}
	if b := e.config.Timeline; b != nil {
		each(configs.KindTimeline, b.Name, b.Fields())
	}
	if b := e.config.Report; b != nil {
		each(configs.KindReport, "", b.Fields())
	}
	element := func(b *configs.Element) {
		each(configs.KindElement, b.Name, b.Fields())
		if b.Units != nil {
			nested(configs.KindElement, b.Name, "units", b.Units.Fields())
		}
	}
	configs.Walk(e.config.Elements, e.config.Groups, element, func(b *configs.Group) {
		each(configs.KindGroup, b.Name, b.Fields())
	})
	for _, b := range e.config.Constraints {
		each(configs.KindConstraint, b.Name, b.Fields())
		for _, side := range [...]*configs.Comparison{b.AtLeast, b.AtMost} {
			if side != nil {
				nested(configs.KindConstraint, b.Name, side.Name, side.Fields())
			}
		}
	}
}

// compileBlocks checks the references in every argument, even of blocks that will have no instance.
func (e *Evaluator) compileBlocks() { e.eachArgument(func(a argument) { e.argumentReads(a) }) }

func (e *Evaluator) argumentReads(a argument) []read {
	reads := e.readsOf(a.expr)
	if a.name == "where" && !isLiteral(a.expr) && len(reads) == 0 && !e.program(a.expr).readsEach {
		if where, _, _ := e.Root().selector(a.expr); where != nil {
			reads = append(reads, e.readsOf(where.References()...)...)
		}
	}
	return reads
}

func isLiteral(expr hcl.Expression) bool {
	_, literal := expr.(*hclsyntax.LiteralValueExpr)
	return literal
}

// skippedChecks says, for each variable that has no value, which arguments went unchecked.
func (e *Evaluator) skippedChecks() lang.Diagnostics {
	if len(e.unset) == 0 {
		return nil
	}
	readers, arguments := map[*declaration][]*declaration{}, map[*declaration][]argument{}
	for _, d := range e.declared {
		for _, r := range d.reads {
			readers[r.target] = append(readers[r.target], d)
		}
	}
	e.eachArgument(func(a argument) {
		for _, r := range e.argumentReads(a) {
			arguments[r.target] = append(arguments[r.target], a)
		}
	})
	var diagnostics lang.Diagnostics
	for _, d := range e.unset[:min(len(e.unset), placesShown)] {
		const shown = 5
		detail := "No element, group or budget depends on it."
		if skipped := dependents(d, readers, arguments); len(skipped) > 0 {
			detail = "So these were not checked, nor was what follows from them: " + text.List(skipped, shown) + "."
		}
		diagnostics = append(diagnostics, lang.Diagnostic{
			Severity: lang.Warning, Code: lang.CodeSkippedChecks, Range: d.variable.DeclRange,
			Summary: "Some checks were skipped, since " + d.name.String() + " has no value",
			Detail:  detail + " To check the whole model, " + howToSet(d.name.label),
		})
	}
	return diagnostics
}

// dependents describes the tables and arguments that are computed from a declaration.
func dependents(
	start *declaration, readers map[*declaration][]*declaration, arguments map[*declaration][]argument,
) []string {
	var found []string
	reached, listed := map[*declaration]bool{start: true}, map[argument]bool{}
	for queue := []*declaration{start}; len(queue) > 0; queue = queue[1:] {
		if queue[0].table != nil {
			found = append(found, "table "+text.Quote(queue[0].name.label))
		}
		for _, a := range arguments[queue[0]] {
			if !listed[a] {
				listed[a], found = true, append(found, a.String())
			}
		}
		for _, reader := range readers[queue[0]] {
			if !reached[reader] {
				reached[reader], queue = true, append(queue, reader)
			}
		}
	}
	return found
}
