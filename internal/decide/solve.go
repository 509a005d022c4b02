package decide

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lower"
)

// SolveOptions ask for what takes further solves, beside the best selection.
type SolveOptions struct {
	Top        int        // how many of the best selections to rank, or 0
	Differ     int        // how many elements each of those must have that each earlier one lacks, or 0
	Sketch     bool       // a rough frontier, for a chart
	Steadiness Steadiness // not used with Top, which ranks by the objective alone
}

// Solved is the answer to `blmc solve`.
type Solved struct {
	Result
	Ranking *Ranking         // nil unless asked for
	Sketch  *whatif.Frontier // nil unless asked for, and there was time
}

// Ranking is the best selections, best first. The first is the result's own. There is none if that is missing.
type Ranking struct {
	Selections []lower.Answer
	Asked      int
	Differ     int
	Status     engine.Status // of the list as a whole
	Stop       Stop
}

// Solve finds the best selection, and whatever else the options ask for.
func Solve(run *Run, p *project.Project, options SolveOptions) (Solved, error) {
	var result Result
	var err error
	if options.Top > 0 {
		result, err = Best(run, p, AllOfTheTime)
	} else {
		result, err = Shown(run, p, AllOfTheTime, options.Steadiness)
	}
	solved := Solved{Result: result}
	if err != nil || result.IsInfeasible() {
		return solved, err
	}
	if options.Top > 0 {
		if err := solved.rank(run, options); err != nil {
			return solved, err
		}
	}
	hasBudget := !p.Model.Budget.Unlimited || p.Model.Budget.Minimize // or a target, which is then what varies
	if !options.Sketch || !hasBudget || run.Context.Err() != nil || !solved.HasSelection() {
		return solved, nil
	}
	frontier, err := SolverFor(run, solved.Result, "Solving at other budgets").Sketch(run.Context)
	if len(frontier.Points) > 0 {
		solved.Sketch = &frontier
	}
	return solved, err
}

// rank adds the ranking. Under ε it may begin with a better selection than the result had, which then takes its place.
func (s *Solved) rank(run *Run, options SolveOptions) error {
	solutions, status, err := SolverFor(run, s.Result,
		"Ranking selections").Top(run.Context, options.Top, options.Differ)
	if err != nil {
		return err
	}
	s.Ranking = &Ranking{Asked: options.Top, Differ: options.Differ, Status: status, Stop: run.Stop(status)}
	for _, solution := range solutions {
		answer := s.Program.Answer(solution)
		answer.Counts = nil // no format shows them, and there may be many groups
		s.Ranking.Selections = append(s.Ranking.Selections, answer)
	}
	if len(solutions) > 0 {
		s.Result = s.Of(solutions[0])
	}
	return nil
}
