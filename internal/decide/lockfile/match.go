package lockfile

import (
	"slices"
	"sort"

	"github.com/blm-lang/blmc/lang"
)

// Missing stands for the index of an element or an option that a model no longer has.
const Missing = -1

// Match is what one recorded element is in today's model.
type Match struct {
	Element int // the element's first entry, or Missing
	Entry   int // the entry of the recorded option, or Missing
	// Units are those recorded, and exact if they are a whole number of steps. They are 1 where none were.
	Units lang.Number
	// Allowed says that the model has the entry, and that the entry can have those units.
	Allowed bool
}

// Match finds each of the recorded elements in a model.
func (l *Lock) Match(model *lang.Model) []Match {
	matches := make([]Match, len(l.Selected))
	next := 0 // Both lists are sorted by address, so each search goes on from the last.
	for i, recorded := range l.Selected {
		match := Match{Element: Missing, Entry: Missing, Units: lang.NewNumber(1, 0)}
		if recorded.Units != nil {
			match.Units = *recorded.Units
		}
		skipped, found := seek(model.Elements[next:], recorded.Address)
		next += skipped
		if found {
			match.Element, match.Entry = next, optionOf(model, next, recorded.Options)
			_, next = model.Entries(next)
		}
		if match.Entry != Missing {
			match.Units, match.Allowed = unitsOf(&model.Elements[match.Entry], match.Units)
		}
		matches[i] = match
	}
	return matches
}

// seek finds the first entry whose address is not below one, and reports whether it is that one. It looks
// in ever longer strides from the start, so that a record of few elements spells out few addresses.
func seek(entries []lang.Element, address string) (int, bool) {
	end := 1
	for end < len(entries) && entries[end-1].String() < address {
		end *= 2
	}
	from, to := end/2, min(end, len(entries))
	at := from + sort.Search(to-from, func(i int) bool { return entries[from+i].String() >= address })
	return at, at < len(entries) && entries[at].String() == address
}

// optionOf returns the entry of an element that has exactly some keys, in any order.
func optionOf(model *lang.Model, first int, keys []lang.Label) int {
	_, end := model.Entries(first)
	for entry := first; entry < end; entry++ {
		option := model.Elements[entry].Option
		if option == nil {
			option = &lang.Option{}
		}
		isLacking := func(key lang.Label) bool { return !slices.Contains(option.Keys, key) }
		if !option.None && len(option.Keys) == len(keys) && !slices.ContainsFunc(keys, isLacking) {
			return entry
		}
	}
	return Missing
}

// unitsOf restores the digits that recorded units may have lost, and reports whether an entry can have them.
func unitsOf(e *lang.Element, recorded lang.Number) (units lang.Number, allowed bool) {
	fewest, most := e.UnitRange()
	if e.Units == nil {
		return recorded, recorded.Cmp(fewest) == 0
	}
	units = recorded.Quo(e.Units.Step, 0, lang.Nearest).Mul(e.Units.Step)
	if !SameAmount(recorded, units) {
		return recorded, false
	}
	return units, units.Cmp(fewest) >= 0 && units.Cmp(most) <= 0
}

// SameAmount reports whether a recorded number stands for an exact one. The result of
// a division may have been recorded with 15 digits, even where it ends after more.
func SameAmount(recorded, exact lang.Number) bool {
	const digits = 15
	if recorded.Cmp(exact) == 0 || recorded.Cmp(exact.Decimal()) == 0 {
		return true
	}
	decimals := digits - 1 - exact.Magnitude()
	return decimals > 0 && recorded.Cmp(exact.Round(decimals, lang.Nearest)) == 0
}
