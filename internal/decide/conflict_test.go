package decide

import (
	"slices"
	"testing"

	"github.com/blm-lang/blmc/internal/decide/conflict"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/plantest"
)

// named returns a conflict's rules as the oracle names them.
func named(found conflict.Conflict) (rules []plantest.Rule) {
	for _, rule := range found.Rules {
		name := plantest.Rule{Address: rule.Metric(found.Model).Address, Argument: rule.Name}
		if rule.Kind == measure.Choice {
			name.Address = found.Model.Elements[rule.Index].String()
		}
		if rule.Kind == measure.Link && rule.Name != "requires_any" {
			name.Other = found.Model.Elements[found.Model.Links[rule.Index].Others[0]].String()
		}
		rules = append(rules, name)
		if rule.Name == "conflicts" { // which may be written on both sides
			rules = append(rules, plantest.Rule{Address: name.Other, Argument: name.Argument, Other: name.Address})
		}
	}
	return rules
}

// spareSteps is how far past their max the oracle tries units.
const spareSteps = 2

// withUnitRules lists every outcome, with from one step of units to a few too many. Those that have
// too few or too many break a rule for that. So does an element that ends too late, and that rule always holds.
func (a asked) withUnitRules() (outcomes []plantest.Outcome) {
	wide := *a.oracle
	wide.Elements = slices.Clone(wide.Elements)
	for i := range wide.Elements {
		if written := wide.Elements[i].Units; written != nil {
			units := *written
			units.Min, units.Max = units.Step, units.Max+spareSteps*units.Step
			wide.Elements[i].Units = &units
		}
	}
	for o := range wide.Outcomes() {
		for i, pick := range o.Selection {
			units, address := a.oracle.Elements[i].Units, "element."+plantest.ElementName(i)
			switch {
			case units == nil || !pick.In():
			case pick.Units < units.Min:
				o.Broken = append(o.Broken, plantest.Rule{Address: address, Argument: conflict.FewestUnits})
			case pick.Units > units.Max:
				o.Broken = append(o.Broken, plantest.Rule{Address: address, Argument: conflict.MostUnits})
			}
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

// mustConflict checks that no selection which passes a test meets the rules, and that one does without any of them.
func (a asked) mustConflict(why whatif.Infeasibility, given func(plantest.Outcome) bool) {
	if !why.Minimal || len(why.Rules) == 0 {
		a.Fatalf("the conflict is %v, and minimal: %t", named(why.Conflict), why.Minimal)
	}
	outcomes := slices.DeleteFunc(a.withUnitRules(), func(o plantest.Outcome) bool { return !given(o) })
	hasSelection := func(rules []conflict.Rule) bool {
		names := named(conflict.Conflict{Model: why.Model, Rules: rules})
		counts := func(r plantest.Rule) bool { return slices.Contains(names, r) || r.Argument == "duration" }
		return slices.ContainsFunc(outcomes, func(o plantest.Outcome) bool { return !slices.ContainsFunc(o.Broken, counts) })
	}
	if hasSelection(why.Rules) {
		a.Fatalf("%v is no conflict", named(why.Conflict))
	}
	// A selection that shows a rule to be needed may take more units than the oracle tries, or a shorter duration.
	hasUnits := slices.ContainsFunc(a.oracle.Elements, func(e plantest.Element) bool { return e.Units != nil })
	asksForAmounts := slices.ContainsFunc(why.Rules, func(r conflict.Rule) bool { return r.Kind == measure.Constraint })
	for k, rule := range why.Rules {
		canTell := (!hasUnits || !asksForAmounts) && rule.Name != "duration"
		if canTell && !hasSelection(slices.Delete(slices.Clone(why.Rules), k, k+1)) {
			a.Fatalf("%v can do without rule %d", named(why.Conflict), k)
		}
	}
}

func TestConflictsOfPlansAreInfeasibleAndMinimal(t *testing.T) {
	conflicts := 0
	forEachPlan(t, func(a asked) {
		result, err := Best(a.run(), a.project, AllOfTheTime)
		a.must(err)
		if result.IsInfeasible() != (a.best == nil) {
			a.Fatalf("the status is %v, and the best is %+v", result.Solution.Status, a.best)
		}
		if result.Why == nil {
			return
		}
		conflicts++
		a.mustConflict(*result.Why, func(plantest.Outcome) bool { return true })
		for _, fix := range result.Why.Fixes {
			address := fix.Metric(result.Why.Model).Address
			for metric := range measure.Metrics(a.model) {
				if metric.Kind == fix.Kind && metric.Address == address {
					a.mustFix(measure.Rule{Kind: fix.Kind, Index: metric.Index, IsMin: fix.IsMin}, fix)
				}
			}
		}
	})
	if conflicts == 0 {
		t.Error("no plan was infeasible")
	}
}

func (a asked) mustFix(rule measure.Rule, fix whatif.Fix) {
	fixed := a.bestOf(func(o plantest.Outcome) bool {
		if !ignoring(a.oracleRule(rule))(o) {
			return false
		}
		value := a.valueOf(rule, o.Selection)
		return value == nil || !isTighter(rule, fix.To.Rat(), value)
	})
	if fixed == nil {
		a.Fatalf("%+v leaves no selection", fix)
	}
}

func TestWhatRulesOutAChoiceIsAMinimalConflict(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		for i := range a.oracle.Elements {
			answer := a.explain(plantest.ElementName(i)).Element
			if why := answer.Other.Conflict; why != nil {
				a.mustConflict(*why, func(o plantest.Outcome) bool { return o.Selection[i].In() != answer.Selected })
			}
			for _, way := range answer.Options {
				if way.Conflict != nil {
					a.mustConflict(*way.Conflict, a.having(way.Row.Entry))
				}
			}
		}
	})
}
