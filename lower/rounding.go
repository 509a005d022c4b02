package lower

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// roundingWarning is the one warning for all that lost digits, or nothing.
func (p *Program) roundingWarning(costs, profits scaling, constraints []*lang.Constraint) lang.Diagnostics {
	budget := &p.Model.Budget
	var subjects, sentences []string
	var places []lang.Related
	for _, s := range []scaling{costs, profits} {
		if s.rounded > 0 {
			subjects = append(subjects, text.Count(s.rounded, s.name))
			sentences = append(sentences, s.describe(p))
			_, source := s.owner(p, s.example)
			places = append(places, lang.Related{Message: "this " + s.name + " is rounded too", Range: source})
		}
	}
	// Beside costs that lose nothing, the limit's further decimals decide nothing, and a third is no surprise.
	limit, kept := budget.Limit, maxDecimals
	isLost := limit.Divisor() == 1 && limit.Decimals() > kept
	if costs.rounded > 0 {
		kept = costs.Decimals
		isLost = limit.Decimals() > kept
	}
	if isLost && !budget.Unlimited {
		subjects = append(subjects, "the limit")
		sentences = append(sentences, fmt.Sprintf("The limit rounds down from %s to %s.", limit, limit.Round(kept, lang.Down)))
		places = append(places, lang.Related{Message: "the limit is rounded too", Range: budget.LimitRange})
	}
	if len(constraints) > 0 {
		subjects = append(subjects, "the amounts of "+text.Count(len(constraints), "constraint"))
		sentences = append(sentences, fmt.Sprintf("In %s, amounts round up against a max and down against a min, "+
			"at %d decimals or as many as keep their total below 2^62. An equality keeps up to 15 digits.", constraints[0].Address, maxDecimals))
		places = append(places, lang.Related{Message: "this constraint is rounded too", Range: constraints[0].Range})
	}
	if len(places) == 0 {
		return nil
	}
	return lang.Diagnostics{{
		Severity: lang.Warning,
		Code:     lang.CodeRoundedNumber,
		Summary:  "Rounded " + text.List(subjects, len(subjects)) + " for solving",
		Detail:   strings.Join(append(sentences, consequence(costs, profits, len(constraints) > 0)), " "),
		Range:    places[0].Range,
		Related:  places[1:],
	}}
}

func (s scaling) describe(p *Program) string {
	direction, reason := "to the nearest", "the most that are kept"
	if s.rounding == lang.Up {
		direction = "up"
	}
	if s.Decimals < maxDecimals {
		reason = "since more would take their total past 2^62"
	}
	value := s.value(p, s.example)
	owner, _ := s.owner(p, s.example)
	return fmt.Sprintf("The %ss round %s at %s, %s: that of %s goes from %s to %s.",
		s.name, direction, text.Count(s.Decimals, "decimal"), reason, owner, value, value.Round(s.Decimals, s.rounding))
}

func consequence(costs, profits scaling, constraintsRounded bool) string {
	const advice = " To decide the rounding yourself, use floor or ceil, or state the numbers in another unit."
	switch {
	case constraintsRounded:
		return "The selection still meets every bound as written, but it is the best for the rounded numbers: " +
			"one that meets a bound only by the lost digits is passed over." + advice
	case costs.rounded > 0:
		return "The selection still fits the limit as written, but it is the best for the rounded numbers: " +
			"one that fits only by the lost digits is passed over." + advice
	case profits.rounded > 0:
		return "The selection is the best for the rounded numbers: one that is better only by the lost digits may be passed over." + advice
	}
	return "No cost has that many decimals, so the same selections fit." + advice
}

// lostToRounding reports whether rounding the costs up left no selection. The checker cannot
// know, as it reads them as written. Without profits and rows, the engine has nothing to search for.
func (p *Program) lostToRounding() bool {
	flags := p.Instance.Elements[:len(p.Model.Elements)]
	instance := engine.Instance{Budget: p.Budget(p.Model.Budget.Limit), Elements: flags, Groups: p.Instance.Groups}
	demands := slices.ContainsFunc(instance.Groups, func(g engine.Group) bool { return g.Min > 0 }) ||
		slices.ContainsFunc(instance.Elements, func(e engine.Element) bool { return e.Required })
	if !demands || p.Model.Crossing || p.Model.Budget.Unlimited {
		return false
	}
	instance.Elements = slices.Clone(instance.Elements)
	for i := range instance.Elements {
		instance.Elements[i].Profit = 0
	}
	solution, err := engine.Solve(context.Background(), instance, engine.Options{})
	return err == nil && solution.Status == engine.Infeasible
}

func infeasibleWhenRounded(model *lang.Model, costs scaling) lang.Diagnostic {
	return lang.Diagnostic{
		Severity: lang.Error,
		Code:     lang.CodeInfeasible,
		Summary:  "No selection fits once the costs are rounded",
		Detail: fmt.Sprintf("What the minimums and required elements demand fits the limit of %s only by digits that are lost "+
			"when the costs round up at %s. Raise the limit a little, or write the costs with fewer decimals.",
			model.Budget.Unit.Format(model.Budget.Limit), text.Count(costs.Decimals, "decimal")),
		Range: model.Budget.LimitRange,
	}
}
