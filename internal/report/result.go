// Package report holds what every front end says alike: the JSON documents, and the words for a result,
// a ranking, a plan and a conflict. It knows nothing of terminals or pages.
package report

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Result is a solved model, with the words for it.
type Result struct{ decide.Result }

// Of returns the result with a solution, in place of any that it had.
func (r Result) Of(solution engine.Solution) Result { return Result{r.Result.Of(solution)} }

// FormatCost prints a cost in the budget's unit.
func (r Result) FormatCost(amount lang.Number) string {
	return figure.Cost(r.Model.Budget.Unit, amount)
}

// CountBounds gives the budget's min and cap in brackets after a space, or "" if it has neither.
func (r Result) CountBounds() string {
	if bounds := figure.Bounds(r.Model.Budget.Bounds); bounds != "" {
		return " (" + bounds + ")"
	}
	return ""
}

// WithStatus returns the result with the status of a whole run of solves, for the head of a JSON document.
func (r Result) WithStatus(status engine.Status, stop decide.Stop) Result {
	r.Answer.Status, r.Stop = status, stop
	return r
}

// StatusName spells a status as JSON output does.
func StatusName(status engine.Status) string {
	switch status {
	case engine.Optimal:
		return "optimal"
	case engine.Approximate:
		return "approximate"
	case engine.Infeasible:
		return "infeasible"
	default:
		return "stopped"
	}
}

// Proof says what is proven of the result: a short verdict, and a sentence.
func (r Result) Proof() (verdict, sentence string) {
	switch r.Answer.Status {
	case engine.Optimal:
		verdict, sentence = "Optimal", "No selection "+r.Objective().Beats()+r.CountingPenalties()+"."
	case engine.Approximate:
		verdict, sentence = "Approximate", r.gap()
	default:
		verdict, sentence = StopPhrase(r.Stop), r.gap()
	}
	verdict, sentence = r.steadyProof(verdict, sentence)
	if r.Program.Rounded && !r.Answer.Missing {
		verdict += " for the rounded numbers"
		if r.Answer.Status == engine.Optimal {
			sentence = "A selection that fits or gains only by the lost digits may be better."
		}
	}
	return verdict, sentence
}

// gap says how far from the best an unproven result may be.
func (r Result) gap() string {
	o := r.Objective()
	claim := o.Best() + r.CountingPenalties() + " is " + o.NoBetterThan() + " " + figure.Cost(o.Unit, o.Bound)
	switch {
	case r.Answer.Missing:
		return "No selection was found, but one may exist. If so, the " + claim + "."
	case o.Bound.Sign() == 0:
		return "The " + claim + "."
	}
	return "The " + claim + ", so this is within " + figure.Gap(o.Value, o.Bound) + " of it."
}

// HasPenalties reports whether the model has a soft bound, so that its objective is not just a profit or a cost.
func (r Result) HasPenalties() bool {
	return r.Model.HasPenalties()
}

// CountingPenalties follows the name of the objective where the model has penalties, and is otherwise "".
func (r Result) CountingPenalties() string {
	switch {
	case !r.HasPenalties():
		return ""
	case r.Objective().Minimize:
		return " with penalties"
	}
	return " after penalties"
}

// NetTitle heads the objective of a model with penalties: the profit less them, or the cost plus them.
func (r Result) NetTitle() string {
	if r.Objective().Minimize {
		return "Total"
	}
	return "Net"
}

// HasCosts reports whether costs are worth showing. Without a limit, a model may have none.
func (r Result) HasCosts() bool {
	hasCost := func(e lang.Element) bool {
		return e.Cost.Sign() != 0 || e.Units != nil && e.Units.FixedCost.Sign() != 0
	}
	budget := r.Model.Budget
	return !budget.Unlimited || budget.Minimize || slices.ContainsFunc(r.Model.Elements, hasCost)
}

// HasProfits reports whether profits are worth showing. Under minimize, a model may have none.
func (r Result) HasProfits() bool {
	hasProfit := func(e lang.Element) bool { return e.Profit.Sign() != 0 }
	return !r.Model.Budget.Minimize || slices.ContainsFunc(r.Model.Elements, hasProfit)
}

// StopPhrase words a reason to stop, as the start of a sentence.
func StopPhrase(stop decide.Stop) string {
	switch stop {
	case decide.TimeLimit:
		return "Stopped at the time limit"
	case decide.MemoryLimit:
		return "Stopped at the memory limit"
	default:
		return "Interrupted"
	}
}

// ObjectiveName names what a solve improves.
func (r Result) ObjectiveName() string { return r.Objective().Noun() }

// SignedCost prints a difference in cost with its sign, unless it is zero.
func (r Result) SignedCost(difference lang.Number) string {
	return [...]string{"-", "", "+"}[difference.Sign()+1] + r.FormatCost(difference.Abs())
}

// BlockName returns the address of the block that a constraint is an instance of.
func BlockName(c *lang.Constraint) string {
	name, _, _ := strings.Cut(c.Address, "[")
	return name
}

// IsTight reports whether a metric is exactly at a bound. A mean or a share of nothing is at none.
func (r Result) IsTight(reading measure.Reading) bool {
	at := func(bound *lang.Bound) bool {
		return bound != nil && reading.Cmp(bound) == 0 && (!bound.Share || reading.Whole.Sign() != 0)
	}
	isMean := reading.Kind == measure.Constraint && r.Model.Constraints[reading.Index].Mean
	return (at(reading.Min) || at(reading.Max)) && (reading.Count > 0 || !isMean)
}

// GroupBounds words a group's cap, minimum and limit.
func (r Result) GroupBounds(group *lang.Group) string {
	bounds := figure.Bounds(group.Bounds)
	if group.Limit == nil {
		return bounds
	}
	return strings.TrimPrefix(bounds+", limit "+r.FormatCost(group.Limit.Value), ", ")
}

// HasGroupLimits reports whether any group has a limit on its spending.
func (r Result) HasGroupLimits() bool {
	return slices.ContainsFunc(r.Model.Groups, func(g lang.Group) bool { return g.Limit != nil })
}
