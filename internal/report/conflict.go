package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// How much of a conflict is shown without --all.
const (
	MostRules    = 25
	mostSnippets = 6
)

// RuleBullet begins each rule in the detail of a conflict.
const RuleBullet = "  * "

// InfeasibleErrors returns the errors that say why the model has no selection, or none if it may have one.
func (r Result) InfeasibleErrors(all, forProgram bool) lang.Diagnostics {
	if r.Steady != nil && r.Steady.Fewest != nil {
		return lang.Diagnostics{r.tooFewChanges()}
	}
	if r.Why == nil {
		return r.Errors()
	}
	return lang.Diagnostics{r.Infeasible(*r.Why, all, forProgram)}
}

// Infeasible returns the error for a model in which a search found no selection. For a program, which
// asks for JSON, every rule after the first is a related place, and the detail has no file names.
func (r Result) Infeasible(why whatif.Infeasibility, all, forProgram bool) lang.Diagnostic {
	d := lang.Diagnostic{Severity: lang.Error, Code: lang.CodeInfeasible, Summary: r.conflictSummary(why.Rules)}
	seen := map[lang.Range]bool{}
	for k, rule := range why.Rules {
		if !forProgram && len(seen) == mostSnippets {
			break
		}
		at := rule.Bound(r.Model).Range
		if k == 0 {
			d.Range = at
		} else if forProgram || !seen[at] {
			d.Related = append(d.Related, lang.Related{Message: r.RuleClause(rule), Range: at})
		}
		seen[at] = true
	}
	lines := []string{conflictLead(why), ""}
	shown, rest := FirstOf(why.Rules, Limit(MostRules, all))
	for _, rule := range shown {
		line := RuleBullet + r.RuleClause(rule)
		if !forProgram {
			line += r.At(rule.Bound(r.Model).Range)
		}
		lines = append(lines, line)
	}
	if rest > 0 {
		lines = append(lines, "  "+More(rest, "rule")+" (--all shows them)")
	}
	d.Detail = strings.Join(append(lines, "", r.conflictAdvice(why)), "\n")
	return d
}

func (r Result) conflictSummary(rules []measure.Rule) string {
	const mostNamed = 4
	var names []string
	counts := map[string]int{}
	for _, rule := range rules {
		switch {
		case rule.Kind == measure.Link:
			counts["link"]++
		case rule.Kind == measure.Choice:
			counts[rule.Argument()+" element"]++
		case rule.Index == lang.NoGroup:
			names = append(names, "the budget's "+rule.Argument())
		default:
			names = append(names, rule.Metric(r.Model).Address)
		}
	}
	names = slices.Compact(names)
	for _, noun := range []string{"required element", "excluded element", "link"} {
		if counts[noun] > 0 {
			names = append(names, text.Count(counts[noun], noun))
		}
	}
	switch {
	case len(rules) == 1:
		return "No selection meets " + names[0]
	case len(names) == 1:
		return "No selection meets both bounds of " + names[0]
	case len(names) > mostNamed:
		return fmt.Sprintf("No selection meets %s and %s together", names[0], text.Count(len(rules)-1, "other rule"))
	}
	return "No selection meets " + text.List(names, mostNamed) + " together"
}

func conflictLead(why whatif.Infeasibility) string {
	switch n := figure.Whole(len(why.Rules)); {
	case len(why.Rules) == 1:
		return "This rule cannot be met, even on its own:"
	case why.Minimal:
		return "These " + n + " rules cannot all hold, though without any one of them the others can:"
	default:
		return "These " + n + " rules cannot all hold. " + NotMinimal(why) + ":"
	}
}

// NotMinimal says why a conflict may name more rules than it needs.
func NotMinimal(why whatif.Infeasibility) string {
	if why.Status == engine.OutOfMemory {
		return "The search for fewer reached the memory limit, so some may not be needed"
	}
	return "The search for fewer was stopped early, so some may not be needed"
}

