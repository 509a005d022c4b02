package command

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/frontier"
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

const (
	formatSVG = "svg"
	mostSteps = 10_000
)

type frontierFlags struct {
	questionFlags
	from, to *amountFlag
	steps    *int
	target   *string
}

func (s *session) frontierCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "frontier [PATH]",
		GroupID: groupMain,
		Short:   "Chart the best profit against the budget",
		Long: `Solve the model at evenly spaced budgets and chart the best profit at each, with
the current budget marked. By default the budgets run from 0 to twice the limit.

For a model with minimize, chart the least cost against a target: the min of a
constraint, from 0 to twice its value. --target says which constraint.`,
		Example: `  blmc frontier
  blmc frontier --from 4h --to 12h --steps 9
  blmc frontier --target constraint.protein --from 40 --to 70
  blmc frontier --format svg > frontier.svg`,
		Args: argsBetween(0, 1),
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatSVG)
	flags := frontierFlags{
		questionFlags: s.questionFlags(cmd),
		from:          newAmountFlag(cmd, "from", "the lowest budget or target; 0 by default"),
		to:            newAmountFlag(cmd, "to", "the highest; twice the current one by default"),
		steps:         countFlag(cmd, "steps", "how many points, both ends included", whatif.DefaultSteps, mostSteps),
		target:        new(string),
	}
	cmd.Flags().Var(&flagValue{kind: "ADDRESS", set: func(address string) error {
		*flags.target = address
		return nil
	}}, "target", "with minimize: the constraint whose min is varied, or budget")
	completeFlag(cmd, "target", oneOf())
	cmd.RunE = func(_ *cobra.Command, args []string) error { return s.runFrontier(pathArg(args, 0), flags) }
	s.failureFields[cmd] = func() any { return report.FrontierJSON{} }
	return cmd
}

func (s *session) runFrontier(path string, flags frontierFlags) error {
	var drawn *report.Frontier
	chart := func(run *decide.Run, result report.Result) error {
		found, err := flags.frontier(run, result)
		if found != nil {
			drawn = &report.Frontier{Frontier: *found, Current: result, Stop: cmp.Or(result.Stop, run.Stop(found.Status))}
		}
		return err
	}
	p, err := s.loadToAsk(path, flags.model)
	if err == nil {
		_, _, err = flags.span(p) // so that a mistake does not wait for a solve
	}
	if err == nil {
		err = s.askAbout(p, flags.questionFlags, chart)
	}
	if err != nil && !errors.Is(err, errInfeasible) {
		return err
	}
	if err != nil {
		if failed := s.askInfeasible(p, *flags.limits, chart); failed != nil || drawn == nil {
			return cmp.Or(failed, err)
		}
		for i := range s.findings { // other budgets are what the command is about
			s.findings[i].Severity = lang.Warning
		}
	}
	switch s.format {
	case formatJSON:
		s.printJSON(drawn.JSON())
	case formatCSV:
		frontier.Chart{Frontier: *drawn}.CSV(s.stdout)
	case formatSVG:
		frontier.Chart{Frontier: *drawn}.SVG(s.stdout)
	default:
		frontier.Chart{Frontier: *drawn}.Text(s.stdout)
	}
	return exitIfStopped(drawn.Stop)
}

// frontier solves at each budget or target. It returns nil for an infeasible model in which that does not help.
func (f frontierFlags) frontier(run *decide.Run, result report.Result) (*whatif.Frontier, error) {
	target, span, err := f.span(result.Project)
	if err != nil {
		return nil, err
	}
	if target != nil {
		return f.targetFrontier(run, result, target, span)
	}
	model, solver := result.Model, decide.SolverFor(run, result.Result, "Solving at each budget")
	least, err := solver.LeastBudget(run.Context)
	if err != nil || least.Status == engine.Infeasible && result.Solution.Status == engine.Infeasible {
		return nil, err
	}
	current, needed := model.Budget.Limit, result.Program.Cost(least.Cost)
	if model.Budget.Unlimited {
		current = needed
	}
	from := *cmp.Or(span.from, &lang.Number{})
	end := whatif.DefaultEnd(model, current, from)
	if end.Cmp(needed) <= 0 {
		end = needed.Add(needed)
	}
	found, err := solver.Frontier(run.Context, least, whatif.Spread(from, *cmp.Or(span.to, &end), *f.steps))
	return &found, err
}

func (f frontierFlags) targetFrontier(run *decide.Run, result report.Result, target []int, span span) (*whatif.Frontier, error) {
	values := whatif.SpreadTarget(&result.Model.Constraints[target[0]], span.from, span.to, *f.steps)
	found, err := decide.SolverFor(run, result.Result, "Solving at each target").TargetFrontier(run.Context, target, values)
	if errors.Is(err, whatif.ErrTargetTooLarge) {
		return nil, failure(lang.CodeOutOfRange, "The targets are too large to solve for", "Choose a narrower range with --from and --to.")
	}
	helps := found.Edge != nil || slices.ContainsFunc(found.Points, func(p whatif.Point) bool { return p.Status != engine.Infeasible })
	if err != nil || !helps && result.Solution.Status == engine.Infeasible {
		return nil, err
	}
	return &found, nil
}

// span is the values of --from and --to, each nil unless given.
type span struct{ from, to *lang.Number }

// span reads the flags that depend on the model. The target is nil where the budget is varied.
func (f frontierFlags) span(p *project.Project) (target []int, s span, err error) {
	target, err = f.targetOf(p.Model)
	if err != nil {
		return nil, s, err
	}
	budget := p.Model.Budget
	like := example{"the budget's unit", "limit", budget.Limit, budget.Unit, p.Config.Budget.Unit != nil}
	if target != nil {
		c := &p.Model.Constraints[target[0]]
		isCost := c.Amounts != nil && c.Amounts.Name == "cost"
		like = example{"the unit of " + c.Address, "min", c.Min.Value, c.Unit, isCost && like.plainIsInUnit}
	}
	s.from, err = f.from.readAs(like)
	if err == nil {
		s.to, err = f.to.readAs(like)
	}
	if err == nil && s.from != nil && s.to != nil && s.from.Cmp(*s.to) > 0 {
		err = usageError(fmt.Sprintf("The range is empty: --from %s is above --to %s", figure.Cost(like.unit, *s.from), figure.Cost(like.unit, *s.to)), "Swap the two.")
	}
	return target, s, err
}

// targetOf returns the constraints whose min is varied, or nil for the budget.
func (f frontierFlags) targetOf(model *lang.Model) ([]int, error) {
	word := *f.target
	switch {
	case word == "" && model.Budget.Minimize:
		return whatif.DefaultTarget(model), nil
	case word == "" || word == "budget":
		return nil, nil
	case !model.Budget.Minimize:
		return nil, usageError("The flag --target needs a model with minimize = true", "`blmc explain constraint.NAME` says what loosening a constraint would gain.")
	}
	reference, err := configs.ParseAddress("constraint." + strings.TrimPrefix(word, "constraint."))
	if err != nil {
		return nil, usageError(fmt.Sprintf("--target %s is not a constraint", word), "Write constraint.NAME, or budget.")
	}
	found, unknown := find(model, reference)
	if unknown != nil {
		return nil, diagnosticError{*unknown}
	}
	if !whatif.IsTarget(model, found.indexes) {
		return nil, usageError(reference.String()+" cannot be the target", "A target has a min that is not a share, and the same one in all its instances.")
	}
	return found.indexes, nil
}
