package checker_test

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/lang"
)

// TestWhatLintSaysOfAPlanIsTrue holds each claim that needs no search to every selection of a random plan.
func TestWhatLintSaysOfAPlanIsTrue(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(r *rapid.T) {
		plan := plantest.Draw(r)
		if err := plan.Write(dir); err != nil {
			r.Fatal(err)
		}
		_, diagnostics := load(t, dir, checker.Options{Lint: true})
		if len(diagnostics) == 0 {
			return
		}
		outcomes := slices.Collect(plan.Outcomes())
		for _, d := range diagnostics {
			if i := slices.IndexFunc(outcomes, refutes(d)); i >= 0 {
				r.Fatalf("%s\n%s\nis refuted by %+v", plan.Source(), wording(d), outcomes[i])
			}
		}
	})
}

// refutes returns a test for the outcomes that a diagnostic says cannot be.
func refutes(d lang.Diagnostic) func(plantest.Outcome) bool {
	// A bound never binds if no selection breaks it alone.
	breaksOnly := func(prefix string, arguments ...string) func(plantest.Outcome) bool {
		return func(o plantest.Outcome) bool {
			return o.Broken != nil && !slices.ContainsFunc(o.Broken, func(rule plantest.Rule) bool {
				return !strings.HasPrefix(rule.Address, prefix) || !slices.Contains(arguments, rule.Argument)
			})
		}
	}
	owner := "budget"
	if strings.Contains(d.Summary, "group") {
		owner = "group"
	}
	switch d.Code {
	case lang.CodeImpossibleElement, lang.CodeUnaffordableElement:
		element, _ := strconv.Atoi(regexp.MustCompile(`element\.e(\d+)`).FindStringSubmatch(d.Summary)[1])
		return func(o plantest.Outcome) bool { return o.Broken == nil && o.Selection[element].In() }
	case lang.CodeRedundantConstraint:
		return breaksOnly("constraint."+strings.Split(d.Summary, `"`)[1], "min", "max")
	case lang.CodeRedundantCap:
		return breaksOnly(owner, "cap")
	case lang.CodeSlackBudget:
		return breaksOnly(owner, "limit")
	case lang.CodeMissingTarget:
		return func(o plantest.Outcome) bool {
			return !slices.ContainsFunc(o.Selection, plantest.Pick.In) && (o.Broken != nil || o.Penalty > 0)
		}
	case lang.CodeInfeasible:
		return func(o plantest.Outcome) bool { return o.Broken == nil }
	}
	return func(plantest.Outcome) bool { return d.Severity == lang.Error }
}
