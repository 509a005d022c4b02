package decide

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/plantest"
)

// ranked returns the selections of a ranking, each of which must be feasible and have the objective that is claimed.
func (a asked) ranked(options SolveOptions) (listed []plantest.Outcome) {
	solved, err := Solve(a.run(), a.project, options)
	a.must(err)
	if solved.Ranking.Status != engine.Optimal {
		a.Fatalf("the ranking has the status %v", solved.Ranking.Status)
	}
	for _, answer := range solved.Ranking.Selections {
		o := a.oracle.Judge(a.oracle.Read(a.model, answer))
		if !isFeasible(o) {
			a.Fatalf("%+v is listed", o)
		}
		a.mustEqual("an objective", answer.Objective, o.Objective)
		listed = append(listed, o)
	}
	return listed
}

// mustBeComplete checks that each listed selection is the best that differs enough from those before it.
// One that has more of an idle element than another that is as good need not be listed.
func (a asked) mustBeComplete(listed []plantest.Outcome, asked int, differs func(later, earlier plantest.Selection) bool) {
	feasible := a.oracle.Feasible()
	isTidy := func(o plantest.Outcome) bool {
		return !slices.ContainsFunc(feasible, func(lean plantest.Outcome) bool {
			return a.oracle.Compare(lean.Objective, o.Objective) <= 0 && a.oracle.IsLeaner(lean.Selection, o.Selection)
		})
	}
	for k := 0; k <= len(listed) && k < asked; k++ {
		isNew := func(o plantest.Outcome) bool {
			return !slices.ContainsFunc(listed[:k], func(earlier plantest.Outcome) bool { return !differs(o.Selection, earlier.Selection) })
		}
		if k < len(listed) && !isNew(listed[k]) {
			a.Fatalf("selection %d of %+v is too like an earlier one", k, listed)
		}
		for _, o := range feasible {
			if k < len(listed) && a.oracle.Compare(o.Objective, listed[k].Objective) >= 0 {
				break
			}
			if isNew(o) && isTidy(o) {
				a.Fatalf("%+v is missing at place %d of %+v", o, k, listed)
			}
		}
	}
}

func TestTheTopSelectionsAgreeWithBruteForce(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		top := rapid.IntRange(1, 12).Draw(a.T, "top")
		differs := func(later, earlier plantest.Selection) bool { return later.Changes(earlier) > 0 }
		a.mustBeComplete(a.ranked(SolveOptions{Top: top}), top, differs)
	})
}

func TestDifferCountsElementsThatAreNewOrHaveAnotherOption(t *testing.T) {
	forEachFeasiblePlan(t, func(a asked) {
		const top = 5
		least := rapid.IntRange(1, 2).Draw(a.T, "differ")
		differs := func(later, earlier plantest.Selection) bool {
			count := 0
			for i, pick := range later {
				was := earlier[i]
				if pick.In() && (!was.In() || was.Way != pick.Way || was.Start != pick.Start) {
					count++
				}
			}
			return count >= least
		}
		a.mustBeComplete(a.ranked(SolveOptions{Top: top, Differ: least}), top, differs)
	})
}
