package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Way is the best selection that has an element with one option, or with so many units.
type Way struct {
	Row measure.Row // it has no units where any number would do and no selection was found
	Outcome
}

// Shown returns the row to word the way by, which has the fewest units where the way has none.
func (w Way) Shown() measure.Row {
	row := w.Row
	if !row.Selected() {
		row.Units, _ = row.Element.UnitRange()
	}
	return row
}

// addWays tries the element's other options, and a step more or fewer of its units.
func (s *Solver) addWays(ctx context.Context, answer *ElementAnswer, mostOptions int) error {
	var rows []measure.Row
	for _, entry := range s.otherOptions(answer, mostOptions) {
		rows = append(rows, measure.NewRow(s.model, entry, lang.Number{}))
	}
	options := len(rows)
	if units := answer.Element.Units; units != nil && answer.Selected {
		rows = append(rows, measure.NewRow(s.model, answer.Entry, answer.Units.Add(units.Step)))
		if fewer := answer.Units.Sub(units.Step); fewer.Sign() > 0 {
			rows = append(rows, measure.NewRow(s.model, answer.Entry, fewer))
		}
	}
	outcomes, err := s.outcomes(ctx, len(rows), func(i int) variant { return s.withRow(rows[i], *answer) })
	for i, outcome := range outcomes {
		way := Way{rows[i], outcome}
		if outcome.Found() {
			way.Row, _ = rowAmong(s.model, outcome.Answer, []int{way.Row.Entry})
		}
		way.shed()
		switch i - options {
		case 0:
			answer.More = &way
		case 1:
			answer.Fewer = &way
		default:
			answer.Options = append(answer.Options, way)
		}
		answer.Status = batch.Weakest(answer.Status, outcome.Proof())
	}
	return err
}

// otherOptions lists the options to try, and counts the rest in the answer. Of an element that
// is selected they are all its others, and of one that is not, those that were asked about.
func (s *Solver) otherOptions(answer *ElementAnswer, most int) []int {
	entries := slices.Clone(answer.Entries)
	if answer.Selected {
		entries = slices.DeleteFunc(entriesOf(s.model, answer.Entry), func(entry int) bool { return entry == answer.Entry })
	} else if len(entries) == 1 || answer.Other.Status == engine.Infeasible {
		return nil
	}
	entries = slices.DeleteFunc(entries, func(entry int) bool { return s.model.Elements[entry].Excluded })
	if len(entries) <= most {
		return entries
	}
	own, _ := slices.BinarySearch(entries, answer.Entry)
	first := max(0, min(own-most/2, len(entries)-most))
	answer.OptionsLeft = len(entries) - most
	return entries[first : first+most]
}

// withRow returns the variant that has a row's option, and its units if it has any.
func (s *Solver) withRow(row measure.Row, answer ElementAnswer) variant {
	v := s.tightened(s.taking(row))
	units := row.Units
	if !row.Selected() {
		units, _ = row.Element.UnitRange()
	}
	moved := s.best
	if own, selected := rowAmong(s.model, s.best, entriesOf(s.model, row.Entry)); selected {
		moved = withUnits(moved, own.Entry, lang.Number{})
	}
	fewest, most := row.Element.UnitRange()
	if units.Cmp(fewest) >= 0 && units.Cmp(most) <= 0 {
		v.starts = []lower.Answer{withUnits(moved, row.Entry, units), answer.Other.Answer}
	}
	return v
}
