package lsp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/report"
	"github.com/blm-lang/blmc/internal/source/configs"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// An element with options has an entry in the model for each. Here it goes by the first of them.

// instances returns the elements of a block, or only the one with a key, given in its brackets.
func instances(model *lang.Model, d *declaration, key string) (firsts []int) {
	one, err := configs.ParseAddress("element." + d.Name + key)
	takesAll := key == "" || err != nil
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		if address := model.Elements[first].Address; address.Name == d.Name && (takesAll || address == one.Steps[0]) {
			firsts = append(firsts, first)
		}
	}
	return firsts
}

func (f figures) row(first int) measure.Row {
	if f.selection == nil {
		return measure.NewRow(f.model, first, lang.Number{})
	}
	return f.selection.RowOfElement(first)
}

func (f figures) selected(first int) bool { return f.row(first).Selected() }

func (f figures) element(first int) string {
	row := f.row(first)
	line := fmt.Sprintf("%s: cost %s, %s", f.code(row.Address()), f.cost(row.Cost), f.profit(row.Profit))
	if _, end := f.model.Entries(first); !row.Selected() && end-first > 1 {
		line += " for the first of " + text.Count(end-first, "option")
	}
	switch choice := report.ChoiceOf(row).String(); {
	case f.answer == nil:
	case !row.Selected():
		line += ", " + f.strong("not selected")
	case choice != "":
		line += ", " + f.strong("selected") + ": " + f.text(choice)
	default:
		line += ", " + f.strong("selected")
	}
	switch {
	case row.Element.IsRequired():
		line += " (required)"
	case report.IsExcluded(f.model, first):
		line += " (excluded)"
	}
	return line
}

func (f figures) elements(firsts []int, title string) []string {
	if len(firsts) == 1 {
		return append([]string{f.element(firsts[0])}, f.links(firsts[0])...)
	}
	chosen := slices.DeleteFunc(slices.Clone(firsts), func(first int) bool { return !f.selected(first) })
	title += ": " + text.Count(len(firsts), "element")
	if f.answer != nil {
		title += ", " + figure.Whole(len(chosen)) + " selected"
	}
	return listing(title, append(chosen, slices.DeleteFunc(firsts, f.selected)...), f.element)
}

// links says which elements one element is tied to, in either direction.
func (f figures) links(first int) (paragraphs []string) {
	written := [...]string{
		lang.Requires: "Requires", lang.RequiresAny: "Requires one of", lang.Conflicts: "Conflicts with",
		lang.After: "Comes after",
	}
	received := [...]string{
		lang.Requires: "Required by", lang.RequiresAny: "Can meet the needs of", lang.Conflicts: "Conflicts with",
		lang.After: "Comes before",
	}
	firstOf := func(entry int32) int {
		first, _ := f.model.Entries(int(entry))
		return first
	}
	others := map[string][]int{}
	for _, link := range f.model.Links {
		for _, other := range link.Others {
			if from, to := firstOf(link.Element), firstOf(other); from == first {
				others[written[link.Kind]] = append(others[written[link.Kind]], to)
			} else if to == first {
				others[received[link.Kind]] = append(others[received[link.Kind]], from)
			}
		}
	}
	for _, relation := range slices.Sorted(maps.Keys(others)) {
		elements := slices.Compact(slices.Sorted(slices.Values(others[relation])))
		names := text.ListOf(elements, mostListed, func(e int) string { return f.code(f.model.Elements[e].String()) })
		paragraphs = append(paragraphs, relation+" "+names+".")
	}
	return paragraphs
}

// option lists the values that an option has in its block, and how many elements are selected with each.
func (f figures) option(d *declaration, title string) []string {
	counts := map[string]int{}
	for entry := range f.model.Elements {
		e := &f.model.Elements[entry]
		if e.Address.Name != d.parent.Name || e.Option == nil {
			continue
		}
		if i := slices.IndexFunc(e.Option.Keys, func(key lang.Label) bool { return key.Name == d.Name }); i >= 0 {
			selected := 0
			if f.selection != nil && f.selection.In[entry] {
				selected = 1
			}
			counts[e.Option.Keys[i].Value] += selected
		}
	}
	values := slices.SortedFunc(maps.Keys(counts), text.CompareNaturally)
	return f.tally(title, "value", values, func(i int) int { return counts[values[i]] }, "selected")
}

// timeline lists the periods, and how many elements run in each.
func (f figures) timeline(title string) []string {
	if f.model.Timeline == nil {
		return []string{title}
	}
	periods := f.model.Timeline.Periods
	running := func(period int) (count int) {
		for row := range measure.Rows(f.model, *f.answer) {
			if span, onTimeline := row.Span(); onTimeline && span.First <= period && period <= span.Last {
				count++
			}
		}
		return count
	}
	return f.tally(title, "period", periods, running, "running")
}

// tally lists some names, each with a count of elements once there is a selection.
func (f figures) tally(title, noun string, names []string, count func(int) int, counted string) []string {
	places := make([]int, len(names))
	for i := range places {
		places[i] = i
	}
	return listing(title+": "+text.Count(len(names), noun), places, func(i int) string {
		parts := []string{f.text(names[i])}
		if f.answer != nil {
			parts = append(parts, figure.Whole(count(i))+" "+counted)
		}
		return strings.Join(parts, ": ")
	})
}
