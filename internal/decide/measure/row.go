package measure

import (
	"iter"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Row is one element as a listing shows it: with the option and the units that it is selected with.
type Row struct {
	Entry   int           // an index into Model.Elements
	Element *lang.Element // that entry
	// Units is 1 for an element without units, and 0 for one that is not selected.
	Units lang.Number
	// Cost and Profit are the totals of all its units, with any fixed cost. For an element
	// that is not selected, they are those of the fewest units that it could have.
	Cost, Profit lang.Number

	timeline *lang.Timeline
}

// NewRow returns the row of an entry with a number of units, which is 0 if it is not selected.
func NewRow(model *lang.Model, entry int, units lang.Number) Row {
	element, priced := &model.Elements[entry], units
	if units.Sign() == 0 {
		priced, _ = element.UnitRange()
	}
	return Row{
		Entry: entry, Element: element, Units: units,
		Cost: element.CostFor(priced), Profit: element.ProfitFor(priced),
		timeline: model.Timeline,
	}
}

// Rows lists the selected elements of an answer by address, the hidden ones too.
func Rows(model *lang.Model, answer lower.Answer) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for place := range answer.Selected {
			if !yield(RowAt(model, answer, place)) {
				return
			}
		}
	}
}

// RowAt returns the row of answer.Selected[place].
func RowAt(model *lang.Model, answer lower.Answer, place int) Row {
	return NewRow(model, answer.Selected[place], answer.UnitsAt(place))
}

// Address returns the element's address, such as element.job["j17"]. It is the same for every option.
func (r Row) Address() string { return r.Element.String() }

// Selected reports whether the element is in the selection.
func (r Row) Selected() bool { return r.Units.Sign() > 0 }

// Hidden reports whether listings, counts and charts leave the element out unless --all is given.
func (r Row) Hidden() bool { return r.Element.Hidden }

// HasUnits reports whether the element has a units block, so that its Units are worth showing.
func (r Row) HasUnits() bool { return r.Element.Units != nil }

// Options returns each option's name with its key, by name but with the start last.
// It is nil for an element that has no options or is not selected.
func (r Row) Options() []lang.Label {
	if r.Element.Option == nil || !r.Selected() {
		return nil
	}
	return r.Element.Option.Keys
}

// Span is the periods in which an element runs.
type Span struct {
	// First and Last are indexes into Timeline.Periods. Last is cut off at the end of the timeline.
	First, Last int
	Start, End  string // the names of those periods
	Overrun     int    // for how many periods the element runs on after the last
}

// Span returns when the element runs, if it is selected and on the timeline.
func (r Row) Span() (span Span, onTimeline bool) {
	if !r.Element.IsOnTimeline() || !r.Selected() {
		return Span{}, false
	}
	option, periods := r.Element.Option, r.timeline.Periods
	first, last := int(option.Start), min(option.End(), len(periods)-1)
	return Span{First: first, Last: last, Start: periods[first], End: periods[last], Overrun: option.End() - last}, true
}

// ElementCount returns how many elements a model has, however many options each has.
// It counts hidden ones only if asked.
func ElementCount(model *lang.Model, withHidden bool) (count int) {
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		if withHidden || !model.Elements[first].Hidden {
			count++
		}
	}
	return count
}
