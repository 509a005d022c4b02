package eval

import (
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// loop is a compiled for expression.
type loop struct {
	meter      *value.Meter
	binding    *binding
	collection node
	item       node
	key        *node // nil where it builds a list
	filter     *node
	grouped    bool
	at         lang.Range
}

func (c *compiler) loop(x *hclsyntax.ForExpr) node {
	l := &loop{
		meter: c.meter, binding: &binding{keyName: x.KeyVar, valueName: x.ValVar},
		collection: c.enumerable(c.expr(x.CollExpr)), grouped: x.Group, at: rangeOf(x),
	}
	var uses []*binding
	l.item = c.body(l.binding, x.ValExpr, &uses)
	if x.KeyExpr != nil {
		l.key = new(c.body(l.binding, x.KeyExpr, &uses))
	}
	if x.CondExpr != nil {
		l.filter = new(c.body(l.binding, x.CondExpr, &uses))
	}
	n := node{uses: union(l.collection.uses, uses), run: l.run}
	l.collection.run = remembered(l.collection, n.depth())
	return n
}

// body compiles an expression inside a loop, and adds to uses the bindings from outside that it needs.
func (c *compiler) body(b *binding, expr hclsyntax.Expression, uses *[]*binding) node {
	c.loops = append(c.loops, b)
	b.depth = len(c.loops)
	n := c.expr(expr)
	c.loops = c.loops[:len(c.loops)-1]
	if n.depth() == b.depth {
		*uses = union(*uses, n.uses[:len(n.uses)-1])
	} else {
		*uses = union(*uses, n.uses)
	}
	n.run = remembered(n, b.depth)
	return n
}

// entries is what a loop has gathered.
type entries struct {
	keys    []value.Value
	items   []value.Value
	unknown bool // a condition or a key was unknown, so the shape of the result is too
}

func (l *loop) run() (value.Value, *value.Fault) {
	const stepsPerTurn = 4
	over, fault := l.collection.run()
	if fault != nil || over.Kind() == value.Unknown {
		return over, fault
	}
	if !over.IsCollection() {
		return failed(over.Wanted("a list, a set, a map or a table"), l.collection.at)
	}
	var gathered entries
	if l.filter == nil {
		if fault := l.meter.SpendItems(over.Len()); fault != nil {
			return failed(fault, l.at)
		}
		gathered.items = make([]value.Value, 0, over.Len())
	}
	for i := range over.Len() {
		if fault := l.meter.Spend(stepsPerTurn); fault != nil {
			return failed(fault, l.at)
		}
		l.binding.bind(over, i)
		if fault := l.turn(&gathered); fault != nil {
			return failed(fault, l.at)
		}
	}
	v, fault := l.build(gathered)
	if fault != nil {
		return failed(fault, l.at)
	}
	return v, nil
}

func (b *binding) bind(over value.Value, i int) {
	b.version++
	b.value = over.At(i)
	switch {
	case b.keyName == "":
	case over.Kind() == value.Map:
		b.key = value.OfString(over.KeyAt(i))
	case over.Kind() == value.Set:
		b.key = b.value
	default:
		b.key = value.OfInt(i)
	}
}

// turn runs the loop's condition, item and key for the entry that is bound.
func (l *loop) turn(gathered *entries) *value.Fault {
	const stepsPerAppend = 20 // a growing slice takes about twice its size
	if l.filter != nil {
		wanted, known, fault := l.filter.condition()
		gathered.unknown = gathered.unknown || !known
		if !wanted {
			return fault
		}
		l.meter.Charge(stepsPerAppend)
	}
	item, fault := l.item.run()
	gathered.items = appendDoubling(gathered.items, item)
	if l.key == nil {
		return fault
	}
	key, keyFault := l.key.run()
	l.meter.Charge(stepsPerAppend)
	gathered.keys = appendDoubling(gathered.keys, key)
	gathered.unknown = gathered.unknown || key.Kind() == value.Unknown
	return value.Join(keyFault, fault)
}

// appendDoubling is append, which would grow a long slice by only a quarter and so copy five times its size in all.
func appendDoubling(values []value.Value, v value.Value) []value.Value {
	if len(values) == cap(values) {
		values = slices.Grow(values, len(values))
	}
	return append(values, v)
}

func (l *loop) build(gathered entries) (value.Value, *value.Fault) {
	if gathered.unknown {
		return value.OfUnknown(), nil
	}
	if l.key == nil {
		return l.meter.NewList(gathered.items)
	}
	keys := make([]string, len(gathered.keys))
	for i, key := range gathered.keys {
		var fault *value.Fault
		keys[i], fault = key.AsKey()
		if fault != nil {
			return failed(fault, l.key.at)
		}
		if fault := l.meter.Spend(2 * key.Weight()); fault != nil {
			return value.Value{}, fault
		}
	}
	if l.grouped {
		var groups value.Grouping
		for i, key := range keys {
			groups.Add(key, gathered.items[i])
		}
		l.meter.Charge(20 * len(keys))
		return l.meter.NewGrouped(&groups)
	}
	v, fault := l.meter.NewMap(keys, gathered.items)
	if fault == nil && v.Len() < len(keys) {
		first, second := firstRepeat(keys)
		fault = value.Faultf(lang.CodeDuplicateKey, "Duplicate key",
			"Two items give the key %s. Choose keys that differ, or put ... after the value to gather such items in lists.",
			text.Quote(keys[first])).Blame(gathered.keys[second]).At(l.key.at)
		if cell, found := gathered.keys[first].Cell(); found {
			fault.Related = []lang.Related{{Message: "first given here", Range: cell}}
		}
	}
	return v, fault
}

// splat is list[*].name, a for expression by another spelling. What is not a list counts as a list
// of one, and null as none.
func (c *compiler) splat(x *hclsyntax.SplatExpr) node {
	source, meter := c.expr(x.Source), c.meter
	l := &loop{meter: meter, binding: &binding{symbol: x.Item}, collection: source, at: rangeOf(x)}
	l.collection.run = func() (value.Value, *value.Fault) {
		switch v, fault := source.run(); {
		case fault != nil || v.IsSequence() || v.Kind() == value.Unknown:
			return v, fault
		case v.Kind() == value.Null:
			return meter.NewList(nil)
		case v.AsTable() != nil:
			return failed(v.Invalid("Splat of a table",
				"%v is a map of rows, and [*] goes through lists. Write values(%[1]v)[*] instead.", v), source.at)
		default:
			return meter.NewList([]value.Value{v})
		}
	}
	var uses []*binding
	l.item = c.body(l.binding, x.Each, &uses)
	n := node{uses: union(source.uses, uses), run: l.run}
	l.collection.run = remembered(l.collection, n.depth())
	return n
}

func (c *compiler) splatItem(x *hclsyntax.AnonSymbolExpr) node {
	for _, b := range slices.Backward(c.loops) {
		if b.symbol == x {
			return b.read(&b.value)
		}
	}
	return constant(value.OfUnknown())
}
