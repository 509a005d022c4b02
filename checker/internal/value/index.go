package value

import (
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/parser/table"
)

// ambiguous is the entry of contents.folded for keys that differ only in case.
const ambiguous = -1

// Index returns collection[key], which is also collection.key.
func (m *Meter) Index(collection, key Value) (Value, *Fault) {
	if collection.kind == Unknown || key.kind == Unknown {
		return OfUnknown(), nil
	}
	switch collection.kind {
	case Map:
		item, found, fault := m.Find(collection, key)
		if fault == nil && !found {
			fault = missingKey(collection, key)
		}
		return item, fault
	case List:
		return indexList(collection, key)
	case Set:
		return Value{}, collection.Invalid("Cannot index a set",
			"A set's items have no index. Use contains(), or convert it with tolist().")
	case Reference:
		return indexReference(collection, key)
	}
	return Value{}, collection.Invalid("Nothing to index",
		"Only a list, a map or a table has items to pick from, and this is %v.", collection)
}

// Step is a constant key, such as the cost in each.value.cost. It remembers the column that
// it last found, so that the next row of the same table needs no search.
type Step struct {
	Key    Value
	rows   *contents
	column *table.Column
}

// Take is [Meter.Index] with a step's key, and costs the same.
func (m *Meter) Take(collection *Value, step *Step) (Value, *Fault) {
	if collection.contents != step.rows || step.rows == nil {
		item, fault := m.Index(*collection, step.Key)
		if fault == nil && collection.isRow() {
			step.rows, step.column = collection.contents, item.column
		}
		return item, fault
	}
	cell := OfCell(step.column, int(collection.row))
	if fault := m.Spend(4 + len(step.Key.text)/4 + len(cell.text)/16); fault != nil || cell.kind != String {
		return cell, fault
	}
	return cell, cell.Unusable()
}

// Find looks for a key in a map.
func (m *Meter) Find(in, key Value) (item Value, found bool, fault *Fault) {
	name, fault := key.AsKey()
	if fault != nil {
		return Value{}, false, fault
	}
	if fault := m.Spend(4 + len(name)/4); fault != nil {
		return Value{}, false, fault
	}
	item, found = in.Get(name)
	if !found && key.kind == Number && key.column != nil {
		item, found = in.Get(key.number.String())
	}
	if !found && key.role == label {
		item, found, fault = m.findCaseless(in, name)
	}
	if !found && in.contents.columnar {
		m.Charge(4 * in.contents.weight)
		item, found = in.Get(in.columnKey(name))
	}
	if found {
		fault = item.Unusable()
	}
	if item.column != nil {
		m.Charge(len(item.text) / 16)
	}
	return item, found, fault
}

// Get returns the item of a map that has exactly this key, or the cell of a row that has this column.
func (v Value) Get(key string) (Value, bool) {
	switch c := v.contents; {
	case c.isRow:
		if column := c.table.Column(key); column != nil {
			return OfCell(column, int(v.row)), true
		}
	case c.table != nil:
		if row, found := c.table.keys.Row(key); found {
			return c.table.Row(row), true
		}
	default:
		if i, found := slices.BinarySearch(c.keys, key); found {
			return c.items[i], true
		}
	}
	return Value{}, false
}

func (m *Meter) findCaseless(in Value, key string) (Value, bool, *Fault) {
	c := in.contents
	if c.folded == nil {
		keys := in.Keys()
		if fault := m.SpendItems(textWeight(keys)); fault != nil {
			return Value{}, false, fault
		}
		c.folded = make(map[string]int, len(keys))
		for i, key := range keys {
			folded := text.Fold(key)
			if _, taken := c.folded[folded]; taken {
				i = ambiguous
			}
			c.folded[folded] = i
		}
	}
	i, found := c.folded[text.Fold(key)]
	if !found || i == ambiguous {
		return Value{}, false, nil
	}
	return in.At(i), true, nil
}

