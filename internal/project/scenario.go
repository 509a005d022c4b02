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

// checkScenarios adds the diagnostics that arise only under a scenario. Each names the first scenario that has it.
func (p *Project) checkScenarios(ctx context.Context) {
	seen := map[finding]bool{}
	for _, d := range p.Diagnostics {
		seen[findingOf(d)] = true
	}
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
		for _, d := range found {
			if seen[findingOf(d)] || d.Code == lang.CodeUnusedIgnore {
				continue
			}
			seen[findingOf(d)] = true
			d.Summary += ", under scenario " + text.Quote(scenario.Name)
			p.Diagnostics = append(p.Diagnostics, d)
		}
	}
	p.Diagnostics.Sort()
}
