package decide

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/lang"
)

// mostOptions is how many of an element's other options are tried, unless all are asked for. Each takes a solve.
const mostOptions = 60

// Explanation is the answer to `blmc explain`.
type Explanation struct {
	Result // the selection that is explained
	Answers
}

// Answers are those about the budget, or about one or all instances of an element, a group or a constraint.
type Answers struct {
	Address string
	// One of these is set, where the result has a selection.
	Element     *whatif.ElementAnswer
	Ranking     []whatif.ElementAnswer // from the most firmly in to the most firmly out
	Group       *whatif.GroupAnswer
	Groups      []whatif.GroupAnswer
	Constraint  *whatif.BoundAnswer
	Constraints []whatif.BoundAnswer
	Budget      *whatif.BudgetAnswer
	// Shortfall is set for the budget of a model that a higher limit would make feasible.
	Shortfall *whatif.Shortfall
	// Status and Stopped are those of the solve that proved least.
	Status  engine.Status
	Stopped Stop
}

// Explain finds the best selection, and solves again with one thing about a subject changed.
func Explain(run *Run, p *project.Project, subject Subject, allOptions bool) (Explanation, error) {
	result, err := Best(run, p, HalfOfTheTime)
	x := Explanation{Result: result, Answers: Answers{Address: subject.Address}}
	switch {
	case err != nil:
	case result.HasSelection():
		err = x.answer(run.Context, SolverFor(run, result, "Solving again"), subject, allOptions)
	case result.IsInfeasible() && subject.Kind == configs.KindBudget:
		x.Shortfall, err = SolverFor(run, result, "Finding the least budget").Shortfall(run.Context)
	}
	x.Stopped = cmp.Or(result.Stop, run.Stop(x.Status))
	if errors.Is(err, whatif.ErrTooLarge) {
		err = refusal(lang.CodeOutOfRange, "The numbers are too large to explain "+subject.Address,
			"With that changed, the totals pass 2^62. State the amounts in a larger unit, such as thousands or millions.")
	}
	return x, err
}

func (a *Answers) answer(ctx context.Context, solver *whatif.Solver, subject Subject, allOptions bool) (err error) {
	switch kind, indexes := subject.Kind, subject.Indexes; {
	case kind == configs.KindBudget:
		a.Budget = new(whatif.BudgetAnswer)
		*a.Budget, err = solver.Budget(ctx)
		a.Status = a.Budget.Status
	case kind == configs.KindElement && subject.Repeated:
		a.Ranking, a.Status, err = solver.Ranking(ctx, indexes)
	case kind == configs.KindElement:
		most := mostOptions
		if allOptions {
			most = math.MaxInt
		}
		a.Element = new(whatif.ElementAnswer)
		*a.Element, err = solver.Element(ctx, indexes, most)
		a.Status = a.Element.Status
	case kind == configs.KindGroup && subject.Repeated:
		a.Groups, a.Status, err = solver.Groups(ctx, indexes)
	case kind == configs.KindGroup:
		a.Group = new(whatif.GroupAnswer)
		*a.Group, err = solver.Group(ctx, indexes[0])
		a.Status = a.Group.Status
	case subject.Repeated:
		a.Constraints, a.Status, err = solver.Constraints(ctx, indexes)
	default:
		a.Constraint = new(whatif.BoundAnswer)
		*a.Constraint, err = solver.Constraint(ctx, indexes[0])
		a.Status = a.Constraint.Status
	}
	return err
}
