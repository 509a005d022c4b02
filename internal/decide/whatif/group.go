package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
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
	if s.model.Groups[g].Limit == nil {
		return s.places(ctx, g)
	}
	half, release := timeshare.Of(ctx, 2)
	defer release()
	answer, err := s.places(half, g)
	if err != nil {
		return answer, err
	}
	limit, err := s.bounds(ctx, measure.SpendingOf(s.model, g))
	answer.Limit, answer.Status = &limit, batch.Weakest(answer.Status, limit.Status)
	return answer, err
}

// Groups answers [Solver.Group] for several groups, as [Solver.Constraints] does.
func (s *Solver) Groups(ctx context.Context, groups []int) ([]GroupAnswer, engine.Status, error) {
	ask := func(ctx context.Context, s *Solver, g int) (GroupAnswer, engine.Status, error) {
		answer, err := s.Group(ctx, g)
		for i := range answer.Places {
			answer.Places[i].shed()
		}
		if answer.Limit != nil {
			answer.Limit.shed()
		}
		return answer, answer.Status, err
	}
	return each(ctx, s, groups, ask, func(g int) GroupAnswer {
		answer := GroupAnswer{Group: g, Places: s.moves(g), Status: engine.Stopped}
		if s.model.Groups[g].Limit != nil {
			answer.Limit = new(s.unsolvedBounds(measure.SpendingOf(s.model, g)))
		}
		return answer
	})
}

// places moves each bound of a group, or with lang.NoGroup of the budget block, by one either way.
// A cap that is not reached is raised too: one more place can make room for several small elements.
func (s *Solver) places(ctx context.Context, g int) (GroupAnswer, error) {
	answer := GroupAnswer{Group: g, Places: s.moves(g), Status: s.best.Status}
	before, _ := s.boundsOf(g)
	outcomes, err := s.outcomes(ctx, len(answer.Places), func(i int) variant {
		place := answer.Places[i]
		moving := s.moving(g, place)
		switch {
		case place.Move == RaiseCap || place.Move == LowerMin:
			return s.relaxed(s.changed(moving).model)
		case place.Min < before.Min:
			return s.changed(moving)
		}
		return s.tightened(moving)
	})
	for i, outcome := range outcomes {
		answer.Places[i].Outcome, answer.Status = outcome, batch.Weakest(answer.Status, outcome.Proof())
	}
	return answer, err
}

// boundsOf returns the bounds of a group or of the budget block, and how many of its elements are selected.
func (s *Solver) boundsOf(g int) (bounds lang.Bounds, selected int) {
	if g == lang.NoGroup {
		return s.model.Budget.Bounds, len(s.best.Selected)
	}
	return s.model.Groups[g].Bounds, s.best.Counts[g]
}

// moving is the change that gives a group the bounds of a place.
func (s *Solver) moving(g int, place Place) change {
	return func(model *lang.Model) (*lang.Model, []measure.Rule) {
		index := g
		if g != lang.NoGroup && model != s.model {
			address := s.model.Groups[g].Address
			index = slices.IndexFunc(model.Groups, func(group lang.Group) bool { return group.Address == address })
		}
		least := measure.Rule{Kind: measure.Count, Index: index, IsMin: true}
		most := measure.Rule{Kind: measure.Count, Index: index}
		model = edit.Move(edit.Move(model, measure.Whole(place.Min), least), measure.Whole(place.Cap), most)
		if place.Move == RaiseMin {
			return model, []measure.Rule{least}
		}
		return model, []measure.Rule{most}
	}
}

// moves lists the places of a group, none of them answered yet.
func (s *Solver) moves(g int) (places []Place) {
	bounds, selected := s.boundsOf(g)
	add := func(move Move, least, most int) {
		places = append(places, Place{Move: move, Min: least, Cap: most, Outcome: unanswered()})
	}
	switch {
	case bounds.Cap != lang.NoCap:
		add(RaiseCap, bounds.Min, max(bounds.Cap, bounds.Cap+1)) // which cannot overflow
		if bounds.Cap > 0 {
			add(LowerCap, min(bounds.Min, bounds.Cap-1), bounds.Cap-1)
		}
	case selected > bounds.Min:
		add(LowerCap, bounds.Min, selected-1)
	}
	if bounds.Min > 0 && bounds.Min != bounds.Cap {
		add(RaiseMin, bounds.Min+1, bounds.Cap)
	}
	if bounds.Min > 0 {
		add(LowerMin, bounds.Min-1, bounds.Cap)
	}
	return places
}
