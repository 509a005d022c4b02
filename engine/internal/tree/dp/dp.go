// Package dp solves a small problem, a core, by dynamic programming over its tree.
//
// Package relax defines base, loss, target and gap. Everything here is measured against the base.
// A state is a change to it: swapping an element of cost 4 and profit 10 for one of cost 5 and
// profit 10 is the state (+1, 0), with no change in count. A table has a row for each change in
// count, and a row is a Pareto list: no state in it costs more than another for no more profit.
// A state's loss follows from its three numbers, and one that has lost more than the gap is dropped.
//
// A part is the table of an element or of a whole subgroup. Merging two tables adds up their states.
//
// Counts flow along the tree's edges and balance at every group, so any group can serve as the
// top. Tables are merged from the leaves towards a centre (tree.go), where the parts that remain
// are merged by one of two strategies (centre.go).
package dp

import (
	"math"

	"github.com/blm-lang/blmc/engine/internal/margin"
	"github.com/blm-lang/blmc/engine/internal/tree/problem"
	"github.com/blm-lang/blmc/engine/internal/tree/relax"
)

// Strategy is an order in which to merge the parts at the centre.
type Strategy int

// Each strategy is far ahead of the other on some problems.
const (
	// MeetInTheMiddle merges parts by falling loss, each into the smaller of two lists.
	MeetInTheMiddle Strategy = iota
	// LargestFirst merges parts by falling cost into one list.
	LargestFirst
)

// Job is a core to solve.
type Job struct {
	*relax.Relaxation
	Prices relax.Prices
	Target int64 // selections with less profit are of no interest
	// Tolerance is how far the result's bound may stay above its selection. Thinning
	// may give up half of it, and the rest raises the target once a selection is found.
	Tolerance int64
	// Width, if set, is the most states to keep in a list at the centre. The run then only
	// relaxes the job: Bound holds, but Best may fall short of it.
	Width int
}

// Result is what a run found.
type Result struct {
	Best *problem.Selection // nil if nothing came near the target
	// Bound is a profit that no selection exceeds, unless the meter stopped the run. With no
	// Width it is below Target, or at most Tolerance above Best.
	Bound int64
}

// solver is the state of one run.
type solver struct {
	Job
	*Meter
	strategy Strategy
	price    float64       // of one unit of cost
	room     int64         // the budget that the base leaves
	margin   float64       // more than the floating-point error of any loss
	least    int64         // the least profit for which a state is kept
	gap      float64       // the greatest loss that can reach it, margin included
	merges   int           // how many may still come
	blurred  int64         // how near in cost states must be for blur to join them
	free     [40][][]state // released buffers, by size class
	thinned  int64         // the profit that thinning may have given up
	best     *problem.Selection
}

// Run solves the job, or as much of it as the meter allows.
func Run(job Job, strategy Strategy, meter *Meter) Result {
	s := &solver{
		Job: job, Meter: meter, strategy: strategy,
		price: job.Price.Float(), room: job.Budget - job.Base.Cost, merges: job.Len() + 2*len(job.Groups),
	}
	s.margin = s.errorMargin()
	s.aim(job.Target)
	s.solveCentre(s.partsAtCentre())
	if s.finished() {
		return Result{s.best, s.Bound}
	}
	return Result{s.best, min(s.Bound, s.Reachable(s.least-s.Step+s.thinned))}
}

// aim sets the target. Thinning may take so much from a selection that reaches it, so states are kept down to that.
func (s *solver) aim(target int64) {
	s.Target, s.least = target, s.Reachable(target-1-s.Tolerance/2)+s.Step
	s.gap = s.Gap(s.least) + s.margin
}

func (s *solver) finished() bool { return s.Target > s.Bound }

// errorMargin bounds what rounding can add to a loss or a completion bound. Each is a sum of a
// few products that are no larger than the totals below,
// plus at most one running sum, of a term for each element, that stays below the gap.
func (s *solver) errorMargin() float64 {
	scale := float64(s.Len())*(math.Abs(s.Gap(s.Target))+float64(s.Tolerance)) + s.price*float64(s.room)
	for e, cost := range s.Cost {
		scale += float64(s.Profit[e]) + s.price*float64(cost)
	}
	place := 0.0
	for _, p := range s.Prices.Place {
		place = max(place, math.Abs(p))
	}
	return margin.Of(scale+place*float64(s.Len()), relax.Roundings)
}

// loss returns what a state has lost, given the change in count of its row and the price of a place.
func (s *solver) loss(st state, count int, place float64) float64 {
	return s.price*float64(st.cost) - float64(st.profit) + place*float64(count)
}
