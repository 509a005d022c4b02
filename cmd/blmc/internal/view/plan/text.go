// Package plan prints how the best selection differs from the recorded one.
package plan

import (
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// How much of a plan is shown without --all.
const (
	mostModelLines = 24
	mostMisfits    = 10
	mostChanges    = 100
)

// Text writes the model in brief, and how its best selection differs from the recorded one.
func Text(w *terminal.Writer, p report.Planned, all bool) {
	if w.Interactive {
		view.Verdict(w, terminal.Strong, "Model:", modelSummary(p, all))
	} else { // In a log it stays one line, which can be searched for.
		w.Println(w.Paint(terminal.Strong, "Model:"), " ", modelSummary(p, all))
	}
	cut := groupTree(w, p.Result, all)
	w.Println()
	if !p.Fits() {
		cut = misfitList(w, p, all) || cut
		w.Println()
	}
	if len(listedChanges(p, all)) > 0 {
		w.Paragraph("", introduction(p, text.Visible(p.LockPath)))
		w.Println()
		cut = changeTable(w, p, all) || cut
		w.Println()
	}
	if cut {
		w.Println(w.Paint(terminal.Faint, view.UseAll), "\n")
	}
	lead, rest := summary(p, all)
	style := terminal.Strong
	if len(p.Changes) == 0 && p.Answer.Status == engine.Optimal {
		style = terminal.Good
	}
	w.Println(w.Paint(style, lead), " ", rest)
	if spending := spending(p, all); spending != "" {
		w.Paragraph("", spending)
	}
	view.Proof(w, p.Result)
	if hint := p.SteadyHint(); hint != "" {
		w.Paragraph("", hint)
	}
}

// InfeasibleText writes why the recorded selection, if there is one, does not fit an infeasible model.
func InfeasibleText(w *terminal.Writer, p report.Planned, all bool) {
	if !p.Fits() && misfitList(w, p, all) {
		w.Println(w.Paint(terminal.Faint, view.UseAll))
	}
}

// modelSummary counts the model's parts. The hidden ones need all.
func modelSummary(p report.Planned, all bool) string {
	var elements, required, excluded int
	for row := range p.Elements(all) {
		elements++
		if row.Element.IsRequired() {
			required++
		} else if report.IsExcluded(p.Model, row.Entry) {
			excluded++
		}
	}
	summary := p.ElementCount(elements)
	if required > 0 {
		summary += ", " + figure.Whole(required) + " required"
	}
	if excluded > 0 {
		summary += ", " + figure.Whole(excluded) + " excluded"
	}
	summary += "; " + text.Count(len(p.Model.Groups), "group")
	constraints := 0
	for i := range p.Model.Constraints {
		if all || !p.Model.Constraints[i].Hidden {
			constraints++
		}
	}
	if constraints > 0 {
		summary += ", " + text.Count(constraints, "constraint")
	}
	if n := len(p.Model.Links); n > 0 {
		summary += ", " + text.Count(n, "link")
	}
	if timeline := p.Model.Timeline; timeline != nil {
		summary += ", " + text.Count(len(timeline.Periods), "period")
	}
	return summary + "; " + budgetSummary(p)
}

func budgetSummary(p report.Planned) (summary string) {
	budget := p.Model.Budget
	switch {
	case p.Objective().Minimize && budget.Unlimited:
		summary = "least cost"
	case p.Objective().Minimize:
		summary = "least cost within " + p.FormatCost(budget.Limit)
	case budget.Unlimited:
		summary = "no limit"
	default:
		summary = "budget " + p.FormatCost(budget.Limit)
	}
	if bounds := figure.Bounds(budget.Bounds); bounds != "" {
		summary += ", " + bounds
	}
	return summary
}

func groupTree(w *terminal.Writer, r report.Result, all bool) (cut bool) {
	nodes, cut := view.LayOut(r.Model, nil, report.Limit(mostModelLines, all))
	table := terminal.Table{Indent: "  ", Columns: []terminal.Column{{Name: true}, {Right: true}, {}, {Optional: true}}}
	for _, n := range nodes {
		if n.Group < 0 {
			table.Add(n.Cell())
			continue
		}
		group := &r.Model.Groups[n.Group]
		size := figure.Whole(report.Size(r.Model, group.Members, all))
		table.Add(n.Cell(), view.Plain(selectedIn(r, n.Group)+" of "+size),
			view.Plain(r.GroupBounds(group)), view.Faint(r.Sources.Where(group.Range)))
	}
	table.Print(w)
	return cut
}

// selectedIn counts a group's selected elements, if there is a selection.
func selectedIn(r report.Result, g int) string {
	if r.Answer.Missing {
		return "?"
	}
	return figure.Whole(r.Answer.Counts[g])
}

const misfitHeading = "The recorded selection no longer fits:"

func misfitList(w *terminal.Writer, p report.Planned, all bool) (cut bool) {
	w.Println(w.Paint(terminal.Caution, misfitHeading))
	misfits, left := report.FirstOf(p.Misfits(), report.Limit(mostMisfits, all))
	for _, misfit := range misfits {
		reason := text.Visible(misfit.Message) + p.At(misfit.Range)
		view.Hanging(w, report.RuleBullet, terminal.Spaces(len(report.RuleBullet)), reason)
	}
	return view.NoteRest(w, left, "reason", "")
}

// listedChanges returns the changes to elements that are not hidden, or with all every change.
func listedChanges(p report.Planned, all bool) []decide.Change {
	isHidden := func(change decide.Change) bool { return change.Now != nil && change.Now.Hidden() }
	if all || !slices.ContainsFunc(p.Changes, isHidden) {
		return p.Changes
	}
	return slices.DeleteFunc(slices.Clone(p.Changes), isHidden)
}

// kind tells the changes apart that a summary counts.
type kind int

const (
	added kind = iota
	dropped
	moved    // to another option, or other units
	repriced // and otherwise as it was
)

func kindOf(change decide.Change) kind {
	switch {
	case change.Action == decide.Add:
		return added
	case change.Action == decide.Drop:
		return dropped
	case change.AltersSelection():
		return moved
	}
	return repriced
}

// shownChanges cuts the changes so that no kind crowds out another, and counts those left out.
func shownChanges(p report.Planned, all bool) (shown []decide.Change, rest int) {
	changes := listedChanges(p, all)
	if all || len(changes) <= mostChanges {
		return changes, 0
	}
	const half = mostChanges / 2
	room := [...]int{added: half, dropped: half, moved: half, repriced: half / 2}
	shown = slices.DeleteFunc(slices.Clone(changes), func(change decide.Change) bool {
		room[kindOf(change)]--
		return room[kindOf(change)] < 0
	})
	return shown, len(changes) - len(shown)
}

func changeTable(w *terminal.Writer, p report.Planned, all bool) (cut bool) {
	changes, rest := shownChanges(p, all)
	table := terminal.Table{Indent: "  ", Columns: []terminal.Column{
		{Name: true}, {}, {Right: true}, {Right: true}, {Optional: true}, {Elastic: true},
	}}
	hasCosts, hasProfits := p.HasCosts(), showsProfits(p)
	table.Add(nil, nil,
		view.CellIf(hasCosts, view.Faint("Cost")),
		view.CellIf(hasProfits, view.Faint(p.Objective().ProfitTitle())))
	for _, change := range changes {
		sign, style := view.Symbol(change.Action)
		cost, profit := figures(p, change)
		source, description := gone, terminal.Cell(nil)
		if change.Now != nil {
			e := change.Now.Element
			source, description = p.Sources.Where(e.Range()), view.Plain(text.Visible(e.Description()))
		} else if w.Interactive { // where the sources may be left out
			source, description = "", view.Faint(gone)
			table.Columns[len(table.Columns)-1].Least = len(gone)
		}
		table.Add(
			terminal.Cell{{Style: style, Text: sign + " "}, {Text: text.Visible(change.Address)}},
			view.Plain(p.ChoiceWords(change)),
			view.CellIf(hasCosts, view.Plain(cost)),
			view.CellIf(hasProfits, view.Plain(profit)),
			view.Faint(source),
			description)
	}
	table.Print(w)
	return view.NoteRest(w, rest, "change", "")
}

const gone = "no longer in the model"

func introduction(p report.Planned, lockPath string) string {
	if p.Recorded == nil {
		return "No selection is recorded in " + lockPath + " yet, so everything is an addition:"
	}
	return "Changes to the selection recorded in " + lockPath + ":"
}

// figures gives a change's cost and profit, each as "8 -> 12" if it is not what was recorded.
func figures(p report.Planned, change decide.Change) (cost, profit string) {
	switch before, now := change.Before, change.Now; {
	case before == nil:
		return p.FormatCost(now.Cost), figure.Number(now.Profit)
	case now == nil:
		return recordedCost(p, before.Cost), figure.Number(before.Profit)
	default:
		return report.Transition(recordedCost(p, before.Cost), p.FormatCost(now.Cost)),
			report.Transition(figure.Number(before.Profit), figure.Number(now.Profit))
	}
}

// recordedCost does not dress a recorded cost in a unit that the model has taken since.
func recordedCost(p report.Planned, cost lang.Number) string {
	if unit := p.Model.Budget.Unit; unit.Name() == p.Recorded.Unit {
		return figure.Cost(unit, cost)
	}
	return figure.Cost(lang.Unit{Symbol: p.Recorded.Unit}, cost)
}
