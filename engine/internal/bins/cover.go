package bins

import (
	"cmp"
	"math"
	"slices"
)

// cover gives each bin one of its listed fillings, no two of which share an item. It always decides
// the bin or the item that has the fewest fillings left.
type cover struct {
	*listing
	node   *node
	layout *layout
	value  int64   // of the relaxation
	prices []int64 // by position in the layout: what leaving the item out loses
	empty  []int64 // by class: how many of its bins have no filling yet
	chosen []filling
	least  []allowance // by class: the least that one of its fillings uses
}

// coverAll searches all of a node, unless that is too much work. It reports whether it did.
func (w *worker) coverAll(n *node, l *layout, r *relaxation) bool {
	const work = 1 << 20 // about that of pricing a node
	if len(l.items) > mostListedItems {
		return false
	}
	t := w.newListing(n, l, r, work)
	if !t.list(l, r, t.allowance) {
		return false
	}
	c := &cover{listing: t, node: n, layout: l, value: r.value, least: make([]allowance, len(l.classes))}
	for _, item := range l.items {
		price := r.prices[item]
		if n.must[item] {
			price = math.MaxInt64
		}
		c.prices = append(c.prices, price)
	}
	for _, class := range l.classes {
		c.empty = append(c.empty, int64(len(class.places)))
	}
	slices.SortFunc(t.fillings, func(a, b filling) int {
		byUse := cmp.Or(cmp.Compare(a.uses.loss, b.uses.loss), cmp.Compare(a.uses.waste, b.uses.waste))
		return cmp.Or(byUse, cmp.Compare(a.first, b.first))
	})
	w.work += 100 * int64(len(t.fillings))
	return c.search(t.fillings, itemSet{}, allowance{})
}

// left returns the allowance less what is used. The gap shrinks whenever a better packing is found.
func (c *cover) left(used allowance) allowance {
	return allowance{c.value - c.target*c.scale, c.allowance.waste}.less(used, 1)
}

// search goes on from the chosen fillings, given the items that are decided and the fillings that
// hold none of those. It reports false if it ran out of work.
func (c *cover) search(fillings []filling, decided itemSet, used allowance) bool {
	if c.work += int64(20*len(fillings) + 4*len(c.prices) + 100); c.work > c.deadline {
		return false
	}
	spare, isPossible := c.spare(fillings, c.left(used))
	if !isPossible {
		return true
	}
	var ofItem [mostListedItems]int32
	ofClass := make([]int32, len(c.empty))
	fillings = slices.DeleteFunc(fillings, func(f filling) bool { return !spare.covers(f.uses.less(c.least[f.class], 1)) })
	for i := range fillings {
		fillings[i].items.tally(&ofItem)
		ofClass[fillings[i].class]++
	}
	for i, price := range c.prices {
		if ofItem[i] > 0 || decided.has(i) {
			continue
		}
		if price > spare.loss {
			return true
		}
		decided = decided.with(i)
		used.loss += price
		spare.loss -= price
	}
	if len(fillings) == 0 {
		c.offerChosen()
		return true
	}
	item, class := c.scarcest(&ofItem, ofClass, spare.loss)
	var others []filling
	for i, f := range fillings {
		if item >= 0 && !f.items.has(item) || item < 0 && int(f.class) != class {
			continue
		}
		c.empty[f.class]--
		others = others[:0]
		for j := range fillings {
			// With a class to decide, its earlier fillings have been tried in every one of its bins.
			g := &fillings[j]
			isUntried := item >= 0 || j >= i
			hasBin := g.class != f.class || c.empty[f.class] > 0 && isUntried
			if hasBin && !g.items.meets(f.items) {
				others = append(others, *g)
			}
		}
		c.work += int64(3 * len(fillings))
		c.chosen = append(c.chosen, f)
		isDone := c.search(others, decided.plus(f.items), used.less(f.uses, -1))
		c.chosen = c.chosen[:len(c.chosen)-1]
		c.empty[f.class]++
		if !isDone {
			return false
		}
	}
	return true
}

// spare returns what is left once every empty bin has used the least that it can, or false if that is too much.
func (c *cover) spare(fillings []filling, left allowance) (allowance, bool) {
	for class := range c.least {
		c.least[class] = allowance{math.MaxInt64, math.MaxInt64}
	}
	for i := range fillings {
		least, uses := &c.least[fillings[i].class], fillings[i].uses
		*least = allowance{min(least.loss, uses.loss), min(least.waste, uses.waste)}
	}
	for class, bins := range c.empty {
		if bins == 0 {
			continue
		}
		if !left.covers(c.least[class]) {
			return left, false
		}
		left = left.less(c.least[class], bins)
	}
	return left, left.covers(allowance{})
}

// scarcest returns the class, or else the item that cannot be left out, that has the fewest fillings. The other is -1.
func (c *cover) scarcest(ofItem *[mostListedItems]int32, ofClass []int32, spareLoss int64) (item, class int) {
	item, class = -1, -1
	fewest := int32(math.MaxInt32)
	for k, count := range ofClass {
		if count > 0 && count < fewest {
			class, fewest = k, count
		}
	}
	for i, price := range c.prices {
		if ofItem[i] > 0 && price > spareLoss && ofItem[i] < fewest {
			item = i
			class = -1
			fewest = ofItem[i]
		}
	}
	return item, class
}

func (c *cover) offerChosen() {
	packed, filled := c.node.clone(), make([]int, len(c.empty))
	for _, f := range c.chosen {
		for _, position := range c.positionsOf(f) {
			c.put(packed, c.layout.classes[f.class].places[filled[f.class]][position])
		}
		filled[f.class]++
	}
	c.offer(packed)
}
