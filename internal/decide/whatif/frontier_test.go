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
	least, err := t.solver.LeastBudget(t.ctx)
	if err != nil {
		t.Fatal(err)
	}
	budgets := Spread(lang.Number{}, decimal(6*(t.limit/3+17)), 7)
	f, err := t.solver.Frontier(t.ctx, least, budgets)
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
	model := t.solver.program.Model
	for i := range t.sums {
		if !t.minimize || !IsTarget(model, []int{i}) {
			continue
		}
		rule, targets := measure.Rule{Kind: measure.Constraint, Index: i, IsMin: true}, SpreadTarget(&model.Constraints[i], nil, nil, 5)
		f, err := t.solver.TargetFrontier(t.ctx, []int{i}, targets)
		if err != nil {
			t.Fatal(err)
		}
		if !t.sums[i].mean {
			t.mustEndAt(f, rule, targets)
		}
		for _, point := range f.Points {
			t.mustLieOnFrontier(point, t.with(rule, point.At))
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
