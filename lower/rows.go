package lower

import (
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// RowKind says which list of the model a [Row] points into.
type RowKind uint8

// The kinds of row, in the order in which an instance has them.
const (
	// LimitRow is the limit of one of Model.Groups. Where the least cost is sought and there are
	// penalties, which no limit counts, the budget's limit is such a row too, with the index [lang.NoGroup].
	LimitRow      RowKind = iota
	ConstraintRow         // one of Model.Constraints
	LinkRow               // one of Model.Links
	// OnceRow holds the options of the element whose first entry it points to. Its Min
	// stands for required. Its Max of 1 is no rule that the user wrote, and must never be dropped.
	OnceRow
	// TieRow allows steps of units to one of Model.Elements only if it is selected. It is no rule of the user's.
	TieRow
	// SumRow defines the [SumColumn] of the same index. It is no rule of the user's either.
	SumRow
)

// Row is the rule that one of the instance's constraints stands for.
//
// The Min of an [engine.Constraint] always stands for its rule's min, and the Max for its max, limit or
// link. So setting one to [engine.NoMin] or [engine.NoMax] drops that side. A limit or a link has one row,
// but for after, which has a run of them. A constraint has one, or two in a run where its min and
// its max need different weights.
type Row struct {
	Kind  RowKind
	Index int
}

// addRows lowers every rule outside the tree of counts. It returns the constraints that lost digits.
func (p *Program) addRows(soft map[int]lowered) (rounded []*lang.Constraint, diags lang.Diagnostics) {
	model := p.Model
	if n := len(model.Constraints) + len(model.Links); n > 0 {
		p.Rows, p.Instance.Constraints = make([]Row, 0, n), make([]engine.Constraint, 0, n)
	}
	p.addLimits()
	refused := map[lang.Range]bool{} // one error is enough for all the instances of a block
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if refused[c.Range] {
			continue
		}
		l, isSoft := soft[i]
		if !isSoft {
			l = p.hardRows(c)
		}
		switch l.outcome {
		case tooLarge:
			refused[c.Range] = true
			diags = append(diags, sumOutOfRange(model, c))
		case lostDigits:
			rounded = append(rounded, c)
		}
		for _, row := range l.rows {
			p.add(Row{ConstraintRow, i}, row)
		}
	}
	p.addLinks()
	p.addOnceRows()
	p.addColumnRows()
	diags.Sort()
	return rounded, diags
}

func (p *Program) add(rule Row, row engine.Constraint) {
	p.Rows = append(p.Rows, rule)
	p.Instance.Constraints = append(p.Instance.Constraints, row)
}

func (p *Program) addLimits() {
	addLimit := func(group int, limit lang.Number) {
		p.add(Row{LimitRow, group}, engine.Constraint{Terms: p.Spending(group), Min: engine.NoMin, Max: p.Budget(limit)})
	}
	if budget := &p.Model.Budget; p.hasPenaltyInCost() && !budget.Unlimited {
		addLimit(lang.NoGroup, budget.Limit)
	}
	for g := range p.Model.Groups {
		if limit := p.Model.Groups[g].Limit; limit != nil {
			addLimit(g, limit.Value)
		}
	}
}

// Spending returns the terms of what one of Model.Groups costs, or with [lang.NoGroup] the whole selection.
// It leaves penalties out. It keeps the members that cost nothing, so that the engine sees the same set as the group's.
func (p *Program) Spending(group int) []engine.Term {
	var flags, steps []engine.Term
	include := func(entry int) {
		flags = append(flags, engine.Term{Element: entry, Weight: p.Instance.Elements[entry].Cost})
		if element, ok := p.Steps(entry); ok {
			steps = append(steps, engine.Term{Element: element, Weight: p.Instance.Elements[element].Cost})
		}
	}
	if group == lang.NoGroup {
		flags = make([]engine.Term, 0, len(p.Model.Elements))
		for entry := range p.Model.Elements {
			include(entry)
		}
		return append(flags, steps...)
	}
	members := p.Model.Groups[group].Members
	flags = make([]engine.Term, 0, len(members))
	for _, entry := range members {
		include(int(entry))
	}
	return append(flags, steps...)
}

// Constraint lowers a constraint over the program's elements, such as a copy of one of the model's with
// another bound. It gives a row for each side, or one for both, and takes no notice of a penalty.
// It returns false if the numbers are too large.
func (p *Program) Constraint(c *lang.Constraint) ([]engine.Constraint, bool) {
	l := p.hardRows(c)
	return l.rows, l.outcome != tooLarge
}

// lowered is the rows of one constraint.
type lowered struct {
	rows    []engine.Constraint
	outcome outcome
}

func (p *Program) hardRows(c *lang.Constraint) lowered {
	return lowerSides(c, func(s side) (engine.Constraint, outcome) { return p.hardRow(c, s) })
}

func lowerSides(c *lang.Constraint, lowerSide func(side) (engine.Constraint, outcome)) lowered {
	var l lowered
	for _, s := range sidesOf(c) {
		row, outcome := lowerSide(s)
		if outcome == tooLarge {
			return lowered{outcome: tooLarge}
		}
		l.rows = append(l.rows, row)
		l.outcome = max(l.outcome, outcome)
	}
	// Bounds of 0.2 and 0.8 on whole amounts become 1 and 0, which stay apart so that each row is well formed.
	if len(l.rows) == 2 && l.rows[0].Min <= l.rows[1].Max && slices.Equal(l.rows[0].Terms, l.rows[1].Terms) {
		l.rows[0].Max = l.rows[1].Max
		l.rows = l.rows[:1]
	}
	return l
}