// columnKey returns the key of a row, or of a map made from one, that a column name means; or else the name.
func (v Value) columnKey(name string) string {
	if v.isRow() {
		if column := v.contents.table.Column(name); column != nil {
			return column.Name()
		}
		return name
	}
	folded := text.FoldName(name)
	for _, key := range v.contents.keys {
		if text.FoldName(key) == folded {
			return key
		}
	}
	return name
}

func missingKey(in, key Value) *Fault {
	name, _ := key.AsKey()
	has := func(name string) bool { _, found := in.Get(name); return found }
	fault := Faultf(lang.CodeUnknownReference, "Unknown key", "The map has no key %v.", Later(func() string {
		return text.Quote(name)
	}))
	switch t := in.AsTable(); {
	case in.isRow():
		fault = Faultf(lang.CodeUnknownReference, "Unknown column", "%v", Later(func() string {
			if _, err := in.contents.table.data.Column(name); err != nil {
				return err.Error()
			}
			return "The table has no column " + text.Quote(name) + "."
		}))
		fault.Uniform = true
	case t != nil:
		fault = Faultf(lang.CodeUnknownReference, "Unknown key", "table.%s has no key %v.", t.name, Later(func() string {
			return text.Quote(name)
		}))
		fault.keysOf = &in
	case in.Len() == 1 && isUnsplitHeader(in.KeyAt(0), name):
		fault = Faultf(lang.CodeUnknownReference, "Unknown key",
			"The map has only the key %s. csvdecode splits only at commas. "+
				"Read the file with a table block, which detects the delimiter and the decimal mark.", text.Quote(in.KeyAt(0)))
		fault.Certain, fault.Uniform = true, true
	default:
		fault.keysOf = &in
	}
	if key.role == attribute {
		if advice := text.MinusAdvice(name, has); advice != "" {
			fault = Faultf(fault.Code, fault.Summary, "Nothing is called %s in %v.%s", text.Quote(name), in, advice)
			// In try(row.value-each.value.cost, 0) the fallback would always be taken.
			endsIn := func(root string) bool { return strings.HasSuffix(name, root) }
			fault.Certain, fault.Uniform = slices.ContainsFunc([]string{"-each", "-var", "-local"}, endsIn), true
		}
	}
	return fault.Blame(key)
}

// isUnsplitHeader reports whether a map's key is a whole header line, such as "id;cost", that has the name in it.
func isUnsplitHeader(key, name string) bool {
	const longest = 4096
	isDelimiter := func(r rune) bool { return r == ';' || r == '\t' || r == '|' }
	return len(key) < longest && strings.ContainsFunc(key, isDelimiter) && (strings.HasPrefix(key, "sep=") ||
		slices.ContainsFunc(strings.FieldsFunc(key, isDelimiter), func(field string) bool {
			return strings.EqualFold(strings.Trim(field, `" `), name)
		}))
}

func indexList(list, key Value) (Value, *Fault) {
	i, fault := key.AsInt()
	switch {
	case fault != nil && key.kind == String:
		return Value{}, key.Invalid("Invalid index",
			"A list is indexed by a number, not by %v. To read that from every item, put [*] before it.", key)
	case fault != nil:
		return Value{}, fault
	case i < 0 || i >= list.Len():
		return Value{}, key.Invalid("Index out of range",
			"The list has %s, counted from 0, so there is none at %d.", text.Count(list.Len(), "item"), i)
	}
	return list.At(i), nil
}

func indexReference(reference, key Value) (Value, *Fault) {
	member := reference.Member()
	name, fault := key.AsKey()
	if fault == nil && member.Address.Keyed {
		fault = NoAttributes(reference)
	}
	member.Address.Key = name
	member.Address.Keyed = true
	member.Key = key
	return OfMember(member), fault
}

// NoAttributes is the fault of reading something from a reference to an element.
func NoAttributes(reference Value) *Fault {
	return reference.Invalid("Elements have no attributes",
		"element.%s can only be listed in members, requires, requires_any, conflicts or after,  "+
			"with an instance's key in brackets. To share a number between blocks, give it a name in a locals block.",
		reference.text)
}
