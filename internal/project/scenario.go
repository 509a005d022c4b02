package project

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Under returns the project as it is under one of Model.Scenarios. Its other settings apply on top.
func (p *Project) Under(ctx context.Context, scenario string) *Project {
	settings := p.Settings
	settings.Scenario = scenario
	return p.With(ctx, settings)
}

// finding identifies a diagnostic across checks, in which the numbers of its detail may differ.
type finding struct {
	code    lang.Code
	at      lang.Range
	summary string
}

func findingOf(d lang.Diagnostic) finding { return finding{d.Code, d.Range, d.Summary} }

// findings are those that have been reported already.
type findings map[finding]bool

func (p *Project) findings() findings {
	seen := findings{}
	for _, d := range p.Diagnostics {
		seen[findingOf(d)] = true
	}
	return seen
}

// newUnder returns those of a scenario's diagnostics that are seen for the first time, each with the scenario's name.
func (seen findings) newUnder(scenario string, found lang.Diagnostics) (fresh lang.Diagnostics) {
	for _, d := range found {
		// To rule elements out is what a scenario is for, and so no sign of a mistake.
		isExpected := d.Code == lang.CodeUnusedIgnore || d.Code == lang.CodeImpossibleElement
		if seen[findingOf(d)] || isExpected {
			continue
		}
		seen[findingOf(d)] = true
		if d.Range.Filename != "" {
			d.Summary += ", under scenario " + text.Quote(scenario)
		}
		fresh = append(fresh, d)
	}
	return fresh
}

// ScenariosForQuestions returns the project under each of some scenarios, as [Project.ForQuestions] gives it, with the
// diagnostics that only they have. One that is infeasible is no error. If there is an error, the projects are nil.
func (p *Project) ScenariosForQuestions(
	ctx context.Context, scenarios []string,
) (projects []*Project, diags lang.Diagnostics) {
	seen := p.findings()
	for _, scenario := range scenarios {
		under := p.Under(ctx, scenario)
		admitted := under.ForQuestions()
		if !p.Config.HasScenario(scenario) {
			return nil, append(diags, under.Errors()...)
		}
		if admitted == nil {
			return nil, append(diags, findings{}.newUnder(scenario, under.Errors())...)
		}
		projects = append(projects, admitted)
		diags = append(diags, seen.newUnder(scenario, under.Warnings())...)
	}
	return projects, diags
}

// checkScenarios adds the diagnostics that arise only under a scenario. Each names the first scenario that has it.
func (p *Project) checkScenarios(ctx context.Context) {
	seen := p.findings()
	for _, scenario := range p.Config.Scenarios {
		found := p.Under(ctx, scenario.Name).Diagnostics
		if ctx.Err() != nil {
			return
		}
		// An ignore comment is in use if any scenario needs it.
		p.Diagnostics = slices.DeleteFunc(p.Diagnostics, func(d lang.Diagnostic) bool {
			isSame := func(other lang.Diagnostic) bool { return findingOf(other) == findingOf(d) }
			return d.Code == lang.CodeUnusedIgnore && !slices.ContainsFunc(found, isSame)
		})
		p.Diagnostics = append(p.Diagnostics, seen.newUnder(scenario.Name, found)...)
	}
	p.Diagnostics.Sort()
}
