package document

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/parser/table/internal/grid"
)

// The columns for the name and the value of an object's member.
const (
	keyColumn   = "key"
	valueColumn = "value"
)

// longestName bounds a column's name, which repeats the names of the objects around its value.
const longestName = 1024

// JSONOptions say where the rows of a JSON file are.
type JSONOptions struct {
	Rows  string // a path such as "data.items", or "" for the top
	Key   string // the column that the model names rows by, or ""
	Lines bool   // the file is named as JSON Lines, so that even a lone object is a row
}

// jsonReader turns values into rows. A nested object gives a column for each member, such as call_duration.
type jsonReader struct {
	*Document
	root, keys, values node
	nodes              map[*Column]*node
	touched            []*node
}

// node is a place in a row, such as call.duration. It gets its column with its first plain value.
type node struct {
	name     string
	parent   *node
	children map[string]*node
	column   *Column
	cells    []grid.Cell // its values in the current row
	span     span
}

// objects returns the names of the places around a node, within the row.
func (n *node) objects() (names []string) {
	for around := n.parent; around != nil && around.parent != nil; around = around.parent {
		names = append(names, around.name)
	}
	return names
}

// ReadJSON reads a list of objects or of plain values, an object of either, or one object on each line.
func ReadJSON(source string, options JSONOptions) (*Document, *grid.Fault) {
	d := &Document{Store: grid.Store{Source: source}}
	r := jsonReader{Document: d, keys: node{name: keyColumn}, values: node{name: valueColumn},
		nodes: map[*Column]*node{}}
	path := tidyPath(options.Rows)
	top := d.topValues()
	d.rowPath, d.firstValues = path, slices.Clone(top[:min(len(top), mostTopValues)])
	for _, v := range top {
		mayBeRow := path == "" && !v.isList()
		if mayBeRow && (len(top) > 1 || options.Lines || isOneRow(v, options.Key)) {
			r.item(v)
		} else {
			d.follow(v, path, 0, r.collection)
		}
	}
	// A null or an empty list in place of an object must not leave an empty column beside the object's own.
	d.Columns = slices.DeleteFunc(d.Columns, func(column *Column) bool {
		r.pad(column, len(d.Places))
		return r.nodes[column].children != nil && grid.IsBlank(column.Cells)
	})
	return d, d.fault
}

// isOneRow knows a lone line of JSON Lines by the key among its members.
func isOneRow(v value, key string) bool {
	key = text.FoldName(key)
	if !v.isObject() || key == "" || key == keyColumn || key == valueColumn {
		return false
	}
	for name, member := range v.members() {
		if !member.isObject() && !member.isList() && text.FoldName(name.unquoted()) == key {
			return !strings.Contains(v.text, "\n")
		}
	}
	return false
}

// collection adds a row for each part of a list or an object.
func (r *jsonReader) collection(v value) {
	switch {
	case v.isList():
		for item := range v.parts {
			r.item(item)
		}
	case v.isObject():
		r.object(v)
	default:
		r.refuse(v.offset, "No rows in the JSON", "The rows of a table are a list or an object, and this is %s.",
			v.describe())
	}
}

func (r *jsonReader) item(v value) {
	switch {
	case r.fault != nil:
	case v.isList() || v.isNull():
		r.refuse(v.offset, "Row is not an object",
			`Each row is an object that names its values, as in {"id": "a", "cost": 3}, and this is %s.`, v.describe())
	default:
		r.row(v.offset, v)
	}
}

// object adds a row for each member. They must all be objects or all be plain values.
// Any other object is a wrapper, such as {"total": 2, "items": [...]}, and its rows lie deeper.
func (r *jsonReader) object(v value) {
	var first value
	r.Key = keyColumn
	for name, member := range v.members() {
		if first.text == "" || first.isNull() {
			first = member
		}
		if member.listsObjects() || !member.isNull() && member.isObject() != first.isObject() {
			r.isWrapper = true
			r.refuse(member.offset, "No rows in the JSON",
				"To be a table, an object has only objects as its members, or only plain values. Here %.60q is %s.%s",
				name.unquoted(), member.describe(), AdviseRows(r.RowPaths()))
		}
		if r.fault != nil {
			return
		}
		r.plain(&r.keys, name, false)
		r.row(name.offset, member)
	}
}

