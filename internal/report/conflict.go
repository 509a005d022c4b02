package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/conflict"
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
	d := lang.Diagnostic{Severity: lang.Error, Code: lang.CodeInfeasible, Summary: conflictSummary(why.Conflict)}
	clauses := Clauses(why.Conflict, all || forProgram)
	seen := map[lang.Range]bool{}
	for k, clause := range clauses {
		if !forProgram && len(seen) == mostSnippets {
			break
		}
		if k == 0 {
			d.Range = clause.Range
		} else if forProgram || !seen[clause.Range] {
			d.Related = append(d.Related, lang.Related{Message: clause.Text, Range: clause.Range})
		}
		seen[clause.Range] = true
	}
	lines := []string{conflictLead(why), ""}
	shown, rest := FirstOf(clauses, Limit(MostRules, all))
	for _, clause := range shown {
		line := RuleBullet + clause.Text
		if !forProgram {
			line += r.At(clause.Range)
		}
		lines = append(lines, line)
	}
	if rest > 0 {
		lines = append(lines, "  "+More(RulesIn(clauses[len(shown):]), "rule")+" (--all shows them)")
	}
	d.Detail = strings.Join(append(lines, "", r.conflictAdvice(why)), "\n")
	return d
}

func conflictSummary(found conflict.Conflict) string {
	const mostNamed = 4
	names := ConflictNames(found)
	switch rules := len(found.Rules); {
	case rules == 0:
		return "No selection meets the rules"
	case rules == 1 || len(names) == 1 && !found.Rules[0].IsBound():
		return "No selection meets " + names[0]
	case len(names) == 1 && rules == 2 && found.Rules[0].Index == found.Rules[1].Index:
		return "No selection meets both bounds of " + names[0]
	case len(names) > mostNamed:
		return fmt.Sprintf("No selection meets %s and %s together", names[0], text.Count(rules-1, "other rule"))
	}
	return "No selection meets " + text.List(names, mostNamed) + " together"
}

// ConflictNames sums up a conflict by the addresses of its bounds, and the number of its other rules of each kind.
// The instances of one block go by the block's name where there are several.
func ConflictNames(found conflict.Conflict) (names []string) {
	const manyInstances = 3
	var nouns []string
	counts, instances := map[string]int{}, map[string]int{}
	for _, rule := range found.Rules {
		if rule.IsBound() {
			instances[blockOf(ownerOf(found.Model, rule.Rule))]++
		}
	}
	for _, rule := range found.Rules {
		switch owner := ownerOf(found.Model, rule.Rule); {
		case !rule.IsBound():
			noun := nounOf(rule)
			if counts[noun]++; counts[noun] == 1 {
				nouns = append(nouns, noun)
			}
		case rule.Index == lang.NoGroup:
			names = append(names, "the budget's "+rule.Name)
		case instances[blockOf(owner)] >= manyInstances:
			names = append(names, blockOf(owner))
		default:
			names = append(names, owner)
		}
	}
	for _, noun := range nouns {
		names = append(names, text.Count(counts[noun], noun))
	}
	return slices.Compact(names)
}

// nounOf names the kind of a rule that is no bound.
func nounOf(rule conflict.Rule) string {
	switch {
	case rule.Kind == measure.Link:
		return "link"
	case rule.Name == "required" || rule.Name == "excluded":
		return rule.Name + " element"
	case rule.Name == conflict.FewestUnits:
		return "unit minimum"
	case rule.Name == conflict.MostUnits:
		return "unit maximum"
	case rule.Name == "earliest" || rule.Name == "start":
		return "start rule"
	case rule.Name == "options":
		return "empty option list"
	}
	return rule.Name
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
		fixes = append(fixes, fmt.Sprintf("a %s of %s on %s",
			BoundName(why.Model, fix.Rule), Amount(why.Model, fix.Rule, fix.To), ownerOf(why.Model, fix.Rule)))
	}
	if fixes != nil {
		advice += " The whole model has a selection with " + strings.Join(fixes, ", or with ") + "."
	}
	if r.Program.Rounded {
		advice += " The conflict is proven for the rounded numbers."
	}
	return advice
}

// At gives a source line in brackets after a space, or "" for none.
func (r Result) At(source lang.Range) string {
	if source.Filename == "" {
		return ""
	}
	return " (" + r.Sources.Where(source) + ")"
}
