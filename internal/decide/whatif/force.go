package whatif

import (
	"slices"

	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// forcing is the change that forces the entries of an answer in or out. Forced in, one of them is selected.
func (s *Solver) forcing(answer ElementAnswer, in bool) change {
	return func(model *lang.Model) (*lang.Model, []measure.Rule) {
		entries := s.locate(model, answer.Entries, !answer.Partial)
		if answer.Element.Option == nil {
			// The flag of an entry keeps a plain tree plain, and what rules the change out can be read from the tree.
			entry := int(entries[0])
			forced := edit.Entries(model, func(i int, e *lang.Element) {
				if i == entry {
					e.Required, e.Excluded = in, !in
				}
			})
			return forced, []measure.Rule{{Kind: measure.Choice, Index: entry, IsMin: in}}
		}
		if in {
			return given(model, lang.Constraint{Members: entries, Min: &lang.Bound{Value: measure.Whole(1)}})
		}
		return given(model, lang.Constraint{Members: entries, Max: &lang.Bound{}})
	}
}

// taking is the change that selects a row's entry, with the row's units if it has any.
func (s *Solver) taking(row measure.Row) change {
	return func(model *lang.Model) (*lang.Model, []measure.Rule) {
		taken := lang.Constraint{Members: s.locate(model, []int{row.Entry}, false), Min: &lang.Bound{Value: measure.Whole(1)}}
		if row.Selected() {
			taken.CountUnits = true
			taken.Min, taken.Max = &lang.Bound{Value: row.Units}, &lang.Bound{Value: row.Units}
		}
		return given(model, taken)
	}
}

// given adds a constraint that is part of the question.
func given(model *lang.Model, c lang.Constraint) (*lang.Model, []measure.Rule) {
	model = edit.Add(model, c)
	return model, sidesOf(measure.ConstraintOf(model, len(model.Constraints)-1))
}

// locate finds entries of one element in the solver's model or a widened one.
// With whole set, it returns all the options that the element has there.
func (s *Solver) locate(model *lang.Model, entries []int, whole bool) (located []int32) {
	first, _ := slices.BinarySearchFunc(model.Elements, s.model.Elements[entries[0]].Address,
		func(e lang.Element, address lang.Address) int { return e.Address.Compare(address) })
	if model == s.model {
		first = entries[0]
	}
	wanted := map[string]bool{}
	for _, entry := range entries {
		if option := s.model.Elements[entry].Option; option != nil {
			wanted[option.String()] = true
		}
	}
	for _, entry := range entriesOf(model, first) {
		if option := model.Elements[entry].Option; whole || option == nil || wanted[option.String()] {
			located = append(located, int32(entry))
		}
	}
	return located
}

// freeing returns the model in which a required element is not, or in which some excluded entries are not.
func freeing(model *lang.Model, answer ElementAnswer) *lang.Model {
	first, end := model.Entries(answer.Entry)
	return edit.Entries(model, func(entry int, e *lang.Element) {
		if answer.Selected && first <= entry && entry < end {
			excluded := e.Excluded
			edit.Free(e)
			e.Excluded = excluded
		} else if _, asked := slices.BinarySearch(answer.Entries, entry); asked {
			e.Excluded = false
		}
	})
}
