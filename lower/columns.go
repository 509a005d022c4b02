package lower

import (
	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/lang"
)

// ColumnKind says why the instance has an element that the model lacks.
type ColumnKind uint8

// The kinds of column.
const (
	// StepsColumn counts the steps by which one of Model.Elements passes its fewest units.
	StepsColumn ColumnKind = iota
	// PassedColumn counts the steps by which one of Model.Constraints passes a soft bound.
	PassedColumn
	// SumColumn holds a running sum over many periods, so that later rows need not repeat them.
	SumColumn
)

// Column is one of the instance's elements that come after those of the model.
type Column struct {
	Kind  ColumnKind
	Index int // into the list that Kind names; for a SumColumn, its number among those

	step lang.Number // what one copy stands for: so many units, or so much of a constraint's amount
	// definition is the row from which a derived column's value follows. The column itself is left out.
	definition engine.Constraint
}

// addColumn appends a column that takes from 0 to so many copies, and returns its index in the instance.
func (p *Program) addColumn(column Column, copies int64) int {
	p.Columns = append(p.Columns, column)
	p.Instance.Elements = append(p.Instance.Elements,
		engine.Element{Group: engine.NoGroup, Derived: column.Kind != StepsColumn, Copies: copies})
	return len(p.Instance.Elements) - 1
}

// column returns what an element of the instance stands for, or nil if it is one of the model's.
func (p *Program) column(element int) *Column {
	if added := element - len(p.Model.Elements); added >= 0 {
		return &p.Columns[added]
	}
	return nil
}

// Steps returns the element of the instance that counts an entry's steps beyond its fewest units.
// It returns false where the entry has only one number of units.
func (p *Program) Steps(entry int) (element int, ok bool) {
	if p.steps == nil || p.steps[entry] == 0 {
		return 0, false
	}
	return int(p.steps[entry]), true
}

// addElements gives each entry its flag, and a column of steps where its units can vary.
func (p *Program) addElements() lang.Diagnostics {
	entries := p.Model.Elements
	p.Instance.Elements = make([]engine.Element, len(entries))
	refused := map[lang.Range]bool{} // one error is enough for all the options of an element
	var diags lang.Diagnostics
	for i := range entries {
		e := &entries[i]
		impossible := isImpossible(e)
		p.Instance.Elements[i] = engine.Element{
			Group: int(e.Group) + 1, Required: e.Required && !impossible, Excluded: e.Excluded || impossible,
		}
		if e.Units == nil {
			continue
		}
		if p.steps == nil {
			p.steps = make([]int32, len(entries))
		}
		steps, fits := e.Units.Max.Sub(e.Units.Min).Quo(e.Units.Step, 0, lang.Down).Int64()
		switch {
		case impossible:
		case !fits || steps >= ceiling/2:
			if !refused[e.Units.MaxRange] {
				diags = append(diags, stepsOutOfRange(e))
			}
			refused[e.Units.MaxRange] = true
		case steps > 0:
			p.steps[i] = int32(p.addColumn(Column{Kind: StepsColumn, Index: i, step: e.Units.Step}, steps))
		}
	}
	return diags
}

// isImpossible reports whether an entry stands for no option, or has no number of units that it may take.
func isImpossible(e *lang.Element) bool {
	return e.Option != nil && e.Option.None || e.Units != nil && e.Units.Max.Cmp(e.Units.Min) < 0
}

// addOnceRows lets each element have one option at most, and one at least if it is required.
func (p *Program) addOnceRows() {
	entries := p.Model.Elements
	for first := 0; first < len(entries); {
		_, end := p.Model.Entries(first)
		e := &entries[first]
		needsOne := e.Option != nil && e.Option.Required
		if end-first > 1 || needsOne && !e.Required {
			row := engine.Constraint{Terms: make([]engine.Term, end-first), Min: engine.NoMin, Max: 1}
			for i := range row.Terms {
				row.Terms[i] = engine.Term{Element: first + i, Weight: 1}
			}
			if needsOne {
				row.Min = 1
			}
			p.add(Row{OnceRow, first}, row)
		}
		// The engine refuses an element that is both required and excluded, so a row makes the model infeasible.
		for entry := first; entry < end; entry++ {
			if entries[entry].Required && isImpossible(&entries[entry]) {
				alone := []engine.Term{{Element: entry, Weight: 1}}
				p.add(Row{OnceRow, first}, engine.Constraint{Terms: alone, Min: 1, Max: 1})
			}
		}
		first = end
	}
}

// addColumnRows allows steps only to a selected entry, and holds each running sum to its definition.
func (p *Program) addColumnRows() {
	for i, column := range p.Columns {
		element := len(p.Model.Elements) + i
		switch column.Kind {
		case StepsColumn:
			steps := p.Instance.Elements[element].Copies
			terms := []engine.Term{{Element: column.Index, Weight: -steps}, {Element: element, Weight: 1}}
			p.add(Row{TieRow, column.Index}, engine.Constraint{Terms: terms, Min: engine.NoMin, Max: 0})
		case SumColumn:
			p.add(Row{SumRow, column.Index}, withTerm(column.definition, element, -1))
		case PassedColumn: // Its row is the constraint's own.
		}
	}
}

// withTerm returns a copy of a row with one more term, for an element that comes after all its others.
func withTerm(row engine.Constraint, element int, weight int64) engine.Constraint {
	row.Terms = append(row.Terms[:len(row.Terms):len(row.Terms)], engine.Term{Element: element, Weight: weight})
	return row
}

// reach returns the least and the most that some terms can add up to.
func (p *Program) reach(terms []engine.Term) (least, most int64) {
	for _, term := range terms {
		all := term.Weight * max(1, p.Instance.Elements[term.Element].Copies)
		least += min(all, 0)
		most += max(all, 0)
	}
	return least, most
}
