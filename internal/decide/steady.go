package decide

import (
	"errors"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
)

// ErrNoRecord is returned where changes are to be limited, but no selection is recorded.
var ErrNoRecord = errors.New("there is no recorded selection to count changes from")

// Steadiness asks for few changes from the recorded selection. The zero value leaves that to the budget's keep_within.
type Steadiness struct {
	// KeepWithin is the share of the best objective that may be given up for fewer changes.
	KeepWithin *lang.Number
	// MaxChanges is the most changes that may be made. It outranks KeepWithin.
	MaxChanges *int
}

// Steady says what few changes have cost.
type Steady struct {
	Steadiness                    // what applied
	Best        measure.Objective // of the best selection that was found, whatever its changes
	BestChanges int
	// Fewest is set where no selection is within MaxChanges. It is the number of changes of one that was found,
	// and FewestProven says that none has fewer. The result is then infeasible.
	Fewest       *int
	FewestProven bool
}

// Shown finds the selection that `blmc solve` shows. That is the [Best], unless steadiness prefers another.
// Its status is optimal only if it is the best of all, and its bound is that of all selections.
func Shown(run *Run, p *project.Project, parts int, steadiness Steadiness) (Result, error) {
	if steadiness == (Steadiness{}) {
		steadiness.KeepWithin = p.Model.Budget.KeepWithin
	}
	hasRecord := p.Lock().Recorded != nil
	if !hasRecord && steadiness.MaxChanges != nil {
		return Result{Project: p}, ErrNoRecord
	}
	if !hasRecord || steadiness == (Steadiness{}) {
		return Best(run, p, parts)
	}
	share := run.share(parts)
	defer share.End()
	best, err := Best(share, p, HalfOfTheTime)
	if err != nil || !best.HasSelection() {
		return best, err
	}
	return steadied(share, best, steadiness)
}

func steadied(run *Run, best Result, steadiness Steadiness) (Result, error) {
	record := best.record
	steady := &Steady{Steadiness: steadiness, Best: best.Objective(), BestChanges: record.Changes(best.Answer)}
	best.Steady = steady
	solution, changes := best.Solution, steady.BestChanges
	var err error
	if steadiness.KeepWithin != nil && changes > 0 {
		run.SetTask("Finding the fewest changes")
		if solution, err = record.Within(run.Context, solution, *steadiness.KeepWithin, run.Options); err != nil {
			return best, err
		}
		changes = record.Changes(best.Program.Answer(solution))
	}
	if most := steadiness.MaxChanges; most != nil && changes > *most {
		run.SetTask("Solving with fewer changes")
		if solution, err = record.AtMost(run.Context, *most, nil, run.Options); err != nil {
			return best, err
		}
	}
	if solution.Status == engine.Infeasible {
		return needingMoreChanges(run, best)
	}
	result := best.Of(judged(solution, best))
	result.Stop = run.Stop(result.Solution.Status)
	if result.HasSelection() && result.Objective().Gain(result.Answer.Objective, steady.Best.Value).Sign() <= 0 {
		steady.Best, steady.BestChanges = result.Objective(), record.Changes(result.Answer)
	}
	return result, nil
}

// judged gives a steady solution the bound of all selections, and the status that it has among them.
func judged(solution engine.Solution, best Result) engine.Solution {
	value := solution.Profit
	if best.Program.Instance.Minimize {
		value = solution.Cost
	}
	solution.Bound, solution.Method = best.Solution.Bound, best.Solution.Method
	switch work := batch.Weakest(best.Solution.Status, solution.Status); {
	case batch.CutShort(work):
		solution.Status = work
	case value == solution.Bound:
		solution.Status = engine.Optimal
	default:
		solution.Status = engine.Approximate
	}
	return solution
}

// needingMoreChanges returns the infeasible result of a limit on changes that no selection meets.
func needingMoreChanges(run *Run, best Result) (Result, error) {
	run.SetTask("Finding the fewest changes")
	fewest, err := best.record.Fewest(run.Context, best.Solution, run.Options)
	if err != nil {
		return best, err
	}
	best.Steady.Fewest = new(best.record.Changes(best.Program.Answer(fewest)))
	best.Steady.FewestProven = fewest.Status == engine.Optimal
	return best.Of(engine.Solution{Status: engine.Infeasible, Method: best.Solution.Method}), nil
}