func (r Result) conflictAdvice(why whatif.Infeasibility) string {
	advice := "Loosen or remove one of them."
	if len(why.Rules) == 1 {
		advice = "Loosen or remove it."
	}
	var fixes []string
	for _, fix := range why.Fixes {
		fixes = append(fixes, fmt.Sprintf("a %s of %s on %s", fix.Argument(), r.Amount(fix.Rule, fix.To), r.ownerOf(fix.Rule)))
	}
	if fixes != nil {
		advice += " The whole model has a selection with " + strings.Join(fixes, ", or with ") + "."
	}
	if r.Program.Rounded {
		advice += " The conflict is proven for the rounded numbers."
	}
	return advice
}

// ownerOf names the block that a bound is written in.
func (r Result) ownerOf(rule measure.Rule) string {
	if rule.Index == lang.NoGroup {
		return "the budget"
	}
	return rule.Metric(r.Model).Address
}

// Amount prints a value as a rule's bound is written.
func (r Result) Amount(rule measure.Rule, value lang.Number) string {
	switch rule.Kind {
	case measure.Spending:
		return r.FormatCost(value)
	case measure.Constraint:
		return figure.Bound(&r.Model.Constraints[rule.Index], &lang.Bound{Value: value, Share: rule.Bound(r.Model).Share})
	}
	return figure.Number(value)
}

// RuleClause words a rule with its number, as in "group.team allows at most 3 elements".
func (r Result) RuleClause(rule measure.Rule) string {
	bound, owner, format := rule.Bound(r.Model), r.ownerOf(rule), "%s allows%s at most %s"
	if rule.IsMin {
		format = "%s needs%s at least %s"
	}
	measured, amount := "", r.Amount(rule, bound.Value)
	switch rule.Kind {
	case measure.Choice:
		return owner + " is " + rule.Argument()
	case measure.Link:
		return r.linkClause(&r.Model.Links[rule.Index])
	case measure.Spending:
		return owner + " has a limit of " + amount
	case measure.Count:
		amount = ElementCount(bound.Value)
	case measure.Constraint:
		c := &r.Model.Constraints[rule.Index]
		measured = " a " + figure.Measure(c) + " of"
		if bound.Share {
			amount += " of the whole selection's"
		}
	}
	return fmt.Sprintf(format, owner, measured, amount)
}

func (r Result) linkClause(link *lang.Link) string {
	verb := " requires "
	switch {
	case link.Kind == lang.Conflicts:
		verb = " conflicts with "
	case len(link.Others) > 1:
		verb = " requires one of "
	}
	return r.Model.Elements[link.Element].String() + verb + r.OthersOf(link)
}

func (r Result) OthersOf(link *lang.Link) string {
	const mostNamed = 3
	return text.ListOf(link.Others, mostNamed, func(e int32) string { return r.Model.Elements[e].String() })
}

// At gives a source line in brackets after a space, or "" for none.
func (r Result) At(source lang.Range) string {
	if source.Filename == "" {
		return ""
	}
	return " (" + r.Sources.Where(source) + ")"
}

// ruleJSON is one bound, choice or link.
type ruleJSON struct {
	Rule    string       `json:"rule"` // the argument: limit, cap, min, max, required, excluded, requires, requires_any or conflicts
	Address string       `json:"address"`
	Bound   *lang.Number `json:"bound,omitzero"`
	Share   bool         `json:"share,omitzero"`
	Others  []string     `json:"others,omitzero"`
	Message string       `json:"message"`
	sourceJSON
}

func (r Result) ruleJSON(rule measure.Rule) ruleJSON {
	bound := rule.Bound(r.Model)
	entry := ruleJSON{Rule: rule.Argument(), Address: rule.Metric(r.Model).Address, Message: r.RuleClause(rule), sourceJSON: sourceOf(bound.Range)}
	if rule.Kind == measure.Link {
		link := &r.Model.Links[rule.Index]
		entry.Rule = link.Kind.String()
		for _, e := range link.Others {
			entry.Others = append(entry.Others, r.Model.Elements[e].String())
		}
	} else if rule.Kind != measure.Choice {
		entry.Bound, entry.Share = &bound.Value, bound.Share
	}
	return entry
}
