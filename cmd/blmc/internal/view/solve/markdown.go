package solve

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Markdown writes the report with GitHub's tables. Unless all is set, each list is cut short.
func Markdown(w *terminal.Writer, r report.Report, all bool) {
	const mostRows = 200
	m := markdown{Report: r, all: all, mostRows: report.Limit(mostRows, all)}
	m.costs, m.profits = r.HasCosts(), r.HasProfits()
	m.out.Name = r.ModelName()
	if r.Model.Report.Title == "" {
		m.out.Kind = "Selection"
	}
	verdict, sentence := r.Proof()
	m.out.Add(document.Verdict{Lead: verdict + ".", Rest: sentence})
	if !r.Answer.Missing {
		pictures := picture.Of(r.Result, picture.Room{Bars: m.mostRows, Lines: m.mostRows, Hidden: all})
		m.totals()
		m.out.Add(pictures.Markdown()...)
		m.elements()
		m.groups()
		m.constraints(pictures)
		m.breaches()
		m.alternatives()
	}
	m.out.Markdown(w)
}

type markdown struct {
	report.Report
	out            document.Document
	all            bool
	mostRows       int
	costs, profits bool // those columns are shown
}

func (m *markdown) cost(amount lang.Number) document.Cell {
	return document.If(m.costs, document.Plain(m.FormatCost(amount)))
}

func (m *markdown) profit(amount lang.Number) document.Cell {
	return document.If(m.profits, document.Plain(figure.Number(amount)))
}

func (m *markdown) profitColumn() document.Column {
	return document.Numbers(m.Objective().ProfitTitle())
}

func (m *markdown) source(at lang.Range) document.Cell { return document.Code(m.Sources.Where(at)) }

// section adds a table under a heading, if it has rows, and counts those that it leaves out.
func (m *markdown) section(heading string, table *document.Table, rest int, noun string) {
	if len(table.Rows) > 0 {
		m.out.Add(document.Heading(heading), table)
	}
	if rest > 0 {
		m.notShown(text.Count(rest, "more "+noun))
	}
}

func (m *markdown) notShown(what string) {
	m.out.Add(document.Note("And " + what + ". Use --all to list them."))
}

// described gives an address as code, followed by any description.
func described(address, description string) document.Cell {
	return document.Join(" ", document.Code(address), document.Plain(description))
}

// remarked follows some words with a remark that stands out, if there is one.
func remarked(words, remark string) document.Cell {
	return document.Join(", ", document.Plain(words), document.Styled(terminal.Caution, remark))
}

func (m *markdown) totals() {
	budget, answer := m.Model.Budget, m.Answer
	objective := m.Objective()
	profit, cost := m.profit(answer.Profit), m.cost(answer.Cost)
	var penalty, net document.Cell
	switch value := document.Styled(terminal.Strong, figure.Cost(objective.Unit, objective.Value)); {
	case m.HasPenalties():
		penalty, net = document.Plain(figure.Cost(objective.Unit, objective.Penalty)), value
	case objective.Minimize:
		cost = value
	default:
		profit = value
	}
	selected, elements := m.Counts(m.all)
	table := document.NewTable(
		m.profitColumn(), document.Numbers("Cost"), document.Numbers("Penalty"), document.Numbers(m.NetTitle()),
		document.Numbers("Budget"), document.Numbers("Unspent"), document.Numbers("Selected"))
	table.Add(profit, cost, penalty, net,
		document.If(!budget.Unlimited, m.cost(budget.Limit)),
		document.If(!budget.Unlimited, m.cost(budget.Limit.Sub(answer.Cost))),
		document.Plain(figure.Whole(selected)+" of "+figure.Whole(elements)+m.CountBounds()))
	m.out.Add(table)
}

func (m *markdown) elements() {
	choices := report.ChoiceColumnsOf(m.Model, m.all)
	table := document.NewTable(document.Names("Element"))
	for _, heading := range choices.Headings() {
		table.Columns = append(table.Columns, document.Words(heading))
	}
	table.Columns[len(table.Columns)-1].Right = choices.Units
	table.Columns = append(table.Columns, document.Numbers("Cost"), m.profitColumn(), document.Sources("Source"))
	rest := 0
	for row := range m.Listed(m.all) {
		if len(table.Rows) == m.mostRows {
			rest++
			continue
		}
		name := described(row.Address(), row.Element.Description())
		if row.Element.IsRequired() {
			name = document.Join(" ", name, document.Aside("(required)"))
		}
		cells := []document.Cell{name}
		for _, choice := range choices.Cells(row) {
			cells = append(cells, document.Plain(choice))
		}
		table.Add(append(cells, m.cost(row.Cost), m.profit(row.Profit), m.source(row.Element.Range()))...)
	}
	m.section("Selected", table, rest, "element")
}

