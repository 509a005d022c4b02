package funcs

import (
	"slices"

	"github.com/blm-lang/blmc/checker/internal/order"
	"github.com/blm-lang/blmc/checker/internal/value"
	"github.com/blm-lang/blmc/internal/indexes"
)

func listFunctions() []Function {
	return []Function{
		define("alltrue", seeking(false), sequence("list")),
		define("anytrue", seeking(true), sequence("list")),
		define("chunklist", chunkList, sequence("list"), whole("size")).structural(),
		define("coalesce", coalesce, anything("values").oneOrMore()).structural(),
		define("coalescelist", coalesceList, anything("lists").oneOrMore()).structural(),
		define("compact", compact, sequence("list")),
		define("concat", concat, list("lists").oneOrMore()).structural(),
		define("contains", contains, sequence("list"), anything("value")),
		define("distinct", distinct, sequence("list")),
		define("element", element, list("list"), whole("index")).structural(),
		define("flatten", flatten, sequence("list")).structural(),
		define("index", index, list("list"), anything("value")),
		define("length", length, anything("value")).structural(),
		define("matchkeys", matchKeys, sequence("values"), sequence("keys"), sequence("wanted")),
		define("one", one, sequence("list")).structural(),
		define("reverse", reverse, sequence("list")).structural(),
		define("slice", slice, list("list"), whole("start"), whole("end")).structural(),
		define("sort", sortStrings, sequence("list")),
	}
}

// seeking returns a function that gives the sought truth if any item has it. Null counts as false.
func seeking(sought bool) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) {
		found := false
		for _, item := range c.Args[0].Items() {
			truth, fault := false, c.Spend(2)
			if fault == nil && item.Kind() != value.Null {
				truth, fault = item.AsBool()
			}
			if fault != nil {
				return value.Value{}, c.blame(0, fault)
			}
			found = found || truth == sought
		}
		return value.OfBool(found == sought), nil
	}
}

func chunkList(c *Call) (value.Value, *value.Fault) {
	items, size := c.Args[0].Items(), c.whole(1)
	if size < 0 {
		return c.reject(1, "The size cannot be negative.")
	}
	if size == 0 {
		size = max(1, len(items))
	}
	var chunks []value.Value
	for part := range slices.Chunk(items, size) {
		chunk, fault := c.NewList(part)
		if fault != nil {
			return value.Value{}, fault
		}
		chunks = append(chunks, chunk)
	}
	return c.NewList(chunks)
}

// coalesce skips empty strings as well as nulls.
func coalesce(c *Call) (value.Value, *value.Fault) {
	for i, arg := range c.Args {
		if arg.Kind() != value.Null && (arg.Kind() != value.String || c.text(i) != "") {
			return arg, nil
		}
	}
	if c.EndsWithEmptyText {
		return value.OfString(""), nil
	}
	return c.reject(0, `Every argument is null or empty. End them with a fallback: 0 for a number, or "" for text.`)
}

func coalesceList(c *Call) (value.Value, *value.Fault) {
	for i, arg := range c.Args {
		if arg.Kind() != value.Null && arg.Kind() != value.List {
			return value.Value{}, c.blame(i, arg.Wanted("a list"))
		}
		if arg.Kind() == value.List && arg.Len() > 0 {
			return arg, nil
		}
	}
	return c.fail("Every list is empty.")
}

func compact(c *Call) (value.Value, *value.Fault) {
	if fault := c.SpendItems(c.Args[0].Weight()); fault != nil {
		return value.Value{}, fault
	}
	var kept []value.Value
	for _, item := range c.Args[0].Items() {
		if item.Kind() == value.Null {
			continue
		}
		item, fault := item.ToString()
		if fault != nil {
			return value.Value{}, c.blame(0, fault)
		}
		if s, _ := item.AsString(); s != "" {
			kept = append(kept, item)
		}
	}
	return c.NewList(kept)
}

func concat(c *Call) (value.Value, *value.Fault) {
	items, fault := c.allItems()
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewList(items)
}

// allItems returns the items of all the arguments, which are sequences.
func (c *Call) allItems() ([]value.Value, *value.Fault) {
	count := 0
	for _, arg := range c.Args {
		count += arg.Len()
	}
	if fault := c.SpendItems(count); fault != nil {
		return nil, fault
	}
	items := make([]value.Value, 0, count)
	for _, arg := range c.Args {
		items = append(items, arg.Items()...)
	}
	return items, nil
}

func contains(c *Call) (value.Value, *value.Fault) {
	i, fault := c.IndexOf(c.Args[0], c.Args[1])
	return value.OfBool(i >= 0), fault
}

func index(c *Call) (value.Value, *value.Fault) {
	i, fault := c.IndexOf(c.Args[0], c.Args[1])
	if fault == nil && i < 0 {
		return c.reject(1, "The list does not hold %v.", c.Args[1])
	}
	return value.OfInt(i), fault
}

