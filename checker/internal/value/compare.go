package value

import (
	"cmp"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/internal/indexes"
)

// Equal reports whether two wholly known values are the same. Values of different kinds
// differ, except that a table cell, having no declared type, also equals its text and the
// boolean that it spells.
func (m *Meter) Equal(a, b Value) (bool, *Fault) {
	if a.IsCollection() && b.IsCollection() && a.Len() != b.Len() {
		return false, nil
	}
	if fault := m.Spend(min(a.Weight(), b.Weight())); fault != nil {
		return false, fault
	}
	if fault := cmp.Or(a.ambiguousBeside(b), b.ambiguousBeside(a)); fault != nil {
		return false, fault
	}
	return compare(a, b) == 0 || a.spells(b) || b.spells(a), nil
}

// ambiguousBeside returns the fault of a cell such as 1.234, whose decimal mark is in doubt, if other is a number.
func (v Value) ambiguousBeside(other Value) *Fault {
	if v.column == nil || v.kind != String || other.kind != Number {
		return nil
	}
	if _, _, fault := v.AsQuantity(); fault != nil && fault.Certain {
		return fault
	}
	return nil
}

// spells reports whether v is a cell that reads as other, which is of another kind: yes as true,
// or the number 7 as "7".
func (v Value) spells(other Value) bool {
	if v.column == nil || v.kind == other.kind || v.kind == Null {
		return false
	}
	written := v.column.Text(int(v.row))
	switch other.kind {
	case Bool:
		truth, err := v.column.Bool(int(v.row))
		return err == nil && truth == other.truth
	case String:
		return written == other.text
	case Number:
		return written == other.number.String()
	}
	return false
}

// compare is a total order on wholly known values.
func compare(a, b Value) int {
	switch {
	case a.kind != b.kind:
		return cmp.Compare(b.kind, a.kind) // null comes last, as in Terraform's sets
	case a.kind == Number:
		return a.number.Cmp(b.number)
	case a.kind == Bool && a.truth != b.truth:
		if a.truth {
			return 1
		}
		return -1
	case !a.IsCollection():
		return strings.Compare(a.text, b.text)
	case a.contents == b.contents && a.row == b.row:
		return 0
	}
	for i := range min(a.Len(), b.Len()) {
		if a.kind == Map && a.KeyAt(i) != b.KeyAt(i) {
			return strings.Compare(a.KeyAt(i), b.KeyAt(i))
		}
		if order := compare(a.At(i), b.At(i)); order != 0 {
			return order
		}
	}
	return cmp.Compare(a.Len(), b.Len())
}

// sortedIndexes returns a sequence's indexes in the order of their items, equal ones ascending.
func (m *Meter) sortedIndexes(v Value) ([]int32, *Fault) {
	c := v.contents
	if c.sorted != nil {
		return c.sorted, nil
	}
	if fault := m.spendSort(len(c.items), c.weight); fault != nil {
		return nil, fault
	}
	if !slices.ContainsFunc(c.items, func(item Value) bool { return item.kind != String }) {
		texts := make([]string, len(c.items))
		for i := range texts {
			texts[i] = c.items[i].text
		}
		c.sorted = order.Of(texts, "")
		return c.sorted, nil
	}
	c.sorted = indexes.All(len(c.items))
	slices.SortFunc(c.sorted, func(i, j int32) int { return cmp.Or(compare(c.items[i], c.items[j]), cmp.Compare(i, j)) })
	return c.sorted, nil
}

// firsts returns the index of the first of each set of equal items, in the order of the items.
func (m *Meter) firsts(v Value) ([]int32, *Fault) {
	sorted, fault := m.sortedIndexes(v)
	if fault != nil {
		return nil, fault
	}
	items := v.contents.items
	var firsts []int32
	run := 0 // where the firsts of the latest equal items start
	for _, i := range sorted {
		if len(firsts) == 0 || compare(items[firsts[run]], items[i]) != 0 {
			run = len(firsts)
		}
		if !slices.ContainsFunc(firsts[run:], func(first int32) bool { return !items[first].differsInDigits(items[i]) }) {
			firsts = append(firsts, i)
		}
	}
	return firsts, m.SpendItems(len(firsts))
}

// differsInDigits reports whether two equal numbers are cells of one column that spells them
// differently, as it does versions 1.1 and 1.10.
func (v Value) differsInDigits(other Value) bool {
	return v.kind == Number && v.column != nil && v.column == other.column && !v.computed && !other.computed &&
		v.column.Text(int(v.row)) != v.column.Text(int(other.row)) && v.digits() != other.digits()
}

// IndexOf returns the first index at which a wholly known sequence holds the item, or -1.
// A long sequence is sorted once, so that asking in a loop is not quadratic.
func (m *Meter) IndexOf(sequence, item Value) (int, *Fault) {
	const short = 16
	items := sequence.contents.items
	if len(items) <= short {
		for i := range items {
			if equal, fault := m.Equal(items[i], item); equal || fault != nil {
				return i, fault
			}
		}
		return -1, nil
	}
	sorted, fault := m.sortedIndexes(sequence)
	if fault != nil {
		return -1, fault
	}
	first := -1
	for _, form := range item.forms() {
		if fault := m.spendSort(len(items), form.Weight()); fault != nil {
			return -1, fault
		}
		at, found := slices.BinarySearchFunc(sorted, form, func(i int32, form Value) int { return compare(items[i], form) })
		if !found {
			continue
		}
		index := int(sorted[at])
		if (form.kind == item.kind || item.spells(form) || items[index].spells(item)) && (first < 0 || index < first) {
			first = index
		}
	}
	return first, nil
}

// forms returns v and the values of other kinds that it may equal, by the rule for cells.
func (v Value) forms() []Value {
	forms := append(make([]Value, 0, 3), v)
	switch v.kind {
	case Number:
		key, _ := v.AsKey()
		forms = append(forms, OfString(key))
	case String:
		if n, ok := parseDecimal(v.text); ok {
			forms = append(forms, OfNumber(n))
		}
	}
	if v.column != nil {
		if truth, err := v.column.Bool(int(v.row)); err == nil {
			forms = append(forms, OfBool(truth))
		}
	}
	return forms
}
