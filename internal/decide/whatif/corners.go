package whatif

// The best objective against a bound is a staircase. Its corners are the selections that no other beats in
// both. From the best selection at one level, the next corner is the best just below the level that it reaches.
// Where that ties, the first was no corner. The range is cut into stretches that are walked side by side.

import (
	"context"
	"math/big"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/batch"
	"github.com/blm-lang/blmc/lang"
	"github.com/blm-lang/blmc/lower"
)

// mostStretches is enough to keep two cores busy, though the corners crowd in a few of them.
const mostStretches = 12

// stretch is the levels above low and up to high. A nil low has no end.
type stretch struct{ low, high *big.Rat }

// corners finds those whose values lie in a span.
func (d *dial) corners(ctx context.Context, span Span) ([]Point, engine.Status, error) {
	s := d.solver
	if !found(d.loosest) {
		return nil, batch.Weakest(d.loosest.Status), nil
	}
	if len(d.axis.Rules) > 1 {
		var common grainFinder
		for _, rule := range d.axis.Rules {
			if ctx.Err() != nil {
				return nil, engine.Stopped, nil
			}
			common.include(gaugeOf(d.model, rule).grain)
		}
		d.grain = common.grain()
	}
	tight, loose := d.levelsOf(span)
	stretches := d.stretches(tight, loose)
	// Every corner holds a selection, and together they must keep to the memory limit too.
	room := s.options.MemoryLimit / 2 / int64(len(stretches))
	job := batch.Job[[]reached]{Tasks: len(stretches)}
	job.Do = func(ctx context.Context, i int, _ *[]reached, options engine.Options) ([]reached, engine.Status, error) {
		return d.walk(ctx, stretches[i], options, room)
	}
	job.Merge = func(first, second []reached) []reached { return slices.Concat(first, second) }
	results, status, err := job.Run(ctx, s.options)
	var all []reached
	for _, known := range d.atHand {
		if known.level != nil && (loose == nil || known.level.Cmp(loose) <= 0) {
			known.Answer = s.bounded(s.better(unsolved(d.lifted), known.Answer), d.ceiling)
			all = append(all, known)
		}
	}
	for _, walked := range results {
		if walked != nil {
			all = append(all, *walked...)
		}
	}
	points := d.staircase(all, tight)
	for _, point := range points {
		status = batch.Weakest(status, point.Status)
	}
	return points, status, err
}

// levelsOf returns the tight and the loose end of a span. Either is nil where the staircase is wanted to its end.
func (d *dial) levelsOf(span Span) (tight, loose *big.Rat) {
	ends, usual := [2]*lang.Number{span.From, span.To}, d.usualRange()
	if d.IsMin {
		slices.Reverse(ends[:])
		slices.Reverse(usual[:])
	}
	if ends[1] == nil && d.ceiling == nil { // the staircase has no end
		ends[1] = &usual[1]
	}
	if ends[0] != nil {
		tight = d.level(*ends[0])
	}
	if ends[1] != nil {
		loose = d.level(*ends[1])
	}
	return tight, loose
}

// stretches cuts up the levels to be walked. The last goes on past the tight end, to see whether a tie does.
func (d *dial) stretches(tight, loose *big.Rat) (stretches []stretch) {
	// A selection that is proven the best of all needs no looser bound than its own.
	top := d.reach(d.loosest).level
	if top == nil || d.loosest.Status != engine.Optimal || d.ceiling == nil {
		top = nil
	}
	if loose != nil && (top == nil || loose.Cmp(top) < 0) {
		top = loose
	}
	if d.isRatio() {
		return []stretch{{high: top}}
	}
	var end *big.Rat
	bottom := tight
	if tight != nil {
		end = d.grains(tight, -1)
	} else if d.edge != nil {
		bottom = d.level(d.edge.Value)
	}
	if top == nil || bottom == nil || bottom.Cmp(top) >= 0 {
		return []stretch{{end, top}}
	}
	high, width := d.floor(top), new(big.Rat).Sub(top, bottom)
	for k := int64(mostStretches - 1); k > 0; k-- {
		low := new(big.Rat).Mul(width, big.NewRat(k, mostStretches))
		if low = d.floor(low.Add(low, bottom)); low.Cmp(high) < 0 && low.Cmp(bottom) > 0 {
			stretches, high = append(stretches, stretch{low, high}), low
		}
	}
	return append(stretches, stretch{end, high})
}

