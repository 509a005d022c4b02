package eval

import (
	"strconv"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// rowFinder returns a function that finds a row by its key in a table whose where has not been applied.
// The keys need not be unique there, so it does not use [table.Table.Keys]. It indexes them on first use.
func rowFinder(whole *table.Table) func(key string) (lang.Range, bool) {
	var rows map[string]int
	return func(key string) (lang.Range, bool) {
		if rows == nil {
			rows = make(map[string]int, whole.Len())
			columns := keyColumns(whole)
			for row := range whole.Len() {
				rows[keyOfRow(columns, row)] = row
			}
		}
		row, found := rows[key]
		if !found {
			return lang.Range{}, false
		}
		return whole.Range(row), true
	}
}

func keyColumns(data *table.Table) (columns []*table.Column) {
	for _, name := range data.KeyColumns() {
		if column, err := data.Column(name); err == nil {
			columns = append(columns, column)
		}
	}
	return columns
}

func keyOfRow(columns []*table.Column, row int) string {
	if len(columns) == 0 {
		return strconv.Itoa(row + 1)
	}
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = column.Text(row)
	}
	return strings.Join(cells, text.KeySeparator)
}
