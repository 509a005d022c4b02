package measure

import (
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
func (u Update) Moved() bool { return u.Before.Entry != u.After.Entry }

// Count returns the number of changes. An element that is moved or given other units is one.
func (d Difference) Count() int { return len(d.Add) + len(d.Drop) + len(d.Update) }

// Diff compares two answers to one model, element by element.
func Diff(model *lang.Model, before, after lower.Answer) Difference {
	// elementAt gives the first entry of a selected element, which stands for it whichever option it has.
	elementAt := func(answer lower.Answer, place int) int {
		if place == len(answer.Selected) {
			return len(model.Elements)
		}
		first, _ := model.Entries(answer.Selected[place])
		return first
	}
	var d Difference
	for b, a := 0, 0; b < len(before.Selected) || a < len(after.Selected); {
		switch was, is := elementAt(before, b), elementAt(after, a); {
		case was < is:
			d.Drop = append(d.Drop, RowAt(model, before, b))
			b++
		case is < was:
			d.Add = append(d.Add, RowAt(model, after, a))
			a++
		default:
			update := Update{RowAt(model, before, b), RowAt(model, after, a)}
			if update.Moved() || update.Before.Units.Cmp(update.After.Units) != 0 {
				d.Update = append(d.Update, update)
			}
			b, a = b+1, a+1
		}
	}
	return d
}
