package solve

import (
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Breach is a soft bound that the selection passes. Its strings are safe for a terminal.
type Breach struct {
	*lang.Constraint
	By    string // such as "over by 3h"
	Price string
}

// Breaches lists at most so many of the soft bounds that are passed, the dearest first, and counts the rest.
// Hidden constraints need all.
func Breaches(r report.Result, most int, all bool) (breaches []Breach, rest int) {
	type priced struct {
		reading measure.Reading
		price   lang.Number
	}
	var passed []priced
	for i := range r.Model.Constraints {
		c := &r.Model.Constraints[i]
		if c.Penalty == nil || c.Hidden && !all {
			continue
		}
		if reading := r.Measured.Read(measure.ConstraintOf(r.Model, i)); reading.Passed() != nil {
			passed = append(passed, priced{reading, reading.Price()})
		}
	}
	slices.SortStableFunc(passed, func(a, b priced) int { return b.price.Cmp(a.price) })
	shown, rest := report.FirstOf(passed, most)
	for _, p := range shown {
		c := &r.Model.Constraints[p.reading.Index]
		price := figure.Cost(r.Objective().Unit, p.price)
		breaches = append(breaches, Breach{c, figure.Passed(c, p.reading.Tally), price})
	}
	return breaches, rest
}

func penaltyTable(w *terminal.Writer, r report.Result, all bool) {
	const mostRows = 12
	breaches, rest := Breaches(r, report.Limit(mostRows, all), all)
	if len(breaches) == 0 {
		return
	}
	table := terminal.Table{Columns: []terminal.Column{
		{Name: true}, {}, {Right: true}, {Optional: true}, {Elastic: true},
	}}
	table.Add(terminal.Text(terminal.Strong, "Soft bounds passed"), nil, view.Faint("Penalty"))
	for _, breach := range breaches {
		table.Add(
			terminal.Text(terminal.Accent, text.Visible(breach.Address)),
			terminal.Text(terminal.Bad, breach.By),
			view.Plain(breach.Price),
			view.Faint(r.Sources.Where(breach.Penalty.Range)),
			view.Plain(text.Visible(breach.Description)))
	}
	if rest > 0 {
		table.AddNote(report.More(rest, "soft bound") + ". " + view.UseAll)
	}
	table.Print(w)
	w.Println()
}
