package whatif

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
)

// Ranking forces the other choice on each of several elements, given by their first entries. It returns them from
// the most firmly in to the most firmly out, without their reasons, their conflicts or their other options.
func (s *Solver) Ranking(ctx context.Context, elements []int) ([]ElementAnswer, engine.Status, error) {
	ask := func(ctx context.Context, s *Solver, first int) (ElementAnswer, engine.Status, error) {
		answer, err := s.choice(ctx, entriesOf(s.model, first), false)
		answer.Other.shed()
		if answer.Freed != nil {
			answer.Freed.shed()
		}
		return answer, answer.Status, err
	}
	answers, status, err := each(ctx, s, elements, ask, func(first int) ElementAnswer {
		return s.unsolvedChoice(entriesOf(s.model, first))
	})
	slices.SortStableFunc(answers, byFirmness)
	return answers, status, err
}

// byFirmness puts the selected elements first, and within each half those nearest to a change towards the middle.
func byFirmness(a, b ElementAnswer) int {
	if a.Selected != b.Selected {
		if a.Selected {
			return -1
		}
		return 1
	}
	// An element that cannot change is the firmest, and one with no figure comes next to those.
	class := func(answer ElementAnswer) int {
		switch {
		case answer.Other.Found():
			return 0
		case answer.Other.Missing:
			return 1
		}
		return 2
	}
	loosestFirst := cmp.Or(cmp.Compare(class(a), class(b)), b.Other.Gain.Value.Cmp(a.Other.Gain.Value))
	if a.Selected {
		return -loosestFirst
	}
	return loosestFirst
}
