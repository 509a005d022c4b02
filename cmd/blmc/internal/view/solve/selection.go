package solve

import (
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// mostLines is how long a listing gets without --all.
const mostLines = 250

// selectionTree lists the selected elements under their groups.
func selectionTree(w *terminal.Writer, r report.Result, pictures picture.Pictures, all bool) {
	var entries []int
	for row := range r.Listed(all) {
		entries = append(entries, row.Entry)
	}
	nodes, cut := view.LayOut(r.Model, entries, report.Limit(mostLines, all))
	if len(nodes) == 0 {
		return
	}
	l := listing{Result: r, choices: report.ChoiceColumnsOf(r.Model, all), costs: r.HasCosts(), profits: r.HasProfits()}
	l.layOutColumns(entries, pictures)
	l.addHeadings()
	for _, node := range nodes {
		switch {
		case node.Element >= 0:
			l.addElement(node)
		case node.Group >= 0:
			l.addGroup(node)
		default:
			l.table.Add(node.Cell())
		}
	}
	l.table.Print(w)
	if cut {
		w.Println(w.Paint(terminal.Faint, view.UseAll))
	}
	w.Println()
}

// listing is the table of a selection. Each row has a name, any choices, and then its figures.
type listing struct {
	report.Result
	table          terminal.Table
	choices        report.ChoiceColumns
	choiceCount    int
	costs, profits bool // those columns are shown
}

// layOutColumns lets a narrow terminal leave out what the output says elsewhere, and so keep the descriptions.
func (l *listing) layOutColumns(entries []int, pictures picture.Pictures) {
	columns := []terminal.Column{{Name: true}}
	for _, name := range l.choices.Names {
		columns = append(columns, terminal.Column{Optional: l.groupsSay(name, entries)})
	}
	if l.choices.Timeline != "" {
		columns = append(columns, terminal.Column{Optional: l.groupsSay(l.choices.Timeline, entries)})
	}
	if l.choices.Units {
		columns = append(columns, terminal.Column{Right: true})
	}
	l.choiceCount = len(columns) - 1

	isUndrawnLimit := func(g lang.Group) bool { return g.Limit != nil && !pictures.Shows(g.Cell) }
	places := terminal.Column{Optional: len(l.Model.Groups) == 0 && l.choiceCount > 0} // it only says "required"
	limit := terminal.Column{Optional: !slices.ContainsFunc(l.Model.Groups, isUndrawnLimit)}
	amount := terminal.Column{Right: true}
	source, description := terminal.Column{Optional: true}, terminal.Column{Elastic: true}
	l.table.Columns = slices.Concat(columns, []terminal.Column{places, amount, limit, amount, source, description})
}

// groupsSay reports whether each of some entries stands in a group that is by the name of an option.
func (l *listing) groupsSay(name string, entries []int) bool {
	isByName := func(by lang.Label) bool { return by.Name == name }
	return !slices.ContainsFunc(entries, func(entry int) bool {
		for g := int(l.Model.Elements[entry].Group); g != lang.NoGroup; g = l.Model.Groups[g].Parent {
			if cell := l.Model.Groups[g].Cell; cell != nil && slices.ContainsFunc(cell.By, isByName) {
				return false
			}
		}
		return true
	})
}

func (l *listing) addHeadings() {
	var choices []terminal.Cell
	for _, heading := range l.choices.Headings() {
		choices = append(choices, view.Faint(heading))
	}
	l.add(terminal.Text(terminal.Strong, "Selection"), choices,
		view.CellIf(len(l.Model.Groups) > 0, view.Faint("Places")),
		view.CellIf(l.costs, view.Faint("Cost")),
		view.CellIf(l.HasGroupLimits(), view.Faint("Limit")),
		view.CellIf(l.profits, view.Faint(l.Objective().ProfitTitle())))
}

// add appends a row. A group has no choices.
func (l *listing) add(name terminal.Cell, choices []terminal.Cell, rest ...terminal.Cell) {
	row := make([]terminal.Cell, 1+l.choiceCount, 1+l.choiceCount+len(rest))
	row[0] = name
	copy(row[1:], choices)
	l.table.Add(append(row, rest...)...)
}

func (l *listing) addElement(node view.Node) {
	row := l.Measured.Row(node.Element)
	var choices []terminal.Cell
	for _, choice := range l.choices.Cells(row) {
		choices = append(choices, view.Plain(choice))
	}
	l.add(node.Cell(), choices,
		view.CellIf(row.Element.IsRequired(), view.Faint("required")),
		view.CellIf(l.costs, view.Plain(l.FormatCost(row.Cost))),
		nil,
		view.CellIf(l.profits, view.Plain(figure.Number(row.Profit))),
		view.Faint(l.Sources.Where(row.Element.Range())),
		view.Plain(text.Visible(row.Element.Description())))
}

func (l *listing) addGroup(node view.Node) {
	g := node.Group
	if l.Answer.Counts[g] == 0 && l.Model.Groups[g].Limit == nil {
		l.add(node.Cell(), nil, view.Places(l.Result, g))
		return
	}
	l.add(node.Cell(), nil,
		view.Places(l.Result, g),
		view.CellIf(l.costs, terminal.Text(terminal.Accent, l.FormatCost(l.Measured.Costs[g]))),
		l.groupLimit(g),
		view.CellIf(l.profits, terminal.Text(terminal.Accent, figure.Number(l.Measured.Profits[g]))))
}

// groupLimit follows a group's cost. A limit that is all spent stands out.
func (l *listing) groupLimit(g int) terminal.Cell {
	spending := l.Measured.Read(measure.SpendingOf(l.Model, g))
	if spending.Max == nil {
		return nil
	}
	limit := terminal.Text(terminal.Accent, "of "+l.FormatCost(spending.Max.Value))
	if spending.AtMax() {
		limit = append(limit, terminal.Span{Style: terminal.Caution, Text: " tight"})
	}
	return limit
}
