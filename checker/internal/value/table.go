package value

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/fraction"
	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// Table presents a table as a map from its keys to its rows, without building either.
type Table struct {
	// Unfiltered finds a row by its key among all that the file holds. It is nil if the where kept them all.
	Unfiltered func(key string) (row lang.Range, found bool)

	name    string
	data    *table.Table
	keys    *table.Keys
	columns []*table.Column // by name, as a map's keys are

	whole, row contents
	spellings  map[string]*table.Column // the names that have found a column
	sorted     []int32                  // rows by key; built on first use
}

// NewTable returns the table that is declared with the given name.
func NewTable(name string, data *table.Table, keys *table.Keys) *Table {
	t := &Table{name: name, data: data, keys: keys, spellings: map[string]*table.Column{}}
	// An unnamed column is found when it is asked for, but is not among a row's keys.
	t.columns = slices.DeleteFunc(slices.Clone(data.Columns()), (*table.Column).Unnamed)
	slices.SortStableFunc(t.columns, func(a, b *table.Column) int { return strings.Compare(a.Name(), b.Name()) })
	const stepsPerCell = 8
	rowWeight := 1 + stepsPerCell*len(t.columns)
	t.row = contents{table: t, isRow: true, depth: 1, weight: rowWeight}
	t.whole = contents{table: t, depth: 2, weight: 1 + rowWeight*data.Len()}
	return t
}

// Value returns the table as a map.
func (t *Table) Value() Value { return Value{kind: Map, contents: &t.whole} }

// Name returns the name of the table's block.
func (t *Table) Name() string { return t.name }

// Dropped returns the row with this key, if the table's where has left it out.
func (t *Table) Dropped(key string) (row lang.Range, found bool) {
	if _, kept := t.keys.Row(key); kept || t.Unfiltered == nil {
		return lang.Range{}, false
	}
	return t.Unfiltered(key)
}

// Data returns the rows and columns.
func (t *Table) Data() *table.Table { return t.data }

// Key returns the key of a row.
func (t *Table) Key(row int) string { return t.keys.Key(row) }

// Written returns a key that was taken from a row as the file has it.
func (t *Table) Written(row int, key string) string { return t.keys.Written(row, key) }

// Row returns a row, numbered as in the file, as a map.
func (t *Table) Row(row int) Value { return Value{kind: Map, contents: &t.row, row: int32(row)} }

// rowAt returns the row with the i-th key.
func (t *Table) rowAt(i int) int {
	if t.sorted == nil {
		keys := make([]string, t.data.Len())
		for row := range keys {
			keys[row] = t.Key(row)
		}
		t.sorted = order.Of(keys, "")
	}
	return int(t.sorted[i])
}

// Column returns the column that a name means, or nil.
func (t *Table) Column(name string) *table.Column {
	column, seen := t.spellings[name]
	if !seen {
		column, _ = t.data.Column(name) // Index words the error, if anyone asks
		if column != nil {
			t.spellings[name] = column
		}
	}
	return column
}

// AsTable returns the table that v is, or nil.
func (v Value) AsTable() *Table {
	if v.kind != Map || v.contents.isRow {
		return nil
	}
	return v.contents.table
}

// AsRow returns the table that v is a row of, or nil, and the row's number.
func (v Value) AsRow() (*Table, int) {
	if !v.isRow() {
		return nil, 0
	}
	return v.contents.table, int(v.row)
}

func (v Value) isRow() bool { return v.kind == Map && v.contents.isRow }

// OfCell returns a cell: null if it is empty, a number in a numeric column, and otherwise its text.
func OfCell(column *table.Column, row int) Value {
	cell := Value{column: column, row: int32(row)}
	written := column.Text(row)
	if written == "" && column.Err(row) == nil {
		return cell
	}
	if column.Kind() == table.Numeric {
		if n, unit, err := column.Number(row); err == nil && (unit.Dimension == lang.Plain || unit.Dimension == lang.Money) {
			cell.kind, cell.number = Number, fraction.Of(fraction.Of(n).Settled())
			if unit.Dimension == lang.Money {
				cell.text = unit.Symbol
			}
			return cell
		}
	}
	cell.kind, cell.text = String, written
	return cell
}

// Unusable returns the fault of a cell that has no value at all, such as #DIV/0!.
func (v Value) Unusable() *Fault {
	if v.column == nil || v.kind != String {
		return nil
	}
	if err := v.column.Err(int(v.row)); err != nil {
		return v.Invalid("Cell has no value", "%v", err)
	}
	return nil
}
