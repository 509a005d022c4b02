package export

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// variable is a whole number from 0 to a bound.
type variable struct {
	name  string
	worth lang.Number // in the objective
	most  int64       // 1 for a binary variable
}

// addVariables names the elements of the instance, in their order.
func (p *Program) addVariables() {
	model := p.lowered.Model
	p.variables = make([]variable, len(p.lowered.Instance.Elements))
	for i, e := range p.lowered.Instance.Elements {
		p.variables[i] = variable{worth: p.lowered.Profit(e.Profit), most: max(1, e.Copies)}
		if p.minimize {
			p.variables[i].worth = p.lowered.Cost(e.Cost)
		}
	}
	stem := ""
	for i := range model.Elements {
		element := &model.Elements[i]
		if first, _ := model.Entries(i); first == i {
			stem = p.names.name("x_", "element.", element.Address.String())
		}
		p.variables[i].name = p.names.withOption(stem, element)
		if worth := p.variables[i].worth; worth.Magnitude() >= largestMagnitude {
			p.warn("The "+p.objective+" of "+element.String(), worth, element.Range())
		}
	}
	for k, column := range p.lowered.Columns {
		i := len(model.Elements) + k
		switch column.Kind {
		case lower.StepsColumn:
			p.countAllSteps(i, column.Index)
		case lower.SumColumn:
			p.variables[i].name = sumName(column.Index)
		case lower.PassedColumn: // It is named with its row.
		}
	}
	if len(p.variables) == 0 {
		p.variables = []variable{{name: placeholderName, most: 1}}
	}
}

func sumName(index int) string { return "sum" + strconv.Itoa(index+1) }

// unitColumn is a variable that counts the steps of an entry's units.
type unitColumn struct {
	flag  int   // the entry's own variable
	least int64 // the steps that it counts and the engine's column does not
}

// countAllSteps turns the engine's column, which counts the steps beyond an entry's fewest units, into one that
// counts them all. That is the variable that a reader expects, and would write a rule about.
func (p *Program) countAllSteps(column, entry int) {
	const mostSteps = 1e12 // more would be a coefficient that no solver can work with
	element := &p.lowered.Model.Elements[entry]
	steps, flag := &p.variables[column], &p.variables[entry]
	step, own := element.Units.Step, strings.TrimPrefix(flag.name, "x_")
	least, fits := element.Units.Min.Quo(step, 0, lang.Nearest).Int64()
	switch {
	case !fits || least > mostSteps:
		steps.name, least = "more_"+own, 0
		p.names.note(steps.name + " counts steps of " + step.String() + " units beyond " + element.Units.Min.String())
	case step.Cmp(measure.Whole(1)) == 0:
		steps.name = "units_" + own
	default:
		steps.name = "steps_" + own
		p.names.note(steps.name + " counts steps of " + step.String() + " units")
	}
	steps.most += least
	flag.worth = flag.worth.Sub(steps.worth.Mul(lang.NewNumber(least, 0)))
	p.unitColumns[column] = unitColumn{flag: entry, least: least}
}

// inAllSteps restates some of the engine's terms for the variables of [Program.countAllSteps].
func (p *Program) inAllSteps(terms []engine.Term) []engine.Term {
	hasSteps := func(t engine.Term) bool { return p.unitColumns[t.Element].least > 0 }
	if len(p.unitColumns) == 0 || !slices.ContainsFunc(terms, hasSteps) {
		return terms
	}
	weights := map[int]int64{}
	for _, term := range terms {
		weights[term.Element] += term.Weight
		if column := p.unitColumns[term.Element]; column.least > 0 {
			weights[column.flag] -= column.least * term.Weight
		}
	}
	var restated []engine.Term
	for _, variable := range slices.Sorted(maps.Keys(weights)) {
		if weights[variable] != 0 {
			restated = append(restated, engine.Term{Element: variable, Weight: weights[variable]})
		}
	}
	return restated
}
