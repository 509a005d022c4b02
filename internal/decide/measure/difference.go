package measure

import (
	"cmp"
	"slices"

	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Difference is the way from one selection of a model to another. Each list is sorted by address.
type Difference struct {
	Add, Drop []Row
	Update    []Update
}

// Update is an element that both selections have, with another option or other units.
type Update struct{ Before, After Row }

// Moved reports whether the element has another option, and not only other units.
func (u Update) Moved() bool { return !slices.Equal(u.Before.Options(), u.After.Options()) }

// Count returns the number of changes. An element that is moved or given other units is one.
func (d Difference) Count() int { return len(d.Add) + len(d.Drop) + len(d.Update) }

// Diff compares two answers to one model, element by element.
func Diff(model *lang.Model, before, after lower.Answer) Difference {
	return DiffAcross(model, before, model, after)
}

// DiffAcross compares the answers to two models, such as one under two values of a variable. It goes by address.
func DiffAcross(old *lang.Model, before lower.Answer, model *lang.Model, after lower.Answer) Difference {
	order := func(b, a int) int {
		switch {
		case b == len(before.Selected):
			return 1
		case a == len(after.Selected):
			return -1
		case old != model:
			return old.Elements[before.Selected[b]].Address.Compare(model.Elements[after.Selected[a]].Address)
		}
		// An element's first entry stands for it, whichever option it has.
		was, _ := model.Entries(before.Selected[b])
		is, _ := model.Entries(after.Selected[a])
		return cmp.Compare(was, is)
	}
	var d Difference
	for b, a := 0, 0; b < len(before.Selected) || a < len(after.Selected); {
		switch first := order(b, a); {
		case first < 0:
			d.Drop = append(d.Drop, RowAt(old, before, b))
			b++
		case first > 0:
			d.Add = append(d.Add, RowAt(model, after, a))
			a++
		default:
			update := Update{RowAt(old, before, b), RowAt(model, after, a)}
			if update.Moved() || update.Before.Units.Cmp(update.After.Units) != 0 {
				d.Update = append(d.Update, update)
			}
			b, a = b+1, a+1
		}
	}
	return d
}

// Carry returns as much of an answer's selection as another model has: each element that
// has the same option there, and may have the same units. It need not be feasible.
func Carry(old *lang.Model, answer lower.Answer, model *lang.Model) lower.Answer {
	var entries []int
	units := []lang.Number{}
	entry := 0 // both models are sorted by address, so one pass finds them all
	for row := range Rows(old, answer) {
		for entry < len(model.Elements) && model.Elements[entry].Address.Compare(row.Element.Address) < 0 {
			entry++
		}
		for ; entry < len(model.Elements) && model.Elements[entry].Address == row.Element.Address; entry++ {
			if mayTake(&model.Elements[entry], row) {
				entries, units = append(entries, entry), append(units, row.Units)
			}
		}
	}
	if !slices.ContainsFunc(model.Elements, func(e lang.Element) bool { return e.Units != nil }) {
		units = nil
	}
	return lower.Measure(model, entries, units)
}

// mayTake reports whether an entry has a row's option, and allows its units.
func mayTake(e *lang.Element, row Row) bool {
	var keys []lang.Label
	if e.Option != nil {
		keys = e.Option.Keys
	}
	fewest, most := e.UnitRange()
	inRange := row.Units.Cmp(fewest) >= 0 && row.Units.Cmp(most) <= 0
	onStep := e.Units == nil || row.Units.Quo(e.Units.Step, 0, lang.Down).Mul(e.Units.Step).Cmp(row.Units) == 0
	hasOption := (e.Option == nil || !e.Option.None) && slices.Equal(keys, row.Options())
	return hasOption && inRange && onStep
}
