package search

import (
	"math"
	"slices"
)

const (
	// roundGrowth is how many times the last round's work the next is meant to take.
	roundGrowth = 6
	// A round goes all the way to the best selection if that takes at most lastRoundFactor times as long.
	lastRoundFactor = 2.5
)

// schedule picks the rounds' targets. A round that aims too high is wasted, and one that aims too
// low searches more than it must, so each is meant to take a few times the work of the last.
type schedule struct {
	top  int64   // the first bound
	gap  float64 // how far below it the next target lies
	last sample
	// power estimates how the work grows: as the gap raised to this.
	power float64
}

type sample struct{ gap, work float64 }

func newSchedule(root *tree, bound int64) *schedule {
	var losses []float64
	for _, j := range root.state.Open() {
		if loss := math.Abs(root.bound.Gain[j]); loss > 0.05*float64(root.state.Step) {
			losses = append(losses, loss)
		}
	}
	plan := &schedule{top: bound, power: 1, gap: float64(root.state.Step)}
	if len(losses) > 0 { // the first round leaves a handful of columns open
		slices.Sort(losses)
		plan.gap = max(plan.gap, losses[min(len(losses)/4, 8)])
	}
	return plan
}

// next returns a target from wanted to bound. A round that gets through lowers the bound below its
// target, so the rounds end.
func (plan *schedule) next(bound, wanted int64) int64 {
	whole := float64(plan.top) - float64(wanted) + 1
	if !(math.Pow(whole/plan.gap, max(plan.power, 2)) > lastRoundFactor) {
		return wanted
	}
	return max(wanted, min(bound, plan.top+1-int64(math.Round(plan.gap))))
}

func (plan *schedule) record(target, work int64) {
	now := sample{float64(plan.top) - float64(target) + 1, float64(work + 1)}
	if plan.last.gap > 0 && now.gap > plan.last.gap {
		measured := math.Log(now.work/plan.last.work) / math.Log(now.gap/plan.last.gap)
		plan.power = max(1, measured, plan.power/2)
		// While most of a round is the setting up, there is no need to go slowly.
		if measured < 0.5 && plan.power == 1 {
			plan.last, plan.gap = now, now.gap*max(4, 8-16*max(measured, 0))
			return
		}
	}
	plan.last = now
	plan.gap = now.gap * max(1.02, min(2, math.Pow(roundGrowth, 1/plan.power)))
}
