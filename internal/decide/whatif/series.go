package whatif

import (
	"context"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Loader returns the model at one value of an axis, or nil if that is known to be infeasible.
// It is called from several goroutines. Its result means nothing once the context has ended.
type Loader func(ctx context.Context, value lang.Number) (*lang.Model, error)

// Series finds the best selection at each of some values, where each has a model of its own.
// Nothing follows from one point for another, but each solve starts from its neighbour's selection.
func (s *Solver) Series(ctx context.Context, axis Axis, values []lang.Number, load Loader) (Frontier, error) {
	const chain = 4
	points := axis.pointsAt(values)
	job := batch.Job[Point]{Tasks: len(points), Chain: chain, Progress: s.progress.expect(len(points))}
	job.Do = func(share context.Context, i int, previous *Point, options engine.Options) (Point, engine.Status, error) {
		point := points[i]
		if point.Current && !batch.CutShort(s.best.Status) {
			point.Answer, point.Model, point.Skipped = s.best, s.model, false
			return point, point.Status, nil
		}
		model, err := load(ctx, point.At)
		switch {
		case ctx.Err() != nil:
			return point, engine.Stopped, nil
		case err != nil:
			return point, 0, err
		case model == nil:
			point.Answer, point.Skipped = lower.Answer{Status: engine.Infeasible}, false
			return point, engine.Infeasible, nil
		}
		v := variant{model: model, auxiliary: true}
		if previous != nil && previous.Found() {
			v.starts = append(v.starts, measure.Carry(previous.Model, previous.Answer, model))
		}
		if found(s.best) {
			v.starts = append(v.starts, measure.Carry(s.model, s.best, model))
		}
		point.Answer, err = solve(share, v, options)
		point.Model, point.Skipped, point.Counts = model, false, nil
		return point, point.Status, err
	}
	job.Merge = func(first, second Point) Point {
		if second.Skipped {
			return first
		}
		if !first.Skipped {
			second.Answer = s.both(first.Answer, second.Answer)
		}
		return second
	}
	results, status, err := job.Run(ctx, s.options)
	for i, result := range results {
		if result != nil {
			points[i] = *result
		}
	}
	return Frontier{Axis: axis, Goal: s.Goal, Points: points, Status: batch.Weakest(status, s.best.Status)}, err
}