func (m *markdown) groups() {
	table := document.NewTable(
		document.Names("Group"), document.Numbers("Selected"), document.Words("Bounds"), document.Numbers("Elements"),
		document.Numbers("Cost"), document.Numbers("Limit"), m.profitColumn())
	shown, rest := report.FirstOf(m.Model.Groups, m.mostRows)
	for g, group := range shown {
		bounds := document.Cell{{Text: figure.Bounds(group.Bounds)}} // the column stays even if no group has any
		if m.Measured.Full(g) && group.Min < group.Cap {
			bounds = remarked(figure.Bounds(group.Bounds), "full")
		}
		var limit document.Cell
		if spending := m.Measured.Read(measure.SpendingOf(m.Model, g)); spending.AtMax() {
			limit = remarked(m.FormatCost(spending.Max.Value), "tight")
		} else if spending.Max != nil {
			limit = m.cost(spending.Max.Value)
		}
		table.Add(
			described(group.Address, group.Description),
			document.Plain(figure.Whole(m.Answer.Counts[g])),
			bounds,
			document.Plain(figure.Whole(report.Size(m.Model, group.Members, m.all))),
			m.cost(m.Measured.Costs[g]),
			limit,
			m.profit(m.Measured.Profits[g]))
	}
	m.section("Groups", table, rest, "group")
}

func (m *markdown) constraints(pictures picture.Pictures) {
	table := document.NewTable(
		document.Names("Constraint"), document.Words("Measure"), document.Numbers("Value"),
		document.Words("Bounds"), document.Sources("Source"))
	blocks, leftOut := Constraints(m.Result, pictures, m.mostRows, m.all)
	for _, block := range blocks {
		for _, c := range block.Rows {
			table.Add(described(c.Address, c.Description), document.Plain(c.Measure), document.Plain(c.Value),
				remarked(c.Bounds, c.Remark()), m.source(c.Range))
		}
	}
	m.section("Constraints", table, 0, "")
	for _, block := range blocks {
		if block.Rest != "" {
			m.notShown(block.Rest)
		}
		m.out.Add(document.Paragraph(block.Lacking))
	}
	if leftOut > 0 {
		m.notShown(text.Count(leftOut, "more constraint block"))
	}
}

func (m *markdown) breaches() {
	table := document.NewTable(document.Names("Constraint"), document.Words("Passed"), document.Numbers("Penalty"))
	breaches, rest := Breaches(m.Result, m.mostRows, m.all)
	for _, breach := range breaches {
		table.Add(described(breach.Address, breach.Description),
			document.Plain(breach.By), document.Plain(breach.Price))
	}
	m.section("Soft bounds passed", table, rest, "soft bound")
}

func (m *markdown) alternatives() {
	if !m.HasRanking() {
		return
	}
	table := document.NewTable(
		document.Numbers("Rank"), m.profitColumn(), document.Numbers("Penalty"), document.Numbers("Against the best"),
		document.Numbers("Cost"), document.Words("Adds"), document.Words("Drops"), document.Words("Changes"))
	most, hasPenalties := m.mostRows/10, m.HasPenalties()
	added := func(row measure.Row) document.Cell { return described(row.Address(), report.ChoiceOf(row).String()) }
	moved := func(u measure.Update) document.Cell { return described(u.After.Address(), report.MoveOf(u)) }
	always := document.Cell{{}} // keeps a column that is empty throughout
	for k := range m.Ranking.Selections {
		a := m.Ranking.Alternative(k).Shown(m.all)
		shortfall := m.Ranking.Shortfall(a)
		if a.Status != engine.Optimal {
			shortfall += ", not proven"
		}
		table.Add(
			document.Plain(strconv.Itoa(a.Rank)),
			m.profit(a.Profit),
			document.If(hasPenalties, document.Plain(figure.Cost(m.Objective().Unit, a.Penalty))),
			document.Plain(shortfall),
			m.cost(a.Cost),
			slices.Concat(always, firstCells(a.Add, most, added)),
			slices.Concat(always, firstCells(a.Drop, most, added)),
			firstCells(a.Update, most, moved))
	}
	m.out.Add(document.Heading("Alternatives"), table, document.Paragraph(m.Ranking.Proof()))
}

// firstCells lists at most so many changes in one cell, and counts any others.
func firstCells[T any](changes []T, most int, name func(T) document.Cell) document.Cell {
	shown, rest := report.FirstOf(changes, most)
	var cells []document.Cell
	for _, change := range shown {
		cells = append(cells, name(change))
	}
	return document.Join(", ", append(cells, document.If(rest > 0, document.Plain(figure.Whole(rest)+" more")))...)
}
