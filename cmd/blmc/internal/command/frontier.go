package command

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/blm-lang/blmc/cmd/blmc/internal/view/frontier"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/project"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

const (
	formatSVG = "svg"
	mostSteps = 10_000
)

type frontierFlags struct {
	questionFlags
	from, to     *amountFlag
	steps        int
	target, vary string
}

func (s *session) frontierCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "frontier [PATH]",
		GroupID: groupMain,
		Short:   "Chart the best profit against the budget, or another trade-off",
		Long: `Solve the model at evenly spaced budgets and chart the best profit at each, with
the current budget marked. By default the budgets run from 0 to twice the limit.
For a model with minimize, chart the least cost against the min of a constraint.

--target moves a constraint's bound instead, and --vary a variable or the number
of changes from the lock file. --steps all finds every corner of the staircase:
each selection that no other beats in both.`,
		Example: `  blmc frontier
  blmc frontier --from 4h --to 12h --steps 9
  blmc frontier --target constraint.protein --from 40 --to 70
  blmc frontier --target constraint.risk --steps all
  blmc frontier --vary var.funding --from 0.8 --to 1.2
  blmc frontier --vary changes
  blmc frontier --format html > frontier.html`,
		Args: argsBetween(0, 1),
	}
	s.formatFlag(cmd, formatText, formatJSON, formatCSV, formatMarkdown, formatHTML, formatSVG)
	flags := frontierFlags{
		questionFlags: s.questionFlags(cmd),
		from:          newAmountFlag(cmd, "from", "the lowest value; 0 by default"),
		to:            newAmountFlag(cmd, "to", "the highest; twice the current one by default"),
		steps:         whatif.DefaultSteps,
	}
	cmd.Flags().Var(&flagValue{kind: "N", shown: strconv.Itoa(flags.steps), set: flags.setSteps}, "steps",
		"how many points, both ends included, or all for every corner")
	cmd.Flags().Var(wordFlag("ADDRESS", &flags.target), "target", "the constraint whose bound is moved, or budget")
	cmd.Flags().Var(wordFlag("WHAT", &flags.vary), "vary", "what else to move: var.NAME or changes")
	completeFlag(cmd, "steps", oneOf("all"))
	completeFlag(cmd, "target", oneOf("budget"))
	completeFlag(cmd, "vary", oneOf("changes"))
	cmd.RunE = func(_ *cobra.Command, args []string) error { return s.runFrontier(pathArg(args, 0), flags) }
	s.failureFields[cmd] = func() any { return report.FrontierJSON{} }
	return cmd
}

func wordFlag(kind string, word *string) *flagValue {
	return &flagValue{kind: kind, set: func(value string) error {
		*word = value
		return nil
	}}
}

func (f *frontierFlags) setSteps(value string) (err error) {
	if value == "all" {
		f.steps = whatif.AllSteps
		return nil
	}
	if f.steps, err = strconv.Atoi(value); err != nil || f.steps < 1 || f.steps > mostSteps {
		return advice("It must be a whole number from 1 to " + figure.Whole(mostSteps) + ", or all.")
	}
	return nil
}

func (s *session) runFrontier(path string, flags frontierFlags) error {
	if flags.target != "" && flags.vary != "" {
		return usageError("A frontier moves only one thing", "Give either --target or --vary.")
	}
	p, err := s.loadToAsk(path, flags.model)
	if err != nil {
		return err
	}
	axis, err := decide.AxisOf(s.context(), p, cmp.Or(flags.target, flags.vary))
	if err != nil {
		return s.refuse(p, err)
	}
	span, err := flags.span(p, axis)
	if err != nil {
		return s.refuse(p, err)
	}
	var charted decide.Charted
	err = s.ask(p, flags.limits, func(run *decide.Run) (_ decide.Result, err error) {
		charted, err = decide.Frontier(run, p, axis, span)
		return charted.Result, err
	})
	if errors.Is(err, errInfeasible) && charted.Frontier != nil {
		for i := range s.findings { // other values are what the command is about
			s.findings[i].Severity = lang.Warning
		}
		err = nil
	}
	if err != nil {
		return s.refuse(p, err)
	}
	shown := report.Frontier{
		Frontier: *charted.Frontier, Current: report.Result{Result: charted.Result}, Stop: charted.Stopped,
	}
	switch s.format {
	case formatJSON:
		s.printJSON(shown.JSON())
	case formatCSV:
		frontier.CSV(s.stdout, shown, s.all)
	case formatSVG:
		frontier.SVG(s.stdout, shown)
	case formatText:
		frontier.Text(s.stdout, shown, s.all)
	default:
		err = s.printForPeople(frontier.Document(shown, s.all))
	}
	return cmp.Or(err, exitIfStopped(shown.Stop))
}

// span reads --from and --to, whose meaning depends on the axis.
func (f frontierFlags) span(p *project.Project, axis whatif.Axis) (span whatif.Span, err error) {
	span.Steps = f.steps
	like := exampleOf(p, axis)
	if span.From, err = f.from.readAs(like); err != nil {
		return span, err
	}
	if span.To, err = f.to.readAs(like); err != nil {
		return span, err
	}
	if span.From != nil && span.To != nil && span.From.Cmp(*span.To) > 0 {
		return span, usageError(fmt.Sprintf("The range is empty: --from %s is above --to %s",
			f.from.given, f.to.given), "Swap the two.")
	}
	return span, decide.CheckSpan(axis, span)
}

// exampleOf returns what the ends of an axis are read like.
func exampleOf(p *project.Project, axis whatif.Axis) example {
	budgetHasUnit := p.Config.Budget.Unit != nil
	like := example{
		unitName: "the unit of " + axis.Name, argument: strings.TrimPrefix(axis.Name, "var."),
		value: *cmp.Or(axis.Current, &lang.Number{}), unit: axis.Unit, share: axis.Share,
	}
	switch axis.Kind {
	case whatif.BudgetAxis:
		like.unitName, like.argument = "the budget's unit", "limit"
		like.value, like.plainIsInUnit = p.Model.Budget.Limit, budgetHasUnit
	case whatif.TargetAxis:
		amounts := p.Model.Constraints[axis.Rules[0].Index].Amounts
		like.argument, like.mayBeNegative = axis.Rules[0].Argument(), true
		like.plainIsInUnit = budgetHasUnit && amounts != nil && amounts.Name == "cost"
	case whatif.VariableAxis:
		like.mayBeNegative = true
	case whatif.ChangesAxis:
		like.argument = "number of changes"
	}
	return like
}
