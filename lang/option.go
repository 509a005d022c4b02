package lang

import "strings"

// Timeline is the timeline block.
type Timeline struct {
	Name    string   // also the name of the option that is an element's start
	Periods []string // in the order of time
	Overrun bool     // an element may end after the last period
	Range   Range    // the block's header
}

// Option is one way to select an element: a value for each name of its options, and a start if it
// is on the timeline. The options of one element are neighbours in [Model.Elements] and share its
// address. At most one of them is selected.
type Option struct {
	// First and Count give the entries of all the element's options, this one among them.
	First, Count int32
	// Keys gives each option's name with its key, sorted by name, but with the start last.
	Keys []Label
	// Start is an index into [Timeline.Periods]. Duration is 0 for an element that is not on the timeline.
	Start, Duration int32
	// Required says that one of the element's options must be selected. It is the same for all of them.
	Required bool
	// Displaced says that the entry is excluded because some of the element's other options are required.
	Displaced bool
	// None marks the one entry of an element that has no option left. It has no keys, and is never selected.
	None bool
	// Bars lists what rules the option out. It is set only on a None entry and in a widened model.
	Bars []Bar
}

// Bar is an argument that rules an option out.
type Bar struct {
	Argument string // "start", "earliest", "deadline", "duration", "options" or "excluded"
	Value    string // as people read it, such as Q3
	Range    Range  // the cell, or else the expression
}

// End returns the last period in which the option runs. With [Timeline.Overrun] it may lie past the last one.
func (o *Option) End() int { return int(o.Start + o.Duration - 1) }

// String gives the option as it follows an element's name in a flag: @person=Ana@quarter=Q1.
func (o *Option) String() string {
	var text strings.Builder
	for _, key := range o.Keys {
		text.WriteString("@" + key.Name + "=" + key.Value)
	}
	return text.String()
}

// Entries returns the range of [Model.Elements] that holds every option of an entry's element.
// For an element without options that is the entry alone. To visit each element once, go from one end to the next.
func (m *Model) Entries(entry int) (first, end int) {
	if option := m.Elements[entry].Option; option != nil {
		return int(option.First), int(option.First + option.Count)
	}
	return entry, entry + 1
}

// IsRequired reports whether the element must be selected, with this option or another.
func (e *Element) IsRequired() bool { return e.Required || e.Option != nil && e.Option.Required }

// IsOnTimeline reports whether the entry has a start and a duration.
func (e *Element) IsOnTimeline() bool { return e.Option != nil && e.Option.Duration > 0 }
