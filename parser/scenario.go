package parser

import (
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
)

func (d *decoder) scenario(block *hclsyntax.Block) {
	s := &configs.Scenario{}
	if !d.decode(block, &s.Decl, s.Fields()) {
		return
	}
	if s.Name == configs.BaseScenario {
		d.Report(syntax.Problem(lang.CodeInvalidBlock, s.DeclRange, `A scenario cannot be called "base"`,
			"That is the name of the model as it stands. Give the scenario another."))
		return
	}
	if s.Variables != nil && !syntax.IsUnknown(s.Variables) {
		d.scenarioVariables(s)
	}
	if d.declare(declaration{kind: configs.KindScenario, name: s.Name}, &s.Decl) {
		d.config.Scenarios = append(d.config.Scenarios, s)
	}
}

// scenarioVariables takes the map apart, so that each value is an input with a place of its own, as in a variable file.
func (d *decoder) scenarioVariables(s *configs.Scenario) {
	const advice = "Write out each variable's name with its value, as in variables = { weeks = 30 }."
	object, ok := s.Variables.(*hclsyntax.ObjectConsExpr)
	if !ok {
		d.Report(
			syntax.Problem(lang.CodeInvalidValue, syntax.Range(s.Variables.Range()), "A scenario's variables are a map",
				advice),
		)
		return
	}
	for _, item := range object.Items {
		at := syntax.Range(item.KeyExpr.Range())
		if name, literal := syntax.LiteralKey(item.KeyExpr); literal {
			s.Assignments = append(s.Assignments, configs.Assignment{Name: name, NameRange: at, Value: item.ValueExpr})
		} else {
			d.Report(syntax.Problem(lang.CodeInvalidValue, at, "This is not the name of a variable", advice))
		}
	}
}
