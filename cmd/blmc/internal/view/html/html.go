// Package html writes the report of solve as one page.
package html

import (
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/html/chart"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/report/labels"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

var (
	//go:embed page/page.html
	pageTemplate string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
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

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// Write writes the report as one page that loads nothing.
func Write(w *terminal.Writer, r report.Report) error {
	layout, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return fmt.Errorf("parsing the report's template: %w", err)
	}
	columns, selected := labels.Collect(r.Model), r.Measured.In
	terms := chart.Terms{Unit: r.Model.Budget.Unit, Profit: "Profit"}
	if source := columns.ProfitSource(r.Model); source != "" {
		terms.Profit += " (" + text.Visible(source) + ")"
	}
	// A browser hashes the script after turning CRLF, which a Windows checkout may have, into LF.
	script := strings.ReplaceAll(pageScript, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	p := page{
		Name: text.Visible(r.ModelName()), Optimal: r.Answer.Status == engine.Optimal,
		Noun: pluralNoun(r.Model), ProfitTitle: terms.Profit, Profit: figure.Number(r.Answer.Profit),
		Selected: figure.Whole(len(r.Answer.Selected)), Elements: figure.Whole(len(r.Model.Elements)),
		Rounded: r.Program.Rounded, Minimize: r.Model.Budget.Minimize, Missing: r.Answer.Missing, HasProfits: r.HasProfits(),
		Warnings:     warnings(r.Result),
		Budget:       newBudgetSection(r.Result),
		Frontier:     newFrontierSection(r.Frontier, terms),
		Alternatives: newAlternativeSection(r),
		Table:        newElementTable(r.Program, selected, columns, terms.Profit, r.HasProfits()),
		Style:        template.CSS(pageStyle + chart.Style),
		Script:       template.JS(script),
		ScriptHash:   base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.Verdict, p.Proof = r.Proof()
	if !p.Missing {
		p.Groups, p.Constraints = newGroupSection(r.Result), newConstraintSection(r.Result)
	}
	if p.HasProfits && !p.Missing {
		p.Scatter = template.HTML(chart.Scatter(r.Model.Elements, selected, terms))
	}
	if err := layout.Execute(w, p); err != nil && w.Flush() == nil { // w keeps an error of its own
		return fmt.Errorf("filling in the report: %w", err)
	}
	return nil
}

// pluralNoun is what to call the elements: "projects" if all are instances of element "project".
func pluralNoun(model *lang.Model) string {
	if len(model.Elements) < 2 {
		return "elements"
	}
	name := model.Elements[0].Address.Name
	word := len(name) > 2 && !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' })
	regular := !strings.ContainsAny(name[len(name)-1:], "fhosxyz")
	if word && regular && name == model.Elements[len(model.Elements)-1].Address.Name { // they are sorted
		return name + "s"
	}
	return "elements"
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
