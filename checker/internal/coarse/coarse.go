// Package coarse sees a model as whole elements, so that the checks which need no search speak of
// elements and not of options.
//
// Each element becomes one that is simply in or out. It costs as much as its cheapest option with the fewest units,
// lies in the smallest group that holds all its options, and has the links that all its options have. A group that
// holds only some options of an element loses its min. So every selection of the model is still one of the coarse
// model, at no higher cost, and what is impossible there is impossible in the model.
package coarse

import (
	"slices"

	"github.com/blm-lang/blmc/lang"
)

// View is a model as whole elements. For a model without options and units it is that model itself.
type View struct {
	*lang.Model             // without constraints, which are read from Fine
	Fine        *lang.Model // with an entry for each option
	// Stranded gives, by first entry, why the model's own arguments leave an element no option.
	// It lacks the elements that are excluded as a whole.
	Stranded map[int32][]lang.Bar

	// All of these are nil where the two models are one.
	owners []int32 // by entry: its element
	firsts []int32 // by element: its first entry
	usable []bool  // by entry: nothing about its own element keeps it out
	counts []int32 // by element: how many of its entries are usable
}

// OfPlain returns the view of a model without options and units, which is that model itself.
func OfPlain(model *lang.Model) *View { return &View{Model: model, Fine: model} }

// Of returns the view of a model whose groups are a tree.
func Of(model *lang.Model, stranded map[int32][]lang.Bar) *View {
	v := &View{Fine: model, Stranded: stranded}
	v.Model = &lang.Model{Budget: model.Budget, Groups: slices.Clone(model.Groups), Timeline: model.Timeline}
	for g := range v.Groups {
		v.Groups[g].Members = nil
	}
	v.Elements = make([]lang.Element, 0, countElements(model))
	v.owners, v.usable = make([]int32, len(model.Elements)), make([]bool, len(model.Elements))
	for first, end := 0, 0; first < len(model.Elements); first = end {
		_, end = model.Entries(first)
		v.addElement(first, end)
	}
	for i := range model.Links {
		v.addLink(&model.Links[i])
	}
	return v
}

func countElements(model *lang.Model) (count int) {
	for entry := 0; entry < len(model.Elements); _, entry = model.Entries(entry) {
		count++
	}
	return count
}

// IsExact reports whether the view is the model itself.
func (v *View) IsExact() bool { return v.owners == nil }

// Owner returns the element that an entry belongs to.
func (v *View) Owner(entry int32) int32 {
	if v.IsExact() {
		return entry
	}
	return v.owners[entry]
}

// EntriesOf returns the range of Fine.Elements that holds an element's options.
func (v *View) EntriesOf(element int32) (first, end int32) {
	if v.IsExact() {
		return element, element + 1
	}
	from, to := v.Fine.Entries(int(v.firsts[element]))
	return int32(from), int32(to)
}

// IsUsable reports whether an entry could be selected, as far as the arguments of its own element go.
func (v *View) IsUsable(entry int32) bool {
	if v.IsExact() {
		return !v.Fine.Elements[entry].Excluded
	}
	return v.usable[entry]
}

// Choices returns how many of an element's entries are usable.
func (v *View) Choices(element int32) int32 {
	switch {
	case !v.IsExact():
		return v.counts[element]
	case v.Elements[element].Excluded:
		return 0
	}
	return 1
}

// Count returns how many elements have a usable entry among some that ascend.
func (v *View) Count(entries []int32) (count int) {
	latest := int32(-1)
	for _, entry := range entries {
		if owner := v.Owner(entry); v.IsUsable(entry) && owner != latest {
			count, latest = count+1, owner
		}
	}
	return count
}

func (v *View) addElement(first, end int) {
	entries, element := v.Fine.Elements[first:end], int32(len(v.Elements))
	fixed := slices.IndexFunc(entries, func(e lang.Element) bool { return e.Required })
	whole, choices := entries[0], int32(0)
	for i := range entries {
		e := &entries[i]
		fewest, most := e.UnitRange()
		v.owners[first+i] = element
		if e.Excluded || most.Cmp(fewest) < 0 || fixed >= 0 && i != fixed {
			continue
		}
		v.usable[first+i] = true
		if cost := e.CostFor(fewest); choices == 0 || cost.Cmp(whole.Cost) < 0 {
			whole = *e
			whole.Cost = cost
		}
		choices++
	}
	whole.Required, whole.Excluded = fixed >= 0 || whole.IsRequired(), choices == 0
	whole.Option, whole.Units = nil, nil
	if bars, isStranded := v.Stranded[int32(first)]; isStranded && choices == 0 {
		whole.Option = &lang.Option{First: element, Count: 1, None: true, Bars: bars}
	}
	whole.Group = v.place(first, end, whole.Group)
	for g := int(whole.Group); g != lang.NoGroup; g = v.Groups[g].Parent {
		v.Groups[g].Members = append(v.Groups[g].Members, element)
	}
	v.Elements = append(v.Elements, whole)
	v.firsts = append(v.firsts, int32(first))
	v.counts = append(v.counts, choices)
}

// place returns the smallest group around a given one that holds all the usable entries in a range.
// It takes the min from each group that holds only some.
func (v *View) place(first, end int, group int32) int32 {
	common := int(group)
	for entry := first; entry < end; entry++ {
		if !v.usable[entry] {
			continue
		}
		// A parent has an earlier index, so of two different groups the later one does not hold the other.
		for g := int(v.Fine.Elements[entry].Group); g != common; {
			if g > common {
				v.Groups[g].Min = 0
				g = v.Groups[g].Parent
			} else {
				v.Groups[common].Min = 0
				common = v.Groups[common].Parent
			}
		}
	}
	return int32(common)
}

// addLink keeps a link if every usable option of its element has it.
func (v *View) addLink(link *lang.Link) {
	element, holding := v.owners[link.Element], int32(0)
	for _, holder := range link.Holders() {
		if v.usable[holder] {
			holding++
		}
	}
	if holding == 0 || holding < v.counts[element] {
		return
	}
	var others []int32
	for _, entry := range link.Others {
		if other := v.owners[entry]; len(others) == 0 || others[len(others)-1] != other {
			others = append(others, other)
		}
	}
	locate := func(int) lang.Range { return link.Range() }
	v.Links = append(v.Links, lang.Link{Kind: link.Kind, Element: element, Others: others, Locate: locate})
}
