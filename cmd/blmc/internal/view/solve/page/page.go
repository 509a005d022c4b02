// Package page writes the report of solve as one page.
package page

import (
	_ "embed" // for the page's parts
	"html/template"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.js
	pageScript string
)

// page is what the template shows. Its strings are plain text, which the template escapes.
type page struct {
	Name, Verdict, Proof          string
	Optimal, Rounded              bool
	Minimize, Missing, HasProfits bool
	Noun, ProfitTitle             string
	Profit                        string
	Selected, Elements            string
	Warnings                      []string

	Budget       budgetSection
	Groups       groupSection
	Constraints  *constraintSection
	Scatter      template.HTML
	Frontier     *frontierSection
	Alternatives *alternativeSection
	Table        elementTable
}

// Write writes the report as one page that loads nothing.
func Write(w *terminal.Writer, r report.Report) error {
	columns, selected := labels.Collect(r.Model), r.Measured.In
	terms := chart.Terms{Unit: r.Model.Budget.Unit, Profit: "Profit"}
	if source := columns.ProfitSource(r.Model); source != "" {
		terms.Profit += " (" + text.Visible(source) + ")"
	}
	p := page{
		Name: text.Visible(r.ModelName()), Optimal: r.Answer.Status == engine.Optimal,
		Noun: report.PluralNoun(r.Model), ProfitTitle: terms.Profit, Profit: figure.Number(r.Answer.Profit),
		Selected: figure.Whole(len(r.Answer.Selected)), Elements: figure.Whole(len(r.Model.Elements)),
		Rounded: r.Program.Rounded, Minimize: r.Model.Budget.Minimize, Missing: r.Answer.Missing, HasProfits: r.HasProfits(),
		Warnings:     warnings(r.Result),
		Budget:       newBudgetSection(r.Result),
		Frontier:     newFrontierSection(r.Frontier, terms),
		Alternatives: newAlternativeSection(r),
		Table:        newElementTable(r.Program, selected, columns, terms.Profit, r.HasProfits()),
	}
	p.Verdict, p.Proof = r.Proof()
	if !p.Missing {
		p.Groups, p.Constraints = newGroupSection(r.Result), newConstraintSection(r.Result)
	}
	if p.HasProfits && !p.Missing {
		p.Scatter = template.HTML(chart.Scatter(r.Model.Elements, selected, terms))
	}
	return html.Page{Title: p.Name + ": selection report", Template: pageTemplate, Script: pageScript}.Write(w, p)
}

// warnings lists the first few, since the reader of a report does not see the terminal.
func warnings(r report.Result) (lines []string) {
	shown, rest := report.FirstOf(r.Diagnostics, 10)
	for _, d := range shown {
		line := d.Summary
		if d.Range.Filename != "" {
			line += " (" + d.Range.String() + ")"
		}
		lines = append(lines, text.Visible(line))
	}
	if rest > 0 {
		lines = append(lines, "And "+figure.Whole(rest)+" more")
	}
	return lines
}
