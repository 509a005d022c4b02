package terminal

import (
	"slices"
	"strings"
)

// shortenAddresses makes room for descriptions. The addresses in the columns of names first lose their kind, as in
// project["P01"], and then, if all elements are of one block, everything but their keys.
func (t *Table) shortenAddresses(room int) {
	for i, column := range t.Columns {
		if !column.Name || !t.crowdsDescriptions(room) {
			continue
		}
		block := t.onlyBlock(i)
		t.rewrite(i, func(address string) string {
			if _, rest, named := strings.Cut(address, "."); named && isAddress(address) {
				return rest
			}
			return address
		})
		if block == "" || !t.crowdsDescriptions(room) {
			continue
		}
		t.rewrite(i, func(address string) string {
			if key, keyed := strings.CutPrefix(address, block+`["`); keyed && key != `"]` {
				return strings.TrimSuffix(key, `"]`)
			}
			return address
		})
	}
}

func isAddress(s string) bool {
	kind, _, _ := strings.Cut(s, ".")
	return kind == "element" || kind == "group" || kind == "constraint"
}

// crowdsDescriptions reports whether there are descriptions, and too little room for them without the optional columns.
func (t *Table) crowdsDescriptions(room int) bool {
	const longestDescription = 60
	described := false
	for i, width := range t.widths() {
		switch column := t.Columns[i]; {
		case width == 0 || column.Optional:
		case column.Elastic:
			described = true
			room -= min(width, longestDescription) + columnGap
		default:
			room -= width + columnGap
		}
	}
	return described && room+columnGap < 0
}

// onlyBlock returns the name of the block that all the elements in a column are of, or "".
func (t *Table) onlyBlock(column int) (block string) {
	for _, row := range t.rows {
		if column >= len(row) || len(row[column]) == 0 {
			continue
		}
		cell := row[column]
		if address, isElement := strings.CutPrefix(cell[len(cell)-1].Text, "element."); isElement {
			name, _, _ := strings.Cut(address, "[")
			if block != "" && name != block {
				return ""
			}
			block = name
		}
	}
	return block
}

// rewrite changes the last span of each cell in a column, which is where a name is.
func (t *Table) rewrite(column int, change func(string) string) {
	for _, row := range t.rows {
		if column < len(row) && len(row[column]) > 0 {
			cell := slices.Clone(row[column])
			cell[len(cell)-1].Text = change(cell[len(cell)-1].Text)
			row[column] = cell
		}
	}
}
