package eval

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
	"github.com/blm-lang/blmc/internal/source/syntax"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// jsonBuilder makes the value of a variable from JSON, without compiling it as an expression.
type jsonBuilder struct {
	meter  *value.Meter
	source *syntax.JSONValue
	tokens *syntax.JSONScanner

	// These are stacks, which hold the parts of all the collections that are open.
	items   []value.Value
	keys    []string
	offsets []int // of the keys

	shapes []shape // of the last object at each depth
}

// shape is an object's keys. The objects of a list mostly have the same, and then share one sorted copy.
type shape struct {
	written, sorted []string
	order           []int32
}

// jsonValue returns the value of a variable in a JSON file. Like a table, the text adds to the work that is allowed.
func (e *Evaluator) jsonValue(source *syntax.JSONValue) value.Value {
	at := rangeOf(source)
	e.earn(at.End.Byte - at.Start.Byte)
	b := jsonBuilder{meter: e.meter, source: source, tokens: source.Tokens()}
	v, fault := b.value(b.tokens.Next(), 0)
	if fault != nil {
		e.Root().ReportFault(fault.At(at))
		return value.OfUnknown()
	}
	return v
}

func (b *jsonBuilder) value(token string, depth int) (value.Value, *value.Fault) {
	switch token[0] {
	case '[':
		return b.list(depth)
	case '{':
		return b.object(depth)
	case '"':
		return b.meter.NewString(syntax.UnquoteJSON(token))
	case 't', 'f':
		return value.OfBool(token == "true"), nil
	case 'n':
		return value.Value{}, nil
	}
	n, fault := value.OfString(token).AsNumber()
	if fault != nil {
		fault.At(b.source.Locate(b.tokens.Offset()))
	}
	return value.OfNumber(n), fault
}

// push adds the value that starts with a token to the collection that is open.
func (b *jsonBuilder) push(token string, depth int) *value.Fault {
	item, fault := b.value(token, depth+1)
	if fault != nil {
		return fault
	}
	b.items = append(b.items, item)
	return b.meter.SpendItems(1)
}

func (b *jsonBuilder) list(depth int) (value.Value, *value.Fault) {
	start := len(b.items)
	for token := b.tokens.Next(); token != "]"; token = b.tokens.Next() {
		if fault := b.push(token, depth); fault != nil {
			return value.Value{}, fault
		}
	}
	items := slices.Clone(b.items[start:])
	b.items = b.items[:start]
	return b.meter.NewList(items)
}

func (b *jsonBuilder) object(depth int) (value.Value, *value.Fault) {
	firstItem, firstKey := len(b.items), len(b.keys)
	for token := b.tokens.Next(); token != "}"; token = b.tokens.Next() {
		key, fault := b.meter.NewString(syntax.UnquoteJSON(token))
		if fault != nil {
			return value.Value{}, fault
		}
		name, _ := key.AsString()
		b.keys, b.offsets = append(b.keys, name), append(b.offsets, b.tokens.Offset())
		if fault := b.push(b.tokens.Next(), depth); fault != nil {
			return value.Value{}, fault
		}
	}
	keys := b.shapeOf(b.keys[firstKey:], depth)
	if len(keys.sorted) < len(keys.written) {
		return value.Value{}, b.duplicate(keys.written, b.offsets[firstKey:])
	}
	items := indexes.Pick(b.items[firstItem:], keys.order)
	b.items = b.items[:firstItem]
	b.keys, b.offsets = b.keys[:firstKey], b.offsets[:firstKey]
	return b.meter.NewMap(keys.sorted, items)
}

func (b *jsonBuilder) shapeOf(keys []string, depth int) shape {
	for len(b.shapes) <= depth {
		b.shapes = append(b.shapes, shape{})
	}
	last := &b.shapes[depth]
	if !slices.Equal(last.written, keys) {
		last.written = slices.Clone(keys)
		last.order = order.Of(keys, "")
		last.sorted = slices.Compact(indexes.Pick(keys, last.order))
	}
	return *last
}

func (b *jsonBuilder) duplicate(keys []string, offsets []int) *value.Fault {
	first, second := firstRepeat(keys)
	fault := value.Faultf(lang.CodeDuplicateKey, "Duplicate key "+text.Quote(keys[first]),
		"One of the two values would be lost. Remove one, or change its key.")
	fault.Related = []lang.Related{{Message: "first used here", Range: b.source.Locate(offsets[first])}}
	return fault.At(b.source.Locate(offsets[second]))
}
