package decide

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/lockfile"
	"github.com/blm-lang/blmc/internal/decide/steady"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// recorded is a random plan with a random selection in its lock file, which may break any rule.
type recorded struct {
	*rapid.T
	dir      string
	oracle   *plantest.Model
	project  *project.Project
	record   plantest.Selection
	feasible []plantest.Outcome // best first
}

func drawRecorded(t *rapid.T, dir string) recorded {
	r := recorded{T: t, dir: dir, oracle: plantest.Draw(t)}
	if err := r.oracle.Write(dir); err != nil {
		t.Fatal(err)
	}
	r.feasible = r.oracle.Feasible()
	r.reload()
	answer := r.drawAnswer()
	r.record = r.oracle.Read(r.project.Model, answer)
	r.save(answer)
	return r
}

func (r *recorded) reload() {
	loaded := project.Load(r.Context(), r.dir, project.Options{})
	if r.project = loaded.ForQuestions(); r.project == nil {
		r.Fatalf("%v\n%s", loaded.Diagnostics, r.oracle.Source())
	}
}

// drawAnswer gives each element one of its options and a number of units that it can have, or leaves it out.
func (r *recorded) drawAnswer() lower.Answer {
	model := r.project.Model
	var entries []int
	var units []lang.Number
	for first, end := 0, 0; first < len(model.Elements); first = end {
		_, end = model.Entries(first)
		entry := rapid.IntRange(first-1, end-1).Draw(r.T, "entry")
		if entry < first || model.Elements[entry].Option != nil && model.Elements[entry].Option.None {
			continue
		}
		count, most := model.Elements[entry].UnitRange()
		if count.Cmp(most) > 0 {
			continue
		}
		for count.Cmp(most) < 0 && rapid.Bool().Draw(r.T, "one more step") {
			count = count.Add(model.Elements[entry].Units.Step)
		}
		entries, units = append(entries, entry), append(units, count)
	}
	return lower.Measure(model, entries, units)
}

func (r *recorded) save(answer lower.Answer) {
	writeLock(r, filepath.Join(r.dir, lockfile.Name("")), lockfile.New(r.project.Model, answer))
	if r.reload(); r.project.Lock().Problems != nil {
		r.Fatal(r.project.Lock().Problems)
	}
}

func (r *recorded) plan(steadiness Steadiness) (Result, Plan) {
	run := Start(r.Context(), r.project.Program, Limits{})
	defer run.End()
	result, plan, err := MakePlan(run, r.project, steadiness)
	if err != nil {
		r.Fatal(err)
	}
	return result, plan
}

func (r *recorded) changes(outcome plantest.Outcome) int { return outcome.Selection.Changes(r.record) }

// steadiest returns the best of the selections with the fewest changes that are within some quarters of the best.
func (r *recorded) steadiest(quarters plantest.Value) plantest.Outcome {
	best, want := r.feasible[0].Objective, r.feasible[0]
	for _, outcome := range r.feasible {
		loss := max(outcome.Objective-best, best-outcome.Objective)
		if 4*loss <= quarters*max(best, -best) && r.changes(outcome) < r.changes(want) {
			want = outcome
		}
	}
	return want
}

// mustMatch checks a result's objective, status and bound, and returns its number of changes.
func (r *recorded) mustMatch(result Result, want plantest.Outcome) int {
	got, best := r.oracle.Judge(r.oracle.Read(result.Model, result.Answer)), r.feasible[0].Objective
	if !result.HasSelection() || got.Broken != nil || got.Objective != want.Objective {
		r.Fatalf("got %+v, want %+v, from %+v\n%s", got, want, r.record, r.oracle.Source())
	}
	isOptimal := result.Answer.Status == engine.Optimal
	if isOptimal != (got.Objective == best) || result.Answer.Bound.Cmp(best.Number()) != 0 {
		r.Fatalf("%v with the bound %v at %v, where the best is %v", result.Answer.Status, result.Answer.Bound,
			got.Objective, best)
	}
	if made, _ := result.ChangesMade(); made != r.changes(got) {
		r.Fatalf("%d changes are counted as %d", r.changes(got), made)
	}
	return r.changes(got)
}

