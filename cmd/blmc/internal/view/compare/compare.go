// Package compare shows a model beside its scenarios.
package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// How many elements of a list are shown without --all.
const (
	mostSteady  = 30
	mostVarying = 60
)

// Document describes a comparison for people.
func Document(c report.Comparison, all bool) document.Document {
	d := document.Document{Kind: "Comparison", Name: c.Base().ModelName()}
	d.Headline = "The model and " + text.Count(len(c.Scenarios)-1, "scenario")
	d.Add(document.Paragraph(strings.TrimSpace(c.Answered()+" "+agreement(c, all))), totals(c, all))
	var described document.List
	for _, s := range c.Scenarios {
		if s.Description != "" {
			described = append(described, document.Join(": ", document.Code(s.Name), document.Plain(s.Description)))
		}
	}
	if described != nil {
		d.Add(described)
	}
	addProofs(&d, c, all)
	addElements(&d, c, all)
	return d
}

// agreement says how far the scenarios agree, if several have a selection.
func agreement(c report.Comparison, all bool) string {
	solved := slices.DeleteFunc(slices.Clone(c.Scenarios), func(s report.Scenario) bool { return !s.HasSelection() })
	if len(solved) < 2 {
		return ""
	}
	always, sometimes, never := len(c.With(report.Always, all)), len(c.With(report.Sometimes, all)), len(c.With(report.Never, all))
	return fmt.Sprintf("Of the %s %s, %s always in, %s sometimes and %s never.",
		figure.Whole(always+sometimes+never), report.PluralNoun(solved[0].Model),
		withVerb(always), figure.Whole(sometimes), figure.Whole(never))
}

func withVerb(count int) string {
	if count == 1 {
		return "1 is"
	}
	return figure.Whole(count) + " are"
}

// totals sets the scenarios side by side. It leaves out a row that none has anything for.
func totals(c report.Comparison, all bool) *document.Table {
	table := document.NewTable(document.Words(""))
	for _, s := range c.Scenarios {
		table.Columns = append(table.Columns, document.Numbers(s.Name))
	}
	add := func(name string, figureOf func(i int, s report.Scenario) string) {
		cells, isEmpty := []document.Cell{document.Plain(name)}, true
		for i, s := range c.Scenarios {
			shown := figureOf(i, s)
			cells, isEmpty = append(cells, document.Plain(shown)), isEmpty && shown == ""
		}
		if !isEmpty {
			table.Add(cells...)
		}
	}
	amount := func(name string, applies func(report.Result) bool, of func(report.Scenario) (lang.Unit, lang.Number)) {
		add(name, func(_ int, s report.Scenario) string {
			return textIf(s.HasSelection() && applies(s.Result), figure.Cost(of(s)))
		})
	}
	goal := c.Base().Objective()
	amount(goal.ProfitTitle(), report.Result.HasProfits, func(s report.Scenario) (lang.Unit, lang.Number) {
		return lang.Unit{}, s.Answer.Profit
	})
	amount("Cost", report.Result.HasCosts, func(s report.Scenario) (lang.Unit, lang.Number) {
		return s.Model.Budget.Unit, s.Answer.Cost
	})
	add("Limit", func(_ int, s report.Scenario) string {
		return textIf(!s.Model.Budget.Unlimited, s.FormatCost(s.Model.Budget.Limit))
	})
	amount("Penalties", report.Result.HasPenalties, func(s report.Scenario) (lang.Unit, lang.Number) {
		return s.Objective().Unit, s.Answer.Penalty
	})
	amount(goal.Title()+" after penalties", report.Result.HasPenalties, func(s report.Scenario) (lang.Unit, lang.Number) {
		return s.Objective().Unit, s.Answer.Objective
	})
	add(goal.Title()+" against base", func(i int, _ report.Scenario) string {
		return textIf(i > 0 && c.IsComparable(i), c.Difference(i))
	})
	add("Selected", func(_ int, s report.Scenario) string {
		selected, _ := s.Counts(all)
		return textIf(s.HasSelection(), figure.Whole(selected))
	})
	add("Changes from base", func(i int, s report.Scenario) string {
		return textIf(i > 0 && s.HasSelection() && c.Base().HasSelection(), figure.Whole(c.Changes(i, all)))
	})
	add("Status", func(_ int, s report.Scenario) string { return report.StatusName(s.Answer.Status) })
	return table
}

func textIf(shown bool, words string) string {
	if shown {
		return words
	}
	return ""
}

// addProofs says why a scenario is infeasible, or what is proven of one that is not simply optimal.
func addProofs(d *document.Document, c report.Comparison, all bool) {
	for _, s := range c.Scenarios {
		if !s.IsInfeasible() && (s.Answer.Status != engine.Optimal || s.Program.Rounded) {
			verdict, sentence := s.Proof()
			d.Add(document.Verdict{Lead: s.Name + ": " + verdict + ".", Rest: sentence})
		}
	}
	for _, s := range c.Scenarios {
		if !s.IsInfeasible() {
			continue
		}
		d.Add(document.Heading("Why " + s.Name + " is infeasible"))
		for _, conflict := range s.InfeasibleErrors(all, false) {
			d.Add(document.Paragraph(conflict.Summary + s.At(conflict.Range) + "."))
			addDetail(d, conflict.Detail)
		}
	}
}

