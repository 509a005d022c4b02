package plan

import (
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Markdown writes a plan for a pull-request comment: the outcome first, and the model folded away.
func Markdown(w *terminal.Writer, p report.Planned, all bool) {
	lead, rest := summary(p, all)
	verdict, sentence := p.Proof()
	w.Println("### ", lead, " ", view.Markdown(rest), "\n")
	w.Println(strings.TrimSpace(view.Markdown(spending(p, all))+" **"+verdict+".** "+view.Markdown(sentence)), "\n")
	if hint := p.SteadyHint(); hint != "" {
		w.Println(view.Markdown(hint), "\n")
	}
	if !p.Fits() {
		misfitsMarkdown(w, p, all)
	}
	if len(listedChanges(p, all)) > 0 {
		changesMarkdown(w, p, all)
	}
	modelMarkdown(w, p, all)
}

// InfeasibleMarkdown writes the comment for an infeasible model.
func InfeasibleMarkdown(w *terminal.Writer, p report.Planned, all bool) {
	w.Println("### No plan: the model is infeasible\n")
	for _, d := range p.InfeasibleErrors(all, false) {
		w.Println(view.Markdown(d.Summary), sourceMarkdown(p, d.Range), ". ", detailMarkdown(d.Detail), "\n")
	}
	if !p.Fits() {
		misfitsMarkdown(w, p, all)
	}
}

// detailMarkdown keeps the list of rules in a conflict, and joins any other detail into one paragraph.
func detailMarkdown(detail string) string {
	if !strings.Contains(detail, "\n"+report.RuleBullet) {
		return view.Markdown(strings.ReplaceAll(detail, "\n", " "))
	}
	lines := strings.Split(detail, "\n")
	for i, line := range lines {
		lines[i] = view.Markdown(line)
		if strings.HasPrefix(line, " ") {
			lines[i] = "- " + view.Markdown(strings.TrimSpace(strings.TrimPrefix(line, report.RuleBullet)))
		}
	}
	return strings.Join(lines, "\n")
}

// sourceMarkdown gives a source line in brackets after a space, or "" for none.
func sourceMarkdown(p report.Planned, r lang.Range) string {
	if r.Filename == "" {
		return ""
	}
	return " (" + view.MarkdownCode(p.Sources.Where(r)) + ")"
}

func misfitsMarkdown(w *terminal.Writer, p report.Planned, all bool) {
	w.Println("**", misfitHeading, "**\n")
	misfits, left := report.FirstOf(p.Misfits(), report.Limit(mostMisfits, all))
	for _, misfit := range misfits {
		w.Println("- ", view.Markdown(misfit.Message), sourceMarkdown(p, misfit.Range))
	}
	if left > 0 {
		w.Println("- ", report.More(left, "reason"))
	}
	w.Println()
}

func changesMarkdown(w *terminal.Writer, p report.Planned, all bool) {
	const longestDescription = 120
	w.Println(introduction(p, view.MarkdownCode(p.LockPath)), "\n")
	table := document.NewTable(
		document.Words("Change"), document.Names("Element"), document.Words("Choice"),
		document.Numbers("Cost"), document.Numbers(p.Objective().ProfitTitle()), document.Sources("Source"))
	hasCosts := p.HasCosts()
	changes, rest := shownChanges(p, all)
	for _, change := range changes {
		sign, _ := view.Symbol(change.Action)
		cost, profit := figures(p, change)
		source, description := document.Plain(gone), ""
		if change.Now != nil {
			element := change.Now.Element
			source = document.Code(p.Sources.Where(element.Range()))
			description = terminal.Cut(element.Description(), longestDescription)
		}
		table.Add(
			document.Join(" ", document.Code(sign), document.Plain(string(change.Action))),
			document.Join(" ", document.Code(change.Address), document.Plain(description)),
			document.Plain(p.ChoiceWords(change)),
			document.If(hasCosts, document.Plain(cost)),
			document.Plain(profit),
			source)
	}
	table.Markdown(w)
	if rest > 0 {
		w.Println("\n", report.More(rest, "change"), ".")
	}
	w.Println()
}

func modelMarkdown(w *terminal.Writer, p report.Planned, all bool) {
	summary := "Model: " + view.Markdown(modelSummary(p, all))
	if len(p.Model.Groups) == 0 {
		w.Println(summary)
		return
	}
	w.Println("<details>\n<summary>Model</summary>\n\n", summary, "\n")
	w.Println("| Group | Selected | Elements | Bounds | Source |\n|---|--:|--:|---|---|")
	groups, left := report.FirstOf(p.Model.Groups, report.Limit(mostChanges, all))
	for g, group := range groups {
		w.Printf("| %s | %s | %s | %s | %s |\n", view.MarkdownCode(group.Address), selectedIn(p.Result, g),
			figure.Whole(report.Size(p.Model, group.Members, all)),
			view.Markdown(p.GroupBounds(&group)), view.MarkdownCode(p.Sources.Where(group.Range)))
	}
	if left > 0 {
		w.Println("\n", report.More(left, "group"), ".")
	}
	w.Println("\n</details>")
}
