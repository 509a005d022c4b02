package checker

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser"
)

// ShiftingKeys warns of each table without a key from which elements take their
// keys, since a record of such addresses goes wrong when the rows move. Call it when a selection is saved.
func ShiftingKeys(parsed *parser.Config) lang.Diagnostics {
	config := configs.Open(parsed)
	search := keySearch{locals: map[string]hcl.Expression{}, tables: map[string]bool{}}
	for _, local := range config.Locals {
		search.locals[local.Name] = local.Value
	}
	visit := func(e *configs.Element) {
		search.expression(e.ForEach)
		search.expression(e.Options)
	}
	configs.Walk(config.Elements, config.Groups, visit, func(*configs.Group) {})

	var warnings lang.Diagnostics
	for _, table := range config.Tables {
		if table.Key == nil && !config.Table(table.Name).Keyed && search.tables[table.Name] {
			warnings = append(warnings, lang.Diagnostic{
				Severity: lang.Warning, Code: lang.CodeShiftingKeys, Range: table.DeclRange,
				Summary: fmt.Sprintf("Table %q has no key, so its keys shift when rows move", table.Name),
				Detail: "The lock file names these elements or options by row number. Once a row is added, removed or sorted " +
					"elsewhere, those numbers mean other rows. Name a column whose values are unique:\n\n  key = \"id\"",
			})
		}
	}
	return Silence(parsed, warnings)
}

// keySearch finds the tables that the for_each or the options of some element reads, directly or through locals.
type keySearch struct {
	locals map[string]hcl.Expression // those not yet followed
	tables map[string]bool
}

func (s keySearch) expression(expression hcl.Expression) {
	if expression == nil {
		return
	}
	for _, reference := range expression.Variables() {
		if len(reference) < 2 {
			continue
		}
		step, _ := reference[1].(hcl.TraverseAttr)
		switch configs.Kind(reference.RootName()) {
		case configs.KindTable:
			s.tables[step.Name] = true
		case configs.KindLocal:
			value := s.locals[step.Name]
			delete(s.locals, step.Name)
			s.expression(value)
		}
	}
}
