package eval

import (
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

const scenarioValue = "A scenario's value"

// Scenario is an evaluated scenario block.
type Scenario struct {
	lang.Scenario
	Block            *configs.Scenario
	Limit            value.Value // null if it sets none
	Require, Exclude []Word
}

// Word names elements, as the value of --require does.
type Word struct {
	Text  string
	Range lang.Range
}

// Scenarios returns every scenario of the model.
func (e *Evaluator) Scenarios() (all []lang.Scenario) {
	for _, scenario := range e.scenarios {
		all = append(all, scenario.Scenario)
	}
	return all
}

// Scenario returns the one that the model is evaluated under, or nil.
func (e *Evaluator) Scenario() *Scenario { return e.scenario }

// chooseScenario evaluates every scenario, so that a mistake in one shows whichever is chosen.
func (e *Evaluator) chooseScenario(chosen string) {
	var names []string
	for _, block := range e.config.Scenarios {
		scenario := e.evaluateScenario(block)
		e.scenarios, names = append(e.scenarios, scenario), append(names, block.Name)
		if block.Name == chosen {
			e.scenario = scenario
		}
	}
	if chosen == "" || e.config.HasScenario(chosen) || e.config.Missed.Mentions(chosen) {
		return
	}
	e.Report(lang.Diagnostic{
		Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "Unknown scenario",
		Range: e.AddText("<--scenario "+chosen+">", chosen),
		Detail: "The model declares no scenario named " + text.Quote(chosen) + "." +
			e.suggester.Suggest(chosen, "It declares", func() []string { return names }),
	})
}

func (e *Evaluator) evaluateScenario(block *configs.Scenario) *Scenario {
	s := &Scenario{Scenario: lang.Scenario{Name: block.Name, Range: block.DeclRange}, Block: block}
	if description := e.scenarioConstant(block.Description); description.Kind() != value.Null {
		var fault *value.Fault
		s.Description, fault = description.AsString()
		e.Root().Reject(block.Description, fault)
	}
	for _, assignment := range block.Assignments {
		if detail := e.undeclaredInput(assignment.Name); detail != "" {
			e.Report(lang.Diagnostic{
				Severity: lang.Error, Code: lang.CodeUnknownReference, Summary: "Unknown variable",
				Detail: detail, Range: assignment.NameRange,
			})
		}
	}
	s.Limit = e.scenarioConstant(block.Limit)
	s.Require, s.Exclude = e.words(block.Require), e.words(block.Exclude)
	return s
}

// scenarioConstant gives null for an argument that is absent.
func (e *Evaluator) scenarioConstant(expr hcl.Expression) value.Value {
	if expr == nil {
		return value.Value{}
	}
	return e.constant(expr, scenarioValue)
}

// words evaluates a list of keys, names and addresses. An address may go without quotes, as it does in members.
func (e *Evaluator) words(list hcl.Expression) (words []Word) {
	add := func(item value.Value, expr hcl.Expression) {
		if word, fault := item.AsKey(); !e.Root().Reject(expr, fault) {
			words = append(words, Word{word, rangeOf(expr)})
		}
	}
	if written, ok := list.(*hclsyntax.TupleConsExpr); ok {
		for _, item := range written.Exprs {
			if address, ok := e.writtenAddress(item); ok {
				words = append(words, Word{address, rangeOf(item)})
			} else {
				add(e.scenarioConstant(item), item)
			}
		}
		return words
	}
	switch v := e.scenarioConstant(list); {
	case v.IsSequence():
		for _, item := range v.Items() {
			add(item, list)
		}
	case v.Kind() != value.Null:
		e.Root().Reject(list, v.Wanted("a list"))
	}
	return words
}

// writtenAddress returns the text of a plain reference to an element, such as element.job["j17"].
func (e *Evaluator) writtenAddress(expr hcl.Expression) (string, bool) {
	reference, ok := expr.(*hclsyntax.ScopeTraversalExpr)
	if !ok || reference.Traversal.RootName() != string(configs.KindElement) {
		return "", false
	}
	at := rangeOf(expr)
	source, found := e.config.Source(at.Filename)
	if !found || at.End.Byte > len(source) {
		return "", false
	}
	return source[at.Start.Byte:at.End.Byte], true
}
