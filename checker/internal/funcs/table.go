package funcs

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// tableFunctions are the functions on cells and rows, which Terraform lacks.
func tableFunctions() []Function {
	return []Function{
		define("groupby", groupBy, anything("table"), str("column")),
		define("pieces", pieces, anything("cell"), sequence("keys").orNone()),
		define("periodof", periodOf, anything("date"), parameter{name: "ends", kind: mapType}),
	}
}

// pieces splits a cell as a link does. Given a list, it splits each item.
// It does not cut up any of the keys that a second argument lists.
func pieces(c *Call) (value.Value, *value.Fault) {
	cells := c.Args[:1]
	if c.Args[0].IsSequence() {
		cells = c.Args[0].Items()
	}
	var found []value.Value
	for _, cell := range cells {
		more, fault := c.piecesOf(cell)
		if fault != nil {
			return value.Value{}, c.blame(0, fault)
		}
		found = append(found, more...)
	}
	return c.NewList(found)
}

func (c *Call) piecesOf(cell value.Value) ([]value.Value, *value.Fault) {
	if cell.Kind() == value.Null {
		return nil, c.Spend(1)
	}
	// The cell is read as it is written, since in a numeric column 101,102 would be one number.
	whole, fault := cell.AsKey()
	if fault != nil {
		return nil, fault
	}
	if fault := c.Spend(1 + len(whole)/4); fault != nil {
		return nil, fault
	}
	all := text.Pieces(whole)
	if len(c.Args) > 1 {
		// This pays for all the pieces at once, since they are all built before the first is used.
		if fault := c.Spend(4 * len(whole)); fault != nil {
			return nil, fault
		}
		all = slices.Values(text.PiecesKeeping(whole, func(key string) bool {
			at, stopped := c.IndexOf(c.Args[1], value.OfString(key))
			return stopped == nil && at >= 0
		}))
	}
	hasComma := c.hasDecimalComma(cell)
	var found []value.Value
	for piece := range all {
		if fault := c.SpendItems(1); fault != nil {
			return nil, fault
		}
		item := value.OfString(piece)
		if hasComma {
			c.Charge(20 + len(piece))
			item = item.CutFrom(piece)
		}
		found = append(found, item)
	}
	return found, nil
}

// groupBy lists the rows that have each value of a column. A row whose cell is empty is in no list.
func groupBy(c *Call) (value.Value, *value.Fault) {
	rows, fault := c.rowsInKeyOrder(c.Args[0])
	if fault != nil {
		return value.Value{}, c.blame(0, fault)
	}
	var grouped value.Grouping
	column := value.Step{Key: c.Args[1]}
	for i := range rows {
		if rows[i].Kind() != value.Map {
			return value.Value{}, c.blame(0, rows[i].Wanted("a row or a map"))
		}
		cell, fault := c.Take(&rows[i], &column)
		if fault != nil {
			return value.Value{}, c.blame(1, fault)
		}
		if cell.Kind() == value.Null {
			continue
		}
		key, fault := cell.AsKey()
		if fault != nil {
			return value.Value{}, c.blame(1, fault)
		}
		grouped.Add(key, rows[i])
	}
	return c.NewGrouped(&grouped)
}

// rowsInKeyOrder returns the rows of a table or a map in the order of their keys, and those of a list as they are.
func (c *Call) rowsInKeyOrder(rows value.Value) ([]value.Value, *value.Fault) {
	if !rows.IsCollection() {
		return nil, rows.Wanted("a table, or a list or map of rows")
	}
	if fault := c.SpendItems(rows.Len()); fault != nil {
		return nil, fault
	}
	if rows.IsSequence() {
		return rows.Items(), nil
	}
	keys := make([]rowKey, rows.Len())
	for i := range keys {
		key := rows.KeyAt(i)
		if fault := c.Spend((1 + len(key)/16) * bits.Len(uint(len(keys)))); fault != nil {
			return nil, fault
		}
		keys[i] = newRowKey(i, key)
	}
	slices.SortStableFunc(keys, func(a, b rowKey) int { return slices.CompareFunc(a.parts, b.parts, compareKeyParts) })
	ordered := make([]value.Value, len(keys))
	for i, key := range keys {
		ordered[i] = rows.At(key.index)
	}
	return ordered, nil
}

// rowKey is a row's key, cut into the cells that it was joined from.
type rowKey struct {
	index int
	parts []keyPart
}

type keyPart struct {
	text     string
	isNumber bool
	number   lang.Number
}

func newRowKey(index int, key string) rowKey {
	const longestNumber = 40
	parsed := rowKey{index: index}
	for written := range strings.SplitSeq(key, text.KeySeparator) {
		part := keyPart{text: written}
		if len(written) <= longestNumber && !strings.ContainsAny(written, "eE") {
			number, err := lang.ParseNumber(written)
			part.number, part.isNumber = number, err == nil
		}
		parsed.parts = append(parsed.parts, part)
	}
	return parsed
}

// compareKeyParts puts numbers first, by value, and then texts, with "Phase 2" before "Phase 10".
func compareKeyParts(a, b keyPart) int {
	switch {
	case a.isNumber && b.isNumber:
		return cmp.Or(a.number.Cmp(b.number), strings.Compare(a.text, b.text))
	case a.isNumber:
		return -1
	case b.isNumber:
		return 1
	}
	return text.CompareNaturally(a.text, b.text)
}
