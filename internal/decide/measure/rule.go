package measure

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Rule is one side of a [Metric]: one bound as the user wrote it, such as a group's cap.
type Rule struct {
	Kind  Kind
	Index int
	IsMin bool // the least that is allowed, or a required element; otherwise the most
}

// BudgetLimit returns the rule that the whole selection keeps to the budget's limit.
func BudgetLimit() Rule { return Rule{Kind: Spending, Index: lang.NoGroup} }

// RuleOfRow returns the rule behind one side of a row of the instance.
func RuleOfRow(row lower.Row, isMin bool) Rule {
	kinds := [...]Kind{lower.LimitRow: Spending, lower.ConstraintRow: Constraint, lower.LinkRow: Link}
	return Rule{kinds[row.Kind], row.Index, isMin}
}

// Metric returns what the rule bounds, with all the bounds that the model gives it.
func (r Rule) Metric(model *lang.Model) Metric {
	of := [...]func(*lang.Model, int) Metric{
		Spending: SpendingOf, Count: CountOf, Choice: ChoiceOf, Constraint: ConstraintOf, Link: LinkOf, Presence: PresenceOf,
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

// Lift returns an instance without some rules. The instance is the program's, or a copy whose
// first rows are in the same places. So is the result: a row that loses its bounds stays, open on both sides.
func Lift(program *lower.Program, instance engine.Instance, rules ...Rule) engine.Instance {
	ofRows := map[Rule]bool{}
	for _, r := range rules {
		switch {
		case r == BudgetLimit():
			instance.Budget = TotalCost(instance)
		case r.Kind == Choice:
			instance.Elements = slices.Clone(instance.Elements)
			instance.Elements[r.Index].Required, instance.Elements[r.Index].Excluded = false, false
		case r.Kind == Count && r.IsMin:
			instance.Groups = slices.Clone(instance.Groups)
			instance.Groups[r.Index+1].Min = 0
		case r.Kind == Count:
			instance.Groups = slices.Clone(instance.Groups)
			instance.Groups[r.Index+1].Cap = engine.NoCap
		default:
			ofRows[r] = true
		}
	}
	if len(ofRows) > 0 {
		instance.Constraints = slices.Clone(instance.Constraints)
		for i, row := range program.Rows {
			if ofRows[RuleOfRow(row, true)] {
				instance.Constraints[i].Min = engine.NoMin
			}
			if ofRows[RuleOfRow(row, false)] {
				instance.Constraints[i].Max = engine.NoMax
			}
		}
	}
	return instance
}

// TotalCost returns the cost of all the elements, which as a budget limits nothing.
func TotalCost(instance engine.Instance) (total int64) {
	for _, e := range instance.Elements {
		total += e.Cost
	}
	return total
}

// Terms returns each element's weight in a rule on spending or on a count.
func (r Rule) Terms(program *lower.Program) []engine.Term {
	elements := program.Instance.Elements
	term := func(i int) engine.Term {
		if r.Kind == Count {
			return engine.Term{Element: i, Weight: 1}
		}
		return engine.Term{Element: i, Weight: elements[i].Cost}
	}
	var terms []engine.Term
	if r.Index == lang.NoGroup {
		for i := range elements {
			terms = append(terms, term(i))
		}
		return terms
	}
	for _, i := range program.Model.Groups[r.Index].Members {
		terms = append(terms, term(int(i)))
	}
	return terms
}

// Sum adds up the weights of the elements that are in a selection.
func Sum(terms []engine.Term, in []bool) (sum int64) {
	for _, term := range terms {
		if in[term.Element] {
			sum += term.Weight
		}
	}
	return sum
}
