package whatif

import (
	"context"
	"math/big"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/edit"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// dial moves the bounds of an axis together. Its gauge is that of the first.
type dial struct {
	axis Axis
	gauge
	solver *Solver
	lifted *lang.Model // the model without the bounds
	soft   bool
	// nested says that a looser bound allows every selection of a tighter one, at the same objective.
	// A soft bound does not, and nor may a share, whose whole can be negative.
	nested bool

	tightest, loosest lower.Answer // the selection with the lowest level, and the best of all
	atHand            []reached    // those two and the model's own, where they were found
	edge              *Figure      // the value that the tightest reaches, if it was found
	ceiling           *lang.Number // no value of the bound has a better objective; nil if unknown
}

// newDial takes a soft bound as hard if asked for corners, since a bound that may be passed has none.
func newDial(s *Solver, axis Axis, forCorners bool) *dial {
	soft := axis.Rules[0].Metric(s.model).Penalty != nil
	if soft && forCorners {
		var constraints []int
		for _, rule := range axis.Rules {
			constraints = append(constraints, rule.Index)
		}
		hard := *s
		hard.model, hard.best = edit.Harden(s.model, constraints...), unanswered().Answer
		hard.best.Bound = s.best.Bound
		s, soft = &hard, false
	}
	return &dial{
		axis: axis, gauge: gaugeOf(s.model, axis.Rules[0]), solver: s,
		lifted: edit.Lift(s.model, axis.Rules...), soft: soft, nested: !soft && !axis.Share,
	}
}

// reached is an answer with the level of the loosest bound that its selection needs. That is nil if it needs none.
type reached struct {
	lower.Answer
	level *big.Rat
}

func (d *dial) reach(answer lower.Answer) reached {
	r := reached{Answer: answer}
	r.Counts = nil // no format shows them, and there may be many groups and many points
	switch {
	case !found(answer):
		return r
	case len(d.axis.Rules) == 1:
		r.level = d.levelOf(answer)
		return r
	}
	selection := measure.Of(d.model, answer)
	for _, rule := range d.axis.Rules {
		level := d.levelOfReading(selection.Read(rule.Metric(d.model)), rule.Bound(d.model))
		if level != nil && (r.level == nil || level.Cmp(r.level) > 0) {
			r.level = level
		}
	}
	return r
}

// levelOfReading is [gauge.levelOf] for any of the dial's rules.
func (d *dial) levelOfReading(reading measure.Reading, bound *lang.Bound) *big.Rat {
	if !d.isRatio() {
		otherSide := reading.Threshold(bound).Sub(bound.Value)
		return d.level(reading.Total.Sub(otherSide))
	}
	under := reading.Threshold(&lang.Bound{Value: measure.Whole(1), Share: bound.Share})
	if under.Sign() <= 0 {
		return nil
	}
	return new(big.Rat).Quo(d.level(reading.Total), under.Rat())
}

// meets reports whether there is a selection, and it keeps to the bound at a level.
func (r reached) meets(level *big.Rat) bool {
	return found(r.Answer) && (r.level == nil || r.level.Cmp(level) <= 0)
}

// usualRange returns the range of a frontier unless told: from 0 to twice the current value,
// or twice what the model needs if that is more. If those are 0, it ends at all that there is.
func (d *dial) usualRange() [2]lang.Number {
	var middle lang.Number
	if d.axis.Current != nil {
		middle = *d.axis.Current
	}
	if !d.IsMin && d.edge != nil && d.edge.Value.Cmp(Around(middle)[1]) >= 0 {
		middle = d.edge.Value
	}
	// A min of 0 that only names a second goal is moved as far as that goal can go.
	namesSecondGoal := middle.Sign() == 0 && d.IsMin && !d.solver.Minimize
	if namesSecondGoal && d.edge != nil && d.edge.Value.Sign() > 0 {
		return [2]lang.Number{{}, d.typable(d.edge.Value)}
	}
	usual := Around(middle)
	one := measure.Whole(1)
	if d.axis.Share && (middle.Sign() == 0 || usual[1].Cmp(one) > 0) {
		usual[1] = one
	}
	for entry := 0; middle.Sign() == 0 && !d.axis.Share && entry < len(d.model.Elements); entry++ {
		_, most := d.model.Elements[entry].UnitRange()
		usual[1] = usual[1].Add(d.over.amount(entry).For(most).Abs())
	}
	return usual
}

// sweep solves at evenly spaced values, from the tightest to the loosest, so that each solve can start from the last.
func (d *dial) sweep(ctx context.Context, span Span) ([]Point, engine.Status, error) {
	const chain = 4
	s, points := d.solver, d.axis.pointsAt(d.axis.Values(span, d.usualRange()))
	if d.IsMin {
		slices.Reverse(points)
	}
	job := batch.Job[reached]{Tasks: len(points), Chain: chain, Progress: s.progress.expect(len(points))}
	job.Do = func(ctx context.Context, i int, previous *reached, options engine.Options) (reached, engine.Status, error) {
		answer, err := d.solveAt(ctx, points[i], previous, options)
		return d.reach(answer), answer.Status, err
	}
	job.Merge = func(first, second reached) reached { return d.reach(s.both(first.Answer, second.Answer)) }
	results, _, err := job.Run(ctx, s.options)
	if err != nil {
		return nil, 0, err
	}
	solved, nothing := make([]reached, len(points)), unsolved(d.lifted)
	for i, result := range results {
		solved[i] = reached{Answer: s.bounded(nothing, d.boundAt(points[i].At))}
		if result != nil {
			solved[i] = *result
		}
	}
	if d.nested {
		d.share(points, solved)
	}
	status := engine.Optimal
	for i := range points {
		points[i].Answer, points[i].Model = solved[i].Answer, s.model
		points[i].Skipped = results[i] == nil && d.ceiling == nil && solved[i].Missing
		status = batch.Weakest(status, solved[i].Status)
	}
	if d.IsMin {
		slices.Reverse(points)
	}
	return points, status, nil
}

// isRuledOut reports whether it is already known that no selection meets the bound at a value.
func (d *dial) isRuledOut(value lang.Number) bool {
	level := d.level(value)
	if d.loosest.Status == engine.Infeasible {
		return true
	}
	if d.edge != nil && level.Cmp(d.level(d.edge.Low)) < 0 && level.Cmp(d.level(d.edge.High)) < 0 {
		return true
	}
	return d.solver.best.Status == engine.Infeasible && d.isWithinCurrent(value)
}

// isWithinCurrent reports whether a value allows only selections that the model allows.
func (d *dial) isWithinCurrent(value lang.Number) bool {
	return d.axis.Current == nil || d.nested && d.level(value).Cmp(d.level(*d.axis.Current)) <= 0
}

// boundAt returns what is known to bound the objective at a value, or nil.
func (d *dial) boundAt(value lang.Number) *lang.Number {
	own := d.solver.best
	isKnown := own.Status != engine.Infeasible && d.isWithinCurrent(value)
	if isKnown && (d.ceiling == nil || d.solver.Gain(own.Bound, *d.ceiling).Sign() > 0) {
		return &d.solver.best.Bound
	}
	return d.ceiling
}

// at returns the variant in which the bounds have a value.
func (d *dial) at(value lang.Number) variant {
	if d.axis.Kind == BudgetAxis {
		return d.solver.withLimit(value)
	}
	return variant{model: edit.Move(d.model, value, d.axis.Rules...), auxiliary: true}
}

func (d *dial) solveAt(
	ctx context.Context, point Point, previous *reached, options engine.Options,
) (lower.Answer, error) {
	s := d.solver
	switch {
	case d.isRuledOut(point.At):
		return lower.Answer{Status: engine.Infeasible}, nil
	case point.Current && s.best.Status == engine.Optimal:
		return s.best, nil
	}
	v := d.at(point.At)
	// The neighbour wins ties, so that every change from one point to the next is a real one.
	// At the current point the model's own selection does, so that it is the one that solve shows.
	candidates := d.atHand
	if previous != nil && !point.Current {
		candidates = append([]reached{*previous}, candidates...)
	}
	for _, candidate := range candidates {
		isBest := v.known == nil || s.beats(candidate.Answer, *v.known)
		if !d.nested {
			v.starts = append(v.starts, candidate.Answer)
		} else if isBest && candidate.meets(d.level(point.At)) {
			v.known = &candidate.Answer
		}
	}
	v.bound = d.boundAt(point.At)
	return solve(ctx, v, options)
}

// share passes on what each point has found and proven, from the tightest to the loosest and back. A selection
// serves every point that it meets, and a bound every tighter point. Where the two meet, no further proof is needed.
func (d *dial) share(points []Point, solved []reached) {
	s := d.solver
	adopt := func(i int, other reached) {
		solved[i] = reached{s.withSelection(solved[i].Answer, other.Answer), other.level}
	}
	for i := range solved {
		for _, other := range d.atHand {
			if solved[i].Missing && other.meets(d.level(points[i].At)) {
				adopt(i, other)
			}
		}
		if i == 0 || !found(solved[i-1].Answer) || solved[i].Status == engine.Infeasible {
			continue
		}
		tighter := solved[i-1]
		ties := !s.beats(solved[i].Answer, tighter.Answer)
		if s.beats(tighter.Answer, solved[i].Answer) || ties && !points[i].Current {
			adopt(i, tighter)
		}
	}
	for i := len(solved) - 2; i >= 0; i-- {
		looser := solved[i+1]
		switch {
		case looser.Status == engine.Infeasible:
			solved[i] = looser
			continue
		case solved[i].Status == engine.Infeasible:
			continue
		case s.beats(looser.Answer, solved[i].Answer) && looser.meets(d.level(points[i].At)):
			adopt(i, looser)
		}
		solved[i].Answer = s.bounded(solved[i].Answer, &looser.Bound)
	}
}
