package table

import (
	"slices"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// RowName is the name of a first column that has none in the file. pandas and R write the names of rows there.
const RowName = "row_name"

// addRowNames makes a column of the field that is just left of the first name.
func (b *builder) addRowNames() {
	t := b.table
	isRowName := func(name string) bool { return text.SameName(name, RowName) }
	if len(t.columns) == 0 || t.columns[0].field == 0 || slices.ContainsFunc(b.found.Names, isRowName) {
		return
	}
	names := heading{name: RowName, field: t.columns[0].field - 1, unnamed: true}
	t.columns = slices.Insert(t.columns, 0, &Column{table: t, heading: names})
}

// dropEmptyRowNames removes that column again if it is only a margin.
func (b *builder) dropEmptyRowNames() {
	b.table.columns = slices.DeleteFunc(b.table.columns, func(column *Column) bool {
		return column.unnamed && grid.IsBlank(column.cells) && !text.SameName(b.options.Key, RowName)
	})
}

// mergeRepeatedColumns makes one column of those that have the same name, which is how trackers export labels and
// links.
func (b *builder) mergeRepeatedColumns() {
	t := b.table
	named := map[string][]*Column{}
	t.columns = slices.DeleteFunc(t.columns, func(column *Column) bool {
		name := text.Fold(column.name)
		named[name] = append(named[name], column)
		return len(named[name]) > 1
	})
	for _, column := range t.columns {
		if repeats := named[text.Fold(column.name)]; len(repeats) > 1 {
			if fault := b.merge(repeats); fault != nil {
				b.fail(fault)
				return
			}
		}
	}
}

// merge puts the cells of all the columns into the first.
func (b *builder) merge(columns []*Column) *grid.Fault {
	first, values := columns[0], make([]grid.Cell, len(columns))
	first.several = true
	for row := range first.cells {
		size := 0
		for i, column := range columns {
			values[i] = column.cells[row]
			size += values[i].Len()
		}
		switch {
		case size > grid.MaxCell:
			return grid.TooLongCell()
		case b.store.Full():
			return grid.TooMuchText()
		}
		first.cells[row] = b.store.Join(values)
	}
	return nil
}
