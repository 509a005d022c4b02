package lower

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// Answer is a solution in the model's own numbers.
type Answer struct {
	// Status is what the engine proved. Under [Program.Rounded], it proved that of the rounded numbers.
	Status engine.Status
	// Cost and Profit are the exact totals of the selected elements as the model states them.
	Cost, Profit lang.Number
	// Penalty is the price of the soft bounds that the selection passes.
	Penalty lang.Number
	// Objective is Profit less Penalty. Where the budget has minimize, it is Cost plus Penalty.
	Objective lang.Number
	// Bound is Objective plus the gap that the engine left open. So it is never below
	// Objective, and equals it at [engine.Optimal] whether or not profits were rounded.
	// Where the budget has minimize, it is Objective less the gap: no selection costs less.
	Bound    lang.Number
	Selected []int // ascending indexes into Model.Elements, and so sorted by address
	// Units gives the units of each of Selected, with 1 for an element that has none. It is nil in a model without units.
	Units  []lang.Number
	Counts []int // for each of Model.Groups, how many of its elements are selected
	// Missing says that the solve stopped before it found any selection. Only Status and Bound then mean anything.
	Missing bool
}

// Answer converts a solution of the program's instance, or of a copy with
// another budget, other bounds or other elements required and excluded.
func (p *Program) Answer(solution engine.Solution) Answer {
	entries, _ := slices.BinarySearch(solution.Selected, len(p.Model.Elements))
	var answer Answer
	if solution.Missing {
		answer = Answer{Missing: true, Counts: make([]int, len(p.Model.Groups))}
	} else {
		answer = Measure(p.Model, solution.Selected[:entries:entries], p.units(solution, entries))
	}
	answer.Status = solution.Status
	answer.Bound = p.bound(solution, answer)
	return answer
}

// Measure returns the totals of any selection, feasible or not. Its entries ascend, and its units are as in [Answer].
// Nothing is proven of it, so Status and Bound are left for the caller to set.
func Measure(model *lang.Model, entries []int, units []lang.Number) Answer {
	groups := model.Groups
	answer := Answer{Selected: entries, Units: units, Counts: make([]int, len(groups))}
	for position, i := range answer.Selected {
		e := &model.Elements[i]
		units := answer.UnitsAt(position)
		answer.Cost = answer.Cost.Add(e.CostFor(units))
		answer.Profit = answer.Profit.Add(e.ProfitFor(units))
		if e.Group != lang.NoGroup {
			answer.Counts[e.Group]++
		}
	}
	for g := len(groups) - 1; g >= 0; g-- {
		if parent := groups[g].Parent; parent != lang.NoGroup {
			answer.Counts[parent] += answer.Counts[g]
		}
	}
	if model.HasPenalties() {
		answer.Penalty = model.Penalty(answer.Selection(model))
	}
	answer.Objective = answer.Profit.Sub(answer.Penalty)
	if model.Budget.Minimize {
		answer.Objective = answer.Cost.Add(answer.Penalty)
	}
	return answer
}

// units reads the units of a solution's first elements, which are the model's entries, from its columns of steps.
func (p *Program) units(solution engine.Solution, entries int) []lang.Number {
	if p.steps == nil {
		return nil
	}
	units := make([]lang.Number, entries)
	for position, entry := range solution.Selected[:entries] {
		units[position], _ = p.Model.Elements[entry].UnitRange()
		element, canVary := p.Steps(entry)
		if !canVary {
			continue
		}
		if at, found := slices.BinarySearch(solution.Selected, element); found {
			steps := int64(1)
			if solution.Counts != nil {
				steps = solution.Counts[at]
			}
			units[position] = units[position].Add(p.column(element).step.Mul(whole(steps)))
		}
	}
	return units
}

// UnitsAt returns the units of Selected[position].
func (a Answer) UnitsAt(position int) lang.Number {
	if a.Units == nil {
		return whole(1)
	}
	return a.Units[position]
}

// Selection returns the selection in the form that its model's rules are measured against.
func (a Answer) Selection(model *lang.Model) lang.Selection {
	selection := lang.Selection{In: make([]bool, len(model.Elements))}
	if a.Units != nil {
		selection.Units = make([]lang.Number, len(selection.In))
	}
	for position, entry := range a.Selected {
		selection.In[entry] = true
		if a.Units != nil {
			selection.Units[entry] = a.Units[position]
		}
	}
	return selection
}

func (p *Program) bound(solution engine.Solution, answer Answer) lang.Number {
	minimize := p.Instance.Minimize
	switch {
	case minimize && solution.Missing:
		return p.Cost(max(0, solution.Bound))
	case minimize:
		least := answer.Objective.Sub(p.Cost(max(0, solution.Cost-solution.Bound)))
		if least.Sign() < 0 { // the gap is in costs that may have been rounded up
			return lang.Number{}
		}
		return least
	case solution.Missing:
		return p.Profit(solution.Bound)
	}
	return answer.Objective.Add(p.Profit(max(0, solution.Bound-solution.Profit)))
}
