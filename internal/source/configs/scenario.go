package configs

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
)

// BaseScenario is the name of the model as it stands, which no scenario block may take.
const BaseScenario = "base"

// Scenario is a scenario block. Its values are constants.
type Scenario struct {
	Decl
	Description, Variables  hcl.Expression
	Limit, Require, Exclude hcl.Expression
	Assignments             []Assignment // the items of Variables
}

// Fields returns where the arguments go.
func (s *Scenario) Fields() Fields {
	return Fields{&s.Description, &s.Variables, &s.Limit, &s.Require, &s.Exclude}
}

func scenarioSchema() Schema {
	return Schema{
		Named: true,
		Doc:   "Other assumptions, for --scenario and blmc compare. Its values are constants.",
		Arguments: []Argument{
			{"description", false, `"..."`, "Text for reports."},
			{"variables", false, "{ weeks = 30 }", "Values for the model's variables, as --var gives them."},
			{"limit", false, "80", "The budget, in place of the model's limit."},
			{"require", false, `["cache"]`, "Elements to force in, as --require names them."},
			{"exclude", false, `["cache"]`, "Elements to force out, as --exclude names them."},
		},
	}
}

// HasScenario reports whether --scenario can take a name.
func (c *Config) HasScenario(name string) bool {
	return name == BaseScenario || slices.ContainsFunc(c.Scenarios, func(s *Scenario) bool { return s.Name == name })
}