// addDetail turns the lines of a diagnostic into paragraphs, and its bullets into a list.
func addDetail(d *document.Document, detail string) {
	var bullets document.List
	for line := range strings.Lines(detail + "\n\n") {
		if rule, isRule := strings.CutPrefix(line, report.RuleBullet); isRule {
			bullets = append(bullets, document.Plain(strings.TrimSpace(rule)))
			continue
		}
		if bullets != nil {
			d.Add(bullets)
			bullets = nil
		}
		if line = strings.TrimSpace(line); line != "" {
			d.Add(document.Paragraph(line))
		}
	}
}

func addElements(d *document.Document, c report.Comparison, all bool) {
	var steady, moved []report.Compared
	for _, e := range c.With(report.Always, all) {
		if _, isSteady := e.Steady(); isSteady {
			steady = append(steady, e)
		} else {
			moved = append(moved, e)
		}
	}
	add := func(heading string, elements []report.Compared, most int, table func(report.Comparison, []report.Compared) *document.Table) {
		if len(elements) == 0 {
			return
		}
		slices.SortStableFunc(elements, func(a, b report.Compared) int { return text.CompareNaturally(a.Address, b.Address) })
		shown, rest := report.FirstOf(elements, report.Limit(most, all))
		d.Add(document.Heading(fmt.Sprintf("%s (%s)", heading, figure.Whole(len(elements)))), table(c, shown))
		if rest > 0 {
			d.Add(document.Note(report.More(rest, "element") + ". " + view.UseAll))
		}
	}
	add("Always in, unchanged", steady, mostSteady, list)
	add("Always in, but changed", moved, mostVarying, matrix)
	add("Sometimes in", c.With(report.Sometimes, all), mostVarying, matrix)
}

func list(_ report.Comparison, elements []report.Compared) *document.Table {
	table := document.NewTable(document.Names("Element"), document.Words("As"), document.Descriptions("Description"))
	for _, e := range elements {
		choice, _ := e.Steady()
		table.Add(document.Code(e.Address), document.Plain(choice.String()), document.Plain(e.Element.Description()))
	}
	return table
}

// matrix has a column for each scenario that has a selection. What differs from the base stands out.
func matrix(c report.Comparison, elements []report.Compared) *document.Table {
	table := document.NewTable(document.Names("Element"))
	for _, s := range c.Scenarios {
		table.Columns = append(table.Columns, document.Words(s.Name))
	}
	table.Columns = append(table.Columns, document.Descriptions("Description"))
	for _, e := range elements {
		cells := []document.Cell{document.Code(e.Address)}
		for i, s := range c.Scenarios {
			differs := c.Base().HasSelection() && e.Differs(i)
			cells = append(cells, document.If(s.HasSelection(), document.Styled(styleOf(e, i, differs), cellOf(e, i))))
		}
		table.Add(append(cells, document.Plain(e.Element.Description()))...)
	}
	return table
}

func cellOf(e report.Compared, scenario int) string {
	if row := e.Rows[scenario]; row.Selected() {
		// The start alone shows a move, and leaves room for several scenarios and the description.
		choice := report.ChoiceOf(row)
		if choice.Periods != choice.Start {
			choice.Periods = "from " + choice.Start
		}
		return cmp.Or(choice.String(), "in")
	}
	return "out"
}

func styleOf(e report.Compared, scenario int, differs bool) terminal.Style {
	isIn := e.Rows[scenario].Selected()
	switch {
	case !differs && isIn:
		return terminal.Plain
	case !differs:
		return terminal.Faint
	case !isIn:
		return terminal.Bad
	case !e.Rows[0].Selected():
		return terminal.Good
	}
	return terminal.Caution
}

// CSV writes a row for each element, with a column for each scenario. That of one without a selection is empty.
func CSV(w *terminal.Writer, c report.Comparison, all bool) {
	heading := []string{"address", "key", "selected"}
	for _, s := range c.Scenarios {
		heading = append(heading, s.Name)
	}
	rows := [][]string{append(heading, "description")}
	presences := [...]string{report.Never: "never", report.Sometimes: "sometimes", report.Always: "always"}
	for _, e := range c.Elements {
		if e.Element.Hidden && !all {
			continue
		}
		row := []string{e.Address, e.Element.WrittenKey(), presences[e.Presence]}
		for i, s := range c.Scenarios {
			row = append(row, textIf(s.HasSelection(), cellOf(e, i)))
		}
		rows = append(rows, append(row, e.Element.Description()))
	}
	view.CSV(w, rows)
}