// forEachRecorded skips the models whose numbers are rounded, since the oracle is exact.
func forEachRecorded(t *testing.T, check func(*recorded)) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		if r := drawRecorded(t, dir); !r.project.Program.Rounded {
			check(&r)
		}
	})
}

func TestAPlanListsTheChangesAndTheBrokenRules(t *testing.T) {
	forEachRecorded(t, func(r *recorded) {
		plan := NewPlan(r.project.Program, lower.Answer{Missing: true}, r.project.Lock().Recorded)
		judged := r.oracle.Judge(r.record)
		if plan.Fits() != (judged.Broken == nil) {
			r.Fatalf("the record breaks %v, but the plan is %+v\n%s", judged.Broken, plan, r.oracle.Source())
		}
		for _, reading := range plan.Broken {
			isSame := func(rule plantest.Rule) bool { return strings.HasPrefix(reading.Address, rule.Address) }
			if !slices.ContainsFunc(judged.Broken, isSame) {
				r.Fatalf("%s is not among %v\n%s", reading.Address, judged.Broken, r.oracle.Source())
			}
		}
		if len(r.feasible) == 0 {
			return
		}
		result, plan := r.plan(Steadiness{})
		if changes := r.mustMatch(result, r.feasible[0]); len(plan.Changes) != changes {
			r.Fatalf("%d changes are listed as %+v", changes, plan.Changes)
		}
		r.save(result.Answer)
		if _, plan := r.plan(Steadiness{}); len(plan.Changes) > 0 || !plan.Fits() {
			r.Fatalf("after saving, the plan is %+v\n%s", plan, r.oracle.Source())
		}
	})
}

func TestKeepWithinMakesTheFewestChanges(t *testing.T) {
	forEachRecorded(t, func(r *recorded) {
		if len(r.feasible) == 0 {
			return
		}
		quarters := rapid.Int64Range(0, 4).Draw(r.T, "quarters")
		steadiness := Steadiness{KeepWithin: new(lang.NewNumber(25*quarters, -2))}
		result, _ := r.plan(steadiness)
		want := r.steadiest(plantest.Value(quarters))
		if changes := r.mustMatch(result, want); changes != r.changes(want) {
			r.Fatalf("%d changes, where %d will do\n%s", changes, r.changes(want), r.oracle.Source())
		}
		r.save(result.Answer)
		if _, plan := r.plan(steadiness); len(plan.Changes) > 0 {
			r.Fatalf("after saving, the plan is %+v\n%s", plan, r.oracle.Source())
		}
	})
}

func TestMaxChangesFindsTheBestWithinThem(t *testing.T) {
	forEachRecorded(t, func(r *recorded) {
		if len(r.feasible) == 0 {
			return
		}
		most := rapid.IntRange(0, 3).Draw(r.T, "most")
		result, _ := r.plan(Steadiness{MaxChanges: &most})
		if at := slices.IndexFunc(r.feasible, func(o plantest.Outcome) bool { return r.changes(o) <= most }); at >= 0 {
			if changes := r.mustMatch(result, r.feasible[at]); changes > most {
				r.Fatalf("%d changes", changes)
			}
			return
		}
		fewest := r.changes(
			slices.MinFunc(r.feasible, func(a, b plantest.Outcome) int { return r.changes(a) - r.changes(b) }))
		if !result.IsInfeasible() || *result.Steady.Fewest != fewest {
			r.Fatalf("%v with %+v, where it takes %d changes", result.Answer.Status, result.Steady, fewest)
		}
	})
}

func TestNearestBreaksTiesTowardTheRecord(t *testing.T) {
	forEachRecorded(t, func(r *recorded) {
		if len(r.feasible) == 0 {
			return
		}
		record := steady.NewRecord(r.project.Program, r.project.Lock().Recorded)
		solution, err := record.Nearest(r.Context(), engine.Options{})
		if err != nil {
			r.Fatal(err)
		}
		want := r.steadiest(0)
		result := Result{Project: r.project, record: record}.Of(solution)
		if changes := r.mustMatch(result, want); changes != r.changes(want) {
			r.Fatalf("%d changes, where %d will do\n%s", changes, r.changes(want), r.oracle.Source())
		}
	})
}
