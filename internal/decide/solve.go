package decide

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/timeshare"
	"github.com/blm-lang/blmc/internal/indexes"
)

// Solve is [engine.Solve], departing no further than it must from options.Start, the recorded selection.
func Solve(ctx context.Context, instance engine.Instance, options engine.Options) (engine.Solution, error) {
	solution, err := engine.Solve(ctx, instance, options)
	solution.Selected = keepTwins(instance, solution.Selected, options.Start)
	return solution, err
}

// twin is all that the engine knows of an element. Two with the same can take each other's place in any selection.
type twin struct {
	engine.Element
	weights string // each constraint that it is in, with its weight there
}

// keepTwins returns a selection in which no recorded element has given way to an identical one.
// The engine keeps a record only while all of it is good enough. Without this, one real
// change could bring with it any number of swaps that change nothing.
func keepTwins(instance engine.Instance, selected, recorded []int) []int {
	left := indexes.Without(recorded, selected)
	if len(left) == 0 {
		return selected
	}
	joined := indexes.Without(selected, recorded)
	twins, dropped := twinsOf(instance, slices.Concat(left, joined)), map[twin][]int{}
	for _, i := range left {
		dropped[twins[i]] = append(dropped[twins[i]], i)
	}
	kept := indexes.Without(selected, joined)
	for _, i := range joined {
		if older := dropped[twins[i]]; len(older) > 0 {
			dropped[twins[i]] = older[1:]
			i = older[0]
		}
		kept = append(kept, i)
	}
	slices.Sort(kept)
	return kept
}

func twinsOf(instance engine.Instance, elements []int) map[int]twin {
	weights := make(map[int][]byte, len(elements))
	for _, i := range elements {
		weights[i] = nil
	}
	for row, constraint := range instance.Constraints {
		for _, term := range constraint.Terms {
			if list, wanted := weights[term.Element]; wanted && term.Weight != 0 {
				weights[term.Element] = binary.AppendVarint(binary.AppendVarint(list, int64(row)), term.Weight)
			}
		}
	}
	twins := make(map[int]twin, len(elements))
	for _, i := range elements {
		twins[i] = twin{instance.Elements[i], string(weights[i])}
	}
	return twins
}

// SolveSharing is [Solve] within one of so many equal parts of the time left. If it has
// no selection by then, it goes on until it has one, since nothing else can be asked without it.
func SolveSharing(ctx context.Context, parts int, instance engine.Instance, options engine.Options) (engine.Solution, error) {
	share, release := timeshare.Of(ctx, parts)
	defer release()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	progress := options.Progress
	var first sync.Once
	options.Progress = func(value, bound int64) {
		first.Do(func() { context.AfterFunc(share, stop) })
		if progress != nil {
			progress(value, bound)
		}
	}
	return Solve(ctx, instance, options)
}
