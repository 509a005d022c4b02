package whatif

import (
	"context"
	"math"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/internal/decide/steady"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// Changes finds the best selection for each number of changes from a recorded one.
// Unless told, it goes from none to as many as the best selection of all makes.
func (s *Solver) Changes(ctx context.Context, axis Axis, span Span, record *steady.Record) (Frontier, error) {
	const chain = 4
	frontier := Frontier{Axis: axis, Goal: s.Goal, Corners: span.Steps == AllSteps, Status: batch.Weakest(s.best.Status)}
	if !found(s.best) {
		return frontier, nil
	}
	enough := record.Changes(s.best)
	points := axis.pointsAt(changesIn(axis, span, enough))
	job := batch.Job[engine.Solution]{Tasks: len(points), Chain: chain, Progress: s.progress.expect(len(points))}
	job.Do = func(
		ctx context.Context, i int, previous *engine.Solution, options engine.Options,
	) (engine.Solution, engine.Status, error) {
		most := wholeOf(points[i].At)
		if most >= enough {
			return s.solution, engine.Optimal, nil // whatever its status, another try would not change it
		}
		if previous != nil && (previous.Missing || previous.Status == engine.Infeasible) {
			previous = nil
		}
		solution, err := record.AtMost(ctx, most, previous, options)
		return solution, solution.Status, err
	}
	job.Merge = func(first, second engine.Solution) engine.Solution {
		if s.beats(s.program.Answer(first), s.program.Answer(second)) {
			return first
		}
		return second
	}
	results, _, err := job.Run(ctx, s.options)
	if err != nil {
		return Frontier{}, err
	}
	for i, solution := range results {
		answer := unsolved(s.model)
		if solution != nil {
			answer = s.program.Answer(*solution)
		}
		answer = s.bounded(answer, &s.best.Bound)
		// A selection with fewer changes wins a tie, so that every change that is shown gains something.
		if i > 0 && points[i-1].Found() && !s.beats(answer, points[i-1].Answer) {
			answer = s.withSelection(answer, points[i-1].Answer)
		}
		points[i] = Point{At: points[i].At, Answer: answer, Model: s.model}
		frontier.Status = batch.Weakest(frontier.Status, answer.Status)
	}
	frontier.Points = points
	if frontier.Corners {
		frontier.Points = s.risesOf(points, record)
	}
	return frontier, nil
}

// changesIn lists the numbers of changes to solve for. For corners that is every one that could be any.
func changesIn(axis Axis, span Span, enough int) []lang.Number {
	if span.Steps != AllSteps {
		return axis.Values(span, [2]lang.Number{{}, measure.Whole(enough)})
	}
	from, to := 0, enough
	if span.To != nil {
		to = min(to, wholeOf(*span.To))
	}
	if span.From != nil {
		from = min(to, wholeOf(*span.From))
	}
	var values []lang.Number
	for changes := from; changes <= to; changes++ {
		values = append(values, measure.Whole(changes))
	}
	return values
}

func wholeOf(n lang.Number) int {
	whole, fits := n.Round(0, lang.Down).Int64()
	if !fits {
		return math.MaxInt32
	}
	return int(min(whole, math.MaxInt32))
}

// risesOf keeps the points that beat the one before, each at the number of changes that it makes.
func (s *Solver) risesOf(points []Point, record *steady.Record) []Point {
	last := lower.Answer{Missing: true}
	points = slices.DeleteFunc(points, func(point Point) bool {
		rises := s.beats(point.Answer, last)
		if rises {
			last = point.Answer
		}
		return !rises
	})
	for i := range points {
		points[i].At = measure.Whole(record.Changes(points[i].Answer))
	}
	return points
}
