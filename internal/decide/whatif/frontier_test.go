package whatif

import (
	"slices"
	"testing"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

func TestFrontierAgreesWithBruteForce(t *testing.T) {
	for _, wild := range []bool{false, true} {
		eachTrialOf(t, wild, frontierAgrees)
	}
}

func frontierAgrees(t trial) {
	span := Span{From: &lang.Number{}, To: new(decimal(6 * (t.limit/3 + 17))), Steps: 7}
	budgets := Spread(*span.From, *span.To, span.Steps)
	f, err := t.solver.Frontier(t.ctx, AxisOfBudget(t.solver.model), span)
	if err != nil {
		t.Fatal(err)
	}
	t.mustEndAt(f, measure.BudgetLimit(), budgets)
	rich := t.clone()
	rich.minimize, rich.unlimited = false, false
	var previous Point
	for _, point := range f.Points {
		t.mustLieOnFrontier(point, rich.with(measure.BudgetLimit(), point.At))
		falls := previous.At.Sign() > 0 && previous.Found() && (!point.Found() || point.Profit.Cmp(previous.Profit) < 0)
		if falls || point.Current != (!t.unlimited && point.At.Cmp(decimal(t.limit)) == 0) {
			t.Fatalf("%+v follows %+v", point, previous)
		}
		previous = point
	}
	saturated := previous.Found() && decimal(rich.without(measure.BudgetLimit()).optimum()).Cmp(previous.Profit) == 0
	if f.Saturated && !saturated || t.exact && f.Saturated != saturated {
		t.Fatalf("Saturated is %t in %+v", f.Saturated, t.puzzle)
	}
}

func TestTargetFrontierAgreesWithBruteForce(t *testing.T) {
	for _, wild := range []bool{false, true} {
		eachTrialOf(t, wild, targetFrontierAgrees)
	}
}

func targetFrontierAgrees(t trial) {
	for i, s := range t.sums {
		for _, isMin := range []bool{true, false} {
			axis, hasBound := AxisOfTarget(t.solver.model, []int{i}, isMin)
			if !hasBound {
				continue
			}
			ends := Around(*axis.Current)
			span := Span{From: &ends[0], To: &ends[1], Steps: 5}
			f, err := t.solver.Frontier(t.ctx, axis, span)
			if err != nil {
				t.Fatal(err)
			}
			if !s.mean && !s.share {
				t.mustEndAt(f, axis.Rules[0], axis.Values(span, ends))
			}
			for _, point := range f.Points {
				t.mustLieOnFrontier(point, t.with(axis.Rules[0], point.At))
			}
		}
	}
}

func (t trial) mustEndAt(f Frontier, rule measure.Rule, asked []lang.Number) {
	edge := t.tightest(rule, none)
	points := slices.DeleteFunc(slices.Clone(f.Points), func(p Point) bool { return p.Added })
	if len(points) != len(asked) || t.exact && (f.Status != engine.Optimal || (edge == nil) != (f.Edge == nil)) {
		t.Fatalf("got %+v, and the edge is %v, in %+v", f, edge, t.puzzle)
	}
	if f.Edge != nil {
		t.mustHold("the edge", *f.Edge, edge.Num().Int64())
	}
}

func (t trial) mustLieOnFrontier(point Point, at puzzle) {
	optimum, exists := at.optimum(), false
	at.each(func(_ []int, cost, profit, _ int64) {
		exists = exists || decimal(cost).Cmp(point.Cost) == 0 && decimal(profit).Cmp(point.Profit) == 0
	})
	if point.Missing && t.ctx.Err() != nil && point.Status == engine.Stopped {
		return
	}
	if point.Missing || point.Found() != (optimum != none) || point.Found() && !exists {
		t.Fatalf("point %+v, and optimum %d, of %+v", point, optimum, at)
	}
	if !point.Found() {
		return
	}
	score := Figure{point.Profit, point.Profit, point.Bound}
	if at.minimize {
		score = Figure{point.Cost, point.Bound, point.Cost}.Neg()
	}
	t.mustHold("a point's score", score, optimum)
	if (point.Status == engine.Optimal) != score.Proven() {
		t.Fatalf("point %+v has the wrong status", point)
	}
}
