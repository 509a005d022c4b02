package engine

import (
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine/internal/fold"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
)

// encoding is an instance in the form that package fold takes, in which each element is selected at most once.
//
// The copies of an element become batches of 1, 2, 4, … and a rest, some of which add up to any count.
// An element whose copies require a flag (units.go) becomes one with that flag where it can.
type encoding struct {
	fold.Instance
	source  Instance
	units   units
	batches []batch // by element of the encoding
	spans   []span  // by element of the source: the batches that hold it
	// ungrouped is 1 if a new root stands above the source's, for the elements that no group counts.
	ungrouped int
}

// batch holds so many copies of an element. Where the element has a flag, it holds that once too.
type batch struct {
	element int
	copies  int64
}

type span struct{ start, end int32 }

// encoded returns nil if it is plain that the encoding would not fold, or that it would be too large.
func (instance Instance) encoded() *encoding {
	if instance.hasTwoDemands() {
		return nil
	}
	e := &encoding{source: instance, units: instance.findUnits(), spans: make([]span, len(instance.Elements))}
	if e.units.alternatives > mostAlternatives {
		return nil
	}
	e.Instance = fold.Instance{Budget: instance.Budget, Minimize: instance.Minimize, Rows: e.rows}
	e.Elements, e.batches = make([]problem.Item, 0, len(e.spans)), make([]batch, 0, len(e.spans))
	e.addGroups()
	var useful []int64
	if e.ungrouped > 0 {
		useful = e.units.usefulCopies()
	}
	for i := range instance.Elements {
		start := int32(len(e.batches))
		switch e.units.roleOf(i) {
		case ownBatches, mergedFlag:
			e.addBatches(i, countAt(useful, i))
		case listedFlag:
			e.addAlternatives(i)
		case tiedCopies:
		}
		e.spans[i] = span{start, int32(len(e.batches))}
	}
	return e
}

// isVerbatim reports whether the batches are the elements themselves, in their order.
func (e *encoding) isVerbatim() bool {
	return e.units.roles == nil && len(e.batches) == len(e.spans) && !e.source.hasCopies()
}

// hasTwoDemands reports whether two constraints each need some of an element that has many copies.
// At most one such row folds, as a target. Asking first spares the work of encoding a large plan.
func (instance Instance) hasTwoDemands() bool {
	isOpenWithCopies := func(t Term) bool {
		e := &instance.Elements[t.Element]
		return e.Copies > 2 && !e.Excluded && t.Weight > 0
	}
	demands := 0
	for _, c := range instance.Constraints {
		if c.Min <= 0 || !slices.ContainsFunc(c.Terms, isOpenWithCopies) {
			continue
		}
		if demands++; demands == 2 {
			return true
		}
	}
	return false
}

func (e *encoding) addGroups() {
	const uncapped = math.MaxInt32
	groups := e.source.Groups
	if len(groups) == 0 {
		groups = []Group{{Cap: NoCap}}
	}
	if e.source.hasUngrouped() {
		e.Groups, e.ungrouped = append(e.Groups, fold.Group{Cap: uncapped}), 1
	}
	for g, group := range groups {
		own := fold.Group{Min: group.Min, Cap: group.Cap}
		if g > 0 {
			own.Parent = group.Parent + e.ungrouped
		}
		if group.Cap == NoCap {
			own.Cap = uncapped
		}
		e.Groups = append(e.Groups, own)
	}
}

func fateOf(e *Element) problem.Fate {
	if e.Required || e.Excluded {
		return problem.As(e.Required)
	}
	return problem.Open
}

// addBatches splits so many copies of an element, of which a merged flag is one.
func (e *encoding) addBatches(i int, left int64) {
	element := &e.source.Elements[i]
	group := element.Group + e.ungrouped
	if e.units.roleOf(i) == mergedFlag {
		group = 0
	}
	add := func(copies int64, fate problem.Fate) {
		item := problem.Item{Cost: element.Cost * copies, Profit: element.Profit * copies, Group: group, Fate: fate}
		e.Elements, e.batches = append(e.Elements, item), append(e.batches, batch{i, copies})
		left -= copies
	}
	if fate := fateOf(element); fate != problem.Open {
		add(1, fate)
	}
	if element.Excluded {
		return
	}
	for size := int64(1); left > 0; size *= 2 {
		add(min(size, left), problem.Open)
	}
}

// addAlternatives lists each count of a flag's copies as an element, in a group that allows one of them.
func (e *encoding) addAlternatives(i int) {
	flag, extra := &e.source.Elements[i], &e.source.Elements[e.units.partners[i]]
	e.Groups = append(e.Groups, fold.Group{Parent: flag.Group + e.ungrouped, Cap: 1})
	for copies := range e.units.mostAffordable(i) + 1 {
		item := problem.Item{
			Cost: flag.Cost + copies*extra.Cost, Profit: flag.Profit + copies*extra.Profit, Group: len(e.Groups) - 1,
		}
		e.Elements, e.batches = append(e.Elements, item), append(e.batches, batch{i, copies})
	}
}

// rows writes each constraint over the batches, but for the ties that the batches make needless.
func (e *encoding) rows(yield func(fold.Row) bool) {
	var terms []fold.Term
	var weights []int64 // by element, within the constraint at hand
	if e.units.alternatives > 0 {
		weights = make([]int64, len(e.spans))
	}
	for c, constraint := range e.source.Constraints {
		if e.units.isTie(c) {
			continue
		}
		terms = terms[:0]
		if weights != nil {
			terms = e.appendAlternatives(terms, constraint, weights)
		}
		for _, term := range constraint.Terms {
			if e.units.roleOf(term.Element) == listedFlag {
				continue
			}
			for k, span := e.spans[term.Element].start, e.spans[term.Element]; k < span.end; k++ {
				terms = append(terms, fold.Term{Element: int(k), Weight: term.Weight * e.batches[k].copies})
			}
		}
		if !yield(fold.Row{Terms: terms, Min: constraint.Min, Max: constraint.Max}) {
			return
		}
	}
}

// appendAlternatives weighs the alternatives of each listed flag that a constraint holds, or holds the copies of.
// The weights are all zero before and after.
func (e *encoding) appendAlternatives(terms []fold.Term, constraint Constraint, weights []int64) []fold.Term {
	for _, term := range constraint.Terms {
		weights[term.Element] = term.Weight
	}
	for _, term := range constraint.Terms {
		flag := term.Element
		if e.units.roleOf(flag) == tiedCopies {
			flag = e.units.partners[flag]
		}
		if e.units.roleOf(flag) == listedFlag {
			once, each := &weights[flag], &weights[e.units.partners[flag]]
			for k := e.spans[flag].start; k < e.spans[flag].end && (*once != 0 || *each != 0); k++ {
				terms = append(terms, fold.Term{Element: int(k), Weight: *once + *each*e.batches[k].copies})
			}
			*once, *each = 0, 0
		}
		weights[term.Element] = 0
	}
	return terms
}

func (e *encoding) decode(in []bool) amounts {
	held := make(amounts, len(e.spans))
	for k, b := range e.batches {
		if !in[k] {
			continue
		}
		switch e.units.roleOf(b.element) {
		case ownBatches:
			held[b.element] += b.copies
		case mergedFlag:
			held[e.units.partners[b.element]] += b.copies - (1 - held[b.element])
			held[b.element] = 1
		default:
			held[b.element], held[e.units.partners[b.element]] = 1, b.copies
		}
	}
	return held
}
