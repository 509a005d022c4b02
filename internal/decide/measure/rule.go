package measure

import (
	"github.com/blm-lang/blmc/lang"
)

// Rule is one side of a [Metric]: one bound as the user wrote it, such as a group's cap.
type Rule struct {
	Kind  Kind
	Index int
	IsMin bool // the least that is allowed, or a required element; otherwise the most
}

// BudgetLimit returns the rule that the whole selection keeps to the budget's limit.
func BudgetLimit() Rule { return Rule{Kind: Spending, Index: lang.NoGroup} }

// Metric returns what the rule bounds, with all the bounds that the model gives it.
func (r Rule) Metric(model *lang.Model) Metric {
	of := [...]func(*lang.Model, int) Metric{
		Spending: SpendingOf, Count: CountOf, Choice: ChoiceOf,
		Constraint: ConstraintOf, Link: LinkOf, Presence: PresenceOf,
	}
	return of[r.Kind](model, r.Index)
}

// Bound returns the rule's number and source.
func (r Rule) Bound(model *lang.Model) *lang.Bound {
	m := r.Metric(model)
	if r.IsMin {
		return m.Min
	}
	return m.Max
}

// Argument returns the name that the rule has in the language, such as "cap", or "link" for any link.
func (r Rule) Argument() string {
	names := [...][2]string{
		Spending: {"", "limit"}, Count: {"min", "cap"}, Choice: {"required", "excluded"},
		Constraint: {"min", "max"}, Link: {"", "link"}, Presence: {"required", ""},
	}[r.Kind]
	if r.IsMin {
		return names[0]
	}
	return names[1]
}
