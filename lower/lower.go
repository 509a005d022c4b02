// Package lower turns a checked model into the engine's integer instance, and
// the engine's solution back into the model's own numbers.
//
// Costs share one scale and profits another: the least power of ten, times the common divisor of
// any thirds or sevenths, that makes them all whole. Only where that takes more than nine decimals,
// or a total would reach 2^62, are digits dropped. Costs then round up and the limit down, so
// whatever fits the instance also fits the model as written.
//
// Every rule outside the tree of counts becomes a row: a weighted sum of the selected elements
// with a least and a most. Its digits are dropped in the same spirit; see weights.go.
//
// Each entry of the model becomes a flag, which says whether it is selected and carries its fewest
// units. Further units, penalties and long running sums become whole-number columns; see columns.go.
package lower

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// Program is a model with its instance. The two are in the same order, which
// leads an answer back to the source: Instance.Elements[i] is Model.Elements[i],
// Instance.Groups[0] is the budget block and Instance.Groups[g+1] is Model.Groups[g].
type Program struct {
	Model    *lang.Model
	Instance engine.Instance
	// CostDecimals and ProfitDecimals are the powers of ten that the model's numbers were multiplied by.
	// [Program.CostScale] and [Program.ProfitScale] give the whole factor.
	CostDecimals, ProfitDecimals int
	// Columns says what each of Instance.Elements after those of the model stands for.
	Columns []Column
	// Rows says what each of Instance.Constraints stands for. They are sorted by kind, and the
	// user's own rules then by index.
	Rows []Row
	// Rounded is set where a cost, a profit or a constraint's amount lost digits. What the engine
	// proves then holds for the rounded numbers, and views should say so.
	Rounded bool

	costs, profits    scaling
	steps             []int32                         // for each entry its column of steps, or 0; nil in a model without units
	running           map[*lang.Constraint]runningSum // for each period, the cumulative sum up to it
	periodsWrittenOut int
	sumColumns        int
	finished          bool // no column may be added any more
}

// Lower scales a model that was checked without errors.
// The program is nil if the diagnostics hold an error.
func Lower(model *lang.Model) (*Program, lang.Diagnostics) { return lower(model, periodsWrittenOut) }

func lower(model *lang.Model, periodsWrittenOut int) (*Program, lang.Diagnostics) {
	if model == nil {
		return nil, lang.Diagnostics{{
			Severity: lang.Error, Code: lang.CodeUsage, Summary: "There is no model to lower",
			Detail: "The checker returns no model after an error. Look at its diagnostics first.",
		}}
	}
	p := &Program{Model: model, running: map[*lang.Constraint]runningSum{}, periodsWrittenOut: periodsWrittenOut}
	minimize := model.Budget.Minimize
	p.Instance = engine.Instance{Groups: groupsOf(model), Minimize: minimize}
	if diags := p.addElements(); len(diags) > 0 {
		return nil, diags
	}
	soft := p.softRows()
	costs, profits := costFigure(minimize).scale(p), profitFigure(minimize).scale(p)
	if diags := p.outOfRange(costs, profits); len(diags) > 0 {
		return nil, diags
	}
	p.costs, p.profits = costs, profits
	p.CostDecimals, p.ProfitDecimals = costs.Decimals, profits.Decimals
	p.Instance.Budget = p.Budget(model.Budget.Limit)
	if model.Budget.Unlimited || p.hasPenaltyInCost() {
		p.Instance.Budget = p.costs.sum
	}
	rounded, diags := p.addRows(soft)
	if len(diags) > 0 {
		return nil, diags
	}
	p.finished = true
	p.Rounded = costs.rounded+profits.rounded+len(rounded) > 0

	diags = p.roundingWarning(costs, profits, rounded)
	if costs.rounded > 0 && p.lostToRounding() {
		return nil, append(diags, infeasibleWhenRounded(model, costs))
	}
	return p, diags
}

func groupsOf(model *lang.Model) []engine.Group {
	groups := make([]engine.Group, 1, len(model.Groups)+1)
	groups[0] = groupOf(0, model.Budget.Bounds)
	for i := range model.Groups {
		groups = append(groups, groupOf(model.Groups[i].Parent+1, model.Groups[i].Bounds))
	}
	return groups
}

func groupOf(parent int, bounds lang.Bounds) engine.Group {
	group := engine.Group{Parent: parent, Min: bounds.Min, Cap: bounds.Cap}
	if bounds.Cap == lang.NoCap {
		group.Cap = engine.NoCap
	}
	return group
}

// Budget converts a limit, of the budget or a group, that is not negative to the instance's scale. It rounds down, which
// loses nothing since every scaled cost is whole. A limit too large for the engine
// becomes the total of all costs, which allows the same selections.
func (p *Program) Budget(limit lang.Number) int64 {
	if budget, outcome := p.CostScale().whole(limit, lang.Down); outcome != tooLarge {
		return budget
	}
	return p.costs.sum
}

// CostScale returns the scale of the instance's costs.
func (p *Program) CostScale() Scale { return Scale{p.CostDecimals, p.costs.Divisor} }

// ProfitScale returns the scale of the instance's profits.
func (p *Program) ProfitScale() Scale { return Scale{p.ProfitDecimals, p.profits.Divisor} }

// Cost converts one of the instance's costs or budgets to the model's scale.
func (p *Program) Cost(cost int64) lang.Number { return p.CostScale().Number(cost) }

// Profit converts one of the instance's profits or bounds to the model's scale.
func (p *Program) Profit(profit int64) lang.Number { return p.ProfitScale().Number(profit) }
