package decide

import (
	"fmt"

	"github.com/blm-lang/blmc/internal/decide/simulate"
	"github.com/blm-lang/blmc/internal/project"
)

// Simulation is the answer to `blmc simulate`.
type Simulation struct {
	Result // the selection that is put to the test
	Draws  *simulate.Draws
	// Summary has no runs if the result has no selection.
	Summary     simulate.Summary
	SummaryStop Stop
}

// Simulate finds the best selection, and tests it in so many runs with wrong estimates.
func Simulate(run *Run, p *project.Project, draws *simulate.Draws, runs int) (Simulation, error) {
	result, err := Shown(run, p, HalfOfTheTime, Steadiness{})
	s := Simulation{Result: result, Draws: draws, Summary: simulate.Summary{Asked: runs}}
	if err != nil || !result.HasSelection() {
		return s, err
	}
	options := run.Options
	options.Progress = nil // A run's profit is not the model's.
	s.Summary, err = draws.Run(run.Context, result.Answer, runs, options, func(finished, total int) {
		run.SetTask(fmt.Sprintf("Simulating, %d of %d runs done", finished, total))
	})
	s.SummaryStop = run.Stop(s.Summary.Status)
	return s, err
}
