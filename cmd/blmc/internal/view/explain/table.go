package explain

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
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
	cells   map[string]terminal.Cell
	gains   bool // loosening it does
}

// The headings that both tables have.
const (
	droppedHeading = "Dropped"
	gainHeading    = "Then"
)

func (t teller) groupTable(answers []whatif.GroupAnswer) {
	moves := [...]string{whatif.RaiseCap: "Cap +1", whatif.LowerCap: "Cap -1", whatif.RaiseMin: "Min +1", whatif.LowerMin: "Min -1"}
	rows, legend := make([]instanceRow, len(answers)), ""
	for k, a := range answers {
		row := instanceRow{address: t.Model.Groups[a.Group].Address, cells: map[string]terminal.Cell{"Places": view.Places(t.Result, a.Group)}}
		for _, place := range a.Places {
			if place.Move != whatif.LowerCap || a.Limit == nil || t.Model.Groups[a.Group].Cap >= 0 {
				row.cells[moves[place.Move]], row.gains = t.changeCell(place.Outcome), row.gains || place.Gain.Value.Sign() > 0
			}
		}
		if a.Limit != nil {
			row.cells["Spent"], row.cells["Limit"] = view.Plain(t.FormatCost(a.Limit.Total)), view.Plain(t.FormatCost(a.Limit.Max.Value))
			t.addWorth(&row, *a.Limit)
			legend = worthLegend("its limit")
		}
		rows[k] = row
	}
	t.instances(rows, slices.Concat([]string{"Places"}, moves[:], []string{"Spent", "Limit", droppedHeading, looseningHeading, gainHeading}), legend)
}

func (t teller) constraintTable(answers []whatif.BoundAnswer) {
	rows := make([]instanceRow, len(answers))
	for k, a := range answers {
		c := &t.Model.Constraints[a.Index]
		rows[k] = instanceRow{address: c.Address, cells: map[string]terminal.Cell{
			"Value": view.Plain(figure.Value(c, a.Tally)), "Bounds": view.Plain(figure.ConstraintBounds(c)), "Slack": view.Faint("-"),
		}}
		if t.IsTight(a.Reading) {
			rows[k].cells["Slack"] = terminal.Text(terminal.Caution, "tight")
		} else if a.Count > 0 || !c.Mean {
			rows[k].cells["Slack"] = view.Plain(figure.Value(c, a.LeastSlack()))
		}
		t.addWorth(&rows[k], a)
	}
	t.instances(rows, []string{"Value", "Bounds", "Slack", droppedHeading, looseningHeading, gainHeading}, worthLegend("it"))
}

const looseningHeading = "Loosened to"

func worthLegend(subject string) string {
	return " " + droppedHeading + " is the change without " + subject + ". " + looseningHeading +
		" is the nearest bound that improves anything, and " + gainHeading + " is the change there."
}

func (t teller) addWorth(row *instanceRow, a whatif.BoundAnswer) {
	row.cells[droppedHeading], row.gains = t.changeCell(a.Dropped), row.gains || a.Dropped.Gain.Value.Sign() > 0
	var bounds []string
	var changes terminal.Cell
	for _, side := range a.Sides {
		if side.Extra == nil {
			continue
		}
		bound := t.Amount(side.Rule, side.To)
		if len(a.Sides) > 1 {
			bound = side.Argument() + " " + bound
		}
		if changes != nil {
			changes = append(changes, terminal.Span{Text: ", "})
		}
		bounds, changes = append(bounds, bound+unproven(*side.Extra)), append(changes, t.changeCell(side.Outcome)...)
	}
	row.cells[looseningHeading], row.cells[gainHeading] = view.Plain(strings.Join(bounds, ", ")), changes
}

// changeCell gives the change in profit, or under minimize in cost.
func (t teller) changeCell(o whatif.Outcome) terminal.Cell {
	switch {
	case o.Status == engine.Infeasible:
		return view.Faint("infeasible")
	case o.Missing:
		return view.Faint("?")
	case o.Gain.Value.Sign() == 0:
		return view.Faint("0" + unproven(o.Gain))
	}
	style, change := terminal.Plain, figure.Signed(o.Gain.Value)
	if o.Gain.Value.Sign() > 0 {
		style = terminal.Good
	}
	if t.Model.Budget.Minimize {
		change = t.SignedCost(o.Gain.Value.Neg())
	}
	return terminal.Text(style, change+unproven(o.Gain))
}

func unproven(f whatif.Figure) string {
	if f.Proven() {
		return ""
	}
	return "?"
}

// instances prints the columns that any row fills. Where the rows are cut, those that gain are kept first.
func (t teller) instances(rows []instanceRow, headings []string, legend string) {
	t.lead(t.Address, "has "+text.Count(len(rows), "instance")+".")
	t.w.Println()
	headings = slices.DeleteFunc(headings, func(heading string) bool {
		return !slices.ContainsFunc(rows, func(row instanceRow) bool { return len(row.cells[heading]) > 0 && row.cells[heading][0].Text != "" })
	})
	table, header := terminal.Table{Columns: []terminal.Column{{Name: true}}}, []terminal.Cell{nil}
	for _, heading := range headings {
		table.Columns, header = append(table.Columns, terminal.Column{Right: heading != "Places" && heading != "Bounds"}), append(header, view.Faint(heading))
	}
	table.Add(header...)
	most, gaining := report.Limit(mostInstances, t.all), 0
	for _, row := range rows {
		if row.gains {
			gaining++
		}
	}
	room := map[bool]int{true: most, false: most - gaining}
	for _, row := range rows {
		if room[row.gains] <= 0 {
			continue
		}
		room[row.gains]--
		cells := []terminal.Cell{view.Plain(text.Visible(shortAddress(row.address, t.Address)))}
		for _, heading := range headings {
			cells = append(cells, row.cells[heading])
		}
		table.Add(cells...)
	}
	table.Print(t.w)
	if len(rows) > most {
		t.w.Println(t.w.Paint(terminal.Faint, report.More(len(rows)-most, "instance")+". "+view.UseAll))
	}
	t.w.Println()
	t.w.Paragraph("", "The figures are changes in "+t.ObjectiveName()+", for one instance at a time."+legend+" Explain one instance to see its swaps.")
}

// shortAddress leaves out the block's name, which is above the table, where only a key follows it.
func shortAddress(address, block string) string {
	if key, found := strings.CutPrefix(address, block); found && key != "" {
		return key
	}
	return address
}