func (r *jsonReader) row(start int, v value) {
	r.addRow(start, v.end())
	if v.isObject() {
		r.walk(&r.root, v, 0, false)
	} else if !v.isNull() {
		r.walk(&r.values, v, 0, false)
	}
	r.filled += len(r.touched)
	if len(r.Places)*len(r.Columns) > 2*r.filled+grid.MaxGaps {
		r.fail(grid.TooLarge("The rows have too few members in common: "+
			"a table may leave out at most 20 million cells more than it holds."), start)
	}
	for _, n := range r.touched {
		r.put(n)
	}
	r.touched = r.touched[:0]
}

// walk notes the plain values in a value. Those from a list go into one cell.
func (r *jsonReader) walk(n *node, v value, depth int, listed bool) {
	switch {
	case r.fault != nil:
	case depth > maxDepth:
		r.fail(tooDeep(), v.offset)
	case v.isObject():
		for name, member := range v.members() {
			r.walk(r.child(n, name), member, depth+1, listed)
		}
	case v.isList():
		empty := true
		for item := range v.parts {
			r.walk(n, item, depth+1, true)
			empty = false
		}
		if empty {
			r.plain(n, value{"null", v.offset}, true)
			n.span.end = uint32(v.end())
		}
	default:
		r.plain(n, v, listed)
	}
}

func (r *jsonReader) child(parent *node, written value) *node {
	if child := parent.children[written.text]; child != nil {
		return child
	}
	name := strings.TrimSpace(written.unquoted())
	child := &node{name: parent.name + "_" + name, parent: parent}
	if parent == &r.root {
		child.name = name
		if r.Key != "" && text.FoldName(name) == keyColumn {
			child.name = valueColumn + "_" + name // the row's own name has taken "key"
		}
	}
	if len(child.name) > longestName {
		r.fail(grid.TooLarge("The name of a column in JSON, with those of the objects around it, "+
			"may have at most 1,024 bytes."), written.offset)
	}
	if parent.children == nil {
		parent.children = map[string]*node{}
	}
	parent.children[written.text] = child
	return child
}

// plain notes a value that is no list or object.
func (r *jsonReader) plain(n *node, v value, listed bool) {
	if n.name == "" {
		return // as in a spreadsheet, a column without a name is passed over
	}
	if n.column == nil {
		if len(r.Columns) == grid.MaxColumns {
			r.fail(grid.TooManyColumns(), v.offset)
		}
		n.column = &Column{Name: n.name, Objects: n.objects()}
		r.Columns, r.nodes[n.column] = append(r.Columns, n.column), n
	}
	if len(n.cells) == 0 {
		r.touched, n.span.start = append(r.touched, n), uint32(v.offset)
	} else if !listed {
		r.refuse(v.offset, "Duplicate member in JSON", "This row already has a value for %.60q. Remove one of them.",
			n.name)
	}
	n.cells, n.span.end = append(n.cells, r.cell(v)), uint32(v.end())
	n.column.Several = n.column.Several || listed
}

func (r *jsonReader) cell(v value) grid.Cell {
	switch first := v.text[0]; {
	case v.isNull():
	case len(v.text) > grid.MaxCell:
		r.fail(grid.TooLongCell(), v.offset)
	case first == '"' && strings.Contains(v.text, `\`):
		return r.add(v.unquoted(), v.offset)
	case first == '"':
		return r.Store.Slice(v.offset+1, v.end()-1)
	case first == 't', first == 'f', strings.HasSuffix(v.text, "Infinity"):
		return r.Store.Slice(v.offset, v.end())
	default:
		return r.Store.Slice(v.offset, v.end()).As(grid.Stored)
	}
	return grid.Cell{}
}

// put moves a node's values into the last row of its column.
func (r *jsonReader) put(n *node) {
	size := 0
	for _, cell := range n.cells {
		size += cell.Len()
	}
	if size > grid.MaxCell {
		r.fail(grid.TooLongCell(), int(n.span.start))
		return
	}
	column := n.column
	r.pad(column, len(r.Places)-1)
	column.Cells, column.spans = append(column.Cells, r.Store.Join(n.cells)), append(column.spans, n.span)
	n.cells = n.cells[:0]
}

func (r *jsonReader) pad(column *Column, rows int) {
	if missing := rows - len(column.Cells); missing > 0 && r.fault == nil {
		column.Cells = append(column.Cells, make([]grid.Cell, missing)...)
		column.spans = append(column.spans, make([]span, missing)...)
	}
}
