package whatif

import (
	"cmp"
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// ElementAnswer says why an element is or is not selected.
type ElementAnswer struct {
	Element  int // an index into Model.Elements
	Selected bool
	// Reasons are the links, the constraints and the limits of groups that would break if only this element changed, read after that change.
	Reasons []measure.Reading
	// Other is the best selection that makes the other choice. Its Add or Drop holds the element itself.
	Other Outcome
	// Flip is the element's profit, or under minimize its cost, at which the two choices tie. It is nil
	// where Other has no selection, or where ReadBy is set.
	Flip *Figure
	// ReadBy is the address of a rule that reads that same number, and so would change with it.
	ReadBy string
	// Freed is set for a required or excluded element: the best selection if it were neither.
	Freed  *Outcome
	Status engine.Status // the weakest of the solves behind the figures
}

// Element forces the other choice on an element.
func (s *Solver) Element(ctx context.Context, i int) (ElementAnswer, error) {
	_, selected := slices.BinarySearch(s.best.Selected, i)
	answer := ElementAnswer{Element: i, Selected: selected, Reasons: s.reasons(i), ReadBy: s.readerOf(i)}
	instance := s.program.Instance
	if e := instance.Elements[i]; e.Required || e.Excluded {
		return s.fixedElement(ctx, answer)
	}
	instance.Elements = slices.Clone(instance.Elements)
	instance.Elements[i].Required, instance.Elements[i].Excluded = !selected, selected
	forced := s.tightened(instance, measure.Rule{Kind: measure.Choice, Index: i, IsMin: !selected})
	forced.known = nearestFlip(s.program.Instance, s.best, i)
	outcomes, err := s.outcomes(ctx, forced)
	if err != nil {
		return answer, err
	}
	answer.Other, answer.Status = outcomes[0], Weakest(s.best.Status, outcomes[0].Proof())
	if answer.Other.Found() && answer.ReadBy == "" {
		// Unlike the gain, this may be positive: an unproven selection may have made the wrong choice.
		margin, own := s.lead(answer.Other.Answer), s.program.Model.Elements[i].Profit
		if s.minimize {
			own = s.program.Model.Elements[i].Cost
		}
		if selected == s.minimize {
			margin = margin.Neg()
		}
		answer.Flip = new(margin.Plus(own))
	}
	return answer, nil
}

// fixedElement tells what it costs that an element is required or excluded.
func (s *Solver) fixedElement(ctx context.Context, answer ElementAnswer) (ElementAnswer, error) {
	other := 1
	if answer.Selected {
		other = 0
	}
	obstacle := reading(measure.ChoiceOf(s.program.Model, answer.Element), measure.Whole(other))
	answer.Other.Status, answer.Other.Obstacle = engine.Infeasible, obstacle
	outcomes, err := s.outcomes(ctx, s.relaxed(measure.Lift(s.program, s.program.Instance, obstacle.Rule())))
	if err != nil {
		return answer, err
	}
	answer.Freed, answer.Status = &outcomes[0], Weakest(s.best.Status, outcomes[0].Status)
	return answer, nil
}

func (s *Solver) reasons(i int) (broken []measure.Reading) {
	if len(s.program.Rows) == 0 {
		return nil
	}
	model := s.program.Model
	flipped := measure.Of(model, s.program.Answer(engine.Solution{Selected: toggled(s.best.Selected, i)}))
	for q := range measure.Metrics(model) {
		if q.Kind == measure.Count || q.Kind == measure.Choice || q.Index == lang.NoGroup {
			continue
		}
		if r := flipped.Read(q); r.Broken() != nil {
			broken = append(broken, r)
		}
	}
	slices.SortStableFunc(broken, func(a, b measure.Reading) int { return cmp.Compare(b.Kind, a.Kind) })
	return broken
}

// readerOf finds a rule that reads the number that an element adds to the score. The budget is none:
// under minimize, the two choices tie at a total that is within it.
func (s *Solver) readerOf(i int) string {
	model, name := s.program.Model, "profit"
	if s.minimize {
		name = "cost"
		for g := int(model.Elements[i].Group); g != lang.NoGroup; g = model.Groups[g].Parent {
			if model.Groups[g].Limit != nil {
				return model.Groups[g].Address
			}
		}
	}
	for _, c := range model.Constraints {
		_, member := slices.BinarySearch(c.Members, int32(i))
		if c.Amounts != nil && c.Amounts.Name == name && (member || c.HasShare()) {
			return c.Address
		}
	}
	return ""
}
