package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
)

// Move is a way to change a group's bounds by one.
type Move int

// The moves.
const (
	RaiseCap Move = iota
	// LowerCap takes the minimum along where the two are equal. A group with no
	// cap gets one that is one below the number of its elements now selected.
	LowerCap
	RaiseMin
	LowerMin
)

// Place is what one move is worth.
type Place struct {
	Move     Move
	Min, Cap int // after the move
	Outcome
}

// GroupAnswer says what a group's places are worth.
type GroupAnswer struct {
	Group  int          // an index into Model.Groups, or lang.NoGroup for the budget block
	Places []Place      // the moves that mean something for this group, in order
	Limit  *BoundAnswer // what the group's limit costs, if it has one
	Status engine.Status
}

// Group says what a group's places and its limit are worth.
func (s *Solver) Group(ctx context.Context, g int) (GroupAnswer, error) {
	if s.program.Model.Groups[g].Limit == nil {
		return s.places(ctx, g)
	}
	half, release := timeshare.Of(ctx, 2)
	defer release()
	answer, err := s.places(half, g)
	if err != nil {
		return answer, err
	}
	limit, err := s.bounds(ctx, measure.SpendingOf(s.program.Model, g))
	answer.Limit, answer.Status = &limit, Weakest(answer.Status, limit.Status)
	return answer, err
}

// places moves each bound of a group, or with lang.NoGroup of the budget block, by one either way.
// A cap that is not reached is raised too: one more place can make room for several small elements.
func (s *Solver) places(ctx context.Context, g int) (GroupAnswer, error) {
	selected := len(s.best.Selected)
	if g != lang.NoGroup {
		selected = s.answer.Counts[g]
	}
	answer := GroupAnswer{Group: g, Places: moves(s.program.Instance.Groups[g+1], selected), Status: s.best.Status}
	variants := make([]variant, len(answer.Places))
	for i, place := range answer.Places {
		instance := s.program.Instance
		before := instance.Groups[g+1]
		instance.Groups = slices.Clone(instance.Groups)
		instance.Groups[g+1].Min, instance.Groups[g+1].Cap = place.Min, place.Cap
		changed := measure.Rule{Kind: measure.Count, Index: g, IsMin: place.Move == RaiseMin}
		switch {
		case place.Move == RaiseCap || place.Move == LowerMin:
			variants[i] = s.relaxed(instance)
		case place.Min < before.Min:
			variants[i] = variant{instance: instance, changed: []measure.Rule{changed}, ceiling: noCeiling}
		default:
			variants[i] = s.tightened(instance, changed)
		}
	}
	outcomes, err := s.outcomes(ctx, variants...)
	for i, outcome := range outcomes {
		answer.Places[i].Outcome, answer.Status = outcome, Weakest(answer.Status, outcome.Proof())
	}
	return answer, err
}

func moves(group engine.Group, selected int) (places []Place) {
	capped := group.Cap != engine.NoCap
	if capped {
		places = append(places, Place{Move: RaiseCap, Min: group.Min, Cap: max(group.Cap, group.Cap+1)})
		places = append(places, Place{Move: LowerCap, Min: min(group.Min, group.Cap-1), Cap: group.Cap - 1})
	} else if selected > group.Min {
		places = append(places, Place{Move: LowerCap, Min: group.Min, Cap: selected - 1})
	}
	if group.Min > 0 && group.Min != group.Cap {
		places = append(places, Place{Move: RaiseMin, Min: group.Min + 1, Cap: group.Cap})
	}
	if group.Min > 0 {
		places = append(places, Place{Move: LowerMin, Min: group.Min - 1, Cap: group.Cap})
	}
	return places
}
