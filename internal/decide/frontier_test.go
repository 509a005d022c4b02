package decide

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/whatif"
	"github.com/blm-lang/blmc/internal/plantest"
	"github.com/blm-lang/blmc/lang"
)

// axes lists the budget's, and those of each constraint's bounds: of every instance, and of the whole block.
func (a asked) axes() (axes []whatif.Axis) {
	if !a.oracle.Minimize {
		axes = append(axes, whatif.AxisOfBudget(a.model))
	}
	targets := whatif.ConstraintBlocks(a.model)
	for _, block := range targets {
		if len(block) > 1 {
			targets = append(targets, block[len(block)-1:])
		}
	}
	for _, target := range targets {
		for _, isMin := range []bool{true, false} {
			if axis, ok := whatif.AxisOfTarget(a.model, target, isMin); ok {
				axes = append(axes, axis)
			}
		}
	}
	return axes
}

func (a asked) chart(axis whatif.Axis, span whatif.Span) []whatif.Point {
	charted, err := Frontier(a.run(), a.project, axis, span)
	a.must(err)
	if charted.Frontier == nil {
		return nil
	}
	if charted.Frontier.Status != engine.Optimal {
		a.Fatalf("the frontier of %s has the status %v", axis.Name, charted.Frontier.Status)
	}
	return charted.Frontier.Points
}

// pair is a selection's objective, with the value of an axis that it needs. That is nil if it needs none.
type pair struct {
	value     *big.Rat
	objective plantest.Value
}

