// Package explain prints the answers of explain.
package explain

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// mostListed is how many elements that are added, dropped or changed are listed without --all.
const mostListed = 20

// teller puts an explanation into sentences.
type teller struct {
	report.Explanation
	output
	all bool
}

// tell writes the explanation. Unless all is set, long lists are cut, and hidden elements are left out of them.
func tell(x report.Explanation, out output, all bool) {
	t := teller{x, out, all}
	switch {
	case x.Answer.Missing:
		t.lead("", "There is no selection to explain yet.")
		verdict, sentence := x.Proof()
		t.caution(verdict+".", sentence)
		return
	case x.Element != nil:
		t.element(*x.Element)
	case x.Ranking != nil:
		t.ranking(x.Ranking)
	case x.Group != nil:
		t.group(*x.Group)
	case x.Groups != nil:
		t.groupTable(x.Groups)
	case x.Constraint != nil:
		t.constraint(*x.Constraint)
	case x.Constraints != nil:
		t.constraintTable(x.Constraints)
	default:
		t.budget(*x.Budget)
	}
	t.caveat()
}

// listed returns the part of a difference that is shown.
func (t teller) listed(d measure.Difference) measure.Difference {
	if t.all {
		return d
	}
	return report.WithoutHidden(d)
}

// changes lists how an outcome differs from the selection, if it does.
func (t teller) changes(o whatif.Outcome) {
	if o.Count() == 0 {
		return
	}
	from, goal := t.Answer, t.Objective().Goal
	profit := goal.ProfitNoun() + " " + figure.Number(from.Profit) + " -> " + figure.Number(o.Profit)
	cost := "cost " + t.FormatCost(from.Cost) + " -> " + t.FormatCost(o.Cost)
	var totals []string
	switch {
	case goal.Minimize && t.HasProfits():
		totals = []string{cost, profit}
	case goal.Minimize:
		totals = []string{cost}
	case t.HasCosts():
		totals = []string{profit, cost}
	default:
		totals = []string{profit}
	}
	if from.Penalty.Sign() != 0 || o.Penalty.Sign() != 0 {
		totals = append(totals, "penalty "+figure.Cost(goal.Unit, from.Penalty)+" -> "+figure.Cost(goal.Unit, o.Penalty))
	}
	totals[0] = goal.Title() + strings.TrimPrefix(totals[0], goal.Noun())
	t.difference(t.listed(o.Difference), report.Limit(mostListed, t.all), strings.Join(totals, ", ")+".")
}

func (t teller) caveat() {
	ranges := "A figure that is not proven comes from the best selections found, and has its true range beside it."
	if t.Ranking != nil || t.Groups != nil || t.Constraints != nil {
		ranges = "A figure with a question mark is not proven, and comes from the best selections found."
	}
	if t.Model.Budget.KeepWithin != nil && t.Lock().Recorded != nil {
		t.say("This is about the best selection of all. Under keep_within, solve may show a steadier one.")
	}
	switch {
	case t.Stopped != decide.NotStopped:
		t.caution(report.StopPhrase(t.Stopped)+".", ranges)
	case t.Status == engine.Approximate:
		t.caution("Approximate.", ranges+" Leave out --epsilon for exact figures.")
	case t.Program.Rounded:
		t.say("These figures are proven for the rounded numbers.")
	}
}

func (t teller) gainsNothing() string {
	if t.Model.Budget.Minimize {
		return "saves nothing"
	}
	return "gains nothing"
}

func (t teller) losesNothing() string {
	if t.Model.Budget.Minimize {
		return "costs nothing more"
	}
	return "loses nothing"
}

func (t teller) formatObjective(n lang.Number) string {
	return figure.ShortCost(measure.GoalOf(t.Model).Unit, n)
}

// result words what an outcome that is not infeasible does, as the end of a sentence without the full stop.
func (t teller) result(o whatif.Outcome, nothing string) string {
	switch {
	case o.Endless != nil:
		return "gains without end, since nothing else bounds the units of " + o.Endless.String()
	case o.Missing:
		return "has no answer: " + noneFound
	}
	return t.effect(o.Gain, nothing)
}

