package lower

import (
	"github.com/blm-lang/blmc/engine"
)

// softRow scales one side of a constraint with a penalty, and gives it a column that counts by how much it is
// passed. The column's step is the greatest that divides every weight and the bound, so the price is exact.
func (p *Program) softRow(index int, s side) (engine.Constraint, outcome) {
	w := p.weigh(&p.Model.Constraints[index], s)
	needed := w.precision()
	needed.include(w.constant)
	// The column can be as large as the terms and the bound together, and must fit in the row beside them.
	how := conversion{scales: needed.scales(maxDecimals, w.fewestDecimals()), rounding: s.rounding, room: ceiling / 4}
	terms, scale, result := p.terms(w.linear, how)
	if result == tooLarge {
		return engine.Constraint{}, tooLarge
	}
	constant, outcome := scale.whole(w.constant, s.rounding)
	canBePassed := (w.constant.Sign() < 0) == s.isMin()
	if outcome == tooLarge || abs(constant) >= ceiling/4 {
		if canBePassed {
			return engine.Constraint{}, tooLarge
		}
		return p.rowOf(w, terms, scale), result
	}
	common := reduce(terms, constant)
	bound := -constant / common
	least, most := p.reach(terms)

	row := engine.Constraint{Terms: terms, Min: engine.NoMin, Max: bound}
	worst, weight := most-bound, int64(-1)
	if s.isMin() {
		row.Min, row.Max = bound, engine.NoMax
		worst, weight = bound-least, 1
	}
	if worst > 0 {
		passed := Column{Kind: PassedColumn, Index: index, step: scale.Number(common).Div(w.factor), definition: row}
		row = withTerm(row, p.addColumn(passed, worst), weight)
	}
	return row, max(result, outcome)
}

// hasPenaltyInCost reports whether some of the instance's costs are penalties, which the budget's limit does not count.
func (p *Program) hasPenaltyInCost() bool {
	return p.Model.Budget.Minimize && p.Model.HasPenalties()
}

// softRows lowers the constraints that have a penalty, by their index. They come before the costs
// and profits are scaled, since their prices are among those.
func (p *Program) softRows() map[int]lowered {
	soft := map[int]lowered{}
	for i := range p.Model.Constraints {
		if c := &p.Model.Constraints[i]; c.Penalty != nil {
			soft[i] = lowerSides(c, func(s side) (engine.Constraint, outcome) { return p.softRow(i, s) })
		}
	}
	return soft
}