// pairs lists those of the selections that meet every rule but the axis's, best first.
func (a asked) pairs(axis whatif.Axis) (pairs []pair) {
	var rules []plantest.Rule
	for _, rule := range axis.Rules {
		rules = append(rules, a.oracleRule(rule))
	}
	for _, o := range a.outcomes {
		if !ignoring(rules...)(o) {
			continue
		}
		p := pair{objective: o.Objective}
		for _, rule := range axis.Rules {
			if value := a.valueOf(rule, o.Selection); value != nil && (p.value == nil || isTighter(rule, p.value, value)) {
				p.value = value
			}
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// front words the pairs that no other beats in both, by ascending value.
func front(axis whatif.Axis, pairs []pair, inRange func(*big.Rat) bool) (words []string) {
	var kept []pair
	for _, p := range pairs {
		switch {
		case p.value == nil, len(kept) > 0 && !isTighter(axis.Rules[0], p.value, kept[len(kept)-1].value):
		case len(kept) > 0 && p.objective == kept[len(kept)-1].objective:
			kept[len(kept)-1] = p
		default:
			kept = append(kept, p)
		}
	}
	slices.SortFunc(kept, func(x, y pair) int { return x.value.Cmp(y.value) })
	for _, p := range kept {
		if inRange(p.value) {
			words = append(words, fmt.Sprint(p.value, " ", p.objective.Number()))
		}
	}
	return words
}

func (a asked) mustFindCorners(axis whatif.Axis, span whatif.Span, want []string) {
	var got []string
	points := a.chart(axis, span)
	for _, point := range points {
		got = append(got, fmt.Sprint(point.At.Rat(), " ", point.Objective))
		if point.Status != engine.Optimal {
			a.Fatalf("the corner %+v of %s is not proven", point, axis.Name)
		}
	}
	if !slices.Equal(got, want) {
		a.Fatalf("the corners of %s %v in %+v are %q, and should be %q", axis.Name, axis.Rules, span, got, want)
	}
	a.mustReplay(points)
}

// mustReplay checks that each point's changes lead from the last selection to its own.
func (a asked) mustReplay(points []whatif.Point) {
	selection, step := make(plantest.Selection, len(a.oracle.Elements)), whatif.Steps(points)
	for i, point := range points {
		difference := step(i)
		for _, update := range difference.Update {
			difference.Add = append(difference.Add, update.After)
		}
		for _, row := range difference.Drop {
			element, _ := a.oracle.PickOf(row.Element, row.Units)
			selection[element] = plantest.Pick{}
		}
		for _, row := range difference.Add {
			element, pick := a.oracle.PickOf(row.Element, row.Units)
			selection[element] = pick
		}
		if point.Found() && !slices.Equal(selection, a.oracle.Read(a.model, point.Answer)) {
			a.Fatalf("the changes up to %+v lead to %v", point, selection)
		}
	}
}

func isSoft(model *lang.Model, axis whatif.Axis) bool {
	return axis.Rules[0].Metric(model).Penalty != nil
}

func TestTheWholeFrontierAgreesWithBruteForce(t *testing.T) {
	forEachPlan(t, func(a asked) {
		for _, axis := range a.axes() {
			if isSoft(a.model, axis) || !axis.HasCorners() {
				continue
			}
			pairs := a.pairs(axis)
			a.mustFindCorners(axis, whatif.Span{Steps: whatif.AllSteps}, front(axis, pairs, func(*big.Rat) bool { return true }))

			from, to := lang.NewNumber(4, -1), measure.Whole(5)
			within := front(axis, pairs, func(value *big.Rat) bool { return value.Cmp(from.Rat()) >= 0 && value.Cmp(to.Rat()) <= 0 })
			if within != nil {
				a.mustFindCorners(axis, whatif.Span{From: &from, To: &to, Steps: whatif.AllSteps}, within)
			}
		}
	})
}

func TestEvenlySpacedPointsAgreeWithBruteForce(t *testing.T) {
	forEachPlan(t, func(a asked) {
		for _, axis := range a.axes() {
			points := a.chart(axis, whatif.Span{Steps: 5})
			a.mustReplay(points)
			if isSoft(a.model, axis) {
				a.mustChartSoftBound(axis, points)
				continue
			}
			pairs := a.pairs(axis)
			for _, point := range points {
				meets := func(p pair) bool { return p.value == nil || !isTighter(axis.Rules[0], point.At.Rat(), p.value) }
				best := slices.IndexFunc(pairs, meets)
				if point.Found() != (best >= 0) || point.Missing {
					a.Fatalf("%s has the point %+v, and the best pair is number %d", axis.Name, point, best)
				}
				if best >= 0 {
					a.mustEqual(fmt.Sprint("the objective of ", axis.Name, " at ", point.At), point.Objective, pairs[best].objective)
				}
			}
		}
	})
}

func (a asked) mustChartSoftBound(axis whatif.Axis, points []whatif.Point) {
	if a.model.Constraints[axis.Rules[0].Index].Cell != nil || a.best == nil {
		return
	}
	for _, point := range points {
		if at, ok := asValue(point.At); ok {
			gain := measure.GoalOf(a.model).Gain(a.best.Objective.Number(), point.Objective)
			outcome := whatif.Outcome{Answer: point.Answer, Gain: whatif.Figure{Value: gain}}
			a.mustGainWith(outcome, int(axis.Name[len(axis.Name)-1]-'0'), moveBound(axis.IsMin(), at))
		}
	}
}

func TestTheFrontierOfChangesAgreesWithBruteForce(t *testing.T) {
	forEachRecorded(t, func(r *recorded) {
		axis, err := AxisOf(r.Context(), r.project, "changes")
		if err != nil {
			r.Fatal(err)
		}
		charted, err := Frontier(Start(r.Context(), r.project.Program, Limits{}), r.project, axis, whatif.Span{Steps: whatif.AllSteps})
		if err != nil || (charted.Frontier == nil) != (len(r.feasible) == 0) {
			r.Fatalf("got %+v, %v", charted.Frontier, err)
		}
		var pairs []pair
		for _, o := range r.feasible {
			pairs = append(pairs, pair{big.NewRat(int64(r.changes(o)), 1), o.Objective})
		}
		var got []string
		for i := 0; charted.Frontier != nil && i < len(charted.Frontier.Points); i++ {
			point := charted.Frontier.Points[i]
			got = append(got, fmt.Sprint(point.At.Rat(), " ", point.Objective))
		}
		asMax := whatif.Axis{Rules: []measure.Rule{{}}}
		if want := front(asMax, pairs, func(*big.Rat) bool { return true }); !slices.Equal(got, want) {
			r.Fatalf("got %q, want %q\n%s", got, want, r.oracle.Source())
		}
	})
}
