package elements

import (
	"slices"

	"github.com/hashicorp/hcl/v2"

	"github.com/blm-lang/blmc/checker/internal/eval"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Batch is the entries that an element block makes in one scope, and is their [lang.Origin]. It numbers them in its
// own order, which is that of [lang.Element.Instance]. Without options, each instance of its for_each is one entry.
type Batch struct {
	set      *Set
	block    *configs.Element
	scope    eval.Scope
	over     *eval.Repetition // nil without for_each
	variants []variant        // by entry; nil for a block that has no options and is not on the timeline
	size     int              // how many entries it has
	unknown  bool             // its for_each could not be evaluated, so it has none
	indexes  []int32          // each entry's place in Set.Elements

	costCells, profitCells trail
	linkCells              [linkKinds]trail
	descriptions           []string       // by entry; nil if there are none
	written                []writtenLabel // what the labels argument gave, entry after entry
	writtenEnds            []int32        // where each entry's labels end in written; nil without that argument
}

// Indexes returns the places of the entries in [Set.Elements], ascending. It is for use after [Builder.Finish].
func (b *Batch) Indexes() []int32 { return slices.Sorted(slices.Values(b.indexes)) }

// instanceOf returns which instance of the for_each an entry belongs to.
func (b *Batch) instanceOf(entry int) int {
	if b.variants == nil {
		return entry
	}
	return int(b.variants[entry].instance)
}

func (b *Batch) isFirstEntry(entry int) bool {
	return entry == 0 || b.instanceOf(entry-1) != b.instanceOf(entry)
}

// isNone reports whether an entry stands for an element that has no option left.
func (b *Batch) isNone(entry int) bool { return b.variants != nil && b.variants[entry].option.None }

// describes reports whether an argument can be evaluated for an entry, which takes an option if it reads one.
func (b *Batch) describes(entry int, argument hcl.Expression) bool {
	return !b.isNone(entry) || !b.scope.ReadsOption(argument)
}

func (b *Batch) runOf(entry int) *run {
	if b.variants == nil {
		return nil
	}
	return b.variants[entry].run
}

func (b *Batch) key(entry int) string {
	if b.over == nil {
		return ""
	}
	return b.over.Key(b.instanceOf(entry))
}

func (b *Batch) scopeOf(entry int) eval.Scope {
	scope := b.scope
	if b.over != nil {
		scope = b.over.Scope(b.instanceOf(entry))
	}
	if b.variants == nil {
		return scope
	}
	return scope.With(&b.variants[entry].picked)
}

// unknownScope returns a scope for checking a block whose entries cannot be had.
func (b *Batch) unknownScope() eval.Scope {
	return b.scope.UnknownEach().With(&eval.Option{Unknown: true})
}

// row returns the table row that an entry stands for. The table is nil if there is none.
func (b *Batch) row(entry int) (*value.Table, int) {
	if b.over == nil {
		return nil, 0
	}
	return b.over.Row(b.instanceOf(entry))
}

// column returns the column that an argument is no more than a reference to, provided that each entry is the
// row with its own number. Otherwise it returns nil.
func (b *Batch) column(argument hcl.Expression) *table.Column {
	if b.variants != nil {
		return nil
	}
	return b.over.Column(argument)
}

// WrittenKey serves [lang.Element.WrittenKey].
func (b *Batch) WrittenKey(instance int) string {
	if t, row := b.row(instance); t != nil {
		return t.Written(row, b.key(instance))
	}
	return b.key(instance)
}

// Block implements [lang.Origin].
func (b *Batch) Block() lang.Range { return b.block.DeclRange }

// Range implements [lang.Origin].
func (b *Batch) Range(instance int) lang.Range {
	if t, row := b.row(instance); t != nil {
		return t.Data().Range(row)
	}
	return b.block.DeclRange
}

// CostRange implements [lang.Origin].
func (b *Batch) CostRange(instance int) lang.Range {
	return b.costCells.at(instance).rangeOr(b.block.Cost)
}

// ProfitRange implements [lang.Origin].
func (b *Batch) ProfitRange(instance int) lang.Range {
	return b.profitCells.at(instance).rangeOr(b.block.Profit)
}

// Description implements [lang.Origin].
func (b *Batch) Description(instance int) string {
	if b.descriptions == nil {
		return ""
	}
	return b.descriptions[instance]
}

// cell is where in a table a value came from. The zero cell is nowhere.
type cell struct {
	column *table.Column
	row    int32
}

func cellOf(v value.Value) cell {
	column, row := v.Source()
	return cell{column, int32(row)}
}

func (c cell) rangeOr(expr hcl.Expression) lang.Range {
	if c.column == nil {
		return syntax.Range(expr.Range())
	}
	return c.column.Range(int(c.row))
}

// trail remembers the cell that each instance read. It takes no memory in the common
// cases: that none read a cell, or that each read its own row of one column.
type trail struct {
	column *table.Column
	cells  []cell
	length int
}

// record is called for each instance in turn.
func (t *trail) record(instance int, c cell) {
	t.length++
	if instance == 0 {
		t.column = c.column
	}
	if t.cells == nil {
		if c.column == t.column && (c.column == nil || int(c.row) == instance) {
			return
		}
		t.cells = make([]cell, instance)
		for i := range t.cells {
			t.cells[i] = cell{t.column, int32(i)}
		}
	}
	t.cells = append(t.cells, c)
}

func (t *trail) at(instance int) cell {
	switch {
	case instance >= t.length: // evaluation was cut short
		return cell{}
	case t.cells == nil:
		return cell{t.column, int32(instance)}
	}
	return t.cells[instance]
}
