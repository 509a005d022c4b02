package limits

import (
	"cmp"
	"slices"
)

// table is what a pass finds for a node.
//
// The rules that drop states are argued for one selection: of those of interest, the one with the
// most profit, then the least cost, then the fewest elements. No other state beats a part of it.
type table struct {
	states  []state
	cut     float64 // the least loss of anything that was dropped only for lack of width
	least   float64 // of the cut and the states
	thinned int64   // the profit that thinning may have given up
}

// isExact reports whether the table holds the node's part of the best selection.
func (t table) isExact() bool { return t.cut == infinity && t.thinned == 0 }

// passing is the settings of the present pass.
type passing struct {
	passes    int   // so far
	width     int   // the most states that a list keeps, beside its leaders
	thinnable int64 // the profit that thinning may give up in all
	grain     int64 // and in one merge
	onlySmall bool  // only small groups are tabulated
	tries     int   // how many more of those may fail than succeed
}

// pass builds every table with lists of at most the given width.
func (s *solver) pass(width int) {
	if !s.goesOn() {
		return
	}
	s.width, s.passes = width, s.passes+1
	s.thinnable = min(s.thinnable, s.Tolerance(s.bound)/4)
	s.grain = s.thinnable / int64(s.priced.menus+s.priced.nodes)
	t := s.visit(s.root, s.gap(), false)
	if s.isFound {
		clear(s.best)
		s.mark(s.found, s.best)
		s.found, s.isFound = 0, false
	}
	switch {
	case s.err != nil:
	case s.exhausted:
		s.tighten(s.profit, 0)
	default:
		s.tighten(s.boundAfter(t.cut), t.thinned)
		if t.cut == infinity {
			s.thinnable /= 2 // if this pass was not the last, only thinning was in the way
		}
		s.compact(0, s.eachTrail)
		s.recount()
		s.sharpen()
	}
}

// smallGroup is the most elements that a small group holds.
const smallGroup = 40

// tabulateSmallGroups tries wide lists on the small groups alone. Their relaxations are the weakest,
// so that many of them put all prices wrong, and their whole tables are cheap.
func (s *solver) tabulateSmallGroups(allowed float64) {
	s.width = 2048
	s.grain = 0
	s.onlySmall = true
	s.tries = 8
	s.visit(s.root, allowed, false)
	s.onlySmall = false
	if s.exhausted {
		s.tighten(s.profit, 0)
	}
}

func (s *solver) eachTrail(visit func(*trail)) {
	s.root.walk(func(n *node) {
		visit(&n.fixed.trail)
		for _, m := range n.menus {
			trailsOf(m.choices)(visit)
		}
	})
}

// recount measures the memory that stays between passes, and reports whether the solve may go on.
func (s *solver) recount() bool {
	const perElement, perNode, perMenu = 30 + 2*stateSize, 200, 40 + partSize
	now := s.root.size()
	states := now.choices
	for _, buffer := range s.scratch.free {
		states += cap(buffer)
	}
	s.held = 0
	if s.pool != nil {
		s.hold(len(s.Elements) * (len(s.pool.entries) + len(s.pool.seen)/8))
	}
	tree := perElement*len(s.Elements) + perNode*now.nodes + perMenu*now.menus
	return s.hold(tree + stateSize*states + linkSize*cap(s.links))
}

// visit returns the table of a node whose contents may lose so much. On the way it replaces the
// subgroups whose tables are exact, and drops the choices that lose too much.
// The table keeps different counts apart only if byCount.
func (s *solver) visit(n *node, allowed float64, byCount bool) table {
	isSmall := s.onlySmall && s.tries > 0 && n != s.root && len(n.children) == 0 && len(n.menus) <= smallGroup
	in := s.visitChildren(n, allowed)
	s.exhausted = s.exhausted || in.known > allowed
	if s.exhausted || s.err != nil {
		return table{}
	}
	s.dropChoices(n, allowed-in.known)
	if s.onlySmall && !isSmall {
		return table{cut: in.known, least: in.known}
	}
	t := s.combine(n, slices.Concat(n.menus, in.inexact), allowed, byCount)
	if s.err != nil {
		return table{} // half a table would pass for one with nothing in it
	}
	if isSmall && t.isExact() {
		s.tries++
	} else if isSmall {
		s.tries--
	}
	for _, m := range in.inexact {
		s.hold(-len(m.choices) * stateSize)
	}
	t.cut, t.thinned = min(t.cut, in.known+in.beyond+in.cut), t.thinned+in.thinned
	t.least = min(t.cut, leastLoss(t.states))
	n.least = max(n.least, in.known)
	// A thinned table holds only a stand-in for the best selection, so later passes cannot rely on it.
	if t.thinned == 0 {
		s.exhausted = t.least == infinity
		t.least = max(t.least, n.least)
		n.least = t.least
	}
	// A thinned table may be empty. Any least loss is then true of it. An infinite one would make
	// the sums above it undefined, so it is capped just beyond what is allowed.
	t.least = min(t.least, max(allowed, 0)+1)
	return t
}

// contents is what a pass finds inside a node.
type contents struct {
	inexact []menu  // the tables of the subgroups that remain
	known   float64 // what the best selection must lose there
	beyond  float64 // what this pass adds to that
	cut     float64 // the least that a state cut from one of the tables adds to both
	thinned int64
}

func (s *solver) visitChildren(n *node, allowed float64) contents {
	in := contents{known: n.fixed.loss, cut: infinity}
	for _, m := range n.menus {
		in.known += leastLoss(m.choices)
	}
	for _, child := range n.children {
		in.known += child.least
	}
	n.children = slices.DeleteFunc(n.children, func(child *node) bool {
		if s.err != nil || s.exhausted {
			return false
		}
		others := in.known - child.least
		t := s.visit(child, allowed-others, n.counted)
		in.known = others + child.least
		in.beyond = in.beyond + t.least - child.least
		in.thinned += t.thinned
		m := menu{choices: t.states, relaxed: child.relaxed}
		if t.isExact() {
			n.menus, *child = append(n.menus, m), node{}
			return true
		}
		s.noteUnspent(child, t)
		in.inexact, in.cut = append(in.inexact, m), min(in.cut, t.cut-t.least)
		return false
	})
	return in
}

// noteUnspent corrects the relaxation, in which a group spends its whole limit where its best state
// does not. Over many groups that adds up, and would set the prices above them too high.
func (s *solver) noteUnspent(n *node, t table) {
	if len(n.children) > 0 || len(t.states) == 0 || s.width != narrowest*growth {
		return
	}
	best := slices.MinFunc(t.states, func(a, b state) int { return cmp.Compare(a.loss, b.loss) })
	if unspent := max(0, int64(n.relaxed.Cost)-best.cost); unspent != n.unspent && n.markup.Cost*s.typicalCost > s.tie {
		n.unspent = unspent
		s.corrections++
	}
}

// dropChoices drops the choices that lose more than so much above the best of their menu.
func (s *solver) dropChoices(n *node, spare float64) {
	kept := n.menus[:0]
	for _, m := range n.menus {
		most := leastLoss(m.choices) + spare
		m.choices = slices.DeleteFunc(m.choices, func(c state) bool { return c.loss > most })
		if len(m.choices) == 1 {
			s.fix(n, m.choices[0])
		} else {
			kept = append(kept, m)
		}
	}
	clear(n.menus[len(kept):])
	n.menus = kept
}
