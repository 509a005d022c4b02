package value

import (
	"slices"
	"strconv"

	"github.com/blm-lang/blmc/internal/text"
)

// Type is a type constraint, as a variable declares it. A nil *Type is `any`.
type Type struct {
	Kind Kind
	Item *Type // of a list, set or map
	// Fixed marks a tuple, whose Kind is List, or an object, whose Kind is Map.
	Fixed  bool
	Fields []Field // a tuple's in order, an object's by name
}

// Field is an attribute of an object type, or a position in a tuple type.
type Field struct {
	Name     string
	Type     *Type
	Optional bool
	Default  Value // of an optional attribute
}

// Conform converts v to a type, by Terraform's rules. Null conforms to every type.
func (m *Meter) Conform(v Value, t *Type) (Value, *Fault) {
	if t == nil || v.kind == Null || v.kind == Unknown {
		return v, nil
	}
	switch t.Kind {
	case String:
		m.Charge(4 + v.Weight())
		return v.ToString()
	case Number:
		m.Charge(v.Weight())
		return v.ToNumber()
	case Bool:
		truth, fault := v.AsBool()
		return OfBool(truth), fault
	case Map:
		if v.kind != Map {
			return Value{}, v.Wanted("a map")
		}
	default:
		if !v.IsSequence() {
			return Value{}, v.Wanted("a list")
		}
	}
	switch {
	case t.Fixed && t.Kind == Map:
		return m.conformObject(v, t.Fields)
	case t.Fixed && len(t.Fields) != v.Len():
		return Value{}, v.Invalid("Wrong number of items",
			"This must have %s, but has %d.", text.Count(len(t.Fields), "item"), v.Len())
	}
	return m.conformItems(v, t)
}

func (m *Meter) conformItems(v Value, t *Type) (Value, *Fault) {
	var fault *Fault
	if v.kind == Set {
		if t.Kind == Set && t.Item == nil {
			return v, nil
		}
		v.kind = List
	}
	if t.Item == nil && !t.Fixed {
		v, fault = m.Unify(v)
	} else {
		whole := v
		v, fault = m.Rebuild(whole, func(i int, item Value) (Value, *Fault) {
			itemType := t.Item
			if t.Fixed {
				itemType = t.Fields[i].Type
			}
			item, fault := m.Conform(item, itemType)
			if fault != nil && whole.kind == Map {
				return item, fault.within("[" + text.Quote(whole.KeyAt(i)) + "]")
			} else if fault != nil {
				return item, fault.within("[" + strconv.Itoa(i) + "]")
			}
			return item, nil
		})
	}
	if fault == nil && t.Kind == Set {
		return m.NewSet(v.Items())
	}
	return v, fault
}

// conformObject drops the attributes that the type does not name, as Terraform does.
func (m *Meter) conformObject(v Value, fields []Field) (Value, *Fault) {
	fault := m.SpendItems(len(fields))
	if fault != nil {
		return Value{}, fault
	}
	if v.hasPlainly(fields) {
		return v, nil // A copy of each object would double the memory of a large variable.
	}
	keys, items := make([]string, len(fields)), make([]Value, len(fields))
	for i, field := range fields {
		item, found := v.Get(field.Name)
		if !found && !field.Optional {
			return Value{}, v.Invalid("Missing attribute", "The attribute %q is required.%v", field.Name, Later(func() string {
				return misspelling(field.Name, v.Keys(), fields)
			}))
		}
		if item.kind == Null {
			item = field.Default
		}
		keys[i] = field.Name
		items[i], fault = m.Conform(item, field.Type)
		if fault != nil {
			return Value{}, fault.within("." + field.Name)
		}
	}
	return m.NewMap(keys, items)
}

// hasPlainly reports whether a map has just these fields, each a text, number or boolean that needs no conversion.
func (v Value) hasPlainly(fields []Field) bool {
	c := v.contents
	if c.table != nil || c.columnar || len(c.keys) != len(fields) {
		return false
	}
	for i, field := range fields {
		item := &c.items[i]
		isPlain := item.contents == nil && item.column == nil && item.role == 0
		if c.keys[i] != field.Name || !isPlain || field.Type == nil || item.kind != field.Type.Kind {
			return false
		}
	}
	return true
}

func misspelling(wanted string, given []string, fields []Field) string {
	nearest, found := text.Nearest(wanted, given)
	if !found || slices.ContainsFunc(fields, func(f Field) bool { return f.Name == nearest }) {
		return ""
	}
	return " Is " + text.Quote(nearest) + " a misspelling of it?"
}
