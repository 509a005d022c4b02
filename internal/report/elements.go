package report

import (
	"iter"
	"slices"
	"strings"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/lang"
)

// Listed returns the selected elements that a listing shows, by address. The hidden ones need all.
func (r Result) Listed(all bool) iter.Seq[measure.Row] {
	return func(yield func(measure.Row) bool) {
		for row := range r.Rows() {
			if (all || !row.Hidden()) && !yield(row) {
				return
			}
		}
	}
}

// Elements returns a row for each element, selected or not, by address. The hidden ones need all.
func (r Result) Elements(all bool) iter.Seq[measure.Row] {
	return func(yield func(measure.Row) bool) {
		for first := 0; first < len(r.Model.Elements); _, first = r.Model.Entries(first) {
			if (all || !r.Model.Elements[first].Hidden) && !yield(r.Measured.RowOfElement(first)) {
				return
			}
		}
	}
}

// Counts returns how many elements are selected, and how many there are. The hidden ones need all.
func (r Result) Counts(all bool) (selected, elements int) {
	for range r.Listed(all) {
		selected++
	}
	return selected, measure.ElementCount(r.Model, all)
}

// Size returns how many elements have an option among the members of a group or a constraint.
// The hidden ones need all.
func Size(model *lang.Model, members []int32, all bool) (size int) {
	counted := 0 // the end of the entries of the element that was counted last
	for _, entry := range members {
		if int(entry) >= counted && (all || !model.Elements[entry].Hidden) {
			_, counted = model.Entries(int(entry))
			size++
		}
	}
	return size
}

// IsExcluded reports whether every option of an entry's element is excluded.
func IsExcluded(model *lang.Model, entry int) bool {
	first, end := model.Entries(entry)
	return !slices.ContainsFunc(model.Elements[first:end], func(e lang.Element) bool { return !e.Excluded })
}

// WithoutHidden returns a difference without its hidden elements.
func WithoutHidden(d measure.Difference) measure.Difference {
	return measure.Difference{
		Add:    slices.DeleteFunc(slices.Clone(d.Add), measure.Row.Hidden),
		Drop:   slices.DeleteFunc(slices.Clone(d.Drop), measure.Row.Hidden),
		Update: slices.DeleteFunc(slices.Clone(d.Update), func(u measure.Update) bool { return u.After.Hidden() }),
	}
}

// ShortName is an element's key, or its name if it has none.
func ShortName(e *lang.Element) string {
	if e.Address.Keyed {
		return e.Address.Key
	}
	return e.Address.Name
}

// PluralNoun is what to call a model's visible elements: "projects" if all are instances of element "project".
func PluralNoun(model *lang.Model) string {
	const general = "elements"
	name, count := "", 0
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		element := &model.Elements[first]
		if element.Hidden {
			continue
		}
		if count > 0 && element.Address.Name != name {
			return general
		}
		name = element.Address.Name
		count++
	}
	isWord := len(name) > 2 && !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' })
	if count < 2 || !isWord || strings.ContainsAny(name[len(name)-1:], "fhosxyz") { // those may not just take an s
		return general
	}
	return name + "s"
}

// ElementCount words a number of the model's elements. A plan over time or with options calls them by their
// name, as in "80 projects", so that nobody takes them for its many more options.
func (r Result) ElementCount(count int) string {
	hasOptions := slices.ContainsFunc(r.Model.Elements, func(e lang.Element) bool { return e.Option != nil })
	if !hasOptions || count != measure.ElementCount(r.Model, false) {
		return text.Count(count, "element")
	}
	return text.Count(count, strings.TrimSuffix(PluralNoun(r.Model), "s"))
}
