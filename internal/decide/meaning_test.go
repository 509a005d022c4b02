package decide_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// solvePlan writes a drawn model to a directory, and asks what `blmc solve` asks.
func solvePlan(t *rapid.T, dir string, m *plantest.Model, limits decide.Limits, options decide.SolveOptions) decide.Solved {
	if err := m.Write(dir); err != nil {
		t.Fatal(err)
	}
	loaded := project.Load(context.Background(), dir, project.Options{})
	p := loaded.ForQuestions()
	if p == nil {
		t.Fatal(loaded.Errors())
	}
	run := decide.Start(context.Background(), p.Program, limits)
	defer run.End()
	solved, err := decide.Solve(run, p, options)
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

// judgeAnswer fails unless an answer's selection meets every rule and is worth what the answer says.
func judgeAnswer(t *rapid.T, m *plantest.Model, model *lang.Model, answer lower.Answer) plantest.Outcome {
	outcome := m.Judge(m.Read(model, answer))
	if outcome.Broken != nil || answer.Objective.Cmp(outcome.Objective.Number()) != 0 {
		t.Fatalf("%v is said to give %s, but gives %s and breaks %v", outcome.Selection, answer.Objective, outcome.Objective, outcome.Broken)
	}
	return outcome
}

func TestAPlanIsSolvedAsItsTextMeans(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := plantest.Draw(t)
		feasible := m.Feasible()
		for _, limits := range []decide.Limits{{}, {Method: engine.Search}, {Epsilon: lang.NewNumber(25, -2)}} {
			solved := solvePlan(t, dir, m, limits, decide.SolveOptions{})
			if solved.IsInfeasible() != (len(feasible) == 0) {
				t.Fatalf("infeasible: %t, with %d feasible selections; %v", solved.IsInfeasible(), len(feasible), solved.Errors())
			}
			if solved.IsInfeasible() {
				return
			}
			found := judgeAnswer(t, m, solved.Model, solved.Answer)
			objective, best := solved.Objective(), feasible[0].Objective.Number()
			shortfall := objective.Gain(objective.Value, best)
			isExact := solved.Answer.Status == engine.Optimal
			if shortfall.Cmp(limits.Epsilon.Mul(objective.Bound.Abs())) > 0 || isExact && shortfall.Sign() != 0 {
				t.Fatalf("%+v: %s is called %s, but the best is %s", limits, objective.Value, solved.Answer.Status, best)
			}
			if objective.Gain(objective.Bound, best).Sign() > 0 {
				t.Fatalf("%+v: the bound is %s, but the best is %s", limits, objective.Bound, best)
			}
			if leaner, ok := oneStepLeaner(m, feasible, found); ok {
				t.Fatalf("%+v: %v has something needless, since %v is as good", limits, found.Selection, leaner)
			}
		}
	})
}

// oneStepLeaner finds a selection that is as good as another, with one idle element fewer or one step fewer of it.
func oneStepLeaner(m *plantest.Model, feasible []plantest.Outcome, full plantest.Outcome) (plantest.Selection, bool) {
	for _, lean := range feasible {
		if m.Compare(lean.Objective, full.Objective) > 0 || lean.Selection.Changes(full.Selection) != 1 {
			continue
		}
		if m.IsLeaner(lean.Selection, full.Selection) && isOneStep(m, lean.Selection, full.Selection) {
			return lean.Selection, true
		}
	}
	return nil, false
}

func isOneStep(m *plantest.Model, lean, full plantest.Selection) bool {
	for i, e := range m.Elements {
		if e.Units == nil || lean[i] == full[i] {
			continue
		}
		return lean[i].In() && full[i].Units-lean[i].Units == e.Units.Step || full[i].Units == e.Units.Min
	}
	return true
}

func TestTheBestFewPlansAreDistinctAndComplete(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		m := plantest.Draw(t)
		options := decide.SolveOptions{Top: 6, Differ: rapid.IntRange(0, 2).Draw(t, "differ")}
		solved := solvePlan(t, dir, m, decide.Limits{}, options)
		if solved.IsInfeasible() {
			return
		}
		feasible := m.Feasible()
		var listed []plantest.Outcome
		// A selection may be passed over only for one that is as good, or if it has something needless.
		checkNoneBeats := func(isBetter func(plantest.Outcome) bool) {
			for _, other := range feasible {
				isAsGoodAndLeaner := func(lean plantest.Outcome) bool {
					return m.Compare(lean.Objective, other.Objective) <= 0 && m.IsLeaner(lean.Selection, other.Selection)
				}
				if isBetter(other) && isNew(other, listed, options.Differ) && !slices.ContainsFunc(feasible, isAsGoodAndLeaner) {
					t.Fatalf("%v, worth %s, is missing after %v", other.Selection, other.Objective, listed)
				}
			}
		}
		for _, answer := range solved.Ranking.Selections {
			next := judgeAnswer(t, m, solved.Model, answer)
			if !isNew(next, listed, options.Differ) {
				t.Fatalf("%v is too like one of %v", next.Selection, listed)
			}
			checkNoneBeats(func(other plantest.Outcome) bool { return m.Compare(other.Objective, next.Objective) < 0 })
			listed = append(listed, next)
		}
		if len(listed) < options.Top {
			checkNoneBeats(func(plantest.Outcome) bool { return true })
		}
	})
}

// isNew reports whether a selection differs from each earlier one, by so many elements that are new or have another option.
func isNew(next plantest.Outcome, earlier []plantest.Outcome, differ int) bool {
	return !slices.ContainsFunc(earlier, func(before plantest.Outcome) bool {
		fresh := 0
		for i, pick := range next.Selection {
			old := before.Selection[i]
			if pick.In() && (!old.In() || old.Way != pick.Way || old.Start != pick.Start) {
				fresh++
			}
		}
		return fresh < differ || slices.Equal(next.Selection, before.Selection)
	})
}
