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
	"github.com/blm-lang/blmc/lower"
)

// Point is the best selection at one value of an axis.
type Point struct {
	At lang.Number
	lower.Answer
	Model   *lang.Model // the one that the answer's entries point into
	Current bool        // this is the model's own value, or among corners the one that serves it
	Added   bool        // the current one, which was not among those asked for
	Skipped bool        // it is Missing, and not even a Bound is known
}

// Found reports whether the point has a selection, and so totals. If not, it is infeasible or Missing.
func (p Point) Found() bool { return found(p.Answer) }

// Frontier is the best objective along an axis.
type Frontier struct {
	Axis Axis
	// Goal is the model's, except that a model that seeks the least cost is asked what profit each budget could buy.
	Goal measure.Goal
	// Points holds those asked for in ascending order, and the current one if it lies among them.
	Points []Point
	// Corners says that the points are the corners of the staircase, each at the value that its selection reaches.
	Corners bool
	// Edge is the tightest value of a bound that has a selection. It is nil where none was found.
	Edge *Figure
	// Saturated is set where no looser bound at all does better than the loosest point.
	// Binding then names the rules that hold the selection back.
	Saturated bool
	Binding   []measure.Metric
	Status    engine.Status
}

// Helps reports whether some value of the axis may have a selection.
func (f Frontier) Helps() bool {
	return f.Edge != nil || slices.ContainsFunc(f.Points, func(p Point) bool { return p.Status != engine.Infeasible })
}

// Steps returns the differences from each point to the next that has a selection, and to the first from nothing.
// Those of a point without a selection are empty.
func Steps(points []Point) func(point int) measure.Difference {
	before := make([]int, len(points))
	last := -1
	for i, point := range points {
		before[i] = last
		if point.Found() {
			last = i
		}
	}
	return func(i int) measure.Difference {
		point := points[i]
		switch {
		case !point.Found():
			return measure.Difference{}
		case before[i] < 0:
			return measure.Diff(point.Model, lower.Answer{}, point.Answer)
		}
		earlier := points[before[i]]
		if isShared(earlier.Selected, point.Selected) && isShared(earlier.Units, point.Units) {
			return measure.Difference{} // as for thousands of points after a limit has struck
		}
		return measure.DiffAcross(earlier.Model, earlier.Answer, point.Model, point.Answer)
	}
}

// isShared reports whether two slices are one, without reading them.
func isShared[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// partForEnds is the part of the time for each solve that finds an end of a frontier.
const partForEnds = 4

// Frontier finds the best selection along an axis that moves the budget's limit or a constraint's bound.
func (s *Solver) Frontier(ctx context.Context, axis Axis, span Span) (Frontier, error) {
	status := s.best.Status
	if axis.Kind == BudgetAxis && s.Minimize {
		s = s.forProfit()
	}
	d := newDial(s, axis, span.Steps == AllSteps)
	if err := d.findEnds(ctx); err != nil {
		return Frontier{}, err
	}
	frontier := Frontier{Axis: axis, Goal: s.Goal, Corners: span.Steps == AllSteps}
	if edge := d.edge; edge != nil {
		frontier.Edge = &Figure{d.typable(edge.Value), d.typable(edge.Low), d.typable(edge.High)}
	}
	var err error
	if frontier.Corners {
		frontier.Points, frontier.Status, err = d.corners(ctx, span)
	} else {
		frontier.Points, frontier.Status, err = d.sweep(ctx, span)
	}
	frontier.Status = batch.Weakest(frontier.Status, status, d.tightest.Status)
	if err != nil || len(frontier.Points) == 0 {
		return frontier, err
	}
	loosest := frontier.Points[len(frontier.Points)-1]
	if axis.IsMin() {
		loosest = frontier.Points[0]
	}
	frontier.Saturated = loosest.Found() && d.ceiling != nil && s.Gain(loosest.Objective, *d.ceiling).Sign() <= 0
	if frontier.Saturated && !s.Minimize {
		frontier.Binding = binding(ctx, d.lifted, loosest.Answer)
	}
	return frontier, nil
}

// forProfit returns a solver that seeks the most profit in a model that seeks the least cost.
func (s *Solver) forProfit() *Solver {
	turned := *s
	turned.model = edit.Seeking(edit.WithoutPenalties(s.model), false)
	turned.goal = goalOf(turned.model)
	turned.options.Method, turned.options.Progress = engine.Auto, nil
	if s.best.Status != engine.Infeasible {
		turned.best = unsolved(turned.model)
	}
	if found(s.best) {
		turned.best = turned.better(turned.best, totalled(turned.model, s.best))
	}
	return &turned
}

// findEnds finds the tightest value that has a selection, and the best selection without the bound.
func (d *dial) findEnds(ctx context.Context) (err error) {
	d.tightest = lower.Answer{Missing: true}
	if len(d.axis.Rules) == 1 && !d.isRatio() && !d.soft {
		share, release := timeshare.Of(ctx, partForEnds)
		defer release()
		var edge Figure
		if d.tightest, edge, err = d.solver.tightest(share, d.gauge); err != nil {
			return err
		}
		if found(d.tightest) {
			d.edge = &edge
		}
	}
	if d.tightest.Status == engine.Infeasible {
		d.loosest = d.tightest
		return nil
	}
	options := engine.Options{MemoryLimit: d.solver.options.MemoryLimit}
	if !HasOnlyCounts(d.lifted) { // where it takes a search
		var release context.CancelFunc
		ctx, release = timeshare.Of(ctx, partForEnds)
		defer release()
		options.Epsilon = d.solver.options.Epsilon
	}
	d.loosest, err = solve(ctx, variant{model: d.lifted, starts: []lower.Answer{d.solver.best, d.tightest}}, options)
	if d.loosest.Status != engine.Infeasible && endless(d.lifted, d.loosest) == nil {
		d.ceiling = &d.loosest.Bound
	}
	for _, answer := range []lower.Answer{d.solver.best, d.loosest, d.tightest} {
		if found(answer) {
			d.atHand = append(d.atHand, d.reach(totalled(d.lifted, answer)))
		}
	}
	return err
}
