package elements

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// unitCount is one argument of a units block.
type unitCount struct {
	number lang.Number
	given  bool
	source value.Value
	at     lang.Range
}

// readUnits evaluates a units block. It returns nil if that is at fault.
func readUnits(scope eval.Scope, block *configs.Units) *lang.Units {
	least, leastOK := readUnitCount(scope, block, block.Min, "min")
	most, mostOK := readUnitCount(scope, block, block.Max, "max")
	step, stepOK := readUnitCount(scope, block, block.Step, "step")
	if !leastOK || !mostOK || !stepOK {
		return nil
	}
	if least.given && most.given && least.number.Cmp(most.number) > 0 {
		fault := value.Faultf(lang.CodeInvalidCap, "The min is above the max",
			"No number of units is both at least %v and at most %v. Lower the min or raise the max.", least.number, most.number)
		fault.Related = []lang.Related{{Message: "the max", Range: most.at}}
		scope.Reject(block.Min, fault.Blame(least.source))
		return nil
	}
	units := &lang.Units{Step: lang.NewNumber(1, 0), Open: !most.given, MinRange: least.at, MaxRange: most.at}
	if step.given {
		units.Step = step.number
	}
	units.Min = units.Step
	if least.given {
		units.Min = least.number.Quo(units.Step, 0, lang.Up).Mul(units.Step)
	}
	units.Max = units.Min // until the limits on cost are known, if it is open
	if most.given {
		units.Max = most.number.Quo(units.Step, 0, lang.Down).Mul(units.Step)
	}
	return units
}

func readUnitCount(scope eval.Scope, block *configs.Units, expr hcl.Expression, argument string) (unitCount, bool) {
	v := scope.Value(expr)
	if v.Kind() == value.Null {
		return unitCount{at: block.DeclRange}, true
	}
	n, unit, fault := v.AsQuantity()
	switch {
	case fault != nil:
	case unit != lang.Unit{}:
		fault = v.Invalid("Invalid "+argument, "The %s is a number of units, so it is a plain number, and this is %v.",
			argument, v)
	case n.Sign() <= 0:
		fault = v.Invalid("Invalid "+argument, "The %s of units must be above 0, and this is %v.%s",
			argument, n.Settled(), adviceOnZero(argument))
	}
	if scope.Reject(expr, fault) {
		return unitCount{}, false
	}
	return unitCount{number: n.Settled(), given: true, source: v, at: cellOf(v).rangeOr(expr)}, true
}

func adviceOnZero(argument string) string {
	switch argument {
	case "min":
		return " An element may always take no units, and the min is for when it takes any. Leave it null, " +
			"or write max(1, ...)."
	case "max":
		return " To keep the element out, set excluded = true, or drop its row with the table's where."
	}
	return ""
}

// BoundUnits gives a max to the units that lack one, from the limits on cost of a model that holds the set's
// elements, and reports those that no limit bounds. It then sets the limit of a budget that has none.
func (s *Set) BoundUnits(model *lang.Model, limitsKnown bool) {
	var unbounded []int
	if s.hasUnits {
		unbounded = model.BoundUnits()
	}
	if len(unbounded) > 0 {
		s.Known.Units = false
	}
	if limitsKnown {
		s.reportUnbounded(unbounded)
	}
	if !model.Budget.Unlimited {
		return
	}
	var total lang.Number
	for i := range model.Elements {
		e := &model.Elements[i]
		_, most := e.UnitRange()
		total = total.Add(e.CostFor(most))
	}
	model.Budget.Limit = total
}

// reportUnbounded gives one error for each block.
func (s *Set) reportUnbounded(entries []int) {
	for len(entries) > 0 {
		first := &s.Elements[entries[0]]
		count, previous := 0, lang.Address{}
		for ; len(entries) > 0 && s.Elements[entries[0]].Address.Name == first.Address.Name; entries = entries[1:] {
			if address := s.Elements[entries[0]].Address; address != previous {
				count, previous = count+1, address
			}
		}
		detail := "The max may be left out only where a limit on cost bounds the units: that of the budget or a group, " +
			"or a max on a sum of costs. None holds " + first.String() + "."
		if first.Cost.Sign() == 0 {
			detail = "The max may be left out only where a limit on cost bounds the units, and those of " +
				first.String() + " cost nothing."
		}
		if count > 1 {
			detail += " The same is true of " + text.Count(count-1, "more element") + "."
		}
		d := lang.Diagnostic{
			Severity: lang.Error, Code: lang.CodeInvalidValue, Range: first.Units.MaxRange,
			Summary: "Nothing bounds the units", Detail: detail + " Set a max.",
		}
		if at := first.Range(); at != first.Origin.Block() {
			d.Related = []lang.Related{{Message: "for this row", Range: at}}
		}
		s.evaluator.Report(d)
	}
}
