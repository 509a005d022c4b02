package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// addFlip finds the profit, or under minimize the cost, at which an element's two choices tie.
func (s *Solver) addFlip(ctx context.Context, answer *ElementAnswer) error {
	with, without := answer.Other.Answer, s.best
	// Unlike the gain, the lead may be positive: an unproven selection may have made the wrong choice.
	lag := s.lead(answer.Other.Answer).Neg()
	if answer.Selected {
		with, without = without, with
		lag = lag.Neg()
	}
	if answer.Element.Units != nil {
		var err error
		if lag, err = s.lagPerUnit(ctx, answer, with, without); err != nil {
			return err
		}
	}
	if s.Minimize {
		answer.Flip = new(lag.Neg().Plus(answer.Element.Cost))
	} else {
		answer.Flip = new(lag.Plus(answer.Element.Profit))
	}
	return nil
}

// lagPerUnit returns by how much each unit of an element must improve, for the best selection with it to tie with
// the best without. That change may make another number of units the best, which then ties at a smaller one.
// So it solves again at each tie, until no selection does better there. This is Dinkelbach's method.
func (s *Solver) lagPerUnit(ctx context.Context, answer *ElementAnswer, with, without lower.Answer) (Figure, error) {
	forced, _ := s.forcing(*answer, true)(s.model)
	fewest := answer.Element.Units.Min
	for _, entry := range answer.Entries {
		fewest = slices.MinFunc([]lang.Number{fewest, s.model.Elements[entry].Units.Min}, lang.Number.Cmp)
	}
	for {
		row, _ := rowAmong(s.model, with, answer.Entries)
		lag := s.Gain(totalled(s.model, with).Objective, without.Objective).Div(row.Units)
		improved, possible := s.improving(forced, answer.Entries, lag)
		if !possible {
			return Figure{lag, lag, lag}, nil
		}
		tried, err := s.solveOne(ctx, variant{model: improved, starts: []lower.Answer{with}, auxiliary: true}, 1)
		if err != nil {
			return Figure{}, err
		}
		if found(tried) && s.beats(tried, totalled(improved, with)) {
			with = tried
			continue
		}
		// What either solve has left open is spread over the fewest units, where it moves the tie the most.
		figure := Figure{lag, lag, lag.Add(s.Gain(without.Objective, without.Bound).Div(fewest))}
		if tried.Status != engine.Optimal && found(tried) {
			figure.Low = lag.Sub(s.Gain(tried.Objective, tried.Bound).Div(fewest))
		}
		answer.Status = batch.Weakest(answer.Status, tried.Status)
		return figure, nil
	}
}

// improving returns a model in which each unit of some entries earns so much more, or under minimize
// costs so much less. It returns false where a cost would fall below nothing.
func (s *Solver) improving(model *lang.Model, entries []int, by lang.Number) (improved *lang.Model, possible bool) {
	possible = true
	improved = edit.Entries(model, func(entry int, e *lang.Element) {
		switch _, asked := slices.BinarySearch(entries, entry); {
		case !asked:
		case s.Minimize:
			e.Cost = e.Cost.Sub(by)
			possible = possible && e.Cost.Sign() >= 0
		default:
			e.Profit = e.Profit.Add(by)
		}
	})
	if s.Minimize && possible && !model.Budget.Unlimited {
		improved = edit.Move(improved, model.Budget.Limit, measure.BudgetLimit()) // which affords more units now
	}
	return improved, possible
}

// ruleThatReads finds a rule that reads the number that some entries add to the objective. The budget is none
// unless there are penalties: under minimize, the two choices tie at a total that is within it.
func (s *Solver) ruleThatReads(entries []int) string {
	name := "profit"
	if s.Minimize {
		name = "cost"
		if limit := s.limitOn(entries); limit != "" {
			return limit
		}
	}
	reads := func(c *lang.Constraint, isShare bool) bool {
		isMember := func(entry int) bool {
			_, member := slices.BinarySearch(c.Members, int32(entry))
			return member
		}
		addsUpName := c != nil && c.Amounts != nil && c.Amounts.Name == name
		return addsUpName && (isShare || slices.ContainsFunc(entries, isMember))
	}
	otherSideReads := func(bound *lang.Bound) bool { return bound != nil && reads(bound.Other, false) }
	for i := range s.model.Constraints {
		if c := &s.model.Constraints[i]; reads(c, c.HasShare()) || otherSideReads(c.Min) || otherSideReads(c.Max) {
			return c.Address
		}
	}
	return ""
}

// limitOn returns the address of a limit that a change in the cost of some entries would bear on, or "".
func (s *Solver) limitOn(entries []int) string {
	for _, entry := range entries {
		for g := int(s.model.Elements[entry].Group); g != lang.NoGroup; g = s.model.Groups[g].Parent {
			if s.model.Groups[g].Limit != nil {
				return s.model.Groups[g].Address
			}
		}
	}
	if !s.model.Budget.Unlimited && s.model.HasPenalties() {
		return "budget"
	}
	return ""
}
