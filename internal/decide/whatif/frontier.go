package whatif

import (
	"context"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Point is the best selection at one budget, or the cheapest at one target.
type Point struct {
	At           lang.Number // the budget or the target
	Status       engine.Status
	Missing      bool // the solve was stopped before it found a selection
	Cost, Profit lang.Number
	Bound        lang.Number // on the profit at a budget, and on the cost at a target
	Current      bool        // this is the model's own budget or target
	Added        bool        // the current one, which was not among those asked for
}

// Found reports whether the point has a selection, and so totals. If not, it is infeasible or Missing.
func (p Point) Found() bool { return p.Status != engine.Infeasible && !p.Missing }

// Frontier is the best profit against the budget, or the least cost against a target.
type Frontier struct {
	// Target lists the constraints whose min is varied, as indexes into Model.Constraints. It is nil where the budget is.
	Target []int
	// Points holds those asked for in ascending order, and the current one if it lies among them.
	Points []Point
	// Edge is the least budget that has a selection, or the highest target. It is nil where none was found.
	Edge *Figure
	// Saturated is set where no budget at all gives more profit than the last point has.
	Saturated bool
	Status    engine.Status
}

// partForEnds is the part of the time for each solve that finds an end of a frontier.
const partForEnds = 4

// LeastBudget finds the cheapest selection that meets every rule but the budget's limit.
// The solution is infeasible if no limit would do. Its Bound is on the cost.
func (s *Solver) LeastBudget(ctx context.Context) (engine.Solution, error) {
	instance := s.program.Instance
	switch {
	case impossibleCount(s.program.Model, instance) != nil:
		return engine.Solution{Status: engine.Infeasible}, nil
	case s.minimize && found(s.best):
		return s.best, nil
	case len(instance.Constraints) == 0:
		return cheapest(ctx, instance)
	}
	ctx, release := timeshare.Of(ctx, partForEnds)
	defer release()
	limit := measure.BudgetLimit()
	least, err := s.tightest(ctx, gauge{Rule: limit}, measure.Lift(s.program, instance, limit), s.start())
	least.Profit = totalled(instance, least.Selected).Profit
	return least, err
}

// cheapest is [Solver.LeastBudget] for an instance with no constraints. That takes no search, so it is proven even when the time is up.
func cheapest(ctx context.Context, instance engine.Instance) (engine.Solution, error) {
	if instance.Check(nil) == nil {
		return engine.Solution{}, nil
	}
	instance.Budget, instance.Minimize = measure.TotalCost(instance), true
	return engine.Solve(context.WithoutCancel(ctx), instance, engine.Options{})
}

// CostOf returns the cost of a [Solver.LeastBudget] that has a selection.
func CostOf(program *lower.Program, least engine.Solution) Figure {
	return Figure{program.Cost(least.Cost), program.Cost(least.Bound), program.Cost(least.Cost)}
}

// start returns the model's own selection, or nil if it has none.
func (s *Solver) start() []int {
	if !found(s.best) {
		return nil
	}
	return append([]int{}, s.best.Selected...)
}

// Frontier finds the most profit at each of some ascending budgets, under minimize too. It takes the [Solver.LeastBudget].
func (s *Solver) Frontier(ctx context.Context, least engine.Solution, budgets []lang.Number) (Frontier, error) {
	program := *s.program
	program.Instance.Minimize = false
	instance, budget := program.Instance, program.Model.Budget
	frontier := Frontier{Points: pointsAt(budgets), Status: Weakest(s.best.Status, least.Status)}
	if !budget.Unlimited {
		frontier.Points = withCurrent(frontier.Points, budget.Limit)
	}
	if found(least) {
		frontier.Edge = new(CostOf(&program, least))
	}
	var scaled []int64
	for _, point := range frontier.Points {
		at := program.Budget(point.At)
		if least.Status != engine.Infeasible && at >= least.Bound && (s.best.Status != engine.Infeasible || at > instance.Budget) {
			scaled = append(scaled, at)
		}
	}
	scaled = slices.Compact(scaled)
	richest, err := s.richest(ctx, instance, least)
	if err != nil {
		return Frontier{}, err
	}
	fits := func(i int, solution engine.Solution) bool { return found(solution) && solution.Cost <= scaled[i] }
	solutions, err := s.sweep(ctx, goal{}, len(scaled), fits, func(i int) variant {
		v := variant{instance: instance, ceiling: richest.Bound, auxiliary: s.minimize}
		v.instance.Budget = scaled[i]
		if scaled[i] <= instance.Budget && !s.minimize {
			v.ceiling = min(v.ceiling, s.best.Bound)
		}
		// The model's own selection wins ties, so that the current point is the one that solve shows.
		for _, known := range []*engine.Solution{&s.best, &least, &richest} {
			if fits(i, *known) && (v.known == nil || known.Profit > v.known.Profit) {
				v.known = known
			}
		}
		return v
	})
	if err != nil {
		return Frontier{}, err
	}
	frontier.Saturated = len(solutions) > 0 && goal{}.score(solutions[len(solutions)-1]) == richest.Bound
	for i := range frontier.Points {
		solution := engine.Solution{Status: engine.Infeasible}
		if at, solved := slices.BinarySearch(scaled, program.Budget(frontier.Points[i].At)); solved {
			solution = solutions[at]
		}
		frontier.fill(&program, i, solution)
	}
	return frontier, nil
}

// richest returns the most profitable selection at any budget.
func (s *Solver) richest(ctx context.Context, instance engine.Instance, least engine.Solution) (engine.Solution, error) {
	v := variant{instance: measure.Lift(s.program, instance, measure.BudgetLimit()), ceiling: noCeiling}
	options := engine.Options{MemoryLimit: s.options.MemoryLimit}
	if found(s.best) {
		v.known = &s.best
	} else if found(least) {
		v.known = &least
	}
	if !s.plain { // where it takes a search
		var release context.CancelFunc
		ctx, release = timeshare.Of(ctx, partForEnds)
		defer release()
		options.Epsilon = s.options.Epsilon
	}
	return solve(ctx, v, options)
}