func distinct(c *Call) (value.Value, *value.Fault) {
	unified, fault := c.Unify(c.Args[0])
	if fault != nil {
		return value.Value{}, c.blame(0, fault)
	}
	return c.Distinct(unified)
}

// element wraps around, in both directions.
func element(c *Call) (value.Value, *value.Fault) {
	n := c.Args[0].Len()
	if n == 0 {
		return c.reject(0, "The list is empty.")
	}
	return c.Args[0].At((c.whole(1)%n + n) % n), nil
}

func flatten(c *Call) (value.Value, *value.Fault) {
	// Counting first refuses a list that is large only by sharing, before any of it is built.
	count, fault := countLeaves(c.Meter, c.Args[0])
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewList(appendLeaves(make([]value.Value, 0, count), c.Args[0]))
}

func countLeaves(meter *value.Meter, v value.Value) (int, *value.Fault) {
	if v.Kind() == value.Unknown { // it might be a list of any length
		return 0, v.Wanted("known")
	}
	if fault := meter.SpendItems(1); fault != nil || !v.IsSequence() {
		return 1, fault
	}
	total := 0
	for _, item := range v.Items() {
		count, fault := countLeaves(meter, item)
		if fault != nil {
			return 0, fault
		}
		total += count
	}
	return total, nil
}

func appendLeaves(leaves []value.Value, v value.Value) []value.Value {
	if !v.IsSequence() {
		return append(leaves, v)
	}
	for _, item := range v.Items() {
		leaves = appendLeaves(leaves, item)
	}
	return leaves
}

func length(c *Call) (value.Value, *value.Fault) {
	switch arg := c.Args[0]; {
	case arg.IsCollection():
		return value.OfInt(arg.Len()), nil
	case arg.Kind() == value.String:
		count, fault := c.characters(c.text(0))
		return value.OfInt(count), fault
	default:
		return value.Value{}, c.blame(0, arg.Wanted("text, a list or a map"))
	}
}

func matchKeys(c *Call) (value.Value, *value.Fault) {
	if c.Args[0].Len() != c.Args[1].Len() {
		return c.reject(1, "There are %d keys for %d values.", c.Args[1].Len(), c.Args[0].Len())
	}
	keys, wanted, fault := c.unifyKeys()
	if fault != nil {
		return value.Value{}, c.blame(2, fault)
	}
	var matching []value.Value
	for i, key := range keys {
		at, fault := c.IndexOf(wanted, key)
		if fault == nil {
			fault = c.SpendItems(1)
		}
		if fault != nil {
			return value.Value{}, fault
		}
		if at >= 0 {
			matching = append(matching, c.Args[0].At(i))
		}
	}
	return c.NewList(matching)
}

// unifyKeys brings the keys of matchkeys and the list of those wanted to one type, so that 1 matches "1".
func (c *Call) unifyKeys() (keys []value.Value, wanted value.Value, fault *value.Fault) {
	count := c.Args[1].Len()
	if fault := c.SpendItems(count + c.Args[2].Len()); fault != nil {
		return nil, value.Value{}, fault
	}
	all, fault := c.NewList(slices.Concat(c.Args[1].Items(), c.Args[2].Items()))
	if fault != nil {
		return nil, value.Value{}, fault
	}
	all, fault = c.Unify(all)
	if fault != nil {
		return nil, value.Value{}, fault
	}
	wanted, fault = c.NewList(all.Items()[count:])
	return all.Items()[:count], wanted, fault
}

func one(c *Call) (value.Value, *value.Fault) {
	switch n := c.Args[0].Len(); n {
	case 0:
		return value.Value{}, nil
	case 1:
		return c.Args[0].At(0), nil
	default:
		return c.reject(0, "The list may have one item at most, but has %d.", n)
	}
}

func reverse(c *Call) (value.Value, *value.Fault) {
	items, fault := c.allItems()
	if fault != nil {
		return value.Value{}, fault
	}
	slices.Reverse(items)
	return c.NewList(items)
}

func slice(c *Call) (value.Value, *value.Fault) {
	items := c.Args[0].Items()
	start, end := c.whole(1), c.whole(2)
	switch {
	case end < 0 || end > len(items):
		return c.reject(2, "The end must be from 0 to %d, the length of the list.", len(items))
	case start < 0 || start > end:
		return c.reject(1, "The start must be from 0 to %d, the end.", end)
	}
	return c.NewList(items[start:end:end])
}

// sortStrings sorts as text, numbers too.
func sortStrings(c *Call) (value.Value, *value.Fault) {
	const stepsPerWeight = 10
	texts, fault := c.texts(0)
	if fault == nil {
		fault = c.Spend(stepsPerWeight * c.Args[0].Weight())
	}
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewStrings(indexes.Pick(texts, order.Of(texts, "")))
}
