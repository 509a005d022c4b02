package explain

import (
	"fmt"
	"slices"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/document"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
)

// visible leaves out the hidden elements of a ranking, unless all is set or it would leave none.
func visible(answers []whatif.ElementAnswer, all bool) []whatif.ElementAnswer {
	shown := slices.DeleteFunc(slices.Clone(answers), whatif.ElementAnswer.Hidden)
	if all || len(shown) == 0 {
		return answers
	}
	return shown
}

// ranking lists a block's elements from the most firmly in to the most firmly out.
// Where the rows are cut, those nearest to the line between in and out are kept.
func (t teller) ranking(answers []whatif.ElementAnswer) {
	answers = visible(answers, t.all)
	selected := len(answers)
	if first := slices.IndexFunc(answers, func(a whatif.ElementAnswer) bool { return !a.Selected }); first >= 0 {
		selected = first
	}
	t.lead(t.Address, fmt.Sprintf("has %s of its %s selected.",
		figure.Whole(selected), text.Count(len(answers), "instance")))
	t.closestCalls(answers, selected)

	goal := t.Objective().Goal
	cost := document.Numbers("Cost")
	cost.Optional = !goal.Minimize // as is the choice, so that a narrow terminal keeps the answer
	table := document.NewTable(
		document.Numbers("Rank"), document.Names("Element"), document.Words(""),
		document.Numbers("Loss"), document.Numbers("Flips at"), document.Numbers(goal.ProfitTitle()), cost,
		document.Sources("Choice"), document.Descriptions("Description"))
	most := min(len(answers), report.Limit(mostInstances, t.all))
	first := max(0, min(selected-most/2, len(answers)-most))
	hasCosts, hasProfits := t.HasCosts(), t.HasProfits()
	for place, a := range answers[first : first+most] {
		state := document.Faint("out")
		if a.Selected {
			state = document.Styled(terminal.Good, "in")
		}
		table.Add(
			document.Faint(figure.Whole(first+place+1)), document.Code(report.ShortName(a.Element)), state,
			t.lossCell(a), t.flipCell(a),
			document.If(hasProfits, document.Plain(figure.Number(a.Profit))),
			document.If(hasCosts, document.Plain(t.FormatCost(a.Cost))),
			document.If(a.Row.Selected(), document.Plain(report.ChoiceOf(a.Row).String())),
			document.Plain(a.Element.Description()))
	}
	t.table(table)
	t.rest(len(answers)-most, "instance")
	t.legend(t.rankingLegend(answers))
}

// closestCalls names the elements on either side of the line between in and out.
func (t teller) closestCalls(answers []whatif.ElementAnswer, selected int) {
	call := func(place int, format string) {
		if place >= 0 && place < len(answers) && answers[place].Other.Found() {
			a := answers[place]
			t.then(fmt.Sprintf(format, report.ShortName(a.Element), t.effect(a.Other.Gain, t.losesNothing())))
		}
	}
	call(selected-1, "The least firmly in is %s: dropping it %s.")
	call(selected, "The nearest to getting in is %s: adding it %s.")
}

func (t teller) lossCell(a whatif.ElementAnswer) document.Cell {
	switch {
	case a.Freed != nil && a.Selected:
		return document.Faint("required")
	case a.Freed != nil:
		return document.Faint("excluded")
	case a.Other.Status == engine.Infeasible && a.Selected:
		return document.Faint("needed")
	case a.Other.Status == engine.Infeasible:
		return document.Faint("impossible")
	case !a.Other.Found():
		return document.Faint("?")
	}
	return document.Plain(t.formatObjective(a.Other.Gain.Value.Neg()) + unproven(a.Other.Gain))
}

func (t teller) flipCell(a whatif.ElementAnswer) document.Cell {
	switch {
	case a.Flip == nil:
		return nil
	case t.Model.Budget.Minimize && a.Flip.High.Sign() < 0: // no cost is negative
		return document.Faint("never")
	}
	return document.Plain(approximately(t.formatObjective)(a.Flip.Value) + unproven(*a.Flip))
}

func (t teller) rankingLegend(answers []whatif.ElementAnswer) string {
	legend := "Loss is what the other choice loses"
	if t.Model.Budget.Minimize {
		legend = "Loss is what the other choice adds to the cost"
	}
	legend += ", for one element at a time."
	if slices.ContainsFunc(answers, func(a whatif.ElementAnswer) bool { return a.Flip != nil }) {
		legend += " Flips at is its own " + t.ObjectiveName()
		if slices.ContainsFunc(answers, whatif.ElementAnswer.HasUnits) {
			legend += ", for one unit,"
		}
		legend += " at which the two choices tie."
	}
	wouldComeIn := func(a whatif.ElementAnswer) bool { return !a.Selected && a.Row.Selected() }
	hasChoice := func(a whatif.ElementAnswer) bool { return a.Element.Option != nil || a.HasUnits() }
	if slices.ContainsFunc(answers, wouldComeIn) && slices.ContainsFunc(answers, hasChoice) {
		legend += " An element that is out is shown as it would best come in."
	}
	return legend + " Explain one element to see its swaps."
}
