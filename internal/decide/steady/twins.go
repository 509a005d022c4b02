package steady

import (
	"encoding/binary"
	"slices"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/indexes"
)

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
