// Package page writes the report of solve as one page.
package page

import (
	_ "embed" // for the page's parts
	"html/template"
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/solve/picture"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.js
	pageScript string
	//go:embed pictures.html
	picturesTemplate string
	//go:embed pictures.css
	picturesStyle string
)

// page is what the template shows. Its strings are plain text, which the template escapes.
type page struct {
	Name, Title          string // of the model's file, and from its report block
	Verdict, Proof       string
	Optimal, Rounded     bool
	Minimize, Missing    bool
	HasCosts, HasProfits bool
	Noun                 string // what the elements are called
	Selected, Elements   string
	Warnings             []string

	// What the profit is called within a sentence, after an article, in a column, and with its source.
	ProfitNoun, AProfit, ProfitHeading, ProfitTitle string
	Profit                                          string
	Penalties                                       *penaltySection

	CountingPenalties string

	Roadmap      *chartTable
	Choices      *choiceTable
	Grids        []*chartTable
	Budget       budgetSection
	Groups       groupSection
	Constraints  *constraintSection
	Scatter      template.HTML
	Frontier     *frontierSection
	Alternatives *alternativeSection
	Table        elementTable
}

// Write writes the report as one page that loads nothing. Hidden elements and constraints need all.
func Write(w *terminal.Writer, r report.Report, all bool) error {
	columns, goal := labels.Collect(r.Model), r.Objective().Goal
	terms := chart.Terms{Unit: r.Model.Budget.Unit, Profit: goal.ProfitTitle()}
	if source := columns.ProfitSource(r.Model); source != "" && r.Model.Report.Profit == "" {
		terms.Profit += " (" + text.Visible(source) + ")"
	}
	p := newPage(r.Result, all)
	p.ProfitTitle = terms.Profit
	p.Frontier = newFrontierSection(r.Frontier, terms)
	p.Alternatives = newAlternativeSection(r, all)
	rows := slices.AppendSeq(make([]measure.Row, 0, measure.ElementCount(r.Model, all)), r.Elements(all))
	p.Table = newElementTable(r.Result, rows, columns, terms.Profit, all)
	if p.HasCosts && p.HasProfits && !p.Missing {
		p.Scatter = template.HTML(chart.Scatter(rows, terms, goal.ProfitNoun()))
	}

	shell := html.Page{Title: p.Title, Template: pageTemplate + picturesTemplate, Script: pageScript}
	if p.Title == "" {
		shell.Title = p.Name + ": selection report"
	}
	if p.Roadmap != nil || p.Grids != nil {
		shell.Style = picturesStyle
	}
	return shell.Write(w, p)
}

// newPage returns the page with what it says of the selection itself.
func newPage(r report.Result, all bool) page {
	goal := r.Objective().Goal
	selected, elements := r.Counts(all)
	p := page{
		Name:          text.Visible(r.FileName()),
		Title:         text.Visible(r.Model.Report.Title),
		Optimal:       r.Answer.Status == engine.Optimal,
		Rounded:       r.Program.Rounded,
		Minimize:      goal.Minimize,
		Missing:       r.Answer.Missing,
		HasCosts:      r.HasCosts(),
		HasProfits:    r.HasProfits(),
		Noun:          report.PluralNoun(r.Model),
		Selected:      figure.Whole(selected),
		Elements:      figure.Whole(elements),
		Warnings:      warnings(r),
		ProfitNoun:    goal.ProfitNoun(),
		AProfit:       text.WithArticle(goal.ProfitNoun()),
		ProfitHeading: goal.ProfitTitle(),
		Profit:        figure.Number(r.Answer.Profit),
		Budget:        newBudgetSection(r, all),
	}
	p.Verdict, p.Proof = r.Proof()
	p.CountingPenalties = r.CountingPenalties()
	if elements != measure.ElementCount(r.Model, false) { // the hidden ones are of another kind
		p.Noun = "elements"
	}
	if p.Missing {
		return p
	}
	room := picture.Room{Bars: report.Limit(mostBars, all), Lines: report.Limit(mostLoads, all), Hidden: all}
	pictures := picture.Of(r, room)
	p.Roadmap, p.Grids = newRoadmapTable(r, pictures.Roadmap), newGridTables(pictures.Grids)
	p.Choices = newChoiceTable(r, all)
	if all || slices.ContainsFunc(r.Model.Groups, func(g lang.Group) bool { return !pictures.Shows(g.Cell) }) {
		p.Groups = newGroupSection(r, all)
	}
	p.Constraints = newConstraintSection(r, pictures, all)
	p.Penalties = newPenaltySection(r, all)
	return p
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
