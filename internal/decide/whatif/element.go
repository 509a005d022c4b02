package whatif

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// ElementAnswer says why an element, or some of its options, is or is not selected.
type ElementAnswer struct {
	// Row is the element as it is selected, or else as it is in the best selection that has it, or else its first entry.
	measure.Row
	Entries  []int // those asked about, as ascending indexes into Model.Elements
	Partial  bool  // they are only some of the element's options
	Selected bool  // one of them is
	// Reasons are the links, the constraints and the limits of groups that would break if only this element
	// changed, read after that change.
	Reasons []measure.Reading
	// Other is the best selection that makes the other choice. Its difference holds the element itself.
	Other Outcome
	// Flip is the Row's profit, or under minimize its cost, at which the two choices tie. It is that of one unit,
	// and takes all the options to change alike. It is nil where Other has no selection, or where ReadBy is set.
	Flip *Figure
	// ReadBy is the address of a rule that reads that same number, and so would change with it.
	ReadBy string
	// Freed is set for a required or excluded element: the best selection if it were neither.
	Freed *Outcome
	// Options are the best selections with each of its other options, and OptionsLeft counts those that were not tried.
	Options     []Way
	OptionsLeft int
	// More and Fewer are the best selections with a step more or fewer of its units, where it is selected and has any.
	More, Fewer *Way
	Status      engine.Status // the weakest of the solves behind the figures
}

// Element forces the other choice on some entries of one element, and then tries its other options and units.
// It tries at most so many options, those nearest to its own.
func (s *Solver) Element(ctx context.Context, entries []int, mostOptions int) (ElementAnswer, error) {
	parts := 1
	if e := &s.model.Elements[entries[0]]; e.Option != nil || e.Units != nil {
		parts = 2
	}
	share, release := timeshare.Of(ctx, parts)
	defer release()
	answer, err := s.choice(share, entries, true)
	if err != nil {
		return answer, err
	}
	answer.Reasons = s.reasons(answer)
	return answer, s.addWays(ctx, &answer, mostOptions)
}

// entriesOf lists all the entries of an entry's element.
func entriesOf(model *lang.Model, entry int) (entries []int) {
	for first, end := model.Entries(entry); first < end; first++ {
		entries = append(entries, first)
	}
	return entries
}

// unsolvedChoice returns what is known of some entries without a solve.
func (s *Solver) unsolvedChoice(entries []int) ElementAnswer {
	first, end := s.model.Entries(entries[0])
	answer := ElementAnswer{
		Entries: entries, Partial: len(entries) < end-first, Other: unanswered(), Status: engine.Stopped,
	}
	answer.Row, answer.Selected = rowAmong(s.model, s.best, entries)
	return answer
}

// rowAmong returns the row of the one of some entries that an answer selects, or else that of the first.
func rowAmong(model *lang.Model, answer lower.Answer, entries []int) (row measure.Row, selected bool) {
	for _, entry := range entries {
		if place, ok := slices.BinarySearch(answer.Selected, entry); ok {
			return measure.RowAt(model, answer, place), true
		}
	}
	return measure.NewRow(model, entries[0], lang.Number{}), false
}

// choice forces the other choice on some entries. It looks for what rules that out only if asked why.
func (s *Solver) choice(ctx context.Context, entries []int, askWhy bool) (answer ElementAnswer, err error) {
	answer = s.unsolvedChoice(entries)
	answer.ReadBy = s.ruleThatReads(entries)
	if s.isFixed(answer) {
		return s.fixedChoice(ctx, answer)
	}
	forced := s.tightened(s.forcing(answer, !answer.Selected))
	if !askWhy {
		forced.change = nil
	}
	if len(entries) == 1 && len(s.program.Columns) == 0 {
		if swap := nearestFlip(s.program.Instance, s.solution, entries[0]); swap != nil {
			forced.starts = []lower.Answer{s.program.Answer(*swap)}
		}
	}
	if answer.Other, err = s.outcomeOf(ctx, forced); err != nil {
		return answer, err
	}
	answer.Status = batch.Weakest(s.best.Status, answer.Other.Proof())
	if !answer.Other.Found() {
		return answer, nil
	}
	if !answer.Selected {
		answer.Row, _ = rowAmong(s.model, answer.Other.Answer, entries)
	}
	if answer.ReadBy == "" {
		err = s.addFlip(ctx, &answer)
	}
	return answer, err
}

// isFixed reports whether the element's own required or excluded rules out the other choice.
func (s *Solver) isFixed(answer ElementAnswer) bool {
	if answer.Selected {
		return answer.Element.Required || answer.Element.IsRequired() && !answer.Partial
	}
	mayBeSelected := func(entry int) bool {
		e := &s.model.Elements[entry]
		return !e.Excluded || e.Option != nil && e.Option.None
	}
	return !slices.ContainsFunc(answer.Entries, mayBeSelected)
}

// fixedChoice tells what it costs that an element is required or excluded.
func (s *Solver) fixedChoice(ctx context.Context, answer ElementAnswer) (ElementAnswer, error) {
	choice := measure.Metric{Kind: measure.Choice, Index: answer.Entry, Address: answer.Address()}
	bound, other := &lang.Bound{Range: answer.Element.Range()}, 1
	if answer.Selected {
		bound.Value, other = measure.Whole(1), 0
		choice.Min = bound
	} else {
		choice.Max = bound
	}
	answer.Other = Outcome{Obstacle: reading(choice, measure.Whole(other))}
	answer.Other.Status = engine.Infeasible
	freed, err := s.outcomeOf(ctx, s.relaxed(freeing(s.model, answer)))
	answer.Freed, answer.Status = &freed, batch.Weakest(s.best.Status, freed.Status)
	return answer, err
}

// reasons lists the rules that break where the element alone makes the other choice.
func (s *Solver) reasons(answer ElementAnswer) []measure.Reading {
	if HasOnlyCounts(s.model) {
		return nil
	}
	changed := s.best
	if own, selected := rowAmong(s.model, s.best, entriesOf(s.model, answer.Entry)); selected {
		changed = withUnits(changed, own.Entry, lang.Number{})
	}
	if !answer.Selected {
		fewest, _ := answer.Element.UnitRange()
		changed = withUnits(changed, answer.Entry, fewest)
	}
	// The view names the full groups and the budget by itself.
	reasons := slices.DeleteFunc(broken(s.model, totalled(s.model, changed)), func(r measure.Reading) bool {
		isLimit := r.Kind == measure.Spending && r.Index != lang.NoGroup
		return !isLimit && r.Kind != measure.Constraint && r.Kind != measure.Link
	})
	slices.SortStableFunc(reasons, func(a, b measure.Reading) int { return cmp.Compare(b.Kind, a.Kind) })
	return reasons
}
