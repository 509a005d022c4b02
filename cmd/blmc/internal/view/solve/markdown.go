package solve

import (
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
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
	m := markdown{Report: r, w: w, mostRows: report.Limit(200, all)}
	m.hidden = map[string]bool{
		"Profit": !r.HasProfits(), "Budget": r.Model.Budget.Unlimited, "Unspent": r.Model.Budget.Unlimited, "Limit": !r.HasGroupLimits(),
	}
	verdict, sentence := r.Proof()
	w.Println("## Selection for ", view.Markdown(r.ModelName()), "\n")
	w.Println("**", verdict, ".** ", view.Markdown(sentence))
	if r.Answer.Missing {
		return
	}
	m.totals()
	if len(r.Answer.Selected) > 0 {
		m.elements()
	}
	if len(r.Model.Groups) > 0 {
		m.groups()
	}
	if len(r.Model.Constraints) > 0 {
		m.constraints()
	}
	if r.HasRanking() {
		m.alternatives()
	}
}

type markdown struct {
	report.Report
	w        *terminal.Writer
	mostRows int
	hidden   map[string]bool // the columns that mean nothing for this model
}

// table writes the head of a table, and returns a function that writes a row.
// A heading that ends in a colon is aligned to the right.
func (m markdown) table(headings ...string) (row func(cells ...string)) {
	names, rules := make([]string, len(headings)), make([]string, len(headings))
	for i, heading := range headings {
		names[i], rules[i] = strings.TrimSuffix(heading, ":"), "---"
		if names[i] != heading {
			rules[i] = "--:"
		}
	}
	join := func(cells []string, separator string) string {
		var shown []string
		for i, cell := range cells {
			if !m.hidden[names[i]] {
				shown = append(shown, cell)
			}
		}
		return strings.Join(shown, separator)
	}
	m.w.Println("\n| ", join(names, " | "), " |\n|", join(rules, "|"), "|")
	return func(cells ...string) { m.w.Println("| ", join(cells, " | "), " |") }
}

func (m markdown) totals() {
	budget, answer := m.Model.Budget, m.Answer
	selected := figure.Whole(len(answer.Selected)) + " of " + figure.Whole(len(m.Model.Elements)) + m.CountBounds()
	profit, cost := "**"+figure.Number(answer.Profit)+"**", m.cost(answer.Cost)
	if budget.Minimize {
		profit, cost = figure.Number(answer.Profit), "**"+cost+"**"
	}
	m.table("Profit:", "Cost:", "Budget:", "Unspent:", "Selected:")(profit, cost, m.cost(budget.Limit), m.cost(budget.Limit.Sub(answer.Cost)), selected)
}

func (m markdown) cost(amount lang.Number) string {
	return view.Markdown(figure.Cost(m.Model.Budget.Unit, amount))
}

func (m markdown) cut(rest int, noun string) {
	if rest > 0 {
		m.w.Println("\nAnd ", text.Count(rest, "more "+noun), ". Use `--all` to list them.")
	}
}

// described gives an address as code, followed by any description.
func described(address, description string) string {
	return strings.TrimSpace(view.MarkdownCode(address) + " " + view.Markdown(description))
}

func (m markdown) elements() {
	m.w.Println("\n### Selected")
	row := m.table("Element", "Cost:", "Profit:", "Source")
	shown, rest := report.FirstOf(m.Answer.Selected, m.mostRows)
	for _, i := range shown {
		e := &m.Model.Elements[i]
		name := described(e.String(), e.Description())
		if e.Required {
			name += " *(required)*"
		}
		row(name, m.cost(e.Cost), figure.Number(e.Profit), view.MarkdownCode(m.Sources.Where(e.Range())))
	}
	m.cut(rest, "element")
}

func (m markdown) groups() {
	m.w.Println("\n### Groups")
	row := m.table("Group", "Selected:", "Bounds", "Elements:", "Cost:", "Limit:", "Profit:")
	costs, profits := m.Measured.Costs, m.Measured.Profits
	shown, rest := report.FirstOf(m.Model.Groups, m.mostRows)
	for g, group := range shown {
		bounds := figure.Bounds(group.Bounds)
		if m.Measured.Full(g) && group.Min < group.Cap {
			bounds += ", **full**"
		}
		limit := ""
		if spending := m.Measured.Read(measure.SpendingOf(m.Model, g)); spending.Max != nil {
			limit = m.cost(spending.Max.Value) + tightIf(spending.AtMax())
		}
		row(described(group.Address, group.Description), figure.Whole(m.Answer.Counts[g]), bounds,
			figure.Whole(len(group.Members)), m.cost(costs[g]), limit, figure.Number(profits[g]))
	}
	m.cut(rest, "group")
}

func tightIf(tight bool) string {
	if tight {
		return ", **tight**"
	}
	return ""
}

func (m markdown) constraints() {
	m.w.Println("\n### Constraints")
	row := m.table("Constraint", "Measure", "Value:", "Bounds", "Source")
	blocks, leftOut := Constraints(m.Result, m.mostRows)
	for _, block := range blocks {
		for _, c := range block.Rows {
			row(described(c.Address, c.Description), view.Markdown(c.Measure), view.Markdown(c.Value), view.Markdown(c.Bounds)+tightIf(c.Tight), view.MarkdownCode(m.Sources.Where(c.Range)))
		}
	}
	for _, block := range blocks {
		if block.Rest != "" {
			m.w.Println("\nAnd ", view.Markdown(block.Rest), ". Use `--all` to list them.")
		}
		if block.Lacking != "" {
			m.w.Println("\n", view.Markdown(block.Lacking))
		}
	}
	m.cut(leftOut, "constraint block")
}

func (m markdown) alternatives() {
	address := func(row measure.Row) string { return view.MarkdownCode(row.Address()) }
	addresses := func(elements []measure.Row) string {
		return strings.Join(report.FirstNames(elements, m.mostRows/10, address), ", ")
	}
	m.w.Println("\n### Alternatives")
	row := m.table("Rank:", "Profit:", "Against the best:", "Cost:", "Adds", "Drops")
	for k := range m.Ranking.Selections {
		a := m.Ranking.Alternative(k)
		shortfall := view.Markdown(m.Ranking.Shortfall(a))
		if a.Status != engine.Optimal {
			shortfall += ", not proven"
		}
		row(strconv.Itoa(a.Rank), figure.Number(a.Profit), shortfall, m.cost(a.Cost), addresses(a.Add), addresses(a.Drop))
	}
	m.w.Println("\n", view.Markdown(m.Ranking.Proof()))
}
