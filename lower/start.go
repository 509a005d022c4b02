package lower

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// Start converts a selection of the model's entries to the instance's elements and their copies, as
// [engine.Options] take them. The entries ascend, and their units are beside them, or nil for the fewest.
// It returns false if an entry cannot have its units. The selection need not be feasible.
func (p *Program) Start(entries []int, units []lang.Number) (elements []int, copies []int64, ok bool) {
	if len(p.Columns) == 0 && units == nil {
		return entries, nil, true
	}
	all := make([]int64, len(p.Instance.Elements))
	for i, entry := range entries {
		all[entry] = 1
		if units != nil && !p.setSteps(all, entry, units[i]) {
			return nil, nil, false
		}
	}
	// A derived column is defined over the elements before it, so one pass gives each its value.
	for i, column := range p.Columns {
		if column.Kind != StepsColumn {
			all[len(p.Model.Elements)+i] = distance(column.definition, all)
		}
	}
	elements = []int{}
	for element, count := range all {
		if count > 0 {
			elements = append(elements, element)
			copies = append(copies, count)
		}
	}
	return elements, copies, true
}

// setSteps records the steps that give an entry so many units, and reports whether there are such.
// Units that were stored have 15 digits at most, so they are compared as they print.
func (p *Program) setSteps(all []int64, entry int, units lang.Number) bool {
	fewest, _ := p.Model.Elements[entry].UnitRange()
	element, canVary := p.Steps(entry)
	if !canVary {
		return units.Decimal().Cmp(fewest.Decimal()) == 0
	}
	step := p.column(element).step
	steps, fits := units.Sub(fewest).Quo(step, 0, lang.Nearest).Int64()
	if !fits || steps < 0 || steps > p.Instance.Elements[element].Copies {
		return false
	}
	all[element] = steps
	return fewest.Add(step.Mul(whole(steps))).Decimal().Cmp(units.Decimal()) == 0
}

// distance returns how far outside its bounds a row is.
func distance(row engine.Constraint, copies []int64) int64 {
	var sum int64
	for _, term := range row.Terms {
		sum += term.Weight * copies[term.Element]
	}
	switch {
	case sum > row.Max:
		return sum - row.Max
	case sum < row.Min:
		return row.Min - sum
	}
	return 0
}
