package decide

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/blm-lang/blmc/checker"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/lang"
)

// Charted is the answer to `blmc frontier`.
type Charted struct {
	Result // of the model as it stands, which may be infeasible where other values are not
	// Frontier is nil for an infeasible model that no value of the axis helps.
	Frontier *whatif.Frontier
	Stopped  Stop // of the solve that proved least
}

// CheckSpan refuses a span that an axis cannot have, so that the mistake does not wait for a solve.
func CheckSpan(axis whatif.Axis, span whatif.Span) error {
	isVariable, wantsAll := axis.Kind == whatif.VariableAxis, span.Steps == whatif.AllSteps
	switch {
	case isVariable && wantsAll:
		return misuse("A variable has no corners to find", "Give --steps a number, or move a bound itself with --target.")
	case wantsAll && !axis.HasCorners():
		return misuse("The corners of a mean or a share are found for one instance at a time",
			"Name one instance of "+axis.Name+", or give --steps a number.")
	case isVariable && (axis.Current == nil || axis.Current.Sign() == 0) && span.To == nil:
		return misuse("Say how far to move "+axis.Name, "Give --from and --to.")
	}
	return nil
}

// Frontier finds the best selection at each value of an axis.
func Frontier(run *Run, p *project.Project, axis whatif.Axis, span whatif.Span) (Charted, error) {
	result, err := Best(run, p, HalfOfTheTime)
	charted := Charted{Result: result}
	if err != nil {
		return charted, err
	}
	var frontier whatif.Frontier
	switch solver := SolverFor(run, result, "Solving along the frontier"); axis.Kind {
	case whatif.VariableAxis:
		frontier, err = alongVariable(run.Context, solver, p, axis, span)
	case whatif.ChangesAxis:
		frontier, err = solver.Changes(run.Context, axis, span, result.record)
	default:
		frontier, err = solver.Frontier(run.Context, axis, span)
	}
	if errors.Is(err, whatif.ErrTooLarge) {
		err = refusal(lang.CodeOutOfRange, "The values are too large to solve for",
			"Choose a narrower range with --from and --to.")
	}
	if err == nil && (frontier.Helps() || !result.IsInfeasible()) {
		charted.Frontier, charted.Stopped = &frontier, cmp.Or(result.Stop, run.Stop(frontier.Status))
	}
	return charted, err
}

// alongVariable checks the model again at each value. A variable that stands
// for a count cannot have a fraction, so after an error it tries whole values alone.
func alongVariable(
	ctx context.Context, solver *whatif.Solver, p *project.Project, axis whatif.Axis, span whatif.Span,
) (whatif.Frontier, error) {
	load := func(ctx context.Context, value lang.Number) (*lang.Model, error) { return modelAt(ctx, p, axis, value) }
	usual := whatif.Around(*cmp.Or(axis.Current, &lang.Number{}))
	values := axis.Values(span, usual)
	frontier, err := solver.Series(ctx, axis, values, load)
	_, refused := errors.AsType[Refusal](err)
	hasFraction := func(n lang.Number) bool { return n.Decimals() > 0 }
	if !refused || axis.Share || !slices.ContainsFunc(values, hasFraction) {
		return frontier, err
	}
	axis.Whole = true
	whole := axis.Values(span, usual)
	if whole[0].Cmp(values[0]) == 0 && whole[len(whole)-1].Cmp(values[len(values)-1]) == 0 {
		return solver.Series(ctx, axis, whole, load)
	}
	return frontier, err
}

// modelAt returns the model at one value of a variable, or nil if the checker finds it infeasible.
func modelAt(ctx context.Context, p *project.Project, axis whatif.Axis, value lang.Number) (*lang.Model, error) {
	flag := checker.Variable{Name: axis.Name[len("var."):], Text: value.String()}
	switch {
	case axis.Share:
		flag.Text = value.Shift(2).String() + "%"
	case axis.Unit != lang.Unit{}:
		flag.Text = axis.Unit.Format(value)
	}
	settings := p.Settings
	settings.Variables = append(slices.Clone(settings.Variables), flag)
	moved := p.With(ctx, settings)
	problems := slices.DeleteFunc(moved.Errors(), func(d lang.Diagnostic) bool { return d.Code == lang.CodeInfeasible })
	if len(problems) == 0 {
		return moved.Model, nil
	}
	for i := range problems {
		problems[i].Summary += ", where " + axis.Name + " is " + flag.Text
	}
	return nil, Refusal{problems}
}
