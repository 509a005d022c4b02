// Package explain prints the answers of explain.
package explain

import (
	"fmt"
	"strings"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view"
	"github.com/blm-lang/blmc/cmd/blmc/internal/view/terminal"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Text writes the explanation in sentences. Unless all is set, long lists of elements are cut.
func Text(w *terminal.Writer, x report.Explanation, all bool) {
	t := teller{x, w, all, report.Limit(20, all)}
	switch {
	case x.Answer.Missing:
		w.Println("There is no selection to explain yet.")
		view.Proof(w, x.Result)
		return
	case x.Element != nil:
		t.element(*x.Element)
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

// teller writes an explanation's sentences.
type teller struct {
	report.Explanation
	w          *terminal.Writer
	all        bool
	mostListed int
}

// lead writes the first sentence, which gives the short answer.
func (t teller) lead(subject, rest string) {
	if t.w.Interactive {
		view.Verdict(t.w, terminal.Strong, text.Visible(subject), rest)
		return
	}
	t.w.Println(t.w.Paint(terminal.Strong, text.Visible(subject)), " ", rest)
}

// aside writes a line of facts under the first sentence.
func (t teller) aside(source lang.Range, facts string) {
	t.w.Println("  ", t.w.Paint(terminal.Faint, t.Sources.Where(source)), "  ", text.Visible(facts))
}

// rule is an aside about a rule. On a terminal that is too narrow for both, its source comes on a line of its own.
func (t teller) rule(source lang.Range, facts string) {
	where := t.Sources.Where(source)
	if !t.w.Interactive || terminal.Width("  "+where+"  "+text.Visible(facts)) <= t.w.Width {
		t.aside(source, facts)
		return
	}
	t.w.Println("  ", t.w.Paint(terminal.Faint, where))
	t.w.Paragraph("    ", text.Visible(facts))
}

// say writes a paragraph, with each sentence on a line of its own. Only a terminal
// has them wrapped, so that a sentence can be searched for or pasted whole.
func (t teller) say(sentences ...string) {
	t.w.Println()
	for _, sentence := range sentences {
		if t.w.Interactive {
			t.w.Paragraph("", text.Visible(sentence))
		} else {
			t.w.Println(text.Visible(sentence))
		}
	}
}

// changes lists how an outcome differs from the selection, if it does.
func (t teller) changes(o whatif.Outcome) {
	if len(o.Add)+len(o.Drop) == 0 {
		return
	}
	t.w.Println()
	view.Swaps(t.w, t.Result, o.Add, o.Drop, t.mostListed)
	if t.Model.Budget.Minimize {
		profits := ""
		if t.HasProfits() {
			profits = ", profit " + figure.Number(t.Answer.Profit) + " -> " + figure.Number(o.Profit)
		}
		t.w.Printf("  Cost %s -> %s%s.\n", t.FormatCost(t.Answer.Cost), t.FormatCost(o.Cost), profits)
		return
	}
	t.w.Printf("  Profit %s -> %s, cost %s -> %s.\n", figure.Number(t.Answer.Profit), figure.Number(o.Profit), t.FormatCost(t.Answer.Cost), t.FormatCost(o.Cost))
}

func (t teller) caveat() {
	ranges := "A figure that is not proven comes from the best selections found, and has its true range beside it."
	if t.Groups != nil || t.Constraints != nil {
		ranges = "A figure with a question mark is not proven, and comes from the best selections found."
	}
	switch {
	case t.Stopped != decide.NotStopped:
		t.w.Println()
		view.Verdict(t.w, terminal.Caution, report.StopPhrase(t.Stopped)+".", ranges)
	case t.Status == engine.Approximate:
		t.w.Println()
		view.Verdict(t.w, terminal.Caution, "Approximate.", ranges+" Leave out --epsilon for exact figures.")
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

// effect words a gain as the end of a sentence, without the full stop.
func (t teller) effect(gain whatif.Figure, nothing string) string {
	amount, gains, loses, mayGain, mayLose := figure.Number, "gains %s profit", "loses %s profit", "gain up to %s", "lose up to %s"
	if t.Model.Budget.Minimize {
		amount, gains, loses, mayGain, mayLose = t.FormatCost, "saves %s", "costs %s more", "save up to %s", "cost up to %s more"
	}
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
	rules := "this rule"
	if len(why.Rules) > 1 {
		rules = "these " + text.Count(len(why.Rules), "rule") + " together"
	}
	t.say(impossible + ", because of " + rules + ":")
	shown, rest := report.FirstOf(why.Rules, report.Limit(report.MostRules, t.all))
	for _, rule := range shown {
		t.rule(rule.Bound(t.Model).Range, t.RuleClause(rule))
	}
	view.NoteRest(t.w, rest, "rule", " (--all shows them)")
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
		return fmt.Sprintf("the cheapest %s costs %s, and the limit is %s%s", selection, t.FormatCost(r.Total), t.FormatCost(r.Max.Value), t.At(r.Max.Range))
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
