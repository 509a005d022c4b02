package report

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/text"
	"github.com/blm-lang/blmc/internal/text/figure"
	"github.com/blm-lang/blmc/lang"
)

// Choice is how an element is selected: with which options, when, and how many units of it.
// It is empty for an element that is simply in or out.
type Choice struct {
	Options []lang.Label // all but the start
	Start   string       // "" for an element that is not on the timeline
	Periods string       // from the start to the end, as in "Q2–Q3"
	Units   lang.Number  // 0 for an element without units
}

// ChoiceOf returns the choice that a row stands for.
func ChoiceOf(row measure.Row) Choice {
	choice := Choice{Options: row.Options()}
	if span, onTimeline := row.Span(); onTimeline {
		choice.Options = choice.Options[:len(choice.Options)-1]
		choice.Start, choice.Periods = span.Start, periodsOf(span)
	}
	if row.HasUnits() {
		choice.Units = row.Units
	}
	return choice
}

// periodsOf words a run. One that goes on past the last period says for how many more.
func periodsOf(span measure.Span) string {
	periods := span.Start
	if span.Last > span.First {
		periods += untilEnd(span.Start, span.End)
	}
	if span.Overrun > 0 {
		periods += " +" + figure.Whole(span.Overrun)
	}
	return periods
}

// untilEnd words the second half of "Q2–Q3", "2027-Q2 to Q3" or "2027-01-04 to 2027-01-11".
func untilEnd(start, end string) string {
	const separators = "- "
	if !strings.ContainsAny(start+end, separators) {
		return "–" + end
	}
	shared := end[:strings.LastIndexAny(end, separators)+1]
	if own := end[len(shared):]; strings.HasPrefix(start, shared) && strings.ContainsFunc(own, unicode.IsLetter) {
		end = own
	}
	return " to " + end
}

// String words the choice, as in "person Ana, Q2–Q3, 240 units". It is safe for a terminal.
func (c Choice) String() string {
	var parts []string
	for _, option := range c.Options {
		parts = append(parts, option.Name+" "+option.Value)
	}
	if c.Periods != "" {
		parts = append(parts, c.Periods)
	}
	if c.Units.Sign() > 0 {
		parts = append(parts, unitCount(c.Units))
	}
	return text.Visible(strings.Join(parts, ", "))
}

func unitCount(units lang.Number) string { return figure.Cost(lang.Unit{Symbol: "units"}, units) }

// Move words what differs between two choices of one element, as in "person Ana -> Ben, Q2 -> Q3" or
// "240 -> 300 units". It is "" if nothing does, and safe for a terminal.
func Move(before, after Choice) string {
	var parts []string
	note := func(lead, was, is string) {
		const none = "none" // the model has gained or lost that option
		if was != is {
			parts = append(parts, lead+cmp.Or(was, none)+" -> "+cmp.Or(is, none))
		}
	}
	for _, option := range after.Options {
		note(option.Name+" ", before.Key(option.Name), option.Value)
	}
	for _, option := range before.Options {
		if after.Key(option.Name) == "" {
			note(option.Name+" ", option.Value, "")
		}
	}
	note("", before.Start, after.Start)
	if was, is := before.unitsOrOne(), after.unitsOrOne(); was.Cmp(is) != 0 {
		parts = append(parts, figure.Number(was)+" -> "+unitCount(is))
	}
	return text.Visible(strings.Join(parts, ", "))
}

// MoveOf words an update between two selections of one model.
func MoveOf(update measure.Update) string {
	return Move(ChoiceOf(update.Before), ChoiceOf(update.After))
}

// Key returns the value of an option, or "" if the choice has none of that name.
func (c Choice) Key(name string) string {
	for _, option := range c.Options {
		if option.Name == name {
			return option.Value
		}
	}
	return ""
}

func (c Choice) unitsOrOne() lang.Number {
	if c.Units.Sign() == 0 {
		return measure.Whole(1)
	}
	return c.Units
}

// ChoiceColumns lines up the choices of some rows as the columns of a table: one for each name of
// an option, one for the periods and one for the units. A column that no row needs is left out.
type ChoiceColumns struct {
	Names    []string // of the options, sorted, without the start
	Timeline string   // its name, if some row is on it
	Units    bool
}

// ChoiceColumnsOf returns the columns that a model's elements need, or only its visible ones unless all is set.
func ChoiceColumnsOf(model *lang.Model, all bool) (columns ChoiceColumns) {
	for first := 0; first < len(model.Elements); _, first = model.Entries(first) {
		element := &model.Elements[first]
		if element.Hidden && !all {
			continue
		}
		columns.Units = columns.Units || element.Units != nil
		if element.Option == nil {
			continue
		}
		options := element.Option.Keys
		if element.IsOnTimeline() && len(options) > 0 {
			columns.Timeline, options = model.Timeline.Name, options[:len(options)-1]
		}
		for _, option := range options {
			if at, known := slices.BinarySearch(columns.Names, option.Name); !known {
				columns.Names = slices.Insert(columns.Names, at, option.Name)
			}
		}
	}
	return columns
}

// Headings returns the title of each column. That of the units comes last.
func (c ChoiceColumns) Headings() []string {
	var headings []string
	for _, name := range c.Names {
		headings = append(headings, text.Heading(name))
	}
	if c.Timeline != "" {
		headings = append(headings, text.Heading(c.Timeline))
	}
	if c.Units {
		headings = append(headings, "Units")
	}
	return headings
}

// Cells returns a row's text for each column, safe for a terminal.
func (c ChoiceColumns) Cells(row measure.Row) []string {
	var cells []string
	choice := ChoiceOf(row)
	for _, name := range c.Names {
		cells = append(cells, text.Visible(choice.Key(name)))
	}
	if c.Timeline != "" {
		cells = append(cells, text.Visible(choice.Periods))
	}
	switch {
	case choice.Units.Sign() > 0 && c.Units:
		cells = append(cells, figure.Number(choice.Units))
	case c.Units:
		cells = append(cells, "")
	}
	return cells
}
