package decide

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// asked is a random plan to put questions to, with every selection that it has, feasible or not.
type asked struct {
	*rapid.T
	oracle   *plantest.Model
	project  *project.Project
	model    *lang.Model
	outcomes []plantest.Outcome // best first
	best     *plantest.Outcome  // nil if the plan is infeasible
}

func forEachPlan(t *testing.T, check func(asked)) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		a := asked{T: t, oracle: plantest.Draw(t)}
		if err := a.oracle.Write(dir); err != nil {
			t.Fatal(err)
		}
		loaded := project.Load(t.Context(), dir, project.Options{})
		if a.project = loaded.ForQuestions(); a.project == nil {
			t.Fatal(loaded.Diagnostics)
		}
		a.model = a.project.Model
		a.outcomes = slices.SortedStableFunc(a.oracle.Outcomes(), func(x, y plantest.Outcome) int {
			return a.oracle.Compare(x.Objective, y.Objective)
		})
		a.best = a.bestOf(isFeasible)
		check(a)
	})
}

func forEachFeasiblePlan(t *testing.T, check func(asked)) {
	forEachPlan(t, func(a asked) {
		if a.best != nil {
			check(a)
		}
	})
}

func isFeasible(o plantest.Outcome) bool { return o.Broken == nil }

// ignoring returns a test for the outcomes that break no rules but some.
func ignoring(rules ...plantest.Rule) func(plantest.Outcome) bool {
	return func(o plantest.Outcome) bool {
		return !slices.ContainsFunc(o.Broken, func(r plantest.Rule) bool { return !slices.Contains(rules, r) })
	}
}

// bestOf returns the best outcome that passes a test, or nil.
func (a asked) bestOf(allowed func(plantest.Outcome) bool) *plantest.Outcome {
	if at := slices.IndexFunc(a.outcomes, allowed); at >= 0 {
		return &a.outcomes[at]
	}
	return nil
}

func (a asked) run() *Run { return Start(a.Context(), a.project.Program, Limits{}) }

func (a asked) must(err error) {
	if err != nil {
		a.Fatal(err)
	}
}

func (a asked) mustEqual(what string, got lang.Number, want plantest.Value) {
	if got.Cmp(want.Number()) != 0 {
		a.Fatalf("%s is %v, and should be %v", what, got, want)
	}
}

// gain returns by how much an objective is better than the best.
func (a asked) gain(objective plantest.Value) plantest.Value {
	if a.oracle.Minimize {
		return a.best.Objective - objective
	}
	return objective - a.best.Objective
}

// oracleRule names a bound as the oracle does.
func (a asked) oracleRule(rule measure.Rule) plantest.Rule {
	return plantest.Rule{Address: rule.Metric(a.model).Address, Argument: rule.Argument()}
}

// valueOf returns the value of a bound that a selection just meets. It is nil for a mean or a share of nothing.
func (a asked) valueOf(rule measure.Rule, selection plantest.Selection) *big.Rat {
	var entries []int
	var units []lang.Number
	for entry := range a.model.Elements {
		element, pick := a.oracle.PickOf(&a.model.Elements[entry], measure.Whole(1))
		if own := selection[element]; own.In() && own.Way == pick.Way && own.Start == pick.Start {
			entries, units = append(entries, entry), append(units, own.Units.Number())
		}
	}
	reading := measure.Of(a.model, lower.Measure(a.model, entries, units)).Read(rule.Metric(a.model))
	bound := rule.Bound(a.model)
	if rule.Kind != measure.Constraint {
		return reading.Total.Rat()
	}
	if !bound.Share && !a.model.Constraints[rule.Index].Mean {
		return reading.Total.Sub(reading.Threshold(bound)).Add(bound.Value).Rat()
	}
	under := reading.Threshold(&lang.Bound{Value: measure.Whole(1), Share: bound.Share})
	if under.Sign() <= 0 {
		return nil
	}
	return new(big.Rat).Quo(reading.Total.Rat(), under.Rat())
}

// isTighter reports whether one value of a bound allows less than another.
func isTighter(rule measure.Rule, x, y *big.Rat) bool {
	if rule.IsMin {
		return x.Cmp(y) > 0
	}
	return x.Cmp(y) < 0
}

// asValue converts a number for the oracle, if it has few enough digits to be multiplied there.
func asValue(n lang.Number) (plantest.Value, bool) {
	const spare = 12
	value, fits := n.Mul(measure.Whole(int(plantest.One / spare))).Int64()
	return plantest.Value(value * spare), fits && plantest.Value(value*spare).Number().Cmp(n) == 0
}
