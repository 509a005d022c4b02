package whatif

import (
	"cmp"

	"github.com/blm-lang/blmc/engine"
	"github.com/blm-lang/blmc/internal/decide/measure"
	"github.com/blm-lang/blmc/lang"
)

// impossibleCount finds the innermost group whose bounds cannot be met whatever the other rules are, or
// returns nil. The reading has the instance's bound, and the count closest to it that the tree allows.
func impossibleCount(model *lang.Model, instance engine.Instance) *measure.Reading {
	fewest, most := make([]int, len(instance.Groups)), make([]int, len(instance.Groups))
	for _, e := range instance.Elements {
		if e.Required {
			fewest[e.Group]++
		}
		if !e.Excluded {
			most[e.Group]++
		}
	}
	for g := len(instance.Groups) - 1; g >= 0; g-- {
		group := instance.Groups[g]
		if most[g] < group.Min {
			q := measure.CountOf(model, g-1)
			q.Min, q.Max = movedTo(group.Min, q.Min), nil
			return reading(q, measure.Whole(most[g]))
		}
		if group.Cap != engine.NoCap {
			if fewest[g] > group.Cap {
				q := measure.CountOf(model, g-1)
				q.Min, q.Max = nil, movedTo(group.Cap, q.Max)
				return reading(q, measure.Whole(fewest[g]))
			}
			most[g] = min(most[g], group.Cap)
		}
		if g > 0 {
			fewest[group.Parent] += max(fewest[g], group.Min)
			most[group.Parent] += most[g]
		}
	}
	return nil
}

func reading(q measure.Metric, value lang.Number) *measure.Reading {
	return &measure.Reading{Metric: q, Tally: lang.Tally{Total: value}}
}

// movedTo returns a bound, which the model may lack, with another count.
func movedTo(count int, written *lang.Bound) *lang.Bound {
	return &lang.Bound{Value: measure.Whole(count), Range: cmp.Or(written, &lang.Bound{}).Range}
}
