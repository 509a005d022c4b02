package explain

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// mostInstances is how long a table gets without --all.
const mostInstances = 100

// instanceRow is one instance of a repeated block: its address, and its other cells by their headings.
type instanceRow struct {
	address string
	cells   map[string]document.Cell
	best    whatif.Outcome // the loosening that gains the most
}

func (r *instanceRow) gain(o whatif.Outcome) {
	if o.Endless != nil || r.best.Endless == nil && o.Gain.Value.Cmp(r.best.Gain.Value) > 0 {
		r.best = o
	}
}

func (r instanceRow) gains() bool { return r.best.Endless != nil || r.best.Gain.Value.Sign() > 0 }

func cellOf(spans terminal.Cell) (cell document.Cell) {
	for _, span := range spans {
		cell = append(cell, document.Span{Style: span.Style, Text: span.Text})
	}
	return cell
}

// The headings that both tables have.
const (
	droppedHeading = "Dropped"
	gainHeading    = "Then"
)

func (t teller) groupTable(answers []whatif.GroupAnswer) {
	moves := [...]string{
		whatif.RaiseCap: "Cap +1", whatif.LowerCap: "Cap -1", whatif.RaiseMin: "Min +1", whatif.LowerMin: "Min -1",
	}
	rows, legend := make([]instanceRow, len(answers)), ""
	for k, a := range answers {
		row := instanceRow{
			address: t.Model.Groups[a.Group].Address,
			cells:   map[string]document.Cell{"Places": cellOf(view.Places(t.Result, a.Group))},
		}
		for _, place := range a.Places {
			if place.Move != whatif.LowerCap || a.Limit == nil || t.Model.Groups[a.Group].Cap >= 0 {
				row.cells[moves[place.Move]] = t.changeCell(place.Outcome)
				row.gain(place.Outcome)
			}
		}
		if a.Limit != nil {
			row.cells["Spent"] = document.Plain(t.FormatCost(a.Limit.Total))
			row.cells["Limit"] = document.Plain(t.FormatCost(a.Limit.Max.Value))
			t.addWorth(&row, *a.Limit)
			legend = worthLegend("its limit")
		}
		rows[k] = row
	}
	t.instances(rows, slices.Concat([]string{"Places"}, moves[:],
		[]string{"Spent", "Limit", droppedHeading, looseningHeading, gainHeading}), legend)
}

func (t teller) constraintTable(answers []whatif.BoundAnswer) {
	rows := make([]instanceRow, len(answers))
	for k, a := range answers {
		c := &t.Model.Constraints[a.Index]
		rows[k] = instanceRow{address: c.Address, cells: map[string]document.Cell{
			"Value": document.Plain(figure.BothSides(c, a.Tally)), "Bounds": document.Plain(figure.ConstraintBounds(c)),
			"Slack": document.Faint("-"),
		}}
		switch {
		case a.Passed() != nil:
			rows[k].cells["Slack"] = document.Styled(terminal.Caution, figure.Passed(c, a.Tally))
		case t.IsTight(a.Reading):
			rows[k].cells["Slack"] = document.Styled(terminal.Caution, "tight")
		case a.Count > 0 || !c.Mean:
			rows[k].cells["Slack"] = document.Plain(figure.Value(c, a.LeastSlack()))
		}
		t.addWorth(&rows[k], a)
	}
	t.instances(rows, []string{"Value", "Bounds", "Slack", droppedHeading, looseningHeading, gainHeading},
		worthLegend("it"))
}

const looseningHeading = "Loosened to"

func worthLegend(subject string) string {
	return " " + droppedHeading + " is the change without " + subject + ". " + looseningHeading +
		" is the nearest bound that improves anything, and " + gainHeading + " is the change there."
}

func (t teller) addWorth(row *instanceRow, a whatif.BoundAnswer) {
	row.cells[droppedHeading] = t.changeCell(a.Dropped)
	row.gain(a.Dropped)
	var bounds []string
	var changes document.Cell
	for _, side := range a.Sides {
		if side.Extra == nil {
			continue
		}
		bound := report.Amount(t.Model, side.Rule, side.To)
		if len(a.Sides) > 1 {
			bound = side.Argument() + " " + bound
		}
		if changes != nil {
			changes = append(changes, document.Span{Text: ", "})
		}
		bounds, changes = append(bounds, bound+unproven(*side.Extra)), append(changes, t.changeCell(side.Outcome)...)
	}
	row.cells[looseningHeading], row.cells[gainHeading] = document.Plain(strings.Join(bounds, ", ")), changes
}

// changeCell gives the change in profit, or under minimize in cost.
func (t teller) changeCell(o whatif.Outcome) document.Cell {
	switch {
	case o.Status == engine.Infeasible:
		return document.Faint("infeasible")
	case o.Endless != nil:
		return document.Styled(terminal.Good, "no end")
	case o.Missing:
		return document.Faint("?")
	case o.Gain.Value.Sign() == 0:
		return document.Faint("0" + unproven(o.Gain))
	}
	style, change := terminal.Plain, figure.Signed(o.Gain.Value)
	if o.Gain.Value.Sign() > 0 {
		style = terminal.Good
	}
	if t.Model.Budget.Minimize {
		change = t.SignedCost(o.Gain.Value.Neg())
	}
	return document.Styled(style, change+unproven(o.Gain))
}

func unproven(f whatif.Figure) string {
	if f.Proven() {
		return ""
	}
	return "?"
}

// instances prints the columns that any row fills. Where the rows are cut, those that gain are kept first.
func (t teller) instances(rows []instanceRow, headings []string, legend string) {
	gaining := slices.DeleteFunc(slices.Clone(rows), func(row instanceRow) bool { return !row.gains() })
	t.lead(t.Address, "has "+text.Count(len(rows), "instance")+".")
	if len(gaining) > 0 || t.Status == engine.Optimal {
		t.then(t.whoGains(gaining))
	}
	table := document.NewTable(document.Names(""))
	for _, heading := range headings {
		column := document.Numbers(heading)
		column.Right = heading != "Places" && heading != "Bounds"
		table.Columns = append(table.Columns, column)
	}
	most := report.Limit(mostInstances, t.all)
	room := map[bool]int{true: most, false: most - len(gaining)}
	for _, row := range rows {
		if room[row.gains()] <= 0 {
			continue
		}
		room[row.gains()]--
		cells := []document.Cell{document.Code(shortAddress(row.address, t.Address))}
		for _, heading := range headings {
			cells = append(cells, row.cells[heading])
		}
		table.Add(cells...)
	}
	t.table(table)
	t.rest(len(rows)-len(table.Rows), "instance")
	t.legend("The figures are changes in " + t.ObjectiveName() + t.CountingPenalties() + ", for one instance at a time." +
		legend + " Explain one instance to see its swaps.")
}

// whoGains says how many instances hold the selection back, and which does most.
func (t teller) whoGains(gaining []instanceRow) string {
	if len(gaining) == 0 {
		return "Loosening any one of them " + t.gainsNothing() + "."
	}
	most := slices.MaxFunc(gaining, func(a, b instanceRow) int { return a.best.Gain.Value.Cmp(b.best.Gain.Value) })
	if len(gaining) == 1 {
		return "Only " + most.address + " holds the selection back."
	}
	return "Of these, " + figure.Whole(len(gaining)) + " hold the selection back, and " + most.address + " the most."
}

// shortAddress leaves out the block's name, which is above the table, where only a key follows it.
func shortAddress(address, block string) string {
	if key, found := strings.CutPrefix(address, block); found && key != "" {
		return key
	}
	return address
}
