package lang

import "slices"

// LinkKind is the argument that a link is written in.
type LinkKind uint8

// The kinds of link.
const (
	Requires LinkKind = iota
	RequiresAny
	Conflicts
	After
)

// String gives the argument's name.
func (k LinkKind) String() string {
	return [...]string{"requires", "requires_any", "conflicts", "after"}[k]
}

// Link is one condition on selecting an element. An argument that lists three elements makes
// three links, unless it is requires_any. A conflict that is written on both sides is one link.
type Link struct {
	Kind    LinkKind
	Element int32 // the one whose argument it is, as an index into Model.Elements
	// Options are all the entries of that element that have this link, ascending from Element.
	// It is nil where only Element does.
	Options []int32
	// Others are the entries of the elements that it names, with all their options. They ascend, and
	// never include the link's own element. Only RequiresAny names more than one element.
	Others []int32
	Wait   *Wait // set for After alone
	Locate Locator
}

// Wait is the timing of an After link, in indexes into [Timeline.Periods].
type Wait struct {
	Lag    int
	Starts []int32 // for each of the link's [Link.Holders], its start
	Ready  []int32 // for each of the link's Others, the earliest start that it allows: its end + 1 + Lag
}

// Range returns the cell that the link was read from, or else its expression.
func (l *Link) Range() Range { return l.Locate(int(l.Element)) }

// Holders returns the entries that have the link. At most one of them is ever selected.
func (l *Link) Holders() []int32 {
	if l.Options != nil {
		return l.Options
	}
	return []int32{l.Element}
}

// Holds reports whether a selection, which says for each of Model.Elements whether it is selected, keeps to the link.
func (l *Link) Holds(selected []bool) bool {
	isSelected := func(e int32) bool { return selected[e] }
	holder := slices.IndexFunc(l.Holders(), isSelected)
	if holder < 0 {
		return true
	}
	other := slices.IndexFunc(l.Others, isSelected)
	switch l.Kind {
	case Conflicts:
		return other < 0
	case After:
		return other >= 0 && l.Wait.Ready[other] <= l.Wait.Starts[holder]
	}
	return other >= 0
}