// walk lists selections from the loose end of a stretch to its tight end, among which are all its corners.
// They may take so many bytes, where 0 is no limit.
func (d *dial) walk(
	ctx context.Context, along stretch, options engine.Options, room int64,
) ([]reached, engine.Status, error) {
	s := d.solver.within(options)
	free := variant{model: d.lifted, starts: []lower.Answer{d.tightest}, bound: d.ceiling, auxiliary: true}
	if d.isRatio() {
		free.model = d.gauge.lifted()
	}
	var walked []reached
	var held int64
	status, next := engine.Optimal, probe{level: along.high}
	stride := int64(1) // in grains; it doubles while the objective ties, so that a long tie takes few solves
	for {
		answer, err := d.try(ctx, s, free, next)
		d.solver.progress.count(1, 1)
		if err != nil {
			return nil, 0, err
		}
		status = batch.Weakest(status, answer.Status)
		ties := len(walked) > 0 && !s.beats(walked[len(walked)-1].Answer, answer)
		switch {
		case !ties && stride > 1 && !batch.CutShort(status):
			stride = 1 // the stride may have passed a corner
		case !found(answer):
			return walked, status, nil
		case ties:
			walked[len(walked)-1] = d.reach(answer)
			stride = min(2*stride, 1<<60)
		default:
			walked = append(walked, d.reach(answer))
			held += int64(8*len(answer.Selected) + 24*len(answer.Units))
		}
		last := walked[len(walked)-1]
		if room > 0 && held > room {
			status = batch.Weakest(status, engine.OutOfMemory)
		}
		if batch.CutShort(status) || last.level == nil || along.low != nil && last.level.Cmp(along.low) <= 0 {
			return walked, status, nil
		}
		free.bound, next = new(last.Bound), probe{level: last.level, below: true}
		if d.isRatio() {
			stride = 1
		} else if stride > 1 {
			next = probe{level: d.grains(last.level, -stride)}
		}
	}
}

// try puts a probe to all the dial's rules. A probe without a level leaves them out.
func (d *dial) try(ctx context.Context, s *Solver, free variant, p probe) (lower.Answer, error) {
	switch {
	case p.level == nil:
		return s.solveOne(ctx, free, 1)
	case d.isRatio():
		return s.try(ctx, d.gauge, free, p)
	case p.below:
		p.level = d.grains(p.level, -1)
	}
	if d.isRuledOut(d.value(p.level)) {
		return lower.Answer{Status: engine.Infeasible}, nil
	}
	moved := d.at(d.value(p.level))
	free.model, free.program = moved.model, moved.program
	return s.solveOne(ctx, free, 1)
}

// staircase keeps the selections that no other beats in both, down to a level that may be nil. It returns them
// by ascending value. Among equals it keeps the first, with the tightest bound that any of them has.
func (d *dial) staircase(all []reached, tight *big.Rat) (points []Point) {
	s := d.solver
	slices.SortStableFunc(all, func(a, b reached) int {
		if order := a.level.Cmp(b.level); order != 0 {
			return order
		}
		return s.Gain(a.Objective, b.Objective).Sign()
	})
	var corners []reached
	for _, r := range all {
		if len(corners) == 0 || s.beats(r.Answer, corners[len(corners)-1].Answer) {
			corners = append(corners, r)
			continue
		}
		// A bound at a looser level holds at the corner too.
		last := &corners[len(corners)-1]
		last.Status = min(last.Status, max(r.Status, engine.Approximate))
		last.Answer = s.bounded(last.Answer, &r.Bound)
	}
	current := -1
	for i, corner := range corners {
		// Where no corner lies in the span, the one that serves all of it is shown.
		if tight != nil && corner.level.Cmp(tight) < 0 && i+1 < len(corners) {
			continue
		}
		servesCurrent := d.axis.Current != nil && corner.meets(d.level(*d.axis.Current))
		if servesCurrent && !s.beats(s.best, corner.Answer) {
			current = len(points)
		}
		points = append(points, Point{At: d.value(corner.level), Answer: corner.Answer, Model: s.model})
	}
	if current >= 0 {
		points[current].Current = true
	}
	if d.IsMin {
		slices.Reverse(points)
	}
	return points
}