// effect words a gain as the end of a sentence, without the full stop.
func (t teller) effect(gain whatif.Figure, nothing string) string {
	amount, noun := t.formatObjective, strings.ReplaceAll(t.ObjectiveName(), "%", "%%")
	gains, loses := "gains %s "+noun, "loses %s "+noun
	mayGain, mayLose := "gain up to %s", "lose up to %s"
	if t.Model.Budget.Minimize {
		gains, loses = "saves %s", "costs %s more"
		mayGain, mayLose = "save up to %s", "cost up to %s more"
	}
	gains, loses = gains+t.CountingPenalties(), loses+t.CountingPenalties()
	switch sign := gain.Value.Sign(); {
	case sign > 0 && gain.High.Sign() <= 0:
		return fmt.Sprintf(gains, amount(gain.Value)) + ", but only because the selection is not the best"
	case sign > 0:
		return fmt.Sprintf(gains, amount(gain.Value)) + doubt(gain, amount)
	case sign < 0:
		return fmt.Sprintf(loses, amount(gain.Value.Neg())) + doubt(gain.Neg(), amount)
	}
	var risks []string
	if gain.High.Sign() > 0 {
		risks = append(risks, fmt.Sprintf(mayGain, amount(gain.High)))
	}
	if gain.Low.Sign() < 0 {
		risks = append(risks, fmt.Sprintf(mayLose, amount(gain.Low.Neg())))
	}
	if risks == nil {
		return nothing
	}
	return nothing + " (not proven: it may " + strings.Join(risks, " or ") + ")"
}

const noneFound = "no selection was found before the search stopped, but one may exist"

// conflict says that something is impossible, and lists the rules that make it so.
func (t teller) conflict(impossible string, why *whatif.Infeasibility, selection string) {
	if len(why.Rules) == 0 {
		t.say(impossible + ".")
		return
	}
	rules := "this rule"
	if len(why.Rules) > 1 {
		rules = "these " + text.Count(len(why.Rules), "rule") + " together"
	}
	t.say(impossible + ", because of " + rules + ":")
	clauses := report.Clauses(why.Conflict, t.all)
	shown, _ := report.FirstOf(clauses, report.Limit(report.MostRules, t.all))
	for _, clause := range shown {
		t.aside(clause.Range, clause.Text)
	}
	t.rest(report.RulesIn(clauses[len(shown):]), "rule")
	if !why.Minimal {
		t.say(report.NotMinimal(*why) + ".")
	}
	for _, fix := range why.Fixes { // there is one only for the budget
		format := "The cheapest %s costs %s."
		if !fix.Least {
			format = "The cheapest %s that was found costs %s."
		}
		t.say(fmt.Sprintf(format, selection, t.FormatCost(fix.To)))
	}
}

// doubt gives the range of a figure that is not proven, after a space.
func doubt(f whatif.Figure, format func(lang.Number) string) string {
	if f.Proven() {
		return ""
	}
	return fmt.Sprintf(" (not proven: from %s to %s)", format(f.Low), format(f.High))
}

// obstacle words why no selection is left, as a clause.
func (t teller) obstacle(r *measure.Reading, selection string) string {
	if r.Kind == measure.Spending {
		return fmt.Sprintf("the cheapest %s costs %s, and the limit is %s%s",
			selection, t.FormatCost(r.Total), t.FormatCost(r.Max.Value), t.At(r.Max.Range))
	}
	name, bound := r.Address, r.Broken()
	if r.Index == lang.NoGroup {
		name = "the whole selection"
	}
	format := "%s could hold at most %s against a minimum of %s%s"
	if bound == r.Max {
		format = "with its required elements and minimums, %s would hold %s against a cap of %s%s"
	}
	return fmt.Sprintf(format, name, report.ElementCount(r.Total), text.Thousands(bound.Value.String()), t.At(bound.Range))
}
