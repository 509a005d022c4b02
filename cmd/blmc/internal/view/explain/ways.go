package explain

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
)

// ways says what each other option of an element, and a step more or fewer of its units, would lose.
func (t teller) ways(a whatif.ElementAnswer) {
	ways := a.Options
	for _, way := range []*whatif.Way{a.More, a.Fewer} {
		if way != nil {
			ways = append(ways[:len(ways):len(ways)], *way)
		}
	}
	if len(ways) == 0 {
		return
	}
	heading := "Instead"
	if !a.Selected {
		heading = "With"
	}
	table := document.NewTable(document.Words(heading), document.Numbers(t.Objective().Title()), document.Descriptions("What follows"))
	for _, way := range ways {
		choice := report.ChoiceOf(way.Shown())
		choice.Units = way.Row.Units
		if !way.Row.HasUnits() {
			choice = report.ChoiceOf(way.Shown())
		}
		table.Add(document.Plain(choice.String()), t.changeCell(way.Outcome), document.Plain(t.consequence(way)))
	}
	t.table(table)
	t.rest(a.OptionsLeft, "option")
}

// consequence words the other changes that go with a way, or what rules it out.
func (t teller) consequence(way whatif.Way) string {
	switch {
	case way.Conflict != nil && len(way.Conflict.Rules) == 1:
		return report.RuleClause(way.Conflict.Model, way.Conflict.Rules[0])
	case way.Conflict != nil && len(way.Conflict.Rules) > 1:
		const mostNamed = 3
		return "ruled out by " + text.List(report.ConflictNames(way.Conflict.Conflict), mostNamed)
	case way.Obstacle != nil:
		return t.obstacle(way.Obstacle, "such selection")
	case way.Status == engine.Infeasible:
		return ""
	}
	shortName := func(row measure.Row) string { return report.ShortName(row.Element) }
	return strings.Join(swaps(t.others(way.Outcome, way.Row), shortName, "other"), ", ")
}
