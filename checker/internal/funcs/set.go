package funcs

import "github.com/blm-lang/blmc/checker/internal/value"

func setFunctions() []Function {
	inBoth := func(inA, inB bool) bool { return inA && inB }
	inFirstOnly := func(inA, inB bool) bool { return inA && !inB }
	inOneOnly := func(inA, inB bool) bool { return inA != inB }
	return []Function{
		define("setintersection", combining(inBoth), sequence("sets").oneOrMore()),
		define("setproduct", setProduct, sequence("first"), sequence("others").oneOrMore()),
		define("setsubtract", combining(inFirstOnly), sequence("set"), sequence("unwanted")),
		define("setsymmetricdifference", combining(inOneOnly), sequence("sets").oneOrMore()),
		define("setunion", setUnion, sequence("sets").oneOrMore()),
	}
}

func setUnion(c *Call) (value.Value, *value.Fault) {
	items, fault := c.allItems()
	if fault != nil {
		return value.Value{}, fault
	}
	return c.NewSet(items)
}

// combining returns a function that folds its sets from the left, keeping the items that pass a test.
func combining(keep func(inA, inB bool) bool) func(*Call) (value.Value, *value.Fault) {
	return func(c *Call) (value.Value, *value.Fault) {
		sets, fault := c.setsOfOneType()
		if fault != nil {
			return value.Value{}, fault
		}
		result := sets[0]
		for _, next := range sets[1:] {
			kept, fault := c.filter(nil, result, next, keep(true, true), keep(true, false))
			if fault == nil {
				kept, fault = c.filter(kept, next, result, false, keep(false, true))
			}
			if fault == nil {
				result, fault = c.NewSet(kept)
			}
			if fault != nil {
				return value.Value{}, fault
			}
		}
		return result, nil
	}
}

func (c *Call) setsOfOneType() ([]value.Value, *value.Fault) {
	items, fault := c.allItems()
	if fault != nil {
		return nil, fault
	}
	all, fault := c.NewList(items)
	if fault == nil {
		all, fault = c.Unify(all)
	}
	sets, start := make([]value.Value, len(c.Args)), 0
	for i := 0; i < len(sets) && fault == nil; i++ {
		end := start + c.Args[i].Len()
		sets[i], fault = c.NewSet(all.Items()[start:end])
		start = end
	}
	return sets, fault
}

// filter appends those items of a set that are shared with the other, or not shared, as asked.
func (c *Call) filter(kept []value.Value, set, other value.Value, shared, unshared bool) ([]value.Value, *value.Fault) {
	if !shared && !unshared {
		return kept, nil
	}
	for _, item := range set.Items() {
		at, fault := c.IndexOf(other, item)
		if fault != nil {
			return nil, fault
		}
		if at >= 0 && shared || at < 0 && unshared {
			kept = append(kept, item)
		}
	}
	return kept, c.SpendItems(set.Len())
}

// setProduct gives a list, in order, unless one of its arguments is a set.
func setProduct(c *Call) (value.Value, *value.Fault) {
	count, anySet := 1, false
	for i := range c.Args {
		var fault *value.Fault
		c.Args[i], fault = c.Unify(c.Args[i])
		if fault != nil {
			return value.Value{}, c.blame(i, fault)
		}
		count = min(count*c.Args[i].Len(), value.MaxGenerated+1)
		anySet = anySet || c.Args[i].Kind() == value.Set
	}
	fault := c.SpendGenerated(count)
	if fault == nil {
		fault = c.SpendItems(count * len(c.Args))
	}
	if fault != nil {
		return value.Value{}, fault
	}
	tuples := make([]value.Value, count)
	for i := range tuples {
		tuple := make([]value.Value, len(c.Args))
		for j, rest := len(tuple)-1, i; j >= 0; j-- {
			n := c.Args[j].Len()
			tuple[j], rest = c.Args[j].At(rest%n), rest/n
		}
		tuples[i], fault = c.NewList(tuple)
		if fault != nil {
			return value.Value{}, fault
		}
	}
	if anySet {
		return c.NewSet(tuples)
	}
	return c.NewList(tuples)
}
