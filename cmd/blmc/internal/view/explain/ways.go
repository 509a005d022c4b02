package explain

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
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
	table := document.NewTable(document.Words(heading), document.Numbers(t.Objective().Title()),
		document.Descriptions("What follows"))
	for _, way := range ways {
		choice := report.ChoiceOf(way.Shown())
		if !way.Row.Selected() { // no number of units would do
			choice.Units = lang.Number{}
		}
		table.Add(document.Plain(choice.String()), t.changeCell(way.Outcome), document.Plain(t.consequence(way)))
	}
	t.table(table)
	t.rest(a.OptionsLeft, "option")
}

// consequence words the other changes that go with a way, or what rules it out.
func (t teller) consequence(way whatif.Way) string {
	const mostNamed = 3
	switch {
	case way.Conflict != nil && len(way.Conflict.Rules) < mostNamed:
		var clauses []string
		for _, clause := range report.Clauses(way.Conflict.Conflict, true) {
			if own, isOwn := strings.CutPrefix(clause.Text, way.Row.Address()+" "); isOwn {
				clause.Text = "it " + own
			}
			clauses = append(clauses, clause.Text)
		}
		return strings.Join(clauses, "; ")
	case way.Conflict != nil:
		return "ruled out by " + text.List(report.ConflictNames(way.Conflict.Conflict), mostNamed)
	case way.Obstacle != nil:
		return t.obstacle(way.Obstacle, "such selection")
	case way.Status == engine.Infeasible:
		return ""
	}
	shortName := func(row measure.Row) string { return report.ShortName(row.Element) }
	return strings.Join(swaps(t.others(way.Outcome, way.Row), shortName, "other"), ", ")
}
